"""Awkward records get a right answer or a plain reason."""

import numpy as np
import pytest

from reliability.core.early_failures import least_squares
from reliability.core.early_failures.curves import Plateau, WeakFraction
from reliability.core.early_failures.records import simulate
from reliability.core.progress import no_progress
from reliability.kind.registry import get_kind
from reliability.kind.validation import validate
from tests.analyze import analyze, analyze_file
from tests.early_failures.samples import DATASETS, TRUTH, counted, data_of, published, simulated

KIND = get_kind("early-failures")


def run(records, **fields):
    return analyze("early-failures", data_of(records, **fields))


def run_and_show(data):
    given = validate(KIND.input, data)
    result = KIND.compute(given, no_progress)
    return result.model_dump(mode="json"), KIND.present(given, result)


def test_no_failures_give_a_bound_and_no_plan():
    result = run(counted([0] * 10))
    assert (result["finding"], result["best_model"], result["burn_in"]["hours"]) == ("no_failures", None, None)
    assert result["upper_bound_rate"] == pytest.approx(np.log(10) / 100_000)
    assert result["plateau"]["grid"]["state"] == result["weak_fraction"]["mle"]["state"] == "not_identifiable"


def test_one_failure_gives_a_rate_and_a_reason():
    result = run(counted([1, 0, 0, 0]))
    assert (result["finding"], result["burn_in"]["hours"]) == ("too_few", None)
    assert result["constant"]["mle"]["steady_rate"] == pytest.approx(1 / 40_000)
    assert result["plateau"]["mle"]["reason"] == "Its 3 parameters need at least 3 failures."


def test_a_constant_rate_needs_no_burn_in():
    result, page = run_and_show(data_of(counted([5, 6, 4, 5, 7, 3, 5, 5])))
    plan = result["burn_in"]
    assert (plan["model"], plan["pays"], plan["hours"], plan["hours_to_steady"]) == ("constant", False, 0, 0)
    assert "burn-in does not pay" in page.answer


def test_a_rising_rate_gets_no_plan_even_though_a_weibull_curve_fits_it():
    result = run(counted([1, 2, 4, 6, 9, 14, 20, 30]))
    assert (result["finding"], result["burn_in"]["model"]) == ("rate_rises", None)
    assert result["weak_fraction"]["mle"]["describes_wear_out"]
    assert {fit["state"] for fit in result["cutoff"].values()} == {"boundary"}
    assert (result["plateau"]["mle"]["excess_rate"], result["plateau"]["mle"]["decay"]) == (0, None)


def test_an_erratic_record_is_no_answer():
    result, page = run_and_show(data_of(counted([90, 10, 70, 5, 60, 8, 50, 3, 9, 4])))
    assert (result["finding"], result["burn_in"]["hours"], result["burn_in"]["hours_to_steady"]) == (
        "poor_fit",
        None,
        None,
    )
    assert page.tone == "bad"


def test_failures_that_end_within_the_first_interval_give_only_a_longest_time_and_only_by_some_models():
    result, page = run_and_show(data_of(counted([30, 2, 1, 3, 2, 2, 1, 3])))
    assert result["plateau"]["mle"]["state"] == "not_identifiable"
    assert result["plateau"]["mle"]["steady_rate"] == pytest.approx(2e-4, rel=0.01)
    assert 5 < result["plateau"]["mle"]["intervals"]["hours_to_reveal"]["upper"] < 20
    assert result["burn_in"]["hours"] is result["burn_in"]["intervals"]["hours"]["upper"] is None
    assert "is no longer than 10." in page.answer
    assert "another that fits as well sets no limit" in page.answer


def test_the_plan_allows_for_the_true_model_when_a_wrong_one_fits_best():
    """These counts were drawn from `TRUTH`, the plateau model, with 5,000 units."""
    failures = [93, 60, 41, 31, 21, 21, 7, 4, 9, 5, 5, 2, 5, 7, 4, 7, 5, 4, 6, 5]
    result, true_hours = run(counted(failures, 5000)), np.log(10) / TRUTH.decay
    plan, intervals = result["burn_in"], result["burn_in"]["intervals"]
    assert (plan["model"], plan["rivals"]) == ("cutoff", ["plateau"])
    assert result["cutoff"]["mle"]["intervals"]["hours_to_reveal"]["upper"] < true_hours < intervals["hours"]["upper"]
    truly_avoided = TRUTH.excess_rate / TRUTH.decay * (1 - np.exp(-TRUTH.decay * plan["hours"]))
    assert intervals["field_failures_avoided"]["lower"] < truly_avoided < intervals["field_failures_avoided"]["upper"]


def test_a_plan_is_not_shown_as_sure_while_a_model_as_good_outlasts_the_records():
    records = simulated(1000, seed=4, curve=WeakFraction(0.05, 0.7, 20.0, 1e-4))
    result, page = run_and_show(data_of(records))
    own = result[result["burn_in"]["model"]]["mle"]["intervals"]["hours_to_reveal"]
    assert own["upper"] < 20 * np.log(10) ** (1 / 0.7) < result["burn_in"]["intervals"]["hours"]["upper"]
    assert page.tone == "caution"
    assert any("cannot rule out defects that take longer" in warning for warning in result["warnings"])


def test_as_many_parameters_as_intervals_is_called_untested():
    result = run(counted([30, 10, 5]))
    assert result["finding"] == "untested"
    assert result["plateau"]["mle"]["decay"] == pytest.approx(np.log(4) / 10, rel=1e-5)


