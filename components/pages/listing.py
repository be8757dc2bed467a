"""The catalogue's front page: search, filters and a table of parts."""

from collections import Counter
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import replace_url

from components.access import user_of, visible_parts
from components.groups import GROUPS, PARAMETERS, group_name, in_usual_order, parameter_label
from components.models.validators import one_line
from components.rates import ratings
from components.search.filters import MAX_RANKED, PartFilter, parts_in_order

PAGE_SIZE = 50
_PARAMETER_COLUMNS = 4
_MAX_PARAMETER_ROWS = 12
_SAMPLED_PARTS = 300
_MAX_SUGGESTIONS = 500
_SUGGESTED = ("manufacturer", "technology", "package")
_HAS_PARAMETER_ROWS = "has_parameter_rows"
"""Sent by the page while it shows the chosen group's filters, which the answer then need not bring again."""


@dataclass(frozen=True)
class _Row:
    """One line of the filter panel: a field, or the two ends of a range."""

    label: str
    fields: list[forms.BoundField]

    @property
    def errors(self) -> list[str]:
        return [str(error) for field in self.fields for error in field.errors]


@dataclass(frozen=True)
class _Column:
    label: str
    link: str
    order: str
    """Ascending or descending, for the column that the table is sorted by."""


def _group_parameters(user: User, group: str) -> dict[str, bool]:
    """The parameters that the group's parts have, and whether each is a number."""
    if not group:
        return {}
    sample = list(visible_parts(user).filter(group=group).values_list("parameters", flat=True)[:_SAMPLED_PARTS])
    counts = Counter(name for parameters in sample for name in parameters)
    numeric = {name for parameters in sample for name, value in parameters.items() if "number" in value}
    names = [name for name, _ in counts.most_common(_MAX_PARAMETER_ROWS)]
    if len(sample) == _SAMPLED_PARTS and group in GROUPS:
        names += GROUPS[group].parameters
    return {
        name: PARAMETERS[name].unit is not None if name in PARAMETERS else name in numeric
        for name in in_usual_order(set(names))
    }


def _row(form: PartFilter, label: str, *names: str) -> _Row:
    for name, placeholder in zip(names, ("from", "to") if len(names) == 2 else (), strict=False):
        form.fields[name].widget.attrs |= {"placeholder": placeholder, "aria-label": form.fields[name].label}
    for name in names:
        form.fields[name].help_text = ""
    return _Row(label, [form[name] for name in names])


def _parameter_rows(form: PartFilter, parameters: dict[str, bool]) -> list[_Row]:
    """The group's parameters, and any other that the address filters on."""
    asked = {key.split(".")[1]: key.count(".") == 2 for key in form.fields if key.startswith("param.")}
    rows = []
    for name, numeric in (parameters | asked).items():
        keys = [f"param.{name}.min", f"param.{name}.max"] if numeric else [f"param.{name}"]
        for key in keys:
            form.add_parameter_field(key)
        unit = PARAMETERS[name].unit if name in PARAMETERS else ""
        rows.append(_row(form, parameter_label(name) + (f", {unit}" if unit and unit != "bit" else ""), *keys))
    return rows


def _general_rows(form: PartFilter) -> list[_Row]:
    for name in _SUGGESTED:
        form.fields[name].widget.attrs["list"] = f"{name}-suggestions"
    return [
        _row(form, "Manufacturer", "manufacturer"),
        _row(form, "Technology", "technology"),
        _row(form, "Failure rate, FIT", "fit_min", "fit_max"),
        _row(form, "Rated by", "rated_by"),
        _row(form, "Must work over, °C", "works_from_c", "works_to_c"),
        _row(form, "Unit price", "price_min", "price_max"),
        _row(form, "Currency", "currency"),
        _row(form, "Package", "package"),
        _row(form, "Mounting", "mounting"),
        _row(form, "Unique properties", "unique_properties"),
        _row(form, "Collection", "collection"),
    ]


def _column(query: QueryDict, key: str, label: str) -> _Column:
    order = {key: "ascending", f"-{key}": "descending"}.get(query.get("sort", ""), "")
    link = query.copy()
    link.pop("page", None)
    link["sort"] = f"-{key}" if order == "ascending" else key
    return _Column(label, f"?{link.urlencode()}", order)


def _results(request: HttpRequest, form: PartFilter, parameters: list[str]) -> dict[str, Any]:
    found = form.find()
    page = Paginator(found.ids, PAGE_SIZE).get_page(request.GET.get("page"))
    parts = parts_in_order(page)
    rated = ratings(user_of(request), parts)
    labels = {
        "part_number": "Part",
        "manufacturer": "Maker",
        "group": "Group",
        "package": "Package",
        "temp_max_c": "Range, °C",
        "price": "Price",
        "fit": "Rate, FIT",
    }
    return {
        "page": page,
        "has_range": any(key.endswith(("min", "max", "_c")) for key in request.GET),
        "truncated_at": MAX_RANKED if found.truncated else None,
        "rows": [(rated[part.pk], [part.parameters.get(name) for name in parameters]) for part in parts],
        "columns": {key: _column(request.GET, key, label) for key, label in labels.items()},
        "parameter_columns": [_column(request.GET, f"param.{name}", parameter_label(name)) for name in parameters],
    }


@require_safe
@vary_on_headers("HX-Request")
def part_list(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    has_parameter_rows = _HAS_PARAMETER_ROWS in request.GET
    # Links and the address bar then carry only the filters in use.
    request.GET = QueryDict(
        urlencode({key: value for key, value in request.GET.items() if value and key != _HAS_PARAMETER_ROWS})
    )
    form = PartFilter(request.GET, user=user)
    group = group_name(one_line(request.GET.get("group", "")))
    parameters = _group_parameters(user, group)
    context: dict[str, Any] = {
        "form": form,
        "group": group,
        "parameter_rows": _parameter_rows(form, parameters),
        "general_rows": _general_rows(form),
        "has_parameter_rows": has_parameter_rows,
    }
    if form.is_valid():
        context |= _results(request, form, list(parameters)[:_PARAMETER_COLUMNS])
    if request.headers.get("HX-Target") == "results":
        response = render(request, "components/search_answer.html", context)
        return replace_url(response, f"{request.path}?{request.GET.urlencode()}".removesuffix("?"))
    groups = sorted({*GROUPS, group} - {""}, key=str.casefold)
    return render(request, "components/part_list.html", context | {"groups": groups})


@require_safe
def suggestions(request: HttpRequest) -> HttpResponse:
    """Names already in use. They take a pass over the catalogue, so pages fetch them after they have appeared."""
    parts = visible_parts(user_of(request))
    lists = {
        name: parts.exclude(**{name: ""}).order_by(name).values_list(name, flat=True).distinct()[:_MAX_SUGGESTIONS]
        for name in _SUGGESTED
    }
    context: dict[str, Any] = {"lists": lists}
    if "group" in request.GET:
        # The filter panel already lists the known groups and the chosen one.
        others = parts.exclude(group__in=[*GROUPS, "", one_line(request.GET.get("group", ""))]).order_by("group")
        context["other_groups"] = others.values_list("group", flat=True).distinct()[:_MAX_SUGGESTIONS]
    return render(request, "components/suggestions.html", context)
