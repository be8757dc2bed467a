from playwright.sync_api import expect


def test_give_a_design_a_channel_copy_it_and_weigh_the_variants(page):
    lines = [{"designators": "U1", "fit": 10, "unit_price": 2}]
    design = page.request.post("/api/v1/designs/", data={"name": "Probe", "lines": lines}).json()
    page.goto(f"/designs/{design['id']}/channel/")
    page.get_by_label("Stage 1, Line or part").fill("U1")
    page.get_by_role("button", name="Add a stage").click()
    page.get_by_label("Stage 2, Offset").fill("100 uV")
    page.get_by_label("Bits").fill("12")
    page.get_by_label("Full scale").fill("4.096 V")
    page.get_by_label("Full scale").press("Enter")
    expect(page.locator(".answer")).to_contain_text("at least 100 µV")

    copy = page.request.post(f"/api/v1/designs/{design['id']}/variants/", data={"name": "Finer probe"}).json()
    path = page.request.get(f"/api/v1/designs/{copy['id']}/channel/").json()
    path["channel"]["stages"][1]["offset_v"] /= 10
    page.request.put(f"/api/v1/designs/{copy['id']}/channel/", data=path)

    page.get_by_role("link", name="Variants").click()
    page.get_by_role("button", name="Compare the ticked designs").click()
    expect(page.locator(".answer")).to_contain_text("“Finer probe” ranks first")
    expect(page.locator(".plot svg")).to_have_count(2)
    page.get_by_label("Precision", exact=True).fill("0")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".answer")).to_contain_text("tie for first")
