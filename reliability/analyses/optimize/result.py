"""The result of the optimiser."""

from reliability.analyses.device.rated_lines import RateSource
from reliability.analyses.optimize.input import Standing
from reliability.analyses.optimize.options import Exclusion, Hold
from reliability.kind.fields import KindResult, Output
from reliability.kind.laws import Law


class ChoiceFigures(Output):
    """Of one device, under the chosen law."""

    cost: float | None
    """Null if no part has a price."""
    mttf_hours: float
    reliability: float
    """At the mission time."""
    failure_probability: float
    """1 - reliability, which keeps its digits where that rounds to 1."""
    fit: float | None
    unpriced: int
    """Parts that the cost leaves out: they have no price, or one in another currency."""
    unrated: int
    """Parts that the life leaves out."""


class PartSwap(Output):
    """For the user's own candidates every line has one, and what it replaces is null."""

    line: int
    """The line's place in the design or among the slots, from 0."""
    name: str
    quantity: int
    part: str
    part_id: int | None
    fit: float | None
    source: RateSource | None
    unit_price: float | None
    replaces: str | None
    old_fit: float | None
    old_source: RateSource | None
    old_unit_price: float | None
    unlike: bool
    """One of the two rates is a handbook's and the other is not."""
    doubts: list[str]


class FrontPoint(ChoiceFigures):
    number: int
    """From 1, by rising cost."""
    optimal: bool
    gap: float
    """The share of the minimised cost or loss that a better choice might still save."""
    swaps: list[PartSwap]
    like_for_like: ChoiceFigures | None
    """Where there are unlike swaps: the figures without those."""


class CandidateResult(Output):
    name: str
    part_id: int | None
    standing: Standing | None
    """Null for the line's present part."""
    fit: float | None
    source: RateSource | None
    provenance: str
    unit_price: float | None
    """At the quantity that this line alone buys."""
    currency: str
    excluded: Exclusion | None
    doubts: list[str]


class LineCandidates(Output):
    line: int
    name: str
    quantity: int
    held: Hold | None
    """Why the line stays as it is."""
    candidates: list[CandidateResult]


class Remedy(Output):
    text: str
    label: str
    changes: dict[str, float | bool | None]
    """The fields of the input to change. Empty where only another candidate would help."""


class OptimizeResult(KindResult):
    """Where no choice is feasible, the answer's fields are null and `remedies` says what would be."""

    law: Law
    feasible: bool
    goal_unconfirmed: bool = False
    """The answer keeps to the budget only by a cost that omits parts, or meets the target only by such a life."""
    optimal: bool = False
    """True only when it is proven."""
    gap: float | None = None
    choice: list[str] | None = None
    """The part of each fitted line."""
    cost: float | None = None
    currency: str
    mttf_hours: float | None = None
    reliability: float | None = None
    mission_hours: float
    point: int | None = None
    """The answer's number on the front, where its swaps are."""
    remedies: list[Remedy] = []
    current: ChoiceFigures | None = None
    """The design as it is."""
    front: list[FrontPoint] = []
    lines: list[LineCandidates]

    @property
    def answer(self) -> FrontPoint | None:
        return self.front[self.point - 1] if self.point else None

    def misses_requirement(self) -> bool:
        return not self.feasible

    def leaves_requirement_undecided(self) -> bool:
        return self.goal_unconfirmed
