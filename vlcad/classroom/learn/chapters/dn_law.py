"""The DN law from drifting paths, and the two roots of the shortcut in eq. 10 of Palagin et al. (2010)."""

import math

import numpy as np
from scipy.optimize import brentq

from components import formatting as show
from reliability.core import device, dn
from reliability.core.units import DEFAULT_REFERENCE_HOURS, FIT, HOURS_PER_YEAR, Floats
from reliability.kind.charts import GREEN, ORANGE, PURPLE, RED, SKY, Axis, Rule, Series, xy_chart
from reliability.kind.presentation import Step, tex
from vlcad.classroom.learn.chapter import Chapter, Drawing, Lesson, Question, Slider, SliderFigure
from vlcad.classroom.learn.sources import PALAGIN, PAPER_PART_REFERENCE_HOURS, paper_part_rate

_PATHS, _YEARS, _STEPS = 12, 30, 150
_PEAK_MEAN = (1 + math.sqrt(5)) / 2
"""The mu/t_n at which f(t_n) is greatest for nu = 1: the root of x^2 - x - 1."""


def degradation(years: Floats, mean_years: float, cv: float, paths: int) -> Floats:
    """Paths of t/mu + nu W(t/mu), one a row. The noise is always the same, so a slider bends them smoothly."""
    steps = np.diff(years, prepend=0) / mean_years
    noise = np.random.default_rng(7).standard_normal((paths, years.size))
    return np.cumsum(steps + cv * np.sqrt(steps) * noise, axis=1)


def shortcut_means(rate_per_hour: float, reference_hours: float) -> list[float]:
    """Every mean life for which f(t_n) equals the rate, with nu = 1."""

    def miss(log_mean: float) -> float:
        return float(dn.log_density(1.0, math.exp(log_mean))) - math.log(rate_per_hour * reference_hours)

    peak = math.log(_PEAK_MEAN)
    if miss(peak) < 0:
        return []
    return [reference_hours * math.exp(brentq(miss, peak, peak + side)) for side in (-10, 10)]


def _paths(mean_years: float, cv: float) -> Drawing:
    years = np.linspace(0, _YEARS, _STEPS + 1)
    layers: list[Series | Rule] = []
    failed = []
    for path in degradation(years, mean_years, cv, _PATHS):
        end = int(np.argmax(path >= 1)) if path.max() >= 1 else _STEPS
        layers.append(Series("One part", years[: end + 1], np.minimum(path[: end + 1], 1), colour=SKY))
        failed += [years[end]] if path[end] >= 1 else []
    layers += [
        Series("Mean drift", [0, mean_years], [0, 1], "dashed", PURPLE),
        Series("Failure", failed, [1] * len(failed), "points", RED),
        Rule("limit", y=1),
    ]
    age, later = Axis("Age (years)", domain=(0, _YEARS)), years[1:]
    lives: list[Series | Rule] = [
        Series("Density, f", later, np.exp(dn.log_density(later, mean_years, cv)), colour=GREEN),
        Series("Failure rate, f/R", later, dn.hazard(later, mean_years, cv), "dashed", RED),
        Rule("mean", x=mean_years),
    ]
    part = device.DnParts(1, mean_years * HOURS_PER_YEAR, cv)
    b10, median = (show.years(device.age_at_failure_share(part, share)) for share in (0.1, 0.5))
    damage = Axis("Degradation, share of the limit", percent=True, domain=(-0.5, 1.15))
    return Drawing(
        f"{len(failed)} of these {_PATHS} parts reach the limit within {_YEARS} years. By the law, a tenth of all "
        f"parts fail within {b10}, and half within {median}.",
        [
            xy_chart("Paths of degradation", age, damage, layers, half=True),
            xy_chart("When they reach the limit", age, Axis("Per year"), lives, half=True),
        ],
    )


def _shortcut(fit: float, reference_hours: float) -> Drawing:
    means = reference_hours * np.geomspace(0.02, 50, 140)
    exact, roots = float(dn.mean_from_rate(fit * FIT, reference_hours)), shortcut_means(fit * FIT, reference_hours)
    density = np.exp(dn.log_density(reference_hours, means))
    layers: list[Series | Rule] = [
        Series("Eq. 7: f/R", means, dn.hazard(reference_hours, means) / FIT, colour=GREEN),
        Series("Eq. 10: f alone", means, density / FIT, "dashed", ORANGE),
        Series("Roots of eq. 10", roots, [fit] * len(roots), "points", RED),
        Rule("observed rate", y=fit),
    ]
    found = f"two, {' and '.join(show.number(root, 'h') for root in roots)}" if roots else "none"
    return Drawing(
        f"Eq. 7 has one root, {show.number(exact, 'h')}. The shortcut has {found}.",
        [
            xy_chart(
                "The rate at the reference time, for each mean life",
                Axis("Mean life μ (h)", log=True),
                Axis("Rate (FIT)", log=True, domain=(0.1, 1e6)),
                layers,
            )
        ],
    )


