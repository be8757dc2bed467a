"""A life test that runs until many units have failed, so that the law itself can be found."""

import math

import numpy as np

from components import formatting as show
from reliability.analyses.life_fit.schema import LAW_NAMES, LifeFitResult
from reliability.core import device
from reliability.core.units import Floats
from vlcad.classroom.bench.experiment import Estimate, Experiment, Findings, Plan, Trial, between

B10, MEDIAN = "B10 life at 55 °C (h)", "Median life at 55 °C (h)"
_SHARES = {B10: 0.1, MEDIAN: 0.5}


def _lives(units: int, rng: np.random.Generator) -> tuple[str, Floats, dict[str, float]]:
    """The law in words, the lives in hours of use, and the true quantiles."""
    scale, law = between(rng, 30_000, 120_000), rng.integers(3)
    if law == 0:
        shape = between(rng, 1.8, 4)
        truth = {label: scale * (-math.log1p(-share)) ** (1 / shape) for label, share in _SHARES.items()}
        words = f"Weibull law with a shape of {show.number(shape)} and a scale of {show.number(scale, 'h')}"
        return words, scale * rng.weibull(shape, units), truth
    life: device.Life
    if law == 1:
        cv = between(rng, 0.4, 1)
        life, lives = device.DnParts(1, scale, cv), rng.wald(scale, scale / cv**2, units)
        words = f"DN law with ν = {show.number(cv)} and a mean of {show.number(scale, 'h')}"
    else:
        life, lives = device.Exponential(1 / scale), rng.exponential(scale, units)
        words = f"exponential law with a mean of {show.number(scale, 'h')}"
    return words, lives, {label: device.age_at_failure_share(life, share) for label, share in _SHARES.items()}


def _simulate(plan: Plan, rng: np.random.Generator) -> Trial:
    words, lives, truth = _lives(plan.units, rng)
    end = round(plan.use_hours, 1)
    failed = np.sort(np.maximum(lives[lives <= end].round(1), 0.1))
    rows = [{"hours": hours, "status": "failed", "count": 1} for hours in failed.tolist()]
    if survivors := plan.units - failed.size:
        rows.append({"hours": end, "status": "survived", "count": survivors})
    return Trial(
        np.minimum(failed / plan.acceleration, plan.hours).tolist(),
        {
            "observations": rows,
            "file_notes": [f"Times are hours at 55 °C: those on the bench × {show.number(plan.acceleration)}."],
        },
        truth,
        f"The parts follow the {words}.",
    )


def _findings(result: LifeFitResult) -> Findings:
    if result.best_law is None:
        return Findings(dict.fromkeys(_SHARES, Estimate(None)), "Too few units failed for any law to be fitted.")
    best = result.law(result.best_law)
    return Findings(
        {
            B10: Estimate.named(best, "b10_hours"),
            MEDIAN: Estimate.named(best, "median_hours"),
        },
        f"Your data favoured the {LAW_NAMES[result.best_law]} law. The intervals assume that it is the right one.",
    )


EXPERIMENT = Experiment(
    slug="wear-test",
    title="Life test to failure",
    question="Which law do these modules follow, and when will a tenth have failed?",
    brief="A power module lasts some years at 55 °C. Its life follows the exponential, the DN or the Weibull law. Find "
    "out which, and estimate its B10 and median life. Laws can be told apart only if a good share of the units fails.",
    kind="life-fit",
    chapter="dn-law",
    unit_price=50,
    hour_price=1,
    hottest_c=125,
    suggested=Plan(60, 125, 1000),
    simulate=_simulate,
    findings=_findings,
    fixed=("observations",),
)
