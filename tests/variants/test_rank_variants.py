import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.errors import InputError
from reliability.core import ranking
from tests.analyze import analyze


@pytest.fixture
def compare(owner):
    def run(*variants, **options):
        named = [{"name": name, **variant} for name, variant in zip("ABCDEFGH", variants, strict=False)]
        return analyze("compare", {"variants": named, **options}, owner)

    return run


def variant(fit, price, *more_lines, offset_v=None, **conditions):
    line = {"designators": "U1", "fit": fit, "unit_price": price, "currency": conditions.pop("currency", "USD")}
    adc = {"bits": 12, "full_scale_v": 1, "offset_v": offset_v}
    return {"device": {"lines": [line, *more_lines], **conditions}, "channel": offset_v and {"adc": adc}}


def column(result, name):
    return [one[name] for one in result["variants"]]


def test_the_score_is_the_weighted_geometric_mean_of_the_ratios(compare):
    result = compare(variant(100, 8), variant(400, 1), weights={"reliability": 3, "cost": 1})
    assert column(result, "score") == pytest.approx([(1 / 8) ** 0.25, (1 / 4) ** 0.75])
    assert result["best"] == ["A"]
    assert compare(variant(100, 8), variant(400, 1))["best"] == ["B"]


def test_the_page_opens_when_one_variant_is_a_million_times_dearer(api):
    variants = [{"name": "A"} | variant(100, 1e6), {"name": "B"} | variant(100, 1)]
    analysis = api.post("/api/v1/analyses/", {"kind": "compare", "input": {"variants": variants}}).json()
    assert api.get(f"/analyses/{analysis['id']}/").status_code == 200


def test_the_curves_share_their_ages_and_the_mission(compare):
    result = compare(variant(1000, 1, mission_hours=1e4), variant(3000, 1, mission_hours=5))
    for found, fit in zip(result["variants"], (1000, 3000), strict=True):
        assert found["curves"]["exponential"] == pytest.approx([math.exp(-fit * 1e-9 * t) for t in result["hours"]])
        assert found["measures"]["reliability"] == pytest.approx(math.exp(-fit * 1e-5))


def test_only_a_variant_that_is_better_in_nothing_is_beaten(compare):
    base, worse = variant(100, 5, offset_v=1e-3), variant(200, 6, offset_v=1e-3)
    result = compare(base, worse, variant(200, 6, offset_v=1e-4), base, weights={"precision": 0})
    assert column(result, "beaten_by") == [[], ["A", "C", "D"], [], []]
    assert column(result, "rank") == [1, 3, 3, 1]


def test_a_limit_comes_before_the_score(compare):
    result = compare(variant(1, 10.01), variant(100, 10), limits={"max_cost": 10})
    assert (column(result, "rank"), column(result, "missed_limits")) == ([2, 1], [["cost"], []])
    assert compare(variant(1, 11), variant(100, 12), limits={"max_cost": 10})["best"] == []


def test_an_incomplete_total_proves_no_limit_and_beats_nothing(compare):
    result = compare(variant(100, 1, {"designators": "X1"}), variant(200, 5), limits={"max_cost": 10})
    assert (column(result, "limits_met"), column(result, "rank")) == ([None, True], [2, 1])
    assert column(result, "beaten_by") == [[], []]
    assert result["uneven_measures"] == ["mttf_hours", "cost"]
    assert result["variants"][0]["omits"]["cost"] == "1 part with no price"


def test_variants_that_omit_the_same_parts_are_still_compared(compare):
    result = compare(variant(100, 1, {"designators": "X1"}), variant(200, 5, {"designators": "X1"}))
    assert (column(result, "beaten_by"), result["uneven_measures"]) == ([[], ["A"]], [])


def test_what_is_unknown_for_one_is_left_out_for_all(compare):
    result = compare(variant(100, 1, offset_v=1e-3), variant(200, 5))
    assert result["scored_measures"] == ["mttf_hours", "cost"]
    assert column(result, "beaten_by") == [[], []]
    assert "unknown for B" in result["warnings"][0]


def test_different_currencies_are_not_compared(compare):
    result = compare(variant(100, 1), variant(200, 5, currency="UAH"), limits={"max_cost": 3})
    assert (result["scored_measures"], column(result, "limits_met")) == (["mttf_hours"], [None, None])
    assert column(result, "beaten_by") == [[], []]


def test_the_papers_rule_gives_no_rank_to_redundancy(compare):
    spare = variant(100, 1, {"fit": 5, "block": "b"}, blocks=[{"name": "b", "copies": 2}])
    result = compare(spare, variant(100, 1), law="dn_rule", weights={"cost": 0})
    assert (result["best"], column(result, "score")) == ([], [None, None])


def test_variants_with_no_rates_are_ranked_on_cost(compare):
    assert compare(variant(None, 2), variant(None, 0))["best"] == ["B"]


def test_a_gain_from_leaving_the_handbook_is_warned_of(compare):
    handbook = {"device": {"lines": [{"designators": "U1", "handbook_class": "ic_linear_1"}]}}
    assert any("source of the figure" in text for text in compare(handbook, variant(1, None))["warnings"])


def test_bad_input_names_its_cause(compare):
    with pytest.raises(InputError, match="from 2 to 8"):
        compare(variant(1, 1))
    with pytest.raises(InputError, match="one weight must be above 0"):
        compare(
            variant(1, 1), variant(1, 1), weights=dict.fromkeys(["reliability", "precision", "performance", "cost"], 0)
        )
    with pytest.raises(InputError, match=r"variants\.1\.device\.design: There is no design"):
        compare(variant(1, 1), {"device": {"design": 99}})


def scores(rows, weights):
    columns = [ranking.ratios_to_best(values, True) for values in zip(*rows, strict=True)]
    return [ranking.weighted_product(ratios, weights) for ratios in zip(*columns, strict=True)]


_TRIPLES = st.tuples(*[st.integers(1, 6)] * 3)


@given(st.lists(_TRIPLES, min_size=3, max_size=6), _TRIPLES)
def test_a_beaten_variant_scores_less_and_a_bystander_changes_no_order(rows, weights):
    among_all, alone = scores(rows, weights), scores(rows[:2], weights)
    assert among_all[0] / among_all[1] == pytest.approx(alone[0] / alone[1])
    assert not ranking.beats(rows[0], rows[1]) or among_all[0] > among_all[1]
