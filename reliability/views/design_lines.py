"""A design's lines: the list, changes to one or many, and the corrections that are remembered."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from components.access import user_of
from components.errors import InputError
from components.formatting import counted
from components.handbook import HandbookClass, handbook_classes
from reliability import runs
from reliability.access import editable_designs
from reliability.analyses.device.input import CataloguePart
from reliability.analyses.device.rated_lines import SOURCE_NAMES, RatedLine, rate_lines
from reliability.analyses.device.resolve import with_catalogue
from reliability.analyses.forecast import ForecastResult
from reliability.designs import corrections, store
from reliability.designs.files import read_content
from reliability.designs.schema import STATUS_NAMES, DesignLine, LineForecast, SavedLine
from reliability.kind.fields import shapes
from reliability.kind.form import InputForm
from reliability.kind.typed_values import parse_value
from reliability.kind.validation import validate
from reliability.models import Design, Status
from reliability.views.analyses import own_analysis
from reliability.views.common import form_page
from reliability.views.designs import design_page, find_design, find_line, ids_in, seen_revision

LINES_ON_A_PAGE = 200
_BULK_ACTIONS = {
    "handbook_class": "Set the handbook class",
    "accept": "Accept as they are",
    "status": "Set the status",
    "fit": "Set your own rate",
    "temp_rise_c": "Set the temperature rise",
    "currency": "Set the currency of their prices",
    "block": "Put in a block",
    "unforecast": "Remove the forecast",
}
"""Those that have no entry in `_FIXED_CHANGES` set the field of their name."""
_FIXED_CHANGES: dict[str, dict[str, Any]] = {"accept": {"needs_review": False}, "unforecast": {"forecast": None}}
_SEARCHED = ("designators", "name", "value", "footprint", "description", "part_number", "block")


@dataclass(frozen=True)
class _Row:
    line: SavedLine
    part: CataloguePart | None
    rate: RatedLine | None
    share: float
    """Of the sum of all the parts' rates."""

    @property
    def is_unrated(self) -> bool:
        return self.line.status == "fitted" and self.line.quantity > 0 and not self.rate

    @property
    def status(self) -> str:
        return STATUS_NAMES[self.line.status]

    @property
    def source(self) -> str:
        return SOURCE_NAMES[self.rate.source] if self.rate else ""

    @property
    def generic(self) -> HandbookClass | None:
        return handbook_classes().get(self.rate.handbook_class) if self.rate else None


_FILTERS: dict[str, tuple[str, Callable[[_Row], object]]] = {
    "": ("All", lambda row: True),
    "review": ("To review", lambda row: row.line.needs_review),
    "unrated": ("No rate", lambda row: row.is_unrated),
    "estimated": ("Estimated", lambda row: row.rate and row.rate.estimated),
    "left-out": ("Left out", lambda row: row.line.status != "fitted"),
}


def _rows(design: Design) -> list[_Row]:
    lines, conditions = store.saved_lines(design.lines.all()), store.conditions_of(design)
    resolved = with_catalogue(design.owner, lines)
    rates, copies = rate_lines(resolved, conditions), {block.name: block.copies for block in conditions.blocks}
    totals = [
        rate.fit * line.quantity * copies.get(line.block, 1) if rate else 0
        for line, rate in zip(lines, rates, strict=True)
    ]
    whole = sum(totals)
    return [
        _Row(line, found.catalogue, rate, total and total / whole)
        for line, found, rate, total in zip(lines, resolved, rates, totals, strict=True)
    ]


def _ticked(request: HttpRequest) -> list[int]:
    return ids_in(request.POST.getlist("ids"))


def _view_query(request: HttpRequest) -> str:
    """The filter, search, order and page of the list, to which a line's form returns."""
    return f"?{request.GET.urlencode()}" if request.GET else ""


def _change_ticked(request: HttpRequest, design: Design) -> str:
    action, ids = request.POST.get("action", ""), _ticked(request)
    if "delete" in request.POST:
        store.delete_lines(design, ids)
        return f"Deleted {counted(len(ids), 'line')}."
    if action not in _BULK_ACTIONS:
        raise InputError("Choose what to do with the lines.")
    if (changes := _FIXED_CHANGES.get(action)) is None:
        shape, text = shapes(DesignLine)[action], request.POST.get(action, "")
        changes = {action: parse_value(shape, text, on_page=True) if text.strip() else shape.default}
        # The box says at 55 °C, so the temperature of an earlier rate must not carry over to this one.
        changes |= {"reference_temp_c": None} if action == "fit" else {}
    store.change_lines(design, user_of(request), ids, changes)
    return f"Changed {counted(len(ids), 'line')}."


def _add_pasted(request: HttpRequest, design: Design) -> str:
    user = user_of(request)
    lines = read_content(user, request.POST["pasted"].encode(), "", {}).corrected_lines(user)
    store.add_lines(design, user, [line.model_copy(update={"source_row": None}) for line in lines])
    return f"Added {counted(len(lines), 'line')}."


