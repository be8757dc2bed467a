"""A GOST element list names a repeated block once, as `A1...A3, 3 pcs`, and under it the parts of one such block."""

import re
from itertools import groupby, takewhile

from components.bom.designators import format_designators, is_numbered, prefix_of
from components.bom.entries import Entry
from components.bom.lines import Bom
from components.tables import quoted

_ELEMENT_LIST = re.compile(r"поз.*(?:обозн|позн)", re.IGNORECASE)
_VARIABLE_DATA = re.compile(r"переменные данные|змінні дані", re.IGNORECASE)


def expand_blocks(entries: list[Entry], bom: Bom) -> list[Entry]:
    """Drops the row that heads each block, and gives the block's parts their number of `copies`.

    A bought-in unit is called A too. What tells a block is that its parts repeat designators from above it.
    """
    if "designators" not in bom.columns or not _ELEMENT_LIST.search(bom.header[bom.columns["designators"]]):
        return entries
    sheets = [list(its) for _, its in groupby(entries, key=lambda entry: entry.row.sheet)]
    return [entry for sheet in sheets for entry in _expand_sheet(sheet, bom, is_one_of_several=len(sheets) > 1)]


def _expand_sheet(entries: list[Entry], bom: Bom, is_one_of_several: bool) -> list[Entry]:
    starts = _unit_places(entries)
    above = {name for entry in entries[: min(starts, default=0)] for name in entry.names}
    headings = set()
    for at, end in zip(starts, [*starts[1:], None], strict=False):
        unit = entries[at]
        parts = list(takewhile(lambda part: not _VARIABLE_DATA.search(_heading(part)), entries[at + 1 : end]))
        copies = max(unit.quantity or 0, len(unit.names))
        names = [name for part in parts for name in part.names if is_numbered(name) and not _is_unit(part)]
        if not above.isdisjoint(names) and not unit.cells.keys() & {"fit", "mtbf"}:
            headings.add(at)
            _join_block(unit, parts, copies)
            bom.skipped.append(unit.skipped("the heading of a block"))
            sheet = f" of sheet {quoted(unit.row.sheet)}" if is_one_of_several else ""
            bom.warnings.append(
                f"Row {unit.row.number}{sheet} ({format_designators(unit.names)}) is read as the heading of a block, "
                f"so the parts under it, down to row {parts[-1].row.number}, are counted "
                f"{f'{copies:,} times' if copies > 1 else 'once'}."
            )
        elif names and copies > 1:
            unit.doubts.append(
                f"It is taken for {copies:,} bought-in units. If the rows under it are the parts of one such unit, "
                f"multiply their quantities by {copies:,} and delete it."
            )
        above.update(names)
    return [entry for at, entry in enumerate(entries) if at not in headings]


def _heading(entry: Entry) -> str:
    return entry.cells.get("heading", "")


def _unit_places(entries: list[Entry]) -> list[int]:
    """A unit that repeats an earlier one's designator is a part of the block that it stands in."""
    places, seen = [], set[str]()
    for at, entry in enumerate(entries):
        if _is_unit(entry) and seen.isdisjoint(entry.names):
            places.append(at)
            seen.update(entry.names)
    return places


def _is_unit(entry: Entry) -> bool:
    return bool(entry.names) and all(prefix_of(name) == "A" and is_numbered(name) for name in entry.names)


def _join_block(unit: Entry, parts: list[Entry], copies: int) -> None:
    seen, may_have_ended = set[str](), False
    for before, part in zip([unit, *parts], parts, strict=False):
        part.block, part.copies = unit.row.number, copies
        part.remarks += unit.remarks
        part.doubts += unit.doubts
        if unit.quantity == 0:
            part.quantity = 0
        elif part.names and all(map(is_numbered, part.names)) and part.quantity == copies * len(part.names):
            part.quantity = len(part.names)  # The file has multiplied it already.
        # A block may have another letter than A. A row that repeats its neighbour is only an alternative.
        may_have_ended |= part.names != before.names and any(map(is_numbered, seen.intersection(part.names)))
        seen.update(part.names)
        if may_have_ended and copies > 1:
            part.doubts.append(
                f"It is counted {copies:,} times, as a part of the block of row {unit.row.number}. Designators start "
                "again inside that block, so it may belong to another. Check its quantity."
            )
