"""One query language for the catalogue's page, API and export."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import F, FloatField, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Lower
from django.db.models.lookups import GreaterThanOrEqual, IContains, LessThanOrEqual

from components.access import visible_parts
from components.errors import InputError, Problem
from components.groups import PARAMETERS, group_name, parameter_label
from components.models import Mounting, Part
from components.naming import base_number, number_key
from components.quantities import parse_quantity
from components.rates import with_fit
from components.search.index import has_terms
from components.search.terms import query_terms, query_value, query_words, value_term

MAX_RANKED = 1000
"""A search ranks this many matches at most, so that its time does not grow with the catalogue."""

_PARAMETER = r"param\.([^\W\d_][^\W_]{0,59}(?:_[^\W_]{1,59}){0,29})"
_PARAMETER_FILTER = re.compile(rf"{_PARAMETER}(?:\.(min|max))?")
_MAX_PARAMETER_FILTERS = 40
_ROUNDING = 1e-9
_SORTS: dict[str, Any] = {
    "part_number": F("number_key"),
    "manufacturer": Lower("manufacturer"),
    "group": Lower("group"),
    "technology": Lower("technology"),
    "package": Lower("package"),
    "temp_min_c": F("temp_min_c"),
    "temp_max_c": F("temp_max_c"),
    "price": F("unit_price"),
    "fit": F("fit"),
    "updated_at": F("updated_at"),
}
_LOOKUPS = {
    "manufacturer": "manufacturer__icontains",
    "technology": "technology__icontains",
    "package": "package__icontains",
    "mounting": "mounting",
    "unique_properties": "unique_properties__icontains",
    "works_from_c": "temp_min_c__lte",
    "works_to_c": "temp_max_c__gte",
    "price_min": "unit_price__gte",
    "price_max": "unit_price__lte",
    "currency": "currency__iexact",
    "fit_min": "fit__gte",
    "fit_max": "fit__lte",
    "rated_by": "rated_by",
}
_RANGES = (("works_from_c", "works_to_c"), ("price_min", "price_max"), ("fit_min", "fit_max"))


class QuantityField(forms.CharField):
    """Gives the SI number of a value typed as 4k7 or 100n."""

    def __init__(self, unit: str = "", **options: Any) -> None:
        super().__init__(required=False, **options)
        self.unit = unit

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        if not text:
            return None
        if quantity := parse_quantity(text, self.unit):
            return quantity.number
        raise forms.ValidationError(f"Enter a {f'value in {self.unit}' if self.unit else 'number'}, such as 10 or 4k7.")


def _text(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(label=label, required=False, max_length=200, help_text=help_text)


def _choice(label: str, choices: Iterable[tuple[str, Any]], help_text: str) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", "Any"), *choices], help_text=help_text)


def _parameter_number(name: str) -> Cast:
    return Cast(KT(f"parameters__{name}__number"), FloatField())


@dataclass(frozen=True)
class Found:
    ids: "Sequence[int] | QuerySet[Part, int]"
    truncated: bool
    """More than `MAX_RANKED` parts match the search, and `ids` leaves some out."""


class PartFilter(forms.Form):
    """Besides these fields: `param.NAME.min` and `param.NAME.max` for a number, and `param.NAME` for text."""

    q = _text("Search", "Words that begin a part's number, maker, group, package or value: `lm358`, `4k7 0603`.")
    part_number = _text("Part number", "This number, in any letter case and with any packaging suffix.")
    group = _text("Group", "The group's whole name.")
    manufacturer = _text("Manufacturer", "Text in the maker's name.")
    technology = _text("Technology", "Text in the technology.")
    package = _text("Package", "Text in the package's name.")
    mounting = _choice("Mounting", Mounting.choices, "How the part is mounted.")
    unique_properties = _text("Unique properties", "Text in the unique properties.")
    works_from_c = QuantityField("°C", label="Works from", help_text="The part's range reaches down to this, in °C.")
    works_to_c = QuantityField("°C", label="Works up to", help_text="The part's range reaches up to this, in °C.")
    price_min = QuantityField(label="Lowest price", help_text="Of one part at the smallest quantity.")
    price_max = QuantityField(label="Highest price", help_text="Of one part at the smallest quantity.")
    currency = _text("Currency", "A three-letter code. Prices are never converted.")
    fit_min = QuantityField(label="Lowest rate", help_text="In FIT, as `reliability.fit` gives it.")
    fit_max = QuantityField(label="Highest rate", help_text="In FIT, as `reliability.fit` gives it.")
    rated_by = _choice(
        "Rated by",
        [
            ("record", "Any record"),
            ("part", "The part's own record"),
            ("family", "Its family's record"),
            ("technology", "Its technology's record"),
            ("handbook", "The handbook"),
            ("none", "Nothing"),
        ],
        "Where the rate in use comes from.",
    )
    collection = _choice(
        "Collection", [("mine", "My parts"), ("shared", "Shared with me"), ("library", "The library")], "Whose parts."
    )
    sort = _text("Sort by", f"One of {', '.join(_SORTS)} or param.NAME, with a minus sign in front to descend.")

    def __init__(self, data: Mapping[str, Any], *, user: User) -> None:
        super().__init__(data)
        self.user = user
        for key in [key for key in data if _PARAMETER_FILTER.fullmatch(key)][:_MAX_PARAMETER_FILTERS]:
            self.add_parameter_field(key)

    def add_parameter_field(self, key: str) -> None:
        _, name, *end = key.split(".")
        label = parameter_label(name)
        if end:
            unit = PARAMETERS[name].unit if name in PARAMETERS else ""
            self.fields[key] = QuantityField(unit or "", label=f"{label}, {'from' if end == ['min'] else 'up to'}")
        else:
            self.fields[key] = _text(label, "")

    def clean_group(self) -> str:
        return group_name(self.cleaned_data["group"])

    def clean_sort(self) -> str:
        sort: str = self.cleaned_data["sort"]
        key = sort.removeprefix("-")
        if sort and key not in _SORTS and not re.fullmatch(_PARAMETER, key):
            raise forms.ValidationError(self.fields["sort"].help_text)
        return sort

    def clean(self) -> None:
        parameters = [(key, key.removesuffix("min") + "max") for key in self.fields if key.endswith(".min")]
        for low, high in (*_RANGES, *parameters):
            if None not in (ends := (self.cleaned_data.get(low), self.cleaned_data.get(high))) and ends[0] > ends[1]:  # type: ignore[operator]
                self.add_error(high, "The upper end is below the lower.")

    def refuse_unknown(self, *others: str) -> None:
        """A mistyped filter must not pass for none. `others` are the names that the caller reads itself."""
        if unknown := sorted(set(self.data) - {*self.fields, *others}):
            known = ", ".join([*self.base_fields, "param.NAME"])
            raise InputError.of(Problem(f"There is no such filter. The filters are {known}.", name) for name in unknown)

    def parts(self) -> QuerySet[Part]:
        """Every match, in the order asked for. A part whose value is unknown matches no range, and sorts last."""
        if not self.is_valid():
            raise InputError.of(Problem(str(text), name) for name, texts in self.errors.items() for text in texts)
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        sort = given.get("sort", "part_number")
        parts = visible_parts(self.user)
        if {"fit_min", "fit_max", "rated_by"} & set(given) or sort.removeprefix("-") == "fit":
            parts = with_fit(parts, self.user)
        for name, value in given.items():
            parts = self._narrow(parts, name, value)
        key = sort.removeprefix("-")
        column = _SORTS[key] if key in _SORTS else _parameter_number(key.removeprefix("param."))
        if key == "part_number":
            # Spelling out where nulls go would keep the databases from using the index.
            return parts.order_by(column.desc() if key != sort else column, "pk")
        order = column.desc(nulls_last=True) if key != sort else column.asc(nulls_last=True)
        return parts.order_by(order, "number_key", "pk")

    def _narrow(self, parts: QuerySet[Part], name: str, value: Any) -> QuerySet[Part]:
        if name == "q":
            terms = query_terms(value)
            return parts.filter(has_terms(terms)) if terms else parts.none()
        if name == "part_number":
            return parts.filter(base_number=base_number(value))
        if name == "group":
            return parts.filter(group=value)
        if name == "collection":
            mine, library = Q(owner=self.user), Q(owner=None)
            return parts.filter({"mine": mine, "library": library, "shared": ~mine & ~library}[value])
        if (name, value) == ("rated_by", "record"):
            return parts.filter(Q(rated_by__in=("part", "family", "technology")))
        if found := _PARAMETER_FILTER.fullmatch(name):
            parameter, end = found.groups()
            if end is None:
                return parts.filter(IContains(KT(f"parameters__{parameter}__text"), value))
            number, slack = _parameter_number(parameter), abs(value) * _ROUNDING
            if end == "min":
                return parts.filter(GreaterThanOrEqual(number, value - slack))
            return parts.filter(LessThanOrEqual(number, value + slack))
        return parts.filter(**{_LOOKUPS[name]: value}) if name in _LOOKUPS else parts

    def find(self) -> Found:
        """As `parts`, except that a search with no `sort` puts the best matches first."""
        parts = self.parts()
        query = self.cleaned_data["q"]
        if not query or self.cleaned_data["sort"]:
            return Found(parts.values_list("pk", flat=True), truncated=False)
        rows = parts.order_by().values_list("pk", "number_key", "search_text")
        matches = list(rows[: MAX_RANKED + 1])
        truncated = len(matches) > MAX_RANKED
        if truncated:
            named = visible_parts(self.user).filter(base_number=base_number(query)).values_list("pk", flat=True)
            if exact := list(named[:MAX_RANKED]):
                matches = list(dict.fromkeys([*rows.filter(pk__in=exact), *matches]))
        return Found(_ranked(matches[:MAX_RANKED], query), truncated)


def _ranked(matches: list[tuple[int, str, str]], query: str) -> list[int]:
    """The very number first; then parts of the values named, and numbers that begin with what was typed."""
    typed = number_key(query)
    values = [value_term(value) for value in map(query_value, query_words(query)) if value]

    def rank(match: tuple[int, str, str]) -> tuple[bool, int, bool, str, int]:
        pk, number, terms = match
        return number != typed, sum(value not in terms for value in values), not number.startswith(typed), number, pk

    return [pk for pk, _, _ in sorted(matches, key=rank)]


def parts_in_order(ids: Iterable[int]) -> list[Part]:
    """One page of `Found.ids`."""
    wanted = list(ids)
    parts = Part.objects.defer("search_text").in_bulk(wanted)
    return [parts[pk] for pk in wanted if pk in parts]
