"""A field's value to and from the text of a form box or a `--set` option."""

import json
import re
from typing import Any

from components import quantities
from components.errors import InputError
from components.tables import Quantity, parse_number, parse_quantity
from reliability.kind.fields import Shape, Spec

_QUANTITIES: dict[str, Quantity] = {"h": "hours", "FIT": "fit", "°C": "celsius"}
PREFIXED_UNITS = {"V", "Hz", "s", "W"}
_DOUBTFUL_COMMA = re.compile(r"([-+]?[1-9]\d{0,2}),(\d{3})(?![\d.,])")
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "off": False, "0": False}


def quantity_of(spec: Spec) -> Quantity | None:
    return "fraction" if spec.percent else _QUANTITIES.get(spec.unit)


def parse_json(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not valid JSON: {error}.") from None


def _number(spec: Spec, text: str, on_page: bool) -> float:
    if spec.percent and (on_page or text.endswith("%")):
        return float(f"{_number(Spec(''), text.removesuffix('%').strip(), on_page) / 100:.15g}")
    if re.fullmatch(r"[-+]?\d{1,30}", text):
        return int(text)
    try:
        return float(text)
    except ValueError:
        if doubtful := _DOUBTFUL_COMMA.match(text):
            whole, rest = doubtful.groups()
            raise InputError(f"The comma could mean two things. Write {whole}{rest} or {whole}.{rest}.") from None
        # Only a well-written mHz, or a bare m, is milli where mega is far likelier.
        exact_case = text.endswith(("mHz", "m"))
        if spec.unit in PREFIXED_UNITS and (value := quantities.parse_quantity(text, spec.unit, exact_case=exact_case)):
            return value.number
        quantity = quantity_of(spec)
        return parse_quantity(text, quantity) if quantity else parse_number(text)


def _items(text: str) -> list[str]:
    items = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", text) else ",", text.strip(",; "))
    if any(re.fullmatch(r"0\d\d", item) for item in items):
        raise InputError("Write each number without a thousands separator, as in 1000, 20000.")
    return items


def parse_value(shape: Shape, text: str, *, on_page: bool) -> Any:
    """A page takes a fraction in per cent; elsewhere per cent needs its sign."""
    text = text.strip().replace("\r\n", "\n")
    if shape.is_model or (shape.is_list and text.startswith("[")):
        return parse_json(text)
    if shape.type is bool:
        return _TRUTHS.get(text.lower(), text)
    if shape.type is str:
        return [item.strip() for item in text.split(",")] if shape.is_list else text
    if shape.is_list:
        return [_number(shape.spec, item, on_page) for item in _items(text)]
    return _number(shape.spec, text, on_page)


def value_text(shape: Shape, value: Any) -> str:
    """What `parse_value` reads back on a page."""
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(value_text(shape, item) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and shape.spec.percent:
        return f"{100 * value:.13g}"
    return f"{value:.15g}" if isinstance(value, float) else str(value)
