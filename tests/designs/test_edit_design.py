import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from components.models import Part
from components.writing import save
from reliability.models import Analysis, Design

URL = "/api/v1/designs/"
BOM = "Designator,Value,Footprint\nR1-R3,10k,R_0603\nC1,100n,C_0603\nU1,XZ9000,QFN-16\n"


def test_typed_lines_are_counted_classified_and_matched(api, library):
    lines = [{"designators": "R1-R4", "value": "10k", "footprint": "0603"}, {"part_number": "aon7380"}]
    resistors, transistor = api.post(URL, {"name": "A", "lines": lines}).json()["lines"]
    assert (resistors["quantity"], resistors["handbook_class"], resistors["estimated"]) == (4, "res_rm", True)
    assert Part.objects.get(pk=transistor["part"]).part_number == "AON7380"


def test_what_was_read_can_be_sent_back(api, upload):
    design = upload(BOM)
    design["conditions"]["use_temp_c"] = 70
    again = api.put(f"{URL}{design['id']}/", design).json()
    assert (again["lines"], again["conditions"], again["revision"]) == (design["lines"], design["conditions"], 2)


def test_an_edit_of_an_old_revision_is_refused_whole(api, client, upload):
    path = f"{URL}{upload(BOM)['id']}/"
    assert api.patch(path, {"revision": 1, "name": "first"}).status_code == 200
    assert api.patch(path, {"revision": 1, "name": "second"}).status_code == 409
    page = client.post(Design.objects.get().get_absolute_url(), {"revision": 1, "use_temp_c": "99"})
    assert (page.status_code, page.context["form"].controls["use_temp_c"].text) == (409, "99")
    assert (Design.objects.get().name, Design.objects.get().conditions["use_temp_c"]) == ("first", 55)


def test_a_change_with_one_bad_line_saves_nothing(api, upload):
    design = upload(BOM)
    reply = api.patch(f"{URL}{design['id']}/", {"name": "new", "lines": [{"fit": 1}, {"fit": 1, "block": "none"}]})
    assert reply.status_code == 400
    assert api.get(f"{URL}{design['id']}/").json() == design


@pytest.mark.parametrize("field", ["part", "substitutes"])
def test_anothers_part_cannot_be_named(api, outsider, field):
    save(theirs := Part(owner=outsider, part_number="SECRET-1"))
    line = {field: theirs.pk if field == "part" else [theirs.pk]}
    assert api.post(URL, {"name": "A", "lines": [line]}).status_code == 400


def test_ticked_lines_change_together_on_the_page(client, upload):
    design = upload(BOM)
    ids = [line["id"] for line in design["lines"][:2]]
    client.post(f"/designs/{design['id']}/lines/", {"revision": 1, "ids": ids, "action": "fit", "fit": "2,5"})
    assert list(Design.objects.get().lines.values_list("fit", flat=True)) == [2.5, 2.5, None]


def test_saving_a_line_untouched_changes_nothing(api, client, upload):
    design = upload(BOM)
    url = f"/designs/{design['id']}/lines/{design['lines'][0]['id']}/"
    typed = {name: control.text for name, control in client.get(url).context["form"].controls.items()}
    assert client.post(url, typed | {"revision": 1}).status_code == 302
    assert api.get(f"{URL}{design['id']}/").json()["lines"] == design["lines"]


def test_the_page_calculates_again_only_after_a_change(client, upload, change):
    design = upload(BOM)
    first, second = (client.get(f"/designs/{design['id']}/").context["analysis"] for _ in range(2))
    change(design, 0, fit=1000)
    third = client.get(f"/designs/{design['id']}/").context["analysis"]
    assert first == second != third
    assert third.result["lines"][0]["total_fit"] == pytest.approx(3000)


