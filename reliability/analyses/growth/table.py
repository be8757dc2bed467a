"""Reads a growth test's table in any of its layouts: a row per event, a row per system, or counts per interval."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from components.errors import InputError, Problem
from components.tables import (
    Column,
    Source,
    Table,
    find_columns,
    header_test,
    is_number,
    normalise_header,
    quoted,
    read_table,
    records_of,
    split_unit,
)
from reliability.analyses.growth.input import GrowthEvent, GrowthInterval
from reliability.kind.failure_counts import (
    RUNNING_TOTAL_TITLES,
    is_running_total,
    numbers_the_rows,
    refuse_unnamed_running_total,
    refuse_unread_counts,
    undo_running_total,
)
from reliability.kind.reading import MAX_TABLE_ROWS, columns_of, rows_of

_SYSTEM, _HOURS, _EVENT = columns_of(GrowthEvent)
_START, _END, _FAILURES, _SYSTEMS = columns_of(GrowthInterval)
_SYSTEM = replace(_SYSTEM, fill_down=True)
_END = replace(_END, aliases=(*_END.aliases, "end of test", "test end", "total time", "observed until", "duration"))
_FAILURES = replace(_FAILURES, aliases=(*_FAILURES.aliases, "new failures", *RUNNING_TOTAL_TITLES))
_BETWEEN = Column(
    "between_hours",
    "Time between failures",
    ("times between failures", "tbf", "interarrival time", "time since last failure"),
    quantity="hours",
)
_KNOWN = (_SYSTEM, _HOURS, _EVENT, _START, _END, _FAILURES, _SYSTEMS, _BETWEEN)

_FAILURE_WORD = "(?:failure[ _]?time|time of failure|failure|fail|time|t|f|ausfall|отказ|відмова)"
_NUMBERED_FAILURE = re.compile(
    rf"(?P<name>{_FAILURE_WORD}[ _.#№-]*(?:no\.? ?)?\d+|\d+(?:st|nd|rd|th|\.)?[ _]*{_FAILURE_WORD})"
    r"(?P<unit>[ _(\[,].*)?",
    re.IGNORECASE,
)
_FROM_ZERO = "Every system must be observed from 0 h."
_ONE_FAILURE_A_ROW = (
    "Give each failure a row and delete that column, or give counts per interval under “End” and “Failures” "
    "(or “Cumulative failures”)."
)
_EVENT_WORDS = {
    "failure": "failure failed fail fault f repair replacement 1 ausfall fehler отказ відмова",
    "end": "end ended e endoftest testend stop stopped censored c suspended suspension s 0 ende конец кінець",
    "start": "start begin",
}
_EVENTS = {normalise_header(word): event for event, words in _EVENT_WORDS.items() for word in words.split()}


def read_growth_table(source: Source, mapping: Mapping[str, str]) -> dict[str, Any]:
    """The `events` or `intervals` of the input, with notes on how they were read."""
    is_known = header_test(_KNOWN, mapping)
    table = read_table(source, lambda cell: is_known(cell) or _is_numbered_failure(cell), max_rows=MAX_TABLE_ROWS)
    found = find_columns(table, _KNOWN, mapping)
    if "failures" in found and "start_hours" not in found and _only_numbers_failures(table, found["failures"]):
        del found["failures"]
    numbered = [index for index, title in enumerate(table.header) if _is_numbered_failure(title)]
    if "start_hours" in found and not numbered and "hours" not in found:
        return _intervals(table, found)
    if "start_hours" in found and "failures" not in found:
        _refuse_late_starts(table, found["start_hours"])
    if "event" in found and "hours" in found:
        return _events(table, found)
    if numbered and found.get("hours") in (None, *numbered) and (len(numbered) > 1 or "end_hours" in found):
        return _systems(table, {name: index for name, index in found.items() if index not in numbered}, numbered)
    if "failures" in found and "start_hours" not in found and _has_many_times(table, found, "failures"):
        return _systems(table, found, [found["failures"]])
    if "failures" in found and ("start_hours" in found or "system" not in found):
        return _intervals(table, found)
    if "failures" in found and not ("hours" in found and "end_hours" in found):
        raise InputError(
            f"The {table.label(found['failures'])} seems to count each system's failures, but their times are needed. "
            "If it holds times, title it “Failure times”."
        )
    if "hours" in found and ("end_hours" in found or _has_many_times(table, found, "hours")):
        return _systems(table, found, [found["hours"]])
    if not any(table.header) and len(table.header) > 1 and len(table.rows) > 1 and not _ends_with_events(table):
        raise InputError(
            "The table's columns have no titles, and could mean several things. Add a row of titles: "
            "“System, Time, Event”, “System, End, Failure 1, Failure 2…” or “Start, End, Failures”."
        )
    return _events(table, found)


def _only_numbers_failures(table: Table, index: int) -> bool:
    """A running total that goes 1, 2, 3… stands beside the time of each failure, as in a table for Duane's plot."""
    is_full = all(row.cells[index] for row in table.rows)
    return is_full and is_running_total(table.header[index]) and numbers_the_rows(table, index)


