"""A table's rows as entries: each with its cells by role, its designators and its numbers."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from components.bom.cells import cell_text
from components.bom.fitting import is_mark, split_marked, without_mark
from components.bom.titles import is_title, roles_of
from components.currencies import YUAN_OR_YEN, currency_in, currency_in_title, currency_of_price
from components.errors import InputError, Problem
from components.tables import Quantity, Row, SkippedRow, Table, quoted
from components.tables.units import unit_in_title

MAX_QUANTITY = 1_000_000
MAX_DESIGNATORS_IN_FILE = 1_000_000

_MEASURE = re.compile(
    r"a/?r|as (?:required|needed)|n\. ?b\.|nach bedarf|若干"
    r"|\d[\d.,]{0,9} ?(?:[cm]?m|ft|in|k?g|ml|[см]?м|к?г|米|sets?|rolls?)",
    re.IGNORECASE,
)
_COUNT_IN_BRACKETS = re.compile(r"\((?:[x×] ?(\d{1,6})|(\d{1,6}) ?[x×])\)\s*$")
_TIMES_SIGN = re.compile(r"^[xX×] ?(?=\d)")
_PRICE_PER_PACK = re.compile(r"(?:per|pro|je|/(?= ?\d+ ?(?:st|pcs|шт))) ?(10{1,3})(?!\d)", re.IGNORECASE)
_SIDE = re.compile(r"top|bottom", re.IGNORECASE)
_ASSEMBLER = re.compile(r"jlc|lcsc|pcbway", re.IGNORECASE)
_SOME_UNIT = re.compile(
    r"10[⁻⁰³⁶⁹^]|000|million|thousand|cycles|operations|demands|\bkm\b|miles|zyklen|цикл|次|[(\[,] ?%[)\]]?$",
    re.IGNORECASE,
)
_MINIMUM_OR_MINUTES = re.compile(r"\bmin\b", re.IGNORECASE)


@dataclass(slots=True)
class Entry:
    row: Row
    original: dict[str, str]
    cells: dict[str, str]
    """By role, and only those that are filled."""
    remarks: list[str]
    """Every column of notes."""
    names: tuple[str, ...] = ()
    marked: frozenset[str] = frozenset()
    """The names that their own cell marks as not fitted."""
    quantity: int | None = None
    """As the file states it, until `settle_quantities` makes it the number of placements."""
    block: int = 0
    """The row that heads the block of an element list which it is in."""
    copies: int = 1
    """How many such blocks there are."""
    fit: float | None = None
    unit_price: float | None = None
    currency: str = ""
    other_side: str = ""
    """The designators of a second column."""
    stray_mark: str = ""
    """Where a column that is not read marks it as not fitted."""
    doubts: list[str] = field(default_factory=list)
    """Sentences that go both into the warnings and into the line's evidence."""

    def skipped(self, reason: str) -> SkippedRow:
        text = " | ".join(filter(None, self.original.values()))
        return SkippedRow(self.row.number, self.row.sheet, text[:300], reason)


def read_entries(table: Table, columns: Mapping[str, int], mapped: Collection[str]) -> list[Entry]:
    """No other column is searched for a role that the user has `mapped`."""
    titles = list(_distinct_titles(table.header))
    remark_columns = [columns["notes"]] if "notes" in columns else []
    unused = [at for at in range(len(titles)) if at not in columns.values()]
    if "notes" not in mapped:
        remark_columns += [at for at in unused if "notes" in roles_of(table.header[at])]
    entries = []
    for row in table.rows:
        cells = {role: text for role, at in columns.items() if row.cells[at] and (text := cell_text(row.cells[at]))}
        if row.heading:
            cells["heading"] = row.heading
        if row.sheet and is_mark(row.sheet):
            cells["heading"] = row.sheet
        remarks = [text for at in remark_columns if (text := cell_text(row.cells[at]))]
        entries.append(Entry(row, dict(zip(titles, map(str, row.cells), strict=True)), cells, remarks))
        if row.is_struck:
            entries[-1].doubts.append("It has struck-through text, which is counted. Delete it if it must not be.")

    if "designators" in columns and "designators" not in mapped and _SIDE.search(table.header[columns["designators"]]):
        _add_other_side(table, unused, entries)
    if not {"notes", "fitted", "not_fitted"}.intersection(mapped):
        _add_stray_marks(table, [at for at in unused if at not in remark_columns], entries)

    problems: list[Problem] = []
    for role, read in _READERS.items():
        if role in columns:
            read(table, columns[role], entries, problems)
    if problems:
        raise InputError.of(sorted(problems, key=lambda problem: problem.row or 0))
    return entries


