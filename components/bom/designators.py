"""Reference designators as people write them: lists, ranges, and a prefix written once."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from components.bom.cells import narrow
from components.errors import InputError

MAX_RANGE = 10_000
MAX_DESIGNATORS = 100_000
CHIP_SIZE = re.compile(r"(?<!\d)(?:0201|0402|0603|0805|1206)(?!\d)")

# Element lists are typed on a Cyrillic keyboard, whose look-alike letters stand for the Latin ones.
_LATIN = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")
_SEPARATOR = re.compile(r"[,;\n，、；|]")
_DASH = r"(?:\.{2,}|…+|[-–—−~÷]|\bto\b|\bbis\b|\bthru\b|\bthrough\b|:(?=[A-Z]{1,3}\d))"
_LOOSE_DASH = re.compile(rf"(?<=\d) ?({_DASH}) ?(?=[^\W\d]{{0,20}}\d)", re.IGNORECASE)
_LOOSE_NUMBER = re.compile(r"(?<!\S)([^\W\d_]{1,4}) (?=\d+(?:$|[ -]))")
_RANGE = re.compile(r"(?P<prefix>.*\D|)(?P<first>\d{1,15})-(?P<again>(?P=prefix))?(?P<last>\d+)", re.IGNORECASE)
_USUAL = re.compile(r"\d?[^\W\d]{1,12}\$?\d{1,6}(?:[A-Za-z]|[._]\w{1,12})?")
_PREFIX = re.compile(r"[^\W\d_]+(?:[-_ ][^\W\d_]+)*")
_SHARED_PREFIX = re.compile(r"[A-Za-z]{1,4}\d{1,4}(?:/\d{1,4})+")
_RUN_TOGETHER = re.compile(r"([A-Z]{1,3})\d{1,4}(?:\1\d{1,4})+")
_BRACKETED_RANGE = re.compile(r"(?<=[^\W\d])\[(\d+)(?:\.\.+|[:-])(\d+)\]")
_LONGEST_NAME = 100


def parse_designators(text: str) -> tuple[str, ...]:
    """`R1-R3, R7` or `C14-17` or `C61,81` as single names, in the order written. Repeats are kept."""
    if text.isascii() and text.isalnum() and not _RUN_TOGETHER.fullmatch(text):
        return (text,)
    names: list[str] = []
    prefix = ""
    for token in _tokens(text):
        if token[0].isdigit() and token.replace("-", "").isdigit():
            token = prefix + token
        names += _expand(token) if "-" in token else [token]
        if len(names) > MAX_DESIGNATORS:
            raise InputError(f"A line may have at most {MAX_DESIGNATORS:,} designators.", field="designators")
        prefix = _split(names[-1])[0] if names[-1][-1].isdigit() else ""
    return tuple(names)


def format_designators(names: Iterable[str]) -> str:
    """Sorted, with runs of three or more as ranges: `R1-R3, R7`. `parse_designators` reads it back."""
    runs: list[list[str]] = []
    expected = None
    for name in sort_designators(names):
        if name == expected and len(runs[-1]) < MAX_RANGE:
            runs[-1].append(name)
        else:
            runs.append([name])
        prefix, digits = _split(name)
        expected = f"{prefix}{int(digits) + 1:0{len(digits)}}" if digits and prefix.isalpha() else None
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def sort_designators(names: Iterable[str]) -> tuple[str, ...]:
    names = tuple(names)
    return tuple(sorted(names, key=_position)) if len(names) > 1 else names


def _position(name: str) -> tuple[str, int, str]:
    prefix, digits = _split(name)
    return prefix, int(digits or -1), name


def prefix_of(name: str) -> str:
    """`R` for R12, r12a or R?. Eagle's U$1 is any unnamed part, and KiCad's REF** too: they have none."""
    return _prefix(name.rstrip("0123456789"))


def is_numbered(name: str) -> bool:
    """True of R12, which is one placement; not of LEDs or R?, which may stand for many."""
    return _USUAL.fullmatch(name) is not None


@lru_cache(maxsize=1024)
def _prefix(stem: str) -> str:
    found = _PREFIX.search(stem.upper())
    if not found or stem.endswith(("$", "**")):
        return ""
    letters = found[0]
    first = re.split(r"[-_ ]", letters)[0]
    return first.translate(_LATIN) if len(first) <= 3 else letters


def _split(name: str) -> tuple[str, str]:
    prefix = name.rstrip("0123456789")
    return (prefix, name[len(prefix) :]) if len(name) - len(prefix) <= 15 else (name, "")


def _tokens(text: str) -> Iterable[str]:
    for piece in _SEPARATOR.split(narrow(text)):
        if run := _RUN_TOGETHER.fullmatch(piece.strip()):
            yield from (run[1] + number for number in re.findall(r"\d+", piece))
            continue
        if piece.isalnum() and piece.isascii():
            yield piece
            continue
        piece = _BRACKETED_RANGE.sub(r"\1-\2", piece)
        piece = _LOOSE_NUMBER.sub(r"\1", _LOOSE_DASH.sub("-", " ".join(piece.split())))
        if _SHARED_PREFIX.fullmatch(piece) and _ascends(numbers := re.findall(r"\d+", piece)):
            yield from (piece.partition("/")[0], *numbers[1:])
            continue
        words = [_tidy(word) for word in re.split(r" |(?<=\d)[/+&](?=[^\W\d]{1,4}\d)", piece)]
        words = [word for word in words if any(map(str.isalnum, word)) and word.casefold() not in ("and", "und", "и")]
        if any(word[-1] in "0123456789?*" or is_numbered(word) for word in words):
            yield from words
        elif words:
            yield " ".join(words)


def _ascends(numbers: list[str]) -> bool:
    """`C1/2/3` is three parts, and `X4/1` a pin."""
    return all(int(before) < int(after) for before, after in pairwise(numbers))


def _tidy(word: str) -> str:
    # An asterisk after the number marks a part that is chosen on test.
    word = re.sub(r"(?<=\d)[*.]+$", "", word)
    if word.isascii():
        return word
    latin = word.translate(_LATIN)
    return latin if latin.isascii() else word


def _expand(token: str) -> list[str]:
    found = _RANGE.fullmatch(token) if len(token) <= _LONGEST_NAME else None
    if not found or not found["prefix"]:
        return [token]
    first, last = int(found["first"]), int(found["last"])
    if len(found["last"]) < len(found["first"]) and not found["again"] and found["prefix"] in ("R", "C", "L"):
        # R101-4 ends at R104. These parts have no pin numbers to mistake it for.
        last = int(found["first"][: -len(found["last"])] + found["last"])
    if last <= first:
        if found["again"] and last < first:
            raise InputError(f"The range {token} runs backwards. Put the lower number first.", field="designators")
        # X1-1 is pin 1 of X1.
        return [token]
    if last - first >= MAX_RANGE:
        message = f"The range {token} has {last - first + 1:,} designators; one range may have at most {MAX_RANGE:,}."
        raise InputError(message, field="designators")
    return [f"{found['prefix']}{number:0{len(found['first'])}}" for number in range(first, last + 1)]
