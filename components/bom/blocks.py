"""A GOST element list names a repeated block once, as `A1...A3, 3 pcs`, and under it the parts of one such block."""

import re

from components.bom.designators import format_designators, is_numbered, prefix_of
from components.bom.entries import Entry
from components.bom.lines import Bom

_ELEMENT_LIST = re.compile(r"поз.*(?:обозн|позн)", re.IGNORECASE)


def expand_blocks(entries: list[Entry], bom: Bom) -> list[Entry]:
    """Drops the row that heads each block, and gives the block's parts their number of `copies`.

    A bought-in unit is called A too. What tells a block is that its parts repeat designators from above it.
    """
    if "designators" not in bom.columns or not _ELEMENT_LIST.search(bom.header[bom.columns["designators"]]):
        return entries
    starts = [at for at, entry in enumerate(entries) if _is_unit(entry)]
    groups = [(entries[at], entries[at + 1 : end]) for at, end in zip(starts, [*starts[1:], None], strict=False)]
    above = {name for entry in entries[: min(starts, default=0)] for name in entry.names}
    headings = set()
    for unit, parts in groups:
        copies = max(unit.quantity or 0, len(unit.names))
        names = [name for part in parts for name in part.names if is_numbered(name)]
        if not above.isdisjoint(names) and not unit.cells.keys() & {"fit", "mtbf"}:
            headings.add(id(unit))
            _join_block(unit, parts, copies, bom)
        elif names and copies > 1:
            unit.doubts.append(
                f"It is taken for {copies:,} bought-in units. If the rows under it are the parts of one such unit, "
                f"multiply their quantities by {copies:,} and delete it."
            )
        above.update(names)
    return [entry for entry in entries if id(entry) not in headings]


def _is_unit(entry: Entry) -> bool:
    return bool(entry.names) and all(prefix_of(name) == "A" and is_numbered(name) for name in entry.names)


def _join_block(unit: Entry, parts: list[Entry], copies: int, bom: Bom) -> None:
    for part in parts:
        part.block, part.copies = unit.row.number, copies
        part.remarks += unit.remarks
        part.doubts += unit.doubts
        if unit.quantity == 0:
            part.quantity = 0
    bom.skipped.append(unit.skipped("the heading of a block"))
    bom.warnings.append(
        f"Row {unit.row.number} ({format_designators(unit.names)}) is read as the heading of a block, so the parts "
        f"under it, down to row {parts[-1].row.number}, are counted {f'{copies:,} times' if copies > 1 else 'once'}."
    )