def _distinct_titles(header: list[str]) -> Iterator[str]:
    seen = {""}
    for position, title in enumerate(header, 1):
        yield f"#{position}" if title in seen else title
        seen.add(title)


def _add_other_side(table: Table, unused: list[int], entries: list[Entry]) -> None:
    """Assemblers' forms have a column of designators for each side of the board."""
    for at in unused:
        if _SIDE.search(table.header[at]) and "designators" in roles_of(table.header[at]):
            for entry in entries:
                if text := cell_text(entry.row.cells[at]):
                    entry.cells["designators"] = f"{entry.cells.get('designators', '')}, {text}".lstrip(", ")
                    entry.other_side = text


def _add_stray_marks(table: Table, unused: list[int], entries: list[Entry]) -> None:
    """`DNP` under a title of the author's own. Several such columns are variants, of which the user must choose one."""
    marks = {at: set(filter(is_mark, {row.cells[at] for row in table.rows})) for at in unused}
    marked = [at for at in unused if marks[at]]
    for at in marked:
        title = table.header[at]
        is_for_it = "fitted" in roles_of(title) or not (is_title(title) or _ASSEMBLER.search(title))
        for entry in entries:
            if (text := entry.row.cells[at]) not in marks[at]:
                continue
            if is_for_it and len(marked) == 1:
                entry.remarks.append(text)
            else:
                entry.stray_mark = f"Its {table.label(at)} says {quoted(text)}"


def _read_designators(table: Table, at: int, entries: list[Entry], problems: list[Problem]) -> None:
    total = 0
    for entry in entries:
        if "designators" not in entry.cells:
            continue
        text = f"{entry.row.cells[at]},{entry.other_side}" if entry.other_side else entry.row.cells[at]
        try:
            entry.names, entry.marked = split_marked(text)
        except InputError as error:
            problems.append(table.problem(entry.row, at, error.problems[0].message))
        if count := _COUNT_IN_BRACKETS.search(text):
            entry.quantity = int(count[1] or count[2])
        total += len(entry.names)
        if total > MAX_DESIGNATORS_IN_FILE or len(problems) > 100:
            too_many = f"The file has more than {MAX_DESIGNATORS_IN_FILE:,} designators, which is the limit."
            raise InputError.of(problems or [Problem(too_many, row=entry.row.number)])


def _read_quantities(table: Table, at: int, entries: list[Entry], problems: list[Problem]) -> None:
    cells = (row.cells[at] for row in table.rows)
    bare = [cell if cell.isdigit() else _TIMES_SIGN.sub("", without_mark(cell)) for cell in cells]
    numbers = _with_column(table, at, bare).numbers(len(table.header), integer=True, problems=[])
    for entry, text, number in zip(entries, bare, numbers, strict=True):
        if number is not None and 0 <= number <= MAX_QUANTITY:
            entry.quantity = int(number)
        elif number is None and not cell_text(text):
            continue
        elif text.upper() == "REF" and not entry.names:
            entry.quantity = 0  # A document, listed for reference.
        elif _MEASURE.fullmatch(text) or (not entry.names and re.fullmatch(r"0?[.,]\d+", text)):
            entry.quantity = len(entry.names) or 1
            entry.doubts.append(
                f"Its quantity {quoted(text)} is no count of parts, so it is taken as {entry.quantity}."
            )
        else:
            message = f"{quoted(text)} is not a quantity. Write a whole number from 0 to {MAX_QUANTITY:,}."
            problems.append(table.problem(entry.row, at, message))


