"""What is known about kinds of part, loaded from kinds/*.toml and indexed for quick look-up.

Each table `[family.kind]` has a `label`, a handbook `class` if one fits, and a `caveat` if the class is a stand-in or
there is none. A family's `any` is its fallback. A kind `within` another refines it. Earlier kinds win ties.

    prefixes, rare_prefixes   designator prefixes that usually, or now and then, mean it
    words, weak_words         phrases that name it; `stem*` is found inside longer words too
    heads                     nouns that overrule the one before them: an "LED driver" is no LED
    served                    true if other parts are named after it: a "thermistor divider" may be a plain resistor
    overrules                 a family that is inside it or goes into it: a module's text names its chip
    series                    patterns for the start of a part number; the first that fits counts
    values, weak_values       patterns for the start of a value
    packages                  patterns found in a footprint's name
    hints, hint_values        choose the kind once the family is settled, and say nothing about the family
    excludes                  a kind whose hints do not count beside this one's

The words of `module.appliance` also name the chip or socket for such a unit, so they count only off the board.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from components.bom.phrases import Patterns, Phrases, spellings

# They contain a word that names a part, and name none.
_MISLEADING = (
    "through hole, thru hole, thr hole, european symbol, american symbol, pcb mount, pcb pin, no lead, 1 wire, 2 wire, "
    "3 wire, 4 wire, wire wound, wire to board, logic level, gate charge, fan out, liquid crystal, power on reset, "
    "mm socket, crystal less, screw driver, gate pull"
)
_MISLEADING_HINTS = (
    "low power, feedback network, divider network, matching network, rc network, snubber network, bias network, "
    "filter network, compensation network, network pull, key matrix, keyboard matrix, switch matrix, led matrix"
)
# After the name of a part that is `served`, these say what another part does for it.
_JOBS = (
    "divider, pull up, pull down, gate pull, bias, termination, feedback, series, current limit, current limiting, "
    "limit, limiting, bypass, decoupling, load, filter, snubber, flyback, protection, reverse protection, input, "
    "driver, buffer, amplifier, reference, supervisor, supply, core, regulator, ldo, configuration, config"
)


@dataclass(frozen=True, eq=False)
class Kind:
    family: str
    name: str
    label: str
    handbook_class: str
    caveat: str
    parent: str
    overrules: str
    excludes: str
    is_served: bool
    rank: int

    @property
    def is_component(self) -> bool:
        return self.family != "board"

    @property
    def is_appliance(self) -> bool:
        return self.name == "appliance"

    @property
    def is_board_feature(self) -> bool:
        return self.family == "board" and self.name != "any"


class Sign(NamedTuple):
    """Something that points to a kind. A strength of 1 is a plain statement."""

    kind: Kind
    strength: float
    is_head: bool = False


class Vocabulary:
    def __init__(self, tables: list[tuple[Kind, dict[str, Any]]]) -> None:
        self.kinds = {(kind.family, kind.name): kind for kind, _ in tables}
        self._tables = tables
        self.prefixes = self._index_prefixes()
        self.words = Phrases[Sign](
            [
                *((phrase, Sign(kind, 1)) for kind, phrase in self._phrases("words")),
                *((phrase, Sign(kind, 1, is_head=True)) for kind, phrase in self._phrases("heads")),
                *((phrase, Sign(kind, 0.6)) for kind, phrase in self._phrases("weak_words")),
            ],
            ignored=_MISLEADING.split(", "),
            also_known=_JOBS.split(", "),
        )
        self.jobs = {spelling for job in _JOBS.split(", ") for spelling in spellings(job)}
        self.hints = Phrases[Kind](
            ((phrase, kind) for kind, phrase in self._phrases("hints")), ignored=_MISLEADING_HINTS.split(", ")
        )
        self.values = Patterns[Sign](
            [
                *((pattern, Sign(kind, 1)) for pattern, kind in self._patterns("values")),
                *((pattern, Sign(kind, 0.5)) for pattern, kind in self._patterns("weak_values")),
            ]
        )
        self.hint_values = Patterns[Kind](self._patterns("hint_values"))
        self.packages = Patterns[Kind]((f".*?(?:{pattern})", kind) for pattern, kind in self._patterns("packages"))
        self._series_by_start = lru_cache(maxsize=256)(self._series_starting)

    def series_of(self, part_number: str) -> Kind | None:
        """The kind whose part numbers begin like this one, which is in capitals."""
        pattern, kinds = self._series_by_start(part_number[:1])
        found = pattern.match(part_number)
        return kinds[found.lastindex - 1] if found and found.lastindex else None

    def _series_starting(self, first: str) -> tuple[re.Pattern[str], list[Kind]]:
        """One pattern for all series that may start with this character: far quicker to compile and to try than all."""
        groups, kinds = [], []
        for kind, table in self._tables:
            patterns = [
                pattern for pattern in _split_patterns(table.get("series", "")) if _may_start_with(first, pattern)
            ]
            if patterns:
                groups.append(f"({'|'.join(patterns)})")
                kinds.append(kind)
        return re.compile("|".join(groups) or "(?!)"), kinds

    def _index_prefixes(self) -> dict[str, list[Sign]]:
        usual = defaultdict(list)
        signs = defaultdict(list)
        for kind, table in self._tables:
            for prefix in table.get("prefixes", "").split():
                usual[prefix].append(kind)
            for prefix in table.get("rare_prefixes", "").split():
                signs[prefix].append(Sign(kind, 0.5))
        for prefix, kinds in usual.items():
            signs[prefix] += [Sign(kind, 1 if len(kinds) == 1 else 0.7) for kind in kinds]
        return dict(signs)

    def _phrases(self, field: str) -> Iterator[tuple[Kind, str]]:
        for kind, table in self._tables:
            yield from ((kind, phrase.strip()) for phrase in table.get(field, "").split(",") if phrase.strip())

    def _patterns(self, field: str) -> Iterator[tuple[str, Kind]]:
        return (("|".join(_split_patterns(table[field])), kind) for kind, table in self._tables if field in table)


def _may_start_with(character: str, pattern: str) -> bool:
    """Errs towards yes. A pattern opens with a letter, `\\d`, `[AB]` or `(?:LM|MC)`, which may be optional."""
    opening = re.match(r"\(\?:(\w[\w|]*)\)|\w|\\d|\[[^]]+\]", pattern)
    if not opening:
        return True
    first = "|".join(word[0] for word in opening[1].split("|")) if opening[1] else opening[0]
    rest = pattern[opening.end() :]
    if re.match(first, character) or rest.startswith(("*", "{0")):
        return True
    return rest.startswith("?") and _may_start_with(character, rest[1:])


def _split_patterns(text: str) -> list[str]:
    """Patterns stand apart by white space; a space followed by `?` is part of one."""
    return re.split(r"\s+(?!\?)", text.strip()) if text else []


@cache
def vocabulary() -> Vocabulary:
    tables: list[tuple[Kind, dict[str, Any]]] = []
    for path in sorted((Path(__file__).parent / "kinds").glob("*.toml")):
        for family, kinds in tomllib.loads(path.read_text(encoding="utf-8")).items():
            for name, table in kinds.items():
                kind = Kind(
                    family,
                    name,
                    label=table["label"],
                    handbook_class=table.get("class", ""),
                    caveat=table.get("caveat", ""),
                    parent=table.get("within", ""),
                    overrules=table.get("overrules", ""),
                    excludes=table.get("excludes", ""),
                    is_served=table.get("served", False),
                    rank=len(tables),
                )
                tables.append((kind, table))
    return Vocabulary(tables)
