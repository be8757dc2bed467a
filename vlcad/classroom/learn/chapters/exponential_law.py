"""A constant failure rate, and what follows from it."""

import numpy as np

from components import formatting as show
from reliability.core import device
from reliability.core.units import FIT, HOURS_PER_YEAR
from reliability.kind.charts import LAW_COLOURS, Axis, Series, xy_chart
from reliability.kind.presentation import Column, Step, Table, tex, tex_operand
from vlcad.classroom.learn.chapter import Chapter, Drawing, Lesson, Question, Slider, SliderFigure
from vlcad.classroom.learn.sources import PALAGIN

_BOARD = (("Microcontroller", 1, 30), ("Amplifier", 4, 12), ("Capacitor", 60, 2), ("Connector", 3, 34))


def _memory(fit: float, age_years: float) -> Drawing:
    constant = device.Exponential(fit * FIT)
    laws: list[tuple[str, str, device.Life]] = [
        ("Constant rate", "exponential", constant),
        ("Wears out, same mean life", "dn", device.DnParts(1, device.mean_life(constant), 0.4)),
    ]
    age, years = age_years * HOURS_PER_YEAR, np.linspace(0, 20, 81)

    def lasts(life: device.Life, more_years: float) -> float:
        return device.reliability(life, age + more_years * HOURS_PER_YEAR) / device.reliability(life, age)

    steady, wearing = (show.chance(lasts(life, 5)) for _, _, life in laws)
    return Drawing(
        f"The mean life is {show.years(device.mean_life(constant))}. A device that works at the age of "
        f"{show.counted(int(age_years), 'year')} lasts five more with a probability of {steady} at a constant rate, "
        f"and {wearing} if it wears.",
        [
            xy_chart(
                "The future of a device that still works",
                Axis("Further service (years)"),
                Axis("Still working", percent=True, domain=(0, 1)),
                [
                    Series(name, years, [lasts(life, more) for more in years], colour=LAW_COLOURS[law])
                    for name, law, life in laws
                ],
            )
        ],
    )


def _lesson() -> Lesson:
    total = sum(count * fit for _, count, fit in _BOARD)
    board, mission = device.Exponential(total * FIT), 10 * HOURS_PER_YEAR
    mean, b10 = device.mean_life(board), device.age_at_failure_share(board, 0.1)
    survives = device.reliability(board, mission)
    terms = " + ".join(rf"{count} \cdot {fit}" for _, count, fit in _BOARD)
    return Lesson(
        "A board fails when any of its parts does. Find its MTBF, its chance of lasting ten years, and its B10 life.",
        [
            Step("Add the rates.", rf"\lambda = {terms} = {total}\,\text{{FIT}}"),
            Step("Invert the sum.", rf"T_0 = 10^9 / {total} = {tex(mean)}\,\text{{h}}"),
            Step(
                f"Ten years are {show.number(mission, 'h')}.",
                rf"R = \exp(-{tex(mission)} / {tex_operand(mean)}) = {tex(survives)}",
            ),
            Step("A tenth have failed when R = 0.9.", rf"B_{{10}} = -T_0\,\ln\,0.9 = {tex(b10)}\,\text{{h}}"),
        ],
        f"The MTBF is {show.hours(mean)}, and {show.percent(1 - survives)} of the boards fail within ten years. The "
        "capacitors, each the most reliable part on the board, take the largest share because there are so many. "
        f"A B10 of {show.years(b10)} holds only if nothing wears out before then, which these rates cannot tell you.",
        [
            Question(
                "Two parts in series have mean lives of 100,000 h and 400,000 h. What is the mean life of the pair?",
                (
                    show.number(device.mean_life(device.Exponential(1 / 1e5 + 1 / 4e5)), "h"),
                    "Add the rates, 1/100,000 + 1/400,000, and invert. A chain is worse than its worst link.",
                ),
                ("500,000 h", "Rates add; mean lives do not. Another part that can fail cannot lengthen the life."),
                ("250,000 h", "That is their average, and longer than the weaker part lasts alone."),
            ),
            Question(
                "A part has a constant rate. Does it help to replace it every year, before it fails?",
                ("No", "The old part is as good as the new. Planned replacement pays only where the rate rises."),
                ("Yes, it resets the risk", "There is nothing to reset: the risk in the next hour is λ at any age."),
            ),
            Question(
                "You halve every rate on a board. What happens to its small chance of failing in the first year?",
                ("It about halves", "For a small λt, F = 1 − exp(−λt) is close to λt."),
                ("It falls to a quarter", "The rates are added, not multiplied, so their sum halves."),
                ("That depends on the number of parts", "However many terms a sum has, halving each halves it."),
            ),
        ],
        [
            Table(
                "Parts of the board",
                [
                    Column("Part", style="text"),
                    Column("Count", style="exact"),
                    Column("Rate of one", "FIT", "exact"),
                    Column("Share", style="percent"),
                ],
                [(name, count, fit, count * fit / total) for name, count, fit in _BOARD],
                "Illustrative figures, of no real parts.",
            )
        ],
        {"median": device.age_at_failure_share(board, 0.5) / mean, "b10": b10 / mean},
    )


CHAPTER = Chapter(
    "exponential-law",
    "The exponential law",
    "One number, no memory, and rates that simply add.",
    [
        "Find reliability, mean life and B10 from a constant rate.",
        "Add the rates of parts in series, and find the parts that matter most.",
        "Estimate a mean life and its lower bound from a test.",
        "Recognise where a constant rate is a fair model, and where it misleads.",
    ],
    [
        Step("Bring every part's rate to the same temperature and confidence."),
        Step("Add the rates, with m parts of each type.", r"\lambda = \sum_j m_j \lambda_j"),
        Step("Invert the sum for the mean life.", r"T_0 = 1/\lambda"),
        Step("Find the chance of surviving the mission.", r"R(t) = e^{-\lambda t}"),
        Step("Rank the parts by their shares.", r"m_j \lambda_j / \lambda"),
    ],
    [
        SliderFigure(
            "memory",
            "Does age matter?",
            "Make the device older. One of the two curves never moves.",
            [
                Slider("fit", "Rate of the device", (2000, 3000, 5000, 7000, 10_000, 15_000, 20_000), 10_000, "FIT"),
                Slider("age_years", "Age so far", range(21), 0, "years"),
            ],
            _memory,
        )
    ],
    _lesson,
    [(PALAGIN, "eq. 3 and 4")],
    uses=["device", "life-test"],
    experiment="life-test",
)
