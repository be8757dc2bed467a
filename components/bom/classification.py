"""Weighs the clues of a line: first the family of part, then the kind within it, which gives the handbook class."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from components.bom import clues as find
from components.bom.clues import MAX_TEXT_LENGTH, PACKAGE_WEIGHT, PREFIX, PREFIX_WEIGHT, SERIES_WEIGHT, Clue
from components.bom.designators import prefix_of
from components.bom.lines import Status
from components.bom.vocabulary import Kind, vocabulary

_LEAST_SCORE = 2.5
_LEAST_LEAD = 0.6
_CLEAR_LEAD = 2.0
_PLAIN = 3.0
_HINT_WEIGHT = 1.0
# These often mean something else, or a class with so high a rate that a wrong guess would swamp the total.
_NEVER_ALONE = frozenset(["Q", "F", "K", "S", "CB", "EL", "LA", "LP"])
_HINTING_SOURCES = ("value", "footprint", "description", "symbol", "heading")
_QUOTED_LENGTH = 40
_QUOTED_CLUES = 3


class Classification(NamedTuple):
    handbook_class: str
    """Empty where no class can be defended."""
    status: Status
    evidence: str
    needs_review: bool
    family: str = ""
    """Such as resistor or diode; empty if not known."""


def classify(
    designators: Sequence[str] = (),
    value: str = "",
    footprint: str = "",
    description: str = "",
    part_number: str = "",
    *,
    supplier_code: str = "",
    symbol: str = "",
    library: str = "",
    heading: str = "",
    notes: str = "",
) -> Classification:
    """The class of parts of one kind, named by the first designator."""
    texts = {
        "part number": part_number,
        "value": value,
        "description": description,
        "heading": heading,
        "footprint": footprint,
        "symbol": symbol,
        "supplier code": supplier_code,
        "library": library,
    }
    prefix = prefix_of(designators[0]) if designators else ""
    texts = {source: text[:MAX_TEXT_LENGTH] for source, text in texts.items() if text}
    clues: tuple[Clue, ...] = ()
    hinted = find.hints_in_value(texts.get("value") or texts.get("description", ""))
    seen = set()
    for source, text in texts.items():
        # A text that is repeated in several cells is one clue.
        if text not in seen:
            clues += find.text_clues(source, text)
            seen.add(text)
        if source in _HINTING_SOURCES:
            hinted |= find.hints_in(text)
    if notes:
        hinted |= find.hints_in(notes[:MAX_TEXT_LENGTH])
    found = _weigh(prefix, clues, hinted, tuple(texts))
    quotes = {source: _shorten(text) for source, text in texts.items()}
    quotes[PREFIX], quotes["designator"] = prefix, _shorten(prefix)
    evidence = found.evidence.format_map(quotes)
    return Classification(found.handbook_class, found.status, evidence, found.needs_review, found.family)


@lru_cache(maxsize=8192)
def _weigh(
    prefix: str, text_clues: tuple[Clue, ...], hinted: frozenset[Kind], sources: tuple[str, ...]
) -> Classification:
    """The evidence has a `{source}` for each text that it quotes, so all resistors of one series are weighed once."""
    if (appliances := [c for c in text_clues if c.kind.is_appliance]) and _is_off_board(prefix, text_clues, sources):
        kind = appliances[0].kind
        return Classification("", "fitted", f"{kind.label}: {_quote(appliances)}; {kind.caveat}.", True, kind.family)
    clues = [clue for clue in text_clues if not clue.kind.is_appliance]
    if by_prefix := find.prefix_clues(prefix):
        # A heading may name a stage of the circuit, or a group that has ended.
        possible = {clue.kind.family for clue in by_prefix}
        clues = [*by_prefix, *(clue for clue in clues if clue.source != "heading" or clue.kind.family in possible)]
    if overruled := {c.kind.overrules for c in clues if c.kind.overrules and c.source != PREFIX and c.weight >= _PLAIN}:
        clues = [clue for clue in clues if clue.kind.family not in overruled]
    # Regulators come in transistors' packages, so a shape says nothing against a known series.
    if known := {clue.kind.family for clue in clues if clue.weight >= SERIES_WEIGHT}:
        clues = [c for c in clues if c.source != "footprint" or c.weight != PACKAGE_WEIGHT or c.kind.family in known]

    families = _scores((clue.kind.family, clue) for clue in clues)
    ranking = sorted(families, key=families.__getitem__, reverse=True)
    if not ranking or families[ranking[0]] < _LEAST_SCORE:
        return _unknown("Nothing on the line says what kind of part it is.")
    family, rival = ranking[0], ranking[1] if len(ranking) > 1 else ""
    lead = families[family] - families.get(rival, 0)
    if lead < _LEAST_LEAD:
        return _unknown(f"It may be {_case_for(family, clues)} or {_case_for(rival, clues)}.")

    own = [clue for clue in clues if clue.kind.family == family]
    kind = _choose_kind(family, own, hinted)
    only_prefix = all(clue.source == PREFIX for clue in own) and kind not in hinted
    if only_prefix and not _prefix_suffices(prefix, family, families[family], bool(sources)):
        return _unknown(f"Only its prefix suggests {_a(kind.label)}, which is not enough.")

    doubts = [kind.caveat] if kind.caveat else []
    if only_prefix and (kind.is_component or "part number" in sources) and not doubts:
        doubts.append("nothing else on the line confirms it")
    elif all(clue.source == "heading" for clue in own):
        doubts.append("nothing on the line confirms it")
    if rival and _is_contested(kind, rival, families, clues):
        doubts.append(f"it could also be {_case_for(rival, clues)}")
    served = [clue.kind for clue in own if clue.is_purpose and clue.kind.handbook_class != kind.handbook_class]
    if served and family not in known:
        doubts.append(f"it seems to serve {_a(served[0].label)}, but could be one")
    evidence = "; ".join([f"{kind.label}: {_quote(own)}", *doubts]) + "."
    return Classification(
        kind.handbook_class, "fitted" if kind.is_component else "non_component", evidence, bool(doubts), family
    )


def _is_off_board(prefix: str, clues: tuple[Clue, ...], sources: tuple[str, ...]) -> bool:
    """`SD card` is the socket on J1, and the card itself on a line that has no place on a board."""
    is_unit = not prefix or {
        clue.kind.family for clue in find.prefix_clues(prefix) if clue.weight == PREFIX_WEIGHT
    } == {"module"}
    return is_unit and {"footprint", "symbol"}.isdisjoint(sources) and all(c.weight < SERIES_WEIGHT for c in clues)


def _unknown(reason: str) -> Classification:
    return Classification("", "fitted", reason, needs_review=True)


def _scores(clues: Iterable[tuple[str, Clue]]) -> dict[str, float]:
    """Each source has one say for each candidate: its strongest."""
    strongest: dict[tuple[str, str], float] = {}
    for candidate, clue in clues:
        if clue.weight > strongest.get((candidate, clue.source), 0):
            strongest[candidate, clue.source] = clue.weight
    scores: dict[str, float] = defaultdict(float)
    for (candidate, _), weight in strongest.items():
        scores[candidate] += weight
    return scores


def _choose_kind(family: str, clues: list[Clue], hinted: frozenset[Kind]) -> Kind:
    kinds = vocabulary().kinds
    scores = _scores((clue.kind.name, clue) for clue in clues if clue.names_kind)

    named = set(scores)

    def inherited(kind: Kind) -> float:
        return scores.get(kind.parent, 0) + inherited(kinds[family, kind.parent]) if kind.parent else 0

    excluded = {kind.excludes for kind in hinted}
    for kind in hinted:
        # "8-bit" sizes a microcontroller only where something says that the part is one.
        if kind.family == family and kind.name not in excluded and (not kind.parent or kind.parent in named):
            scores[kind.name] += _HINT_WEIGHT
    if not scores and family != "connector" and all(clue.source in (PREFIX, "value") for clue in clues):
        # P1 with a value of 10k is a potentiometer.
        by_prefix = [clue.kind for clue in clues if clue.source == PREFIX]
        if len(by_prefix) == 1 < len(clues):
            return by_prefix[0]
    return max(
        (kinds[family, name] for name in scores),
        key=lambda kind: (scores[kind.name] + inherited(kind), -kind.rank),
        default=kinds[family, "any"],
    )


def _prefix_suffices(prefix: str, family: str, score: float, has_text: bool) -> bool:
    """Any bought-in thing is called U, so that needs at least a name."""
    return score >= PREFIX_WEIGHT and prefix not in _NEVER_ALONE and (has_text or family != "ic")


def _is_contested(kind: Kind, rival: str, families: dict[str, float], clues: list[Clue]) -> bool:
    family = kind.family
    if families[family] - families[rival] < _CLEAR_LEAD:
        return True
    by_prefix = {clue.kind.family: clue.weight for clue in clues if clue.source == PREFIX}
    if by_prefix.get(rival) == PREFIX_WEIGHT:
        # Many an integrated circuit is called a switch.
        if (family, rival) == ("switch", "ic") and families[family] < 2 * PREFIX_WEIGHT:
            return True
        allowed = {clue.kind.name for clue in clues if clue.source == PREFIX and clue.kind.family == family}
        return allowed.isdisjoint({kind.name, kind.parent, "any"})
    return families[rival] - by_prefix.get(rival, 0) >= max(families[family] / 2, 3.5)


def _case_for(family: str, clues: list[Clue]) -> str:
    own = [clue for clue in clues if clue.kind.family == family]
    return f"{_a(_choose_kind(family, own, frozenset()).label)} ({_quote(own)})"


def _a(label: str) -> str:
    name = label if label[1].isupper() or label.startswith(("Zener", "Schottky")) else label[0].lower() + label[1:]
    return f"{'an' if name.startswith(('a', 'e', 'i', 'o', '8', 'E', 'I', 'LED', 'RF', 'FP', 'SR')) else 'a'} {name}"


def _quote(clues: list[Clue]) -> str:
    sources = list(dict.fromkeys(clue.source for clue in clues))[:_QUOTED_CLUES]
    return ", ".join(f"{source} {{{source}}}" if source == PREFIX else f"{source} “{{{source}}}”" for source in sources)


def _shorten(text: str) -> str:
    return text if len(text) <= _QUOTED_LENGTH else text[: _QUOTED_LENGTH - 1] + "…"
