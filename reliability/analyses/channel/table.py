"""A user's table of stages."""

import re
import unicodedata
from dataclasses import replace
from typing import Any

from components.errors import InputError, Problem
from components.tables import Table, find_columns, header_test, read_table, records_of
from components.tables.numbers import is_placeholder, read_number
from reliability.analyses.channel.values import has_own_units, parse_box
from reliability.designs.signal_path import MAX_STAGES, ChannelStage
from reliability.kind.definition import Upload
from reliability.kind.fields import Shape, shapes
from reliability.kind.reading import columns_of, rows_of

_TITLE_UNIT = re.compile(r"[(\[,]\s*([^)\]]+)")


def _column_values(table: Table, index: int, shape: Shape, problems: list[Problem]) -> list[float | None]:
    """A cell's own unit comes before that of its column's title."""
    # A title in capitals turns µ into the Greek capital, and a Chinese keyboard widens the brackets.
    title = unicodedata.normalize("NFKC", table.header[index]).replace("\N{GREEK CAPITAL LETTER MU}", "µ")
    title_unit = found[1].strip() if (found := _TITLE_UNIT.search(title)) else ""
    mark, values = table.decimal_mark(index), list[float | None]()
    for row in table.rows:
        text, value = row.cells[index], None
        try:
            if text and not is_placeholder(text):
                number, suffix = read_number(text[1:] if text.startswith("±") else text, mark)
                value = parse_box(shape, f"{number!r} {suffix or title_unit}")
        except InputError as error:
            problems.append(table.problem(row, index, str(error)))
        values.append(value)
    return values


def read_stages(upload: Upload) -> dict[str, Any]:
    fields, mapping = shapes(ChannelStage), dict(upload.columns)
    columns = [
        replace(column, type="text") if has_own_units(fields[column.name]) else column
        for column in columns_of(ChannelStage)
    ]
    table = read_table(upload.source, header_test(columns, mapping), max_rows=10 * MAX_STAGES)
    places = find_columns(table, columns, mapping)
    if not places:
        titles = ", ".join(fields[column.name].spec.title for column in columns)
        raise InputError(f"No column has a title that is known here. Use some of these: {titles}.")
    problems: list[Problem] = []
    values = {
        name: _column_values(table, index, fields[name], problems)
        for name, index in places.items()
        if has_own_units(fields[name])
    }
    records = records_of(table, columns, mapping=mapping, problems=problems)
    if problems:
        raise InputError.of(problems)
    rows = [
        row | {name: column[place] for name, column in values.items()} for place, row in enumerate(rows_of(records))
    ]
    stages = [{name: value for name, value in row.items() if value is not None} for row in rows]
    notes = list(records.notes)
    if without_gain := [str(stage["source_row"]) for stage in stages if "gain" not in stage]:
        notes.append(f"These rows of the table have no gain, which is taken as 1: {', '.join(without_gain)}.")
    return {"stages": stages, "file_notes": notes}
