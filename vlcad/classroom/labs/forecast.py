"""How a published rate falls as production matures."""

import math

import numpy as np

from reliability.core import forecast
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution, Values
from vlcad.classroom.labs.mistakes import Mistake


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    years = np.arange(1, int(values["known_years"]) + 1)
    factors = np.exp(-values["true_decay"] * years + rng.normal(0, 0.03, years.size))
    return Data(values, [[int(year), float(f"{factor:.3g}")] for year, factor in zip(years, factors, strict=True)])


def _solve(data: Data) -> Solution:
    years, factors = data.column(0), data.column(1)
    published, ahead = data.values["fit"], data.values["years"]
    decay = forecast.decay_per_year(years, factors)
    factor, halving = forecast.factor(decay, ahead), math.log(2) / decay
    wrong_factors = {Mistake.SIGN: 1 / factor, Mistake.LOG_10: forecast.factor(decay / math.log(10), ahead)}
    answers = {
        "decay": Answer(decay, {Mistake.SIGN: -decay, Mistake.LOG_10: decay / math.log(10)}),
        "factor": Answer(factor, wrong_factors | {Mistake.LINEAR: 1 - decay * ahead}),
        "fit": Answer(published * factor, {mistake: published * value for mistake, value in wrong_factors.items()}),
        "halving": Answer(halving, {Mistake.TIME_CONSTANT: 1 / decay, Mistake.LINEAR: 0.5 / decay}),
    }
    steps = [
        Step(
            "ln K = −At is a line through the origin, fitted by least squares.",
            rf"A = -\frac{{\sum t \ln K}}{{\sum t^2}} = \frac{{{tex(-(years @ np.log(factors)))}}}{{{years @ years}}}"
            rf" = {tex(decay)}\ \text{{per year}}",
        ),
        Step("The factor in the year of the forecast.", rf"K = \exp(-{tex(decay)} \cdot {tex(ahead)}) = {tex(factor)}"),
        Step(
            "It multiplies the published rate.",
            rf"\lambda = {tex(published)} \cdot {tex(factor)} = {tex(published * factor)}\ \text{{FIT}}",
        ),
        Step("The rate halves when At = ln 2.", rf"t = \ln 2 / A = {tex(halving)}\ \text{{years}}"),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="forecast",
    title="Forecasting a catalogue rate",
    summary="Fit the yearly fall of a maker's rate, and carry it forward.",
    chapters=("forecasting",),
    text="As production matures, a maker's parts improve. The table gives the rate of parts made so many years after "
    "the catalogue came out, as a share K of the published rate. Fit K = exp(−At) by least squares on ln K, with "
    "a line through the origin.",
    conclusion="How far beyond the last known year would you trust this forecast, and why?",
    parameters=(
        Parameter("fit", "Published rate", "FIT", (20, 400), 5, (1, 9000)),
        Parameter("years", "Year of the forecast, after publication", "", (7, 10), 1, (1, 20)),
        Parameter("known_years", "Years with a known factor", "", (4, 6), 1, (3, 12)),
        Parameter("true_decay", "True decay", "per year", (0.1, 0.3), 0.005, (0.06, 0.6), hidden=True, revealed=True),
    ),
    questions=(
        Question("decay", "Decay, A", "per year"),
        Question("factor", "Factor K in the year of the forecast"),
        Question("fit", "Rate in that year", "FIT"),
        Question("halving", "Time in which the rate halves", "years"),
    ),
    columns=("Years", "Factor"),
    analysis="forecast",
    simulate=_simulate,
    solve=_solve,
)
