"""A table as it was read: its titles, its rows of text, and an account of every other row."""

from dataclasses import dataclass, field
from functools import cached_property

from components.errors import InputError, Problem
from components.tables.cells import quoted
from components.tables.numbers import (
    Written,
    is_placeholder,
    marks_shown,
    not_a_number,
    read_number,
    scan,
)
from components.tables.units import (
    BASE_NAMES,
    BASE_UNIT,
    PERCENT,
    Quantity,
    Unit,
    mentions_two_faced_unit,
    parse_quantity,
    unit_in_title,
)

_EVIDENCE_ROWS = 1_000
_LEAST_CREDIBLE_FIT = 1e-4


@dataclass(slots=True)
class Row:
    number: int
    """As the user's spreadsheet shows it."""
    sheet: str
    cells: list[str]
    """One for each title of the table's header."""
    section: int = 0
    """Rises at every repeated header and every new sheet."""
    heading: str = ""
    """The nearest section heading above, such as `Capacitors`."""
    is_struck: bool = False
    """Some of its text is struck through."""


@dataclass(frozen=True, slots=True)
class SkippedRow:
    number: int
    sheet: str
    text: str
    reason: str


@dataclass
class Table:
    header: list[str]
    """Empty strings if the file has no header."""
    rows: list[Row]
    skipped: list[SkippedRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was assumed. Reading a column as numbers may add to them."""
    decimal: str | None = None
    """The decimal mark that the user chose."""
    separator: str = ""

    def label(self, index: int) -> str:
        """A column as messages name it."""
        return f"column {quoted(self.header[index])}" if self.header[index] else f"column {index + 1}"

    def problem(self, row: Row, index: int | None, message: str) -> Problem:
        place = [f"sheet {quoted(row.sheet)}"] if self.rows[0].sheet != self.rows[-1].sheet else []
        place += [] if index is None else [self.label(index)]
        return Problem(f"In {', '.join(place)}: {message}" if place else message, row=row.number)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def numbers(
        self,
        index: int,
        quantity: Quantity | None = None,
        *,
        integer: bool = False,
        problems: list[Problem] | None = None,
    ) -> list[float | None]:
        """A column's value in each row, in the quantity's base unit; None where a cell is empty or says `n/a`.

        Cells that cannot be read raise InputError, or give None and are added to `problems` if that is given.
        """
        mark = self.decimal_mark(index, integer=integer)
        unit = self._unit(index, quantity, mark) if quantity else None
        read: dict[str, float | None] = {}
        values: list[float | None] = []
        found: list[Problem] = [] if problems is None else problems
        for row in self.rows:
            text = row.cells[index]
            try:
                if type(text) is not str:  # A stored 1.234 and a typed one may differ.
                    value = _read(text, quantity, mark, unit, integer)
                elif text in read:
                    value = read[text]
                else:
                    value = read[text] = _read(text, quantity, mark, unit, integer)
            except InputError as error:
                found.append(self.problem(row, index, str(error)))
                value = None
            values.append(value)
        if found and problems is None:
            raise InputError.of(found)
        return values

    def decimal_mark(self, index: int, *, integer: bool = False) -> str | None:
        """The mark under which this column's values such as `1,234` are read; None if the file does not tell."""
        if self.decimal:
            return self.decimal
        texts = {row.cells[index] for row in self.rows if type(row.cells[index]) is str}
        if not any("," in text or "." in text or not text.isascii() for text in texts):
            return "."
        numbers = [written for text in sorted(texts) if (written := scan(text))]
        doubtful = [number for number in numbers if number.ambiguous]
        shown = marks_shown(numbers)
        if not doubtful or shown:
            return shown.pop() if len(shown) == 1 else None if doubtful else "."
        if len(self._marks_in_use) == 1:
            return next(iter(self._marks_in_use))
        written_marks = {"," if "," in number.digits else "." for number in doubtful}
        if len(written_marks) == 2:
            return None
        if written_marks == {"."} and self.separator == ",":
            return "."
        mark = self._likely_mark(written_marks.pop(), numbers, integer)
        if mark:
            example = doubtful[0]
            self.note(
                f"In {self.label(index)}, “{example.digits}” was read as {abs(example.value(mark)):g}. "
                "If that is wrong, set the option “decimal”."
            )
        return mark

    def _likely_mark(self, written_mark: str, numbers: list[Written], integer: bool) -> str | None:
        other_mark = "," if written_mark == "." else "."
        doubtful = [number.digits for number in numbers if number.ambiguous]
        whole = [number.digits for number in numbers if not number.ambiguous]
        if any(len(digits) > 3 for digits in whole) and not integer:
            return written_mark  # Thousands are not grouped in this column.
        # Beside a plain 500, a 1,500 is grouped: a column that pads its decimals pads them all.
        padded = any(digits.endswith("0") for digits in doubtful)
        fractional = any(not digits.endswith("000") for digits in doubtful)
        if (padded and whole) or (integer and fractional) or self.separator == ",":
            return other_mark
        round_thousands = all(digits.endswith("00") for digits in doubtful)
        return "." if written_mark == "." and self.separator != ";" and not round_thousands else None

    @cached_property
    def _marks_in_use(self) -> set[str]:
        """The decimal marks that the table's columns of numbers prove."""
        marks: set[str] = set()
        for column in zip(*(row.cells for row in self.rows[:_EVIDENCE_ROWS]), strict=True):
            texts = [text for text in column if text and type(text) is str]
            numbers = [written for text in texts if (written := scan(text)) and written.suffix in ("", "%")]
            if len(numbers) > 0.9 * len(texts):
                marks |= marks_shown(numbers)
        return marks

    def _unit(self, index: int, quantity: Quantity, mark: str | None) -> Unit | None:
        title = self.header[index]
        unit = unit_in_title(title, quantity)
        if unit and quantity == "hours" and mentions_two_faced_unit(title):
            self.note(f"In {self.label(index)}, “год” was read as the Ukrainian for hours. For years, write “лет”.")
        elif unit and unit != BASE_UNIT:
            self.note(f"The values of {self.label(index)} were converted to {BASE_NAMES[quantity]}.")
        if unit or quantity not in ("fit", "fraction"):
            return unit
        texts = {row.cells[index] for row in self.rows}
        bare = [written for text in texts if (written := scan(text)) and not written.suffix]
        if bare and quantity == "fit":
            if 0 < max(number.value(number.marks[0]) for number in bare) < _LEAST_CREDIBLE_FIT:
                self.note(f"No unit is given in {self.label(index)}; values so small were read as failures per hour.")
                return Unit(1e9)
            self.note(f"No unit is given in {self.label(index)}, so its values were read as FIT.")
        elif any(number.value(mark if mark and number.ambiguous else number.marks[0]) > 1 for number in bare):
            if any(number.digits.startswith(("0.", "0,", ".", ",")) for number in bare):
                raise InputError(
                    f"Fractions and percentages are mixed in {self.label(index)}. Write % after each percentage."
                )
            self.note(f"The values of {self.label(index)} were read as percentages.")
            return PERCENT
        return None


def _read(text: str, quantity: Quantity | None, mark: str | None, unit: Unit | None, integer: bool) -> float | None:
    if is_placeholder(text):
        return None
    if quantity:
        if not mark and scan(text):
            read_number(text, None)  # Refuses a value that the file leaves ambiguous.
        value = parse_quantity(text, quantity, mark, unit)
    else:
        value, suffix = read_number(text, mark)
        if suffix:
            raise not_a_number(text)
    if integer and not value.is_integer():
        raise InputError(f"{quoted(text)} is not a whole number.")
    return value
