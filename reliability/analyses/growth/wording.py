"""A growth result in an engineer's words."""

from components import formatting as show
from reliability.analyses.growth.input import GrowthInput
from reliability.analyses.growth.result import GrowthResult, GrowthTarget
from reliability.kind.estimates import level


def span(lower: float, upper: float | None, unit: str = "h") -> str:
    return (
        f"{show.number(lower, unit)} or more"
        if upper is None
        else f"{show.number(lower)} to {show.number(upper, unit)}"
    )


def at_confidence(given: GrowthInput) -> str:
    return f"at {level(given.confidence)} confidence"


def answer(given: GrowthInput, result: GrowthResult) -> str:
    mtbf = result.mtbf_now
    if mtbf.hours is None:
        since = f" since {show.number(mtbf.since_hours, 'h')}" if mtbf.since_hours else ""
        one_sided = f"{level((1 + given.confidence) / 2)} confidence"
        now = f"With no failure{since}, the MTBF is at least {show.hours(mtbf.lower_hours)}, at {one_sided}."
    else:
        bounds = span(mtbf.lower_hours, mtbf.upper_hours)
        now = f"The MTBF now is {show.hours(mtbf.hours)}: {bounds} {at_confidence(given)}."
    return " ".join([_trend(result), now, *([target(result, result.target)] if result.target else [])])


def _trend(result: GrowthResult) -> str:
    if result.trend == "steady" and result.steady_since_hours:
        return f"Reliability grew, and has been steady since {show.number(result.steady_since_hours, 'h')}."
    return {
        "steady": "No trend is proven, so reliability counts as steady from the start.",
        "growing": "Reliability is growing: the records do not show that it has levelled off.",
        "falling": "Reliability is falling: failures are coming more often.",
        "unknown": "These records are too few to show a trend.",
    }[result.trend]


def target(result: GrowthResult, goal: GrowthTarget) -> str:
    name = f"target of {show.number(goal.mtbf_hours, 'h')}"
    if goal.reached:
        return f"The {name} is met{'' if goal.demonstrated else ' by the estimate, but not by its lower bound'}."
    if goal.reached is None:
        return f"The {name} is not yet demonstrated."
    if result.steady_since_hours:
        return f"The {name} is not met, and growth has ended: more of the same testing will not reach it."
    if goal.additional_hours is None:
        return f"The {name} is not met, and no test time can be projected from these records."
    more = f"{show.hours(goal.additional_hours)} more of testing{' for each system' if result.systems > 1 else ''}"
    if result.mtbf_now.basis == "crow_amsaa":
        return f"At this pace the {name} needs {more}."
    return f"The {name} would need {more} on the Crow-AMSAA curve, but the records do not bear that curve out."
