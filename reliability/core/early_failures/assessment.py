"""From records to a finding: fit every model, test each, and plan the burn-in on one that passes."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from reliability.core.early_failures import least_squares, likelihood, planner
from reliability.core.early_failures.conformity import Bootstrap, Conformity, Reference, Verdict
from reliability.core.early_failures.curves import Curve, Values, WeakFraction
from reliability.core.early_failures.least_squares import Estimator, LeastSquaresFit
from reliability.core.early_failures.models import (
    ConstantModel,
    CutoffModel,
    Model,
    ModelName,
    PlateauModel,
    WeakFractionModel,
)
from reliability.core.early_failures.planner import Goals
from reliability.core.early_failures.records import Records
from reliability.core.early_failures.trend import Trend, find_trend
from reliability.core.maximum_likelihood import CLOSE_AIC, NO_PEAK, NUMERICAL_FAULTS, State
from reliability.core.profile_likelihood import Estimate, finite
from reliability.core.progress import Progress, no_progress, stage
from reliability.core.units import Floats

_PAPERS_ESTIMATORS: dict[ModelName, tuple[Estimator, ...]] = {"plateau": ("grid",), "cutoff": ("grid", "log")}
_FEWEST = 3
"""Failures, and intervals, below which no model with a falling rate can be fitted."""


class Finding(StrEnum):
    FITS = "fits"
    UNTESTED = "untested"
    """A model was fitted, but has as many parameters as there are intervals."""
    NO_EARLY_FAILURES = "no_early_failures"
    RATE_RISES = "rate_rises"
    POOR_FIT = "poor_fit"
    TOO_FEW = "too_few"
    NO_FAILURES = "no_failures"


@dataclass(frozen=True)
class Band:
    hours: Floats
    rate: tuple[Floats, Floats]
    cumulative: tuple[Floats, Floats]
    """The failures expected among the units on test, by the end of each interval."""


@dataclass(frozen=True)
class ModelAssessment:
    fit: likelihood.Fit
    conformity: Conformity | None = None
    estimates: Mapping[str, Estimate] = field(default_factory=dict)
    """The parameters and the quantities of `plan_quantities`."""
    band: Band | None = None
    likely_curves: Curve | None = None
    """From all over the likelihood region."""
    least_squares: Mapping[Estimator, tuple[LeastSquaresFit, Conformity | None]] = field(default_factory=dict)

    @property
    def is_rejected(self) -> bool:
        return self.conformity is not None and self.conformity.verdict is Verdict.TOO_FEW_COEFFICIENTS

    @property
    def describes_wear_out(self) -> bool:
        """A weak fraction that fails late in the test is no account of early failures."""
        curve = self.fit.curve
        return isinstance(curve, WeakFraction) and bool(curve.peak_hours() > self.fit.model.span_hours / 2)

    @property
    def can_be_planned_on(self) -> bool:
        return self.fit.curve is not None and not (self.fit.is_level or self.is_rejected or self.describes_wear_out)


@dataclass(frozen=True)
class Assessment:
    models: Mapping[ModelName, ModelAssessment]
    trend: Trend
    finding: Finding
    best_model: ModelName | None
    """It has the least AIC, and may still fit badly."""
    planning_model: ModelName | None
    """The one to plan on, if any deserves it."""

    @property
    def rivals(self) -> list[ModelName]:
        """The other models that could be planned on and fit about as well."""
        if self.finding not in (Finding.FITS, Finding.UNTESTED):
            return []
        scores = {name: found.fit.aic or 0 for name, found in self.models.items() if found.can_be_planned_on}
        assert self.planning_model
        worst = scores.pop(self.planning_model) + CLOSE_AIC
        # The weak-fraction model holds the plateau model, so it can trail that by exactly this much.
        return [name for name, aic in scores.items() if aic <= worst + 1e-3]

    def plan_estimates(self, curve: Curve, goals: Goals) -> dict[str, Estimate]:
        """The `plan_quantities` of the planning model's `curve`, with intervals that span those of its rivals.

        The records seldom tell the models apart, and one model's own interval then often ends below the true burn-in.
        """
        assert self.planning_model
        hours = planned_hours(curve, goals).item()
        own = self.models[self.planning_model].estimates
        plan = {name: own[name] for name in plan_quantities(curve, goals, hours)}
        for rival in (self.models[name] for name in self.rivals):
            assert rival.likely_curves
            # The rival's own estimate of this is for a burn-in of another length.
            avoided = planner.failures_avoided(rival.likely_curves, hours, goals.warranty_hours)
            others = {
                **rival.estimates,
                "failures_avoided": Estimate(None, finite(avoided.min()), finite(avoided.max())),
            }
            plan = {name: estimate.spanning(others[name]) for name, estimate in plan.items()}
        return plan


def assess(
    records: Records,
    run_in_hours: float | None = None,
    goals: Goals | None = None,
    confidence: float = 0.9,
    bootstrap: Bootstrap | None = None,
    progress: Progress = no_progress,
) -> Assessment:
    goals, bootstrap = goals or Goals(), bootstrap or Bootstrap()
    shares_of_work: list[tuple[Model, float, float]] = [
        (ConstantModel(records), 0.0, 0.05),
        (PlateauModel(records), 0.05, 0.25),
        (CutoffModel(records, run_in_hours), 0.25, 0.5),
        (WeakFractionModel(records), 0.5, 1.0),
    ]
    models = {
        model.name: _assess_model(model, goals, confidence, bootstrap, stage(progress, start, end))
        for model, start, end in shares_of_work
    }
    trend = find_trend(records, bootstrap)
    scores = {name: found.fit.aic for name, found in models.items() if found.fit.aic is not None}
    finding, planning_model = _conclude(records, models, scores, trend)
    return Assessment(models, trend, finding, min(scores, key=scores.__getitem__, default=None), planning_model)


def planned_hours(curve: Curve, goals: Goals) -> Floats:
    """The cheapest burn-in if the costs are known, else the one that reveals the chosen share of defects."""
    if goals.costs:
        return planner.cheapest_hours(curve, goals.costs, goals.warranty_hours)
    return curve.hours_to_reveal(goals.defect_share)


def plan_quantities(curve: Curve, goals: Goals, burn_in_hours: float) -> dict[str, Values]:
    """The numbers of a plan. `failures_avoided` is for a burn-in of `burn_in_hours`, whatever the true curve."""
    quantities: dict[str, Values] = {
        "defects": curve.defects(),
        "hours_to_steady": curve.hours_to_steady(),
        "hours_to_reveal": curve.hours_to_reveal(goals.defect_share),
        "failures_avoided": planner.failures_avoided(curve, burn_in_hours, goals.warranty_hours),
    }
    if goals.costs:
        quantities["cheapest_hours"] = planned_hours(curve, goals)
    return quantities


def _assess_model(
    model: Model, goals: Goals, confidence: float, bootstrap: Bootstrap, progress: Progress
) -> ModelAssessment:
    """A fault in the arithmetic of one estimator costs that estimator alone."""
    try:
        fitted = likelihood.fit(model)
        reference = Reference.simulate(fitted, bootstrap, stage(progress, 0, 0.6))
        estimated = _estimate(fitted, goals, confidence, stage(progress, 0.6, 0.8))
        by_likelihood = replace(estimated, conformity=reference.judge_likelihood() if reference else None)
    except NUMERICAL_FAULTS:
        reference, by_likelihood = None, ModelAssessment(likelihood.unfitted(model, State.FAILED, NO_PEAK))
    by_paper = {}
    for index, estimator in enumerate(_PAPERS_ESTIMATORS.get(model.name, ())):
        step = stage(progress, 0.8 + 0.1 * index, 0.9 + 0.1 * index)
        try:
            found = least_squares.fit(model, estimator)
            by_paper[estimator] = (found, reference.judge_least_squares(found, step) if reference else None)
        except NUMERICAL_FAULTS:
            by_paper[estimator] = (LeastSquaresFit(model, estimator, State.FAILED, NO_PEAK, model.unknowns()), None)
    progress(1)
    return replace(by_likelihood, least_squares=by_paper)


def _estimate(fitted: likelihood.Fit, goals: Goals, confidence: float, progress: Progress) -> ModelAssessment:
    if fitted.curve is None or (fitted.is_level and fitted.model.axes):
        return ModelAssessment(fitted)
    records = fitted.model.records
    first, last = records.end_hours[0] / 4, records.end_hours[-1]
    burn_in_hours = planned_hours(fitted.curve, goals).item()
    anchors = np.geomspace(first, last, 5)

    def measure(curves: Curve) -> dict[str, Values]:
        # The rates at a few times draw the search to the edges of the band.
        rates = {f"_rate_{index}": curves.rate(hours) for index, hours in enumerate(anchors)}
        return curves.parameters() | plan_quantities(curves, goals, burn_in_hours) | rates

    estimates, curves = likelihood.intervals(fitted, confidence, measure, progress)
    hours = np.union1d(np.geomspace(first, last, 40), np.linspace(first, last, 30)[1:-1])
    rate, cumulative = (
        (values.min(axis=0), values.max(axis=0))
        for values in (curves.rate(hours), records.expected(curves).cumsum(axis=1))
    )
    named = {name: found for name, found in estimates.items() if name[0] != "_"}
    return ModelAssessment(fitted, estimates=named, band=Band(hours, rate, cumulative), likely_curves=curves)


def _conclude(
    records: Records, models: Mapping[ModelName, ModelAssessment], scores: Mapping[ModelName, float], trend: Trend
) -> tuple[Finding, ModelName | None]:
    if not records.total_failures:
        return Finding.NO_FAILURES, None
    if records.total_failures < _FEWEST or len(records) < _FEWEST:
        return Finding.TOO_FEW, None
    rises = trend.rises_from_hours is not None
    if not trend.falls and rises:
        return Finding.RATE_RISES, None
    if not trend.falls and not models["constant"].is_rejected:
        return Finding.NO_EARLY_FAILURES, "constant"
    passing = [name for name, found in models.items() if found.can_be_planned_on]
    if not passing:
        return Finding.RATE_RISES if rises else Finding.POOR_FIT, None

    def preference(name: ModelName) -> tuple[bool, float]:
        # A slight lead in AIC is no reason to prefer a curve that the records cannot pin down.
        is_vague = models[name].fit.state is State.NOT_IDENTIFIABLE
        return models[name].conformity is None, scores[name] + CLOSE_AIC * is_vague

    chosen = min(passing, key=preference)
    return Finding.FITS if models[chosen].conformity else Finding.UNTESTED, chosen
