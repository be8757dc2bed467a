"""The result of a device analysis."""

from reliability.analyses.device.advice import AdviceStep
from reliability.analyses.device.lives import MeanLives
from reliability.analyses.device.rated_lines import RateSource
from reliability.kind.fields import KindResult, Output
from reliability.kind.laws import Curves, Law, LawAnswer


class Counts(Output):
    """In placements: listed = fitted + not_fitted + non_components."""

    listed: int
    fitted: int
    not_fitted: int
    non_components: int
    unrated: int
    """Fitted, but with no rate."""
    estimated: int
    """Rated by a handbook class that VLCAD estimated."""
    needs_review: int


class LineResult(Output):
    """One for each line of the input, in its order. What is unknown, or does not apply, is null."""

    name: str
    quantity: int
    status: str
    source: RateSource | None = None
    provenance: str = ""
    handbook_class: str = ""
    estimated: bool = False
    needs_review: bool = False
    fit: float | None = None
    """Of one part, under the device's conditions."""
    total_fit: float | None = None
    share: float | None = None
    """Of the sum of all the parts' rates."""
    dn_share: float | None = None
    """Of the parts' cumulative DN hazard at the device's B10 life."""
    dn_mean_hours: float | None = None
    reference_hours: float | None = None
    reference_hours_assumed: bool = False
    unit_price: float | None = None
    currency: str = ""


class SourceShare(Output):
    source: RateSource
    placements: int
    fit: float
    share: float


class DeviceCost(Output):
    """Of one device's priced parts. Currencies are never converted."""

    total: float | None
    """Null if nothing is priced, or the prices are in several currencies."""
    currency: str
    by_currency: dict[str, float]
    unpriced: int
    """Placements that the total leaves out."""


class OutOfRange(Output):
    name: str
    temp_min_c: float | None
    temp_max_c: float | None
    coldest_c: float
    hottest_c: float


class Requirement(Output):
    law: Law
    met: bool | None
    """Null where it cannot be judged, as when an incomplete total passes."""
    verdict: str


class LifeAtTemperature(MeanLives):
    use_temp_c: float


class ReferenceTimeSensitivity(Output):
    placements: int
    """Those whose reference time is assumed."""
    at_half: MeanLives
    at_twice: MeanLives


class DeviceResult(KindResult):
    """The laws are null if no line has a rate. With redundancy `fit` and `dn_rule` are null."""

    fit: float | None = None
    exponential: LawAnswer | None = None
    dn_rule: LawAnswer | None = None
    dn_exact: LawAnswer | None = None
    complete: bool
    """Whether every fitted part has a rate."""
    requirement: Requirement | None
    counts: Counts
    cost: DeviceCost
    sources: list[SourceShare]
    out_of_range: list[OutOfRange]
    unknown_temperature_range: int
    assumed_reference_time: ReferenceTimeSensitivity | None = None
    by_temperature: list[LifeAtTemperature] = []
    advice: list[AdviceStep] = []
    lines: list[LineResult]
    curves: Curves | None = None

    def answers(self) -> dict[str, LawAnswer]:
        laws = {"exponential": self.exponential, "dn_rule": self.dn_rule, "dn_exact": self.dn_exact}
        return {law: answer for law, answer in laws.items() if answer}

    def misses_requirement(self) -> bool:
        return self.requirement is not None and self.requirement.met is False

    def leaves_requirement_undecided(self) -> bool:
        return self.requirement is not None and self.requirement.met is None
