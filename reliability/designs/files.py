"""A bill of materials -> a design's lines: for a new design, a new revision, or the same file read another way."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from components.bom import MAX_ROWS, Bom, BomLine, format_designators, read_bom
from components.bom.matching import match_lines
from components.bom.titles import is_title
from components.errors import InputError
from components.formatting import counted
from components.tables import Table, read_table
from reliability.designs import corrections, exchange, revisions, store
from reliability.designs.conditions import Conditions
from reliability.designs.schema import MAX_LINES, DesignData, SavedLine
from reliability.kind.definition import Upload
from reliability.kind.fields import Input, field
from reliability.kind.reading import column_choices, reading_settings, source_of, with_settings
from reliability.kind.validation import validate
from reliability.models import BomFile, Design

_COPIED = (
    *("source_row", "quantity", "status", "value", "footprint", "description", "part_number", "manufacturer"),
    *("supplier_code", "fit", "unit_price", "currency", "handbook_class", "estimated", "needs_review", "evidence"),
)


class _Lines(Input):
    lines: list[SavedLine] = field("Lines", min_length=1, max_length=MAX_LINES)


@dataclass(frozen=True)
class Reading:
    bom: Bom
    lines: list[SavedLine]
    """As the file gives them, before the user's remembered corrections."""
    warnings: list[str]
    conditions: dict[str, Any]
    about: exchange.About | None = None
    """Only an export has conditions, and this."""

    def corrected_lines(self, user: User) -> list[SavedLine]:
        """An export has its author's last word on each line, which no remembered correction changes."""
        return self.lines if exchange.is_export(self.bom.header) else corrections.recalled(user, self.lines)

    def as_read(self) -> list[dict[str, Any]]:
        return [line.model_dump(mode="json", exclude_defaults=True) for line in self.lines]


def _line_data(line: BomLine) -> dict[str, Any]:
    copied = {name: getattr(line, name) for name in _COPIED}
    return copied | {"designators": format_designators(line.designators), "part": line.part_id}


def _validated(lines: list[dict[str, Any]]) -> list[SavedLine]:
    return validate(_Lines, {"lines": lines}).lines


def read_lines(upload: Upload) -> Reading:
    bom = read_bom(upload.source, upload.columns)
    if exchange.is_export(bom.header):
        export = exchange.read_export(upload.source, upload.user)
        return Reading(bom, _validated(export.lines), export.warnings, export.conditions, export.about)
    lines = _validated([_line_data(line) for line in match_lines(upload.user, bom.lines)])
    return Reading(bom, lines, list(bom.warnings), {})


def device_data(upload: Upload) -> dict[str, Any]:
    """A file as the input of a device analysis."""
    reading = read_lines(upload)
    lines, notes = reading.corrected_lines(upload.user), list(reading.bom.notes)
    # Without this, one file would give two users different answers with nothing to say why.
    if corrected := sum(new is not old for new, old in zip(lines, reading.lines, strict=True)):
        notes.insert(0, f"Your remembered corrections were applied to {counted(corrected, 'line')} of the file.")
    data = [line.model_dump(exclude_defaults=True) for line in lines]
    return reading.conditions | {"lines": data, "file_warnings": reading.warnings, "file_notes": notes}


def read_content(user: User, content: bytes, name: str, settings: Mapping[str, str]) -> Reading:
    return read_lines(Upload(source_of(content, name, settings), user, column_choices(settings)))


def raw_table(content: bytes, name: str, settings: Mapping[str, str]) -> Table:
    """The file's rows before any column has a role."""
    return read_table(source_of(content, name, settings), is_title, max_rows=MAX_ROWS)


def _keep_file(design: Design, content: bytes, name: str, settings: Mapping[str, str], **facts: Any) -> None:
    values = {"content": content, "name": name[:255], "settings": reading_settings(settings), **facts}
    BomFile.objects.update_or_create(design=design, defaults=values)


def design_from_file(user: User, content: bytes, name: str, settings: Mapping[str, str], title: str = "") -> Design:
    """`settings` say how to read the file, or set the design's conditions."""
    reading = read_content(user, content, name, settings)
    about = reading.about or exchange.About()
    data = {
        "name": title or about.name or PurePath(name).stem[:200] or "New design",
        "description": about.description,
        "conditions": validate(Conditions, with_settings(Conditions, reading.conditions, settings)),
        "lines": reading.corrected_lines(user),
    }
    with transaction.atomic():
        design = store.create_design(user, validate(DesignData, data), reading.as_read())
        if about.channel:
            store.set_channel(design, about.channel)
        _keep_file(design, content, name, settings, warnings=reading.warnings)
    return design


def _with_earlier_columns(design: Design, content: bytes, name: str, settings: Mapping[str, str]) -> Mapping[str, str]:
    """The user's choice of columns holds for a new revision that has the same header."""
    earlier = BomFile.objects.filter(design=design).first()
    if earlier is None or not earlier.settings or bytes(earlier.content) == content or settings:
        return settings
    try:
        files = ((bytes(earlier.content), earlier.name), (content, name))
        old_header, new_header = (raw_table(*file, earlier.settings).header for file in files)
    except InputError:
        return settings
    return dict(earlier.settings) if old_header == new_header else settings


def revise_from_file(design: Design, user: User, content: bytes, name: str, settings: Mapping[str, str]) -> None:
    """Inside `store.changing`. The user's edits pass to the new lines, and lines that they added by hand stay."""
    settings = _with_earlier_columns(design, content, name, settings)
    reading = read_content(user, content, name, settings)
    old_lines = store.saved_lines(design.lines.all())
    old = list(zip(old_lines, design.lines.values_list("as_read", flat=True), strict=True))
    if exchange.is_export(reading.bom.header):
        # An export is the whole design, edits included.
        store.set_conditions(design, validate(Conditions, reading.conditions))
        if reading.about:
            store.set_channel(design, reading.about.channel)
        lines, as_read = reading.lines, list[store.AsRead](reading.as_read())
    else:
        new = list(zip(reading.corrected_lines(user), reading.as_read(), strict=True))
        edited = revisions.with_edits(new, [(line, said) for line, said in old if said is not None])
        lines = [line for line, _ in edited]
        by_hand = revisions.still_to_add([line for line, as_read in old if as_read is None], lines)
        lines, as_read = lines + by_hand, [*(said for _, said in edited), *[None] * len(by_hand)]
    store.set_lines(design, user, lines, as_read)
    changes = [change.model_dump() for change in revisions.changes(old_lines, lines)]
    _keep_file(design, content, name, settings, warnings=reading.warnings, changes=changes)
