import json
import subprocess

from playwright.sync_api import expect

from tests.processes import vlcad
from tests.shared_files import shared_bom


def test_a_refused_file_is_mended_and_its_conditions_and_lines_are_changed(page):
    text = b"Designator,Value,FIT,Lab\nR1-R4,10k,-5,250\n"
    page.goto("/")
    page.set_input_files("input[type=file]", {"name": "board.csv", "mimeType": "text/csv", "buffer": text})
    expect(page.get_by_role("alert")).to_contain_text("ow 2")
    page.locator("#column-fit").select_option("#4")
    page.get_by_role("button", name="Try again").click()

    answer = page.locator(".answer")
    expect(answer).to_contain_text("1,000,000 h")
    expect(page.locator(".plot svg").first).to_contain_text("Exponential law")
    page.evaluate("window.samePage = true")
    temperature = page.get_by_label("Use temperature (°C)", exact=True)
    for typed, expected in (("-300", "absolute zero"), ("85", "126,000 h"), ("25", "12,100,000 h")):
        temperature.fill(typed)
        temperature.press("Tab")
        expect(page.locator("#design")).to_contain_text(expected)
    expect(page.locator(".error")).to_have_count(0)
    assert page.evaluate("window.samePage")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download Reliability, R(t) as SVG").click()
    assert "Still working" in download.value.path().read_text(encoding="utf-8")

    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_role("link", name="Lines", exact=True).click()
    page.get_by_label("Tick every line").check()
    page.get_by_label("What to do with the ticked lines").select_option("status")
    page.get_by_label("Status").select_option("not_fitted")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("table.lines")).to_contain_text("not fitted")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_table_is_typed_into_the_grid_and_a_part_is_picked(page):
    page.goto("/analyze/forecast/")
    page.get_by_role("button", name="Clear").click()
    page.get_by_label("row 2, Years").fill("1")
    page.get_by_label("row 2, Factor").fill("0,5")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".answer")).to_contain_text("falls by 50.0 %")

    page.goto("/analyze/size-sweep/")
    page.get_by_label("Catalogue part").fill("aon73")
    page.get_by_role("button", name="AON7380").click()
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#result")).to_contain_text("1.91 FIT")


def test_a_real_bom_gives_one_result_by_browser_curl_and_command(page, server):
    path = shared_bom("kicad7plus_mixed_group_libresolar_bms.csv")
    by_command = json.loads(vlcad(server.home, "analyze", "device", path, "--json").stdout)
    curl = ["curl", "-sS", "--noproxy", "*", "-F", "kind=device", "-F", f"file=@{path}"]
    reply = subprocess.run([*curl, f"{server.url}/api/v1/analyses/?wait=60"], capture_output=True, check=True)
    assert json.loads(reply.stdout)["result"] == by_command
    assert by_command["counts"]["listed"] == 209
    page.goto("/")
    page.set_input_files("input[type=file]", path)
    expect(page.locator(".answer")).to_contain_text(f"{round(by_command['exponential']['mttf_hours'], -3):,.0f} h")
