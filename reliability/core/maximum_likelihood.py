"""The search for the peak of a likelihood, for one set of data or for a thousand at once.

SciPy's optimisers take one problem a call, which is too slow for a bootstrap. This one is Newton's method on whole
arrays. Models hand it coordinates without units (logarithms of ratios, mostly), so one step size suits them all.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

from reliability.core.units import Floats

Rows = NDArray[np.intp]
LogLikelihood = Callable[[Floats], Floats]
"""Points (..., coordinates) -> values (...)."""
BatchObjective = Callable[[Floats, Rows], Floats]
"""Points (..., problems, coordinates) and the numbers of those problems -> values (..., problems)."""

_DIFFERENCE = 1e-4
_LONGEST_STEP = 2.0
_MAX_ITERATIONS = 200
_MAX_SHORTENINGS = 10
_SAME_HEIGHT = 1e-4
"""Two log-likelihoods this close cannot be told apart by any test."""

CLOSE_AIC = 2.0
"""A smaller difference in AIC is no evidence for either model."""
NUMERICAL_FAULTS = (ArithmeticError, np.linalg.LinAlgError)
NO_PEAK = "The search for the best fit did not converge."


class State(StrEnum):
    CONVERGED = "converged"
    BOUNDARY = "boundary"
    NOT_IDENTIFIABLE = "not_identifiable"
    FAILED = "failed"


@dataclass(frozen=True)
class Axis:
    """A coordinate's range. A closed end is a limit of the model; an open end is only where the search stops."""

    lower: float
    upper: float
    closed_lower: bool = False
    closed_upper: bool = False


@dataclass(frozen=True)
class Peak:
    point: Floats
    log_likelihood: float
    converged: bool
    rivals: Floats
    """Distant points that are as likely. If there is one, the data do not fix every coordinate."""


def limits(axes: tuple[Axis, ...]) -> tuple[Floats, Floats]:
    return np.array([axis.lower for axis in axes]), np.array([axis.upper for axis in axes])


def lattice(*values: Floats) -> Floats:
    """Every combination of the values, shaped (first values, all the others, coordinates)."""
    return np.stack(np.meshgrid(*values, indexing="ij"), axis=-1).reshape(len(values[0]), -1, len(values))


def find_peak(log_likelihood: LogLikelihood, candidates: Floats, axes: tuple[Axis, ...]) -> Peak:
    """Climb from the best of each row of `candidates`, since a likelihood may have several hills."""
    lower, upper = limits(axes)
    heights = np.stack([log_likelihood(row) for row in candidates])
    starts = candidates[np.arange(len(candidates)), np.nan_to_num(heights, nan=-np.inf).argmax(axis=1)]
    points, values, converged = climb(lambda points, _: log_likelihood(points), starts, lower, upper)
    best = int(np.argmax(np.nan_to_num(values, nan=-np.inf) + _SAME_HEIGHT * converged))
    point, value = points[best], float(values[best])
    for index, axis in enumerate(axes):
        for end in [axis.lower] * axis.closed_lower + [axis.upper] * axis.closed_upper:
            moved = np.where(np.arange(len(axes)) == index, end, point)
            if (height := float(log_likelihood(moved))) > value - 1e-7:
                point, value = moved, height
    return Peak(point, value, bool(converged[best]), _rivals(log_likelihood, point, value, axes))


def _rivals(log_likelihood: LogLikelihood, point: Floats, value: float, axes: tuple[Axis, ...]) -> Floats:
    """Hold each coordinate a long step to either side, even past an open end, and climb in the others."""
    lower, upper = limits(axes)
    shifts = 0.5 * np.vstack([np.eye(len(axes)), -np.eye(len(axes))])
    starts = point + shifts
    past_closed_end = ((starts < lower) & [axis.closed_lower for axis in axes]) | (
        (starts > upper) & [axis.closed_upper for axis in axes]
    )
    allowed = ~past_closed_end.any(axis=1)
    starts, held = starts[allowed], shifts[allowed] != 0
    points, values, _ = climb(
        lambda points, _: log_likelihood(points),
        starts,
        np.where(held, starts, lower),
        np.where(held, starts, upper),
        tolerance=_SAME_HEIGHT / 100,
    )
    return points[values > value - _SAME_HEIGHT]


