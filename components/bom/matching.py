"""Joins lines to catalogue parts, and says where a part contradicts its line."""

from collections.abc import Iterable
from dataclasses import replace

from django.contrib.auth.models import User

from components.bom.designators import prefix_of
from components.bom.lines import BomLine
from components.bom.values import UNITS, contradiction_in, show, stated_value, values_differ
from components.bom.vocabulary import vocabulary
from components.matching import Wanted, match_parts
from components.models import Part

_LONGEST_NUMBER = 100
_PARAMETERS = {"resistor": "resistance", "capacitor": "capacitance", "inductor": "inductance"}
# The same part goes by either name.
_ALIKE = ({"diode", "varistor"}, {"inductor", "filter"}, {"opto", "relay"}, {"diode", "ic"}, {"transistor", "ic"})


def match_lines(user: User, lines: Iterable[BomLine]) -> list[BomLine]:
    """The lines, each one that names exactly a part of the catalogue replaced by a copy with its `part_id`.

    A part of another kind than its line is not taken, since its rate would be wrong. One of another value is.
    Both are marked for review.
    """
    lines = list(lines)
    wanted = {
        at: _wanted(line) for at, line in enumerate(lines) if line.part_id is None and line.status != "non_component"
    }
    parts = match_parts(user, {item for item in wanted.values() if item.part_number or item.supplier_code})
    families: dict[str, set[str]] = {}
    for kind in vocabulary().kinds.values():
        families.setdefault(kind.handbook_class, set()).add(kind.family)
    for at, item in wanted.items():
        if part := parts.get(item):
            lines[at] = replace(lines[at])
            _join(lines[at], part, families.get(part.handbook_class, set()) if part.handbook_class else set())
    return lines


def _wanted(line: BomLine) -> Wanted:
    """A value, or an element list's name, may be a part number; 10k or 1000 never is."""
    number, name = line.part_number, line.value or line.description
    if not number and len(name) <= _LONGEST_NUMBER and not name.isdigit() and stated_value(line) is None:
        number = name
    return Wanted(number, line.manufacturer, line.supplier_code)


def _join(line: BomLine, part: Part, families: set[str]) -> None:
    prefix = prefix_of(line.designators[0]) if line.designators else ""
    prefix_allows = _agree({sign.kind.family for sign in vocabulary().prefixes.get(prefix, [])}, families)
    text_allows = _agree({line.family} - {""}, families)
    what = f"The catalogue's {part} is of another kind ({part.group or part.handbook_class})"
    # A guess that is in doubt gives way to the catalogue, if the prefix leaves room.
    is_taken = (text_allows or line.needs_review) if prefix_allows else (text_allows and bool(line.family))
    if not is_taken:
        line.add_doubt(f"{what}, so it is not taken.")
        return
    line.part_id = part.pk
    if line.estimated and line.status == "fitted" and part.handbook_class:
        line.handbook_class = part.handbook_class
        line.settle_class(f"It is the catalogue's {part}.")
    if not prefix_allows:
        line.add_doubt(f"{what} than the prefix {prefix} suggests.")
    number = part.parameters.get(_PARAMETERS.get(line.family, ""), {}).get("number")
    if number is not None and values_differ(line, number) and not contradiction_in(line):
        line.add_doubt(f"Its value is {line.value}, but {part} is a {show(number, UNITS[line.family])} part.")


def _agree(ours: set[str], theirs: set[str]) -> bool:
    """An empty set knows nothing, and agrees with any."""
    return not ours or not theirs or any(a == b or {a, b} in _ALIKE for a in ours for b in theirs)
