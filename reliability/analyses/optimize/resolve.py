"""Replaces the design that an input names with its lines and their candidates."""

from django.contrib.auth.models import User

from components.access import visible_parts
from components.errors import InputError
from components.formatting import counted
from components.models import Part
from reliability.access import named_design
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.resolve import resolve as resolve_device
from reliability.analyses.device.resolve import with_catalogue
from reliability.analyses.optimize.gather import gather
from reliability.analyses.optimize.input import MAX_CANDIDATES, MAX_LINES, OptimizeInput
from reliability.analyses.optimize.objective import check_goal
from reliability.designs.store import saved_lines
from reliability.kind.validation import validate
from reliability.models import Design

_SEEN_OTHERWISE = (
    "Some of this design's parts or records are private to its owner, or rated otherwise for you. "
    "A variant that you save has them as you see them, so its figures will differ from these."
)


def unseen_substitutes(design: Design, user: User) -> list[str]:
    """A warning, if colleagues have approved parts that they have not shared with this user."""
    approved = {pk for listed in design.lines.values_list("substitutes", flat=True) for pk in listed}
    unseen = Part.objects.filter(pk__in=approved).exclude(pk__in=visible_parts(user).filter(pk__in=approved)).count()
    text = f"This leaves out {counted(unseen, 'approved substitute')} that a colleague has not shared with you."
    return [text] if unseen else []


def with_candidates(given: OptimizeInput, design: Design, user: User) -> OptimizeInput:
    if design.lines.count() > MAX_LINES:
        raise InputError(f"The optimiser takes a design of at most {MAX_LINES:,} lines.", field="design")
    if not (lines := saved_lines(design.lines.all())):
        raise InputError("The design has no lines yet.", field="design")
    device = resolve_device(validate(DeviceInput, given.stated_conditions() | {"design": design.pk}), user)
    alternatives = gather(user, design.owner, lines, device)
    if len(alternatives) > MAX_CANDIDATES:
        raise InputError(f"The optimiser takes at most {MAX_CANDIDATES:,} candidates.", field="design")
    warnings = unseen_substitutes(design, user)
    if design.owner != user and with_catalogue(user, lines) != device.lines:
        warnings.append(_SEEN_OTHERWISE)
    if warnings:
        device = device.model_copy(update={"file_warnings": [*device.file_warnings[:998], *warnings]})
    return given.model_copy(update={"design": None, "device": device, "alternatives": alternatives})


def resolve(given: OptimizeInput, user: User) -> OptimizeInput:
    if given.device and given.device.design:
        raise InputError("Name the design in `design`.", field="device.design")
    if given.design:
        given = with_candidates(given, named_design(user, given.design), user)
    elif given.device:
        stated = given.device.model_dump(exclude_unset=True) | given.stated_conditions()
        given = given.model_copy(update={"device": resolve_device(validate(DeviceInput, stated), user)})
    if given.device:
        check_goal(given, given.device)
    return given
