"""An inspection plan as a planner reads it."""

from components import formatting as show
from reliability.analyses.utilization import charts
from reliability.analyses.utilization.input import PARAMETER_LABELS, UtilizationInput
from reliability.analyses.utilization.paper import TABLE_SAMPLES
from reliability.analyses.utilization.result import PaperRow, UtilizationAccuracy, UtilizationResult
from reliability.analyses.utilization.wording import controls_text, digits_for, hours_a_year, instruction, useful_share
from reliability.analyses.utilization.working import steps
from reliability.core.units import HOURS_PER_YEAR
from reliability.kind.estimates import level
from reliability.kind.presentation import Actions, Block, Column, Figure, Figures, Presentation, Rerun, Table

_USE_THE_BEST = Rerun("Use the best schedule", {"controls": None, "period_hours": None})
_REPRODUCE = Rerun("Reproduce the paper's Table 1", {"paper_table": True})


def present(given: UtilizationInput, result: UtilizationResult) -> Presentation:
    grid, accuracy = result.map, result.accuracy
    blocks: list[Block] = [
        _figures(result),
        *([Actions([_USE_THE_BEST])] if result.schedule != result.optimum else []),
        *([charts.map_chart(result, grid), charts.period_chart(result, grid)] if grid else []),
        charts.lost_time_chart(result),
        _schedules_table(result),
        *([charts.histogram_chart(accuracy), charts.drivers_chart(accuracy)] if accuracy.variance_shares else []),
        _accuracy_table(accuracy),
        *([] if result.paper_table else [Actions([_REPRODUCE])]),
    ]
    answer = _answer(given, result)
    if result.paper_table:
        blocks[:0] = _paper_tables(result.paper_table)
        answer = f"{_agreement(result.paper_table)} For the device in the form: {answer[0].lower()}{answer[1:]}"
    return Presentation(answer, blocks, steps(given, result), _assumptions(given, result))


def _answer(given: UtilizationInput, result: UtilizationResult) -> str:
    best, any_hidden = result.optimum, given.hidden_share > 0
    plan = instruction(best, any_hidden)
    if result.schedule == best:
        return f"{plan[0].upper()}{plan[1:]}. The device is then useful {useful_share(best.utilization)} of the time."
    yours = (
        f"If you {instruction(result.schedule, any_hidden)}, the device is useful {useful_share(result.utilization)} "
        "of the time."
    )
    if useful_share(best.utilization) == useful_share(result.utilization):
        return f"{yours} That is as good as the best schedule."
    saved = hours_a_year(best.utilization - result.utilization)
    return f"{yours} The best schedule gives {useful_share(best.utilization)}, or {saved} more: {plan}."


def _figures(result: UtilizationResult) -> Figures:
    period, controls, accuracy = result.schedule.period_hours, result.schedule.controls, result.accuracy
    figures = [
        Figure("Useful time", useful_share(result.utilization), f"It loses {hours_a_year(1 - result.utilization)}.")
    ]
    if period and controls == 0:
        figures.append(Figure("Control every", "Never", "Only inspections are made."))
    elif period:
        figures.append(Figure("Control every", show.number(period, "h"), f"{_days(period)}By the built-in test."))
    if period and controls is None:
        figures.append(Figure("Inspect every", "Never", "Inspections cost more time than they save."))
    elif period and controls is not None:
        hours = (controls + 1) * period
        note = f"After {show.counted(controls, 'control')} and one more period." if controls else "After each period."
        figures.append(Figure("Inspect every", show.number(hours, "h"), _days(hours) + note))
    if driver := next(iter(accuracy.variance_shares), None):
        note = f"Of the useful time, at 3σ. The {PARAMETER_LABELS[driver].lower()} causes the most."
        figures.append(Figure("Uncertainty", f"± {show.number(100 * accuracy.error, 'points', 2)}", note))
    return Figures(figures)


def _days(hours: float) -> str:
    return f"{show.number(hours / 24, 'days')} of unbroken work. " if hours >= 48 else ""


def _schedules_table(result: UtilizationResult) -> Table:
    schedules = {
        "Yours": result.schedule if result.schedule != result.optimum else None,
        "Best": result.optimum,
        "Best with no controls": result.best_without_controls,
        "Best with no inspections": result.best_without_inspections,
    }
    return Table(
        "Schedules compared",
        [
            Column("Schedule", style="text"),
            Column("Controls"),
            Column("Period", "h"),
            Column("Useful", "%", digits=digits_for(result.optimum.utilization)),
            Column("Lost", "h a year"),
        ],
        [
            [
                name,
                controls_text(one.controls),
                one.period_hours or "none is best",
                100 * one.utilization,
                (1 - one.utilization) * HOURS_PER_YEAR,
            ]
            for name, one in schedules.items()
            if one
        ],
    )


