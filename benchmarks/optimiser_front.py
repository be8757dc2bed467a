"""A 25-point front of 200 lines with 20 candidates each, against 25 plain `scipy.optimize.milp` solves.

    python -m benchmarks.optimiser_front

Times are processor seconds. HiGHS keeps its default settings, under which it may stop 0.01 % from the optimum.
"""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from benchmarks.comparison import report_faster
from reliability.core.optimize.clock import Clock
from reliability.core.optimize.front import Chooser
from tests.optimize.problems import least_by_milp, lines_of, market

POINTS = 25
TARGET_RATIO = 5


@contextmanager
def _solver_silenced() -> Iterator[None]:
    """HiGHS prints notes of its own, past Python's streams."""
    output = os.dup(1)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(output, 1)
        os.close(output)


def measure(seed: int) -> tuple[float, float]:
    """VLCAD's seconds, and SciPy's."""
    costs, losses = market(seed)
    started, clock = time.process_time(), Clock.start(600)
    front = Chooser(lines_of(costs, losses), 1, clock).front(POINTS, clock)
    ours = time.process_time() - started

    started = time.process_time()
    # The tenth of a cent keeps rounding from ruling out the point itself.
    peers = np.array([least_by_milp(losses, costs, point.cost + 1e-3) for point in front])
    theirs = time.process_time() - started

    excess = peers / [point.loss for point in front] - 1
    if len(front) != POINTS or any(point.gap for point in front) or excess.min() < -1e-9 or excess.max() > 1e-4:
        raise SystemExit(f"The two sides disagree on the problem of seed {seed}.")
    return ours, theirs


if __name__ == "__main__":
    for seed in (1, 2, 3):
        with _solver_silenced():
            seconds = measure(seed)
        report_faster(f"A {POINTS}-point front of problem {seed}, against plain milp", *seconds, TARGET_RATIO)
