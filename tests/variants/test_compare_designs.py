import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reliability.designs.store import copy_design
from reliability.models import Analysis, Design
from tests.analyze import analyze
from tests.channel.paths import PATH, meter, part
from tests.reports.files import pdf_text, squeezed, workbook


@pytest.fixture
def pair(owner):
    original = meter(owner)
    original.channel = PATH
    original.save()
    copy = copy_design(original, owner, "Точний")
    better = part(owner, "AMP2", "op amp", 3, offset="5 µV", gain_bandwidth="1 MHz", consumption="3 mW")
    copy.lines.filter(designators="U1").update(part=better)
    return original, copy


def compared(client, designs):
    return client.get("/designs/compare/", {"designs": [design.pk for design in designs]}, follow=True)


def test_a_swapped_part_shows_in_the_lines_the_precision_and_the_cost(client, pair):
    result = compared(client, pair).context["outcome"].result
    (swap,) = result.differing_lines
    assert swap.subject == "U1"
    assert [text.split("; ")[::2] for text in swap.values] == [
        ["preamp AMP1", "2.00\xa0EUR"],
        ["preamp AMP2", "3.00\xa0EUR"],
    ]
    assert [one.measures["worst_case_error_v"] for one in result.variants] == pytest.approx([250e-6, 205e-6])
    assert [one.measures["cost"] for one in result.variants] == [8, 9]


def test_every_kind_of_difference_is_listed(owner):
    lines = [{"designators": "R1-R3", "value": "1k", "fit": 1}, {"name": "fan", "quantity": 2, "fit": 9}]
    changed = [{"designators": "R1", "value": "1k", "fit": 1}, {"designators": "R2, R3", "value": "1k", "fit": 2}]
    changed += [{"name": "fan", "quantity": 3, "fit": 9}, {"designators": "D1", "value": "LED", "fit": 4}]
    variants = [
        {"name": "A", "device": {"lines": lines}},
        {"name": "A", "device": {"lines": changed, "use_temp_c": 70}},
    ]
    result = analyze("compare", {"variants": variants}, owner)
    assert {one["subject"]: one["values"] for one in result["differing_lines"]} == {
        "R2, R3: 1k": ["own rate 1\xa0FIT", "own rate 2\xa0FIT"],
        "fan": ["2 × fan", "3 × fan"],
        "D1": ["", "LED"],
    }
    assert result["differing_conditions"] == [{"subject": "Use temperature (°C)", "values": ["55", "70"]}]
    assert [one["name"] for one in result["variants"]] == ["A (1)", "A (2)"]


def test_a_comparison_is_reused_until_a_design_changes_and_then_says_so(client, pair):
    first = compared(client, pair).context["analysis"]
    assert compared(client, pair).context["analysis"] == first
    pair[1].lines.filter(designators="U2").update(fit=5)
    assert "out of date" in client.get(first.get_absolute_url()).text
    assert client.get(f"/analyses/{first.pk}/report.json").json()["out_of_date"]
    assert compared(client, pair).context["analysis"] != first


def test_the_reports_give_each_variants_sources_and_plain_numbers(client, pair):
    analysis = compared(client, pair).context["analysis"]
    text = pdf_text(client.get(f"/analyses/{analysis.pk}/report.pdf").content)
    assert text.count(squeezed("Where each rate comes from")) == 2
    assert "Точний" in text
    titles, *rows = workbook(client.get(f"/analyses/{analysis.pk}/report.xlsx").content)[
        "The figures as numbers"
    ].values
    assert [row[titles.index("Cost")] for row in rows] == [8, 9]


def test_a_broken_signal_path_does_not_stop_the_comparison(client, pair):
    pair[1].lines.filter(designators="U1").delete()
    assert any("cannot be calculated" in text for text in compared(client, pair).context["outcome"].result.warnings)


def test_one_design_anothers_or_an_empty_one_leads_back_to_the_choice(client, owner, outsider, pair):
    others = {"Tick from 2 to 8": [], "There is no design": [meter(outsider)]}
    others["has no lines"] = [Design.objects.create(owner=owner, name="Empty")]
    for message, more in others.items():
        page = compared(client, [pair[0], *more])
        assert (page.status_code, message in page.text) == (400, True)
    assert not Analysis.objects.exists()


def test_copy_change_and_compare_over_rest(api, pair):
    copy = api.post(f"/api/v1/designs/{pair[1].pk}/variants/", {}, format="json").json()
    assert (copy["name"], copy["variant_of"]) == ("Meter, variant 2", pair[0].pk)
    ids = [one["id"] for one in api.get(f"/api/v1/designs/{copy['id']}/variants/").json()["results"]]
    asked = {"kind": "compare", "input": {"designs": ids, "limits": {"max_cost": 8.5}}}
    result = api.post("/api/v1/analyses/", asked, format="json").json()["result"]
    assert [one["limits_met"] for one in result["variants"]] == [True, False, False]


def test_a_reader_may_copy_and_sees_only_shared_variants(client, api, owner, teammate):
    design = meter(teammate)
    copy_design(design, teammate, "Private")
    assert api.post(f"/api/v1/designs/{design.pk}/variants/", {}, format="json").status_code == 404
    design.readers.add(owner)
    client.post(f"/designs/{design.pk}/variants/", {"name": "Mine"})
    assert [one.name for one in client.get(f"/designs/{design.pk}/variants/").context["designs"]] == ["Meter", "Mine"]


def test_the_tab_takes_no_more_queries_for_more_variants(client, owner, pair):
    def queries():
        compared(client, Design.objects.all())
        with CaptureQueriesContext(connection) as captured:
            assert "Your earlier comparisons" in client.get(f"/designs/{pair[0].pk}/variants/").text
        return len(captured)

    before = queries()
    copy_design(pair[0], owner, "Third")
    assert queries() == before


def test_the_stored_input_repeats_the_result_for_someone_without_the_designs(client, outsider, pair):
    analysis = compared(client, pair).context["analysis"]
    assert analyze("compare", analysis.input, outsider) == analysis.result


def test_one_design_is_compared_under_two_conditions(owner, pair):
    variants = [{"name": code, "device": {"design": pair[0].pk, "environment": code}} for code in ("GM", "GB")]
    result = analyze("compare", {"variants": variants}, owner)
    assert (result["best"], result["differing_lines"]) == (["GB"], [])
    assert "They differ in: Environment." in result["warnings"][0]


def test_a_total_that_omits_more_gets_no_star(client, pair):
    def stars():
        rows = compared(client, pair).context["outcome"].presentation.blocks[1].rows
        return ["★" in cell for cell in next(row for row in rows if row[0] == "Cost of parts")[1:]]

    assert stars() == [True, False]
    pair[1].lines.filter(designators="U1").update(part=None)
    assert stars() == [False, False]


def test_partial_totals_that_differ_are_not_ranked_in_silence(owner):
    def warnings(*prices):
        devices = [{"lines": [{"name": "U1", "fit": 1, "unit_price": one}, {"name": "U2", "fit": 1}]} for one in prices]
        return analyze("compare", {"variants": [{"name": "A", "device": one} for one in devices]}, owner)["warnings"]

    assert "total for cost of parts omits the same things" in warnings(1, 2)[0]
    assert warnings(1, 1) == []