def _lesson() -> Lesson:
    rate, reference = paper_part_rate(), PAPER_PART_REFERENCE_HOURS
    mean = float(dn.mean_from_rate(rate, reference))
    tenfold = float(dn.mean_from_rate(rate / 10, reference))
    b10 = device.age_at_failure_share(device.DnParts(1, mean), 0.1)
    trials = r",\quad ".join(
        rf"\mu = {tex(trial)}:\ {tex(float(dn.hazard(reference, trial)) / FIT, 3)}" for trial in (2e6, 3e6)
    )
    return Lesson(
        f"The part of Palagin et al. showed {show.number(rate / FIT, 'FIT', 4)} in a test that reached an equivalent "
        f"age of {show.number(reference, 'h', 4)}. Find its mean life and B10 by the DN law with ν = 1.",
        [
            Step("Try two mean lives, and compute f/R at that age in FIT. They bracket the observed rate.", trials),
            Step("Halve the bracket until the rate is met.", rf"\mu = {tex(mean)}\,\text{{h}}"),
            Step(
                "Solve F(t) = 0.1 in the same way.",
                rf"B_{{10}} = {tex(b10 / mean, 3)}\,\mu = {tex(b10, 3)}\,\text{{h}}",
            ),
            Step("Set the exponential law beside it.", rf"T_0 = 1/\lambda = {tex(1 / rate)}\,\text{{h}}"),
        ],
        f"One test gives {show.years(mean)} by one law and {show.years(1 / rate)} by the other. Both agree with what "
        f"was seen, since the test ended at {show.years(reference)}. They differ in what they assume comes after.",
        [
            Question(
                "A larger test of the same length shows a rate ten times lower. What happens to the DN mean life?",
                (
                    "It rises a little",
                    f"For the example's part, by {show.percent(tenfold / mean - 1)}. The early rate is so steep in μ "
                    "that a small change of μ accounts for it.",
                ),
                ("It rises tenfold", "That is the exponential law, where the mean is 1/λ."),
                ("It stays the same", "The rate does enter eq. 7, though weakly."),
            ),
            Question(
                "What does a small ν mean?",
                ("Parts wear alike, and fail close to μ", "ν is the standard deviation of the lives over their mean."),
                ("Parts wear slowly", "The speed of the drift sets μ. ν sets only the scatter."),
                ("The rate is nearly constant", "The opposite: almost none fail early, and then all do."),
            ),
            Question(
                "Can the DN law describe the early failures of a new product?",
                (
                    "No",
                    "Its rate starts at zero, as every path starts far from the limit. Defects need their own model.",
                ),
                (
                    "Yes, with ν = 1",
                    "With ν = 1 it has the exponential law's scatter, but its rate still starts at zero.",
                ),
            ),
        ],
        numbers={
            "reference_hours": DEFAULT_REFERENCE_HOURS,
            "roots": shortcut_means(rate, reference),
            "mean": mean,
            "peak": math.exp(float(dn.log_density(1.0, _PEAK_MEAN))),
        },
    )


CHAPTER = Chapter(
    "dn-law",
    "The DN law",
    "Damage drifts towards a limit, and the time that it takes has a law of its own.",
    [
        "Explain the DN law as the time for a drifting quantity to reach a limit.",
        "Read its two parameters, μ and ν.",
        "Find a mean life from a rate and the age at which it was observed.",
        "Let failure times choose between laws.",
    ],
    [
        Step("From the life test, take the rate λ and the age that it reached.", r"t_n = EDH / N"),
        Step("Choose ν. Without failure times to fit, take 1, as the paper does."),
        Step("Solve for μ numerically. There is exactly one root.", r"\frac{f(t_n;\ \mu)}{R(t_n;\ \mu)} = \lambda"),
        Step("At another temperature, divide μ by the acceleration."),
        Step("Read reliability and B10 from F(t), and see how they move when the assumptions do."),
    ],
    [
        SliderFigure(
            "paths",
            "Watch parts wear",
            "Turn the scatter down until the paths run together, then up. Do most parts fail before the mean?",
            [
                Slider("mean_years", "Mean life μ", range(4, 21, 2), 12, "years"),
                Slider("cv", "Scatter ν", (0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.2, 1.5), 0.4),
            ],
            _paths,
        ),
        SliderFigure(
            "shortcut",
            "Two roots, or none",
            "Raise the observed rate until it passes over the top of the dashed curve.",
            [
                Slider("fit", "Observed rate", (1, 3, 10, 30, 100, 300, 1000, 3000, 5000, 10_000, 30_000), 100, "FIT"),
                Slider("reference_hours", "Reference time", (10_000, 20_000, 40_000, 77_600, 130_000), 77_600, "h"),
            ],
            _shortcut,
        ),
    ],
    _lesson,
    [(PALAGIN, "eq. 5 to 10; it credits the law to V. Strelnikov and O. Feduhin")],
    explains=["life-fit"],
    uses=["life-test"],
    experiment="wear-test",
)
