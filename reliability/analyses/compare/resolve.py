"""Replaces each design that a comparison names with its device and its channel."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.contrib.auth.models import User

from components.errors import InputError
from reliability.access import named_design
from reliability.analyses.channel.resolve import device_of, filled_path
from reliability.analyses.channel.resolve import resolve as resolve_channel
from reliability.analyses.compare.input import CompareInput, Variant
from reliability.analyses.device.resolve import resolve as resolve_device
from reliability.designs.signal_path import SignalPath
from reliability.kind.validation import validate


@contextmanager
def _within(path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError.of(replace(one, field=f"{path}.{one.field}".rstrip(".")) for one in error.problems) from None


def _of_design(design_id: int, user: User) -> Variant:
    design = named_design(user, design_id, "designs")
    if (device := device_of(design, user)) is None:
        raise InputError(f"“{design.name}” has no lines, so there is nothing to compare.", field="designs")
    channel, reason = None, ""
    try:
        channel = design.channel and filled_path(validate(SignalPath, design.channel), device, user, design.owner)
    except InputError as error:
        reason = error.problems[0].message[:1000]
    return Variant(name=design.name, device=device, channel=channel, design_id=design.pk, no_channel_reason=reason)


def _given_in_full(variant: Variant, place: int, user: User) -> Variant:
    with _within(f"variants.{place}.device"):
        device = resolve_device(variant.device, user)
    with _within(f"variants.{place}.channel"):
        channel = variant.channel
        if channel and channel.design is None and any(element.component for _, element in channel.elements()):
            channel = filled_path(channel, device, user)
        channel = channel and resolve_channel(channel, user)
    return variant.model_copy(update={"device": device, "channel": channel})


def resolve(given: CompareInput, user: User) -> CompareInput:
    variants = [_of_design(design_id, user) for design_id in given.designs]
    variants += [_given_in_full(variant, place, user) for place, variant in enumerate(given.variants)]
    return given if variants == given.variants else given.model_copy(update={"designs": [], "variants": variants})
