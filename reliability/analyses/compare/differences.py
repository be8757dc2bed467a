"""Where variants differ: in their lines, and in their conditions."""

from collections.abc import Iterator, Sequence

from components import formatting as show
from components.handbook import handbook_classes
from reliability.analyses.device.input import DeviceInput, DeviceLine
from reliability.analyses.device.result import DeviceResult, LineResult
from reliability.core import forecast
from reliability.designs.conditions import Conditions
from reliability.designs.differences import Divergence, Facets, Placed, divergences
from reliability.designs.schema import STATUS_NAMES
from reliability.kind.fields import Output, shapes
from reliability.kind.typed_values import value_text


class Difference(Output):
    subject: str
    """The designators, the line's name or the condition."""
    values: list[str]
    """One for each variant; empty where it has no such line."""


def _what(line: DeviceLine) -> str:
    number = line.catalogue.part_number if line.catalogue else line.part_number
    return " ".join(dict.fromkeys(filter(None, [line.value, number]))) or line.description or line.name or "a part"


def _source(line: DeviceLine, found: LineResult) -> str:
    if generic := handbook_classes().get(found.handbook_class):
        return f"handbook: {generic.name}"
    if not line.fit:
        return found.provenance or "no rate"
    own = [
        f"own rate {show.exact(line.fit, 'FIT')}",
        "" if line.reference_temp_c is None else f"at {show.exact(line.reference_temp_c, '°C')}",
        "" if line.reference_hours is None else f"after {show.exact(line.reference_hours, 'h')}",
        "" if line.activation_energy_ev is None else f"with {show.exact(line.activation_energy_ev, 'eV')}",
    ]
    return " ".join(filter(None, own))


def _facets(line: DeviceLine, found: LineResult, device: DeviceInput) -> Facets:
    block = next((block for block in device.blocks if block.name == line.block), None)
    factor = line.forecast and forecast.factor(line.forecast.decay_per_year, line.forecast.years)
    return (
        _what(line),
        (line.catalogue.manufacturer if line.catalogue else line.manufacturer) or "maker unknown",
        line.footprint or "footprint unknown",
        STATUS_NAMES[line.status].lower(),
        _source(line, found),
        f"forecast × {factor:.6g}" if factor else "no forecast",
        f"rise {show.exact(line.temp_rise_c, '°C')}",
        f"in {block.name}, {block.required} of {block.copies}" if block else "in series",
        "no price of its own" if line.unit_price is None else f"priced {show.exact(line.unit_price, line.currency)}",
    )


def _difference(found: Divergence, results: Sequence[DeviceResult]) -> Difference:
    """Tells only what differs. A part that is the same in all stands once, beside its designators."""
    differing = found.differing_facets()
    first = found.versions[0]
    same_part = first.facets[0] if first and all(found.versions) and 0 not in differing else ""

    def told(placed: Placed, line: LineResult) -> str:
        words = [placed.facets[place] for place in (differing if same_part else sorted({0, *differing}))]
        if not same_part and line.fit and line.source != "own":
            words.append(show.number(line.fit, "FIT"))
        if not same_part and line.unit_price is not None and len(placed.facets) - 1 not in differing:
            words.append(show.money(line.unit_price, line.currency))
        return "; ".join(words)

    versions = zip(found.versions, results, strict=True)
    return Difference(
        subject=f"{found.name}: {same_part}" if same_part else found.name,
        values=[told(placed, result.lines[placed.line]) if placed else "" for placed, result in versions],
    )


def differing_lines(devices: Sequence[DeviceInput], results: Sequence[DeviceResult]) -> list[Difference]:
    versions = [
        [(line, _facets(line, found, device)) for line, found in zip(device.lines, result.lines, strict=True)]
        for device, result in zip(devices, results, strict=True)
    ]
    return [_difference(found, results) for found in divergences(versions)]


def _conditions(device: DeviceInput) -> Iterator[tuple[str, str]]:
    for name, shape in shapes(Conditions).items():
        if not shape.is_model:
            text = value_text(shape, getattr(device, name))
            yield shape.spec.title, shape.choices.get(text, text)
    phases = (
        f"{show.percent(phase.share)} at {show.exact(phase.use_temp_c, '°C')}, {phase.environment}"
        for phase in (device.phases() if device.profile else [])
    )
    yield "Phases", "; ".join(phases)
    yield "Blocks", "; ".join(f"{block.name}: {block.required} of {block.copies}" for block in device.blocks)


def differing_conditions(devices: Sequence[DeviceInput]) -> list[Difference]:
    tables = [dict(_conditions(device)) for device in devices]
    rows = {title: [table[title] for table in tables] for title in tables[0]}
    return [Difference(subject=title, values=row) for title, row in rows.items() if len(set(row)) > 1]
