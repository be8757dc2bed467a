"""Finding a sheet's header: under a title block, over several rows, or absent."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest

from components.tables.cells import HeaderTest, Line, normalise_header
from components.tables.numbers import is_number
from components.tables.units import is_unit

HEADER_SEARCH_ROWS = 100
has_digit = re.compile(r"\d").search


@dataclass(frozen=True)
class Header:
    titles: list[str]
    """Empty if the sheet has no header."""
    start: int
    end: int
    """The header is lines[start:end]; the data follows it."""
    score: int


def header_score(cells: list[str], is_header: HeaderTest) -> int:
    """How many known titles a row holds, or 0 if it is data or a `label: value` row of a title block."""
    filled = [cell for cell in cells if cell]
    if not all(cell.endswith(":") for cell in filled):
        filled = [cell for cell in filled if not cell.endswith(":")]
    known = len({cell for cell in filled if is_header(cell)})
    return known if known >= 3 or not known else max(0, known - sum(map(is_number, filled)))


def most_titles(rows: list[list[str]], is_header: HeaderTest) -> tuple[int, int]:
    """The best `header_score` among the rows, and the position of the first that has it."""
    best, best_at = 0, 0
    for at, cells in enumerate(rows):
        if _filled(cells) > best and (score := header_score(cells, is_header)) > best:
            best, best_at = score, at
    return best, best_at


def find_header(lines: list[Line], is_header: HeaderTest) -> Header:
    top = [cells for _, cells in lines[:HEADER_SEARCH_ROWS]]
    width = Counter(_filled(cells) for cells in top).most_common(1)[0][0]
    best, best_at = most_titles(top, is_header)
    if best == 1:
        # One known word is weak evidence: it may be a title above the table, or a value in it.
        first_data = next(
            (at for at, cells in enumerate(top) if _filled(cells) >= width and _has_number(cells)), len(top)
        )
        found = [at for at in range(first_data) if header_score(top[at], is_header) and 2 * _filled(top[at]) > width]
        if found:
            at = max(found, key=lambda at: (_filled(top[at]), -at if width > 1 or is_unit(top[at][0]) else at))
            return header_at(lines, at, is_header, look_above=True)
    if best <= 1:
        return _header_by_shape(lines, width, is_header)
    # An earlier section may have a shorter header.
    earlier = (at for at in range(best_at - 2) if header_score(top[at], is_header) >= max(3, 0.6 * best))
    at = next((at for at in earlier if _is_all_words(top[at])), best_at)
    return header_at(lines, at, is_header, look_above=True)


def header_at(lines: list[Line], at: int, is_header: HeaderTest, *, look_above: bool = False) -> Header:
    """The header whose main row is lines[at], with the rows that complete its titles or give their units."""
    titles = [" ".join(cell.split()) for cell in lines[at][1]]
    start, end = at, at + 1
    if (
        look_above
        and at
        and lines[at - 1][0] + 1 == lines[at][0]
        and _begins_titles(lines[at - 1][1], titles, is_header)
    ):
        start, titles = at - 1, _join(lines[at - 1][1], titles, is_header)
    while end < min(len(lines), at + 4):
        below = lines[end][1]
        if _is_units_row(below):
            pairs = zip_longest(titles, (cell.strip("()[]-–— ") for cell in below), fillvalue="")
            titles = [f"{title} ({unit})" if title and unit else title or unit for title, unit in pairs]
        elif _ends_titles(titles, below, is_header):
            titles = _join(titles, below, is_header)
        elif not _numbers_the_columns(lines, end):
            break
        end += 1
    return Header(titles, start, end, header_score(titles, is_header))


def _header_by_shape(lines: list[Line], width: int, is_header: HeaderTest) -> Header:
    """With no known title, a row of words above rows with digits is still a header, which the user can map."""
    top = [cells for _, cells in lines[:HEADER_SEARCH_ROWS]]
    at = next(at for at, cells in enumerate(top) if 2 * _filled(cells) > width or _has_number(cells))
    below = top[at + 1 :]
    with_digits = sum(bool(has_digit("".join(cells))) for cells in below)
    plain_words = not has_digit("".join(top[at]))
    above_numbers = _is_all_words(top[at]) and bool(below) and all(map(is_number, filter(None, below[0])))
    if (plain_words and 2 * with_digits > len(below)) or (above_numbers and width > 1):
        return header_at(lines, at, is_header)
    return Header([], at, at, 0)


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def _is_all_words(cells: list[str]) -> bool:
    return not any(cell[:1].isdigit() for cell in cells)


def _is_units_row(cells: list[str]) -> bool:
    units = [unit for cell in cells if (unit := cell.strip("()[]-–— "))]
    return all(map(is_unit, units)) if units else set(cells) <= {"", "-", "–", "—"}


def _numbers_the_columns(lines: list[Line], at: int) -> bool:
    """GOST forms number their columns under the titles."""
    cells = lines[at][1]
    counted = len(cells) >= 3 and cells == [str(number + 1) for number in range(len(cells))]
    return counted and at + 1 < len(lines) and not all(map(is_number, filter(None, lines[at + 1][1])))


def _begins_titles(above: list[str], titles: list[str], is_header: HeaderTest) -> bool:
    if _filled(above) < 2 or has_digit("".join(above)) or any(cell.endswith(":") for cell in above):
        return False
    pairs = zip_longest(above, titles, fillvalue="")
    return any(upper and is_header(upper if upper == lower else f"{upper} {lower}".strip()) for upper, lower in pairs)


def _ends_titles(titles: list[str], below: list[str], is_header: HeaderTest) -> bool:
    if any(has_digit(cell) and not is_unit(cell.strip("()[]")) for cell in below):
        return False
    if not all(map(normalise_header, filter(None, below))):
        return False
    pairs = [(upper, lower) for upper, lower in zip_longest(titles, below, fillvalue="") if lower]
    if len(pairs) == 1:  # A lone word is more often the heading of the first section.
        upper, lower = pairs[0]
        return is_header(f"{upper} {lower}") and (is_header(lower) or not is_header(upper))
    known = sum(is_header(lower) or is_header(f"{upper} {lower}") for upper, lower in pairs)
    return 2 * known > len(pairs)


def _join(upper_row: list[str], lower_row: list[str], is_header: HeaderTest) -> list[str]:
    titles = []
    for upper, lower in zip_longest(upper_row, lower_row, fillvalue=""):
        both = " ".join(f"{upper} {lower}".split())
        choices = (lower,) if upper == lower else (both, lower, upper)
        title = next((choice for choice in choices if choice and is_header(choice)), choices[0])
        titles.append(" ".join(title.split()))
    return titles
