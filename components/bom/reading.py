"""From a user's file to the lines of a design."""

import re
from collections.abc import Mapping
from itertools import islice

from components.bom.blocks import expand_blocks
from components.bom.classification import classify
from components.bom.columns import find_roles
from components.bom.counting import (
    drop_alternatives,
    drop_second_listing,
    fill_down,
    join_wrapped_rows,
    note_repeated_designators,
    settle_quantities,
)
from components.bom.designators import is_numbered
from components.bom.entries import Entry, read_entries
from components.bom.fitting import stated_status
from components.bom.lines import Bom, BomLine
from components.bom.reshaping import join_unquoted_designators, stack_side_by_side_lists
from components.bom.splitting import classify_entry, guessed_lines, new_line
from components.bom.titles import is_title
from components.errors import InputError, Problem
from components.handbook import handbook_classes
from components.tables import Source, Table, describe_header, listed_rows, quoted, read_table

MAX_ROWS = 100_000

_SAMPLE_ROWS = 8
_MAX_ROW_WARNINGS = 20
_IDENTITY = {"value", "footprint", "description", "part_number", "supplier_code", "symbol", "handbook_class"}
_RATES = {"fit", "mtbf"}
_RATE_TITLE = re.compile(
    r"(?-i:\bFITs?\b|\bAFR\b)|mt[bt]f|failure.?rate|λ|lambda|ausfallrate|отказ|відмов|失效率", re.I
)
_CHARGE = re.compile(
    r"(?:shipping|delivery|postage|freight|handling|tax(?:es)?|vat|customs|discount|versand(?:kosten)?|porto|mwst"
    r"|доставка|ндс|пдв|运费)(?: (?:costs?|fees?|charges?))?[\W\d]*",
    re.IGNORECASE,
)


def read_bom(source: Source, mapping: Mapping[str, str] | None = None) -> Bom:
    """`mapping` corrects the columns found: a role of `ROLES` to a title, a position such as `#3`, or "" for none."""
    mapping = mapping or {}
    table = read_table(source, is_title, max_rows=MAX_ROWS)
    stack_side_by_side_lists(table)
    join_unquoted_designators(table)
    columns = find_roles(table, mapping)
    if not columns.keys() & {"designators", *_IDENTITY, *_RATES}:
        raise _not_a_bom(table)
    sample = [list(map(str, row.cells)) for row in table.rows[:_SAMPLE_ROWS]]
    bom = Bom([], table.header, columns, sample, table.skipped, [], table.notes)
    entries = read_entries(table, columns, mapping.keys())
    if not _RATES & (columns.keys() | mapping.keys()):
        bom.warnings += [
            f"Column {quoted(title)} is not used. If it holds the rate of one placement, map it as FIT or MTBF."
            for at, title in enumerate(table.header)
            if at not in columns.values() and _RATE_TITLE.search(title)
        ]

    # A design that VLCAD exported has been through all this, and its user has had the last word.
    is_export = {"status", "handbook_class"} <= columns.keys()
    if not is_export:
        for step in (join_wrapped_rows, expand_blocks, drop_alternatives, drop_second_listing):
            entries = step(entries, bom)
        fill_down(entries)
        settle_quantities(entries, bom)
        note_repeated_designators(entries, bom)
    _check_classes(entries, table, columns)
    doubted: dict[tuple[str, str], list[int]] = {}
    for entry in entries:
        lines = _lines_of(entry, bom, is_export)
        for line in lines:
            line.quantity *= entry.copies
            for doubt in entry.doubts:
                line.add_doubt(doubt)
        for doubt in dict.fromkeys([*entry.doubts, *(doubt for line in lines for doubt in line.doubts)]):
            doubted.setdefault((entry.row.sheet, doubt), []).append(entry.row.number)
        bom.lines += lines
    if not bom.lines:
        raise InputError("The bill of materials lists no parts.")
    is_certain = mapping or columns.keys() & {"designators", "part_number", "supplier_code", "handbook_class", *_RATES}
    if not is_certain and not any(line.family for line in bom.lines):
        raise _not_a_bom(table)

    bom.warnings += _row_warnings(doubted, table)
    if not any(line.designators for line in bom.lines) and not is_export:
        bom.warnings.append(
            "The file has no designators, so its quantities are taken as placements. If it is an order, they may "
            "include spares."
            if "quantity" in columns
            else "The file has neither designators nor quantities, so each row counts once."
        )
    sheets = {name: at for at, name in enumerate(dict.fromkeys(row.sheet for row in bom.skipped))}
    bom.skipped.sort(key=lambda row: (sheets[row.sheet], row.number))
    return bom


