"""A board from its parts, and then two boards in parallel."""

import math

import numpy as np

from reliability.core.device import (
    Exponential,
    Redundant,
    mean_life,
    reliability,
)
from reliability.core.units import FIT, HOURS_PER_YEAR
from reliability.kind.presentation import Step, tex, tex_operand
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution, Values
from vlcad.classroom.labs.mistakes import Mistake

# Designator, description, the most parts, and the rate as a share of the processor's.
_LINES = (
    ("U", "Processor", 2, 1.0),
    ("Q", "Power transistor", 8, 0.4),
    ("J", "Connector", 6, 0.25),
    ("C", "Capacitor", 60, 0.04),
    ("R", "Resistor", 90, 0.01),
)


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    rows = []
    for letter, description, most, share in _LINES:
        count = int(rng.integers(max(2, most // 3), most + 1))
        fit = float(f"{values['typical_fit'] * share * rng.uniform(0.6, 1.4):.2g}")
        rows.append([f"{letter}1-{letter}{count}", description, count, fit])
    return Data(values, rows)


def _solve(data: Data) -> Solution:
    counts, fits, hours = data.column(2), data.column(3), data.values["years"] * HOURS_PER_YEAR
    fit = float(counts @ fits)
    board = Exponential(fit * FIT)
    pair = Redundant(board, copies=2, required=1)
    mean, pair_mean = mean_life(board), mean_life(pair)
    works = reliability(board, hours)
    failed, pair_failed = 1 - works, 1 - reliability(pair, hours)
    answers = {
        "fit": Answer(fit, {Mistake.NO_QUANTITY: fits.sum()}),
        "mean": Answer(
            mean,
            {
                Mistake.ADDED_LIVES: (counts / fits).sum() / FIT,
                Mistake.FIT_AS_RATE: 1 / fit,
                Mistake.NO_QUANTITY: 1 / (fits.sum() * FIT),
            },
        ),
        "failed": Answer(
            100 * failed,
            {Mistake.LINEAR: 100 * hours / mean, Mistake.COMPLEMENT: 100 * works, Mistake.FRACTION: failed},
        ),
        "pair_failed": Answer(
            100 * pair_failed,
            {
                Mistake.HALVED_RATE: 100 * (1 - math.sqrt(works)),
                Mistake.IN_SERIES: 100 * (1 - works**2),
                Mistake.COMPLEMENT: 100 * (1 - pair_failed),
                Mistake.FRACTION: pair_failed,
            },
        ),
        "pair_mean": Answer(pair_mean, {Mistake.ADDED_LIVES: 2 * mean}),
    }
    terms = " + ".join(rf"{count} \cdot {tex(each)}" for count, each in zip(counts, fits, strict=True))
    steps = [
        Step("In series the rates add.", rf"\lambda = {terms} = {tex(fit)}\ \text{{FIT}}"),
        Step("The board's mean life.", rf"T_0 = 10^9 / {tex_operand(fit)} = {tex(mean)}\ \text{{h}}"),
        Step(
            "The chance that it fails in the mission.",
            rf"F = 1 - \exp(-{tex(hours, 7)} / {tex_operand(mean)}) = {tex(100 * failed)}\ \%",
        ),
        Step(
            "The pair fails only if both boards do.", rf"F^2 = {tex_operand(failed)}^2 = {tex(100 * pair_failed)}\ \%"
        ),
        Step(
            "The first of two boards fails after T₀/2 on average, and the other lasts a further T₀.",
            rf"T_0/2 + T_0 = {tex(pair_mean)}\ \text{{h}}",
        ),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="redundancy",
    title="A board and its spare",
    summary="Add up a bill of materials, then see what a second board buys.",
    chapters=("devices", "exponential-law"),
    text="A controller board fails when any of its parts does. The table gives the constant rate of one part of each "
    "line; the figures are made up. Then two such boards are run side by side, without repair, and one is enough."
    " A year has 8,760 hours.",
    conclusion="The spare doubles the cost. Judging by the mean life, and by the mission, is it worth it?",
    parameters=(
        Parameter("years", "Mission time", "years", (5, 12), 1, (1, 25)),
        Parameter("typical_fit", "Typical rate of the processor", "FIT", (400, 900), 10, (20, 3000), hidden=True),
    ),
    questions=(
        Question("fit", "Failure rate of one board", "FIT"),
        Question("mean", "Mean life of one board", "h"),
        Question("failed", "Chance that one board fails in the mission", "%"),
        Question("pair_failed", "Chance that the pair fails in the mission", "%"),
        Question("pair_mean", "Mean life of the pair", "h"),
    ),
    columns=("Designators", "Description", "Quantity", "FIT"),
    analysis="device",
    simulate=_simulate,
    solve=_solve,
)
