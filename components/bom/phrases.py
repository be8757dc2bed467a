"""Finds known patterns in a text, and phrases whatever their letter case, punctuation, plurals and compounds."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
Words = tuple[str, ...]

# Letters part from digits, so SOT23 is SOT-23. Chinese has no spaces: each character is a word.
_WORD = re.compile(r"[a-zäöü]+|[а-яёіїєґ]+|\d{1,2}[.,]\d+|1/\d+|\d+|[\u4e00-\u9fff]")


class Found(NamedTuple, Generic[T]):
    start: int
    end: int
    """Both count words."""
    meanings: list[T]


@lru_cache(maxsize=64)
def words_of(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


class Phrases(Generic[T]):
    def __init__(
        self, meanings: Iterable[tuple[str, T]], ignored: Iterable[str] = (), also_known: Iterable[str] = ()
    ) -> None:
        """`ignored` phrases hide those inside them. The words of `also_known` ones are only kept by `known_words`."""
        self._meanings: dict[Words, list[T]] = defaultdict(list)
        stems: set[str] = set()
        for phrase, meaning in meanings:
            stems.update(word[:-1].casefold() for word in phrase.split() if word.endswith("*"))
            for spelling in spellings(phrase):
                self._meanings[spelling].append(meaning)
        self._meanings.update((spelling, []) for phrase in ignored for spelling in spellings(phrase))
        self._words = {word for phrase in self._meanings for word in phrase}
        self._words.update(word for phrase in also_known for spelling in spellings(phrase) for word in spelling)
        self._longest: dict[str, int] = {}
        for first, *rest in self._meanings:
            self._longest[first] = max(self._longest.get(first, 0), len(rest) + 1)
        self._stem = re.compile("|".join(sorted(stems, key=len, reverse=True)) or "$^")
        self._known_forms = lru_cache(maxsize=20_000)(self._reduce)

    def known_words(self, text: str) -> Words:
        """Unknown words all become one, so texts that differ only in them can share one search."""
        words: list[str] = []
        for word in words_of(text):
            if word in self._words:
                words.append(word)
            elif len(word) < 4 or word.isdigit():
                words.append("")
            else:
                words += self._known_forms(word)
        return tuple(words)

    def find(self, words: Words) -> list[Found[T]]:
        """From left to right; a longer phrase hides the shorter ones inside it."""
        found = []
        end = 0
        for start, word in enumerate(words):
            if word not in self._longest or start < end:
                continue
            for stop in range(min(start + self._longest[word], len(words)), start, -1):
                meanings = self._meanings.get(words[start:stop])
                if meanings is not None:
                    end = stop
                    if meanings:
                        found.append(Found(start, end, meanings))
                    break
        return found

    def _reduce(self, word: str) -> Words:
        if word.endswith("s") and word[:-1] in self._words:
            return (word[:-1],)
        return tuple(self._stem.findall(word)) or ("",)


class Patterns(Generic[T]):
    """Tries many patterns on the start of a text in one call, which is several times quicker than a call for each."""

    def __init__(self, meanings: Iterable[tuple[str, T]]) -> None:
        patterns, self._meanings = zip(*meanings, strict=True)
        self._all = re.compile("".join(f"(?:(?={pattern})()|)" for pattern in patterns), re.IGNORECASE)
        self._meanings_of = cache(self._select)

    def match(self, text: str) -> tuple[T, ...]:
        found = self._all.match(text)
        return self._meanings_of(found.groups()) if found else ()

    def _select(self, groups: tuple[str | None, ...]) -> tuple[T, ...]:
        return tuple(meaning for meaning, group in zip(self._meanings, groups, strict=True) if group is not None)


def spellings(phrase: str) -> set[Words]:
    """As written, and run together as libraries do: MountingHole."""
    return {tuple(words_of(phrase)), tuple(words_of(re.sub(r"(?<=[a-z]) (?=[a-z])", "", phrase)))}
