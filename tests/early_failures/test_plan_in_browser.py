from playwright.sync_api import expect

from tests.early_failures.samples import DATASETS

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_paste_fit_leave_out_the_late_rise_and_plan(page):
    page.goto("/analyze/early-failures/")
    page.locator(".table-editor td input").first.evaluate(PASTE, "0\t5\t100\t3\n5\t9\t97\t1")
    expect(page.locator(".table-editor tbody tr")).to_have_count(2)
    cells = (DATASETS / "circuit-packs-intervals.csv").read_text().replace(",", "\t")
    page.locator(".table-editor td input").first.evaluate(PASTE, cells)
    page.get_by_role("button", name="Calculate").click()
    answer = page.locator(".answer")
    expect(answer).to_contain_text("rises late, from 5,000 h on, and no early-failure model fits the whole record")

    page.get_by_role("button", name="Leave out the late stretch").click()
    expect(answer).to_contain_text("The weak-fraction model fits the records that were kept")

    page.get_by_label("An hour of burn-in").fill("0.01")
    page.get_by_label("A repair in the factory").fill("20")
    page.get_by_label("A failure in the field").fill("500")
    page.get_by_role("button", name="Calculate").click()
    expect(answer).to_contain_text("90 % interval")
    expect(answer).to_contain_text("that costs least")
    expect(page.get_by_role("heading", name="Cost against burn-in time")).to_be_visible()
    expect(page.locator(".plot svg").first).to_be_visible()
