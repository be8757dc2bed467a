"""The input -> each line's options: rated, priced, and marked where they may not be chosen."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from reliability.analyses.device.checks import installed_counts, rated_range_c
from reliability.analyses.device.input import CataloguePart, DeviceInput, DeviceLine
from reliability.analyses.device.rated_lines import RatedLine, rate_lines
from reliability.analyses.optimize.equivalence import temperature_verdict
from reliability.analyses.optimize.gather import needed_range_c
from reliability.analyses.optimize.input import OptimizeGoal, OptimizeInput, Standing
from reliability.core.optimize.slots import Prices
from reliability.designs.schema import DesignLine

Hold = Literal["locked", "no_rate", "no_price", "other_currency"]
Exclusion = Literal["refused", "needs_approval", "unknown_data", "no_rate", "no_price", "other_currency", "unlike"]
HOLD_NAMES: dict[str, str] = {
    "locked": "Locked",
    "no_rate": "Has no rate",
    "no_price": "Has no price",
    "other_currency": "Priced in another currency",
}
EXCLUSION_NAMES: dict[str, str] = {
    "refused": "Cannot stand in",
    "needs_approval": "Needs your approval",
    "unknown_data": "Has unknown ratings",
    "unlike": "Not like for like",
} | HOLD_NAMES

# What a line says of its old part, and not of its place on the board.
_OF_THE_OLD_PART = (
    *("fit", "reference_hours", "reference_temp_c", "activation_energy_ev", "forecast", "handbook_class"),
    *("estimated", "needs_review", "unit_price", "currency", "temp_min_c", "temp_max_c", "description"),
    "supplier_code",
)


def part_name(line: DeviceLine) -> str:
    name = line.catalogue.part_number if line.catalogue else line.part_number or line.value or line.description
    return name[:100] or line.label


def swap_changes(line: DeviceLine, part: CataloguePart) -> dict[str, Any]:
    """What another part changes in a line. The search and a saved variant both use it, and so agree."""
    value_names_part = line.value and line.value.casefold() in part_name(line).casefold() and line.catalogue
    return {name: DesignLine.model_fields[name].default for name in _OF_THE_OLD_PART} | {
        "part_number": part.part_number,
        "manufacturer": part.manufacturer,
        "value": part.part_number if value_names_part and len(line.value) > 4 else line.value,
        "evidence": f"Chosen by the optimiser in place of {part_name(line)}.",
    }


@dataclass(frozen=True)
class Option:
    name: str
    line: DeviceLine
    """As it would be with this part."""
    rate: RatedLine | None
    standing: Standing | None = None
    """None for the line's present part."""
    doubts: Sequence[str] = ()
    excluded: Exclusion | None = None

    @property
    def prices(self) -> Prices:
        if self.line.unit_price is not None:
            return ((1, self.line.unit_price),)
        breaks = self.line.catalogue.price_breaks if self.line.catalogue else []
        return tuple(sorted((price.quantity, price.unit_price) for price in breaks))

    @property
    def currency(self) -> str:
        part = self.line.catalogue
        return part.currency if part and self.line.unit_price is None else self.line.currency

    def lacks(self, currency: str) -> Literal["no_rate", "no_price", "other_currency"] | None:
        if not self.rate:
            return "no_rate"
        if not self.prices:
            return "no_price"
        return None if self.currency == currency else "other_currency"

    def is_unlike(self, other: "Option | None") -> bool:
        """Whether just one of the two has a handbook rate."""
        rates = (self.rate, other.rate if other else None)
        return {rate.source == "handbook" for rate in rates if rate} == {True, False}


@dataclass(frozen=True)
class LineOptions:
    index: int
    name: str
    count: int
    """In one device, with every copy of its block."""
    present: Option | None
    """None in the user's own table, where no candidate is the present one."""
    others: Sequence[Option]
    held: Hold | None = None

    @property
    def choosable(self) -> list[Option]:
        present = [self.present] if self.present and not self.present.excluded else []
        return present if self.held else present + [option for option in self.others if not option.excluded]


@dataclass(frozen=True)
class Problem:
    device: DeviceInput
    lines: Sequence[LineOptions]
    """Those that are fitted."""
    currency: str


