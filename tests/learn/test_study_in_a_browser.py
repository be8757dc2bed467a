import pytest
from playwright.sync_api import expect

from tests.accessibility import assert_accessible

pytestmark = pytest.mark.own_services


@pytest.fixture
def phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    return page


def test_a_student_moves_a_slider_and_answers_a_question(phone):
    phone.goto("/learn/")
    assert_accessible(phone)
    phone.get_by_role("link", name="The DN law").click()
    figure = phone.locator("#shortcut")
    expect(figure.locator(".says")).to_contain_text("The shortcut has two")
    phone.wait_for_load_state()
    figure.get_by_role("slider", name="Observed rate").press("End")
    expect(figure.get_by_role("status")).to_contain_text("The shortcut has none")
    expect(figure.locator("strong").first).to_have_text("30,000 FIT")
    expect(figure.locator(".plot svg")).to_be_visible()

    reason = phone.get_by_text("That is the exponential law, where the mean")
    expect(reason).to_be_hidden()
    phone.get_by_label("It rises tenfold").check()
    expect(reason).to_be_visible()
    assert_accessible(phone)


def test_a_student_plans_watches_analyses_and_sees_the_truth(phone):
    phone.goto("/learn/bench/life-test/")
    phone.get_by_label("Units on test").fill("900")
    expect(phone.locator(".quote")).to_contain_text("too much")
    assert_accessible(phone)
    phone.get_by_label("Units on test").fill("400")
    phone.get_by_role("button", name="Start the test").click()
    clock = phone.locator(".watch .value").first
    expect(clock).not_to_have_text(clock.inner_text())
    phone.get_by_role("button", name="Skip to the end").click()
    phone.get_by_role("button", name="Analyse the data").click()
    phone.get_by_role("link", name="back to the bench").first.click()
    phone.get_by_role("button", name="Reveal the truth").click()
    expect(phone.get_by_text("The parts have a constant rate of")).to_be_visible()
    assert_accessible(phone)
