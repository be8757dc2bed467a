"""The home page, the list of designs, and a design's reliability under its conditions."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Q, QuerySet, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import reselect, retarget

from components.access import user_of
from components.errors import InputError
from reliability import runs
from reliability.access import editable_designs, visible_designs
from reliability.analyses.channel.saved import set_path
from reliability.designs import store
from reliability.designs.conditions import Conditions
from reliability.designs.example import FLUOROMETER_CHANNEL, FLUOROMETER_NAME, FLUOROMETER_NOTE, fluorometer
from reliability.designs.schema import DesignData, DesignTitle, SavedLine
from reliability.designs.signal_path import SignalPath
from reliability.kind.form import InputForm
from reliability.kind.registry import all_kinds
from reliability.kind.validation import validate
from reliability.models import Design
from reliability.reuse import up_to_date_analysis
from reliability.views.analyses import PAGE_WAIT_SECONDS, result_context
from reliability.views.common import form_page


def find_design(request: HttpRequest, pk: int) -> Design:
    """To read it, or for a POST to change it."""
    designs = editable_designs if request.method == "POST" else visible_designs
    return get_object_or_404(designs(user_of(request)), pk=pk)


def find_line(design: Design, line_id: int) -> SavedLine:
    if not (lines := store.saved_lines(design.lines.filter(pk=line_id))):
        raise Http404
    return lines[0]


def ids_in(texts: Iterable[str]) -> list[int]:
    """Whatever is not an id is passed over."""
    return [int(text) for text in texts if text.isdecimal() and len(text) < 19]


def seen_revision(request: HttpRequest) -> int:
    text = request.POST.get("revision", "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0


def design_page(
    request: HttpRequest, template: str, design: Design, context: Mapping[str, Any], error: InputError | None = None
) -> HttpResponse:
    """Renders a template that extends `designs/base.html`."""
    can_edit = editable_designs(user_of(request)).filter(pk=design.pk).exists()
    status = error.http_status if error else 200
    return render(request, template, {"design": design, "can_edit": can_edit, **context}, status=status)


def _listed(request: HttpRequest) -> QuerySet[Design]:
    fitted = Sum("lines__quantity", filter=Q(lines__status="fitted"), default=0)
    designs = visible_designs(user_of(request)).select_related("owner").annotate(fitted=fitted)
    return designs.order_by("-updated_at", "-id")


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    kinds = [kind for kind in all_kinds() if kind.name != "device"]
    return render(request, "home.html", {"designs": _listed(request)[:5], "kinds": kinds})


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    page = Paginator(_listed(request), 30).get_page(request.GET.get("page"))
    return render(request, "designs/index.html", {"page": page})


@require_POST
def create_empty(request: HttpRequest) -> HttpResponse:
    return redirect("design-lines", store.create_design(user_of(request), DesignData(name="New design")).pk)


@require_POST
def create_example(request: HttpRequest) -> HttpResponse:
    conditions = fluorometer()
    data = {"name": FLUOROMETER_NAME, "description": FLUOROMETER_NOTE, "lines": conditions.pop("lines")}
    with transaction.atomic():
        design = store.create_design(user_of(request), validate(DesignData, data | {"conditions": conditions}))
        set_path(design, user_of(request), validate(SignalPath, FLUOROMETER_CHANNEL))
    return redirect(design)


@form_page
def reliability(request: HttpRequest, pk: int) -> HttpResponse:
    design, user = find_design(request, pk), user_of(request)
    form, error = InputForm(Conditions, design.conditions), None
    if request.method == "POST":
        try:
            conditions = validate(Conditions, form.read(request.POST, request.FILES, user), on_page=True)
            with store.changing(design, seen_revision(request)):
                store.set_conditions(design, conditions)
        except InputError as problem:
            form.show(error := problem)
            design.refresh_from_db()
        else:
            if "HX-Request" not in request.headers:
                return redirect(design)
    context: dict[str, Any] = {"form": form, "to_review": design.lines.filter(needs_review=True).count()}
    if design.lines.exists():
        analysis = up_to_date_analysis("device", {"design": design.pk}, user, design.name)
        context |= result_context(runs.wait(analysis, PAGE_WAIT_SECONDS))
    # Where it can, the reply replaces only the result, so that typing in the next field is not interrupted.
    keeps_form = request.method == "POST" and not (error or request.POST.get("shows_errors") or request.FILES)
    response = design_page(request, "designs/reliability.html", design, context | {"keeps_form": keeps_form}, error)
    return response if keeps_form else reselect(retarget(response, "#design"), "#design")


@form_page
def rename(request: HttpRequest, pk: int) -> HttpResponse:
    design, error = find_design(request, pk), None
    form = InputForm(DesignTitle, {"name": design.name, "description": design.description})
    if request.method == "POST":
        try:
            title = validate(DesignTitle, form.read(request.POST, {}, user_of(request)))
            with store.changing(design, seen_revision(request)):
                store.set_title(design, title)
            return redirect(design)
        except InputError as problem:
            form.show(error := problem)
    return design_page(request, "designs/form.html", design, {"form": form, "heading": "Rename the design"}, error)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(user_of(request).designs, pk=pk).delete()
    messages.success(request, "The design is deleted. Its past results are still under Analyses.")
    return redirect("designs")
