"""A growth result as an engineer reads it."""

from collections import defaultdict

from components import formatting as show
from reliability.analyses.growth import charts, wording
from reliability.analyses.growth.input import GrowthInput
from reliability.analyses.growth.result import METHOD_NAMES, GrowthResult
from reliability.analyses.growth.wording import span
from reliability.analyses.growth.working import steps
from reliability.core.growth.likelihood import SIMULATIONS
from reliability.kind.estimates import level, p_value
from reliability.kind.presentation import Block, Column, Figure, Figures, Presentation, Table, Text, Tone

_TONES: dict[str, Tone] = {"growing": "neutral", "steady": "neutral", "falling": "bad", "unknown": "caution"}
_ADVICE = {
    "likelihood": "Trust this one. It uses every failure, has an interval, and is tested against chance.",
    "relative_increase": "Fragile. One quiet step sets it off, and it names a boundary even in steady data.",
    "window_deviation": "Runs early. It stops as soon as the growth that is left is too slight to prove.",
    "constant_line": "Coarse. It can only name the middle of a window, and one odd window moves it.",
}


def present(given: GrowthInput, result: GrowthResult) -> Presentation:
    blocks: list[Block] = [_figures(given, result)]
    if result.failures:
        blocks += [charts.boundaries_chart(given, result), _boundaries(result)]
    blocks += charts.criterion_charts(given, result)
    if models := _model_figures(given, result):
        blocks.append(Figures(models))
    if result.crow_amsaa:
        blocks.append(charts.crow_chart(given, result, result.crow_amsaa))
    if result.duane:
        blocks.append(charts.duane_chart(result.duane))
    if tests := _test_figures(given, result):
        blocks.append(Figures(tests))
    if any(step.dispersion for step in result.steps):
        blocks.append(charts.dispersion_chart(result))
    if result.left_out:
        blocks.append(_left_out(result))
    if result.failures:
        blocks += _data_tables(result)
    tone = "good" if result.steady_since_hours else _TONES[result.trend]
    if result.target and not result.target.reached and tone != "bad":
        tone = "caution"
    return Presentation(wording.answer(given, result), blocks, steps(given, result), _assumptions(given, result), tone)


def _figures(given: GrowthInput, result: GrowthResult) -> Figures:
    mtbf, found, since = result.mtbf_now, result.likelihood, result.steady_since_hours
    size = f"{show.counted(result.failures, 'failure')} of {show.counted(result.systems, 'system')}"
    figures = [Figure("Trend", result.trend.capitalize(), f"{size} in {show.number(result.end_hours, 'h')}.")]
    if since and found and found.lower_hours is not None:
        note = f"{span(found.lower_hours, found.upper_hours)} {wording.at_confidence(given)}."
        figures.append(Figure("Steady since", show.number(since, "h"), note))
    if mtbf.basis == "crow_amsaa":
        basis = "By the Crow-AMSAA model, at the end of the test."
    else:
        counted = f"{show.counted(mtbf.failures or 0, 'failure')} in {show.number(mtbf.system_hours)} system-hours"
        basis = f"From {counted} since {show.number(mtbf.since_hours, 'h') if mtbf.since_hours else 'the start'}."
        if result.trend in ("growing", "falling"):
            basis += " An average lags behind the trend."
    value = show.number(mtbf.hours, "h") if mtbf.hours else f"≥ {show.number(mtbf.lower_hours, 'h')}"
    figures.append(Figure("MTBF now", value, basis))
    if (goal := result.target) and goal.additional_hours:
        note = f"For each system, to reach {show.number(goal.mtbf_hours, 'h')} on the Crow-AMSAA curve."
        figures.append(Figure("Test time still needed", show.number(goal.additional_hours, "h"), note))
    return Figures(figures)


def _advice(result: GrowthResult, method: str) -> str:
    if method in result.left_out:
        return result.left_out[method]
    if method == "likelihood" and result.trend == "falling":
        return "No boundary applies: failures are coming more often, so no steady spell has begun."
    if method == "likelihood" and result.trend == "growing":
        return "The one to trust, but the test must run longer before any boundary is safe."
    return _ADVICE[method]


def _boundaries(result: GrowthResult) -> Table:
    def shown(method: str) -> str:
        if method in result.left_out:
            return "left out"
        if method == "likelihood" and result.likelihood_misleads:
            return "none"
        hours, found = getattr(result.boundary, f"{method}_hours"), result.likelihood
        text = "not reached" if hours is None else show.number(hours, "h")
        if method == "likelihood" and found and found.lower_hours is not None:
            text += " " + f"({span(found.lower_hours, found.upper_hours)})".replace(" ", "\N{NO-BREAK SPACE}")
        return text

    settings = ""
    if result.interval_hours and result.window_hours:
        step, window = show.exact(result.interval_hours, "h"), show.exact(result.window_hours, "h")
        settings = f" They use steps of {step} and windows of {window}."
    return Table(
        "From when is it steady?",
        [
            Column("Criterion", style="text"),
            Column("Boundary", style="text"),
            Column("How far to trust it", style="text"),
        ],
        [[METHOD_NAMES[method], shown(method), _advice(result, method)] for method in _ADVICE],
        "They differ because they ask different questions. The likelihood estimates where the rate stops falling; the "
        f"paper's three criteria find where its fall stops being noticeable.{settings}",
    )


