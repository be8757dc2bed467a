"""The input of `early-failures`, and the records that it describes."""

import math
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from components import formatting as show
from reliability.analyses.life_fit.observations import MAX_HOURS, MIN_HOURS, Observation, check_totals, lifetimes_of
from reliability.core import life_test
from reliability.core.early_failures.records import Records, choose_edges, count_between
from reliability.core.life_fit.lifetimes import Lifetimes
from reliability.kind import common
from reliability.kind.fields import Celsius, Hours, Input, KindInput, Row, field, refuse
from reliability.kind.reading import MAX_TABLE_ROWS

MAX_INTERVALS = 1000

_UNITS = "If the table does not count the units"
_TEMPERATURE = "Burn-in at a raised temperature"
_LEAVE_OUT = "Leave a stretch of time out"
_METHOD = "Method"
_MAX_COST = 1e12
_MIN_ACCELERATION, _MAX_ACCELERATION = 1e-3, 1e9


class BurnInInterval(Row):
    start_hours: float | None = field("Start", None, unit="h", ge=0, le=MAX_HOURS)
    """The end of the interval before, if not given."""
    end_hours: float = field("End", unit="h", ge=0, le=MAX_HOURS)
    units: float | None = field("Units", None, ge=0, le=common.MAX_COUNT)
    failures: int = field("Failures", ge=0, le=common.MAX_COUNT)


class BurnInCosts(Input):
    per_unit_hour: float = field("An hour of burn-in, per unit", ge=1e-12, le=_MAX_COST)
    factory_repair: float = field("A repair in the factory", ge=0, le=_MAX_COST)
    field_repair: float = field("A failure in the field", ge=0, le=_MAX_COST, help="All three in one currency.")


class ExpectedMixture(Input):
    rate_weak: float = field("Rate of weak units, λ₁", unit="1/h", ge=1e-12, le=1e6)
    rate_sound: float = field("Rate of sound units, λ₂", unit="1/h", ge=0, le=1e6)
    share_weak: float = field(
        "Weak share, b₁", percent=True, ge=1e-9, le=0.999, help="Drawn beside the records, or planned on without them."
    )

    @model_validator(mode="after")
    def _weak_units_fail_sooner(self) -> Self:
        if self.rate_weak <= self.rate_sound:
            raise refuse("Must be above the rate of sound units.", "rate_weak")
        return self


