"""What a reader must know before acting on a result."""

from collections.abc import Iterator
from itertools import pairwise

from components import formatting as show
from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import MODEL_NAMES, EarlyFailuresResult
from reliability.core.early_failures.assessment import Finding
from reliability.core.early_failures.conformity import Verdict
from reliability.kind.estimates import in_hours, p_value

_FEW_FAILURES = 10
_OTHER_BURN_IN = 1.2
"""Two burn-ins count as different when one is this many times the other."""


def cautions(given: EarlyFailuresInput, result: EarlyFailuresResult) -> list[str]:
    found = [*_about_records(given, result), *_about_plan(given, result)] if given.has_records else []
    if given.acceleration < 1:
        found.append("The test was milder than the use, so it may have missed failures that heat brings out.")
    return found


def _about_records(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[str]:
    trend, intervals = result.trend, result.fitted_intervals
    if trend and trend.rises_from_hours is not None:
        yield (
            f"The rate rises from {in_hours(trend.rises_from_hours)} on ({p_value(trend.rise_p_value)}). That points "
            "to wear-out or a change in the test, which no early-failure model describes and no burn-in removes."
        )
    if result.finding in (Finding.RATE_RISES, Finding.POOR_FIT):
        yield "No early-failure model fits these records, so the fitted figures are not fit to plan on."
    if left_out := [interval for interval in result.intervals if interval.left_out]:
        yield (
            f"The stretch from {in_hours(left_out[0].start_hours)} to {in_hours(left_out[-1].end_hours)} is left out, "
            f"with {show.counted(sum(interval.failures for interval in left_out), 'failure')}. The result says "
            "nothing about it."
        )
    elif given.left_out:
        yield "The stretch to leave out holds no records, so all of them were used."
    if given.observations and not len(given.lifetimes().survival_hours):
        yield "The table lists no survivors, so every unit is taken to have failed. If not, give the units on test."
    if given.intervals and any(
        first.failures > 0.1 * first.units and second.units <= first.units - first.failures
        for first, second in pairwise(intervals)
    ):
        yield (
            "More than a tenth of the units failed within one interval and left the test. They are counted to its "
            "end, so its rate is understated; shorter intervals or the failure times would mend that."
        )
    if result.burn_in.model and (result.failures or 0) < _FEW_FAILURES:
        yield f"With only {result.failures} failures, the intervals are rough and the tests are weak."


def _about_plan(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[str]:
    plan, intervals = result.burn_in, result.fitted_intervals
    if plan.model in (None, "constant"):
        return
    fit, name = result.fits[plan.model], MODEL_NAMES[plan.model]
    if fit.reason:
        yield fit.reason
    if fit.conformity and fit.conformity.verdict is Verdict.TOO_MANY_COEFFICIENTS:
        yield (
            f"The {name} model fits more closely than chance allows. It has more coefficients than the records need, "
            "or the counts were smoothed."
        )
    if result.best_model and result.best_model != plan.model:
        yield (
            f"The {MODEL_NAMES[result.best_model]} model has the least AIC, but the plan uses the {name} model, "
            "which is the best of those that can be relied on."
        )
    if plan.beyond_records:
        yield f"The records end at {in_hours(intervals[-1].end_hours)}, so a longer burn-in rests on the model alone."
    elif result.may_outlast_records:
        yield (
            f"The records end at {in_hours(intervals[-1].end_hours)}, and cannot rule out defects that take longer "
            "to show. More units or a longer test would narrow the interval."
        )
    last = result.intervals[-1]
    if last.left_out and last.failures and given.warranty_hours / given.acceleration > intervals[-1].end_hours:
        yield (
            "The warranty reaches into the stretch that is left out. If the rate rises there, more will "
            "fail in the field."
        )
    if intervals[0].start_hours:
        yield f"The records begin at {in_hours(intervals[0].start_hours)}. Earlier failures rest on the model alone."
    yield from _disagreement(given, result)


def _disagreement(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[str]:
    planned = result.burn_in.hours
    for name in result.burn_in.rivals:
        hours = getattr(result.fits[name], given.planned_quantity)
        if hours is not None and (planned is None or max(hours, planned) > _OTHER_BURN_IN * min(hours, planned)):
            yield f"The {MODEL_NAMES[name]} model fits about as well, and asks for {in_hours(hours)} of burn-in."
