"""Does the interval of a planned burn-in hold when the model has to be chosen from the records too?

    python benchmarks/burn_in_study.py [--tests 100] [--seed 2011]

Prints a Markdown table. A 90 % interval should end below the truth in about 5 % of the tests.
"""

import argparse
import math

import numpy as np

from reliability.core.early_failures.assessment import assess
from reliability.core.early_failures.conformity import Bootstrap
from reliability.core.early_failures.curves import Curve, Cutoff, Plateau, WeakFraction
from reliability.core.early_failures.planner import Goals
from reliability.core.early_failures.records import simulate

EDGES_HOURS = np.arange(0, 201, 10)
SETTINGS: list[tuple[str, Curve, int]] = [
    ("plateau", Plateau(0.002, 0.04, 1e-4), 1_000),
    ("plateau", Plateau(0.002, 0.04, 1e-4), 5_000),
    ("cutoff", Cutoff(0.002, 0.03, 100.0), 1_000),
    ("weak_fraction", WeakFraction(0.05, 0.7, 20.0, 1e-4), 1_000),
]


def shares(name: str, truth: Curve, units: int, tests: int, rng: np.random.Generator) -> list[float]:
    """The columns of the table, over the tests that give a plan."""
    goals, rows = Goals(), []
    true_hours = float(truth.hours_to_reveal(goals.defect_share))
    for _ in range(tests):
        found = assess(simulate(truth, EDGES_HOURS, units, rng), bootstrap=Bootstrap(resamples=199))
        if found.planning_model and (curve := found.models[found.planning_model].fit.curve):
            own = found.models[found.planning_model].estimates["hours_to_reveal"]
            plan = found.plan_estimates(curve, goals)["hours_to_reveal"]
            too_short = [(math.inf if each.upper is None else each.upper) < true_hours for each in (own, plan)]
            rows.append([found.planning_model == name, *too_short, (plan.lower or 0) > true_hours])
    return [float(share) for share in np.mean(rows, axis=0)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, default=100, help="simulated tests in each setting")
    parser.add_argument("--seed", type=int, default=2011)
    options = parser.parse_args()
    print("| Truth | It is chosen | The chosen model's interval is too short | The plan's is too short | Too long |")
    print("|---|--:|--:|--:|--:|")
    for place, (name, truth, units) in enumerate(SETTINGS):
        row = shares(name, truth, units, options.tests, np.random.default_rng([options.seed, place]))
        print(f"| `{name}`, {units:,} units | {' | '.join(f'{100 * share:.0f} %' for share in row)} |", flush=True)


if __name__ == "__main__":
    main()
