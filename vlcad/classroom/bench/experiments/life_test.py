"""A constant rate, and a second mechanism that wakes if the test is too hot."""

import numpy as np

from components import formatting as show
from reliability.analyses.life_test import LifeTestResult
from reliability.core.life_test import acceleration
from reliability.core.units import DEFAULT_ACTIVATION_ENERGY_EV, FIT
from vlcad.classroom.bench.experiment import Estimate, Experiment, Findings, Plan, Trial, between

RATE = "Failure rate at 55 °C (FIT)"
_OVERSTRESS_EXTRA_EV = 1.8


def _simulate(plan: Plan, rng: np.random.Generator) -> Trial:
    fit, crossing_c = between(rng, 60, 600), rng.uniform(145, 160)
    # The second mechanism's rate over the first's: 1 at the crossing, and next to nothing in use.
    overstress = acceleration(crossing_c, plan.temp_c, _OVERSTRESS_EXTRA_EV)
    lives = rng.exponential(1 / (fit * FIT * plan.acceleration * (1 + overstress)), plan.units)
    failed = np.sort(lives[lives <= plan.hours])
    return Trial(
        failed.tolist(),
        {
            "units": plan.units,
            "failures": failed.size,
            "hours": plan.hours,
            "test_temp_c": plan.temp_c,
            "activation_energy_ev": DEFAULT_ACTIVATION_ENERGY_EV,
            "confidence": 0.9,
        },
        {RATE: fit},
        f"The parts have a constant rate of {show.number(fit, 'FIT')}. A second mechanism, which use never wakes, "
        f"overtakes the first at {show.number(crossing_c, '°C')}. At your {plan.temp_c} °C its share of the failure "
        f"rate was {show.chance(overstress / (1 + overstress))}.",
    )


def _findings(result: LifeTestResult) -> Findings:
    return Findings(
        {RATE: Estimate(result.fit, 0.0, result.fit)},
        "Your figure is an upper bound, so it is meant to lie above the truth. A better plan brings it closer.",
    )


EXPERIMENT = Experiment(
    slug="life-test",
    title="Life test",
    question="How low a failure rate can you show for a new chip?",
    brief="A new chip is to work at 55 °C, where its rate is constant and somewhere in the tens or hundreds of FIT. "
    "Show as low a bound as you can, at 90 % confidence. The chip is rated for 125 °C. The chamber goes higher, at "
    "your own risk.",
    kind="life-test",
    chapter="accelerated-tests",
    unit_price=10,
    hour_price=1,
    hottest_c=175,
    suggested=Plan(231, 125, 1000),
    simulate=_simulate,
    findings=_findings,
    fixed=("units", "failures", "hours", "test_temp_c", "use_temp_c"),
)
