"""How a part or record differs from what it was, in words for the preview."""

import math
from typing import Any

from components.exchange.cells import write_parameters, write_price_breaks
from components.exchange.report import Difference
from components.models import Part, ReliabilityRecord

Entered = dict[str, Any]


def entered(entry: Part | ReliabilityRecord) -> Entered:
    return {name: getattr(entry, name) for name in entry.ENTERED_FIELDS if name != "part"}


def same(first: Any, second: Any) -> bool:
    """Equal to the digits that a spreadsheet keeps; parameters by their value, so 4k7 is 4.7 kΩ."""
    if first == second:
        return True
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-12)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, dict) and isinstance(second, dict):
        names = {"number", "unit"} if "number" in first and "text" in first else first.keys()
        return first.keys() == second.keys() and all(same(first[name], second[name]) for name in names & first.keys())
    return False


def changed_fields(before: Entered, after: Entered) -> list[str]:
    return [name for name, value in after.items() if not same(before[name], value)]


def differences(entry: Part | ReliabilityRecord, before: Entered | None) -> list[Difference]:
    """Against `before`, or against an empty entry for a new one."""
    old, new = before or entered(type(entry)()), entered(entry)
    names = [
        name
        for name in changed_fields(old, new)
        if before or name not in ("part_number", "manufacturer", "basis", "scope")
    ]
    labels = {field.name: str(field.verbose_name) for field in entry._meta.fields}
    found = []
    for name in names:
        label, _, unit = labels[name].partition(", ")
        texts = (_shown(name, old[name]) if before else "", _shown(name, new[name]))
        found.append(Difference(label, *(f"{text} {unit}" if text and unit else text for text in texts)))
    return found


def _shown(name: str, value: Any) -> str:
    if name == "parameters":
        return write_parameters(value)
    if name == "price_breaks":
        return write_price_breaks(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