def _with_column(table: Table, at: int, texts: list[str]) -> Table:
    """The table with these texts in a last column, titled as column `at` is."""
    rows = [Row(row.number, row.sheet, [*row.cells, text]) for row, text in zip(table.rows, texts, strict=True)]
    return Table([*table.header, table.header[at]], rows, [], table.notes, table.decimal, table.separator)


def _own_figures(table: Table, at: int, quantity: Quantity, problems: list[Problem]) -> list[float | None]:
    """A data sheet's bound on the safe side, such as an MTBF of `> 100,000 h`, is taken as the figure."""
    title = table.header[at]
    unit = unit_in_title(title, quantity)
    if (not unit and _SOME_UNIT.search(title)) or (unit and unit.factor < 1 and _MINIMUM_OR_MINUTES.search(title)):
        example = "MTBF (h) or MTBF (years)" if quantity == "hours" else "FIT or Failure rate (per 10⁶ h)"
        raise InputError(f"The unit of {table.label(at)} is not clear. Title it {example}, or map it to no column.")
    signs = (">", "≥") if quantity == "hours" else ("<", "≤")
    texts = [row.cells[at] for row in table.rows]
    if any(text.startswith(signs) for text in texts):
        table.note(f"In {table.label(at)}, a figure after “{signs[0]}” was taken as it stands.")
        bare = [text[1:].lstrip("= ") if text.startswith(signs) else text for text in texts]
        table, at = _with_column(table, at, bare), len(table.header)
    return table.numbers(at, quantity, problems=problems)


def _read_rates(table: Table, at: int, entries: list[Entry], problems: list[Problem]) -> None:
    for entry, fit in zip(entries, _own_figures(table, at, "fit", problems), strict=True):
        if fit is not None and fit < 0:
            problems.append(table.problem(entry.row, at, "A failure rate cannot be negative."))
        elif fit == 0:
            entry.doubts.append("Its failure rate is 0, so it never fails. Leave the cell empty if it is not known.")
        entry.fit = fit


def _read_lives(table: Table, at: int, entries: list[Entry], problems: list[Problem]) -> None:
    for entry, hours in zip(entries, _own_figures(table, at, "hours", problems), strict=True):
        if hours is None:
            continue
        if hours < 1e-3:
            problems.append(table.problem(entry.row, at, "An MTBF must be above zero. Leave it empty if not known."))
        elif entry.fit is None:
            entry.fit = 1e9 / hours
        elif abs(entry.fit * hours / 1e9 - 1) > 0.05:
            entry.doubts.append(f"Its MTBF means {1e9 / hours:.3g} FIT, not {entry.fit:.3g}; the FIT is used.")


def _read_prices(table: Table, at: int, entries: list[Entry], problems: list[Problem]) -> None:
    """A price that cannot be read is no reason to refuse the file: the line goes without."""
    title = table.header[at]
    price_titles = [other for other in table.header if re.search("price|cost|preis", other, re.IGNORECASE)]
    usual_currency = currency_in_title(title) or currency_in(" ".join(price_titles))
    pack = int(found[1]) if (found := _PRICE_PER_PACK.search(title)) else 1
    for entry, price in zip(entries, table.numbers(at, problems=[]), strict=True):
        text, stated = entry.cells.get("unit_price", ""), entry.cells.get("currency", "")
        if price is not None and price >= 0:
            entry.unit_price = price / pack
            entry.currency = _currency_of(text, stated, usual_currency)
            if entry.currency == YUAN_OR_YEN:
                entry.currency = "CNY"
                table.note("¥ was read as Chinese yuan. For yen, put JPY in the title of the prices.")
        elif text:
            entry.doubts.append(f"Its price {quoted(text)} could not be read, and is left out.")


def _currency_of(price: str, stated: str, in_title: str) -> str:
    if stated and (code := currency_in(stated) or (stated.upper() if re.fullmatch("[A-Za-z]{3}", stated) else "")):
        return code
    return currency_of_price(price, in_title)


_READERS = {
    "designators": _read_designators,
    "quantity": _read_quantities,
    "fit": _read_rates,
    "mtbf": _read_lives,
    "unit_price": _read_prices,
}
