import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from components.models import Part
from components.rates import choose_record
from reliability.models import Analysis
from reliability.tasks import run_analysis

URL = "/api/v1/analyses/"
SWEEP = {"kind": "size-sweep", "input": {"fit": 2, "counts": [10]}}


def test_an_upload_gives_the_result_with_its_settings(api):
    file = SimpleUploadedFile("bom.csv", b"Designator,Value,A,B\nR1-R4,10k,250,1\n")
    fields = {"kind": "device", "file": file, "column.fit": "A", "mission_hours": "1000000"}
    reply = api.post(f"{URL}?wait=30", fields, format="multipart").json()
    assert (reply["status"], reply["progress"], reply["error"]) == ("done", 1, None)
    assert reply["result"]["exponential"]["reliability"] == pytest.approx(0.36788, rel=1e-4)


def test_a_result_outlives_its_part_and_says_that_it_is_out_of_date(api, owner, library):
    part = Part.objects.get(part_number="AON7380")
    made = api.post(URL, {"kind": "device", "input": {"lines": [{"part": part.pk}]}}).json()
    assert api.get(f"{URL}{made['id']}/").json()["out_of_date"] is False
    choose_record(owner, part, None)
    assert api.get(f"{URL}{made['id']}/").json()["out_of_date"] is True
    part.delete()
    Analysis.objects.update(status="queued", result=None)
    run_analysis(made["id"])
    assert api.get(f"{URL}{made['id']}/").json()["result"] == made["result"]


def test_changing_the_input_makes_a_new_analysis_and_keeps_the_old(api, client):
    first = api.post(URL, SWEEP).json()
    second = client.post(f"/analyses/{first['id']}/", {"fit": "4", "counts": "10"}, follow=True).context["analysis"]
    assert second.result["rows"][0]["exponential_mttf_hours"] == pytest.approx(2.5e7)
    assert Analysis.objects.get(pk=first["id"]).result == first["result"]


def test_a_files_name_stays_only_as_long_as_its_rows_do(api, client):
    file = SimpleUploadedFile("maker.csv", b"Years,Factor\n1,0.9\n")
    url = f"/analyses/{api.post(URL, {'kind': 'forecast', 'file': file}, format='multipart').json()['id']}/"
    rows = client.get(url).context["form"].controls["points"].text
    names = [
        client.post(url, {"points": text}, follow=True).context["analysis"].name for text in (rows, f"{rows}2\t0.8")
    ]
    assert names == ["maker.csv", "maker.csv (edited)"]


def test_the_list_is_filtered_and_holds_only_the_users_own(api, outsider):
    mine, theirs = (api.post(URL, SWEEP).json()["id"] for _ in range(2))
    Analysis.objects.filter(pk=theirs).update(owner=outsider)
    assert [one["id"] for one in api.get(URL, {"kind": "size-sweep"}).json()["results"]] == [mine]
    assert api.get(URL, {"kind": "device"}).json()["count"] == 0
    assert api.get(f"{URL}{theirs}/").status_code == 404


def test_the_list_gives_each_answer_and_an_older_ones_once_its_page_was_opened(api, client):
    api.post(URL, SWEEP)
    device = api.post(URL, {"kind": "device", "input": {"lines": [{"fit": 1000}]}}).json()
    page = client.get("/analyses/").text
    assert "50,000,000 h" in page.replace("\N{NO-BREAK SPACE}", " ")
    assert "mean life is 1,000,000" in page
    Analysis.objects.update(answer="")
    assert "mean life is 1,000,000" not in client.get("/analyses/").text
    client.get(f"/analyses/{device['id']}/")
    assert "mean life is 1,000,000" in client.get("/analyses/").text


def test_a_sweep_opens_for_a_catalogue_part_and_gives_both_of_the_papers_confidences(owner, client, library):
    part = Part.objects.get(part_number="EXAMPLE-BIPOLAR-IC")
    url = f"/analyze/size-sweep/?part={part.pk}"
    typed = {name: control.text for name, control in client.get(url).context["form"].controls.items()}
    result = client.post(url, typed, follow=True).context["analysis"].result
    assert result["rows"][0]["dn_rule_mttf_hours"] == pytest.approx(82_298, rel=1e-3)
    assert result["other_confidences"][0]["rows"][0]["dn_rule_mttf_hours"] == pytest.approx(76_647, rel=1e-3)


def test_a_typed_reference_time_wins_over_that_of_the_record(api):
    record = {"basis": "declared", "fit": 2, "reference_hours": 1000}
    data = {"evidence": record, "reference_hours": 5000, "counts": [1]}
    assert api.post(URL, {"kind": "size-sweep", "input": data}).json()["result"]["reference_hours"] == 5000
