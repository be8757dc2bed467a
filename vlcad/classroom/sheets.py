"""A lab's data as a page shows them and as a file holds them."""

from dataclasses import dataclass
from typing import Any

from components.formatting import exact
from reliability.kind.presentation import Step
from vlcad.classroom.labs.definition import Data, Given, Lab


@dataclass(frozen=True)
class Sheet:
    """Only what the student may see from the start."""

    given: list[tuple[str, str]]
    columns: list[tuple[str, bool]]
    rows: list[list[tuple[str, bool]]]
    """Each cell's text, and whether it is a number."""


@dataclass(frozen=True)
class WorkedSolution:
    steps: list[Step]
    truths: list[tuple[str, str]]


def _visible(lab: Lab) -> list[Given]:
    return [*(parameter for parameter in lab.parameters if not parameter.hidden), *lab.derived]


def _plain(value: float, unit: str = "") -> str:
    """Grouped with spaces, since 1,500 is queried as an answer."""
    return exact(value, unit).replace(",", "\N{NARROW NO-BREAK SPACE}")


def sheet_of(lab: Lab, data: Data) -> Sheet:
    rows = [[(cell, False) if isinstance(cell, str) else (_plain(cell), True) for cell in row] for row in data.rows]
    columns = [(title, rows[0][index][1]) for index, title in enumerate(lab.columns)]
    return Sheet([(each.label, _plain(data.values[each.key], each.unit)) for each in _visible(lab)], columns, rows)


def solution_of(lab: Lab, data: Data) -> WorkedSolution:
    truths = [(each.label, _plain(data.values[each.key], each.unit)) for each in lab.parameters if each.revealed]
    return WorkedSolution(list(lab.solve(data).steps), truths)


def table_of(lab: Lab, data: Data) -> tuple[list[str], list[list[Any]]]:
    """The table alone where there is one, so that the ordinary analyses read it."""
    if lab.columns:
        return list(lab.columns), [list(row) for row in data.rows]
    return ["Quantity", "Value", "Unit"], [[each.label, data.values[each.key], each.unit] for each in _visible(lab)]
