"""Failure and survival times as a user gives them. `early-failures` reads them too."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from components import formatting as show
from components.errors import InputError, Problem
from components.tables import Column, Records, Table, find_columns, normalise_header, records_of
from reliability.core.life_fit.lifetimes import Lifetimes
from reliability.kind.common import MAX_COUNT
from reliability.kind.failure_counts import (
    FAILURE_TITLES,
    RUNNING_TOTAL_TITLES,
    is_running_total,
    numbers_the_rows,
    refuse_unnamed_running_total,
    refuse_unread_counts,
    undo_running_total,
)
from reliability.kind.fields import Row, field, refuse
from reliability.kind.reading import rows_of

MIN_HOURS, MAX_HOURS = 1e-9, 1e12

TIME_TITLES = (
    "time",
    "t",
    "hours",
    "age",
    "elapsed",
    "elapsed time",
    "test time",
    "test hours",
    "zeit",
    "время",
    "час",
)
_LIFE_TITLES = ("life", "lifetime", "failure time", "time to failure", "ttf", "duration", "state end time", "наработка")
_STATUS_TITLES = ("state", "event", "outcome", "result", "type", "f/s", "f or s", "f/c", "category", "состояние")
_COUNT_TITLES = ("n", "number", "quantity", "qty", "frequency", "freq", "units", "number in state", "anzahl", "кол-во")
_CENSORED_TITLES = (
    *("censor", "censoring", "cens", "suspended", "suspensions", "withdrawn", "removed"),
    *("cumulative withdrawn", "cumulative suspensions"),
)

COLUMNS = (
    Column("hours", "Time", ("Time (h)", *TIME_TITLES, *_LIFE_TITLES), quantity="hours"),
    Column("status", "Status", _STATUS_TITLES, type="text", required=False),
    Column("count", "Count", _COUNT_TITLES, type="integer", required=False),
    Column("failures", "Failures", (*FAILURE_TITLES, *RUNNING_TOTAL_TITLES), type="text", required=False),
    Column("censored", "Censored", _CENSORED_TITLES, type="text", required=False),
)
_RUNNING_TOTAL = Column("total", "Cumulative failures", RUNNING_TOTAL_TITLES, required=False)

_FAILED = "f fail failed failure dead defective exact ausfall ausgefallen отказ отказал відмова"
_SURVIVED = (
    "s c r rc survived survivor surviving censored rightcensored suspended suspension running working stillworking "
    "alive ok pass passed removed withdrawn intakt zensiert исправен работает справний"
)
_WORDS = dict.fromkeys(_FAILED.split(), True) | dict.fromkeys(_SURVIVED.split(), False)
_FLAGS = dict.fromkeys(("1", "yes", "y", "true", "ja", "да"), True) | dict.fromkeys(
    ("0", "no", "n", "false", "nein", "нет"), False
)
_NAME_THE_COUNTS = (
    "Title it “Failures”, “Cumulative failures”, “Withdrawn” (for sound units that left the test then) or “Count”, "
    "or delete it."
)
_NEEDS_TITLES = "The table's columns cannot be told. Add a row of titles: hours, status, count."


class Observation(Row):
    hours: float = field("Time", unit="h", ge=0, le=MAX_HOURS)
    status: Literal["failed", "survived"] = field("Status", "failed")
    count: int = field("Count", 1, ge=0, le=MAX_COUNT)


def read_observations(table: Table, mapping: Mapping[str, str]) -> dict[str, Any]:
    """The fields `observations` and `file_notes`. A row has a status, or else counts of failed and withdrawn units."""
    is_users_choice = bool(mapping)
    mapping = dict(mapping) or _places_without_titles(table) or _idle_columns(table)
    found = find_columns(table, COLUMNS, mapping)
    told = [name for name in ("status", "failures", "censored") if name in found]
    if not is_users_choice:
        # Beside the failures themselves, their running total only repeats them.
        repeats = find_columns(table, [_RUNNING_TOTAL]).values() if "failures" in found else ()
        refuse_unread_counts(table, [*found.values(), *repeats], _NAME_THE_COUNTS, has_status=bool(told))
    cells = {name: {row.cells[found[name]].strip() for row in table.rows} - {""} for name in told}
    has_counts = told == ["failures", "censored"] or (
        told == ["failures"]
        and (is_running_total(table.header[found["failures"]]) or not all(map(_is_status, cells["failures"])))
    )
    if has_counts:
        if "count" in found and not is_users_choice:
            raise InputError(
                f"The failures are counted, so the {table.label(found['count'])} would be left out. Delete it, and "
                "give the sound units under “Withdrawn”, or as the units on test."
            )
        return _read_counts(table, mapping)
    if "count" in found and is_running_total(table.header[found["count"]]):
        raise InputError(
            f"The {table.label(found['count'])} is a running total. Give each row's own count, or title the column "
            "“Cumulative failures” if it adds up failures alone."
        )
    columns = [column for column in COLUMNS if column.name not in told[1:]]
    records = records_of(table, columns, mapping=_mapping_for(columns, mapping))
    notes = list(records.notes)
    if not any(table.header):
        notes.append(f"The table has no titles, so its columns were read as: {', '.join(mapping) or 'hours'}.")
    if "count" in found and not all("count" in row for row in records.rows):
        notes.append(f"An empty cell of {table.label(found['count'])} was read as one unit.")
    if not told:
        notes.append("The table has no column of status, so every time was read as a failure.")
    elif any(_flag(text) is not None for text in cells[told[0]]):
        meaning = "survived" if told[0] == "censored" else "failed"
        notes.append(f"In {table.label(found[told[0]])}, 1 or yes was read as “{meaning}”.")
    return {"observations": _with_status(records, told[0] if told else ""), "file_notes": notes}


def _places_without_titles(table: Table) -> dict[str, str]:
    if any(table.header) or len(table.header) not in (2, 3) or len(table.rows) < 2:
        return {}
    places = {"hours": "1"}
    for index in range(1, len(table.header)):
        is_status = "status" not in places and all(_is_status(row.cells[index]) for row in table.rows)
        if not is_status and "count" in places:
            raise InputError(_NEEDS_TITLES)
        places["status" if is_status else "count"] = str(index + 1)
    if "count" in places and numbers_the_rows(table, 0):
        raise InputError(_NEEDS_TITLES)
    return places


def _idle_columns(table: Table) -> dict[str, str]:
    """A mapping that leaves out the columns with no cells, and a “Number” that only numbers the rows."""
    found = find_columns(table, COLUMNS)
    idle: dict[str, str] = {
        name: ""
        for name in ("status", "count")
        if name in found and not any(row.cells[found[name]] for row in table.rows)
    }
    if "count" in found and normalise_header(table.header[found["count"]]) in ("n", "number"):
        idle |= {"count": ""} if numbers_the_rows(table, found["count"]) else {}
    return idle


def _mapping_for(columns: Sequence[Column], mapping: Mapping[str, str]) -> dict[str, str]:
    return {column.name: mapping[column.name] for column in columns if column.name in mapping}


def _flag(text: str) -> bool | None:
    return _FLAGS.get(text.strip().casefold().removesuffix(".0").removesuffix(",0"))


def _is_status(text: str) -> bool:
    return _flag(text) is not None or normalise_header(text) in _WORDS


def _with_status(records: Records, column: str) -> list[dict[str, Any]]:
    rows, problems = [], []
    known: dict[str, bool | None] = {}
    for row, number in zip(records.rows, records.row_numbers, strict=True):
        text = str(row.get(column, "")) if column else "failed"
        if text not in known:
            flag = _flag(text)
            known[text] = _WORDS.get(normalise_header(text)) if flag is None else flag != (column == "censored")
        if known[text] is None:
            fault = f"“{text[:40]}” is no status" if text else "The status is empty"
            problems.append(Problem(f"{fault}. Write “failed” or “survived” (F or S will do).", row=number))
        status = "failed" if known[text] else "survived"
        rows.append({"hours": row["hours"], "status": status, "count": row.get("count", 1), "source_row": number})
    if problems:
        raise InputError.of(problems)
    return rows


def _read_counts(table: Table, mapping: Mapping[str, str]) -> dict[str, Any]:
    counted = [Column(column.name, column.label, column.aliases, "integer", required=False) for column in COLUMNS[3:]]
    columns = [COLUMNS[0], *counted]
    records = records_of(table, columns, mapping=_mapping_for(columns, mapping))
    counts, notes = rows_of(records), list(records.notes)
    in_order = sorted(counts, key=lambda row: row["hours"])
    refuse_unnamed_running_total(in_order, records.headers["failures"])
    for name in ("failures", "censored"):
        undo_running_total(in_order, name, records.headers.get(name, ""), notes)
    rows = [
        {"hours": row["hours"], "status": status, "count": row[name], "source_row": row["source_row"]}
        for row in counts
        for name, status in (("failures", "failed"), ("censored", "survived"))
        if row.get(name)
    ]
    return {"observations": rows, "file_notes": notes}


def check_totals(observations: Sequence[Observation], units_on_test: int | None, test_hours: float | None) -> None:
    """For a validator: the units that the table does not list survived to the end of the test."""
    listed = sum(row.count for row in observations)
    for index, row in enumerate(observations):
        if 0 < row.hours < MIN_HOURS:
            raise refuse(f"Must be at least {MIN_HOURS:g} h.", f"observations.{index}.hours")
        if test_hours is not None and row.hours > test_hours * (1 + 1e-9):
            raise refuse(f"Is after the end of the test, {show.exact(test_hours, 'h')}.", f"observations.{index}.hours")
    if units_on_test is not None and units_on_test < listed:
        raise refuse(f"Cannot be fewer than the {listed:,} units in the table.", "units_on_test")
    if (units_on_test or 0) > listed and test_hours is None:
        raise refuse("Say how long the units that are not in the table survived.", "test_hours")
    if (units_on_test or 0) <= listed and not any(row.hours and row.count for row in observations):
        raise refuse("Needs at least one unit with a time above 0.", "observations")


def lifetimes_of(observations: Sequence[Observation], units_on_test: int | None, test_hours: float | None) -> Lifetimes:
    rows = [(row.hours, row.status == "failed", row.count) for row in observations]
    if units_on_test and test_hours:
        rows.append((test_hours, False, units_on_test - sum(row.count for row in observations)))
    # A unit withdrawn at time 0 says nothing.
    return Lifetimes.of(*zip(*(row for row in rows if row[0] or row[1]), strict=True))
