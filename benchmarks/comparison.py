"""Times two sides in turn, and prints their ratio against its target."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np


def side_by_side(ours: Callable[[], Any], theirs: Callable[[], Any], repeats: int) -> tuple[float, float, Any, Any]:
    """The median seconds of each side, and what each returned. The first of several runs only warms up."""
    seconds: tuple[list[float], list[float]] = ([], [])
    answers = [None, None]
    for _ in range(repeats):
        for side, work in enumerate((ours, theirs)):
            started = time.perf_counter()
            answers[side] = work()
            seconds[side].append(time.perf_counter() - started)
    ours_seconds, their_seconds = (statistics.median(times[1:] or times) for times in seconds)
    return ours_seconds, their_seconds, *answers


def require_agreement(title: str, ours: Any, theirs: Any, tolerance: float) -> None:
    if not np.allclose(ours, theirs, rtol=tolerance, atol=0):
        raise SystemExit(f"{title}: the two sides disagree: {ours} against {theirs}.")


def _line(title: str, figures: str, ratio: str, target: str, met: bool) -> None:
    print(f"{title}: {figures}; {ratio} (target {target}: {'met' if met else 'MISSED'})", flush=True)


def report_faster(title: str, ours_seconds: float, their_seconds: float, at_least: float) -> None:
    ratio = their_seconds / ours_seconds
    figures = f"{1000 * ours_seconds:,.1f} ms against {1000 * their_seconds:,.1f} ms"
    _line(title, figures, f"{ratio:,.1f} times faster", f"{at_least:,g}", ratio >= at_least)


def report_within(title: str, ours: float, baseline: float, at_most: float, unit: str = "ms") -> None:
    ratio = ours / baseline
    _line(title, f"{ours:,.1f} against {baseline:,.1f} {unit}", f"{ratio:.2f} times", f"{at_most:g}", ratio <= at_most)
