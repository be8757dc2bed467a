"""A new revision of a design's file: what it keeps of the user's edits, and what it changes."""

from collections.abc import Iterator, Sequence
from typing import Any

from components import formatting as show
from components.bom import format_designators, parse_designators
from components.handbook import handbook_classes
from reliability.designs.corrections import identity
from reliability.designs.differences import Divergence, Facets, divergences
from reliability.designs.schema import STATUS_NAMES, DesignLine, SavedLine
from reliability.kind.fields import Output

_FILES_OWN = {"id", "source_row", "designators", "quantity"}
_OF_A_PLACE = {"status", "block"}
"""These belong to a place on the board, and do not pass to the same part elsewhere."""

AsRead = dict[str, Any]


class Change(Output):
    """`before` is empty for what was added, and `after` for what was removed."""

    designators: str
    before: str
    after: str


def with_edits(
    new: Sequence[tuple[SavedLine, AsRead]], old: Sequence[tuple[SavedLine, AsRead]]
) -> list[tuple[SavedLine, AsRead]]:
    """Each line is paired with what its file said. An old line's difference passes to the new line of that part."""
    by_part: dict[str, dict[str, Any]] = {}
    by_place: dict[tuple[str, str], dict[str, Any]] = {}
    for line, as_read in old:
        original = DesignLine.model_validate(as_read)
        edits = {name: value for name, value in line if name not in _FILES_OWN and value != getattr(original, name)}
        by_part.setdefault(identity(original), {}).update({k: v for k, v in edits.items() if k not in _OF_A_PLACE})
        for designator in parse_designators(original.designators) or [""]:
            by_place[identity(original), designator] = edits

    def pieces(line: SavedLine, as_read: AsRead) -> Iterator[tuple[SavedLine, AsRead]]:
        """A line splits where its designators had different edits."""
        key, names = identity(line), parse_designators(line.designators)
        groups: dict[str, tuple[dict[str, Any], list[str]]] = {}
        for name in names or [""]:
            edits = by_place.get((key, name), by_part.get(key, {}))
            groups.setdefault(repr(sorted(edits.items())), (edits, []))[1].append(name)
        if len(groups) == 1 or line.quantity != len(names):
            yield line.model_copy(update=edits if len(groups) == 1 else by_part.get(key, {})), as_read
            return
        for edits, its_names in groups.values():
            place = {"designators": format_designators(its_names), "quantity": len(its_names)}
            yield line.model_copy(update=edits | place), as_read | place

    return [piece for line, as_read in new for piece in pieces(line, as_read)]


def still_to_add(by_hand: Sequence[SavedLine], new: Sequence[SavedLine]) -> list[SavedLine]:
    """The lines added by hand, less those that the file now lists itself."""
    listed = {name for line in new for name in parse_designators(line.designators)}
    parts = {identity(line) for line in new if not line.designators}

    def is_listed(line: SavedLine) -> bool:
        return listed >= set(parse_designators(line.designators)) if line.designators else identity(line) in parts

    return [line for line in by_hand if not is_listed(line)]


def _facets(line: DesignLine) -> Facets:
    words = dict.fromkeys([line.value or line.part_number or line.description, line.part_number, line.footprint])
    generic = handbook_classes().get(line.handbook_class)
    return (
        " ".join(filter(None, words)) or line.label,
        STATUS_NAMES[line.status].lower(),
        f"own rate {show.exact(line.fit, 'FIT')}" if line.fit else "no rate of its own",
        generic.name if generic else "no class",
        "no price of its own" if line.unit_price is None else f"priced {show.exact(line.unit_price, line.currency)}",
    )


def changes(old: Sequence[DesignLine], new: Sequence[DesignLine]) -> list[Change]:
    def change(found: Divergence) -> Change:
        shown = sorted({0, *found.differing_facets()})
        before, after = ("; ".join(one.facets[place] for place in shown) if one else "" for one in found.versions)
        return Change(designators=found.name if found.has_designators else "", before=before, after=after)

    return [change(found) for found in divergences([[(line, _facets(line)) for line in lines] for lines in (old, new)])]
