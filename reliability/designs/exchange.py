"""A design as a table that a spreadsheet can edit, and that reads back unchanged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from components.errors import InputError
from components.matching import Wanted, match_parts
from components.rates import part_facts
from components.tables import Column, Source, read_records, write_csv, write_xlsx
from reliability.designs.schema import MAX_LINES, DesignLine
from reliability.designs.signal_path import SignalPath
from reliability.designs.store import conditions_of, named_parts, saved_lines
from reliability.kind.fields import Input, field, shapes
from reliability.kind.typed_values import parse_json
from reliability.kind.validation import validate
from reliability.models import Design

_CONDITIONS = "VLCAD conditions"
"""The title that marks an export. Its first cell holds the design's conditions."""
_ABOUT = "VLCAD design"
"""Its first cell holds the rest: an `About`."""
_TITLES = {
    "designators": "Designators",
    "quantity": "Quantity",
    "value": "Value",
    "footprint": "Footprint",
    "description": "Description",
    "manufacturer": "Manufacturer",
    "part_number": "Part number",
    "supplier_code": "Supplier code",
    "status": "Status",
    "handbook_class": "Handbook class",
    "fit": "FIT",
    "unit_price": "Unit price",
    "currency": "Currency",
    "name": "Line name",
    "part": "Catalogue part",
    "reference_hours": "Reference time (h)",
    "reference_temp_c": "Temperature of the rate (°C)",
    "activation_energy_ev": "Activation energy (eV)",
    "temp_min_c": "Rated from (°C)",
    "temp_max_c": "Rated to (°C)",
    "temp_rise_c": "Temperature rise (K)",
    "block": "Block",
    "locked": "Locked",
    "substitutes": "Approved substitutes",
    "forecast": "Forecast",
    "estimated": "Estimated",
    "needs_review": "To review",
    "evidence": "Evidence",
}
_STATUSES = {"fitted": "fitted", "not_fitted": "not fitted", "non_component": "non-component"}
_MAKER_MARK, _LIST_MARK = " @ ", " || "


class About(Input):
    """What an export holds beside the lines and the conditions."""

    name: str = field("Name", "", max_length=200)
    description: str = field("Description", "", max_length=5000)
    channel: SignalPath | None = field("Signal path", None)


@dataclass(frozen=True)
class Export:
    lines: list[dict[str, Any]]
    conditions: dict[str, Any]
    about: About | None
    warnings: list[str]


def export_design(design: Design, file_format: str) -> bytes:
    """Parts go by number and maker, so that the file means the same in another laboratory."""
    if not (lines := saved_lines(design.lines.all())):
        raise InputError("The design has no lines yet, so there is nothing to export.")
    parts = part_facts(design.owner, named_parts(lines))

    def names(ids: Iterable[int | None]) -> str:
        return _LIST_MARK.join(
            f"{parts[pk].part_number}{_MAKER_MARK}{parts[pk].manufacturer}" for pk in ids if pk in parts
        )

    def cells(line: DesignLine) -> list[Any]:
        values = dict(line) | {
            "status": _STATUSES[line.status],
            "part": names([line.part]),
            "substitutes": names(line.substitutes),
            "forecast": line.forecast and line.forecast.model_dump_json(),
        }
        return [("yes" if value else "") if isinstance(value := values[name], bool) else value for name in _TITLES]

    about = About(name=design.name, description=design.description, channel=design.channel)
    first_only = [model.model_dump_json(exclude_defaults=True) for model in (conditions_of(design), about)]
    header = [*_TITLES.values(), _CONDITIONS, _ABOUT]
    rows = [[*cells(line), *(["", ""] if index else first_only)] for index, line in enumerate(lines)]
    return write_csv(header, rows) if file_format == "csv" else write_xlsx({"Lines": (header, rows)})


def is_export(header: Sequence[str]) -> bool:
    return _CONDITIONS.casefold() in (title.casefold() for title in header)


def _wanted(cell: str) -> list[Wanted]:
    names = (name.rpartition(_MAKER_MARK.rstrip()) for name in cell.split(_LIST_MARK) if name)
    return [Wanted(number or maker, maker.strip() if number else "", "") for number, _, maker in names]


def _object_in(cell: str | None, title: str, row: int) -> dict[str, Any] | None:
    try:
        return None if cell is None else dict(parse_json(cell))
    except (InputError, TypeError, ValueError):
        raise InputError(f"The cell under {title} is damaged. Empty it.", row=row) from None


def read_export(source: Source, user: User) -> Export:
    types: dict[str, Any] = {name: "number" for name, shape in shapes(DesignLine).items() if shape.type is float}
    titles = _TITLES | {"conditions": _CONDITIONS, "about": _ABOUT}
    columns = [
        Column(name, title, type="integer" if name == "quantity" else types.get(name, "text"), required=False)
        for name, title in titles.items()
    ]
    records = read_records(source, columns, max_rows=MAX_LINES)
    rows: list[dict[str, Any]] = [dict(row) for row in records.rows]
    wanted = {one for row in rows for name in ("part", "substitutes") for one in _wanted(row.get(name, ""))}
    parts = match_parts(user, wanted)
    statuses = {word: status for status, word in _STATUSES.items()}
    conditions = about = None
    for row, number in zip(rows, records.row_numbers, strict=True):
        part, substitutes = (
            [parts[one].pk for one in _wanted(row.get(name, "")) if one in parts] for name in ("part", "substitutes")
        )
        status = row.get("status", "fitted")
        row |= {"source_row": number, "part": next(iter(part), None), "substitutes": substitutes}
        row["status"] = statuses.get(status.lower(), status)
        row["forecast"] = _object_in(row.get("forecast"), _TITLES["forecast"], number)
        if (stated := _object_in(row.pop("conditions", None), _CONDITIONS, number)) is not None:
            conditions = stated
        if (stated := _object_in(row.pop("about", None), _ABOUT, number)) is not None:
            about = validate(About, stated)
    missing = sorted({one.part_number for one in wanted - parts.keys()})
    warnings = [f"These parts are not in the catalogue: {', '.join(missing[:10])}."] if missing else []
    if conditions is None:
        warnings.append(f"No row has a cell under {_CONDITIONS}, so the conditions are the default ones.")
    return Export(rows, conditions or {}, about, warnings)
