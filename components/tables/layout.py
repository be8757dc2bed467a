"""Telling a sheet's data from the rows around and between it: titles, headings, totals and trailers."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from components.tables.cells import HeaderTest, Line, Sheet, normalise_header
from components.tables.headers import Header, has_digit, header_at, header_score
from components.tables.numbers import is_number, is_placeholder, scan
from components.tables.table import Row, SkippedRow

_TOTAL = re.compile(
    r"(?:(?:[a-z]{2,20} ){0,2}(?:sub-?)?totals?|sum|(?:gesamt|zwischen)?summe|gesamt|insgesamt|итого?|всего|сумма"
    r"|общая стоимость|разом|всього|усього|合计|总计|小计|合計|總計)(?:[ :：(].{0,40})?",
    re.IGNORECASE,
)
_PAGE = re.compile(
    r"(?:page|seite|sheet|blatt|лист|стр\.?|аркуш|第) ?\d+(?: ?(?:of|von|из|з|/) ?\d+| ?页.*)?", re.IGNORECASE
)
_RULE = re.compile(r"[-=_+*:|─-╿ ]{3,}|```\w*")
_LABEL = re.compile(r"[^\W\d][^\d:：]{1,30}[:：](?![A-Za-z/])")
_PROSE = re.compile(r"[^\W\d_]{3,}[:,]? \S")
_DITTO = frozenset(
    [
        '"',
        "''",
        "〃",
        "„",
        "”",
        "»",
        '-"-',
        '—"—',
        "-//-",
        "-»-",
        "ditto",
        "Ditto",
        "dto.",
        "то же",
        "То же",
        "те саме",
        "同上",
    ]
)
_SHAPE_ROWS = 200
_SKIPPED_CHARACTERS = 300


@dataclass
class Section:
    titles: list[str]
    rows: list[Row] = field(default_factory=list)


def skipped_row(sheet: str, number: int, cells: list[str], reason: str) -> SkippedRow:
    return SkippedRow(number, sheet, " | ".join(filter(None, cells))[:_SKIPPED_CHARACTERS], reason)


class SheetLayout:
    """One sheet's rows, sorted into `sections` and `skipped`."""

    def __init__(self, sheet: Sheet, header: Header, is_header: HeaderTest) -> None:
        self.name = sheet.name
        self.sections = [Section(header.titles)]
        self.skipped = [skipped_row(sheet.name, *line, "above the table") for line in sheet.lines[: header.start]]
        self._lines = sheet.lines
        self._struck_rows = sheet.struck_rows
        self._is_header = is_header
        self._heading = ""
        self._wrapped: dict[tuple[int, int], tuple[Row, list[str]]] = {}
        # Copies, since rows are changed as they are sorted.
        self._body = [cells[:] for _, cells in sheet.lines[header.end : header.end + _SHAPE_ROWS]]
        counts = sorted(len(cells) - cells.count("") for cells in self._body)
        self._usual_count = counts[len(counts) * 2 // 3] if counts else 0
        self._sort(header.end)

    @cached_property
    def _numeric_columns(self) -> set[int]:
        filled = Counter(at for cells in self._body for at, cell in enumerate(cells) if cell)
        numeric = Counter(at for cells in self._body for at, cell in enumerate(cells) if is_number(cell))
        return {at for at, count in numeric.items() if 2 * count >= filled[at]}

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    def _sort(self, start: int) -> None:
        lines, resume = self._lines, start
        first_title = next(filter(None, self.sections[0].titles), "").casefold()
        for at in range(start, len(lines)):
            if at < resume:
                continue
            number, cells = lines[at]
            first = cells[0] or next(filter(None, cells))
            after_gap = at > 0 and lines[at - 1][0] + 1 < number
            count = len(cells) - cells.count("")
            wordy = not has_digit("".join(cells))
            may_be_header = wordy or after_gap or first.casefold() == first_title
            if may_be_header and self._is_new_header(
                cells, count, set_apart=wordy and (after_gap or self._after_heading(at))
            ):
                resume = self._start_section(at)
            elif (count <= 2 or wordy or _TOTAL.match(first) or _LABEL.match(first)) and (
                reason := self._why_not_data(at, after_gap)
            ):
                self._skip(lines[at], reason)
            else:
                self._add(number, cells)
        for (_, column), (row, pieces) in self._wrapped.items():
            row.cells[column] = " ".join(pieces)
        for section in self.sections:
            if self._ends_with_bare_total(section.rows):
                total = section.rows.pop()
                self._skip((total.number, total.cells), "a total")

    def _skip(self, line: Line, reason: str) -> None:
        self.skipped.append(skipped_row(self.name, *line, reason))

    def _add(self, number: int, cells: list[str]) -> None:
        rows = self.sections[-1].rows
        if rows and not _DITTO.isdisjoint(cells):
            above = rows[-1].cells
            cells = [above[at] if cell in _DITTO and at < len(above) else cell for at, cell in enumerate(cells)]
        rows.append(Row(number, self.name, cells, heading=self._heading, is_struck=number in self._struck_rows))

    def _after_heading(self, at: int) -> bool:
        return bool(self.skipped) and self.skipped[-1].number == self._lines[at - 1][0]

    def _is_new_header(self, cells: list[str], count: int, set_apart: bool) -> bool:
        titles = self.sections[-1].titles
        if not titles:
            return False
        if len(cells) == len(titles) and all(map(_same_title, cells, titles)):
            return True
        known_before = set(map(normalise_header, titles))
        shared = sum(normalise_header(cell) in known_before - {""} for cell in cells)
        if not (shared or set_apart) or any(map(is_number, cells)):
            return False
        score = header_score(cells, self._is_header)
        return score >= 2 and (2 * shared > count or (3 * score > 2 * count and (shared > 0 or score > 2)))

    def _start_section(self, at: int) -> int:
        header = header_at(self._lines, at, self._is_header)
        titles, previous = header.titles, self.sections[-1].titles
        if len(titles) == len(previous) and all(old.endswith(new) for old, new in zip(previous, titles, strict=True)):
            titles = previous  # The last row of a header of several rows.
        for line in self._lines[at : header.end]:
            self._skip(line, "a repeated header")
        self.sections.append(Section(titles))
        return header.end

    def _why_not_data(self, at: int, after_gap: bool) -> str:
        cells = self._lines[at][1]
        filled = [cell for cell in cells if cell]
        first, column = filled[0], cells.index(filled[0])
        if all(map(_RULE.fullmatch, filled)):
            return "a ruled line"
        if _TOTAL.fullmatch(first) and all(
            scan(cell) or is_placeholder(cell) or _TOTAL.fullmatch(cell) for cell in filled[1:]
        ):
            return "a total"
        if len(filled) <= 2 and self._continues_row_above(cells):
            return f"continues row {self.sections[-1].rows[-1].number}"
        if len(filled) == 2 and first.endswith((":", "：")):
            return "a note"
        labels = sum(bool(_LABEL.match(cell)) for cell in filled)
        if labels > 1 and 2 * labels >= len(filled) and _LABEL.match(first) and len(filled) < self._usual_count:
            return "a note"  # A row of signatures: `Drawn: A. B. | Date: 1 May`.
        if len(filled) > 1:
            return ""
        if _PAGE.fullmatch(first) or first.startswith(("# ", "//")):
            return "a note"
        words_among_numbers = column in self._numeric_columns and first[0].isalpha() and not is_placeholder(first)
        wide = self._usual_count >= 3
        if not has_digit(first):
            # A lone `F` in a table of times and states is a row that lacks its time.
            heading = (wide and len(first) > 1) or (words_among_numbers and (" " in first or self._usual_count > 1))
            if heading or first.endswith((":", "：")):
                self._heading = first.rstrip(":：")
                return "a heading or note"
        elif _PROSE.match(first) and (
            (wide and (words_among_numbers or after_gap or at == len(self._lines) - 1))
            or (words_among_numbers and after_gap)
        ):
            return "a heading or note"
        return ""

    def _continues_row_above(self, cells: list[str]) -> bool:
        """OrCAD and printed lists wrap a long list of designators after a comma."""
        rows, column = self.sections[-1].rows, len(cells) - 1
        if not rows or any(cells[:column]) or column >= len(rows[-1].cells) or self._usual_count < 2:
            return False
        key = rows[-1].number, column
        pieces = self._wrapped[key][1] if key in self._wrapped else [rows[-1].cells[column]]
        if not pieces[-1].endswith(",") or len(rows[-1].cells) - rows[-1].cells.count("") < 2:
            return False
        pieces.append(cells[column])
        self._wrapped[key] = rows[-1], pieces
        return True

    def _ends_with_bare_total(self, rows: list[Row]) -> bool:
        """Whether the last row holds only numbers, one of them the sum of its column."""
        if len(rows) < 3:
            return False
        last = {at: cell for at, cell in enumerate(rows[-1].cells) if cell}
        if len(last) + 2 > self._usual_count or not all(map(is_number, last.values())):
            return False
        return any(
            math.isclose(
                sum(_value(row.cells[at]) for row in rows[:-1] if at < len(row.cells)), _value(cell), rel_tol=1e-3
            )
            for at, cell in last.items()
            if _value(cell)
        )


def _same_title(first: str, second: str) -> bool:
    return first == second or normalise_header(first) == normalise_header(second) != ""


def _value(cell: str) -> float:
    written = scan(cell)
    return written.value(written.marks[0]) if written else 0.0