def _model_figures(given: GrowthInput, result: GrowthResult) -> list[Figure]:
    figures = []
    if crow := result.crow_amsaa:
        facts = [
            ("Bounds on β", span(crow.beta_lower, crow.beta_upper, "")),
            *([("β without bias", show.number(crow.beta_unbiased))] if crow.beta_unbiased else []),
            ("λ", show.number(crow.scale)),
            ("MTBF now", show.number(crow.instantaneous_mtbf_hours, "h")),
            ("Its bounds", span(crow.mtbf_lower_hours, crow.mtbf_upper_hours)),
        ]
        note = "Below 1, reliability grows."
        if crow.fit_p_value is not None:
            name, value = (
                ("χ²", crow.chi_square)
                if crow.cramer_von_mises is None
                else ("Cramér-von Mises", crow.cramer_von_mises)
            )
            facts.append((name, show.number(value)))
            verdict = "does not fit" if crow.fit_p_value <= given.significance else "fits"
            note += f" The model {verdict} ({p_value(crow.fit_p_value)})."
        figures.append(Figure("Crow-AMSAA", f"β = {show.number(crow.beta)}", note, facts))
    if duane := result.duane:
        facts = [
            ("Cumulative MTBF", show.number(duane.cumulative_mtbf_hours, "h")),
            ("MTBF now", show.number(duane.instantaneous_mtbf_hours, "h")),
            ("R²", show.number(duane.r_squared)),
        ]
        figures.append(Figure("Duane", f"α = {show.number(duane.alpha)}", "Above 0, reliability grows.", facts))
    return figures


def _test_figures(given: GrowthInput, result: GrowthResult) -> list[Figure]:
    figures = []
    if test := result.laplace:
        finding = "Failures thin out" if test.statistic < 0 else "Failures come ever more often"
        finding = finding if test.p_value <= given.significance else "No trend is proven"
        note = f"{finding} over the test as a whole ({p_value(test.p_value)})."
        figures.append(Figure("Laplace test", f"U = {show.number(test.statistic)}", note))
    if spread := result.dispersion_test:
        finding = "does not agree" if spread.p_value <= given.significance else "agrees"
        note = f"It is 1 for a Poisson process. This {finding} with that ({p_value(spread.p_value)})."
        facts = [("Mean", show.number(result.mean_failures)), ("Dispersion", show.number(result.dispersion))]
        figures.append(
            Figure("Dispersion index", show.number(spread.index), note, facts if result.dispersion is not None else ())
        )
    return figures


def _left_out(result: GrowthResult) -> Text:
    methods = defaultdict(list)
    for method, reason in result.left_out.items():
        methods[reason].append(METHOD_NAMES[method])
    return Text(
        "What these records cannot support",
        bullets=[f"{', '.join(names)}: {reason}" for reason, names in methods.items()],
    )


def _data_tables(result: GrowthResult) -> list[Table]:
    curve = result.mean_cumulative
    tables = [
        Table(
            "Mean cumulative function",
            [
                Column("Time", "h", digits=4),
                Column("Failures per system"),
                Column("Lower bound"),
                Column("Upper bound"),
            ],
            list(zip(curve.hours, curve.mean, curve.lower, curve.upper, strict=True)),
            folded=True,
        )
    ]
    if result.steps:
        columns = [
            Column("Time", "h", "exact"),
            Column("Failures", style="exact"),
            Column("Mean"),
            Column("Dispersion"),
        ]
        rows = [[step.hours, step.failures, step.mean, step.dispersion] for step in result.steps]
        tables.append(Table("Step by step", columns, rows, folded=True))
    return tables


def _assumptions(given: GrowthInput, result: GrowthResult) -> list[str]:
    bounds = (
        "allow for systems that differ (Lawless and Nadeau's variance)"
        if result.mean_cumulative.variance == "robust"
        else "assume a Poisson process"
    )
    return [
        "The systems are alike and independent, each is observed from 0 h, and a repair leaves a system as it was just "
        "before the failure. The MTBF is that of one system.",
        "The likelihood boundary assumes a rate that falls exponentially and then stays. It is 0 unless that beats a "
        f"constant rate at {level(given.significance)} significance, judged on {SIMULATIONS:,} simulations.",
        "Krajcuskova and Kukucka only sketch their three criteria, so the exact readings are ours.",
        f"Intervals are two-sided, {wording.at_confidence(given)}. Those of the mean function {bounds}. Those of a "
        "steady MTBF take the boundary as known.",
    ]
