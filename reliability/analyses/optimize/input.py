"""The input of the optimiser: a goal, and a design or candidates of the user's own."""

from typing import Literal, Self

from pydantic import model_validator

from reliability.analyses.device.input import CataloguePart, DeviceInput
from reliability.kind import common
from reliability.kind.fields import Celsius, Fit, Hours, Input, KindInput, Row, field, refuse
from reliability.kind.laws import LAW_NAMES, Law

MAX_LINES = 5_000
MAX_CANDIDATES = 100_000
TABLE_SECTION = "Your own table of candidates"
_RULES, _CONDITIONS, _SEARCH = "Which parts may be chosen", "Conditions", "Search"

Standing = Literal["approved", "equivalent", "unknown", "suggested", "refused"]
"""`unknown` lacks a rating to compare, `suggested` needs a person's judgement, and `refused` cannot stand in."""


class OptimizeGoal(Input):
    law: Law = field("Law", "exponential", choices=LAW_NAMES)
    budget: float | None = field(
        "Budget for one device", None, ge=0, le=1e24, help="Finds the most reliable choice that costs no more."
    )
    target_mttf_hours: Hours | None = field(
        "Target mean life", None, unit="h", help="Finds the cheapest choice that lasts as long."
    )
    target_reliability: float | None = field(
        "Target reliability", None, percent=True, ge=1e-9, le=1 - 1e-12, help="The same, at the mission time."
    )

    accept_unknown: bool = field(
        "Parts with unknown ratings", False, section=_RULES, help="Each is flagged. An IC still needs approval."
    )
    replace_unknown: bool = field(
        "Parts for lines with no price or rate",
        False,
        section=_RULES,
        help="Such a line must then take one of its candidates. Otherwise it stays as it is.",
    )
    like_for_like: bool = field(
        "Only like for like", False, section=_RULES, help="Never swap a handbook rate for a maker's, or the reverse."
    )

    mission_hours: Hours | None = field(
        "Mission time", None, unit="h", section=_CONDITIONS, help="The design's, or else 5 years."
    )
    temp_min_c: Celsius | None = field("Coldest it must work at", None, unit="°C", section=_CONDITIONS)
    temp_max_c: Celsius | None = field("Hottest it must work at", None, unit="°C", section=_CONDITIONS)
    build_quantity: int | None = field(
        "Devices to build", None, ge=1, le=common.MAX_COUNT, section=_CONDITIONS, help="Picks the price breaks."
    )
    currency: str = field("Currency", "", max_length=10, section=_CONDITIONS, help="That of most lines, by default.")
    cv: float | None = common.cv_field(None, section=_CONDITIONS)

    front_points: int = field("Points on the front", 25, ge=2, le=200, section=_SEARCH)
    time_limit_seconds: float = field(
        "Time limit", 30.0, unit="s", gt=0, le=600, section=_SEARCH, help="Then the best choice so far is given."
    )

    @model_validator(mode="after")
    def _can_be_asked(self) -> Self:
        if self.target_mttf_hours and self.law == "dn_exact":
            raise refuse(
                "Under the exact DN law the mean life is not a sum over the lines, so it cannot be optimised exactly. "
                "Give a target reliability at the mission time.",
                "target_mttf_hours",
            )
        if self.temp_min_c is not None and self.temp_max_c is not None and self.temp_min_c > self.temp_max_c:
            raise refuse("Cannot be above the hottest temperature.", "temp_min_c")
        return self

    @property
    def has_target(self) -> bool:
        return bool(self.target_mttf_hours or self.target_reliability)

    def stated_conditions(self) -> dict[str, float]:
        """Those that replace the design's."""
        names = {"mission_hours", "temp_min_c", "temp_max_c", "build_quantity", "cv"}
        return self.model_dump(include=names, exclude_none=True)