def _refuse_late_starts(table: Table, index: int) -> None:
    # A start that is no number is a date, which says nothing of the operating hours.
    starts = zip(table.rows, table.numbers(index, "hours", problems=[]), strict=True)
    if late := [table.problem(row, index, _FROM_ZERO) for row, hours in starts if hours]:
        raise InputError.of(late)


def _is_numbered_failure(title: str) -> bool:
    match = _NUMBERED_FAILURE.fullmatch(title)
    return bool(match and (not match["unit"] or split_unit(match["unit"], "hours")[1]))


def _has_many_times(table: Table, found: Mapping[str, int], name: str) -> bool:
    """Whether a row lists several times in this column, or runs on from it into untitled ones."""
    index = found[name]
    runs_on = table.header[index + 1 : index + 2] == [""] and {"system", "end_hours"} <= set(found)
    return runs_on or bool(_list_separator(table, index))


def _ends_with_events(table: Table) -> bool:
    return all(row.cells[-1].isalpha() and normalise_header(row.cells[-1]) in _EVENTS for row in table.rows)


def _read(table: Table, found: Mapping[str, int], columns: list[Column]) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows, under the columns as they were already found among all the layouts' titles."""
    mapping = {
        column.name: table.header[found[column.name]] or str(found[column.name] + 1)
        for column in columns
        if column.name in found
    }
    records = records_of(table, columns, mapping=mapping)
    rows = rows_of(records)
    for row in rows:
        if "system" in row:
            row["system"] = unicodedata.normalize("NFKC", row["system"])
    return rows, records.notes


def _events(table: Table, found: Mapping[str, int]) -> dict[str, Any]:
    gaps = "between_hours" in found and "hours" not in found
    columns = [_SYSTEM, _BETWEEN if gaps else _HOURS, _EVENT]
    known = [index for name, index in found.items() if name != "failures"]
    refuse_unread_counts(table, known, _ONE_FAILURE_A_ROW, has_status="event" in found)
    rows, notes = _read(table, found, columns[1:] if len(table.header) == 2 and not any(table.header) else columns)
    ages: defaultdict[str | None, float] = defaultdict(float)
    events, problems = [], []
    for row in rows:
        if gaps:
            gap = row.pop("between_hours")
            if gap < 0:
                problems.append(Problem("A time between failures cannot be negative.", row=row["source_row"]))
            row["hours"] = ages[row.get("system")] = ages[row.get("system")] + gap
        word = row.get("event", "failure")
        event = _EVENTS.get(normalise_header(word))
        if row["hours"] == 0 and (event == "start" or word.casefold() == "s"):
            continue
        if event in ("failure", "end"):
            events.append(row | {"event": event})
        elif event == "start":
            problems.append(Problem(_FROM_ZERO, row=row["source_row"]))
        else:
            problems.append(
                Problem(f"The event must be “failure” or “end”, not {quoted(word)}.", row=row["source_row"])
            )
    if problems:
        raise InputError.of(problems)
    if gaps:
        notes.append("The times between failures were added up, in the order of the rows.")
    if any(row.get("event") in ("0", "1") for row in rows):
        notes.append("An event of 1 was read as a failure, and 0 as the end of observation.")
    return {"events": events, "file_notes": notes}


def _list_separator(table: Table, index: int) -> str | None:
    """The pattern between the times, if this column lists several in a cell."""
    lists = [cell for row in table.rows if (cell := row.cells[index]) and not is_number(cell)]
    for pattern in (r"\s*[;|]\s*", r",?\s+(?=\d)", ","):
        if any(len(items := re.split(pattern, cell)) > 1 and all(map(is_number, items[:2])) for cell in lists):
            return pattern
    return None


def _failure_times(table: Table, index: int) -> list[tuple[int, float]]:
    """Each time in a column, with the place of its row in the table."""
    places = list(range(len(table.rows)))
    if separator := _list_separator(table, index):
        items = [(place, item) for place in places for item in re.split(separator, table.rows[place].cells[index])]
        rows = [replace(table.rows[place], cells=[item]) for place, item in items]
        table, index, places = replace(table, header=[table.header[index]], rows=rows), 0, [place for place, _ in items]
    times = zip(places, table.numbers(index, "hours"), strict=True)
    return [(place, hours) for place, hours in times if hours is not None]


