"""From the catalogue's evidence to a rate and a DN law."""

from dataclasses import asdict, dataclass
from typing import Literal, Self

from django.contrib.auth.models import User
from pydantic import model_validator

from components.errors import InputError
from components.evidence import RateEvidence, StandardRate
from components.rates import PartFacts, part_facts
from reliability.core import dn, life_test
from reliability.core.units import (
    DEFAULT_ACTIVATION_ENERGY_EV,
    DEFAULT_CONFIDENCE,
    DEFAULT_REFERENCE_HOURS,
    DEFAULT_TEMP_C,
    FIT,
)
from reliability.kind.common import activation_energy_field, cv_field
from reliability.kind.fields import Celsius, Fit, Hours, Input, field, refuse


class Evidence(Input):
    """A copy of a catalogue record, kept in an analysis so that it does not change when the catalogue does."""

    basis: Literal["life_test", "declared", "fitted"]
    scope: Literal["part", "family", "technology"] = "part"
    source: str = ""
    assumed: str = ""
    date: str = ""
    reference_temp_c: Celsius = DEFAULT_TEMP_C
    temperature_kind: Literal["ambient", "junction", "unknown"] = "unknown"
    activation_energy_ev: float | None = activation_energy_field(None)
    confidence: float | None = field("Confidence", None, gt=0, lt=1)
    fit: Fit | None = None
    reference_hours: Hours | None = None
    units: int | None = field("Units", None, ge=1, le=10**12)
    failures: int | None = field("Failures", None, ge=0, le=10**12)
    hours: Hours | None = None
    test_temp_c: Celsius | None = None
    equivalent_device_hours: float | None = field("Equivalent device hours", None, ge=1e-6, le=1e24)
    dn_mean_hours: Hours | None = None
    cv: float | None = cv_field(None)

    @model_validator(mode="after")
    def _gives_a_rate(self) -> Self:
        timed = self.equivalent_device_hours or (self.hours and self.test_temp_c is not None)
        if self.basis == "life_test" and not (self.failures is not None and timed):
            raise refuse("A life test needs failures, and hours at a temperature or equivalent device hours.")
        if self.basis == "life_test" and not (self.units or self.equivalent_device_hours):
            raise refuse("A value is needed.", "units")
        if self.basis != "life_test" and not (self.fit or self.dn_mean_hours):
            raise refuse("A value is needed.", "fit")
        return self

    @classmethod
    def of(cls, evidence: RateEvidence) -> "Evidence":
        return cls(**asdict(evidence))


@dataclass(frozen=True)
class Rate:
    """A rate at one temperature, with what moves it to another."""

    fit: float
    temp_c: float
    activation_energy_ev: float
    reference_hours: float | None = None
    """None where no test stands behind the rate."""
    dn_mean_hours: float | None = None
    """Only for a DN law that was fitted to data."""
    cv: float | None = None

    def at(self, temp_c: float) -> "Rate":
        faster = life_test.acceleration(self.temp_c, temp_c, self.activation_energy_ev)
        reference_hours, dn_mean_hours = (
            None if hours is None else hours / faster for hours in (self.reference_hours, self.dn_mean_hours)
        )
        return Rate(self.fit * faster, temp_c, self.activation_energy_ev, reference_hours, dn_mean_hours, self.cv)

    def reference_hours_or(self, assumed_hours: float) -> float:
        """The assumed reference time holds at 55 °C, and moves with the temperature like a measured one."""
        faster = life_test.acceleration(DEFAULT_TEMP_C, self.temp_c, self.activation_energy_ev)
        return self.reference_hours or assumed_hours / faster


def rate_of(
    evidence: Evidence | RateEvidence, confidence: float, default_energy_ev: float = DEFAULT_ACTIVATION_ENERGY_EV
) -> Rate:
    """At the evidence's own reference temperature. Only a life test can follow `confidence`."""
    temp_c = evidence.reference_temp_c
    energy_ev = default_energy_ev if evidence.activation_energy_ev is None else evidence.activation_energy_ev
    if evidence.basis == "life_test":
        assert evidence.failures is not None
        device_hours = evidence.equivalent_device_hours
        if device_hours is None:
            assert evidence.units and evidence.hours and evidence.test_temp_c is not None  # noqa: PT018
            faster = life_test.acceleration(temp_c, evidence.test_temp_c, energy_ev)
            device_hours = evidence.units * evidence.hours * faster
        fit = life_test.failure_rate(evidence.failures, device_hours, confidence) / FIT
        return Rate(fit, temp_c, energy_ev, device_hours / evidence.units if evidence.units else None)
    if evidence.dn_mean_hours:
        # The constant rate that stands for a fitted DN law is the one with the same mean life.
        fit = evidence.fit or 1 / (evidence.dn_mean_hours * FIT)
        return Rate(fit, temp_c, energy_ev, evidence.reference_hours, evidence.dn_mean_hours, evidence.cv)
    assert evidence.fit
    return Rate(evidence.fit, temp_c, energy_ev, evidence.reference_hours)


def standard_rate(
    evidence: Evidence | RateEvidence, temp_c: float = DEFAULT_TEMP_C, confidence: float = DEFAULT_CONFIDENCE
) -> StandardRate:
    """What the catalogue shows, filters and sorts by; the setting `CATALOGUE_RATE_FUNCTION` names it."""
    rate = rate_of(evidence, confidence).at(temp_c)
    reference_hours = rate.reference_hours_or(DEFAULT_REFERENCE_HOURS)
    return StandardRate(
        fit=rate.fit,
        reference_hours=reference_hours,
        reference_hours_assumed=rate.reference_hours is None and rate.dn_mean_hours is None,
        dn_mean_hours=rate.dn_mean_hours or float(dn.mean_from_rate(rate.fit * FIT, reference_hours)),
    )


def named_part(user: User, part_id: int, field: str = "part") -> PartFacts:
    """The part that an input names. Another's part reads the same as one that does not exist."""
    if facts := part_facts(user, [part_id]).get(part_id):
        return facts
    raise InputError(f"There is no part {part_id}.", field=field)
