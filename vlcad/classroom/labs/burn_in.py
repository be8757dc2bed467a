"""Early failures, and how long to burn them in."""

import math
from itertools import pairwise

import numpy as np

from reliability.core.early_failures.curves import STEADY_MARGIN, Plateau
from reliability.core.units import FIT
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution, Unsuitable, Values
from vlcad.classroom.labs.mistakes import Mistake

_READ_OUT_HOURS = (0, 12, 24, 48, 96, 168, 336, 500, 1000)


def _curve(values: Values) -> Plateau:
    return Plateau(values["excess_fit"] * FIT, values["decay"], values["steady_fit"] * FIT)


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    units, curve = int(values["units"]), _curve(values)
    rows = [
        [start, end, units, int(rng.poisson(units * curve.between(start, end)))]
        for start, end in pairwise(_READ_OUT_HOURS)
    ]
    if rows[0][3] < 2:
        raise Unsuitable
    return Data(values, rows)


def _solve(data: Data) -> Solution:
    curve, decay = _curve(data.values), data.values["decay"]
    share, burn_in = data.values["share"] / 100, data.values["hours"]
    _, width, units, failures = data.rows[0]
    first_fit = failures / (units * width) / FIT
    defects = units * float(curve.defects())
    reveal, steady = float(curve.hours_to_reveal(share)), float(curve.hours_to_steady())
    left = defects * math.exp(-decay * burn_in)
    answers = {
        "first_fit": Answer(
            first_fit,
            {
                Mistake.RATE_AS_FIT: first_fit * FIT,
                Mistake.NO_WIDTH: first_fit * width,
                Mistake.ONE_UNIT: first_fit * units,
            },
        ),
        "defects": Answer(defects, {Mistake.FIT_AS_RATE: defects / FIT, Mistake.ONE_UNIT: defects / units}),
        "reveal": Answer(reveal, {Mistake.WRONG_SHARE: -math.log(share) / decay, Mistake.TIME_CONSTANT: 1 / decay}),
        "left": Answer(left, {Mistake.REVEALED: defects - left, Mistake.NO_BURN_IN: defects}),
        "steady": Answer(steady, {Mistake.LOG_10: steady / math.log(10), Mistake.TIME_CONSTANT: 1 / decay}),
    }
    excess = tex(data.values["excess_fit"] * FIT)
    steps = [
        Step(
            "The observed rate is failures over unit-hours.",
            rf"\frac{{{failures}}}{{{tex(units, 6)} \cdot {width}}} \cdot 10^9 = {tex(first_fit)}\ \text{{FIT}}",
        ),
        Step(
            "The early failures are the area under the falling term.",
            rf"D = N \frac{{\Lambda_1}}{{\alpha}} = {tex(units, 6)} \cdot \frac{{{excess}}}{{{tex(decay)}}}"
            rf" = {tex(defects)}",
        ),
        Step(
            "The share still hidden falls as exp(−αt).",
            rf"t = -\frac{{\ln(1 - {tex(share)})}}{{{tex(decay)}}} = {tex(reveal)}\ \text{{h}}",
        ),
        Step("These escape the planned burn-in.", rf"D \cdot \exp(-{tex(decay)} \cdot {tex(burn_in)}) = {tex(left)}"),
        Step(
            "The rate is steady once the falling term is a tenth of the constant one.",
            rf"t = \frac{{1}}{{\alpha}} \ln\frac{{\Lambda_1}}{{{STEADY_MARGIN} \Lambda_0}} = {tex(steady)}\ \text{{h}}",
        ),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="burn-in",
    title="Planning a burn-in",
    summary="Count the early failures in a batch, and choose how long to run it before shipping.",
    chapters=("early-failures",),
    text="A batch was run for 1,000 hours, and failed units were repaired at once. From earlier batches the factory "
    "expects the rate Λ(t) = Λ₁ exp(−αt) + Λ₀, whose first term is the early failures. Answer the first question "
    "from the table, and the others from the factory's curve.",
    conclusion="Does this batch bear out the factory's curve? Is the planned burn-in long enough?",
    parameters=(
        Parameter("units", "Units in the batch, N", "", (2000, 6000), 100, (500, 100_000)),
        Parameter("excess_fit", "Early rate at the start, Λ₁", "FIT", (300_000, 900_000), 10_000, (100_000, 2_000_000)),
        Parameter("decay", "Decay, α", "per hour", (0.012, 0.035), 0.001, (0.005, 0.06)),
        Parameter("steady_fit", "Steady rate, Λ₀", "FIT", (4000, 15_000), 500, (100, 50_000)),
        Parameter("share", "Share of early failures to reveal", "%", (80, 98), 1, (55, 99)),
        Parameter("hours", "Planned burn-in", "h", (48, 96), 12, (4, 168)),
    ),
    questions=(
        Question("first_fit", "Observed rate in the first interval", "FIT"),
        Question("defects", "Early failures to expect in the whole batch"),
        Question("reveal", "Burn-in that reveals the given share of them", "h"),
        Question("left", "Early failures left in the batch after the planned burn-in"),
        Question("steady", "Time from which the rate is within 10 % of Λ₀", "h"),
    ),
    columns=("Start (h)", "End (h)", "Units", "Failures"),
    analysis="early-failures",
    simulate=_simulate,
    solve=_solve,
)
