"""A design's Variants tab, and the start of a comparison."""

from collections.abc import Collection

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from components.access import user_of
from components.errors import InputError
from reliability import runs
from reliability.access import visible_analyses, visible_designs
from reliability.analyses.compare.input import MAX_VARIANTS
from reliability.designs.variants import NewVariant, comparison_name, family_of, make_variant, unused_name
from reliability.kind.registry import get_kind
from reliability.kind.validation import validate
from reliability.models import Analysis, Design
from reliability.reuse import up_to_date_analysis
from reliability.views.analyses import PAGE_WAIT_SECONDS
from reliability.views.common import form_page
from reliability.views.designs import design_page, ids_in

_DESIGNS_OFFERED, _COMPARISONS_SEARCHED, _COMPARISONS_SHOWN = 200, 200, 10


def _comparisons(user: User, design: Design) -> QuerySet[Analysis]:
    """SQLite cannot look inside a JSON list, so the latest are sifted here."""
    made = visible_analyses(user).filter(kind="compare")
    latest = made.values_list("pk", "request__designs")[:_COMPARISONS_SEARCHED]
    ids = [pk for pk, designs in latest if design.pk in (designs or ())][:_COMPARISONS_SHOWN]
    return made.filter(pk__in=ids).defer("request", "input", "result")


@form_page
def design_variants(request: HttpRequest, pk: int) -> HttpResponse:
    """Whoever may read a design may copy it."""
    user, error = user_of(request), None
    design = get_object_or_404(visible_designs(user), pk=pk)
    if request.method == "POST":
        try:
            copy = make_variant(design, user, validate(NewVariant, {"name": request.POST.get("name", "")}))
        except InputError as problem:
            error = problem
        else:
            messages.success(request, "This is the new variant. Change it, then compare it on the Variants tab.")
            return redirect("design-lines", copy.pk)
    family = list(family_of(design, user).select_related("owner"))
    nearest = sorted(family, key=lambda one: (one != design, one.pk != design.variant_of_id, -one.pk))
    context = {
        "designs": family,
        "ticked": {one.pk for one in nearest[:MAX_VARIANTS]},
        "name": request.POST.get("name", unused_name(design, user)),
        "comparisons": _comparisons(user, design),
        "error": error,
    }
    return design_page(request, "variants/family.html", design, context, error)


def _chooser(request: HttpRequest, ticked: Collection[int], error: InputError | None) -> HttpResponse:
    visible = visible_designs(user_of(request))
    latest = list(visible.values_list("pk", flat=True)[:_DESIGNS_OFFERED])
    designs = visible.filter(Q(pk__in=latest) | Q(pk__in=ticked)).select_related("owner")
    context = {"kind": get_kind("compare"), "designs": designs, "ticked": ticked, "error": error}
    return render(request, "variants/choose.html", context, status=400 if error else 200)


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    user, error = user_of(request), None
    ids = list(dict.fromkeys(ids_in(request.GET.getlist("designs")[:_DESIGNS_OFFERED])))
    if ids and "choose" not in request.GET:
        try:
            if not 2 <= len(ids) <= MAX_VARIANTS:
                raise InputError(f"Tick from 2 to {MAX_VARIANTS} designs.")
            analysis = up_to_date_analysis("compare", {"designs": ids}, user, comparison_name(ids, user))
            return redirect(runs.wait(analysis, PAGE_WAIT_SECONDS))
        except InputError as problem:
            error = problem
    return _chooser(request, ids, error)
