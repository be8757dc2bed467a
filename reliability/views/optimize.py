"""The optimiser's own pages: where to start, a design's candidates, and one point of a front."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from components.errors import InputError
from reliability import runs
from reliability.access import visible_designs
from reliability.analyses.optimize import KIND, controls, line_figures, prospects, tables, variant
from reliability.analyses.optimize.cautions import point_cautions
from reliability.analyses.optimize.example import create_teaching_design
from reliability.analyses.optimize.input import TABLE_SECTION, OptimizeGoal, OptimizeInput
from reliability.analyses.optimize.objective import judges_mean_life
from reliability.analyses.optimize.options import HOLD_NAMES
from reliability.analyses.optimize.present import point_sentence
from reliability.analyses.optimize.resolve import unseen_substitutes
from reliability.analyses.optimize.result import LineCandidates
from reliability.designs import store
from reliability.kind.form import InputForm
from reliability.kind.presentation import Block
from reliability.kind.validation import validate
from reliability.models import Design
from reliability.views.analyses import PAGE_WAIT_SECONDS, own_analysis
from reliability.views.common import form_page
from reliability.views.designs import design_page, find_design, find_line, ids_in, seen_revision

LINES_ON_A_PAGE = 100


def _run(request: HttpRequest, form: InputForm, name: str, **fixed: Any) -> HttpResponse | None:
    user = user_of(request)
    try:
        data = form.read(request.POST, request.FILES, user) | fixed
        return redirect(runs.wait(runs.submit(KIND, data, user, name, on_page=True), PAGE_WAIT_SECONDS))
    except InputError as error:
        form.show(error)
        return None


@form_page
def start(request: HttpRequest) -> HttpResponse:
    example = next((one for one in KIND.examples if one.name == request.GET.get("example")), KIND.examples[0])
    form = InputForm(OptimizeInput, example.credited_input())
    for section in form.sections:
        section.folded &= section.title != TABLE_SECTION
    form.sections.sort(key=lambda section: section.folded)
    if request.method == "POST" and (response := _run(request, form, "")):
        return response
    context = {"kind": KIND, "form": form, "designs": visible_designs(user_of(request)).only("name")[:12]}
    return render(request, "optimize/start.html", context, status=400 if form.has_errors else 200)


@require_POST
def create_example(request: HttpRequest) -> HttpResponse:
    return redirect("design-optimize", create_teaching_design(user_of(request)).pk)


def _opening_goal(request: HttpRequest, design: Design) -> dict[str, Any]:
    """What the user last asked of this design, or else its requirement."""
    earlier = design.analyses.filter(kind=KIND.name, owner=user_of(request)).values_list("request", flat=True).first()
    if earlier:
        return {name: value for name, value in earlier.items() if name in OptimizeGoal.model_fields}
    conditions = store.conditions_of(design)
    return {
        "law": conditions.requirement_law,
        "target_mttf_hours": conditions.required_mtbf_hours,
        "target_reliability": conditions.required_reliability,
    }


def _row(line: LineCandidates, line_id: int, share: float | None) -> dict[str, Any]:
    present, *others = ({"it": one, "status": tables.candidate_status(line, one)} for one in line.candidates)
    return {
        "id": line_id,
        "line": line,
        "share": share,
        "held": HOLD_NAMES.get(line.held or ""),
        "present": present,
        "others": others,
    }


def _page(request: HttpRequest, design: Design, form: InputForm, error: InputError | None = None) -> HttpResponse:
    context: dict[str, Any] = {"form": form, "error": error}
    try:
        found = controls.candidates_of(design, user_of(request))
    except InputError as problem:
        context["refusal"] = problem.problems[0].message
    else:
        shares = prospects.rate_shares(found.lines)
        rows = [_row(line, found.line_ids[line.line], share) for line, share in zip(found.lines, shares, strict=True)]
        # Locking or approving must not move a row from under the pointer, so the order ignores both.
        rows.sort(key=lambda row: (not prospects.better_parts(row["line"]), -(row["share"] or 0)))
        context |= {
            "found": found,
            "page": Paginator(rows, LINES_ON_A_PAGE).get_page(request.GET.get("page")),
            "open_lines": sum(map(prospects.has_choice, found.lines)),
            "can_gain": any(prospects.prospect(line) == "open" for line in found.lines),
            "obstacles": prospects.obstacles(found.lines) + unseen_substitutes(design, user_of(request)),
            "what_helps": prospects.WHAT_HELPS,
        }
    if form.has_errors:
        error = InputError("The goal has an error.")
    return design_page(request, "optimize/design.html", design, context, error)


@form_page
def design(request: HttpRequest, pk: int) -> HttpResponse:
    """Whoever may read a design may optimise it, since that changes nothing."""
    found = get_object_or_404(visible_designs(user_of(request)), pk=pk)
    form = InputForm(OptimizeGoal, _opening_goal(request, found))
    if request.method == "POST" and (response := _run(request, form, found.name, design=found.pk)):
        return response
    return _page(request, found, form)


@require_POST
def change_line(request: HttpRequest, pk: int) -> HttpResponse:
    found = find_design(request, pk)
    action, _, ids = request.POST.get("action", "").partition(" ")
    try:
        with store.changing(found, seen_revision(request)):
            controls.change_line(found, user_of(request), action, *ids_in(ids.split()[:2]))
    except InputError as error:
        found.refresh_from_db()
        return _page(request, found, InputForm(OptimizeGoal, _opening_goal(request, found)), error)
    page = request.POST.get("page", "")
    response = redirect("design-optimize", pk)
    response["Location"] += f"?page={page}" if page.isascii() and page.isdecimal() else ""
    return response


@form_page
def figures(request: HttpRequest, pk: int, line_id: int) -> HttpResponse:
    found, user, error = find_design(request, pk), user_of(request), None
    line = find_line(found, line_id)
    try:
        known = controls.candidates_of(found, user)
    except InputError:
        return redirect("design-optimize", pk)
    form = InputForm(line_figures.LineFigures, line_figures.opening_figures(line, known.currency))
    form.sections.sort(key=lambda section: not section.title)
    if request.method == "POST":
        try:
            given = validate(line_figures.LineFigures, form.read(request.POST, {}, user), on_page=True)
            with store.changing(found, seen_revision(request)):
                line_figures.save_figures(found, user, line, given)
            return redirect("design-optimize", pk)
        except InputError as problem:
            form.show(error := problem)
            found.refresh_from_db()
    present = next((one.candidates[0] for one in known.lines if known.line_ids[one.line] == line_id), None)
    return design_page(request, "optimize/line.html", found, {"form": form, "line": line, "present": present}, error)


@require_safe
def design_of_result(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = own_analysis(request, pk)
    if not analysis.design_id:
        messages.error(request, "This result has no saved design; it may have been deleted.")
        return redirect(analysis)
    return redirect("design-optimize", analysis.design_id)


@require_safe
def answer(request: HttpRequest, pk: UUID) -> HttpResponse:
    result = own_analysis(request, pk).result or {}
    return redirect("optimize-point", pk, result.get("point") or 1)


@form_page
def point(request: HttpRequest, pk: UUID, number: int) -> HttpResponse:
    analysis, error, status = own_analysis(request, pk), None, 200
    try:
        given, result, shown = variant.read_point(analysis, number)
    except InputError:
        raise Http404 from None
    if request.method == "POST":
        try:
            saved = variant.save_variant(analysis, user_of(request), number, request.POST.get("name", ""))
        except InputError as problem:
            error, status = problem, problem.http_status
        else:
            messages.success(request, "The variant is saved. Its Variants tab compares it with the original.")
            return redirect(saved)
    blocks: list[Block] = [tables.swaps_table(result, shown)] if shown.swaps else []
    blocks += [tables.front_chart(given, result, shown, "../")] if len(result.front) > 1 else []
    context = {
        "analysis": analysis,
        "result": result,
        "point": shown,
        "by_mean": judges_mean_life(given, given.device),
        "sentence": point_sentence(given, result, shown),
        "figures": [tables.point_figures(result, shown)],
        "warnings": list(point_cautions(given, result.current, shown)),
        "blocks": blocks,
        "out_of_date": runs.is_out_of_date(analysis),
        "name": request.POST.get("name") or (analysis.design and variant.usual_name(analysis.design, shown)),
        "error": error,
    }
    return render(request, "optimize/point.html", context, status=status)
