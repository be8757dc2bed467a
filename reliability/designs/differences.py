"""Where versions of a design differ, place by place on the board."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from components.bom import format_designators, parse_designators
from reliability.designs.schema import DesignLine

Facets = tuple[str, ...]
"""What a line is, and then whatever else of it is compared."""
_Place = tuple[str, bool, int]
"""A name, whether it is a designator, and which use of that name it is."""


class Placed(NamedTuple):
    facets: Facets
    """The first also gives the count, unless the line has one part for each designator."""
    line: int
    """Its place in its version's list."""


class Divergence(NamedTuple):
    name: str
    """The designators, or the label of a line that has none."""
    has_designators: bool
    versions: list[Placed | None]

    def differing_facets(self) -> list[int]:
        """Their places, among the versions that have the line."""
        present = (placed.facets for placed in self.versions if placed)
        return [place for place, values in enumerate(zip(*present, strict=True)) if len(set(values)) > 1]


def _places(version: Iterable[tuple[DesignLine, Facets]]) -> Iterator[tuple[_Place, Placed]]:
    uses = defaultdict(list)
    for index, (line, (what, *more)) in enumerate(version):
        designators = parse_designators(line.designators)
        counted = what if designators and len(designators) == line.quantity else f"{line.quantity:,} × {what}"
        for name in designators or [line.label]:
            uses[name, bool(designators)].append(Placed((counted, *more), index))
    for (name, is_designator), all_placed in uses.items():
        # Sorted, so that lines of one name may change their order without differing.
        yield from (((name, is_designator, use), placed) for use, placed in enumerate(sorted(all_placed)))


def divergences(versions: Sequence[Iterable[tuple[DesignLine, Facets]]]) -> list[Divergence]:
    """Designators that differ in the same way share one."""
    tables = [dict(_places(version)) for version in versions]
    groups = defaultdict(list)
    for place in dict.fromkeys(place for table in tables for place in table):
        facets = tuple(table[place].facets if place in table else None for table in tables)
        if len(set(facets)) > 1:
            groups[facets, None if place[1] else place].append(place)
    return [
        Divergence(
            lone[0] if lone else format_designators([name for name, _, _ in places]),
            not lone,
            [table.get(places[0]) for table in tables],
        )
        for (_, lone), places in groups.items()
    ]
