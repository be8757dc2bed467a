"""How often to look for failures that do not show."""

import math
from dataclasses import replace

from reliability.core.device import (
    Exponential,
    reliability,
)
from reliability.core.utilization.cycle import Device, expected_cycle
from reliability.core.utilization.optimum import best_period
from reliability.kind.presentation import Step, tex, tex_operand
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution
from vlcad.classroom.labs.mistakes import Mistake


def _solve(data: Data) -> Solution:
    mtbf, period, inspection, repair = (data.values[key] for key in ("mtbf", "period", "inspection", "repair"))
    hidden_share = data.values["hidden"] / 100
    device = Device(hidden_share, 0.0, 0.0, inspection / mtbf, repair / mtbf, "until-failure")
    cycle = expected_cycle(device, 0, period / mtbf)
    useful, hidden, inspecting, repairing = (
        mtbf * float(part) for part in (cycle.useful, cycle.hidden_failure, cycle.inspection, cycle.restoration)
    )
    failed, lost = 1 - reliability(Exponential(1 / mtbf), period), 1 - float(cycle.utilization)
    strict = replace(device, counting="lose-period")
    service, best = inspecting + repairing, mtbf * best_period(device, 0).period
    answers = {
        "failed": Answer(
            100 * failed,
            {Mistake.LINEAR: 100 * period / mtbf, Mistake.COMPLEMENT: 100 * (1 - failed), Mistake.FRACTION: failed},
        ),
        "hidden": Answer(
            hidden, {Mistake.ALL_HIDDEN: hidden / hidden_share, Mistake.WHOLE_PERIOD: hidden_share * failed * period}
        ),
        "lost": Answer(
            100 * lost,
            {
                Mistake.NO_HIDDEN_TIME: 100 * service / (useful + service),
                Mistake.WHOLE_PERIOD: 100 * (1 - float(expected_cycle(strict, 0, period / mtbf).utilization)),
                Mistake.COMPLEMENT: 100 * (1 - lost),
                Mistake.FRACTION: lost,
            },
        ),
        "best": Answer(
            best, {Mistake.ALL_HIDDEN: best * math.sqrt(hidden_share), Mistake.WHOLE_PERIOD: best / math.sqrt(2)}
        ),
    }
    steps = [
        Step(
            "The chance of a failure in one period.",
            rf"p = 1 - \exp(-{tex(period, 6)} / {tex_operand(mtbf, 6)}) = {tex(100 * failed)}\ \%",
        ),
        Step("The mean useful time of a cycle.", rf"U = T_0 p = {tex(useful, 5)}\ \text{{h}}"),
        Step(
            "A hidden failure wastes the rest of the period.",
            rf"W = \alpha (T - U) = {tex(hidden_share)} \cdot {tex(period - useful)} = {tex(hidden)}\ \text{{h}}",
        ),
        Step(
            "Every cycle ends with an inspection unless a failure showed itself, and every failure is repaired.",
            rf"S = (1 - p + \alpha p)\,\tau + p\,t_r = {tex(inspecting)} + {tex(repairing)}"
            rf" = {tex(service)}\ \text{{h}}",
        ),
        Step("The share of the time that is lost.", rf"1 - K = \frac{{W + S}}{{U + W + S}} = {tex(100 * lost)}\ \%"),
        Step(
            "The loss is least where its slope is zero. With x = T/T₀, the root is a little below √(2τ/(αT₀)).",
            rf"e^x - 1 - x = \frac{{\tau}}{{\alpha T_0}} = {tex(inspection / hidden_share / mtbf)}, \quad T"
            rf" = {tex(best)}\ \text{{h}}",
        ),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="inspection",
    title="How often to inspect",
    summary="Weigh the time lost to hidden failures against the time lost in looking for them.",
    chapters=("inspection",),
    text="An instrument fails at a constant rate, and has no built-in controls. An evident failure is repaired at "
    "once. A hidden one waits for the inspection at the end of the working period, and is then repaired. The "
    "work done before it still counts as useful: only the rest of the period is lost. A new cycle begins after "
    "each repair, and after each inspection that finds nothing. The instrument does not fail while it is inspected or "
    "repaired.",
    conclusion="What would the best period gain? Is it worse to inspect too often or too seldom?",
    parameters=(
        Parameter("mtbf", "MTBF, T₀", "h", (2000, 5000), 100, (1000, 50_000)),
        Parameter("hidden", "Share of failures that are hidden, α", "%", (30, 80), 5, (5, 95)),
        Parameter("period", "Working period, T", "h", (500, 1000), 20, (50, 5000)),
        Parameter("inspection", "Time of an inspection, τ", "h", (1.0, 3.0), 0.25, (0.1, 24)),
        Parameter("repair", "Time of a repair, tᵣ", "h", (4, 24), 1, (1, 200)),
    ),
    questions=(
        Question("failed", "Chance of a failure within one working period", "%"),
        Question("hidden", "Mean time in a cycle spent with a hidden failure", "h"),
        Question("lost", "Share of all time that is not useful, 1 − K", "%"),
        Question("best", "Working period that loses least", "h"),
    ),
    solve=_solve,
)
