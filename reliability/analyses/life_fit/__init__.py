"""Which law of life a set of failure and survival times supports."""

from typing import Any

from components.errors import InputError
from components.tables import Column, find_columns, header_test, read_table
from reliability.analyses.life_fit.compute import compute
from reliability.analyses.life_fit.examples import EXAMPLES
from reliability.analyses.life_fit.observations import COLUMNS, read_observations
from reliability.analyses.life_fit.page import present
from reliability.analyses.life_fit.schema import LifeFitInput, LifeFitResult
from reliability.kind.definition import DataTable, Kind, Upload
from reliability.kind.reading import MAX_TABLE_ROWS

_SIGNS_OF_INTERVALS = [
    Column("start", "Start", ("from", "start hours", "start time")),
    Column(
        "at_risk",
        "At risk",
        (
            "units",
            "units on test",
            "on test",
            "units at risk",
            "sample size",
            "tested",
            "units tested",
            "devices",
            "population",
        ),
    ),
]


def _read(upload: Upload) -> dict[str, Any]:
    table = read_table(upload.source, header_test(COLUMNS, upload.columns), max_rows=MAX_TABLE_ROWS)
    if not upload.columns and "failures" in find_columns(table, COLUMNS) and find_columns(table, _SIGNS_OF_INTERVALS):
        raise InputError(
            "This table counts failures per interval, which the early-failures analysis reads. A law of life is "
            "fitted to the times themselves, in columns titled hours, status and count."
        )
    return read_observations(table, upload.columns)


KIND = Kind(
    name="life-fit",
    title="Life data fit",
    question="Which law of life do my failure and survival times support?",
    input=LifeFitInput,
    result=LifeFitResult,
    compute=compute,
    present=present,
    examples=EXAMPLES,
    table=DataTable(
        "Failure and survival times",
        ("observations",),
        _read,
        "Status is “failed” or “survived” (F or S will do). A plain list of failure times is enough.",
    ),
)
