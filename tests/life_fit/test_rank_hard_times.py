"""Awkward times get a right answer or a plain reason."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from tests.analyze import analyze, analyze_file

CIRCUITS = (Path(__file__).parents[1] / "data" / "datasets" / "integrated-circuits-times.csv").read_bytes()
LAWS = ("exponential", "dn", "weibull", "weak_fraction")


def run(hours, **fields):
    return analyze("life-fit", {"observations": [{"hours": float(value)} for value in hours], **fields})


def test_no_failures_give_only_a_bound():
    result = analyze_file("life-fit", "hours,status,count\n1000,S,77")
    assert result["best_law"] is None
    assert result["upper_bound_fit"] == pytest.approx(1e9 * np.log(10) / 77_000)
    assert {result[law]["state"] for law in LAWS} == {"not_identifiable"}


@pytest.mark.parametrize("failures", [1, 30])
def test_failures_at_one_time_fix_only_a_constant_rate(failures):
    result = run([50] * failures, units_on_test=100, test_hours=100)
    assert result["exponential"]["mean_hours"] == pytest.approx((10_000 - 50 * failures) / failures)
    assert (result["weibull"]["state"], result["weibull"]["shape"]) == ("not_identifiable", None)


def test_a_dn_mean_that_runs_to_infinity_is_not_reported():
    result = analyze_file("life-fit", CIRCUITS)
    assert (result["dn"]["state"], result["dn"]["mean_hours"], result["dn"]["cv"]) == ("boundary", None, None)
    assert result["dn"]["intervals"]["mean_hours"]["upper"] is None
    assert result["ranking"] == ["weak_fraction", "weibull", "exponential", "dn"]
    assert [result[law]["test"]["rejected"] for law in result["ranking"]] == [False, True, True, True]


@pytest.mark.parametrize("shape", [0.2, 3, 2000])
def test_times_across_many_decades_or_within_a_hair_give_scipys_weibull(shape):
    hours = 1000 * np.random.default_rng(1).weibull(shape, 80)
    result = run(hours, mission_hours=1000)
    expected_shape, _, scale = stats.weibull_min.fit(hours / 1000, shape, floc=0, scale=1)
    assert result["best_law"] == "weibull"
    assert result["weibull"]["shape"] == pytest.approx(expected_shape, rel=1e-3)
    assert result["weibull"]["reliability"] == pytest.approx(np.exp(-(scale**-expected_shape)), rel=1e-3)
    assert (result["weak_fraction"]["state"], result["weak_fraction"]["fraction"]) == ("boundary", 1)


def test_two_populations_fit_no_law_and_the_result_says_so():
    rng = np.random.default_rng(1)
    result = run(np.append(rng.normal(100, 5, 50), rng.normal(5000, 200, 50)))
    assert all(result[law]["test"]["rejected"] for law in LAWS)
    assert "fails its test of fit" in result["warnings"][0]


def test_the_unit_of_time_changes_no_conclusion():
    hours = np.random.default_rng(1).wald(100, 100, 30)
    factors = (1.7e-5, 8.3e4)
    plain, *others = (run(hours * each, units_on_test=40, test_hours=hours.max() * each) for each in (1, *factors))
    for factor, scaled in zip(factors, others, strict=True):
        assert scaled["ranking"] == plain["ranking"]
        for law in LAWS:
            assert scaled[law]["state"] == plain[law]["state"]
            assert scaled[law]["test"] == pytest.approx(plain[law]["test"], rel=1e-4)
            assert scaled[law]["b10_hours"] / factor == pytest.approx(plain[law]["b10_hours"], rel=1e-5)


def test_a_law_that_fits_as_well_and_gives_another_mean_life_is_named():
    first_tenth = stats.weibull_min.ppf((np.arange(100) + 0.5) / 1000, 3, scale=1000)
    result = run(first_tenth[2::5], units_on_test=200, test_hours=473)
    assert result["ranking"][:2] == ["weibull", "dn"]
    assert result["dn"]["mean_hours"] > result["weibull"]["intervals"]["mean_hours"]["upper"]
    assert result["warnings"][0].startswith("The DN law fits about as well, and puts the mean life at")
