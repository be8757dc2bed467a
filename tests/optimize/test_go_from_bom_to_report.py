"""In a real browser, with a real worker."""

import io
import time

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.optimize.problems import subset_sum

BOM = """Designators,Quantity,Part number
U1,1,DEMO-MCU-32A
Q1-Q2,2,DEMO-FET-30A
C1-C2,2,DEMO-ELCO-100A
R1-R18,18,DEMO-RES-103A
"""


def test_a_bom_goes_through_the_optimiser_to_a_variant_a_comparison_and_a_pdf(page):
    page.goto("/optimize/")
    page.get_by_role("button", name="Open the teaching example").click()
    expect(page.get_by_role("heading", name="Lines and their candidates")).to_be_visible()

    file = {"name": "logger.csv", "mimeType": "text/csv", "buffer": BOM.encode()}
    page.goto(f"/designs/{page.request.post('/api/v1/designs/', multipart={'file': file}).json()['id']}/optimize/")
    page.get_by_role("button", name="Approve DEMO-MCU-32Q for U1").click()
    expect(page.get_by_role("button", name="Remove DEMO-MCU-32Q from U1")).to_be_visible()
    page.get_by_role("button", name="Lock Q1").click()
    expect(page.get_by_role("button", name="Unlock Q1")).to_be_visible()
    page.get_by_label("Budget for one device").fill("9")
    page.get_by_role("button", name="Optimise").click()
    expect(page.locator(".answer")).to_contain_text("The most reliable choice within 9.00")

    page.locator(".plot path[aria-label^='Point ']").last.click()
    swaps = page.get_by_role("group", name="The swaps")
    expect(swaps).to_contain_text("DEMO-RES-103Q")
    expect(swaps).to_contain_text("DEMO-MCU-32Q")
    expect(swaps).not_to_contain_text("DEMO-FET")
    page.get_by_label("Name of the variant").fill("Надёжный logger")
    page.get_by_role("button", name="Save as a variant").click()
    # 6.90 + 2 × 0.09 + 2 × 1.40 + 18 × 0.16, and 4.5 + 2 × 12 + 2 × 3.4 + 18 × 0.1.
    expect(page.locator("#result")).to_contain_text("12.76 USD")
    expect(page.locator("#result")).to_contain_text("37.1 FIT")

    page.get_by_role("navigation", name="This design").get_by_role("link", name="Variants").click()
    page.get_by_role("button", name="Compare the ticked designs").click()
    expect(page.get_by_role("group", name="Lines that differ")).to_contain_text("DEMO-MCU-32Q")
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="PDF").click()
    report = PdfReader(io.BytesIO(download.value.path().read_bytes()))
    text = " ".join(" ".join(sheet.extract_text() for sheet in report.pages).split())
    assert "Надёжный logger" in text
    assert "12.76" in text


def test_a_long_search_shows_progress_and_can_be_cancelled(page, server):
    costs, fits = subset_sum(seed=1)
    slots = [
        {"candidates": [{"name": "part", "fit": fit, "price": cost} for cost, fit in zip(*row, strict=True)]}
        for row in zip(costs.tolist(), fits.tolist(), strict=True)
    ]
    asked = {"kind": "optimize", "input": {"slots": slots, "budget": 100, "time_limit_seconds": 600}}
    path = f"/api/v1/analyses/{server.json('/api/v1/analyses/', asked)['id']}/"
    deadline = time.monotonic() + 60
    while not server.json(f"{path}?wait=0.1")["progress"]:
        assert time.monotonic() < deadline
    page.goto(path.removeprefix("/api/v1"))
    expect(page.locator("#result")).to_contain_text("Calculating")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#result")).to_contain_text("This analysis was cancelled.")
    assert server.json(path)["status"] == "cancelled"
