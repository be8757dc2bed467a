"""Cells that hold more than a word or a number, read and written: prices, parameters, dates and choices."""

import re
from collections.abc import Iterable, Mapping

from components.errors import InputError
from components.models.values import ParameterValue, PriceBreak
from components.tables import normalise_header, parse_number, quoted

_BREAK_SEPARATOR = re.compile(r"[;|\n]|(?<=\d)(?:, ?| )(?=\d{1,9}(?:-\d{0,9}|\+)? ?[:=@])")
_BREAK = re.compile(r"(\d{1,10})(?: ?- ?\d*|\+)? ?[:=@] ?(.+)")
_PARAMETER = re.compile(r"(?:\\.|[^;\n])+")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?)(?:[ T][\d:.]+)?)?")
_YEAR_LAST = re.compile(r"(?:(\d\d?)([-/.]))?(\d\d?)[-/.](\d{4})")
_MONTH_NAMED = re.compile(
    r"(?:(?P<day>\d\d?)[ -])?(?P<month>[A-Za-z]{3})[a-z]*\.?[ -](?:(?P<day_after>\d\d?),? )?(?P<year>\d{4})"
)
_MONTHS = {
    name: str(at)
    for at, name in enumerate(["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"], 1)
}


def read_price_breaks(text: str, decimal: str | None) -> list[tuple[int, float]]:
    """`1=0.12; 100=0.09`, `1:0,12|100:0,09`, `1-99:0.12,100-:0.09`, or one price alone."""
    if not re.search("[:=@]", text):
        return [(1, parse_number(text, decimal))]
    breaks = []
    for piece in filter(None, map(str.strip, _BREAK_SEPARATOR.split(text))):
        if not (match := _BREAK.fullmatch(piece)):
            raise InputError(f"{quoted(piece)} is not a price break. Write them as 1=0.12; 100=0.09.")
        breaks.append((int(match[1]), match[2]))
    decimal = decimal or ("," if any(re.search(r"(?:\b0,\d|,\d\d?\b)", price) for _, price in breaks) else None)
    return [(quantity, parse_number(price, decimal)) for quantity, price in breaks]


def write_price_breaks(breaks: Iterable[PriceBreak]) -> str:
    # With a colon, a spreadsheet would take a single break for a time of day.
    return "; ".join(f"{item['quantity']}={item['unit_price']!r}" for item in breaks)


def read_parameters(text: str) -> dict[str, str]:
    """`resistance=4k7; power=0.1 W`. A backslash keeps a semicolon inside a value."""
    parameters = {}
    for piece in filter(None, map(str.strip, _PARAMETER.findall(text))):
        name, sign, value = piece.partition("=" if "=" in piece else ":")
        if not sign:
            raise InputError(f"{quoted(piece)} is not a parameter. Write them as resistance=4k7; power=0.1 W.")
        parameters[name.strip()] = re.sub(r"\\([;\\])", r"\1", value.strip())
    return parameters


def write_parameters(parameters: Mapping[str, ParameterValue]) -> str:
    return "; ".join(name + "=" + re.sub(r"([;\\])", r"\\\1", value["text"]) for name, value in parameters.items())


def read_date(text: str) -> str:
    """As ISO, no more precise than it was given. What is no date is left for the models to refuse."""
    if match := _YEAR_FIRST.fullmatch(text):
        parts = list(match.groups())
    elif match := _YEAR_LAST.fullmatch(text):
        day, separator, month, year = match.groups()
        if day and separator != ".":
            if int(month) > 12:
                day, month = month, day
            elif int(day) <= 12 and int(day) != int(month):
                raise InputError(f"{quoted(text)} may have the day or the month first. Write it as year-month-day.")
        parts = [year, month, day]
    elif (match := _MONTH_NAMED.fullmatch(text)) and (month := _MONTHS.get(match["month"].lower())):
        parts = [match["year"], month, match["day"] or match["day_after"]]
    else:
        return text
    return "-".join(part.zfill(2) for part in parts if part)


def spellings(choices: Iterable[tuple[str, object]], **others: str) -> dict[str, str]:
    """Each way of writing a choice: its value, its label, and the words listed for it in `others`."""
    named = {normalise_header(str(text)): value for value, label in choices for text in (value, label)}
    return named | {word: value for value, words in others.items() for word in words.split()}