@pytest.mark.parametrize(
    ("name", "truth", "edges"),
    [
        ("weak_fraction", WeakFraction(0.01, 0.4, 5.0, 1e-7), [0, *np.geomspace(0.01, 1e5, 22)]),
        ("weak_fraction", WeakFraction(0.01, 2.5, 30.0, 1e-6), np.arange(0, 201, 10)),
        ("plateau", Plateau(0.5, 20.0, 1e-6), [0, *np.geomspace(0.01, 1e5, 22)]),
    ],
    ids=["seven decades", "early hump", "fast decay"],
)
def test_a_large_test_recovers_its_curve(name, truth, edges):
    result = run(simulate(truth, edges, 1e7, np.random.default_rng(2)))
    assert (result["finding"], result["trend"]["rises_from_hours"]) == ("fits", None)
    assert {key: result[name]["mle"][key] for key in vars(truth)} == pytest.approx(vars(truth), rel=0.08)
    assert result["burn_in"]["hours"] == pytest.approx(truth.hours_to_reveal(0.9), rel=0.05)


def test_the_circuit_packs_rise_late_and_fit_once_that_is_left_out():
    data = data_of(published("circuit-packs"))
    page = run_and_show(data)[1]
    assert (
        "rises late, from 5,000\N{NO-BREAK SPACE}h on, and no early-failure model fits the whole record" in page.answer
    )
    [offer] = page.blocks[0].actions
    result = analyze("early-failures", data | offer.changes)
    assert (result["finding"], result["burn_in"]["model"], result["failures"]) == ("fits", "weak_fraction", 51)
    assert result["burn_in"]["beyond_records"]
    assert result["burn_in"]["hours_to_steady"] is None  # The plateau model still fails its test.


def test_a_spike_can_be_left_out_of_the_middle():
    records = simulated(20_000)
    records.failures[9] += 200
    assert run(records)["finding"] == "poor_fit"
    result = run(records, leave_out_from_hours=90, leave_out_to_hours=100)
    assert result["finding"] == "fits"
    assert [row["end_hours"] for row in result["intervals"] if row["left_out"]] == [100]


def test_one_models_failure_does_not_hide_the_others(monkeypatch):
    def overflow(model, estimator):
        raise FloatingPointError

    monkeypatch.setattr(least_squares, "fit", overflow)
    result = run(published("integrated-circuits"))
    assert result["plateau"]["grid"]["state"] == "failed"
    assert result["plateau"]["mle"]["state"] == "converged"
    assert result["burn_in"]["model"] == "weak_fraction"


def test_heavily_censored_times_are_counted_with_their_exact_hours():
    result = analyze_file("early-failures", (DATASETS / "integrated-circuits-times.csv").read_bytes())
    times = np.genfromtxt(DATASETS / "integrated-circuits-times.csv", delimiter=",", skip_header=1)
    assert result["unit_hours"] == pytest.approx(times[:, 0] @ times[:, 2], rel=1e-12)
    assert (result["failures"], result["burn_in"]["model"]) == (28, "weak_fraction")


def test_tied_times_are_counted_at_their_read_outs():
    table = "hours,status,count\n24,F,40\n48,F,15\n96,F,9\n168,F,6\n500,F,12\n500,S,4918"
    intervals = analyze_file("early-failures", table)["intervals"]
    assert [(row["end_hours"], row["units"], row["failures"]) for row in intervals[:2]] == [
        (24, 5000, 40),
        (48, 4960, 15),
    ]


def conclusions(result):
    fits = [fit for name in ("plateau", "cutoff", "weak_fraction") for fit in result[name].values()]
    states = [(fit["state"], fit["conformity"] and fit["conformity"]["verdict"]) for fit in fits]
    return result["finding"], result["best_model"], result["burn_in"]["model"], result["burn_in"]["pays"], states


@pytest.mark.parametrize(("seed", "as_times"), [(3, False), (4, True)], ids=["counts", "times"])
def test_the_unit_of_time_changes_no_conclusion(seed, as_times):
    def in_unit(factor):
        costs = {"per_unit_hour": 0.02 / factor, "factory_repair": 10, "field_repair": 200}
        data = data_of(simulated(2000, seed), warranty_hours=8760 * factor, costs=costs)
        if as_times:
            rng = np.random.default_rng(seed)
            hours = np.append(rng.exponential(20, 60).clip(max=200), rng.uniform(0, 200, 20)) * factor
            listed = {"intervals": [], "observations": [{"hours": value} for value in hours]}
            return analyze("early-failures", data | listed | {"units_on_test": 2000, "test_hours": 200 * factor})
        for row in data["intervals"]:
            row["start_hours"], row["end_hours"] = row["start_hours"] * factor, row["end_hours"] * factor
        return analyze("early-failures", data)

    plain = in_unit(1)
    for factor in (1.7e-5, 8.3e4):
        scaled = in_unit(factor)
        assert conclusions(scaled) == conclusions(plain)
        assert scaled["burn_in"]["hours"] / factor == pytest.approx(plain["burn_in"]["hours"], rel=1e-3)
        ends = {end: hours / factor for end, hours in scaled["burn_in"]["intervals"]["hours"].items()}
        assert ends == pytest.approx(plain["burn_in"]["intervals"]["hours"], rel=0.01)
