"""Expected rates are worked by hand from the handbook's tables and the makers' reports."""

import math

import pytest

from components.models import Part
from reliability.analyses.device import KIND
from reliability.analyses.device.input import DeviceInput
from reliability.core.progress import no_progress
from tests.analyze import analyze, analyze_file

CHIP_RESISTOR_FIT = {"GB": 3.7, "GM": 68}


def device(user=None, **data):
    return analyze("device", data, user)


def part_id(number):
    return Part.objects.get(part_number=number).pk


def test_a_handbook_rate_follows_environment_and_quality_but_not_temperature():
    lines = [{"handbook_class": "res_rm", "quantity": 2}]
    assert device(lines=lines, use_temp_c=100)["fit"] == pytest.approx(2 * 10 * CHIP_RESISTOR_FIT["GB"])
    assert device(lines=lines, environment="gm", quality="generic")["fit"] == pytest.approx(2 * CHIP_RESISTOR_FIT["GM"])
    profile = [{"share": 0.25, "use_temp_c": 20, "environment": "GM"}, {"share": 0.75, "use_temp_c": 20}]
    assert device(lines=lines, profile=profile)["fit"] == pytest.approx(20 * (0.25 * 68 + 0.75 * 3.7))


def test_own_figure_then_the_parts_test_then_the_handbook(owner, library):
    line = {"part": part_id("AON7380"), "handbook_class": "res_rm"}
    own, tested = device(owner, lines=[line | {"fit": 9}, line])["lines"]
    assert (own["source"], own["fit"]) == ("own", 9)
    assert (tested["source"], tested["fit"]) == ("part", pytest.approx(1.91, rel=0.01))


def test_a_forecast_says_that_it_leaves_a_fitted_law_alone():
    evidence = {"basis": "fitted", "dn_mean_hours": 1e5, "cv": 0.7}
    line = {"name": "U1", "catalogue": {"part_number": "X", "evidence": evidence}}
    result = device(lines=[line | {"forecast": {"decay_per_year": math.log(2), "years": 1}}])
    assert result["exponential"]["mttf_hours"] == pytest.approx(2e5)
    assert result["dn_exact"]["mttf_hours"] == pytest.approx(1e5)
    assert any("forecast moves only the exponential law: U1" in warning for warning in result["warnings"])


def test_a_life_test_follows_the_confidence(owner, library):
    low, high = (device(owner, lines=[{"part_number": "AON7380"}], confidence=level)["fit"] for level in (0.6, 0.9))
    assert high / low == pytest.approx(math.log(0.1) / math.log(0.4))


def test_a_mixed_total_gives_each_sources_share():
    result = device(lines=[{"fit": 111}, {"handbook_class": "res_rm"}])
    assert {one["source"]: one["share"] for one in result["sources"]} == pytest.approx({"own": 0.75, "handbook": 0.25})
    assert any("25.0" in warning and "mixes" in warning for warning in result["warnings"])


def test_a_line_with_no_rate_is_never_zero_in_silence():
    result = device(lines=[{"fit": 10}, {"name": "mystery", "quantity": 3}], required_mtbf_hours=1)
    assert (result["complete"], result["counts"]["unrated"], result["lines"][1]["fit"]) == (False, 3, None)
    assert ("neither met nor missed" in result["warnings"][0], "mystery" in result["warnings"][1]) == (True, True)
    assert result["requirement"]["met"] is None


def shown(**data):
    given = DeviceInput(**data)
    return KIND.present(given, KIND.compute(given, no_progress))


@pytest.mark.parametrize(
    ("data", "opening", "tone"),
    [
        ({"required_mtbf_hours": 1e6}, "is missed: a mean life of 999,900 h against 1,000,000 h", "bad"),
        ({"required_mtbf_hours": 999_850}, "is met: a mean life of 1,000,000 h", "good"),
        ({"required_reliability": 0.9572}, "is missed: a reliability of 95.714", "bad"),
        ({"required_mtbf_hours": 1, "lines": [{"fit": 1}, {"name": "fan"}]}, "is not confirmed", "caution"),
        (
            {"required_mtbf_hours": 1, "requirement_law": "dn_rule", "blocks": [{"name": "b", "copies": 2}]}
            | {"lines": [{"fit": 1, "block": "b"}]},
            "is not confirmed",
            "caution",
        ),
    ],
)
def test_the_verdict_comes_first_and_its_figures_bear_it_out(data, opening, tone):
    page = shown(**{"lines": [{"fit": 1000.1}]} | data)
    assert (page.answer.replace("\xa0", " ")[: 16 + len(opening)], page.tone) == (f"The requirement {opening}", tone)


