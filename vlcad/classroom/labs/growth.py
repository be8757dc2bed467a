"""A prototype that is mended and improved at each failure."""

import math

import numpy as np

from reliability.core.growth.crow_amsaa import fit_crow_amsaa
from reliability.core.growth.laplace import laplace_test
from reliability.core.growth.records import FailureTimes
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution, Unsuitable, Values
from vlcad.classroom.labs.mistakes import Mistake


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    end = values["hours"]
    shares = np.sort(rng.uniform(size=int(values["failures"]))) ** (1 / values["true_beta"])
    hours = np.round(end * shares, 1).tolist()
    # A relative tolerance means little for a statistic near zero.
    if hours[0] == 0 or hours[-1] == end or laplace_test(FailureTimes.of([hours], [end])).statistic > -1:
        raise Unsuitable
    return Data(values, [*(["Prototype", time, "failure"] for time in hours), ["Prototype", end, "end"]])


def _solve(data: Data) -> Solution:
    *hours, end = data.column(1).tolist()
    records, failures = FailureTimes.of([hours], [end]), len(hours)
    model, trend = fit_crow_amsaa(records), laplace_test(records)
    beta, cumulative, now = model.beta, model.cumulative_mtbf_hours, model.instantaneous_mtbf_hours
    to_last_failure = failures / sum(math.log(hours[-1] / time) for time in hours)
    answers = {
        "laplace": Answer(
            trend.statistic, {Mistake.SIGN: -trend.statistic, Mistake.NO_TWELVE: trend.statistic / math.sqrt(12)}
        ),
        "beta": Answer(
            beta,
            {Mistake.LOG_10: beta * math.log(10), Mistake.INVERTED: 1 / beta, Mistake.LAST_FAILURE: to_last_failure},
        ),
        "cumulative": Answer(
            cumulative, {Mistake.LAST_FAILURE: hours[-1] / failures, Mistake.INVERTED: 1 / cumulative}
        ),
        "now": Answer(now, {Mistake.CUMULATIVE: cumulative, Mistake.TIMES_BETA: cumulative * beta}),
    }
    steps = [
        Step(
            "The Laplace statistic is below zero when failures come earlier than a constant rate would bring them.",
            rf"U = \frac{{\sum t_i - rT/2}}{{T\sqrt{{r/12}}}} = \frac{{{tex(trend.total_hours, 7)} - "
            rf"{tex(trend.expected_hours, 7)}}}{{{tex(trend.standard_deviation_hours)}}} = {tex(trend.statistic)}",
        ),
        Step(
            "The maximum-likelihood shape. Below 1, reliability grows.",
            rf"\beta = \frac{{r}}{{\sum \ln(T/t_i)}} = \frac{{{failures}}}{{{tex(failures / beta)}}} = {tex(beta)}",
        ),
        Step("The MTBF over the whole test.", rf"T/r = {tex(end, 6)} / {failures} = {tex(cumulative)}\ \text{{h}}"),
        Step("The MTBF that the design has reached.", rf"\frac{{T}}{{r\beta}} = {tex(now)}\ \text{{h}}"),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="growth",
    title="Is reliability growing?",
    summary="Test a prototype's failures for a trend, and find the MTBF that it has reached.",
    chapters=("growth",),
    text="A prototype was tested for a set time. After each failure its cause was removed and the test went on. The "
    "table gives the running time at each failure. Test for a trend, and fit the Crow-AMSAA model by maximum "
    "likelihood, with no correction for bias.",
    conclusion="Is the growth significant at the 5 % level? Which MTBF would you report, and why?",
    parameters=(
        Parameter("hours", "Test duration, T", "h", (1500, 6000), 100, (500, 100_000)),
        Parameter("failures", "Failures, r", "", (10, 16), 1, (5, 100)),
        Parameter("true_beta", "True shape, β", "", (0.4, 0.65), 0.01, (0.35, 0.9), hidden=True, revealed=True),
    ),
    questions=(
        Question("laplace", "Laplace statistic, U"),
        Question("beta", "Estimate of the shape, β"),
        Question("cumulative", "Cumulative MTBF", "h"),
        Question("now", "Instantaneous MTBF at the end of the test", "h"),
    ),
    columns=("System", "Time (h)", "Event"),
    analysis="growth",
    simulate=_simulate,
    solve=_solve,
)
