"""The most reliable choice within a budget."""

import math

import numpy as np

from components import formatting as show
from reliability.core import channel
from reliability.core.optimize.clock import Clock
from reliability.core.optimize.knapsack import Knapsack, Solution
from reliability.core.units import FIT
from reliability.kind.charts import BLUE, RED, Axis, Rule, Series, xy_chart
from reliability.kind.presentation import Column, Step, Table, tex
from vlcad.classroom.learn.chapter import Chapter, Drawing, Lesson, Question, Slider, SliderFigure
from vlcad.classroom.learn.sources import PALAGIN

# For each slot: how many are fitted, and each candidate's price and FIT.
_SLOTS = {
    "Regulator": (1, ((0.4, 40), (0.9, 22), (1.2, 30), (1.6, 12))),
    "Capacitor": (4, ((0.1, 15), (0.25, 6), (0.6, 3))),
    "Converter": (1, ((3.0, 25), (4.5, 10))),
    "Connector": (2, ((0.3, 20), (0.8, 8))),
}
_GRADES = "ABCD"
_BUDGETS = tuple(tenths / 10 for tenths in range(44, 105, 2))
_SEARCH_SECONDS = 60


def _knapsack(capacitors: int) -> Knapsack:
    totals = [
        (capacitors if name == "Capacitor" else count) * np.array(candidates, dtype=float)
        for name, (count, candidates) in _SLOTS.items()
    ]
    return Knapsack([slot[:, 0] for slot in totals], [slot[:, 1] for slot in totals])


def _picks(choice: Solution) -> str:
    return ", ".join(f"{name.lower()} {_GRADES[pick]}" for name, pick in zip(_SLOTS, choice.picks, strict=True))


def _front(budget: float, capacitors: int) -> Drawing:
    knapsack, clock = _knapsack(capacitors), Clock.start(_SEARCH_SECONDS)
    front = [knapsack.best()]
    while cheaper := knapsack.solve(front[0].weight - 0.005, clock):
        front.insert(0, cheaper)
    layers: list[Series | Rule] = [
        Series("Best for the money", [point.weight for point in front], [point.value for point in front], "step", BLUE),
        Rule("budget", x=budget),
    ]
    if choice := knapsack.solve(budget, clock):
        layers.append(Series("Chosen", [choice.weight], [choice.value], "points", RED))
        says = f"Choose {_picks(choice)}: {show.exact(choice.value, 'FIT')} for {show.money(choice.weight)}."
    else:
        says = f"Nothing fits this budget. The cheapest board costs {show.money(front[0].weight)}."
    cost = Axis("Cost of a board", zero=False)
    return Drawing(says, [xy_chart("The front of cost and failure rate", cost, Axis("Rate (FIT)"), layers)])