def _titles_with_units(table: Table, found: Mapping[str, int], failure_columns: list[int]) -> list[str]:
    header = list(table.header)
    for index in failure_columns:
        if (match := _NUMBERED_FAILURE.fullmatch(header[index])) and match["unit"]:
            # Without the colon, "Failure 10 (days)" would be read in tens of days.
            header[index] = f"{match['name']}: {match['unit'].strip(' _,')}"
    timed = [*failure_columns, *([found["end_hours"]] if "end_hours" in found else [])]
    units = {index: split_unit(header[index], "hours")[1] for index in timed}
    bare = [index for index, unit in units.items() if not unit]
    if bare and (other := [index for index, unit in units.items() if unit and unit.factor != 1]):
        raise InputError(
            f"The {table.label(other[0])} is not in hours, and {table.label(bare[0])} has no unit. Give each its unit."
        )
    return header


def _systems(table: Table, found: Mapping[str, int], failure_columns: list[int]) -> dict[str, Any]:
    """Each row gives a system's failures, its end, or both. Times may run on past the last title."""
    header, last = _titles_with_units(table, found, failure_columns), failure_columns[-1]
    while last + 1 < len(header) and not header[last + 1]:
        last += 1
        header[last] = header[last - 1]
        failure_columns = [*failure_columns, last]
    titled = replace(table, header=header)
    by_column = [_failure_times(titled, index) for index in failure_columns]
    for index, (earlier, later) in zip(failure_columns, pairwise(by_column), strict=False):
        if skipped := sorted(dict(later).keys() - dict(earlier).keys()):
            message = "A later failure has a time, so this one needs its time too."
            raise InputError.of(table.problem(table.rows[place], index, message) for place in skipped)
    times = [entry for column in by_column for entry in column]

    kept = [index for index in range(len(header)) if index not in failure_columns]
    rows: list[dict[str, Any]] = [{"source_row": row.number} for row in table.rows]
    notes = table.notes
    if "system" in found or "end_hours" in found:
        rest = [replace(row, cells=[row.cells[index] for index in kept]) for row in table.rows]
        places = {name: kept.index(index) for name, index in found.items() if index in kept}
        narrow = replace(table, header=[header[index] for index in kept], rows=rest)
        rows, notes = _read(narrow, places, [_SYSTEM, replace(_END, required=False)])
    if not any("system" in row for row in rows) and (len(failure_columns) > 1 or _list_separator(table, last)):
        rows = [row | {"system": str(place + 1)} for place, row in enumerate(rows)]
        notes.append("No column names the systems, so each row was read as one system.")

    ends = [(place, row.pop("end_hours")) for place, row in enumerate(rows) if "end_hours" in row]
    events = [rows[place] | {"hours": hours, "event": "failure"} for place, hours in times]
    events += [rows[place] | {"hours": hours, "event": "end"} for place, hours in ends]
    listed = {event.get("system") for event in events}
    if idle := [row for row in rows if row.get("system") not in listed]:
        message = "This system has neither a failure nor an end. Give its end in a column titled “End”."
        raise InputError.of(Problem(message, row=row["source_row"]) for row in idle)
    return {"events": sorted(events, key=lambda event: event["source_row"]), "file_notes": notes}


def _intervals(table: Table, found: Mapping[str, int]) -> dict[str, Any]:
    if "end_hours" not in found and "hours" in found:
        found = {**found, "end_hours": found["hours"]}
    rows, notes = _read(
        table, found, [replace(_START, required="start_hours" in found), _END, _FAILURES, _SYSTEMS, _SYSTEM]
    )
    title = table.header[found["failures"]]
    rows.sort(key=lambda row: row["end_hours"])
    undo_running_total(rows, "failures", title, notes)
    if "start_hours" not in found:
        refuse_unnamed_running_total(rows, title)
        for row, start in zip(rows, [0, *(row["end_hours"] for row in rows)], strict=False):
            row["start_hours"] = start
        if not is_running_total(title):
            notes.append("Each row was read as the failures since the time before it, not as a running total.")
    if "system" not in found:
        return {"intervals": rows, "file_notes": notes}

    pooled: dict[tuple[float, float], dict[str, Any]] = {}
    seen = set()
    for row in rows:
        system, span = row.pop("system", None), (row["start_hours"], row["end_hours"])
        if (system, span) in seen or row["failures"] < 0:
            problem = "Failures cannot be negative." if row["failures"] < 0 else "This system has this interval twice."
            raise InputError(problem, row=row["source_row"])
        seen.add((system, span))
        total = pooled.setdefault(span, row | {"failures": 0, "systems": 0})
        total["failures"] += row["failures"]
        total["systems"] += row.get("systems", 1)
    notes.append("The systems' counts were pooled. A system is on test only in the intervals for which it has a row.")
    return {"intervals": list(pooled.values()), "file_notes": notes}