def _accuracy_table(accuracy: UtilizationAccuracy) -> Table:
    return Table(
        "Accuracy experiment",
        [Column("Statistic of the useful share K", style="text"), Column("Value", "%")],
        [
            ["Mean", show.number(100 * accuracy.mean, digits=digits_for(accuracy.mean))],
            ["Standard deviation, σ", 100 * accuracy.standard_deviation],
            ["Variation, V = σ / mean", 100 * accuracy.coefficient_of_variation],
            ["Error, d = 3σ", 100 * accuracy.error],
            ["99 % half-width of the mean, ε", 100 * accuracy.half_width_99],
            ["Relative half-width, ε₀ = ε / mean", 100 * accuracy.relative_half_width_99],
        ],
        f"{show.counted(accuracy.samples, 'sample')}. More samples narrow ε, but not d, which comes from the spreads.",
    )


def _agreement(rows: list[PaperRow]) -> str:
    mean = max(abs(row.ours.mean - row.published.mean) for row in rows)
    sigma = max(abs(row.ours.standard_deviation / row.published.standard_deviation - 1) for row in rows)
    return (
        f"All {len(rows)} means of the paper's Table 1 are reproduced within {show.number(mean, digits=2)}, "
        f"and its standard deviations within {show.percent(sigma)}."
    )


def _paper_tables(rows: list[PaperRow]) -> list[Table]:
    def paired(name: str, unit: str = "", digits: int = 3) -> list[Column]:
        return [Column(f"{name}, {by}", unit, digits=digits) for by in ("paper", "ours")]

    main, rest = list[list[str | float]](), list[list[str | float]]()
    for row in rows:
        device = [
            row.hidden_share,
            row.detection_probability,
            row.inspection_time,
            row.restoration_time,
            row.control_time,
        ]
        both = row.published, row.ours
        main.append(
            [
                *device,
                *("∞" if one.best_controls is None else show.exact(one.best_controls) for one in both),
                *(one.best_period for one in both),
                *(one.mean for one in both),
                *(100 * one.standard_deviation for one in both),
            ]
        )
        rest.append(
            [
                *device,
                *(100 * one.coefficient_of_variation for one in both),
                *(100 * one.relative_half_width_99 for one in both),
            ]
        )
    parameters = [Column(name, style="exact") for name in ("α", "β", "τp", "Tt", "τk")]
    return [
        Table(
            "Table 1 of Eidukas and Stupak (2011)",
            [*parameters, *paired("N"), *paired("T", digits=2), *paired("Mean K", digits=4), *paired("σ", "%")],
            main,
            "α is the hidden share, β the detection probability. Inspection (τp), restoration (Tt), control (τk) and "
            "the period (T) are in units of the MTBF. N and T are each side's best; where the paper has N in the "
            f"hundreds, K rises with N for ever. Our statistics come from {TABLE_SAMPLES:,} samples at the paper's "
            "schedule and spreads.",
        ),
        Table(
            "The rest of the paper's table: V and ε₀",
            [*parameters, *paired("V", "%", 2), *paired("ε₀", "%", 2)],
            rest,
            "Our ε₀ is scaled to the paper's 1,000 samples.",
            folded=True,
        ),
    ]


def _assumptions(given: UtilizationInput, result: UtilizationResult) -> list[str]:
    spreads = ", ".join(f"{PARAMETER_LABELS[name].lower()} ±{level(spread)}" for name, spread in given.spreads)
    return [
        f"The MTBF is {show.hours(result.mtbf_hours)}{f', from {given.mtbf_source}' if given.mtbf_source else ''}. "
        "Failures come at a constant rate and only during work, and a failed device does not fail again.",
        "Periods are working time, and the schedule starts afresh after each inspection or restoration.",
        "Each control finds a hidden failure with the same probability, whatever earlier ones missed. If some failures "
        "are beyond the built-in test altogether, inspections are worth more than this says.",
        "The whole period in which a hidden failure strikes counts as lost, which matches the paper."
        if given.counting == "lose-period"
        else "The time before a hidden failure counts as useful. The paper's figures count its whole period as lost.",
        f"The experiment draws each parameter uniformly and independently: {spreads}. The MTBF stays fixed.",
        "The model is ours: Eidukas and Stupak (2011) take their formula from an earlier paper, and do not print it.",
    ]
