"""How the catalogue's pages write a part's data."""

from django import template
from django.utils.text import capfirst

from components import formatting
from components.groups import in_usual_order, parameter_label
from components.models import Part, ReliabilityRecord
from components.models.values import ParameterValue
from components.quantities import parse_quantity

register = template.Library()

_SUMMARY_PARAMETERS = 4


@register.filter
def temperature_range(part: Part) -> str:
    """In °C, and empty when neither end is known."""
    lowest, highest = formatting.exact(part.temp_min_c), formatting.exact(part.temp_max_c)
    if part.temp_min_c is None:
        return "" if part.temp_max_c is None else f"up to {highest}"
    return f"from {lowest}" if part.temp_max_c is None else f"{lowest} to {highest}"


@register.filter
def parameter_text(value: ParameterValue | None) -> str:
    """As it was entered, with the unit added where it was left out."""
    if value is None:
        return ""
    as_typed = parse_quantity(value["text"]) if value.get("unit") else None
    if not as_typed or as_typed.unit:
        return value["text"]
    # A prefix belongs to its unit: 10kΩ, not 10k Ω.
    gap = "" if value["text"][-1] in "pnuµμmkKMG" else "\N{NO-BREAK SPACE}"
    return value["text"] + gap + value["unit"]


@register.filter
def field_label(name: str) -> str:
    """Of a part's or a record's field."""
    fields = (*Part._meta.fields, *ReliabilityRecord._meta.fields)
    return capfirst(next((str(field.verbose_name) for field in fields if field.name == name), name.replace("_", " ")))


@register.filter
def summary(part: Part) -> str:
    """The first few parameters in a line. A bare number needs its name: "2 channels"."""
    texts = [
        f"{text} {label.lower()}" if text.isdigit() else text
        for label, text in labelled_parameters(part)[:_SUMMARY_PARAMETERS]
    ]
    return " · ".join(texts)


@register.filter
def labelled_parameters(part: Part) -> list[tuple[str, str]]:
    return [(parameter_label(name), parameter_text(part.parameters[name])) for name in in_usual_order(part.parameters)]
