"""Rated lines -> the device's life under each law."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from reliability.analyses.device.input import DeviceLine
from reliability.analyses.device.rated_lines import RatedLine
from reliability.core import dn
from reliability.core.device import (
    DnParts,
    Exponential,
    Life,
    Redundant,
    Series,
    age_at_failure_share,
    dn_rule_mean,
    mean_life,
)
from reliability.core.units import FIT
from reliability.designs.conditions import Conditions
from reliability.kind.fields import Output
from reliability.kind.laws import LawAnswer


class MeanLives(Output):
    exponential_mttf_hours: float
    dn_rule_mttf_hours: float | None
    dn_exact_mttf_hours: float


def charted_ages(lives: Collection[Life], mission_hours: float) -> tuple[float, float]:
    """The first and last hours of a chart that shows the mission, and each life from 1 % to 99 % failed."""
    first = min(mission_hours / 2, *(age_at_failure_share(life, 0.01) for life in lives))
    return first, max(2 * mission_hours, *(age_at_failure_share(life, 0.99) for life in lives))


class DeviceLives:
    """Its arrays have an entry for each line that has a rate, and there must be one."""

    def __init__(
        self,
        lines: Sequence[DeviceLine],
        rates: Sequence[RatedLine | None],
        conditions: Conditions,
        assumed_hours_factor: float = 1.0,
    ) -> None:
        rated = [(line, rate) for line, rate in zip(lines, rates, strict=True) if rate]
        self._conditions = conditions
        self.rates_per_hour = np.array([rate.fit * FIT for _, rate in rated])
        self.cvs = np.array([rate.cv for _, rate in rated])
        ages = [
            rate.reference_hours * (assumed_hours_factor if rate.reference_hours_assumed else 1) for _, rate in rated
        ]
        fitted = np.array([rate.fitted_dn_mean_hours or 0.0 for _, rate in rated])
        self.dn_mean_hours = np.where(fitted > 0, fitted, dn.mean_from_rate(self.rates_per_hour, ages, self.cvs))

        self._quantities = np.array([line.quantity for line, _ in rated], dtype=float)
        self.counts = self._quantities.copy()
        """With every copy of a line's block."""
        block_of_line = np.array([line.block for line, _ in rated], dtype=object)
        self._in_series = np.ones(len(rated), dtype=bool)
        self._redundant = []
        for block in conditions.blocks:
            members = block_of_line == block.name
            self.counts[members] *= block.copies
            if block.required < block.copies and members.any():
                self._in_series &= ~members
                self._redundant.append((block, members))

    def _structure(self, series_of: Callable[[NDArray[np.float64], NDArray[np.bool_]], Life]) -> Life:
        members = [series_of(self.counts, self._in_series)] if self._in_series.any() else []
        members += [
            Redundant(series_of(self._quantities, lines), block.copies, block.required)
            for block, lines in self._redundant
        ]
        return members[0] if len(members) == 1 else Series(members)

    @property
    def fit(self) -> float | None:
        """With redundancy the device's rate is not constant."""
        return None if self._redundant else float(self.counts @ self.rates_per_hour / FIT)

    @property
    def rule_mean_hours(self) -> float | None:
        """The paper has no rule for redundancy."""
        return None if self._redundant else dn_rule_mean(self.counts, self.dn_mean_hours)

    def laws(self) -> dict[str, Life]:
        def constant(counts: NDArray[np.float64], lines: NDArray[np.bool_]) -> Life:
            return Exponential(float(counts[lines] @ self.rates_per_hour[lines]))

        def wearing(counts: NDArray[np.float64], lines: NDArray[np.bool_]) -> Life:
            return DnParts(counts[lines], self.dn_mean_hours[lines], self.cvs[lines])

        rule = {"dn_rule": DnParts(1, mean, self._conditions.cv)} if (mean := self.rule_mean_hours) else {}
        return {"exponential": self._structure(constant), **rule, "dn_exact": self._structure(wearing)}

    def answers(self) -> dict[str, LawAnswer]:
        known_means = {"dn_rule": self.rule_mean_hours}
        mission_hours = self._conditions.mission_hours
        return {law: LawAnswer.of(life, mission_hours, known_means.get(law)) for law, life in self.laws().items()}

    def mean_lives(self) -> MeanLives:
        laws = self.laws()
        return MeanLives(
            exponential_mttf_hours=mean_life(laws["exponential"]),
            dn_rule_mttf_hours=self.rule_mean_hours,
            dn_exact_mttf_hours=mean_life(laws["dn_exact"]),
        )