def climb(
    objective: BatchObjective, starts: Floats, lower: Floats, upper: Floats, tolerance: float = 1e-10
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Maximise each problem from its start, within limits. Returns the points, their values and which converged."""
    lower, upper = np.broadcast_to(lower, starts.shape), np.broadcast_to(upper, starts.shape)
    points = np.clip(starts, lower, upper)
    values = np.full(len(points), -np.inf)
    converged = np.zeros(len(points), dtype=bool)
    rows = np.arange(len(points))
    with np.errstate(all="ignore"):
        for _ in range(_MAX_ITERATIONS):
            if not rows.size:
                break
            here, low, high = points[rows], lower[rows], upper[rows]
            before, gradient, hessian = _derivatives(objective, here, rows)
            usable = np.isfinite(hessian.sum(axis=(1, 2)))
            held = ((here <= low) & (gradient <= 0)) | ((here >= high) & (gradient >= 0)) | ~usable[:, None]
            step, promised = _newton_step(gradient, hessian, held)
            values[rows] = before
            waiting = np.flatnonzero(usable)
            for _ in range(_MAX_SHORTENINGS):
                trial = np.clip(here[waiting] + step[waiting], low[waiting], high[waiting])
                heights = objective(trial, rows[waiting])
                better = heights > before[waiting]
                points[rows[waiting[better]]], values[rows[waiting[better]]] = trial[better], heights[better]
                waiting = waiting[~better & (promised[waiting] > tolerance)]
                if not waiting.size:
                    break
                step /= 4
            converged[rows] = usable & (promised < 10 * _SAME_HEIGHT)
            rows = rows[values[rows] - before > tolerance]
    return points, values, converged


@cache
def _stencil(size: int) -> tuple[Floats, Rows, Rows]:
    unit = np.eye(size)
    first, second = np.triu_indices(size, 1)
    forward = np.vstack([unit, unit[first] + unit[second]])
    return _DIFFERENCE * np.vstack([np.zeros(size), forward, -forward])[:, None, :], first, second


def _derivatives(objective: BatchObjective, points: Floats, rows: Rows) -> tuple[Floats, Floats, Floats]:
    """Values, gradients and Hessians by central differences, in one call of the objective."""
    size = points.shape[1]
    offsets, first, second = _stencil(size)
    heights = objective(points + offsets, rows).T
    half = len(offsets) // 2
    centre, forward, backward = heights[:, :1], heights[:, 1 : half + 1], heights[:, half + 1 :]
    bends = (forward + backward - 2 * centre) / _DIFFERENCE**2
    hessian = bends[:, :size, None] * np.eye(size)
    hessian[:, first, second] = hessian[:, second, first] = (bends[:, size:] - bends[:, first] - bends[:, second]) / 2
    return centre[:, 0], (forward - backward)[:, :size] / (2 * _DIFFERENCE), hessian


def _newton_step(gradient: Floats, hessian: Floats, held: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """An uphill step in the coordinates that are not held, and the gain that it promises."""
    free_pairs = ~(held[:, :, None] | held[:, None, :])
    curvatures, directions = np.linalg.eigh(np.where(free_pairs, -hessian, np.eye(held.shape[1])))
    slopes = np.einsum("bij,bi->bj", directions, np.where(held, 0.0, gradient))
    lengths = np.minimum(np.abs(slopes) / np.maximum(np.abs(curvatures), 1e-12), _LONGEST_STEP)
    # On a saddle the slope vanishes, so step off it by a fixed amount.
    lengths = np.where(curvatures < -1e-3, np.maximum(lengths, 0.05), lengths)
    step = np.einsum("bij,bj->bi", directions, np.copysign(lengths, slopes))
    return step, (np.abs(slopes) * lengths).sum(axis=1) / 2