class EarlyFailuresInput(KindInput):
    intervals: list[BurnInInterval] = field("Failures per interval", [], max_length=MAX_INTERVALS)
    observations: list[Observation] = field("Failure and survival times", [], max_length=MAX_TABLE_ROWS)
    defect_share: float = field("Share of defects to reveal", 0.9, percent=True, ge=0.01, le=0.9999)
    warranty_hours: Hours = field("Warranty, as time in use", 8760.0, unit="h")
    costs: BurnInCosts | None = field("Costs, to find the cheapest burn-in (optional)", None)

    units_on_test: int | None = field("Units at the start", None, ge=1, le=common.MAX_COUNT, section=_UNITS)
    test_hours: float | None = field(
        "Length of the test", None, unit="h", ge=1e-6, le=MAX_HOURS, section=_UNITS, help="For a list of failure times."
    )
    failed_units_return: bool = field("Failed units are repaired and go back on test", False, section=_UNITS)

    burn_in_temp_c: Celsius | None = field("Burn-in temperature", None, unit="°C", section=_TEMPERATURE)
    use_temp_c: Celsius = common.use_temp_field(section=_TEMPERATURE)
    activation_energy_ev: float = common.activation_energy_field(section=_TEMPERATURE)
    acceleration_factor: float | None = field(
        "Acceleration factor",
        None,
        ge=_MIN_ACCELERATION,
        le=_MAX_ACCELERATION,
        section=_TEMPERATURE,
        help="In place of the temperatures.",
    )

    leave_out_from_hours: float | None = field("From", None, unit="h", ge=0, le=MAX_HOURS, section=_LEAVE_OUT)
    leave_out_to_hours: float | None = field(
        "To", None, unit="h", ge=MIN_HOURS, le=MAX_HOURS, section=_LEAVE_OUT, help="Empty for the end of the records."
    )

    expected_mixture: ExpectedMixture | None = field("Mixture", None, section="A mixture of two exponentials")

    run_in_hours: float | None = field(
        "Run-in time of the cutoff model",
        None,
        unit="h",
        ge=MIN_HOURS,
        le=MAX_HOURS,
        section=_METHOD,
        help="Estimated if empty.",
    )
    bin_hours: float | None = field(
        "Count failure times in intervals of",
        None,
        unit="h",
        ge=MIN_HOURS,
        le=MAX_HOURS,
        section=_METHOD,
        help="If empty, the intervals lengthen with time.",
    )
    confidence: float = field("Confidence", 0.9, percent=True, ge=0.5, le=0.999, section=_METHOD)
    significance: float = field("Significance of the tests", 0.05, percent=True, ge=0.01, le=0.2, section=_METHOD)
    resamples: int = field("Simulated tests", 1000, ge=200, le=10_000, section=_METHOD)
    seed: int = field("Seed", 0, ge=0, le=2**31 - 1, section=_METHOD)

    @model_validator(mode="after")
    def _describes_one_test(self) -> Self:
        if self.intervals and self.observations:
            raise refuse("Give failures per interval or failure times, not both.", "observations")
        if self.burn_in_temp_c is not None and self.acceleration_factor is not None:
            raise refuse("Give this or the burn-in temperature, not both.", "acceleration_factor")
        if not _MIN_ACCELERATION <= self.acceleration <= _MAX_ACCELERATION:
            message = f"These temperatures give an acceleration of {show.number(self.acceleration)}. Check them."
            raise refuse(message, "burn_in_temp_c")
        if self.left_out and self.left_out[1] <= self.left_out[0]:
            raise refuse("Must be after the start of the stretch.", "leave_out_to_hours")
        if self.has_records:
            self._check_records()
        elif self.expected_mixture is None:
            raise refuse("Cannot be empty. Type, paste or upload the records of a test.", "intervals")
        return self

    def _check_records(self) -> None:
        if self.observations and self.failed_units_return:
            if not (self.units_on_test and self.test_hours) or any(row.status != "failed" for row in self.observations):
                message = "List only the failures, and give the units and the length of the test."
                raise refuse(message, "failed_units_return")
            check_totals(self.observations, None, self.test_hours)
        elif self.observations:
            check_totals(self.observations, self.units_on_test, self.test_hours)
        kept = self.kept(self.records())
        if not len(kept):
            at_fault = "leave_out_from_hours" if self.left_out else "intervals"
            raise refuse("No interval with units on test is left.", at_fault)
        if self.run_in_hours is not None and self.run_in_hours <= kept.start_hours[0]:
            raise refuse(f"Must be after the records begin, at {show.exact(kept.start_hours[0], 'h')}.", "run_in_hours")

    @property
    def has_records(self) -> bool:
        return bool(self.intervals or self.observations)

    @property
    def planned_quantity(self) -> Literal["cheapest_hours", "hours_to_reveal"]:
        return "cheapest_hours" if self.costs else "hours_to_reveal"

    @property
    def acceleration(self) -> float:
        """Hours of use in one hour of the test."""
        if self.burn_in_temp_c is None:
            return self.acceleration_factor or 1.0
        return life_test.acceleration(self.use_temp_c, self.burn_in_temp_c, self.activation_energy_ev)

    @property
    def left_out(self) -> tuple[float, float] | None:
        if self.leave_out_from_hours is None and self.leave_out_to_hours is None:
            return None
        return self.leave_out_from_hours or 0.0, self.leave_out_to_hours or math.inf

    def lifetimes(self) -> Lifetimes:
        # A unit that goes back on test is counted again, as a survivor.
        returned = sum(row.count for row in self.observations) if self.failed_units_return else 0
        return lifetimes_of(self.observations, (self.units_on_test or 0) + returned, self.test_hours)

    def records(self) -> Records:
        """Every interval with units on test, those left out included."""
        records = self._binned() if self.observations else self._counted()
        return records.select(records.units > 0)

    def kept(self, records: Records) -> Records:
        return records.select(~records.overlaps(*self.left_out)) if self.left_out else records

    def _binned(self) -> Records:
        lifetimes = self.lifetimes()
        end = lifetimes.end_hours
        if self.bin_hours and end / self.bin_hours > MAX_INTERVALS:
            raise refuse(f"This gives more than {MAX_INTERVALS:,} intervals. Make them longer.", "bin_hours")
        edges = np.append(np.arange(0, end, self.bin_hours), end) if self.bin_hours else choose_edges(lifetimes)
        cuts = [hours for hours in self.left_out or () if MIN_HOURS < hours < end]
        records = count_between(lifetimes, np.append(edges, cuts))
        if self.failed_units_return and self.units_on_test:
            return Records.of(records.start_hours, records.end_hours, self.units_on_test, records.failures)
        return records

    def _counted(self) -> Records:
        rows = list(enumerate(self.intervals))
        if all(row.start_hours is not None for row in self.intervals):
            rows.sort(key=lambda entry: entry[1].start_hours or 0)
        table, previous_end = [], 0.0
        remaining: float | None = self.units_on_test
        for index, row in rows:
            start = previous_end if row.start_hours is None else row.start_hours
            units = remaining if row.units is None else row.units
            if start < previous_end * (1 - 1e-9):
                message = f"The interval overlaps another, which ends at {show.exact(previous_end, 'h')}."
                raise refuse(message, f"intervals.{index}.start_hours")
            if row.end_hours < max(start * (1 + 1e-9), MIN_HOURS):
                message = f"Must be after the start of the interval, {show.exact(start, 'h')}."
                raise refuse(message, f"intervals.{index}.end_hours")
            if units is None:
                raise refuse("A value is needed, since the table does not give the units on test.", "units_on_test")
            if 0 < units < 1e-6:
                raise refuse("Must be 0, or at least 0.000001.", f"intervals.{index}.units")
            if row.failures > units and not (self.failed_units_return and units):
                message = f"Is more than the {show.exact(units)} units on test."
                advice = " If failed units go back on test, say so (failed_units_return)." if units else ""
                raise refuse(message + advice, f"intervals.{index}.failures")
            table.append((start, row.end_hours, units, row.failures))
            previous_end, remaining = row.end_hours, units if self.failed_units_return else units - row.failures
        return Records.of(*zip(*table, strict=True))
