"""One device under the exponential law, the DN rule and the exact DN product."""

import numpy as np

from reliability.core import dn
from reliability.core.device import (
    DnParts,
    Exponential,
    age_at_failure_share,
    dn_rule_mean,
    mean_life,
    reliability,
)
from reliability.core.units import DEFAULT_REFERENCE_HOURS, FIT
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Given, Lab, Parameter, Question, Solution, Values
from vlcad.classroom.labs.mistakes import Mistake

_KINDS = ("Logic", "Memory", "Driver")


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    counts = np.maximum(2, np.round(values["typical_count"] * rng.uniform(0.4, 1.6, len(_KINDS))))
    fits = np.round(values["typical_fit"] * rng.uniform(0.4, 1.6, len(_KINDS)))
    means = np.round(dn.mean_from_rate(fits * FIT, DEFAULT_REFERENCE_HOURS), -4)
    age = age_at_failure_share(DnParts(counts, means), rng.uniform(0.1, 0.4))
    rows = [[kind, *map(int, numbers)] for kind, *numbers in zip(_KINDS, counts, fits, means, strict=True)]
    return Data({**values, "age": round(age, -3)}, rows)


def _solve(data: Data) -> Solution:
    counts, fits, means = (data.column(index).astype(float) for index in (1, 2, 3))
    age, fit = data.values["age"], float(counts @ fits)
    constant, rule = Exponential(fit * FIT), dn_rule_mean(counts, means)
    by_constant, by_rule, by_product, one_of_each = (
        100 * (1 - reliability(life, age))
        for life in (constant, DnParts(1, rule), DnParts(counts, means), DnParts(1, means))
    )
    answers = {
        "mean": Answer(
            mean_life(constant),
            {
                Mistake.ADDED_LIVES: (counts / fits).sum() / FIT,
                Mistake.FIT_AS_RATE: 1 / fit,
                Mistake.NO_QUANTITY: 1 / (fits.sum() * FIT),
            },
        ),
        "rule": Answer(
            rule,
            {
                Mistake.ADDED_LIVES: counts @ means,
                Mistake.NO_SQUARES: 1 / (counts / means).sum(),
                Mistake.NO_QUANTITY: dn_rule_mean(1, means),
            },
        ),
        "by_rule": Answer(by_rule, {Mistake.COMPLEMENT: 100 - by_rule, Mistake.FRACTION: by_rule / 100}),
        "by_product": Answer(
            by_product,
            {
                Mistake.RULE_AS_PRODUCT: by_rule,
                Mistake.CONSTANT_RATE: by_constant,
                Mistake.NO_QUANTITY: one_of_each,
                Mistake.COMPLEMENT: 100 - by_product,
            },
        ),
    }
    squares = " + ".join(rf"\frac{{{count:.0f}}}{{({tex(mean)})^2}}" for count, mean in zip(counts, means, strict=True))
    shares = np.exp(dn.log_failure_probability(age, means))
    product = " ".join(rf"(1 - {tex(share)})^{{{count:.0f}}}" for count, share in zip(counts, shares, strict=True))
    steps = [
        Step(
            "Under the exponential law the rates add.",
            rf"T_0 = \frac{{10^9}}{{\sum m_j \lambda_j}} = \frac{{10^9}}{{{tex(fit, 7)}}}"
            rf" = {tex(mean_life(constant))}\ \text{{h}}",
        ),
        Step(
            "The rule adds the reciprocal squares of the mean lives.",
            rf"\mu = \left({squares}\right)^{{-1/2}} = {tex(rule)}\ \text{{h}}",
        ),
        Step(
            "It then treats the device as one DN part with that mean.",
            r"F = \Phi\left(\frac{t - \mu}{\sqrt{\mu t}}\right) + e^2 \Phi\left(-\frac{t + \mu}{\sqrt{\mu t}}\right)"
            rf" = {tex(by_rule)}\ \%",
        ),
        Step(
            "The exact product takes the same formula for each part, and needs all of them to survive.",
            rf"F = 1 - {product} = {tex(by_product)}\ \%",
        ),
        Step("For comparison, the exponential law at the same age.", rf"F = 1 - e^{{-t/T_0}} = {tex(by_constant)}\ \%"),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="three-answers",
    title="One device, three answers",
    summary="Compare the exponential law, the DN rule and the exact DN product on the same parts.",
    chapters=("devices", "dn-law"),
    text="A device needs all of its integrated circuits. For each kind the table gives a made-up rate, and the DN mean"
    " life, with ν = 1, that the same life test leads to. Work out the device in three ways: with constant rates,"
    " with the rule that adds 1/μ², and with the product of the parts' own DN reliabilities.",
    conclusion="The three methods start from the same tests. Why do they disagree, and which would you sign?",
    parameters=(
        Parameter("typical_count", "Typical number of parts of a kind", "", (10, 60), 1, (3, 500), hidden=True),
        Parameter("typical_fit", "Typical rate", "FIT", (15, 80), 1, (5, 300), hidden=True),
    ),
    derived=(Given("age", "Age, t", "h"),),
    questions=(
        Question("mean", "Mean life under the exponential law", "h"),
        Question("rule", "Mean life by the DN rule", "h"),
        Question("by_rule", "Chance of failure by the age t, by the DN rule", "%"),
        Question("by_product", "Chance of failure by the age t, by the exact product", "%"),
    ),
    columns=("Description", "Quantity", "FIT", "DN mean life (h)"),
    simulate=_simulate,
    solve=_solve,
)
