"""What the result of `life-fit` says."""

from components import formatting as show
from reliability.analyses.life_fit.charts import probability_plot, survival_chart, title_of
from reliability.analyses.life_fit.schema import LAW_NAMES, LawFit, LifeFitInput, LifeFitResult
from reliability.core.life_fit.laws import LawName
from reliability.core.maximum_likelihood import State
from reliability.kind.charts import LAW_COLOURS
from reliability.kind.estimates import STATE_NAMES, Format, in_hours, level, p_value
from reliability.kind.presentation import (
    Actions,
    Block,
    Cell,
    Column,
    Figure,
    Figures,
    Follow,
    Presentation,
    Step,
    Table,
    Text,
    Tone,
    tex,
)

_QUANTITIES: dict[str, tuple[str, Format]] = {
    "fraction": ("Weak fraction, p", show.percent),
    "fit": ("Failure rate, λ", lambda value: show.number(value, "FIT")),
    "shape": ("Shape, β", show.number),
    "scale_hours": ("Scale, η", in_hours),
    "mean_hours": ("Mean life", in_hours),
    "cv": ("Spread of life, ν", show.number),
    "b1_hours": ("1 % fail by (B1)", in_hours),
    "b10_hours": ("10 % fail by (B10)", in_hours),
    "median_hours": ("Median life", in_hours),
    "reliability": ("Survive the mission", show.chance),
}
_PARAMETERS: dict[LawName, tuple[str, ...]] = {
    "exponential": ("fit", "mean_hours"),
    "dn": ("mean_hours", "cv"),
    "weibull": ("shape", "scale_hours"),
    "weak_fraction": ("fraction", "shape", "scale_hours"),
}


def present(given: LifeFitInput, result: LifeFitResult) -> Presentation:
    answer, tone = _answer(given, result)
    save = Actions([Follow("Save a rate or DN law on a part", "life-fit-save")])
    assumptions = [
        f"{show.counted(result.units, 'unit')}, of which {result.failures:,} failed, in "
        f"{show.number(result.unit_hours)} unit-hours.",
        "The units are alike and fail independently, and a unit leaves the test for reasons unrelated to its health.",
        "The times hold at the conditions of the test. Saving a fit on a part asks for the temperature.",
    ]
    if result.best_law is None:
        return Presentation(answer, [save], [_bound_step(given, result)], assumptions, tone)
    blocks: list[Block] = [
        _figures(given, result, result.best_law),
        probability_plot(result),
        _ranking(result),
        *_reasons(result),
        survival_chart(result),
        _estimates(given, result),
        save,
    ]
    assumptions.append(f"Intervals are by {result.interval_method}, and hold only if their law does.")
    return Presentation(answer, blocks, _steps(given, result, result.best_law), assumptions, tone)


def _answer(given: LifeFitInput, result: LifeFitResult) -> tuple[str, Tone]:
    if result.best_law is None:
        return (
            f"Nothing failed, so no law can be fitted. A constant rate is at most "
            f"{show.number(result.upper_bound_fit, 'FIT')}, with {level(given.confidence)} confidence.",
            "caution",
        )
    best, name = result.law(result.best_law), LAW_NAMES[result.best_law]
    if best.test and best.is_rejected:
        passing = [law for law in result.ranking if result.law(law).test and not result.law(law).is_rejected]
        opening = "No law fits these times well." if passing else "None of the laws fits these times."
        return f"{opening} The {name} law comes closest, but fails its test ({p_value(best.test.p_value)}).", "bad"
    meaning = _meaning(result, result.best_law)
    if result.law(result.ranking[1]).aic is None:
        return f"Only the {name} law can be fitted to so few failure times, and nothing tests it. {meaning}", "caution"
    rivals = " and ".join(LAW_NAMES[law] for law in result.close_rivals)
    close = f" The data cannot tell it from the {rivals} law{'s' * (len(result.close_rivals) > 1)}." if rivals else ""
    if best.test is None:
        return f"The {name} law fits best, but there are too few failures to test it. {meaning}{close}", "caution"
    tone: Tone = "good" if best.state is State.CONVERGED and not result.disagreements else "caution"
    return f"The {name} law fits best, and passes its test ({p_value(best.test.p_value)}). {meaning}{close}", tone


def _meaning(result: LifeFitResult, name: LawName) -> str:
    law = result.law(name)
    if any(getattr(law, parameter) is None for parameter in _PARAMETERS[name]):
        return "The data do not fix its parameters."
    if name == "weak_fraction":
        weak = result.weak_fraction
        return (
            f"{show.percent(weak.fraction)} of the units are weak ({weak.interval_text('fraction', show.percent)}), "
            f"and 63 % of those fail within {in_hours(weak.scale_hours)}."
        )
    if name == "weibull":
        shape = result.weibull.intervals["shape"]
        trend = "rises" if (shape.lower or 0) > 1 else "falls" if (shape.upper or 1) < 1 else "may be constant"
        return (
            f"With a shape of {show.number(result.weibull.shape)} the failure rate {trend}, and 10 % fail by "
            f"{in_hours(law.b10_hours)} ({law.interval_text('b10_hours', in_hours)})."
        )
    mean_hours = (result.dn if name == "dn" else result.exponential).mean_hours
    return f"The mean life is {in_hours(mean_hours)} ({law.interval_text('mean_hours', in_hours)})."