class SlotCandidate(Row):
    name: str = field("Candidate", min_length=1, max_length=200, aliases=("Part", "Part number", "MPN"))
    fit: Fit | None = field("Rate", None, unit="FIT", aliases=("Failure rate", "Lambda"), help="Of one part, in use.")
    reference_hours: Hours | None = field("Reference time", None, unit="h")
    price: float | None = field("Price", None, ge=0, le=1e12, aliases=("Unit price", "Cost", "Unit cost"))
    temp_min_c: Celsius | None = field("Rated from", None, unit="°C", aliases=("Tmin", "Min temperature"))
    temp_max_c: Celsius | None = field("Rated to", None, unit="°C", aliases=("Tmax", "Max temperature"))

    @model_validator(mode="after")
    def _ordered_range(self) -> Self:
        if self.temp_min_c is not None and self.temp_max_c is not None and self.temp_min_c > self.temp_max_c:
            raise refuse("Cannot be above the highest rated temperature.", "temp_min_c")
        return self


class CandidateSlot(Input):
    name: str = field("Name", "", max_length=200)
    quantity: int = field("Quantity", 1, ge=1, le=common.MAX_COUNT)
    candidates: list[SlotCandidate] = field("Candidates", min_length=1, max_length=1000)


class _Placed(Input):
    slot: str = field("Line", "", max_length=200, aliases=("Designators", "Reference", "Position"))
    quantity: int | None = field("Quantity", None, ge=1, le=common.MAX_COUNT, aliases=("Qty", "Count"))


class CandidateRow(SlotCandidate, _Placed):
    """A row with no line belongs to the line above it, and a line's quantity need stand only once."""


class Alternative(Input):
    """A catalogue part that could take the place of a line's."""

    line: int = field("The line's place in the design, from 0", ge=0, lt=MAX_LINES)
    part: CataloguePart
    standing: Standing
    doubts: list[str] = field("What is unknown or differs", [], max_length=100)


class OptimizeInput(OptimizeGoal, KindInput):
    design: int | None = common.design_field(hidden=True, help="A saved design, whose candidates VLCAD gathers.")
    slots: list[CandidateSlot] = field("Lines with their candidates", [], hidden=True, max_length=MAX_LINES)
    candidates: list[CandidateRow] = field(
        "Candidates",
        [],
        max_length=MAX_CANDIDATES,
        section=TABLE_SECTION,
        help="In place of a design: a row for each part that could fill a line, with its rate in use.",
    )
    device: DeviceInput | None = field("Filled in from `design`", None, hidden=True)
    alternatives: list[Alternative] = field("Filled in from `design`", [], hidden=True, max_length=MAX_CANDIDATES)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        given = [name for name in ("design", "slots", "candidates", "device") if getattr(self, name)]
        if len(given) > 1:
            raise refuse(f"Give {given[0]} or {given[1]}, not both.", given[1])
        if not given:
            raise refuse(
                "There is nothing to choose from: give a design, slots or a table of candidates.", "candidates"
            )
        line_count = len(self.device.lines) if self.device else 0
        if any(alternative.line >= line_count for alternative in self.alternatives):
            raise refuse("Each must name a line of the device.", "alternatives")
        slots = self.own_slots()
        if max(len(slots), line_count) > MAX_LINES or sum(len(slot.candidates) for slot in slots) > MAX_CANDIDATES:
            raise refuse(
                f"The optimiser takes at most {MAX_LINES:,} lines and {MAX_CANDIDATES:,} candidates.", given[0]
            )
        return self

    def own_slots(self) -> list[CandidateSlot]:
        """The user's own candidates, in whichever shape they came."""
        rows: dict[str, list[CandidateRow]] = {}
        quantities: dict[str, int] = {}
        name = ""
        for index, row in enumerate(self.candidates):
            if not (name := row.slot or name):
                raise refuse("Name the line that this candidate is for.", f"candidates.{index}.slot")
            if row.quantity and quantities.setdefault(name, row.quantity) != row.quantity:
                raise refuse(f"An earlier row gives {name} {quantities[name]:,}.", f"candidates.{index}.quantity")
            rows.setdefault(name, []).append(row)
        return self.slots or [
            CandidateSlot.model_construct(name=name, quantity=quantities.get(name, 1), candidates=list(candidates))
            for name, candidates in rows.items()
        ]
