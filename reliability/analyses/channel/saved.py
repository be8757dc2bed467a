"""A design's own signal path: keeping it, and a first guess at it."""

from typing import Any

from django.contrib.auth.models import User

from components.access import visible_parts
from components.bom import parse_designators
from reliability.analyses.channel.resolve import device_of, filled_path
from reliability.designs.signal_path import SignalPath
from reliability.designs.store import set_channel
from reliability.models import Design

_STAGE_GROUPS = ("analog switch", "instrumentation amplifier", "operational amplifier", "filter")
_MOST_SUGGESTED, _MOST_OFFERED = 6, 300


def set_path(design: Design, user: User, path: SignalPath | None) -> None:
    """Call it within `store.changing`. A path that cannot be calculated is refused."""
    if path is not None:
        filled_path(path, device_of(design, user), user, design.owner)
    set_channel(design, path)


def _placed(design: Design, groups: tuple[str, ...], most: int) -> list[tuple[str, str]]:
    lines = design.lines.filter(status="fitted", part__in=visible_parts(design.owner).filter(group__in=groups))
    rows = lines.exclude(designators="").values_list("designators", "value", "part__group")[:most]
    return [(name, value or group) for text, value, group in rows for name in parse_designators(text)[:1]]


def suggested_path(design: Design) -> dict[str, Any]:
    """The design's amplifiers, filters and first converter, in the order of its lines."""
    stages = [{"name": what[:100], "component": name} for name, what in _placed(design, _STAGE_GROUPS, _MOST_SUGGESTED)]
    converters = _placed(design, ("ADC",), 1)
    return {"stages": stages or [{}], "adc": {"component": converters[0][0]} if converters else {}}


def offered_lines(design: Design) -> list[tuple[str, str]]:
    """Designators to choose from, each with what stands there. Resistors and capacitors are seldom a stage."""
    lines = design.lines.filter(status="fitted").exclude(designators__regex=r"^[RCL][0-9]")
    offered = [
        (name, " ".join(dict.fromkeys(filter(None, [value, number])))[:80])
        for text, title, value, number in lines.values_list("designators", "name", "value", "part_number")[
            :_MOST_OFFERED
        ]
        for name in parse_designators(text)[:16] or [title]
    ]
    return [pair for pair in offered if pair[0]][:_MOST_OFFERED]
