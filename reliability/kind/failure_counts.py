"""What every table of failures has in common: a column that counts them, which must be neither misread nor missed."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from components.errors import InputError
from components.tables import Table, quoted

FAILURE_TITLES = (
    *("failures", "failed", "fails", "fail", "r", "number failed", "no. failed", "units failed", "failed units"),
    *("number of failures", "no. of failures", "failure count", "rejects", "ausfälle", "отказы", "відмови"),
)
RUNNING_TOTAL_TITLES = (
    *("cumulative failures", "cum failures", "cumulative number of failures", "cumulative rejects"),
    *("failures so far", "failures to date"),
)

_FLAGS = {"0", "1", "yes", "no"}
_RUNNING_TOTAL = re.compile(r"\bcum|kumul|so far|to date|накопл", re.IGNORECASE)
_COUNTS_UNITS = re.compile(
    r"failures|fails|failed|reject|surviv|suspen|passed|\bcount|quantity|qty|ausfälle|отказов|відмов\b", re.IGNORECASE
)
_COUNTS_OTHER_THINGS = re.compile(r"code|mode|type|\bid\b|time|between|hour|cycle|rate|%", re.IGNORECASE)


def is_running_total(title: str) -> bool:
    return bool(_RUNNING_TOTAL.search(title))


def numbers_the_rows(table: Table, index: int) -> bool:
    """Whether the column goes 1, 2, 3…"""
    cells = [cell for row in table.rows if (cell := row.cells[index])]
    return len(cells) > 2 and all(cell == str(place) for place, cell in enumerate(cells, start=1))


def undo_running_total(rows: Sequence[dict[str, Any]], title: str, notes: list[str]) -> None:
    """If the title of `failures` calls it a running total, leaves in each row only what it adds for its system."""
    if not is_running_total(title):
        return
    totals: dict[str | None, int] = {}
    for row in rows:
        before = totals.get(row.get("system"), 0)
        total = totals[row.get("system")] = row.get("failures", before)
        if total < before:
            message = f"The running total {quoted(title)} falls from {before:,} to {total:,}."
            raise InputError(message, row=row["source_row"])
        row["failures"] = total - before
    notes.append(f"The column {quoted(title)} was read as a running total.")


def refuse_unread_counts(table: Table, read: Collection[int], advice: str, *, has_status: bool) -> None:
    """Passing over a column that counts failures or survivors would give a wrong answer that looks right.

    Beside a column of status, one of 0 and 1 only repeats it.
    """
    for index, title in enumerate(table.header):
        if index in read or not _COUNTS_UNITS.search(title) or _COUNTS_OTHER_THINGS.search(title):
            continue
        cells = {row.cells[index].casefold() for row in table.rows} - {""} - (_FLAGS if has_status else set())
        if cells and all(cell.isdecimal() or cell in _FLAGS for cell in cells) and not numbers_the_rows(table, index):
            raise InputError(f"The {table.label(index)} seems to count units, but would be left out. {advice}")