@form_page
def lines(request: HttpRequest, pk: int) -> HttpResponse:
    design, error = find_design(request, pk), None
    if request.method == "POST":
        try:
            with store.changing(design, seen_revision(request)):
                done = (_add_pasted if "pasted" in request.POST else _change_ticked)(request, design)
            messages.success(request, done)
            return redirect(request.get_full_path())
        except InputError as problem:
            error = problem
            design.refresh_from_db()
    rows, text = _rows(design), request.GET.get("q", "").strip().casefold()
    shown = request.GET.get("show", "") if request.GET.get("show") in _FILTERS else ""
    matching = [
        row
        for row in filter(_FILTERS[shown][1], rows)
        if not text or any(text in getattr(row.line, name).casefold() for name in _SEARCHED)
    ]
    if by_share := request.GET.get("order") == "share":
        matching.sort(key=lambda row: -row.share)
    has_forecast = any(row.line.forecast for row in rows)
    context = {
        "page": Paginator(matching, LINES_ON_A_PAGE).get_page(request.GET.get("page")),
        "filters": [(key, label, sum(1 for _ in filter(test, rows))) for key, (label, test) in _FILTERS.items()],
        "shown": shown,
        "is_empty": not rows,
        "error": error,
        "ticked": _ticked(request),
        "classes": handbook_classes().values(),
        "statuses": STATUS_NAMES,
        "blocks": store.conditions_of(design).blocks,
        "actions": {key: label for key, label in _BULK_ACTIONS.items() if has_forecast or key != "unforecast"},
        "by_share": by_share,
        "view_query": _view_query(request),
    }
    return design_page(request, "designs/lines.html", design, context, error)


def _line_form(design: Design, values: dict[str, Any]) -> InputForm:
    form = InputForm(DesignLine, values)
    form.controls["block"].options = {"": "—"} | {
        block.name: block.name for block in store.conditions_of(design).blocks
    }
    return form


@form_page
def line(request: HttpRequest, pk: int, line_id: int | None = None) -> HttpResponse:
    """Changes a line, or adds one."""
    design, user, error = find_design(request, pk), user_of(request), None
    saved = None if line_id is None else find_line(design, line_id)
    back = reverse("design-lines", args=[design.pk]) + _view_query(request)
    form = _line_form(design, saved.model_dump(exclude={"id"}) if saved else {})
    if request.method == "POST":
        try:
            edited = validate(DesignLine, form.read(request.POST, {}, user), on_page=True)
            with store.changing(design, seen_revision(request)):
                if line_id is None:
                    store.add_lines(design, user, [edited])
                else:
                    store.change_lines(design, user, [line_id], edited.model_dump(include=set(form.controls)))
            return redirect(back)
        except InputError as problem:
            form.show(error := problem)
            design.refresh_from_db()
    heading = f"The line {saved.label}" if saved else "Add a line"
    context = {"form": form, "heading": heading, "note": saved and saved.evidence, "back": back}
    return design_page(request, "designs/form.html", design, context, error)


@form_page
def apply_forecast(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis, user, error = own_analysis(request, pk), user_of(request), None
    result = runs.outcome(analysis).result if analysis.status == Status.DONE else None
    if not isinstance(result, ForecastResult):
        raise Http404
    designs, chosen = editable_designs(user), ids_in(request.GET.getlist("design"))
    design = get_object_or_404(designs, pk=chosen[0]) if chosen else designs.first()
    if request.method == "POST" and design:
        try:
            years = parse_value(shapes(LineForecast)["years"], request.POST.get("years", ""), on_page=True)
            forecast = {
                "decay_per_year": result.decay_per_year,
                "years": years,
                "extrapolated": years > result.last_known_years,
            }
            with store.changing(design, seen_revision(request)):
                store.change_lines(design, user, _ticked(request), {"forecast": forecast})
            return redirect(design)
        except InputError as problem:
            error = problem
            design.refresh_from_db()
    context = {"analysis": analysis, "result": result, "designs": designs, "design": design, "error": error}
    context["ticked"] = _ticked(request)
    rated = [row for row in _rows(design) if row.rate] if design else []
    context["page"] = Paginator(rated, LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "designs/forecast.html", context, status=400 if error else 200)


@form_page
def remembered(request: HttpRequest) -> HttpResponse:
    known = user_of(request).corrections.all()
    if request.method == "POST":
        count = known.filter(pk__in=_ticked(request)).delete()[0]
        messages.success(request, f"Forgot {counted(count, 'correction')}. Saved designs are unchanged.")
        return redirect("corrections")
    page = Paginator(known, LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [(correction, corrections.described(correction)) for correction in page]
    return render(request, "designs/corrections.html", {"page": page, "rows": rows})