def _figures(given: LifeFitInput, result: LifeFitResult, name: LawName) -> Figures:
    law = result.law(name)
    shown = [*_PARAMETERS[name], "reliability" if given.mission_hours else "b10_hours"][:3]
    if given.mission_hours and "reliability" not in shown:
        shown.append("reliability")
    figures = []
    for quantity in shown:
        label, text = _QUANTITIES[quantity]
        note = f"{level(given.confidence)} interval: {law.interval_text(quantity, text)}"
        if law.is_rejected:
            note = f"By the {LAW_NAMES[name]} law, which does not fit"
        figures.append(Figure(label, text(getattr(law, quantity)), note, colour=LAW_COLOURS[name]))
    return Figures(figures)


def verdict(law: LawFit) -> str:
    if law.test is None:
        return "not tested"
    return f"{'fails' if law.test.rejected else 'passes'} ({p_value(law.test.p_value)})"


def _ranking(result: LifeFitResult) -> Table:
    least = result.law(result.ranking[0]).aic or 0
    rows: list[list[Cell]] = []
    for name in result.ranking:
        law = result.law(name)
        behind = None if law.aic is None else round(law.aic - least, 2)
        rows.append([title_of(name), STATE_NAMES[law.state], verdict(law), law.log_likelihood, behind])
    columns = [Column(label, style="text") for label in ("Law", "State", "Test of fit")]
    columns += [Column("Log-likelihood", digits=5), Column("AIC above the least", style="exact")]
    note = "A difference in AIC below 2 is no evidence, and one above 10 is decisive."
    return Table("The laws, best first", columns, rows, note)


def _reasons(result: LifeFitResult) -> list[Text]:
    reasons = [f"{title_of(name)}: {result.law(name).reason}" for name in result.ranking if result.law(name).reason]
    return [Text("Laws with no ordinary fit", bullets=reasons)] if reasons else []


def _estimates(given: LifeFitInput, result: LifeFitResult) -> Table:
    rows: list[list[Cell]] = []
    for name in result.ranking:
        law = result.law(name)
        title = title_of(name) + " (does not fit)" * law.is_rejected
        rows += [
            [title, label, text(getattr(law, quantity)), law.interval_text(quantity, text)]
            for quantity, (label, text) in _QUANTITIES.items()
            if quantity in law.intervals
        ]
    columns = [Column("Law", style="text"), Column("Quantity", style="text"), Column("Estimate")]
    return Table("Estimates of every law", [*columns, Column(f"{level(given.confidence)} interval")], rows, folded=True)


def _bound_step(given: LifeFitInput, result: LifeFitResult) -> Step:
    return Step(
        "A constant rate has this upper bound, from the failures and the unit-hours.",
        rf"\lambda \le \frac{{\chi^2({tex(given.confidence)};\ {2 * result.failures + 2})}}"
        rf"{{2 \cdot {tex(result.unit_hours)}}} = {tex(result.upper_bound_fit)}\,\text{{FIT}}",
    )


def _law_formula(result: LifeFitResult, name: LawName) -> str:
    values = [getattr(result.law(name), parameter) for parameter in _PARAMETERS[name]]
    if None in values:
        return ""
    first, second, *rest = map(tex, values)
    if name == "exponential":
        return (
            rf"F(t) = 1 - e^{{-t/T_0}},\quad T_0 = {tex(result.unit_hours)} / {result.failures} = {second}\,\text{{h}}"
        )
    if name == "dn":
        return (
            r"F(t) = \Phi\left(\frac{t - \mu}{\nu\sqrt{\mu t}}\right) + e^{2/\nu^2}\,\Phi\left(-\frac{t + \mu}"
            rf"{{\nu\sqrt{{\mu t}}}}\right),\quad \mu = {first}\,\text{{h}},\quad \nu = {second}"
        )
    if name == "weibull":
        return rf"F(t) = 1 - \exp\left[-\left(\frac{{t}}{{{second}}}\right)^{{{first}}}\right]"
    return rf"F(t) = {first}\left(1 - \exp\left[-\left(\frac{{t}}{{{rest[0]}}}\right)^{{{second}}}\right]\right)"


def _steps(given: LifeFitInput, result: LifeFitResult, name: LawName) -> list[Step]:
    law = result.law(name)
    height = tex(law.log_likelihood or 0, 6)
    steps = [
        Step(
            f"A failure counts with the density at its time, and a survivor with the chance of lasting so long. For "
            f"the {LAW_NAMES[name]} law the greatest sum is:",
            rf"\ln L = \sum_{{\text{{failed}}}} \ln f(t_i) + \sum_{{\text{{survived}}}} \ln R(t_i) = {height}",
        ),
        Step("The law that reaches it.", _law_formula(result, name)),
        Step(
            "Akaike's criterion charges each law for its parameters, and the least wins.",
            rf"AIC = 2k - 2 \ln L = 2 \cdot {law.parameter_count} - 2 \cdot ({height}) = {tex(law.aic or 0, 6)}",
        ),
    ]
    if test := law.test:
        steps.append(
            Step(
                f"The test sets the failures seen, O, against those expected, E, in {test.degrees_of_freedom + 1} "
                f"groups of time. The law {verdict(law)}.",
                rf"2 \sum \left(O \ln\frac{{O}}{{E}} - O + E\right) = {tex(test.statistic)} \sim "
                rf"\chi^2({test.degrees_of_freedom})",
            )
        )
    return [*(step for step in steps if step.latex), _bound_step(given, result)]
