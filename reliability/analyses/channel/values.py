"""Volts, hertz, seconds and watts as engineers write them, and a user's table of stages."""

import math
import re
import unicodedata
from dataclasses import replace
from decimal import Decimal
from typing import Any

from components import formatting as show
from components.errors import InputError, Problem
from components.quantities import parse_quantity
from components.tables import Table, find_columns, header_test, read_table, records_of
from components.tables.numbers import default_mark, is_placeholder, read_number
from reliability.designs.signal_path import MAX_STAGES, ChannelStage
from reliability.kind.definition import Upload
from reliability.kind.fields import Shape, shapes
from reliability.kind.reading import columns_of, rows_of
from reliability.kind.typed_values import PREFIXED_UNITS, parse_value, value_text

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}
_TITLE_UNIT = re.compile(r"[(\[,]\s*([^)\]]+)")


def _prefix_power(value: float) -> int:
    power = 3 * math.floor(math.log10(abs(value)) / 3) if value else 0
    return min(max(power, min(_PREFIXES)), max(_PREFIXES))


def scaled_unit(value: float, unit: str) -> tuple[float, str]:
    """The size and name of the unit in which a value reads best: 1e-6 and µV for 0.00005 V."""
    power = _prefix_power(float(f"{value:.3g}"))
    return 10.0**power, _PREFIXES[power] + unit


def with_prefix(value: float | None, unit: str) -> str:
    """46.6 µV."""
    if value is None:
        return show.UNKNOWN
    size, name = scaled_unit(value, unit)
    return show.number(value / size, name)


def _has_own_units(shape: Shape) -> bool:
    return shape.spec.unit in PREFIXED_UNITS or shape is shapes(ChannelStage)["gain"]


def _in_base_unit(value: float, suffix: str, unit: str) -> float:
    """`unit` is empty for a gain."""
    suffix = re.sub(r"\s*rms$", "", suffix, flags=re.IGNORECASE).replace("S/s", "Hz")
    if not suffix or (not unit and suffix in ("V/V", "x", "×")):
        return value
    if not unit and suffix.lower() == "db" and abs(value) < 1000:
        return float(10 ** (value / 20))
    # The catalogue takes mHz for a carelessly typed MHz, but a slow sensor's filter can mean it.
    if unit and (one := parse_quantity(f"1 {suffix}", unit, exact_case=suffix == "mHz")):
        return float(Decimal(repr(value)) * Decimal(repr(one.number)))
    if "Hz" in suffix and unit == "V":
        raise InputError("This is a noise density. Multiply it by the square root of the noise bandwidth.")
    wanted = f"{unit}, with a prefix such as m or k if you like" if unit else "a ratio, or dB"
    raise InputError(f"“{suffix[:30]}” is not a unit for this. Use {wanted}.")


def parse_box(shape: Shape, text: str) -> Any:
    """The value of a box of the editor."""
    if not _has_own_units(shape):
        return parse_value(shape, text, on_page=True)
    text = text.strip().removeprefix("±")
    return _in_base_unit(*read_number(text, default_mark(text)), shape.spec.unit)


def box_text(shape: Shape, value: Any) -> str:
    """What `parse_box` reads back."""
    if value is None or shape.spec.unit not in PREFIXED_UNITS:
        return value_text(shape, value)
    power = _prefix_power(value)
    return f"{value / 10.0**power:.12g} {_PREFIXES[power]}{shape.spec.unit}"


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
                value = _in_base_unit(number, suffix or title_unit, shape.spec.unit)
        except InputError as error:
            problems.append(table.problem(row, index, str(error)))
        values.append(value)
    return values


def read_stages(upload: Upload) -> dict[str, Any]:
    fields, mapping = shapes(ChannelStage), dict(upload.columns)
    columns = [
        replace(column, type="text") if _has_own_units(fields[column.name]) else column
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
        if _has_own_units(fields[name])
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