def test_handbook_rates_alone_do_not_show_heat_as_harmless():
    blocks = {getattr(block, "title", ""): block for block in shown(lines=[{"handbook_class": "res_rm"}]).blocks}
    assert "Life against temperature" not in blocks
    assert blocks["What to change first"].rows[-1][1:] == [None] * 4


def test_a_use_temperature_that_phases_replace_is_not_dropped_in_silence():
    result = device(lines=[{"fit": 1}], use_temp_c=85, profile=[{"share": 1, "use_temp_c": 20}])
    assert "85\xa0°C is not used" in result["warnings"][0]


def test_a_long_list_of_designators_is_cut_between_them():
    designators = ", ".join(f"C{number}" for number in range(401, 440, 2))
    assert device(lines=[{"designators": designators, "fit": 1}])["lines"][0]["name"].endswith(", C413, …")


def test_a_class_with_no_rate_in_the_environment_is_unrated():
    result = device(lines=[{"handbook_class": "relay_general"}], environment="CL")
    assert (result["counts"]["unrated"], result["exponential"], result["fit"]) == (1, None, None)


def test_lines_that_are_left_out_count_in_neither_rate_nor_cost():
    statuses = ("fitted", "not_fitted", "non_component")
    result = device(lines=[{"fit": 10, "quantity": 2, "unit_price": 1.5, "status": status} for status in statuses])
    assert (result["fit"], result["cost"]["total"]) == pytest.approx((20, 3))
    assert [result["counts"][name] for name in ("listed", "fitted", "not_fitted", "non_components")] == [6, 2, 2, 2]


def test_price_breaks_follow_what_the_whole_build_buys(owner, library):
    lines = [{"part": part_id("0603WAF1801T5E"), "quantity": 5}] * 2
    totals = [device(owner, lines=lines, build_quantity=built)["cost"]["total"] for built in (99, 100)]
    assert totals == pytest.approx([10 * 0.0009, 10 * 0.0007])


def test_currencies_are_not_added_and_unpriced_parts_are_counted():
    lines = [{"fit": 1, "unit_price": 2, "currency": currency} for currency in ("USD", "EUR")] + [{"fit": 1}]
    cost = device(lines=lines)["cost"]
    assert (cost["total"], cost["by_currency"], cost["unpriced"]) == (None, {"USD": 2, "EUR": 2}, 1)


def test_parts_outside_their_temperature_range_are_named():
    rated = {"fit": 1, "temp_min_c": 0, "temp_max_c": 70}
    lines = [rated | {"name": "cool"}, rated | {"name": "hot", "temp_rise_c": 20}, {"fit": 1}]
    result = device(lines=lines)
    assert [one["name"] for one in result["out_of_range"]] == ["hot"]
    assert result["unknown_temperature_range"] == 1
    assert len(device(lines=lines, temp_min_c=-20)["out_of_range"]) == 2


def test_the_assumed_reference_time_is_shown_at_half_and_twice():
    result = device(lines=[{"fit": 20, "quantity": 7}, {"fit": 5, "reference_hours": 9e4}])
    halved = device(lines=[{"fit": 20, "quantity": 7, "reference_hours": 38_800}, {"fit": 5, "reference_hours": 9e4}])
    assumed = result["assumed_reference_time"]
    assert assumed["placements"] == 7
    assert assumed["at_half"]["dn_exact_mttf_hours"] == pytest.approx(halved["dn_exact"]["mttf_hours"])
    assert halved["assumed_reference_time"] is None


def test_life_against_temperature_is_the_device_at_each_temperature():
    lines = [{"fit": 20, "quantity": 7}, {"handbook_class": "crystal"}]
    row = next(row for row in device(lines=lines)["by_temperature"] if row["use_temp_c"] == 85)
    assert row["dn_exact_mttf_hours"] == pytest.approx(device(lines=lines, use_temp_c=85)["dn_exact"]["mttf_hours"])


def test_redundancy_has_no_rule_and_no_constant_rate():
    result = device(lines=[{"fit": 1000, "block": "b", "unit_price": 1}], blocks=[{"name": "b", "copies": 2}])
    assert (result["fit"], result["dn_rule"], result["cost"]["total"]) == (None, None, 2)
    assert result["exponential"]["mttf_hours"] == pytest.approx(1.5e6)


def test_a_files_own_rates_are_used(owner):
    result = analyze_file("device", "Designator,Value,FIT\nR1-R3,10k,2\nU1,custom,50\n", owner, use_temp_c="55")
    assert result["fit"] == pytest.approx(56)
