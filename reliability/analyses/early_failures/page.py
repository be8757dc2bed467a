"""The page of `early-failures`: the answer first, and the paper's estimators further down."""

from collections.abc import Iterator

from components import formatting as show
from reliability.analyses.early_failures import charts, tables
from reliability.analyses.early_failures.answer import answer, figures
from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import MODEL_NAMES, EarlyFailuresResult
from reliability.analyses.early_failures.steps import steps
from reliability.core.early_failures.planner import LEAST_SAVING
from reliability.kind.estimates import in_hours, level
from reliability.kind.presentation import Actions, Block, Presentation, Rerun, Section, Text


def present(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Presentation:
    text, tone = answer(given, result)
    return Presentation(
        text, list(_blocks(given, result)), steps(given, result), list(_assumptions(given, result)), tone
    )


def _blocks(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[Block]:
    plan = result.burn_in
    has_figures, offers = plan.model not in (None, "constant"), list(_offers(given, result))
    if has_figures:
        yield figures(given, result)
    if offers or not has_figures:  # The warnings follow the first block, and must stand above the chart.
        yield Actions(offers)
    if given.has_records:
        yield charts.rate_chart(given, result, log=True)
    if result.failures:
        yield tables.models_table(given, result)
    if plan.curve:
        yield charts.plan_chart(given, result)
    if plan.options:
        yield tables.options_table(given, result)
    if not given.has_records:
        yield tables.mixture_table(result)
        return
    if result.failures:
        yield from (charts.rate_chart(given, result, log=False), charts.cumulative_chart(result))
        yield charts.residual_chart(result)
    yield tables.intervals_table(given, result)
    if result.failures:
        yield tables.parameters_table(given, result)
        yield from _reasons(result)
        yield Section("The paper's estimators and tests", list(_paper_blocks(given, result)))


def _offers(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[Rerun]:
    if result.trend and result.trend.falls and (start := result.trend.rises_from_hours):
        changes = {"leave_out_from_hours": start, "leave_out_to_hours": None}
        yield Rerun(f"Leave out the late stretch, from {in_hours(start)}", changes)
    if given.left_out and given.has_records:
        yield Rerun("Use the whole record", {"leave_out_from_hours": None, "leave_out_to_hours": None})


def _reasons(result: EarlyFailuresResult) -> Iterator[Text]:
    reasons = [f"{charts.title_of(name)}: {fit.reason}" for name, fit in result.fits.items() if fit.reason]
    reasons += [
        f"{charts.title_of(name)}, {estimator}: {fit.reason}"
        for name, estimator, fit in tables.paper_fits(result)
        if fit.reason
    ]
    if reasons:
        yield Text("Why some models have no ordinary fit", bullets=reasons, folded=True)


def _paper_blocks(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[Block]:
    yield Text(
        "Least squares, as in Stupak (2011)",
        [
            "The grid search and the logarithm read the model at the end of each interval, and so tend to overstate "
            "the early rate. They stand here for comparison; the plan uses maximum likelihood."
        ],
    )
    yield from tables.estimator_tables(result)
    if (conformity := tables.conformity_table(given, result)).rows:
        yield conformity
    if any(fit.criterion for _, _, fit in tables.paper_fits(result)):
        yield charts.criterion_chart(result)
    if result.mixture or result.expected_mixture:
        yield tables.mixture_table(result)


def _assumptions(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[str]:
    if given.burn_in_temp_c is not None:
        yield (
            f"Hours are hours at {show.exact(given.burn_in_temp_c, '°C')}. Each ages a unit like "
            f"{in_hours(given.acceleration)} at {show.exact(given.use_temp_c, '°C')}, if every failure has an "
            f"activation energy of {show.exact(given.activation_energy_ev, 'eV')}."
        )
    elif given.acceleration_factor:
        yield f"Hours are hours of the test. Each ages a unit like {in_hours(given.acceleration)} of use."
    else:
        yield "An hour of the test ages a unit like an hour of use. If it is hotter, give its temperature."
    if any(row.units is None for row in given.intervals):
        fate = "go back on test" if given.failed_units_return else "leave the test"
        yield f"Where the table gives no units they follow from the interval before, and failed units {fate}."
    if given.has_records:
        yield "The units are alike, and their failures in an interval are independent (Poisson)."
    if result.burn_in.model in (None, "constant"):
        return
    if rivals := " and ".join(MODEL_NAMES[name] for name in result.burn_in.rivals):
        yield (
            f"Intervals are by {result.interval_method}. Those of the plan allow for the {rivals} "
            f"{'models too, which fit' if result.burn_in.rivals[1:] else 'model too, which fits'} about as well, "
            "and hold only if one of the models does."
        )
    elif given.has_records:
        yield f"Intervals are by {result.interval_method}, and hold only if their model does."
    yield f"The fitted rate holds through a warranty of {show.hours(given.warranty_hours)}, with no wear-out."
    if given.costs:
        yield f"A burn-in pays if it saves at least {level(LEAST_SAVING)} of the cost without it."
    yield "The weak-fraction model and the planner are VLCAD's own; the other models are those of Stupak (2011)."
