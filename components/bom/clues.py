"""Turns each cell of a line into weighted clues to the kind of part."""

import re
from functools import lru_cache
from typing import NamedTuple

from components.bom.phrases import Words
from components.bom.vocabulary import Kind, vocabulary

PREFIX = "prefix"
PREFIX_WEIGHT = 4.0
PACKAGE_WEIGHT = 2.0
SERIES_WEIGHT = 5.0
MAX_TEXT_LENGTH = 300

# What a source's word, and a part number that it holds, weigh. A value often labels a part's job ("Battery" on a
# connector), and a symbol is often borrowed from a like part, so both weigh less than a usual prefix.
_WEIGHTS = {
    "part number": (2.0, 6.5),
    "description": (4.5, 3.0),
    "heading": (2.5, 2.0),
    "footprint": (3.5, 2.0),
    "value": (3.0, 5.0),
    "symbol": (3.0, 3.0),
    "designator": (3.0, 0.0),
    "supplier code": (0.0, 5.0),
    "library": (2.5, 0.0),
}
_LIBRARY_IN_NAME = 0.8
_LATER_NOUN = 0.5
_PURPOSE = 0.3
_PROSE = ("description", "value")
_TAGGED_PREFIXES = frozenset("RCLQUJ")
# A pad or a hole is often drawn with another part's symbol or prefix, so its own name counts for more.
_BOARD_FEATURE = {"footprint": 2.4, "value": 1.8}

# What follows says what the part goes with, and not what it is.
_ASIDE = re.compile(r"\s(?:for|with|w/|used?|für|mit|для)\s|用于", re.IGNORECASE)
_TOKEN = re.compile(r"[^\s_,;:/()]{3,}")
_RATING = re.compile(r"[\d.]{1,7}[PNUMK]?[RFHVAW%]?")
_DIGIT = re.compile(r"\d")
_MOUSER_PREFIX = re.compile(r"^\d{2,3}-")

_remember = lru_cache(maxsize=8192)


class Clue(NamedTuple):
    kind: Kind
    weight: float
    source: str
    is_purpose: bool = False
    """The text names the kind as what the part is for."""

    @property
    def names_kind(self) -> bool:
        """A prefix that one kind has now and then speaks for its family and no more."""
        return (
            self.kind.name != "any"
            and not self.is_purpose
            and (self.source != PREFIX or self.weight > PREFIX_WEIGHT / 2)
        )


@_remember
def prefix_clues(prefix: str) -> tuple[Clue, ...]:
    """A prefix that is no usual one may be a word (BUZZER1), or a usual one with a tag (RBIAS, UA12)."""
    prefixes = vocabulary().prefixes
    if prefix in prefixes:
        return tuple(Clue(sign.kind, PREFIX_WEIGHT * sign.strength, PREFIX) for sign in prefixes[prefix])
    if clues := text_clues("designator", prefix):
        return clues
    if prefix[:1] not in _TAGGED_PREFIXES:
        return ()
    return tuple(clue._replace(weight=clue.weight / 2) for clue in prefix_clues(prefix[0]))


@_remember
def text_clues(source: str, text: str) -> tuple[Clue, ...]:
    word_weight, series_weight = _WEIGHTS[source]
    clues = []
    name = text
    if source in ("footprint", "symbol") and ":" in text:
        library, _, name = text.partition(":")
        clues += [Clue(c.kind, c.weight * _LIBRARY_IN_NAME, source) for c in text_clues("library", library)]
    if source == "supplier code":
        name = _MOUSER_PREFIX.sub("", name)
    main = _before_aside(name)
    if series_weight and (kind := _series_in(main.upper())):
        clues.append(Clue(kind, series_weight, source))
    # The letters of a known part number spell words by chance: MIC5504 is no microphone.
    if not word_weight or (clues and series_weight > word_weight and " " not in name):
        return tuple(clues)
    known_words = vocabulary().words.known_words
    by_words = _word_clues(source, known_words(main), False)
    clues += by_words if by_words or main == name else _word_clues(source, known_words(name), True)
    if source == "value" or (source == "description" and not clues):
        clues += [Clue(sign.kind, word_weight * sign.strength, source) for sign in vocabulary().values.match(name)]
    if source == "footprint":
        clues += [Clue(kind, PACKAGE_WEIGHT, source) for kind in vocabulary().packages.match(name)]
    return tuple(clues)


@_remember
def hints_in(text: str) -> frozenset[Kind]:
    return _hints_among(vocabulary().hints.known_words(text))


@_remember
def _hints_among(words: Words) -> frozenset[Kind]:
    return frozenset(kind for found in vocabulary().hints.find(words) for kind in found.meanings)


@_remember
def hints_in_value(value: str) -> frozenset[Kind]:
    return frozenset(vocabulary().hint_values.match(value))


def _series_in(text: str) -> Kind | None:
    # A number may have a space in it: SFH 4556.
    first = " ".join(text.split(" ", 2)[:2])
    if kind := _series_of(first):
        return kind
    if _TOKEN.fullmatch(text):
        return None
    return next(filter(None, map(_series_of, _TOKEN.findall(text)[:6])), None)


@_remember
def _series_of(token: str) -> Kind | None:
    return vocabulary().series_of(token) if _DIGIT.search(token) and not _RATING.fullmatch(token) else None


def _before_aside(text: str) -> str:
    return text if text.isascii() and " " not in text else _ASIDE.split(text, maxsplit=1)[0]


@_remember
def _word_clues(source: str, words: Words, is_aside: bool) -> tuple[Clue, ...]:
    """The first thing that a text names is most likely the part; what it names later counts for less."""
    weight = _WEIGHTS[source][0]
    found = vocabulary().words.find(words)
    nouns = sum(any(sign.strength == 1 for sign in phrase.meanings) for phrase in found)
    clues = []
    leading: set[str] = set()
    for this, following in zip(found, [*found[1:], None], strict=False):
        signs = [sign for sign in this.meanings if nouns == 1 or not sign.kind.is_appliance]
        families = {sign.kind.family for sign in signs if not sign.kind.is_appliance}
        if following and following.start == this.end:
            heads = {sign.kind.family for sign in following.meanings if sign.is_head}
            if heads and not heads & families:
                continue
        is_purpose = source in _PROSE and (is_aside or _starts_with_job(words[this.end :]))
        if is_purpose and all(sign.kind.is_served for sign in signs):
            clues += [Clue(sign.kind, weight * sign.strength * _PURPOSE, source, True) for sign in signs]
            continue
        for sign in signs:
            if source in _BOARD_FEATURE and this.start <= 1 and sign.kind.is_board_feature:
                clues.append(Clue(sign.kind, weight * _BOARD_FEATURE[source], source))
            leads = not leading or sign.kind.family in leading or sign.kind.overrules in leading
            clues.append(Clue(sign.kind, weight * sign.strength * (1 if leads else _LATER_NOUN), source))
        if not leading and any(sign.strength == 1 for sign in signs):
            leading = families
    return tuple(clues)


def _starts_with_job(words: Words) -> bool:
    return words[:1] in vocabulary().jobs or words[:2] in vocabulary().jobs
