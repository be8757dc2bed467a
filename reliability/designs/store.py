"""Reads and writes designs. Every change is whole or not at all, and never overwrites one that it has not seen."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone

from components.bom import parse_designators
from components.errors import ConflictError, InputError, Problem
from components.models import Part
from components.rates import part_facts
from reliability.designs import corrections
from reliability.designs.conditions import Conditions
from reliability.designs.identification import identified
from reliability.designs.schema import MAX_LINES, DesignData, DesignLine, DesignTitle, SavedLine
from reliability.designs.signal_path import SignalPath
from reliability.kind.validation import validate
from reliability.models import BomFile, Design, Line

_LINE_FIELDS = tuple(DesignLine.model_fields)
_DESCRIBING = {"value", "footprint", "description", "part_number", "manufacturer", "supplier_code"}
_BATCH = 2000

AsRead = Mapping[str, Any] | None


class Conflict(ConflictError):
    def __init__(self) -> None:
        super().__init__(
            "The design has been changed since you opened it, so your change is not saved. "
            "Look at it as it is now, and then make your change again."
        )


def conditions_of(design: Design) -> Conditions:
    return Conditions.model_validate(design.conditions)


def line_values(lines: QuerySet[Line]) -> list[dict[str, Any]]:
    """As `SavedLine` takes them."""
    return [dict(values) for values in lines.values("id", *_LINE_FIELDS)]


def saved_lines(lines: QuerySet[Line]) -> list[SavedLine]:
    return [SavedLine.model_validate(values) for values in line_values(lines)]


def _record(design: Design, position: int, line: DesignLine, as_read: AsRead) -> Line:
    values = line.model_dump(include=set(_LINE_FIELDS))
    values["part_id"] = values.pop("part")
    return Line(pk=getattr(line, "id", None), design=design, position=position, as_read=as_read, **values)


def named_parts(lines: Sequence[DesignLine]) -> set[int]:
    return {pk for line in lines for pk in (line.part, *line.substitutes) if pk}


def _check_references(user: User, design: Design, lines: Sequence[DesignLine]) -> None:
    """A part that the design already names may stay, even if it is private to a colleague."""
    named = list(design.lines.values_list("part", "substitutes"))
    known = {part for part, _ in named}
    known |= part_facts(user, named_parts(lines) - known).keys()
    # A substitute may since have been deleted, so it can stay in a list but only a real part can go on a line.
    substitutes = {pk for _, listed in named for pk in listed}
    known |= set(Part.objects.filter(pk__in=substitutes & {line.part for line in lines}).values_list("pk", flat=True))
    blocks = {"", *(block.name for block in conditions_of(design).blocks)}
    listable, problems = known | substitutes, []
    for index, line in enumerate(lines):
        faults = [("part", f"part {line.part}")] if line.part and line.part not in known else []
        faults += [("substitutes", f"part {pk}") for pk in line.substitutes if pk not in listable]
        faults += [("block", f"block named {line.block!r}")] if line.block not in blocks else []
        problems += [Problem(f"There is no {what}.", f"lines.{index}.{name}", line.source_row) for name, what in faults]
    if problems:
        raise InputError.of(problems)


@contextmanager
def changing(design: Design, revision: int | None) -> Iterator[None]:
    """The transaction for any change. `revision` is the one that its author saw; None takes the design as it is."""
    with transaction.atomic():
        current = Design.objects.filter(pk=design.pk, **({} if revision is None else {"revision": revision}))
        if not current.update(revision=F("revision") + 1, updated_at=timezone.now()):
            raise Conflict
        design.refresh_from_db()
        yield


def set_lines(design: Design, user: User, lines: Sequence[DesignLine], as_read: Sequence[AsRead] | None = None) -> None:
    """Replaces all the lines. One that carries the id of an old line keeps that id and its link to the file."""
    lines = identified(user, lines)
    _check_references(user, design, lines)
    old = dict(design.lines.values_list("pk", "as_read"))
    records = [_record(design, place, line, as_read[place] if as_read else None) for place, line in enumerate(lines)]
    for record in records:
        if record.pk in old:
            record.as_read = old.pop(record.pk)
        else:
            record.pk = None
    design.lines.all().delete()
    Line.objects.bulk_create(records, batch_size=_BATCH)


def add_lines(design: Design, user: User, lines: Sequence[DesignLine]) -> None:
    if design.lines.count() + len(lines) > MAX_LINES:
        raise InputError(f"A design can have at most {MAX_LINES:,} lines.", field="lines")
    lines = identified(user, lines)
    _check_references(user, design, lines)
    start = design.lines.aggregate(last=Max("position", default=-1))["last"] + 1
    records = (_record(design, start + offset, line, None) for offset, line in enumerate(lines))
    Line.objects.bulk_create(records, batch_size=_BATCH)


def _chosen(design: Design, ids: Collection[int]) -> QuerySet[Line]:
    lines = design.lines.filter(pk__in=[pk for pk in ids if 0 < pk < 2**63])
    if not ids or lines.count() != len(set(ids)):
        raise InputError("Choose one or more of the design's lines.", field="ids")
    return lines


def change_lines(design: Design, user: User, ids: Collection[int], changes: Mapping[str, Any]) -> None:
    """Gives each line the same changes, and remembers those that would hold in any bill of materials."""
    chosen = _chosen(design, ids)
    before = saved_lines(chosen)
    after = identified(user, [_changed(line, changes) for line in before])
    _check_references(user, design, after)
    places = {pk: (position, as_read) for pk, position, as_read in chosen.values_list("pk", "position", "as_read")}
    records = [_record(design, places[line.id or 0][0], line, places[line.id or 0][1]) for line in after]
    Line.objects.bulk_create(records, _BATCH, update_conflicts=True, update_fields=_LINE_FIELDS, unique_fields=["id"])
    corrections.remember(user, zip(before, after, strict=True))


def _changed(line: SavedLine, changes: Mapping[str, Any]) -> SavedLine:
    values = line.model_dump()
    differing = {name for name, value in changes.items() if name not in values or value != values[name]}
    if differing & {"handbook_class", "status", "part", "fit"}:
        values["needs_review"] = False
    if differing & {"handbook_class", "status"}:
        values["evidence"] = "Set by hand."
    if "handbook_class" in differing:
        values["estimated"] = False
    # What was worked out from the old text must not outlive it.
    if differing & {"part_number", "manufacturer", "supplier_code"}:
        values["part"] = None
    if differing & _DESCRIBING and values["estimated"] and line.status == "fitted":
        values |= {"handbook_class": "", "estimated": False, "needs_review": False, "evidence": ""}
    if "designators" in differing and line.quantity == len(parse_designators(line.designators)):
        del values["quantity"]
    return validate(SavedLine, values | {name: changes[name] for name in differing} | {"id": line.id})


def delete_lines(design: Design, ids: Collection[int]) -> None:
    _chosen(design, ids).delete()


def set_conditions(design: Design, conditions: Conditions) -> None:
    """The lines of a block that is gone go back into series."""
    design.conditions = conditions.model_dump(mode="json")
    design.save(update_fields=["conditions"])
    design.lines.exclude(block__in=["", *(block.name for block in conditions.blocks)]).update(block="")


def set_channel(design: Design, path: SignalPath | None) -> None:
    design.channel = path and path.model_dump(mode="json", exclude_defaults=True)
    design.save(update_fields=["channel"])


def set_title(design: Design, title: DesignTitle) -> None:
    design.name, design.description = title.name, title.description
    design.save(update_fields=["name", "description"])


@transaction.atomic
def create_design(user: User, data: DesignData, as_read: Sequence[AsRead] | None = None) -> Design:
    conditions = data.conditions.model_dump(mode="json")
    design = Design.objects.create(owner=user, name=data.name, description=data.description, conditions=conditions)
    set_lines(design, user, data.lines, as_read)
    return design


@transaction.atomic
def copy_design(design: Design, user: User, name: str) -> Design:
    """A variant that belongs to `user`. Its lines let go of parts that this user may not see."""
    lines = saved_lines(design.lines.all())
    parts = part_facts(user, named_parts(lines))
    kept = [
        line.model_copy(
            update={
                "part": line.part if line.part in parts else None,
                "substitutes": [pk for pk in line.substitutes if pk in parts],
            }
        )
        for line in lines
    ]
    data = {"name": name, "description": design.description, "conditions": design.conditions, "lines": kept}
    copy = create_design(user, validate(DesignData, data), list(design.lines.values_list("as_read", flat=True)))
    copy.channel, copy.variant_of = design.channel, design.variant_of or design
    copy.save(update_fields=["channel", "variant_of"])
    if file := BomFile.objects.filter(design=design).first():
        file.pk, file.design, file.changes = None, copy, None
        file.save()
    return copy
