"""From the input of `life-fit` to its result."""

from dataclasses import astuple
from typing import Any

import numpy as np

from components import formatting as show
from reliability.analyses.life_fit.observations import lifetimes_of
from reliability.analyses.life_fit.schema import LAW_NAMES, KaplanMeierCurve, LifeFitInput, LifeFitResult
from reliability.core import life_test
from reliability.core.life_fit import fitting
from reliability.core.life_fit.lifetimes import Lifetimes
from reliability.core.maximum_likelihood import State
from reliability.core.profile_likelihood import Estimate
from reliability.core.progress import Progress
from reliability.core.units import FIT
from reliability.kind.estimates import PROFILE_LIKELIHOOD, Format, fields_of, in_hours

_MAX_STEPS = 400
_FEW_FAILURES = 10
_DISPUTED: dict[str, tuple[str, Format]] = {
    "b10_hours": ("B10", in_hours),
    "mean_hours": ("the mean life", in_hours),
    "reliability": ("the chance of surviving the mission", show.chance),
}


def compute(given: LifeFitInput, progress: Progress) -> LifeFitResult:
    lifetimes = lifetimes_of(given.observations, given.units_on_test, given.test_hours)
    ranked = fitting.rank(lifetimes, given.confidence, given.mission_hours, progress)
    failures = round(lifetimes.total_failures)
    result = LifeFitResult.model_validate(
        {each.fit.name: _law_fields(each, given.significance) for each in ranked}
        | {
            "best_law": ranked[0].fit.name if failures else None,
            "ranking": [each.fit.name for each in ranked],
            "interval_method": PROFILE_LIKELIHOOD,
            "units": round(lifetimes.total_units),
            "failures": failures,
            "unit_hours": lifetimes.unit_hours,
            "end_hours": lifetimes.end_hours,
            "upper_bound_fit": life_test.failure_rate(failures, lifetimes.unit_hours, given.confidence) / FIT,
            "kaplan_meier": _kaplan_meier(lifetimes, given.confidence),
            "warnings": [],
        }
    )
    return result.model_copy(update={"warnings": _warnings(given, result, lifetimes)})


def _law_fields(found: fitting.LawAssessment, significance: float) -> dict[str, Any]:
    fit, goodness, estimates = found.fit, found.goodness, dict(found.estimates)
    if rate := estimates.pop("rate_per_hour", None):
        estimates["fit"] = Estimate(*(None if value is None else value / FIT for value in astuple(rate)))
    return fields_of(estimates) | {
        "state": fit.state,
        "reason": fit.reason,
        "parameter_count": fit.parameter_count,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "test": goodness and vars(goodness) | {"rejected": goodness.p_value < significance},
        "curve": found.curve and {name: values.tolist() for name, values in vars(found.curve).items()},
    }


def _kaplan_meier(lifetimes: Lifetimes, confidence: float) -> KaplanMeierCurve:
    curve = lifetimes.kaplan_meier(confidence)
    steps = len(curve.hours)
    shown = np.arange(steps)
    if steps > _MAX_STEPS:
        # A probability plot spreads the first failures widely, so they are all kept.
        picks = np.append(np.geomspace(1, steps, _MAX_STEPS // 2), np.linspace(1, steps, _MAX_STEPS // 2))
        shown = np.unique(picks.round().astype(int)) - 1
    return KaplanMeierCurve(
        hours=curve.hours[shown].tolist(),
        failed=(1 - curve.survival[shown]).tolist(),
        lower=(1 - curve.upper[shown]).tolist(),
        upper=(1 - curve.lower[shown]).tolist(),
        plotting_positions=curve.plotting_positions[shown].tolist(),
    )


def _warnings(given: LifeFitInput, result: LifeFitResult, lifetimes: Lifetimes) -> list[str]:
    if result.best_law is None:
        return []
    warnings = []
    best, name = result.law(result.best_law), LAW_NAMES[result.best_law]
    if best.is_rejected:
        warnings.append(f"The {name} law ranks first but fails its test of fit. Do not rely on its figures.")
    if best.state is not State.CONVERGED:
        warnings.append(f"The {name} law: {best.reason}")
    for rival, quantity, value in result.disagreements:
        label, text = _DISPUTED[quantity]
        warnings.append(
            f"The {LAW_NAMES[rival]} law fits about as well, and puts {label} at {text(value)}, outside the {name} "
            f"law's interval of {best.interval_text(quantity, text)}."
        )
    if result.failures < _FEW_FAILURES:
        warnings.append(f"With {show.counted(result.failures, 'failure')}, the intervals are rough.")
    if lifetimes.are_read_outs:
        warnings.append(
            f"The {result.failures:,} failures share {len(lifetimes.failure_hours)} times, and are read as exact. If "
            "those are the times of inspections, the lives are overstated: count them per interval in the "
            "early-failures analysis."
        )
    beyond = {"the mission time": given.mission_hours, "B10": best.b10_hours, "the median": best.median_hours}
    beyond["the mean life"] = getattr(best, "mean_hours", None)
    if late := [label for label, hours in beyond.items() if hours and hours > result.end_hours]:
        warnings.append(
            f"No unit was watched beyond {in_hours(result.end_hours)}. What lies later rests on the law alone, and "
            f"the laws differ widely there: {', '.join(late)}."
        )
    return warnings
