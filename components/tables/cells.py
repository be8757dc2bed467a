"""The text of a cell, and the sheet of cells that every format is first read into."""

import re
import string
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from components.tables.limits import MAX_CELLS, MAX_COLUMNS, too_many_cells, too_many_rows

HeaderTest = Callable[[str], bool]
Line = tuple[int, list[str]]
"""A row's number in the user's spreadsheet, and its cells up to the last one that is filled."""

FORMULA_STARTS = ("=", "+", "-", "@")
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
_ODD_SPACE = re.compile(r"[\x0b\x0c\xa0\u2000-\u200a\u202f\u3000]")
_FULL_WIDTH = {ord(plain) + 0xFEE0: plain for plain in string.ascii_letters + string.digits}
_PUNCTUATION = re.compile(r"[\W_]+")
_YES_OR_NO = {
    **dict.fromkeys(
        ["yes", "y", "true", "1", "x", "ja", "j", "wahr", "да", "так", "истина", "是", "+", "✓", "✔"], True
    ),
    **dict.fromkeys(["no", "n", "false", "0", "nein", "falsch", "нет", "ні", "ложь", "否", "✗"], False),
}
_SHOWN_CHARACTERS = 60
_SHOWN_ROWS = 10


class StoredNumber(str):
    """A cell that a workbook stores as a number: its point is a decimal point, whatever its author's locale."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    name: str
    lines: list[Line]
    """The rows that are not empty."""
    hidden: bool = False
    struck_rows: frozenset[int] = frozenset()
    """The numbers of those with text that is struck through."""


@lru_cache(maxsize=4096)
def normalise_header(title: str) -> str:
    """A column title without case, spaces or punctuation: `Mfr. Part-No` gives `mfrpartno`."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", title).casefold().replace("ё", "е"))


def yes_or_no(text: str) -> bool | None:
    """None if it is neither."""
    return _YES_OR_NO.get(text.casefold())


def quoted(text: str) -> str:
    """A user's value as a message shows it."""
    return f"“{text}”" if len(text) <= _SHOWN_CHARACTERS else f"“{text[:_SHOWN_CHARACTERS]}…”"


def listed_rows(numbers: Sequence[int]) -> str:
    """Rows' numbers as a message shows them."""
    return ", ".join(map(str, numbers[:_SHOWN_ROWS])) + f" and {len(numbers) - _SHOWN_ROWS:,} more" * (
        len(numbers) > _SHOWN_ROWS
    )


def make_sheet(name: str, rows: Iterable[tuple[int, Sequence[str | float]]], max_rows: int) -> Sheet:
    """Clean every cell and drop empty rows, stopping as soon as a limit is passed."""
    room = max_rows + max(max_rows // 10, 10_000)  # Titles, headings and totals do not count as rows.
    clean = _CleanCells().__getitem__
    lines: list[Line] = []
    cell_count = 0
    for number, values in rows:
        if not values:
            continue
        cells = list(map(clean, values))
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            continue
        lines.append((number, cells))
        cell_count += len(cells)
        if len(lines) > room:
            raise too_many_rows(max_rows)
        if len(cells) > MAX_COLUMNS or cell_count > MAX_CELLS:
            raise too_many_cells()
    return Sheet(name, lines)


class _CleanCells(dict[str | float, str]):
    """Most cells of a large table repeat, so remembering them saves both time and memory."""

    def __missing__(self, value: str | float) -> str:
        if len(self) > 200_000:
            self.clear()
        text = self[value] = _clean_text(value) if isinstance(value, str) else _number_text(value)
        return text


def _number_text(value: float) -> str:
    if abs(value) < 1e16 and value == int(value):
        return str(int(value))
    return StoredNumber(f"{value:.15g}")  # The digits that a spreadsheet keeps: 0.1 + 0.2 shows as 0.3.


def visible_text(text: str) -> str:
    """Without colour codes and other characters that take no room, and with plain spaces."""
    return _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))


def _clean_text(text: str) -> str:
    if not (text.isascii() and text.isprintable()):
        text = visible_text(text).replace("\r\n", "\n").replace("\r", "\n")
        text = unicodedata.normalize("NFC", text).translate(_FULL_WIDTH)
    text = text.strip()
    # Both are ways to tell a spreadsheet that a cell is text. A pair of apostrophes is the user's own.
    if text.startswith("'") and (text == "'" or text[-1] != "'" or text.startswith(("'", *FORMULA_STARTS), 1)):
        return text[1:].strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:
        return text[2:-1].strip()
    return text
