"""A mean life and its bound from a test that some units survive."""

import math

import numpy as np

from reliability.core import life_test
from reliability.core.device import (
    Exponential,
    age_at_failure_share,
)
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution, Unsuitable, Values
from vlcad.classroom.labs.mistakes import Mistake

_CONFIDENCE = 0.9


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    end = values["hours"]
    lives = np.ceil(np.sort(rng.exponential(values["true_mean"], int(values["units"]))))
    if not 3 <= (lives < end).sum() < lives.size:
        raise Unsuitable
    return Data(values, [[int(min(life, end)), "failed" if life < end else "survived"] for life in lives])


def _solve(data: Data) -> Solution:
    hours, failed = data.column(0), data.column(1) == "failed"
    units, failures = hours.size, int(failed.sum())
    total, of_failed = float(hours.sum()), float(hours[failed].sum())
    mean = total / failures
    bound = 1 / life_test.failure_rate(failures, total, _CONFIDENCE)
    b10 = age_at_failure_share(Exponential(1 / mean), 0.1)
    wrong_totals = {Mistake.NO_SURVIVORS: of_failed, Mistake.FULL_TIME: units * data.values["hours"]}
    wrong_means = {mistake: value / failures for mistake, value in wrong_totals.items()}
    answers = {
        "total": Answer(total, wrong_totals),
        "mean": Answer(mean, wrong_means | {Mistake.PER_UNIT: total / units, Mistake.INVERTED: 1 / mean}),
        "bound": Answer(
            bound,
            {
                Mistake.TWO_R: 1 / life_test.failure_rate(failures - 1, total, _CONFIDENCE),
                Mistake.WRONG_TAIL: 1 / life_test.failure_rate(failures, total, 1 - _CONFIDENCE),
                Mistake.NO_TWO: bound / 2,
                Mistake.POINT_ESTIMATE: mean,
            },
        ),
        "b10": Answer(b10, {Mistake.WRONG_SHARE: mean * math.log(10), Mistake.LOG_10: b10 / math.log(10)}),
    }
    steps = [
        Step(
            "Failed units count until they fail, and survivors until the end.",
            rf"S = {tex(of_failed, 8)} + {units - failures} \cdot {tex(data.values['hours'], 6)}"
            rf" = {tex(total, 8)}\ \text{{h}}",
        ),
        Step(
            "The mean life is the time for each failure.",
            rf"T_0 = S/r = {tex(total, 8)} / {failures} = {tex(mean)}\ \text{{h}}",
        ),
        Step(
            "The test ended at a set time, so χ² has 2r + 2 degrees of freedom.",
            rf"T_{{\text{{lower}}}} = \frac{{2S}}{{\chi^2(0.9;\ {2 * failures + 2})}} = "
            rf"\frac{{{tex(2 * total, 8)}}}{{{tex(life_test.chi_square(failures, _CONFIDENCE))}}}"
            rf" = {tex(bound)}\ \text{{h}}",
        ),
        Step("B10 is the age at which R(t) = 0.9.", rf"B_{{10}} = -T_0 \ln 0.9 = {tex(b10)}\ \text{{h}}"),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="exponential-law",
    title="A mean life from a short test",
    summary="Estimate a mean life and its lower bound when some units have not failed.",
    chapters=("exponential-law",),
    text="Modules were put on test together, and failed ones were not replaced. The test was stopped at a set time, "
    "with some still working. Assume a constant rate, and use the χ² bound for a test that ends at a set time.",
    conclusion="What mean life would you promise a customer, and what would let you promise more?",
    parameters=(
        Parameter("units", "Units on test", "", (12, 20), 1, (6, 200)),
        Parameter("hours", "Test duration", "h", (2000, 4000), 100, (100, 100_000)),
        Parameter("true_mean", "True mean life", "h", (3000, 7000), 10, (100, 1_000_000), hidden=True, revealed=True),
    ),
    questions=(
        Question("total", "Total time on test", "h"),
        Question("mean", "Estimate of the mean life", "h"),
        Question("bound", "One-sided lower 90 % bound on the mean life", "h"),
        Question("b10", "Age by which 10 % fail, from the estimate", "h"),
    ),
    columns=("Time (h)", "Status"),
    analysis="life-fit",
    simulate=_simulate,
    solve=_solve,
)
