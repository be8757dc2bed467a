"""The working of an inspection plan, with the planner's numbers."""

import math

from reliability.analyses.utilization.input import UtilizationInput
from reliability.analyses.utilization.result import UtilizationResult
from reliability.analyses.utilization.wording import digits_for
from reliability.core.utilization.accuracy import Z_99
from reliability.kind.presentation import Step, tex, tex_operand


def steps(given: UtilizationInput, result: UtilizationResult) -> list[Step]:
    accuracy = result.accuracy
    sigma = tex(accuracy.standard_deviation)
    return [
        *_cycle_steps(given, result),
        Step(
            "The experiment's error is three standard deviations (eq. 3 of the paper).",
            rf"d = 3\sigma = 3 \cdot {sigma} = {tex(accuracy.error)}",
        ),
        Step(
            "Its mean is known to within this much, at 99 % confidence (eq. 9).",
            rf"\varepsilon = \frac{{{Z_99}\,\sigma}}{{\sqrt{{n}}}} = "
            rf"\frac{{{Z_99} \cdot {sigma}}}{{\sqrt{{{tex(accuracy.samples, 8)}}}}} = {tex(accuracy.half_width_99)}",
        ),
    ]


def _cycle_steps(given: UtilizationInput, result: UtilizationResult) -> list[Step]:
    mtbf, period, controls = result.mtbf_hours, result.schedule.period_hours, result.schedule.controls
    digits = digits_for(result.utilization) + 1
    if period is None:
        return [
            Step(
                "In the limit only restoration is lost.",
                rf"K = \frac{{T_0}}{{T_0 + T_t}} = \frac{{{tex(mtbf)}}}{{{tex(mtbf)} + {tex(given.restoration_hours)}}}"
                rf" = {tex(mtbf / (mtbf + given.restoration_hours), digits)}",
            )
        ]
    fails = -math.expm1(-period / mtbf)
    sound = (1 if controls is None else -math.expm1(-(controls + 1) * period / mtbf)) / fails
    useful = result.utilization * result.cycle_hours
    lost = " + ".join(tex(share * result.cycle_hours) for _, share in result.lost)
    in_period = r"p\,T_0" if given.counting == "until-failure" else r"(1 - \alpha)\,p\,T_0 + \alpha\,(1 - p)\,T"
    periods = r"\frac{1}{p}" if controls is None else rf"\frac{{1 - (1 - p)^{{{controls + 1}}}}}{{p}}"
    return [
        Step(
            "A sound device fails within one working period with this probability.",
            rf"p = 1 - e^{{-T/T_0}} = 1 - e^{{-{tex(period)} / {tex_operand(mtbf)}}} = {tex(fails)}",
        ),
        Step(
            "A cycle lasts until the next inspection or restoration. This many of its periods start sound, on average.",
            rf"G = {periods} = {tex(sound)}",
        ),
        Step(
            "Those periods bring all of its useful time; α is the share of hidden failures.",
            rf"U = G\,[{in_period}] = {tex(sound)} \cdot {tex(useful / sound)} = {tex(useful, digits)}\,\text{{h}}",
        ),
        Step(
            "The cycle also spends time with a hidden failure, in controls, in inspection and in restoration.",
            rf"L = {tex(useful, digits)} + {lost} = {tex(result.cycle_hours, digits)}\,\text{{h}}",
        ),
        Step(
            "The utilization is the useful share of the cycle.",
            rf"K = \frac{{U}}{{L}} = \frac{{{tex(useful, digits)}}}{{{tex(result.cycle_hours, digits)}}}"
            rf" = {tex(result.utilization, digits)}",
        ),
    ]
