"""The same import over REST, in a browser and as a command."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from playwright.sync_api import expect

from components.models import Part
from tests.accessibility import assert_accessible
from vlcad.cli import main

IMPORT, EXPORT = "/api/v1/catalogue/import/", "/api/v1/catalogue/export/"


def test_rest_previews_imports_and_exports(api):
    def post(**fields):
        file = SimpleUploadedFile("parts.csv", b"Code;Price\nD1;1,234")
        fields |= {"file": file, "decimal": "comma", "columns": json.dumps({"part_number": "Code"})}
        return api.post(IMPORT, fields, format="multipart").json()

    preview = post(preview="true")
    assert (preview["saved"], preview["parts"]["added"], Part.objects.count()) == (False, 1, 0)
    assert post()["saved"]
    response = api.get(EXPORT, {"format": "csv", "q": "D1"}, HTTP_ACCEPT="text/csv")
    assert response["Content-Disposition"] == 'attachment; filename="vlcad-parts.csv"'
    assert b"1=1.234" in response.content


def test_rest_names_a_refused_row(api):
    response = api.post(IMPORT, {"text": "MPN,Price\nD1,1\nD2,free"})
    assert response.status_code == 400
    assert [problem["row"] for problem in response.json()["error"]["problems"]] == [None, 3]
    assert not Part.objects.exists()


@pytest.mark.parametrize(
    "body", [{}, [], {"text": "MPN\nD1", "columns": {"x": "1"}}, {"text": "MPN\nD1", "currency": "€"}]
)
def test_rest_refuses_a_bad_request(api, body):
    assert api.post(IMPORT, body).status_code == 400


@pytest.mark.parametrize(
    "query",
    [
        {"format": "pdf"},
        {"content": "users"},
        {"price_min": "cheap"},
        {"grup": "diode"},
        {"content": "records", "q": "x"},
    ],
)
def test_a_bad_export_is_refused(api, client, query):
    assert api.get(EXPORT, query).json()["error"]["problems"][0]["field"] in query
    assert "Nothing was exported" in client.get("/components/export/", query, follow=True).text


def test_the_example_can_be_imported(client, owner):
    page = client.get("/components/import/?example")
    assert "3 added" in page.text
    client.post("/components/import/", {"text": page.context["form"]["text"].value(), "save": "1"})
    assert Part.objects.filter(illustrative=True).count() == 3


def test_a_browser_corrects_a_column_and_imports(page):
    page.goto("/components/import/")
    content = b"Code,Manufacturer,Price\n<b>IMPORTED-1,Import Test,1\nIMPORTED-2,Import Test,2"
    page.set_input_files("input[type=file]", {"name": "parts.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator("#preview")).to_contain_text("no column of part numbers")
    page.get_by_label("Read “Code” as").select_option("part_number")
    expect(page.locator("#preview")).to_contain_text("<b>IMPORTED-1 by Import Test")
    assert_accessible(page)
    page.get_by_role("button", name="Import 2 rows").click()
    expect(page.locator("#preview")).to_contain_text("Imported. Parts: 2 added")
    assert page.request.get("/api/v1/components/?manufacturer=Import Test").json()["count"] == 2


def test_the_commands(owner, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("vlcad.startup.prepare_laboratory", lambda: None)  # The test's database is ready.
    source, export = tmp_path / "in.csv", tmp_path / "out.xlsx"
    source.write_text("Code,Price\nD1,1")
    arguments = ["import", str(source), "--set", "column.part_number=Code"]
    assert main([*arguments, "--preview"]) == 0
    assert ("row 2: add D1" in capsys.readouterr().out, Part.objects.count()) == (True, 0)
    assert main(arguments) == main(["export", str(export), "--set", "price_max=2"]) == 0
    capsys.readouterr()
    assert main(["import", str(export), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["parts"] == {"added": 0, "changed": 0, "unchanged": 1}
    assert main(["import", str(source)]) == main(["export", str(export), "--set", "prize=1"]) == 2
    assert "prize: There is no such filter" in capsys.readouterr().err
