"""What every table of failures has in common: a column that counts them, which must be neither misread nor missed."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

from components.errors import InputError
from components.tables import Table, quoted

FAILURE_TITLES = (
    *("failures", "failed", "fails", "fail", "r", "number failed", "no. failed", "units failed", "failed units"),
    *("number of failures", "no. of failures", "failure count", "rejects", "ausfälle", "отказы", "відмови"),
    "new failures",
)
RUNNING_TOTAL_TITLES = (
    *("cumulative failures", "cum failures", "cumulative number of failures", "cumulative rejects"),
    *("failures so far", "failures to date"),
)

_FLAGS = {"0", "1", "yes", "no"}
_RUNNING_TOTAL = re.compile(r"(?<![a-z])(?:ac)?cum|running|kumul|so far|to date|накопл", re.IGNORECASE)
_NO_RUNNING_TOTAL = re.compile(r"new|interval|period", re.IGNORECASE)
_ROWS_THAT_NEVER_FALL = 5
"""So many counts seldom stand in rising order by chance."""
_COUNTS_UNITS = re.compile(
    r"failures|fails|failed|reject|surviv|suspen|withdrawn|passed|remaining|\bgood\b|\bcounts?\b|quantity|qty"
    r"|ausfälle|отказов|відмов\b",
    re.IGNORECASE,
)
_COUNTS_OTHER_THINGS = re.compile(
    r"code|mode|type|\b(?:id|at|part|pin|component)\b|serial|time|life|between|hour|cycle|rate|%", re.IGNORECASE
)


def is_running_total(title: str) -> bool:
    return bool(_RUNNING_TOTAL.search(title))


def numbers_the_rows(table: Table, index: int) -> bool:
    """Whether the column goes 1, 2, 3…"""
    cells = [cell for row in table.rows if (cell := row.cells[index])]
    return len(cells) > 2 and all(cell == str(place) for place, cell in enumerate(cells, start=1))


def undo_running_total(in_order: Sequence[dict[str, Any]], name: str, title: str, notes: list[str]) -> None:
    """If its title calls the column a running total, leaves in each row only what it adds for its system."""
    if not is_running_total(title):
        return
    totals: dict[str | None, int] = {}
    for row in in_order:
        before = totals.get(row.get("system"), 0)
        total = totals[row.get("system")] = row.get(name, before)
        if total < before:
            message = f"The running total {quoted(title)} falls from {before:,} to {total:,}."
            raise InputError(message, row=row["source_row"])
        row[name] = total - before
    notes.append(f"The column {quoted(title)} was read as a running total.")


def refuse_unnamed_running_total(in_order: Sequence[dict[str, Any]], title: str) -> None:
    """Failures that go 1, 2, 3… or never fall may be counts or a running total, and the two answers are far apart."""
    if is_running_total(title) or _NO_RUNNING_TOTAL.search(title):
        return
    counts = [row["failures"] for row in in_order if "failures" in row]
    steps = len(set(counts) - {0})
    rises = steps > 2 and all(earlier <= later for earlier, later in pairwise(counts))
    if rises and (len(counts) >= _ROWS_THAT_NEVER_FALL or counts[-1] == steps):
        raise InputError(
            f"The column {quoted(title)} never falls, so it may number the failures or add them up. If it does, title "
            "it “Cumulative failures”. If each row counts only its own, title it “New failures”."
        )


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
