"""One entry to its lines: apart by kind of part, and by whether they are fitted."""

import re
from collections import defaultdict
from collections.abc import Sequence

from components.bom.classification import Classification, classify
from components.bom.designators import prefix_of, sort_designators
from components.bom.entries import Entry
from components.bom.fitting import Fitting, find_fitting
from components.bom.lines import BomLine
from components.bom.values import contradiction_in
from components.bom.vocabulary import vocabulary

_SEVERAL_NUMBERS = re.compile(r"[^,]{5,}(?:,[^,]{5,})+")
_MAX_JOINED_NUMBERS = 20
_BLANK = Classification("", "non_component", "It has no designator, name or footprint: a via, pad or graphic.", True)


def guessed_lines(entry: Entry) -> list[BomLine]:
    fitting = _fitting(entry)
    groups: dict[tuple[str, str, str, bool], tuple[Classification, list[str]]] = {}
    by_prefix: Sequence[Sequence[str]] = [entry.names] if "handbook_class" in entry.cells else _by_prefix(entry.names)
    for names in by_prefix:
        part_number = _own_part_number(entry, names) if len(by_prefix) > 1 else entry.cells.get("part_number", "")
        found = classify_entry(entry, names, part_number)
        for name in names or [""]:
            key = (found.family, found.handbook_class, part_number, fitting.leaves_off(name))
            groups.setdefault(key, (found, []))[1].extend([name] if name else [])

    lines = []
    for (_, _, part_number, left_off), (found, names) in groups.items():
        line = new_line(entry, names, found)
        line.part_number, line.quantity = part_number, len(names)
        if part_number != entry.cells.get("part_number", "") and "," in line.manufacturer:
            line.manufacturer = ""  # The makers are joined too, in an order of their own.
        if left_off:
            line.status, line.evidence, line.needs_review = "not_fitted", f"{fitting.reason} {found.evidence}", False
        elif contradiction := contradiction_in(line):
            line.add_doubt(contradiction)
        if fitting.doubt:
            line.add_doubt(fitting.doubt)
        lines.append(line)
    # Placements without a name of their own go with the fitted ones.
    lines.sort(key=lambda line: line.status == "not_fitted")
    lines[0].quantity += (entry.quantity or len(entry.names) or 1) - len(entry.names)
    return lines


def new_line(entry: Entry, names: Sequence[str], found: Classification) -> BomLine:
    cell = entry.cells.get
    return BomLine(
        source_row=entry.row.number,
        original=entry.original,
        designators=sort_designators(names),
        value=cell("value", ""),
        footprint=cell("footprint", ""),
        description=cell("description", ""),
        part_number=cell("part_number", ""),
        manufacturer=cell("manufacturer", ""),
        supplier_code=cell("supplier_code", ""),
        status=found.status,
        fit=entry.fit,
        unit_price=entry.unit_price,
        currency=entry.currency,
        handbook_class=found.handbook_class,
        family=found.family,
        evidence=found.evidence,
        needs_review=found.needs_review,
    )


def classify_entry(entry: Entry, names: Sequence[str], part_number: str) -> Classification:
    cell = entry.cells.get
    if not names and "designators" in entry.cells and entry.cells.keys() <= {"designators", "quantity", "heading"}:
        return _BLANK
    return classify(
        names,
        cell("value", ""),
        cell("footprint", ""),
        cell("description", ""),
        part_number,
        supplier_code=cell("supplier_code", ""),
        symbol=cell("symbol", ""),
        library=cell("library", ""),
        heading=cell("heading", ""),
        notes=cell("notes", ""),
    )


def _fitting(entry: Entry) -> Fitting:
    found = find_fitting(entry.names, entry.cells, entry.remarks)
    if found.reason and found.only is None:
        return found
    if entry.quantity == 0:
        return Fitting("Not fitted: its quantity is 0.")
    if entry.marked:
        return Fitting("Not fitted: marked so among the designators.", entry.marked | (found.only or frozenset()))
    if entry.stray_mark and not found.reason and not found.doubt:
        return Fitting(doubt=f"{entry.stray_mark}. It is counted as fitted unless you map that column as not fitted.")
    return found


def _by_prefix(names: Sequence[str]) -> list[Sequence[str]]:
    if len(names) < 2:
        return [names]
    groups = defaultdict(list)
    for name in names:
        groups[prefix_of(name)].append(name)
    # A keyboard's switches may each have their own name: they are one kind.
    known = [groups.pop(prefix) for prefix in list(groups) if prefix in vocabulary().prefixes]
    others = [name for group in groups.values() for name in group]
    return [*known, others] if others else [*known]


def _own_part_number(entry: Entry, names: Sequence[str]) -> str:
    """KiCad joins the part numbers of a mixed group with commas. Each kind gets the one that is of its class."""
    cell = entry.cells.get("part_number", "")
    if not _SEVERAL_NUMBERS.fullmatch(cell):
        return cell
    wanted = classify_entry(entry, names, "").handbook_class
    numbers = [number.strip() for number in cell.split(",")[:_MAX_JOINED_NUMBERS]]
    fitting = [number for number in numbers if classify(part_number=number).handbook_class == wanted]
    return fitting[0] if len(fitting) == 1 else cell