def _row_warnings(doubted: dict[tuple[str, str], list[int]], table: Table) -> list[str]:
    """One for each sheet and doubt, with the rows that have it."""
    warnings = []
    for (sheet, doubt), rows in islice(doubted.items(), _MAX_ROW_WARNINGS):
        place = f" of sheet {quoted(sheet)}" if table.rows[0].sheet != table.rows[-1].sheet else ""
        warnings.append(f"{'Each of rows' if len(rows) > 1 else 'Row'} {listed_rows(rows)}{place}: {doubt}")
    if len(doubted) > _MAX_ROW_WARNINGS:
        warnings.append(f"There are {len(doubted) - _MAX_ROW_WARNINGS:,} more; each is shown on its line.")
    return warnings


def _not_a_bom(table: Table) -> InputError:
    return InputError(
        f"No column holds designators, part numbers or the names of electronic parts. {describe_header(table)} "
        "If this is a bill of materials, say which column is which."
    )


def _check_classes(entries: list[Entry], table: Table, columns: Mapping[str, int]) -> None:
    keys = {spelling.casefold(): key for key, known in handbook_classes().items() for spelling in (key, known.name)}
    problems: list[Problem] = []
    for entry in entries:
        if text := entry.cells.get("handbook_class"):
            if text.casefold() in keys:
                entry.cells["handbook_class"] = keys[text.casefold()]
            else:
                message = f"{quoted(text)} is no handbook class. Write a key such as res_rm, or leave the cell empty."
                problems.append(table.problem(entry.row, columns["handbook_class"], message))
    if problems:
        raise InputError.of(problems)


def _lines_of(entry: Entry, bom: Bom, is_export: bool) -> list[BomLine]:
    """None for a row that holds no part, which joins the skipped ones."""
    status = stated_status(entry.cells["status"]) if "status" in entry.cells else None
    if "status" in entry.cells and not status:
        entry.remarks.append(entry.cells["status"])
    if reason := _why_no_part(entry, bom, is_stated=bool(status)):
        bom.skipped.append(entry.skipped(reason))
        return []
    stated_class = entry.cells.get("handbook_class", "")
    if status and (is_export or entry.quantity != 0):
        line = new_line(entry, entry.names, classify_entry(entry, entry.names, entry.cells.get("part_number", "")))
        line.quantity = entry.quantity or len(entry.names) or 1
        if status != line.status:
            line.evidence = f"The file's status is {quoted(entry.cells['status'])}. {line.evidence}"
        line.status, line.needs_review = status, line.needs_review and status == "fitted"
        lines = [line]
    else:
        lines = guessed_lines(entry)
    for line in lines:
        # What has a rate or a class of the user's is a component, whatever it is called.
        if (stated_class or line.fit) and not status and line.status == "non_component":
            line.status = "fitted"
        if stated_class or (status and is_export):
            line.handbook_class, line.estimated = stated_class, False
            if status or line.status == "fitted":
                line.settle_class("As the file states.")
        elif line.fit is not None and line.status == "fitted":
            line.settle_class("The file gives its rate.")
    return lines


def _is_prose(entry: Entry, bom: Bom) -> bool:
    """Whether the designators' column holds a heading or a signature, as in `Checked by | J. Doe`."""
    if entry.quantity is not None or any(map(is_numbered, entry.names)):
        return False
    roles = entry.cells.keys() - {"heading"}
    if roles == {"designators"}:
        return " " in entry.cells["designators"] and "," not in entry.cells["designators"]
    if "quantity" not in bom.columns or not roles <= {"designators", "value", "description", "notes"}:
        return False
    return not classify(entry.names, entry.cells.get("value", ""), "", entry.cells.get("description", "")).family


def _why_no_part(entry: Entry, bom: Bom, *, is_stated: bool) -> str:
    if is_stated:
        return ""
    if entry.names:
        if not _is_prose(entry, bom):
            return ""
        entry.doubts.append("It has no numbered designator or quantity and names no known part, so it is left out.")
        return "a heading or note"
    if any(_CHARGE.fullmatch(entry.cells.get(role, "")) for role in ("value", "description")):
        return "a charge, not a part"
    if entry.quantity == 0:
        return "its quantity is 0"
    if not entry.cells.keys() & {"designators", *_IDENTITY, *_RATES}:
        if entry.quantity:
            entry.doubts.append(f"It has a quantity of {entry.quantity:,} and names no part, so it is left out.")
        return "it names no part"
    if entry.quantity is None and bom.columns.keys() & {"designators", "quantity"}:
        is_part = entry.cells.keys() & {"part_number", "supplier_code", "handbook_class", *_RATES}
        if not is_part and not classify_entry(entry, (), "").family:
            entry.doubts.append("It has no designator or quantity and names no known part, so it is left out.")
            return "it has no designator or quantity"
        entry.doubts.append("It has no designator or quantity, and is counted once.")
    elif "designators" in entry.cells:
        entry.doubts.append(f"Its quantity is {entry.quantity:,} but it has no designators; the quantity is counted.")
    return ""