def _exclusion(goal: OptimizeGoal, option: Option, present: Option | None, currency: str) -> Exclusion | None:
    if option.standing == "refused":
        return "refused"
    if lack := option.lacks(currency):
        return lack
    if option.standing == "suggested":
        return "needs_approval"
    if option.standing == "unknown" and not goal.accept_unknown:
        return "unknown_data"
    return "unlike" if goal.like_for_like and option.is_unlike(present) else None


def _decided(goal: OptimizeGoal, line: LineOptions, currency: str) -> LineOptions:
    present = line.present
    others = [replace(option, excluded=_exclusion(goal, option, present, currency)) for option in line.others]
    line = replace(line, others=others)
    if present is None:
        return line
    if present.line.locked:
        return replace(line, held="locked")
    lack, can_change = present.lacks(currency), any(not option.excluded for option in others)
    if lack and not (goal.replace_unknown and can_change):
        return replace(line, held=lack)
    # A part that is out of its temperature range gives way, if there is another to take its place.
    must_go: Exclusion | None = lack or ("refused" if present.doubts and can_change else None)
    return replace(line, present=replace(present, excluded=must_go))


def _of_design(given: OptimizeInput, device: DeviceInput) -> list[LineOptions]:
    swapped = []
    for one in given.alternatives:
        line = device.lines[one.line]
        swapped.append(line.model_copy(update=swap_changes(line, one.part) | {"catalogue": one.part}))
    others = defaultdict(list)
    for one, line, rate in zip(given.alternatives, swapped, rate_lines(swapped, device), strict=True):
        others[one.line].append(Option(one.part.part_number, line, rate, one.standing, one.doubts))

    def present(line: DeviceLine, rate: RatedLine | None) -> Option:
        verdict = temperature_verdict(rated_range_c(line), needed_range_c(line, device))
        return Option(part_name(line), line, rate, doubts=verdict.doubts if verdict.standing == "refused" else ())

    columns = zip(device.lines, rate_lines(device.lines, device), installed_counts(device), strict=True)
    return [
        LineOptions(index, line.label, count, present(line, rate), others[index])
        for index, (line, rate, count) in enumerate(columns)
        if count
    ]


def _of_table(given: OptimizeInput) -> tuple[DeviceInput, list[LineOptions]]:
    """Each candidate is a line with a rate of its own, which holds as it is at the default temperature."""
    slots = given.own_slots()
    blanks = [
        DeviceLine(name=slot.name or f"Line {index + 1}", quantity=slot.quantity, currency=given.currency)
        for index, slot in enumerate(slots)
    ]
    conditions = {name: value for name, value in given.stated_conditions().items() if not name.startswith("temp")}
    device = DeviceInput.model_validate(conditions | {"lines": blanks})
    lines = []
    for index, (slot, blank) in enumerate(zip(slots, blanks, strict=True)):
        filled = [
            blank.model_copy(update={"fit": one.fit, "reference_hours": one.reference_hours, "unit_price": one.price})
            for one in slot.candidates
        ]
        options = []
        for one, line, rate in zip(slot.candidates, filled, rate_lines(filled, device), strict=True):
            verdict = temperature_verdict((one.temp_min_c, one.temp_max_c), (given.temp_min_c, given.temp_max_c))
            options.append(Option(one.name, line, rate, verdict.standing, verdict.doubts))
        lines.append(LineOptions(index, blank.name, slot.quantity, None, options))
    return device, lines


def _usual_currency(lines: Sequence[LineOptions]) -> str:
    """That of the most lines that have candidates; then of the most lines; then of the most candidates."""
    votes: tuple[Counter[str], ...] = (Counter(), Counter(), Counter())
    for line in lines:
        if line.present and line.present.prices:
            votes[0][line.present.currency] += any(other.currency == line.present.currency for other in line.others)
            votes[1][line.present.currency] += 1
        votes[2].update(other.currency for other in line.others if other.prices)
    return max(sorted({*votes[1], *votes[2]}), key=lambda name: [vote[name] for vote in votes], default="")


def problem_of(given: OptimizeInput) -> Problem:
    device, lines = (given.device, _of_design(given, given.device)) if given.device else _of_table(given)
    known = {option.currency for line in lines for option in (line.present, *line.others) if option}
    stated = next((name for name in sorted(known) if name.casefold() == given.currency.casefold()), given.currency)
    currency = stated or _usual_currency(lines)
    return Problem(device, [_decided(given, line, currency) for line in lines], currency)
