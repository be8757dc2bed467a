import io

import openpyxl
import pytest

from components.models import Part
from components.tables import Source
from reliability.designs.files import device_data
from reliability.kind.definition import Upload

HEADER = "Designator,Value,Footprint\n"
FIRST = HEADER + "R1-R3,10k,R_0603\nC1,100n,C_0603\nU1,XZ9000,QFN-16\nD1,1N4148,SOD-123\n"


def test_a_correction_is_remembered_for_the_next_bom_until_it_is_forgotten(client, owner, upload, change):
    design = change(upload(FIRST), 2, handbook_class="ic_mos_mpu_3")
    change(design, 0, status="not_fitted")
    other = HEADER + "U7,XZ9000,QFN-16\nR9,10k,R_0603\n"
    chip, resistor = upload(other)["lines"]
    assert (chip["handbook_class"], chip["estimated"], resistor["status"]) == ("ic_mos_mpu_3", False, "fitted")
    assert "32 bits" in client.get("/designs/corrections/").content.decode()
    client.post("/designs/corrections/", {"ids": [owner.corrections.get().pk]})
    assert upload(other)["lines"][0]["handbook_class"] != "ic_mos_mpu_3"


def test_a_correction_is_one_users_alone(owner, teammate, upload, change):
    change(upload(FIRST), 2, fit=77)
    owner.corrections.update(owner=teammate)
    assert upload(FIRST)["lines"][2]["fit"] is None


def test_a_new_revision_keeps_the_edits_and_shows_what_changed(api, upload, change):
    design = change(change(upload(FIRST), 2, fit=77, temp_rise_c=15), 1, status="not_fitted")
    path = f"/api/v1/designs/{design['id']}/"
    api.post(f"{path}lines/", {"lines": [{"name": "fan", "fit": 900}]})
    second = HEADER + "R1-R2,10k,R_0603\nR3,22k,R_0603\nC1,100n,C_0603\nC2,100n,C_0603\nU4,XZ9000,QFN-16\n"
    revised = upload(second, f"{path}file/")
    lines = {line["designators"] or line["name"]: line for line in revised["lines"]}
    assert (lines["U4"]["fit"], lines["U4"]["temp_rise_c"], lines["fan"]["fit"]) == (77, 15, 900)
    assert (lines["C1"]["status"], lines["C2"]["status"]) == ("not_fitted", "fitted")
    assert {one["designators"]: (one["before"][:3], one["after"][:3]) for one in revised["changes"]} == {
        "R3": ("10k", "22k"),
        "U1": ("XZ9", ""),
        "D1": ("1N4", ""),
        "C2": ("", "100"),
        "U4": ("", "XZ9"),
    }
    assert upload(second, f"{path}file/")["changes"] == []


def test_a_revision_of_a_line_known_only_by_its_description_is_listed(upload):
    text = "Designator,Description,Footprint\nR1,Resistor {},0603\n"
    revised = upload(text.format("2k"), f"/api/v1/designs/{upload(text.format('1k'))['id']}/file/")
    assert [(one["before"], one["after"]) for one in revised["changes"]] == [("Resistor 1k 0603", "Resistor 2k 0603")]


def test_a_new_part_joining_an_unfitted_line_is_still_fitted(upload, change):
    design = change(upload(HEADER + "C1,100n,C_0603\n"), 0, status="not_fitted")
    revised = upload(HEADER + '"C1,C2",100n,C_0603\n', f"/api/v1/designs/{design['id']}/file/")
    assert {line["designators"]: line["status"] for line in revised["lines"]} == {"C1": "not_fitted", "C2": "fitted"}


