"""The catalogue as a table that imports again unchanged."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse

from components import access
from components.downloads import TABLE_TYPES, download
from components.errors import InputError
from components.exchange.cells import write_parameters, write_price_breaks
from components.exchange.parts import LIBRARY, place_of
from components.models import Part, ReliabilityRecord
from components.search.filters import PartFilter
from components.tables import quoted, write_csv, write_xlsx

CONTENTS = ("parts", "records")
_CHUNK_PARTS = 2_000
_GENERAL = ("scope", "manufacturer", "family", "number_prefixes", "groups", "technology")
_EVIDENCE = tuple(name for name in ReliabilityRecord.ENTERED_FIELDS if name not in (*_GENERAL, "part"))
_EVIDENCE_TITLES = tuple("record_source" if name == "source" else name for name in _EVIDENCE)
_WRITERS: dict[str, Callable[[Any], Any]] = {
    "parameters": write_parameters,
    "price_breaks": write_price_breaks,
    "illustrative": lambda flag: flag or None,
}


@dataclass(frozen=True)
class Export:
    name: str
    data: bytes

    def as_download(self) -> HttpResponse:
        return download(self.name, self.data)


def export_catalogue(
    user: User, filters: Mapping[str, Any], file_format: str = "csv", content: str = "parts"
) -> Export:
    """The parts that pass the list's filters, with their own records; or every record that the user can see."""
    if file_format not in TABLE_TYPES:
        raise InputError(f"{quoted(file_format)} is no format to export. Give csv or xlsx.", field="format")
    if content not in CONTENTS:
        raise InputError(f"{quoted(content)} is nothing to export. Give parts or records.", field="content")
    query = PartFilter(filters, user=user)
    query.refuse_unknown("format", "content")
    if content == "records" and (given := [name for name in query.fields if filters.get(name)]):
        raise InputError("Filters choose parts, and records are exported all together. Leave it out.", field=given[0])
    if content == "parts":
        header = [*Part.ENTERED_FIELDS, "kept_in", *_EVIDENCE_TITLES]
        rows = _part_rows(user, query.parts())
    else:
        header, rows = ["part_number", *_GENERAL, "kept_in", *_EVIDENCE_TITLES], _record_rows(user)
    data = write_csv(header, rows) if file_format == "csv" else write_xlsx({content.capitalize(): (header, rows)})
    return Export(f"vlcad-{content}.{file_format}", data)


def _part_rows(user: User, parts: QuerySet[Part]) -> Iterator[list[Any]]:
    """A part's first record shares its row. Each further record has a row that only names the part."""
    stream = parts.iterator(_CHUNK_PARTS)
    while chunk := list(islice(stream, _CHUNK_PARTS)):
        evidence = defaultdict(list)
        records = access.visible_records(user).filter(part__in=[part.pk for part in chunk]).order_by("pk")
        for part_id, *values in records.values_list("part_id", *_EVIDENCE):
            evidence[part_id].append(values)
        for part in chunk:
            cells = {name: getattr(part, name) for name in Part.ENTERED_FIELDS}
            cells |= {name: write(cells[name]) for name, write in _WRITERS.items()}
            for values in evidence[part.pk] or [[None] * len(_EVIDENCE)]:
                yield [*cells.values(), place_of(part, user), *values]
                cells = {
                    name: cell if name in ("part_number", "manufacturer") else None for name, cell in cells.items()
                }


def _record_rows(user: User) -> Iterator[list[Any]]:
    for record in access.visible_records(user).select_related("part").order_by("pk").iterator(_CHUNK_PARTS):
        cells = {name: getattr(record, name) for name in _GENERAL}
        if part := record.part:
            cells["manufacturer"] = part.manufacturer
        place = place_of(part, user) if part else LIBRARY if record.owner_id is None else "own"
        yield [part and part.part_number, *cells.values(), place, *(getattr(record, name) for name in _EVIDENCE)]
