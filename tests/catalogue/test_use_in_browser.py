import re

from playwright.sync_api import expect

from tests.accessibility import assert_accessible


def test_search_filter_sort_and_compare(page, server):
    server.json("/api/v1/components/", {"part_number": "BROWSER-GIZMO", "group": "gizmo", "parameters": {"Mass": "5"}})
    results = page.locator("#results")
    page.goto("/components/?q=lt62")
    page.get_by_role("searchbox").fill("lt6203")
    expect(results.get_by_role("status")).to_have_text("2 parts")
    page.get_by_label("Compare LT6203XS8#PBF").check()

    page.get_by_role("searchbox").clear()
    page.get_by_label("Group").select_option("resistor")
    page.get_by_label("Resistance, from").fill("lots")
    expect(page.locator(".filters")).to_contain_text("Enter a value in Ω")
    page.get_by_label("Resistance, from").fill("4k7")
    page.get_by_label("Resistance, up to").fill("5k")
    expect(page).to_have_url(re.compile(r"\?group=resistor&param.resistance.min=4k7&param.resistance.max=5k$"))
    expect(page.locator(".filters")).not_to_contain_text("Enter a value")
    for _ in range(2):
        results.get_by_role("link", name="Resistance").click()
    expect(results.locator("tbody tr").first).to_contain_text("4.99kΩ")
    results.get_by_role("checkbox").first.check()
    assert_accessible(page)

    page.get_by_label("Group").select_option("ceramic capacitor")
    expect(page.get_by_label("Capacitance, from")).to_be_visible()
    expect(results.get_by_role("status")).to_have_text("117 parts")

    page.get_by_label("Group").select_option("gizmo")
    expect(page.get_by_label("Mass, from")).to_be_visible()

    page.get_by_role("link", name="Compare").click()
    expect(page.get_by_role("row", name="Failure rate")).to_contain_text(re.compile(r"0\.207\sFIT\s*37\.0\sFIT"))
    assert_accessible(page)


def test_add_a_part_and_its_life_test_then_choose_and_delete(page):
    page.goto("/components/new/")
    page.get_by_label("Part number").fill("BROWSER-FET")
    page.get_by_label("Group", exact=True).fill("MOSFET")
    expect(page.get_by_label("Name").first).to_have_value("Rated voltage")
    page.get_by_label("Value").first.fill("30")
    page.get_by_label("Unit price").fill("0,25")
    page.get_by_role("button", name="Add a price break").click()
    page.get_by_label("From quantity").last.fill("1k")
    page.get_by_label("Unit price").last.fill("0.2")
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#reason")).to_contain_text("112 FIT")
    expect(page.get_by_role("row", name="1,000")).to_contain_text("0.2 USD")

    page.get_by_role("link", name="Add a record").click()
    expect(page.get_by_label("Rate, FIT")).to_be_hidden()
    typed = {"Units tested": "1848", "Failures": "0", "Hours on test": "1000", "Test temperature": "150"}
    for label, text in (typed | {"Source": "A test report"}).items():
        page.get_by_label(label).fill(text)
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#reason")).to_contain_text("Rated at 1.91 FIT. The part has its own life test.")
    assert_accessible(page)

    page.get_by_role("button", name="Use this: the handbook class").click()
    expect(page.locator("#reason")).to_contain_text("Rated at 112 FIT. You chose the handbook class.")
    page.get_by_role("button", name="Undo my choice").click()
    expect(page.locator("#reason")).to_contain_text("1.91 FIT")

    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("Deleted BROWSER-FET.")).to_be_visible()