def test_columns_are_corrected_in_the_preview_and_hold_for_the_next_revision(api, client, upload):
    text = "Designator,Value,Lab\nR1,10k,{}\n"
    design = upload(text.format(12))
    assert "Lab" in client.get(f"/designs/{design['id']}/file/").content.decode()
    client.post(f"/designs/{design['id']}/file/", {"revision": 1, "column.fit": "#3", "column.value": "auto"})
    assert api.get(f"/api/v1/designs/{design['id']}/").json()["lines"][0]["fit"] == 12
    assert upload(text.format(30), f"/api/v1/designs/{design['id']}/file/")["lines"][0]["fit"] == 30


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_an_export_imports_again_unchanged(api, upload, library, file_format):
    first, second = Part.objects.filter(part_number="SS54")
    lines = [
        {"designators": "D1, D2", "part": second.pk, "substitutes": [first.pk], "locked": True, "block": "пара"},
        {"name": "=SUM(A1)", "part_number": "0402", "value": "1E5", "fit": 1.234, "reference_temp_c": -10.5},
        {"designators": "R1-R9", "value": "-5%", "unit_price": 0.00123, "currency": "EUR", "temp_rise_c": 12},
        {"designators": "C4", "value": "@x", "status": "not_fitted", "forecast": {"decay_per_year": 0.1, "years": 2}},
        {"name": "nothing known", "quantity": 0},
    ]
    conditions = {"use_temp_c": 71.5, "blocks": [{"name": "пара", "copies": 2}]}
    data = {"name": "Плата/1", "description": "Two\nlines", "lines": lines, "conditions": conditions}
    design = api.post("/api/v1/designs/", data).json()
    path = {"stages": [{"name": 'a "b"', "component": "D1", "gain": -2.5}], "adc": {"bits": 8, "full_scale_v": 5}}
    api.put(f"/api/v1/designs/{design['id']}/channel/", {"channel": path})
    exported = api.get(f"/api/v1/designs/{design['id']}/export/{file_format}/").content
    again = upload(exported, name=f"export.{file_format}")

    def content(saved):
        lines = [line | {"id": 0, "source_row": 0} for line in saved["lines"]]
        return saved["name"], saved["description"], saved["conditions"], lines

    assert content(again) == content(design)
    revised = upload(exported, f"/api/v1/designs/{upload(FIRST)['id']}/file/", name=f"export.{file_format}")
    assert [api.get(f"/api/v1/designs/{one['id']}/channel/").json()["channel"] for one in (again, revised)] == [
        path
    ] * 2
    if file_format == "xlsx":
        sheet = openpyxl.load_workbook(io.BytesIO(exported)).active
        assert {cell.data_type for row in sheet for cell in row if cell.value == "=SUM(A1)"} == {"s"}


def test_a_remembered_correction_does_not_change_an_export(api, upload, change):
    design = upload(FIRST)
    exported = api.get(f"/api/v1/designs/{design['id']}/export/csv/").content
    change(design, 2, fit=77)
    assert upload(exported)["lines"][2]["fit"] is None


def test_an_export_that_has_lost_its_first_row_says_so_and_an_empty_design_has_none(api, client, upload):
    design = api.post("/api/v1/designs/", {"name": "A", "lines": [{"fit": 1}, {"fit": 2}]}).json()
    titles, _, second = api.get(f"/api/v1/designs/{design['id']}/export/csv/").content.splitlines(keepends=True)
    assert "the conditions are the default ones" in upload(titles + second)["warnings"][0]
    empty = api.post("/api/v1/designs/", {"name": "B"}).json()
    assert "nothing to export" in client.get(f"/designs/{empty['id']}/export.csv").text


def test_a_revision_shows_a_changed_rate_or_count_but_not_a_changed_order(upload):
    titles, rows = "Part number,Footprint,Quantity,FIT\n", ["XZ1,0402,2,5\n", "XZ1,0603,3,5\n"]
    path = f"/api/v1/designs/{upload(titles + ''.join(rows))['id']}/file/"
    assert upload(titles + "".join(reversed(rows)), path)["changes"] == []
    changed = upload(titles + "XZ1,0402,2,8\nXZ1,0603,4,5\n", path)["changes"]
    assert [(one["before"], one["after"]) for one in changed] == [
        ("2 × XZ1 0402; own rate 5\xa0FIT", "2 × XZ1 0402; own rate 8\xa0FIT"),
        ("3 × XZ1 0603", "4 × XZ1 0603"),
    ]


def test_an_analysis_of_a_file_says_when_remembered_corrections_changed_it(owner, teammate, upload, change):
    change(upload(FIRST), 2, fit=77)
    mine, theirs = (device_data(Upload(Source.from_text(FIRST), user))["file_notes"] for user in (owner, teammate))
    assert mine == ["Your remembered corrections were applied to 1 line of the file.", *theirs]
