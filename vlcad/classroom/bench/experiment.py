"""What an experiment declares, and what a plan for it costs."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.core import life_test
from reliability.core.units import DEFAULT_ACTIVATION_ENERGY_EV, DEFAULT_TEMP_C
from reliability.kind.estimates import Estimated

BUDGET = 10_000
DOUBLING_C = 30
"""An hour in the chamber costs twice as much for every so many degrees."""


@dataclass(frozen=True)
class Plan:
    units: int
    temp_c: int
    hours: int

    @property
    def acceleration(self) -> float:
        return life_test.acceleration(DEFAULT_TEMP_C, self.temp_c, DEFAULT_ACTIVATION_ENERGY_EV)

    @property
    def use_hours(self) -> float:
        return self.hours * self.acceleration


@dataclass(frozen=True)
class Trial:
    """A whole simulated test."""

    failure_hours: list[float]
    """When each failure is seen, in hours on the bench, in rising order."""
    data: dict[str, Any]
    """The input of the analysis. It holds only what was observed."""
    truth: dict[str, float]
    """The true value of each quantity that is estimated, by its label."""
    explanation: str
    """The hidden law in words."""


@dataclass(frozen=True)
class Estimate:
    value: float | None
    lower: float | None = None
    upper: float | None = None

    @classmethod
    def named(cls, numbers: Estimated, name: str) -> "Estimate":
        interval = numbers.intervals.get(name)
        return cls(getattr(numbers, name), *((interval.lower, interval.upper) if interval else ()))

    def covers(self, truth: float) -> bool | None:
        """None if there is no interval. An end that the data leave open excludes nothing."""
        if self.lower is None:
            return None
        return self.lower <= truth and (self.upper is None or truth <= self.upper)


@dataclass(frozen=True)
class Findings:
    estimates: Mapping[str, Estimate]
    """Under the labels of `Trial.truth`."""
    remark: str


@dataclass(frozen=True)
class Experiment:
    slug: str
    title: str
    question: str
    brief: str
    kind: str
    chapter: str
    unit_price: int
    hour_price: int
    """At the temperature of use."""
    hottest_c: int
    suggested: Plan
    simulate: Callable[[Plan, np.random.Generator], Trial]
    """Draws a law, and then a test of it."""
    findings: Callable[[Any], Findings]
    """From the result of the kind."""
    fixed: tuple[str, ...]
    """The kind's fields that hold the records and the question. The truth is no measure of other values of them."""

    def units_cost(self, plan: Plan) -> int:
        return plan.units * self.unit_price

    def chamber_cost(self, plan: Plan) -> int:
        return math.ceil(plan.hours * self.hour_price * 2 ** ((plan.temp_c - DEFAULT_TEMP_C) / DOUBLING_C))

    def cost(self, plan: Plan) -> int:
        return self.units_cost(plan) + self.chamber_cost(plan)


def between(rng: np.random.Generator, low: float, high: float) -> float:
    """A hidden parameter: uniform in its logarithm."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))
