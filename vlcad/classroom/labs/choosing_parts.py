"""The most reliable device that a budget buys."""

import numpy as np

from reliability.core.device import (
    Exponential,
    mean_life,
)
from reliability.core.optimize.clock import Clock
from reliability.core.optimize.knapsack import Knapsack
from reliability.core.units import FIT
from reliability.kind.presentation import Step, tex, tex_operand
from vlcad.classroom.labs.definition import Answer, Data, Given, Lab, Parameter, Question, Solution, Values
from vlcad.classroom.labs.mistakes import Mistake

_LINES = (("U", "MCU"), ("Q", "FET"), ("C", "CAP"), ("K", "RELAY"))
_GRADES = "ABC"


def _simulate(values: Values, rng: np.random.Generator) -> Data:
    rows, cheapest, dearest = [], 0.0, 0.0
    for letter, name in _LINES:
        count = int(rng.integers(2, 7))
        prices = np.round(values["typical_price"] * np.cumprod(rng.uniform([0.4, 1.3, 1.3], [1.4, 2, 2])), 2)
        fits = np.round(values["typical_fit"] * np.cumprod(rng.uniform([0.5, 0.35, 0.35], [1.5, 0.8, 0.8])), 1)
        cheapest, dearest = cheapest + count * prices[0], dearest + count * prices[-1]
        for grade, fit, price in zip(_GRADES, fits.tolist(), prices.tolist(), strict=True):
            role = "present" if grade == _GRADES[0] else "approved"
            rows.append([f"{letter}1-{letter}{count}", count, role, f"{name}-{grade}", fit, price])
    budget = round(float(cheapest + (dearest - cheapest) * values["reach"] / 100), 1)
    return Data({**values, "budget": budget}, rows)


def _solve(data: Data) -> Solution:
    counts, names, fits, prices = (data.column(index).reshape(len(_LINES), -1) for index in (1, 3, 4, 5))
    costs, rates = counts * prices, counts * fits
    best = Knapsack(list(costs), list(rates)).solve(data.values["budget"], Clock.start(60))
    assert best is not None
    chosen = np.arange(len(_LINES)), best.picks
    cost, fit, mean = costs[:, 0].sum(), rates[:, 0].sum(), mean_life(Exponential(best.value * FIT))
    answers = {
        "cost": Answer(cost, {Mistake.NO_QUANTITY: prices[:, 0].sum()}),
        "fit": Answer(fit, {Mistake.NO_QUANTITY: fits[:, 0].sum()}),
        "best_fit": Answer(
            best.value, {Mistake.NO_BUDGET: rates[:, -1].sum(), Mistake.NO_QUANTITY: fits[chosen].sum()}
        ),
        "mean": Answer(
            mean, {Mistake.ADDED_LIVES: (counts / fits)[chosen].sum() / FIT, Mistake.FIT_AS_RATE: 1 / best.value}
        ),
    }
    steps = [
        Step(
            "The present cost: each price times its quantity.", f"C = {' + '.join(map(tex, costs[:, 0]))} = {tex(cost)}"
        ),
        Step(
            "The present rate, in the same way.",
            rf"\lambda = {' + '.join(map(tex, rates[:, 0]))} = {tex(fit)}\ \text{{FIT}}",
        ),
        Step(
            "Buying first the changes that remove most FIT for their price comes close; trying the combinations "
            f"settles it. The best is {', '.join(names[chosen])}, which costs {best.weight:.2f}.",
            rf"\lambda = {' + '.join(map(tex, rates[chosen]))} = {tex(best.value)}\ \text{{FIT}}",
        ),
        Step("Its mean life.", rf"T_0 = 10^9 / {tex_operand(best.value)} = {tex(mean)}\ \text{{h}}"),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="choosing-parts",
    title="Choosing parts within a budget",
    summary="Spend a fixed sum where it removes the most failures.",
    chapters=("choosing-parts",),
    text="Each of a device's four lines has its present part and two approved alternatives. All the parts of a line "
    "must be the same. The rates are constant; they and the prices are for one part, and are made up. Find the "
    "choice with the lowest rate that costs no more than the budget.",
    conclusion="Which change gave most for its money? Is the part with the highest rate always the first to change?",
    parameters=(
        Parameter("typical_price", "Typical price of a present part", "", (1.0, 4.0), 0.1, (0.5, 100), hidden=True),
        Parameter("typical_fit", "Typical rate of a present part", "FIT", (30, 120), 1, (10, 2000), hidden=True),
        Parameter(
            "reach",
            "Budget, on the way from the cheapest choice to the dearest",
            "%",
            (25, 55),
            1,
            (10, 80),
            hidden=True,
        ),
    ),
    derived=(Given("budget", "Budget for one device", ""),),
    questions=(
        Question("cost", "Cost of the present device"),
        Question("fit", "Rate of the present device", "FIT"),
        Question("best_fit", "Lowest rate within the budget", "FIT"),
        Question("mean", "Mean life with that choice", "h"),
    ),
    columns=("Designators", "Quantity", "Role", "Part number", "FIT", "Price"),
    analysis="optimize",
    simulate=_simulate,
    solve=_solve,
)
