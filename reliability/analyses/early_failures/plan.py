"""The burn-in plan of a result."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import BurnInOption, BurnInPlan
from reliability.core.early_failures import planner
from reliability.core.early_failures.assessment import Assessment, plan_quantities, planned_hours
from reliability.core.early_failures.curves import Curve, Plateau
from reliability.core.early_failures.models import ModelName
from reliability.core.early_failures.planner import Costs, Goals
from reliability.core.profile_likelihood import Estimate, finite
from reliability.kind.estimates import fields_of

_USUAL_HOURS = (0.25, 0.5, 1, 2, 4, 8, 12, 24, 48, 72, 96, 168, 240, 336, 500, 1000, 2000, 5000, 10_000)
_FARTHEST_END = 100
"""Times the length of the records. An interval that reaches further is as good as open."""


def goals_of(given: EarlyFailuresInput) -> Goals:
    """The models count in hours of the test, so the warranty is carried to those."""
    costs = Costs(**given.costs.model_dump()) if given.costs else None
    return Goals(given.defect_share, given.warranty_hours / given.acceleration, costs)


def plan_from_records(given: EarlyFailuresInput, assessment: Assessment) -> BurnInPlan:
    name = assessment.planning_model
    if name is None or (curve := assessment.models[name].fit.curve) is None:
        return BurnInPlan()
    chosen = assessment.models[name]
    plateau = chosen if name == "constant" else assessment.models["plateau"]
    steady = None if plateau.is_rejected else plateau.estimates.get("hours_to_steady")
    estimates, span_hours = assessment.plan_estimates(curve, goals_of(given)), chosen.fit.model.span_hours
    for quantity in ("hours_to_reveal", "hours_to_steady"):
        if (estimates[quantity].upper or 0) > _FARTHEST_END * span_hours:
            estimates[quantity] = replace(estimates[quantity], upper=None)
    plan = _plan(given, name, curve, estimates, steady or Estimate(None), span_hours)
    return plan.model_copy(update={"rivals": assessment.rivals})


def plan_from_curve(given: EarlyFailuresInput, curve: Plateau) -> BurnInPlan:
    goals = goals_of(given)
    quantities = plan_quantities(curve, goals, planned_hours(curve, goals).item())
    estimates = {name: Estimate(finite(np.asarray(value).item())) for name, value in quantities.items()}
    return _plan(given, "plateau", curve, estimates, estimates["hours_to_steady"], np.inf)


def _plan(
    given: EarlyFailuresInput,
    model: ModelName,
    curve: Curve,
    estimates: Mapping[str, Estimate],
    plateau_steady: Estimate,
    span_hours: float,
) -> BurnInPlan:
    goals = goals_of(given)
    planned = estimates[given.planned_quantity]
    hours = planned.value
    avoided = Estimate(None) if hours is None else estimates["failures_avoided"]
    numbers = {name: estimates[name] for name in ("hours_to_reveal", "cheapest_hours", "defects") if name in estimates}
    numbers |= {"hours": planned, "field_failures_avoided": avoided, "hours_to_steady": plateau_steady}
    numbers["model_hours_to_steady"] = estimates["hours_to_steady"]
    fields = fields_of(numbers) | {"model": model, "without": _option(curve, goals, 0.0)}
    if hours is None:
        return BurnInPlan.model_validate(fields)
    useless = hours == 0 or (avoided.value is not None and avoided.value <= 0)
    reach = min(
        3 * (hours or estimates["hours_to_reveal"].value or 0), max(span_hours, 1.5 * hours * bool(goals.costs))
    )
    return BurnInPlan.model_validate(
        fields
        | {
            "pays": False if useless else True if goals.costs else None,
            "use_hours": finite(hours * given.acceleration),
            "beyond_records": hours > span_hours,
            "planned": _option(curve, goals, hours),
            "options": [_option(curve, goals, usual) for usual in _USUAL_HOURS if usual <= reach][-9:],
            "curve": [_option(curve, goals, at) for at in reach * np.linspace(0, 1, 61) ** 2] if reach else [],
        }
    )


def _option(curve: Curve, goals: Goals, hours: float) -> BurnInOption:
    parts = (
        [float(part) for part in planner.cost_parts(curve, hours, goals.costs, goals.warranty_hours)]
        if goals.costs
        else []
    )
    burn_in, factory, field = parts or (None, None, None)
    return BurnInOption(
        hours=hours,
        factory_failures=float(curve.cumulative(hours)),
        field_failures=float(planner.field_failures(curve, hours, goals.warranty_hours)),
        field_failures_avoided=float(planner.failures_avoided(curve, hours, goals.warranty_hours)),
        burn_in_cost=burn_in,
        factory_cost=factory,
        field_cost=field,
        cost=sum(parts) if parts else None,
    )