def _lesson() -> Lesson:
    knapsack, clock, budget = _knapsack(_SLOTS["Capacitor"][0]), Clock.start(_SEARCH_SECONDS), 6.0
    cheapest, best = knapsack.lightest(), knapsack.solve(budget, clock)
    assert best
    upgrades = {
        name: (count * (second[0] - first[0]), count * (first[1] - second[1]))
        for name, (count, (first, second, *_)) in _SLOTS.items()
    }
    greedy_cost, greedy_saving = np.add(upgrades["Capacitor"], upgrades["Regulator"])
    offers = "; ".join(f"{name.lower()}, {fit:g} FIT for {cost:.2f}" for name, (cost, fit) in upgrades.items())
    input_range, amplifier_noise = 5 / 100, 2e-6
    step = channel.lsb(input_range, 16)
    noise = math.hypot(amplifier_noise, channel.quantisation_noise(step))
    return Lesson(
        f"Choose one candidate for each slot of a board, for the least rate at a cost of no more than {budget:.2f}.",
        [
            Step("Drop regulator C. It is dominated: B is both cheaper and more reliable."),
            Step(f"Start from all A, which gives {cheapest.value:g} FIT for {show.money(cheapest.weight)}."),
            Step(f"Price each move from A to B, for all the parts of its slot: {offers}."),
            Step(
                f"Taking the best value for money first buys the capacitors and the regulator, for "
                f"{cheapest.value - greedy_saving:g} FIT. The {budget - cheapest.weight - greedy_cost:.2f} "
                "that is left buys nothing more."
            ),
            Step(
                f"The exact search chooses {_picks(best)}, and spends {show.money(best.weight)}.",
                rf"\lambda = {tex(best.value)}\,\text{{FIT}},\quad T_0 = {tex(1 / (best.value * FIT))}\,\text{{h}}",
            ),
        ],
        f"The best board has {best.value:g} FIT. Value for money is a good guide, but parts come whole, so it can "
        "leave money unspent and miss the best choice.",
        [
            Question(
                "Which saves more: 5 FIT off a part that is fitted 20 times, or 50 FIT off a part that is fitted once?",
                ("The first", "A slot counts as m·λ: 100 FIT against 50. Its price is multiplied by 20 as well."),
                ("The second", "It is the larger change per part, but the device's rate adds every placement."),
            ),
            Question(
                "A candidate has no known rate. How should it enter the comparison?",
                ("Not until it has one", "Find evidence, or give it a stated estimate such as its handbook class."),
                ("As 0 FIT", "It would then win every time, for the very reason that least is known about it."),
            ),
            Question(
                "One part has 3 FIT from its maker's test, and its rival 90 FIT from a handbook. Is the first better?",
                (
                    "You cannot tell",
                    "Handbook rates are often far above test figures for the same part. Compare like with like.",
                ),
                ("Yes, thirty times", "The gap may lie wholly in the sources, not in the parts."),
            ),
        ],
        [
            Table(
                "Candidates",
                [
                    Column("Candidate", style="text"),
                    Column("Fitted", style="exact"),
                    Column("Price of one", style="money"),
                    Column("Rate of one", "FIT", "exact"),
                ],
                [
                    (f"{name} {grade}", count, price, fit)
                    for name, (count, candidates) in _SLOTS.items()
                    for grade, (price, fit) in zip(_GRADES, candidates, strict=False)
                ],
                "Illustrative figures, of no real parts.",
            )
        ],
        {
            "lsb_uv": step * 1e6,
            "bits": channel.effective_bits(input_range, noise),
            "bandwidth": channel.bandwidth([10, 10]),
        },
    )


CHAPTER = Chapter(
    "choosing-parts",
    "Choosing parts",
    "Spend a budget where it buys the most life, and compare designs fairly.",
    [
        "State the choice of parts as a sum to minimise within a budget.",
        "Drop dominated candidates, and read a front of cost against reliability.",
        "Check the precision and speed of a measuring channel, and compare variants on all counts.",
    ],
    [
        Step("For each slot, list the candidates that would do its job, with prices and rates from like sources."),
        Step("Multiply each price and rate by the number fitted."),
        Step("Drop each candidate that another matches or beats on both."),
        Step(
            "Choose one for each slot, within the budget B.",
            r"\sum_j m_j \lambda_j \to \min, \quad \sum_j m_j c_j \le B",
        ),
        Step("Look along the front before you settle: a little more money may buy a lot, or nothing."),
    ],
    [
        SliderFigure(
            "front",
            "Spend a budget",
            "The candidates are those of the worked example below. Raise the budget slowly, and catch the search "
            "giving an upgrade back to afford a better one.",
            [Slider("budget", "Budget", _BUDGETS, 6.0), Slider("capacitors", "Capacitors fitted", range(1, 9), 4)],
            _front,
        )
    ],
    _lesson,
    [(PALAGIN, "it names the choice of parts and the comparison of variants as tasks; the methods are ours")],
    explains=["optimize", "channel", "compare"],
)
