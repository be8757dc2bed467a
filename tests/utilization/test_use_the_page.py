from playwright.sync_api import expect


def test_a_planner_compares_a_schedule_with_the_best(page):
    page.goto("/analyze/utilization/")
    page.get_by_label("Working time between checks").fill("168")
    page.get_by_label("Controls between inspections").fill("51")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".answer")).to_contain_text("If you run a control every 168 h and inspect after 51 controls")
    expect(page.locator("[data-chart]").first.locator(".plot svg")).to_contain_text("Yours")
    expect(page.locator("[data-chart] .plot svg")).to_have_count(5)

    page.get_by_role("button", name="Use the best schedule").click()
    expect(page.locator(".answer")).to_contain_text("Run a control every 508 h and inspect after 2 controls")
