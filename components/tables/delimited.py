"""Plain text to cells: separated by some character, or aligned in columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from components.errors import InputError
from components.tables.cells import HeaderTest, Sheet, make_sheet, quoted, visible_text
from components.tables.fixed_width import split_aligned
from components.tables.headers import HEADER_SEARCH_ROWS, most_titles
from components.tables.limits import MAX_FILE_BYTES
from components.tables.numbers import scan
from components.tables.units import find_unit, is_unit

_SEPARATORS = ("\t", ";", ",", "|", "，", "；")
_HINT = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 300_000
_NO_SEPARATOR = "\x1f"

# One cell may list every designator of a board; the module's own limit is 128 kB.
csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))


def read_text(text: str, is_header: HeaderTest, decimal: str | None, max_rows: int) -> tuple[Sheet, str]:
    """The sheet, and its separator: a space for aligned text, empty for a single column."""
    if hint := _HINT.match(text):
        text, separator = text[hint.end() :], hint[1]
    else:
        separator = _choose_separator(text[:_SAMPLE_CHARACTERS], is_header, decimal)
    if separator == " " and (aligned := split_aligned(text, is_header)):
        return make_sheet("", enumerate(aligned, 1), max_rows), separator
    try:
        return make_sheet("", enumerate(_split(text, separator, strict=True), 1), max_rows), separator
    except csv.Error:
        return make_sheet("", _despite_stray_quotes(text, separator), max_rows), separator


def _split(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=separator or _NO_SEPARATOR, skipinitialspace=True, strict=strict)


def _despite_stray_quotes(text: str, separator: str) -> Iterable[tuple[int, list[str]]]:
    """Forgive an inch mark that is not doubled, but not a quote that swallows the rows after it."""
    for number, cells in enumerate(_split(text, separator), 1):
        for cell in cells:
            first_line, _, rest = cell.partition("\n")
            if rest and separator in rest:
                message = f"The quotation mark before {quoted(first_line)} is never closed. Close it or remove it."
                raise InputError(message, row=number)
        yield number, cells


def _choose_separator(sample: str, is_header: HeaderTest, decimal: str | None) -> str:
    """The separator that reveals the most column titles, and then the most rows of equal width."""
    splits = {mark: _sample_rows(sample, mark) for mark in ("", *_SEPARATORS) if mark in sample}
    marks = [mark for mark in _SEPARATORS if mark in splits]
    titles = {mark: most_titles(splits[mark], is_header)[0] for mark in marks}
    evenness = {mark: _evenness(rows) for mark, rows in splits.items()}
    best = max(marks, key=lambda mark: (titles[mark] > 1 and titles[mark], round(evenness[mark], 1)), default="")
    lines = [row[0] for row in splits[""]]
    if _is_column_of_numbers(lines, is_header, decimal):
        return ""
    if titles.get(best, 0) > 1 or not any(line.strip(best + " ") for line in lines):
        return best
    plain = visible_text(sample)
    if " " in sample or "  " in plain:
        spaced = _sample_rows(plain if "  " in plain else sample, " ")
        titles[" "], evenness[" "] = most_titles(spaced, is_header)[0], _evenness(spaced)
    aligned = titles.get(" ", 0) > 1 and "  " in plain
    if evenness[best] >= 0.5 and not (aligned and best == ","):
        return best
    if is_header(lines[0]) and "  " not in lines[0] and not all(re.match(r"[\d.]+ ", line) for line in lines[1:]):
        return ""
    return " " if titles.get(" ", 0) > 1 or evenness.get(" ", 0) >= 0.75 else ""


def _is_column_of_numbers(lines: list[str], is_header: HeaderTest, decimal: str | None) -> bool:
    """Whether the commas and spaces of these lines belong to their values, as in `1 250,5 h`."""
    values = [line for line in lines if line[:1].isdigit()]
    if not values or not all(map(_is_one_value, values)):
        return False
    above = lines[: lines.index(values[0])]
    title = above[-1] if above else ""
    # `100 250` may be two numbers. A spreadsheet groups thousands with a no-break space.
    if all(re.search(r"\d \d", value) for value in values) and (not title or (" " in title and not is_header(title))):
        return False
    if not title:
        return _commas_are_in_numbers(values, decimal)
    name, _, unit = title.partition(", ")
    return not any(mark in (name if is_unit(unit) else title) for mark in _SEPARATORS)


def _is_one_value(line: str) -> bool:
    written = scan(line)
    return written is not None and (not written.suffix or bool(find_unit(written.suffix, "hours")))


def _commas_are_in_numbers(values: list[str], decimal: str | None) -> bool:
    """Whether bare lines such as `12,5` hold one number each, not two."""
    commas = {value.count(",") for value in values}
    if commas == {0} or max(commas) > 1:
        return 0 in commas
    if decimal or 0 in commas:
        return decimal == "," or 0 in commas
    raise InputError(
        f"{quoted(values[0])} may be one number or two. Add a row of column titles, "
        "or set the option “decimal” to comma (one number) or point (two).",
        row=1,
    )


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    rows = (row for row in _split(sample, separator) if "".join(row).strip())
    return [list(map(str.strip, row[:200])) for row in islice(rows, HEADER_SEARCH_ROWS)]


def _evenness(rows: list[list[str]]) -> float:
    """The share of rows that are split at all, with the most weight on those of the commonest width."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return (max(widths.values()) + widths.total()) / (2 * len(rows)) if widths else 0.0
