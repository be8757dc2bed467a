"""Fills a signal path from the design's lines and the catalogue's parts that it names."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from components.bom import parse_designators
from components.errors import InputError, Problem
from components.matching import Wanted, match_parts
from components.rates import PartFacts, part_facts
from reliability.access import named_design
from reliability.analyses.channel.input import ChannelInput
from reliability.analyses.device.checks import Price, unit_prices
from reliability.analyses.device.input import CataloguePart, DeviceInput, DeviceLine
from reliability.analyses.device.resolve import resolve as resolve_device
from reliability.designs.signal_path import ChannelConverter, ChannelStage, Element, SignalPath
from reliability.kind.fields import shapes
from reliability.kind.validation import validate
from reliability.models import Design

FROM_GAIN_BANDWIDTH = "gain_bandwidth"
"""Stands in `filled` beside a bandwidth that was worked out, not read."""
_PARAMETERS = {
    "offset_v": "offset",
    "gain_error": "gain_error",
    "noise_v_rms": "noise",
    "bandwidth_hz": "bandwidth",
    "delay_s": "delay",
    "power_w": "consumption",
    "bits": "bits",
    "full_scale_v": "full_scale",
    "inl_lsb": "inl",
    "sample_rate_hz": "sample_rate",
}


@dataclass(frozen=True)
class Component:
    """What a line or a part can tell a stage."""

    origin: str
    part: PartFacts | None
    price: Price | None
    is_one_package: bool = False
    """A designator: stages that share it, like the halves of a dual amplifier, pay for it once."""
    fitted: bool = True

    def values_for(self, model: type[Element], gain: float) -> dict[str, float]:
        numbers = {k: v for k, v in (self.part.parameters if self.part else {}).items() if not isinstance(v, str)}
        values = {name: numbers[key] for name, key in _PARAMETERS.items() if key in numbers and name in shapes(model)}
        if model is ChannelStage and "bandwidth_hz" not in values and "gain_bandwidth" in numbers:
            noise_gain = 1 - gain if gain < 0 else max(gain, 1)
            values["bandwidth_hz"] = numbers["gain_bandwidth"] / noise_gain
        return values | ({"price": self.price[0]} if self.price else {})


def _part_name(part: PartFacts) -> str:
    return " ".join(filter(None, [part.manufacturer, part.part_number, "(illustrative)" * part.illustrative]))


def _named_lines(device: DeviceInput, names: Collection[str]) -> Iterator[tuple[str, int, bool]]:
    """Each name with the place of its line, and whether it is a designator. A fitted line is found last, and wins."""
    wanted = {name.casefold(): name for name in names}
    for place, line in sorted(enumerate(device.lines), key=lambda pair: pair[1].status == "fitted"):
        for text, is_designator in [(line.name, False), *((one, True) for one in parse_designators(line.designators))]:
            if text.casefold() in wanted:
                yield text.casefold(), place, is_designator


def _of_lines(device: DeviceInput, names: Collection[str], user: User) -> dict[str, Component]:
    found, prices = list(_named_lines(device, names)), unit_prices(device)

    def part_id(line: DeviceLine) -> int:
        return (line.catalogue and line.catalogue.id) or 0

    parts = part_facts(user, {part_id(device.lines[place]) for _, place, _ in found})
    components = {}
    for key, place, is_designator in found:
        line = device.lines[place]
        part = parts.get(part_id(line))
        what = _part_name(part) if part else f"{(line.part_number or line.value)[:100]} (not in the catalogue)".strip()
        origin = f"{key.upper() if is_designator else line.name}: {what}"
        components[key] = Component(origin, part, prices[place], is_designator, line.status == "fitted")
    return components


def _of_parts(names: Collection[str], quantity: int, user: User) -> dict[str, Component]:
    """A name is a part number, or a maker and then a part number."""
    readings = {name: [Wanted(name), Wanted(name.rpartition(" ")[2], name.rpartition(" ")[0])] for name in names}
    matches = match_parts(user, [wanted for both in readings.values() for wanted in both])
    parts = part_facts(user, [part.pk for part in matches.values()])
    components = {}
    for name, both in readings.items():
        if part := next((parts[matches[wanted].pk] for wanted in both if wanted in matches), None):
            amount = CataloguePart.of(part).unit_price(quantity)
            price = None if amount is None else (amount, part.currency)
            components[name.casefold()] = Component(_part_name(part), part, price)
    return components


def find_components(
    names: Collection[str], device: DeviceInput | None, user: User, owner: User | None = None
) -> dict[str, Component]:
    """By name in lower case. A design's line comes before a catalogue's part.

    To share a design is to share the parts on its lines, so those are read as its `owner` sees them. A part number is
    always looked up as `user`: an editor can put any number in a path, and would otherwise read the owner's parts.
    """
    if not names:
        return {}
    lines = _of_lines(device, names, owner or user) if device else {}
    others = [name for name in names if name.casefold() not in lines]
    return lines | _of_parts(others, device.build_quantity if device else 1, user)


def _filled(element: Element, component: Component, is_shared: bool) -> dict[str, Any]:
    supplied = component.values_for(type(element), getattr(element, "gain", 1))
    supplied |= {"price": 0, "power_w": 0} if is_shared else {}
    values = {name: value for name, value in supplied.items() if getattr(element, name) is None}
    derived = "bandwidth_hz" in values and component.part and "bandwidth" not in component.part.parameters
    return values | {
        "component": "",
        "origin": component.origin + ("; its price and power count at its first stage" if is_shared else ""),
        "filled": [*values, *([FROM_GAIN_BANDWIDTH] if derived else [])],
        "currency": component.price[1] if component.price and "price" in values else element.currency,
    }


def _problems(element: Element, component: Component | None, has_lines: bool) -> Iterator[tuple[str, str]]:
    name = f"“{element.component}”"
    if component is None:
        opening = f"{name} is no line of the design, nor" if has_lines else f"{name} is not"
        yield "component", f"{opening} one part of the catalogue. If several makers make it, put the maker first."
    elif not component.fitted:
        yield "component", f"{name} is not fitted in this design."
    elif isinstance(element, ChannelConverter):
        for field in ("bits", "full_scale_v"):
            if getattr(element, field) is None and field not in component.values_for(ChannelConverter, 1):
                yield field, f"A value is needed: the catalogue has none for {name}."


def filled_path(path: SignalPath, device: DeviceInput | None, user: User, owner: User | None = None) -> ChannelInput:
    """`device` is resolved. A value that the user gave is never replaced."""
    elements = [element for _, element in path.elements()]
    components = find_components({element.component for element in elements} - {""}, device, user, owner)
    values, problems, used = [element.model_dump() for element in elements], list[Problem](), set[str]()
    for index, element in enumerate(elements):
        if key := element.component.casefold():
            component = components.get(key)
            is_stage = isinstance(element, ChannelStage)
            place, row = (f"stages.{index}", values[index]["source_row"] or index + 1) if is_stage else ("adc", None)
            problems += [
                Problem(text, f"{place}.{name}", row) for name, text in _problems(element, component, bool(device))
            ]
            if component:
                values[index] |= _filled(element, component, component.is_one_package and key in used)
            used.add(key)
    if problems:
        raise InputError.of(problems)
    return validate(ChannelInput, {"stages": values[:-1], "adc": values[-1], "currency": path.currency})


def device_of(design: Design, user: User) -> DeviceInput | None:
    return resolve_device(DeviceInput(design=design.pk), user) if design.lines.exists() else None


def resolve(given: ChannelInput, user: User) -> ChannelInput:
    if given.design is None:
        if not any(element.component for _, element in given.elements()):
            return given
        return filled_path(given, None, user).model_copy(update={"file_notes": given.file_notes})
    design = named_design(user, given.design)
    if given.adc is None and design.channel is None:
        raise InputError("This design has no signal path yet. Give it one on its Channel tab.", field="design")
    path, owner = (given, None) if given.adc else (validate(SignalPath, design.channel), design.owner)
    return filled_path(path, device_of(design, user), user, owner).model_copy(update={"file_notes": given.file_notes})