def test_a_forecast_lowers_the_ticked_lines_and_flags_extrapolation(api, client):
    design = api.post(URL, {"name": "A", "lines": [{"fit": 100}, {"fit": 100}]}).json()
    points = [{"years": 1, "factor": math.exp(-0.1)}]
    forecast = api.post("/api/v1/analyses/", {"kind": "forecast", "input": {"points": points}}).json()
    typed = {"revision": 1, "ids": [design["lines"][0]["id"]], "years": "5"}
    client.post(f"/analyses/{forecast['id']}/apply/?design={design['id']}", typed, follow=True)
    result = Analysis.objects.get(kind="device").result
    assert result["fit"] == pytest.approx(100 + 100 * math.exp(-0.5))
    assert any("beyond the maker's data" in warning for warning in result["warnings"])


def test_a_description_keeps_its_lines_through_a_renaming(api, client):
    path = f"/designs/{api.post(URL, {'name': 'A', 'description': 'One'}).json()['id']}/rename/"
    assert '<textarea name="description"' in client.get(path).content.decode()
    page = client.post(path, {"revision": 1, "name": "B", "description": "One\r\nTwo"}, follow=True)
    assert "One<br>Two" in page.content.decode()


def test_a_users_text_stays_text(api, client):
    attack = "<img src=x onerror=alert(1)>"
    lines = [{"name": attack, "value": attack, "fit": 1, "block": attack}]
    data = {"name": attack, "lines": lines, "conditions": {"blocks": [{"name": attack, "copies": 2}]}}
    design = api.post(URL, data).json()
    for tab in ("", "lines/", "rename/", f"lines/{design['lines'][0]['id']}/"):
        html = client.get(f"/designs/{design['id']}/{tab}").content.decode()
        assert "&lt;img src=x" in html
        assert "<img src=x" not in html


@pytest.mark.parametrize(
    "path", ["/designs/{}/", "/designs/{}/lines/", "/designs/{}/file/", "/api/v1/designs/{}/", "/"]
)
def test_queries_do_not_grow_with_the_lines(client, upload, library, path):
    def queries(count):
        numbers = Part.objects.filter(group="resistor").values_list("part_number", flat=True)[:count]
        design = upload("Designator,MPN\n" + "".join(f'R{n + 1},"{number}"\n' for n, number in enumerate(numbers)))
        with CaptureQueriesContext(connection) as made:
            assert client.get(path.format(design["id"])).status_code == 200
        return sum(query["sql"].startswith("SELECT") for query in made)

    assert queries(3) == queries(60)


def test_what_was_worked_out_from_a_lines_text_follows_the_text(upload, change, library):
    design = upload("Designator,Value,Footprint,MPN\nQ1,MOSFET,,AON7380\nC1,100n,C_0603,\n")
    assert change(design, 0, part_number="XZ9000")["lines"][0]["part"] is None
    assert change(design, 0, part_number="AON7380")["lines"][0]["part"] == design["lines"][0]["part"]
    capacitors = change(design, 1, designators="C1-C4", value="470u", footprint="CP_Radial_D10.0mm")["lines"][1]
    assert (capacitors["quantity"], capacitors["handbook_class"]) in ((4, "cap_cu"), (4, "cap_ce"))


def test_lines_are_listed_by_their_share_and_a_change_returns_to_that_list(api, client):
    lines = [{"fit": 10, "quantity": 2}, {"name": "unrated"}, {"fit": 40, "block": "pair"}]
    data = {"name": "A", "lines": lines, "conditions": {"blocks": [{"name": "pair", "copies": 2}]}}
    url = f"/designs/{api.post(URL, data).json()['id']}/lines/"
    rows = client.get(f"{url}?order=share").context["page"]
    assert [row.share for row in rows] == pytest.approx([0.8, 0.2, 0])
    assert client.post(f"{url}{rows[0].line.id}/?order=share", {"revision": 1, "fit": 1}).url == f"{url}?order=share"


def test_a_rate_given_to_ticked_lines_holds_at_the_temperature_that_its_box_names(api, client):
    design = api.post(URL, {"name": "A", "lines": [{"fit": 10, "reference_temp_c": 125}]}).json()
    url, typed = f"/designs/{design['id']}/lines/", {"revision": 1, "ids": design["lines"][0]["id"], "action": "fit"}
    assert 'value="a lot"' in client.post(url, typed | {"fit": "a lot"}).text
    assert client.post(url, typed | {"fit": "20"}, follow=True).context["page"][0].rate.fit == pytest.approx(20)
