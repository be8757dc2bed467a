"""A table as typed records, for a caller that knows which columns it wants."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from components.errors import InputError, Problem
from components.tables.cells import HeaderTest, listed_rows, quoted
from components.tables.columns import Column, describe_header, find_columns
from components.tables.limits import MAX_ROWS
from components.tables.numbers import is_number, plain_characters
from components.tables.reading import read_table
from components.tables.source import Source
from components.tables.table import Table
from components.tables.units import BASE_NAMES, split_unit

Value = str | float | int
_LISTED_SKIPS = 5


@dataclass(frozen=True)
class Records:
    rows: list[dict[str, Value]]
    """Empty cells are absent keys."""
    row_numbers: list[int]
    headers: dict[str, str]
    """The title under which each column was found."""
    notes: list[str]


def header_test(columns: Sequence[Column], mapping: Mapping[str, str] | None = None) -> HeaderTest:
    """The `is_header` for read_table that knows these columns, and the titles that the user mapped to them."""
    mapped = {title.casefold() for title in (mapping or {}).values() if len(title) > 1 and not title.isdigit()}
    return lambda cell: cell.casefold() in mapped or any(column.closeness(cell) for column in columns)


def read_records(
    source: Source, columns: Sequence[Column], *, mapping: Mapping[str, str] | None = None, max_rows: int = MAX_ROWS
) -> Records:
    return records_of(read_table(source, header_test(columns, mapping), max_rows=max_rows), columns, mapping=mapping)


def records_of(
    table: Table,
    columns: Sequence[Column],
    *,
    mapping: Mapping[str, str] | None = None,
    problems: list[Problem] | None = None,
) -> Records:
    """One record for each row. Bad cells raise InputError, or are left out and added to `problems` if that is given."""
    table = replace(table, notes=list(table.notes))
    places = _place_columns(table, columns, mapping)
    found: list[Problem] = [] if problems is None else problems
    found += _split_numbers(table)
    rows: list[dict[str, Value]] = [{} for _ in table.rows]
    for column in columns:
        if column.name in places:
            _read_column(table, column, places[column.name], rows, found)
    if found and problems is None:
        raise InputError.of(sorted(found, key=lambda problem: problem.row or 0))
    _note_skipped_rows(table)
    if struck := [row.number for row in table.rows if row.is_struck]:
        table.note(f"Rows with struck-through text were read like the others: {listed_rows(struck)}. Check them.")
    headers = {name: table.header[index] for name, index in places.items()}
    return Records(rows, [row.number for row in table.rows], headers, table.notes)


def _place_columns(table: Table, columns: Sequence[Column], mapping: Mapping[str, str] | None) -> dict[str, int]:
    places = find_columns(table, columns, mapping)
    required = [column for column in columns if column.required]
    if not places and not any(table.header):
        return _place_in_order(table, columns, required)
    if not places and len(table.header) == len(required) == 1:
        table.note(f"The only column, {quoted(table.header[0])}, was read as {quoted(required[0].label)}.")
        return {required[0].name: 0}
    if missing := [column for column in required if column.name not in places]:
        raise InputError.of(
            Problem(
                f"The table has no column {quoted(column.label)}. {describe_header(table)} "
                f"Title one of them “{column.name}”."
            )
            for column in missing
        )
    if unused := [quoted(title) for index, title in enumerate(table.header) if title and index not in places.values()]:
        table.note(f"Columns that were not used: {', '.join(unused[:30])}.")
    return places


def _place_in_order(table: Table, columns: Sequence[Column], required: list[Column]) -> dict[str, int]:
    if len(required) == 1 and _is_running_list(table):
        table.header, table.rows = (
            [""],
            [replace(row, cells=[cell]) for row in table.rows for cell in row.cells if cell],
        )
        table.note(f"The numbers were read as one list of {len(table.rows):,} values.")
    width = len(table.header)
    if not len(required) <= width <= len(columns):
        wanted = ", ".join(column.name for column in columns)
        raise InputError(f"The table's columns cannot be told. {describe_header(table)} Add a row of titles: {wanted}.")
    optional = [column for column in columns if not column.required][: width - len(required)]
    taken = [column for column in columns if column.required or column in optional]
    table.note(f"The table has no titles, so its columns were read as: {', '.join(column.label for column in taken)}.")
    return {column.name: index for index, column in enumerate(taken)}


def _is_running_list(table: Table) -> bool:
    """Numbers typed along one line, or wrapped over several with a shorter last one."""
    *wrapped, last = (row.cells for row in table.rows)
    if wrapped and not (len(last) > 3 and not last[-1] and all(map(all, wrapped))):
        return False
    return len(last) > 2 and all(is_number(cell) for cells in (*wrapped, last) for cell in cells if cell)


def _split_numbers(table: Table) -> list[Problem]:
    """In a comma-separated file, an unquoted `1,5` moves the rest of its row past the last title."""
    if table.separator != "," or table.header[-1] or not any(table.header):
        return []
    message = "The row has more cells than the header. Put quotation marks round values that hold a comma."
    return [
        table.problem(row, None, message)
        for row in table.rows
        if row.cells[-1] and any(map(lambda a, b: a[-1:].isdigit() and b.isdigit(), row.cells, row.cells[1:]))
    ]


def _read_column(
    table: Table, column: Column, index: int, rows: list[dict[str, Value]], problems: list[Problem]
) -> None:
    unreadable: list[Problem] = []
    values: Sequence[Value | None]
    if column.type == "text":
        values = [str(row.cells[index]) or None for row in table.rows]
    else:
        _check_unit(table, column, index)
        integer = column.type == "integer"
        numbers = table.numbers(index, column.quantity, integer=integer, problems=unreadable)
        values = [int(number) if integer and number is not None else number for number in numbers]
    problems += unreadable
    reported = {problem.row for problem in unreadable}
    above: Value | None = None
    for row, record, value in zip(table.rows, rows, values, strict=True):
        if column.fill_down and not row.cells[index] and above is not None:
            value = above
            table.note(f"Empty cells of {table.label(index)} were filled from the cell above.")
        above = value
        if value is not None:
            record[column.name] = value
        elif row.number in reported:
            continue
        elif column.required:
            state = f"{quoted(row.cells[index])} gives no value" if row.cells[index] else "The cell is empty"
            problems.append(table.problem(row, index, f"{state}. Fill it in, or delete the row."))
        elif row.cells[index]:
            table.note(f"In {table.label(index)}, {quoted(row.cells[index])} was read as an empty cell.")


def _check_unit(table: Table, column: Column, index: int) -> None:
    """A remark in brackets may be a unit that is not known, and passing over it would give wrong numbers."""
    title = table.header[index]
    if not column.quantity or split_unit(title, column.quantity)[1] or title == column.label:
        return
    if remark := re.search(r"[(\[,]\s*([^)\]]+)", plain_characters(title)):
        base = BASE_NAMES[column.quantity]
        if re.search(r"[\d/%]", remark[1]):
            raise InputError(
                f"The unit of {table.label(index)} is not known. Give the values in {base}, and say so in the title."
            )
        table.note(f"{quoted(remark[1])} in {table.label(index)} is no known unit; the values were read as {base}.")


def _note_skipped_rows(table: Table) -> None:
    sheets = {row.sheet for row in table.rows}
    inside = [
        row for row in table.skipped if row.sheet in sheets and row.reason not in ("a repeated header", "a ruled line")
    ]
    if inside:
        listed = "; ".join(f"row {row.number}, {quoted(row.text)} ({row.reason})" for row in inside[:_LISTED_SKIPS])
        more = f"; and {len(inside) - _LISTED_SKIPS:,} more" if len(inside) > _LISTED_SKIPS else ""
        table.note(f"Not read as data: {listed}{more}.")
