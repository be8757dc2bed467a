"""Reads a user's table, which counts failures per interval or lists their times."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from components.tables import Column, Table, find_columns, header_test, is_number, read_table, records_of
from reliability.analyses.life_fit import observations
from reliability.kind.definition import Upload
from reliability.kind.failure_counts import (
    FAILURE_TITLES,
    RUNNING_TOTAL_TITLES,
    refuse_unnamed_running_total,
    undo_running_total,
)
from reliability.kind.reading import MAX_TABLE_ROWS, rows_of

_START_TITLES = (
    "Start (h)",
    "from",
    "begin",
    "start time",
    "interval start",
    "lower",
    "von",
    "начало",
    "от",
    "початок",
)
_END_TITLES = (
    *("End (h)", "to", "stop", "until", "end time", "interval end", "upper", "read-out", "read point"),
    *("inspection time", "bis", "ende", "конец", "до", "кінець", *observations.TIME_TITLES),
)
_UNIT_TITLES = (
    *("at risk", "units at risk", "number at risk", "on test", "tested", "units tested", "sample size", "n"),
    *("devices", "number of units", "population", "quantity", "qty", "prüflinge", "изделий", "виробів"),
)
_COLUMNS = (
    Column("start_hours", "Start", _START_TITLES, quantity="hours", required=False),
    Column("end_hours", "End", _END_TITLES, quantity="hours"),
    Column("units", "Units on test", _UNIT_TITLES, required=False),
    Column("failures", "Failures", (*FAILURE_TITLES, *RUNNING_TOTAL_TITLES), type="integer"),
)
_SPAN = Column("interval", "Interval", ("period", "time interval", "интервал", "інтервал"), quantity="hours")
_RANGE = re.compile(r"[(\[]?\s*(\d[\d., ]*?)\s*(?:[-–—…]|\.\.+|to)\s*(\d[\d., ]*?)\s*[)\]]?")


def read_records(upload: Upload) -> dict[str, Any]:
    is_header = header_test([*_COLUMNS, _SPAN, *observations.COLUMNS], upload.columns)
    table = _with_ranges_split(read_table(upload.source, is_header, max_rows=MAX_TABLE_ROWS))
    if _lists_times(table, upload.columns):
        return observations.read_observations(table, upload.columns)
    records = records_of(table, _columns_for(table), mapping=upload.columns)
    rows, notes = rows_of(records), list(records.notes)
    in_order, title = sorted(rows, key=lambda row: row["end_hours"]), records.headers["failures"]
    if "start_hours" not in records.headers:
        refuse_unnamed_running_total(in_order, title)
    undo_running_total(in_order, "failures", title, notes)
    return {"intervals": rows, "file_notes": notes}


def _with_ranges_split(table: Table) -> Table:
    """A column of cells such as `0-24` becomes a start and an end, in the unit of its title."""
    for index, title in enumerate(table.header):
        if _SPAN.closeness(title) or _COLUMNS[1].closeness(title):
            ranges = [found.groups() for row in table.rows if (found := _RANGE.fullmatch(row.cells[index]))]
            if len(ranges) == len(table.rows):
                unit = re.sub(r"^(?:time interval|[^\s(\[,_/]+)", "", title, flags=re.IGNORECASE)
                rows = [
                    replace(row, cells=[*row.cells[:index], *ends, *row.cells[index + 1 :]])
                    for row, ends in zip(table.rows, ranges, strict=True)
                ]
                header = [*table.header[:index], f"Start{unit}", f"End{unit}", *table.header[index + 1 :]]
                return replace(table, header=header, rows=rows)
    return table


def _lists_times(table: Table, mapping: Mapping[str, str]) -> bool:
    if chosen := set(mapping) - {"failures"}:
        return chosen <= {column.name for column in observations.COLUMNS}
    if not any(table.header):
        has_words = any(cell and not is_number(cell) for cell in table.rows[0].cells)
        return len(table.header) == 1 or len(table.rows) == 1 or has_words
    as_intervals, as_times = find_columns(table, _COLUMNS, mapping), find_columns(table, observations.COLUMNS, mapping)
    if "start_hours" in as_intervals or {"units", "failures"} <= set(as_intervals):
        return False
    if "failures" not in as_intervals:
        return "hours" in as_times or len(table.header) == 1
    # One row a unit, with a yes or no under “failed”.
    cells = [row.cells[as_intervals["failures"]] for row in table.rows]
    is_flag = table.header[as_intervals["failures"]].casefold() in ("failed", "fail") and set(cells) <= {"0", "1"}
    return is_flag or not any(map(is_number, cells)) or bool({"status", "censored"} & set(as_times))


def _columns_for(table: Table) -> tuple[Column, ...]:
    """Three untitled columns begin with the start only if each row starts where the one before ends."""
    untitled_three = not any(table.header) and len(table.header) == 3
    follows_on = untitled_three and all(a.cells[1] == b.cells[0] for a, b in pairwise(table.rows))
    return _COLUMNS[1:] if untitled_three and not follows_on else _COLUMNS
