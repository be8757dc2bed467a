"""Parts side by side."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.views.decorators.http import require_safe

from components import formatting
from components.access import user_of, visible_parts
from components.groups import in_usual_order, parameter_label
from components.handbook import handbook_classes
from components.models import Part
from components.pages.lookup import parse_id
from components.rates import Rating, ratings
from components.templatetags.catalogue import parameter_text, temperature_range

MAX_COMPARED = 8
_QUANTITIES = (1, 100, 1000)


@dataclass(frozen=True)
class _Row:
    label: str
    cells: list[str]
    """Empty where unknown."""
    differs: bool


def _price(part: Part, quantity: int) -> str:
    if not part.price_breaks:
        return ""
    reached = [item for item in part.price_breaks if item["quantity"] <= quantity]
    if reached:
        return formatting.exact(reached[-1]["unit_price"], part.currency)
    return f"sold from {part.price_breaks[0]['quantity']:,}"


def _source(rating: Rating) -> str:
    if rating.record:
        return f"{rating.record}. {rating.record.source}"
    key = rating.part.handbook_class
    return f"MIL-HDBK-217F parts count: {handbook_classes()[key].name}" if key else ""


def _dn_mean(rating: Rating) -> str:
    rate = rating.standard_rate()
    if rate is None:
        return ""
    note = ", on an assumed reference time" if rate.reference_hours_assumed else ""
    return formatting.hours(rate.dn_mean_hours) + note


def _rows(rated: list[Rating]) -> Iterator[_Row]:
    parts = [rating.part for rating in rated]

    def row(label: str, cells: list[str]) -> _Row:
        return _Row(label, cells, differs=len(set(cells)) > 1)

    def of_parts(label: str, text: Callable[[Part], str]) -> _Row:
        return row(label, list(map(text, parts)))

    yield of_parts("Manufacturer", lambda part: part.manufacturer)
    yield of_parts("Group", lambda part: capfirst(part.group) or "")
    yield row("Failure rate", ["" if r.fit is None else formatting.number(r.fit, "FIT") for r in rated])
    yield row("DN mean life", list(map(_dn_mean, rated)))
    yield row("Source of the rate", list(map(_source, rated)))
    for name in in_usual_order(name for part in parts for name in part.parameters):
        values = [part.parameters.get(name, {"text": ""}) for part in parts]
        # 100n and 0.1u are written differently and do not differ.
        differs = len({(value.get("number", value["text"]), value.get("unit")) for value in values}) > 1
        yield _Row(parameter_label(name), list(map(parameter_text, values)), differs)
    yield of_parts("Technology", lambda part: part.technology)
    yield of_parts("Temperature range, °C", temperature_range)
    for quantity in _QUANTITIES:
        yield row(f"Unit price at {quantity:,}", [_price(part, quantity) for part in parts])
    yield of_parts("Prices of", lambda part: part.price_date)
    yield of_parts("Package", lambda part: part.package)
    yield of_parts("Mounting", lambda part: part.get_mounting_display())
    yield of_parts("Supplier code", lambda part: part.supplier_code)
    yield of_parts("Unique properties", lambda part: part.unique_properties)


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    asked = list(dict.fromkeys(filter(None, map(parse_id, request.GET.getlist("part")))))
    found = ratings(user, visible_parts(user).filter(pk__in=asked[:MAX_COMPARED]))
    rated = [found[pk] for pk in asked if pk in found]
    sources = {rating.rated_by for rating in rated} - {"none"}
    context = {
        "columns": [(rating, [other.part.pk for other in rated if other is not rating]) for rating in rated],
        "rows": [row for row in _rows(rated) if any(row.cells) or row.label == "Failure rate"],
        "left_out": len(asked) - len(rated),
        "most": MAX_COMPARED,
        "mixes_sources": "handbook" in sources and len(sources) > 1,
    }
    return render(request, "components/compare.html", context)
