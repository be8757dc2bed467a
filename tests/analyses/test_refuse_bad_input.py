import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from reliability.kind.fields import shape_at
from reliability.kind.registry import get_kind
from reliability.kind.typed_values import parse_value
from reliability.models import Analysis, Design

TEST = {"units": 10, "failures": 0, "hours": 1000, "test_temp_c": 125}
LINE = {"fit": 1}


@pytest.mark.parametrize(
    ("kind", "data", "field", "words"),
    [
        ("device", {"lines": [LINE, LINE | {"quantity": -1}]}, "lines.1.quantity", "row 2"),
        ("device", {"lines": [LINE | {"quantity": 1.5}]}, "lines.0.quantity", "whole number"),
        ("device", {"lines": [LINE | {"quantity": True}]}, "lines.0.quantity", "true or false"),
        ("device", {"lines": [{"fit": 0}]}, "lines.0.fit", "at least"),
        ("device", {"lines": [{"handbook_class": "gizmo"}]}, "lines.0.handbook_class", "gizmo"),
        ("device", {"lines": [LINE | {"block": "b"}]}, "lines.0.block", "no block"),
        ("device", {"lines": [{"part": 999_999}]}, "lines.0.part", "no part"),
        ("device", {"lines": [{"designators": "R1-R999999999"}]}, "lines.0.designators", "at most"),
        ("device", {"lines": [LINE | {"name": "a\0b"}]}, "lines.0.name", "not text"),
        ("device", {"lines": []}, "lines", "empty"),
        ("device", {"design": 999_999}, "design", "no design"),
        ("device", {"lines": [LINE], "profile": [{"share": 0.5, "use_temp_c": 20}]}, "profile", "50 %"),
        ("device", {"lines": [LINE], "use_temp": 20}, "use_temp", "Did you mean use_temp_c?"),
        ("life-test", TEST | {"confidence": 1}, "confidence", "below 1"),
        ("life-test", TEST | {"use_temp_c": -300}, "use_temp_c", "absolute zero"),
        ("life-test", TEST | {"hours": "NaN"}, "hours", "finite"),
        ("life-test", TEST | {"failures": 11}, "failures", "10 units"),
        ("life-test", TEST | {"acceleration_factor": 5}, "test_temp_c", "exactly one"),
        ("size-sweep", {"fit": 1, "counts": [0]}, "counts.0", "at least 1"),
        ("forecast", {"points": [{"years": 0, "factor": 1}]}, "points", "after publication"),
        ("astrology", {}, "kind", "life-test"),
    ],
)
def test_the_message_names_the_field_and_nothing_is_saved(api, kind, data, field, words):
    reply = api.post("/api/v1/analyses/", {"kind": kind, "input": data})
    assert reply.status_code == 400
    assert reply.json()["error"]["problems"][0]["field"] == field
    assert words in reply.json()["error"]["message"]
    assert not Analysis.objects.exists()


def test_a_bare_nan_in_json_is_named_too(api):
    body = json.dumps({"kind": "life-test", "input": TEST | {"hours": float("nan")}})
    reply = api.post("/api/v1/analyses/", body, content_type="application/json")
    assert (reply.status_code, reply.json()["error"]["problems"][0]["field"]) == (400, "hours")


@pytest.mark.parametrize(
    "content", [b"", b"Designator,Qty\n", b"Designator,Qty,Value\nR1,1,1k\nR2,-4,1k\n", b"%PDF-1.7"]
)
@pytest.mark.parametrize("path", ["/api/v1/designs/", "/designs/upload/"])
def test_a_refused_file_leaves_no_design(owner, client, path, content):
    assert client.post(path, {"file": SimpleUploadedFile("bom.csv", content)}).status_code == 400
    assert not Design.objects.exists()


def test_a_form_keeps_what_was_typed_and_words_a_bound_in_per_cent(owner, client):
    typed = {name: str(value) for name, value in TEST.items()} | {"confidence": "100", "hours": "41,5 days"}
    page = client.post("/analyze/life-test/", typed)
    controls = page.context["form"].controls
    assert page.status_code == 400
    assert controls["confidence"].errors == ["Must be below 100 %, not 100 %."]
    assert (controls["hours"].text, controls["hours"].errors) == ("41,5 days", [])


def test_an_error_in_a_typed_table_names_row_and_column(owner, client):
    page = client.post("/analyze/forecast/", {"points": "Years\tFactor\n1\t0.9\n2\t-3\n", "years": "1, 2"})
    assert page.context["form"].controls["points"].errors[0].startswith("row 3, Factor: Must be at least")


def test_a_fault_of_many_rows_is_told_once(owner, client):
    page = client.post("/analyze/life-fit/", {"observations": "Time\tStatus\n" + "5\tbroken\n" * 30})
    told, more = page.context["form"].controls["observations"].errors
    assert told.startswith("rows 2, 3, 4, ")
    assert more.startswith("10 more problems")


def test_the_example_cannot_pass_for_a_file_that_was_refused(owner, client):
    url = "/analyze/life-fit/"
    typed = {name: control.text for name, control in client.get(url).context["form"].controls.items()}
    page = client.post(url, typed | {"observations.file": SimpleUploadedFile("lot7.csv", b"hours,status\n5,odd")})
    assert "lot7.csv was not read" in page.text
    again = client.post(url, {name: control.text for name, control in page.context["form"].controls.items()})
    assert again.status_code == 400
    assert not Analysis.objects.exists()


def test_a_comma_that_could_group_thousands_is_not_guessed_at(owner, client):
    page = client.post("/analyze/life-test/", TEST | {"hours": "1,000 h"})
    assert page.context["form"].controls["hours"].errors == ["The comma could mean two things. Write 1000 or 1.000."]


def test_a_typed_prefix_keeps_its_case():
    rate = shape_at(get_kind("channel").input, "adc.sample_rate_hz")
    assert [parse_value(rate, text, on_page=True) for text in ("100 mHz", "100 MHz", "20 mhz")] == [0.1, 1e8, 2e7]
