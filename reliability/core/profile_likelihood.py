"""Profile-likelihood intervals for any quantities of a fitted model.

The interval of a quantity is its range over the likelihood region: the points whose log-likelihood is within
chi2(confidence; 1) / 2 of the peak. So one region serves parameters, curves and burn-in times alike. Its extremes are
found by differential evolution, which needs no derivatives and follows the bent ridges of small samples.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv

from reliability.core.maximum_likelihood import Axis, LogLikelihood, Peak, climb, limits
from reliability.core.progress import Progress, no_progress
from reliability.core.units import Floats

Measure = Callable[[Floats], Mapping[str, Floats]]
"""Points (n, coordinates) -> named quantities, n of each. Infinity is allowed; a quantity with no lower end gets 0."""

_BAND_POINTS = 1500
_OPEN_DRIFT = 0.1
_ELITE = 8
_TRIALS = 12
_ROUNDS_PER_COORDINATE = 8


@dataclass(frozen=True)
class Estimate:
    """A value that the data do not fix is None, as is an infinite one. So is the end of an interval that has none."""

    value: float | None
    lower: float | None = None
    upper: float | None = None

    def spanning(self, other: "Estimate") -> "Estimate":
        """The same value, with an interval that holds both."""
        lower = min((end for end in (self.lower, other.lower) if end is not None), default=None)
        upper = None if self.upper is None or other.upper is None else max(self.upper, other.upper)
        return Estimate(self.value, lower, upper)


@dataclass(frozen=True)
class Region:
    estimates: dict[str, Estimate]
    points: Floats
    """Points of the region, thickest near the extremes; the range of a curve over them is its band."""


def finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def values_at(peak: Peak, measure: Measure) -> dict[str, float | None]:
    """Each quantity at the peak, or None if it differs at a point that is as likely."""
    with np.errstate(all="ignore"):
        found = measure(np.vstack([peak.point, peak.rivals]))
    return {
        name: finite(values.flat[0]) if np.allclose(values, values.flat[0], rtol=0.01, atol=0) else None
        for name, values in found.items()
    }


def explore(
    log_likelihood: LogLikelihood,
    peak: Peak,
    axes: tuple[Axis, ...],
    confidence: float,
    measure: Measure,
    candidates: Floats,
    progress: Progress = no_progress,
) -> Region:
    """Each quantity with its interval. `candidates` are spread over the axes, to find outlying parts of the region."""
    rng = np.random.default_rng(0)  # A numerical method, not a simulation: the user's seed must not move it.
    lower, upper = limits(axes)
    centre = peak.point
    top, allowed_drop = float(log_likelihood(centre)), float(gammaincinv(0.5, confidence))

    def quantities(points: Floats) -> Floats:
        return np.column_stack(list(measure(points).values()))

    def onto_edge(trials: Floats, passes: int) -> Floats:
        """Slide trials along their rays from the peak towards the edge, and keep the last place inside."""
        kept = np.full_like(trials, np.nan)
        for _ in range(passes):
            trials = np.clip(trials, lower, upper)
            drops = np.nan_to_num(top - log_likelihood(trials), nan=np.inf)
            kept[drops <= allowed_drop] = trials[drops <= allowed_drop]
            stretch = np.sqrt(0.999 * allowed_drop / np.maximum(drops, 1e-12))
            trials = centre + (trials - centre) * np.clip(stretch, 0.05, 4)[:, None]
        return kept[~np.isnan(kept[:, 0])]

    def scores_of(points: Floats) -> Floats:
        values = np.hstack([quantities(points), points])
        scores = np.hstack([values, -values])
        return np.where(np.isnan(scores), -np.inf, scores)

    with np.errstate(all="ignore"):
        around = centre + rng.normal(size=(40 * len(axes), len(axes))) * 0.1
        inside = candidates[log_likelihood(candidates) >= top - allowed_drop]
        pool = np.vstack([np.tile(centre, (_ELITE, 1)), onto_edge(around, 6), rng.permutation(inside)[:300]])
        scores, found = scores_of(pool), [pool]
        rounds = _ROUNDS_PER_COORDINATE * len(axes)
        for done in range(rounds):
            progress(done / rounds)
            ranks = np.argsort(-scores, axis=0, kind="stable")[:_ELITE]
            fresh = onto_edge(_breed(pool[ranks], rng), 3)
            survivors = np.unique(ranks)
            pool, scores = np.vstack([pool[survivors], fresh]), np.vstack([scores[survivors], scores_of(fresh)])
            found.append(fresh)
        highest, lowest = (pool[best[: -len(axes)]] for best in np.split(scores.argmax(axis=0), 2))
        low, high = np.diag(quantities(lowest)), np.diag(quantities(highest))
        no_lower = _drift(log_likelihood, quantities, lowest, axes) < -_OPEN_DRIFT
        no_upper = _drift(log_likelihood, quantities, highest, axes) > _OPEN_DRIFT
    low, high = np.where(no_lower, 0.0, low), np.where(no_upper, np.inf, high)
    values = values_at(peak, measure).items()
    estimates = {name: Estimate(value, finite(low[i]), finite(high[i])) for i, (name, value) in enumerate(values)}
    points = np.vstack(found)
    return Region(estimates, np.vstack([highest, lowest, points[:: 1 + len(points) // _BAND_POINTS]]))


def _breed(elite: Floats, rng: np.random.Generator) -> Floats:
    """Trials near the leaders for each extreme; `elite` is shaped (rank, extreme, coordinates)."""
    _, extremes, size = elite.shape
    shape = (_TRIALS, extremes)
    own = np.arange(extremes)
    leaders = elite[rng.integers(2, size=shape), own]
    near = elite[rng.integers(_ELITE, size=shape), own] - elite[rng.integers(_ELITE, size=shape), own]
    far = elite[0, rng.integers(extremes, size=shape)] - elite[0, rng.integers(extremes, size=shape)]
    trials = leaders + near * rng.uniform(0.3, 2, (*shape, 1)) + far * 10 ** rng.uniform(-3, -0.3, (*shape, 1))
    return np.asarray(trials.reshape(-1, size))


def _drift(
    log_likelihood: LogLikelihood, quantities: Callable[[Floats], Floats], extremes: Floats, axes: tuple[Axis, ...]
) -> Floats:
    """How much each quantity still moves, in proportion, along the ridge past an open end that its extreme lies on.

    An extreme that moves was set by the end of the search and not by the data.
    """
    lower, upper = limits(axes)
    open_lower, open_upper = ~np.array([(axis.closed_lower, axis.closed_upper) for axis in axes]).T
    outward = 1.0 * (open_upper & (extremes > upper - 0.1)) - (open_lower & (extremes < lower + 0.1))
    if not outward.any():
        return np.zeros(len(extremes))
    # Where two ends meet, one is held and the other may follow it.
    held = (outward != 0) & (np.cumsum(outward != 0, axis=1) == 1)

    def on_ridge(starts: Floats) -> Floats:
        low, high = np.where(held, starts, lower - 2 * open_lower), np.where(held, starts, upper + 2 * open_upper)
        return np.diag(quantities(climb(lambda points, _: log_likelihood(points), starts, low, high, 1e-6)[0]))

    near, far = on_ridge(extremes), on_ridge(extremes + 0.7 * outward)
    return np.asarray((far - near) / np.maximum(np.abs(near), np.abs(np.diag(quantities(extremes)))))
