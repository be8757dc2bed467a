"""Volts, hertz, seconds and watts as engineers write them."""

import math
import re
from contextlib import suppress
from typing import Any

from components import formatting as show
from components.errors import InputError
from components.tables.numbers import default_mark, read_number
from reliability.designs.signal_path import ChannelStage
from reliability.kind.fields import Shape, shapes
from reliability.kind.typed_values import PREFIXED_UNITS, parse_value, value_text

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}


def _prefix_power(value: float) -> int:
    power = 3 * math.floor(math.log10(abs(value)) / 3) if value else 0
    return min(max(power, min(_PREFIXES)), max(_PREFIXES))


def scaled_unit(value: float, unit: str) -> tuple[float, str]:
    """The size and name of the unit in which a value reads best: 1e-6 and µV for 0.00005 V."""
    power = _prefix_power(float(f"{value:.3g}"))
    return 10.0**power, _PREFIXES[power] + unit


def with_prefix(value: float | None, unit: str) -> str:
    """46.6 µV."""
    if value is None:
        return show.UNKNOWN
    size, name = scaled_unit(value, unit)
    return show.number(value / size, name)


def has_own_units(shape: Shape) -> bool:
    return shape.spec.unit in PREFIXED_UNITS or shape is shapes(ChannelStage)["gain"]


def _gain(text: str) -> float:
    number, suffix = read_number(text, default_mark(text))
    if suffix in ("", "V/V", "x", "×"):
        return number
    if suffix.lower() == "db" and abs(number) < 1000:
        return float(10 ** (number / 20))
    raise _wrong_unit(suffix, "a ratio, or dB")


def _wrong_unit(suffix: str, wanted: str) -> InputError:
    return InputError(f"“{suffix[:30]}” is not a unit for this. Use {wanted}.")


def parse_box(shape: Shape, text: str) -> Any:
    """Reads what any form does, and a datasheet's ±, rms, S/s and dB."""
    if not has_own_units(shape):
        return parse_value(shape, text, on_page=True)
    text = re.sub(r"\s*rms$", "", text.strip().removeprefix("±"), flags=re.IGNORECASE).replace("S/s", "Hz")
    if not (unit := shape.spec.unit):
        return _gain(text)
    with suppress(InputError):
        return parse_value(shape, text, on_page=True)
    number, suffix = read_number(text, default_mark(text))
    with suppress(InputError):  # The number may only have had its thousands apart.
        return parse_value(shape, f"{number!r} {suffix}", on_page=True)
    if "Hz" in suffix and unit == "V":
        raise InputError("This is a noise density. Multiply it by the square root of the noise bandwidth.")
    raise _wrong_unit(suffix, f"{unit}, with a prefix such as m or k if you like")


def box_text(shape: Shape, value: Any) -> str:
    """What `parse_box` reads back."""
    if value is None or shape.spec.unit not in PREFIXED_UNITS:
        return value_text(shape, value)
    power = _prefix_power(value)
    return f"{value / 10.0**power:.12g} {_PREFIXES[power]}{shape.spec.unit}"
