"""The pages that every kind gets: its form, its result, and the list of analyses."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh, push_url

from components.access import user_of
from components.errors import InputError
from reliability import runs
from reliability.access import visible_analyses
from reliability.kind.definition import AnyKind, Example
from reliability.kind.form import InputForm
from reliability.kind.reading import with_settings
from reliability.kind.registry import all_kinds, get_kind, kind_names
from reliability.kind.typed_values import parse_json
from reliability.models import Analysis, Status
from reliability.views.common import form_page

# Most analyses end within this time, and then need no progress bar.
PAGE_WAIT_SECONDS = 1.5
_EDITED = " (edited)"


def _kind_or_404(name: str) -> AnyKind:
    if name not in kind_names():
        raise Http404
    return get_kind(name)


def _example_or_404(kind: AnyKind, name: str | None) -> Example:
    for example in kind.examples:
        if name in (None, example.name):
            return example
    raise Http404


def own_analysis(request: HttpRequest, pk: UUID) -> Analysis:
    return get_object_or_404(visible_analyses(user_of(request)), pk=pk)


def result_context(analysis: Analysis) -> dict[str, Any]:
    """What `analyses/result.html` needs. The list of analyses is given the page's answer, if it has none."""
    outcome = runs.outcome(analysis) if analysis.status == Status.DONE else None
    if outcome and not analysis.answer:
        Analysis.objects.filter(pk=analysis.pk).update(answer=outcome.presentation.answer)
    return {"analysis": analysis, "outcome": outcome}


def _submit_form(request: HttpRequest, kind: AnyKind, form: InputForm, name: str) -> Analysis | None:
    user = user_of(request)
    try:
        data = form.read(request.POST, request.FILES, user)
        if name and form.data_replaced and not data.get("design"):
            name = name.removesuffix(_EDITED) + _EDITED
        name = next((str(getattr(file, "name", "")) for file in request.FILES.values()), name)
        return runs.wait(runs.submit(kind, data, user, name, on_page=True), PAGE_WAIT_SECONDS)
    except InputError as error:
        form.show(error)
        return None


def _opening_data(request: HttpRequest, kind: AnyKind, example: Example) -> dict[str, Any]:
    """The example, with any values that the link gives. A design or part clears the values that it replaces."""
    linked = {name: shape for name, shape in kind.fields.items() if name in request.GET and not shape.is_model}
    replaced = {name for shape in linked.values() for name in shape.spec.replaces}
    data = {name: value for name, value in example.credited_input().items() if name not in replaced}
    try:
        return dict(with_settings(kind.input, data, {name: request.GET[name] for name in linked}))
    except InputError:
        raise Http404 from None


@form_page
def new(request: HttpRequest, kind_name: str) -> HttpResponse:
    kind = _kind_or_404(kind_name)
    if kind.start_url:
        return redirect(kind.start_url)
    example = _example_or_404(kind, request.GET.get("example"))
    form = InputForm(kind.input, _opening_data(request, kind, example), kind.table)
    if request.method == "POST" and (analysis := _submit_form(request, kind, form, "")):
        return redirect(analysis)
    context = {"kind": kind, "form": form, "example": example, "linked": request.GET.keys() & kind.fields.keys()}
    return render(request, "analyses/new.html", context, status=400 if form.has_errors else 200)


@require_POST
def run_example(request: HttpRequest, kind_name: str, example_name: str) -> HttpResponse:
    kind = _kind_or_404(kind_name)
    example = _example_or_404(kind, example_name)
    data = example.credited_input()
    return redirect(runs.wait(runs.submit(kind, data, user_of(request), example.title), PAGE_WAIT_SECONDS))


def _editable_data(analysis: Analysis) -> Mapping[str, Any]:
    """The input as given, so that its designs and parts are read again; what they supplied shows as it was used."""
    if analysis.request is None:
        return dict(analysis.input)
    fields = get_kind(analysis.kind).fields
    replaced = {name for given, value in analysis.request.items() if value for name in fields[given].spec.replaces}
    shown = {name for name, shape in fields.items() if not shape.spec.hidden} - replaced
    return {name: value for name, value in analysis.input.items() if name in shown} | dict(analysis.request)


def _page(request: HttpRequest, analysis: Analysis, form: InputForm | None = None) -> HttpResponse:
    kind = get_kind(analysis.kind)
    form = form or InputForm(kind.input, _editable_data(analysis), kind.table)
    context = result_context(analysis) | {"kind": kind, "form": form, "out_of_date": runs.is_out_of_date(analysis)}
    return render(request, "analyses/detail.html", context, status=400 if form.has_errors else 200)


@form_page
def detail(request: HttpRequest, pk: UUID) -> HttpResponse:
    """A stored analysis never changes: its form starts a new one, which takes its place on the page."""
    analysis = own_analysis(request, pk)
    if request.method != "POST":
        return _page(request, analysis)
    kind = get_kind(analysis.kind)
    form = InputForm(kind.input, _editable_data(analysis), kind.table)
    if not (changed := _submit_form(request, kind, form, analysis.name)):
        return _page(request, analysis, form)
    if "HX-Request" in request.headers:
        return push_url(_page(request, changed), changed.get_absolute_url())
    return redirect(changed)


@require_safe
def progress(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = runs.wait(own_analysis(request, pk), 0.4)
    if analysis.finished:
        return HttpResponseClientRefresh()
    return render(request, "analyses/progress_bar.html", {"analysis": analysis})


@require_POST
def rerun(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = own_analysis(request, pk)
    try:
        changes = parse_json(request.POST.get("changes") or "{}")
        if not isinstance(changes, dict):
            raise InputError("Must be an object with named fields.", field="changes")
        data = {**_editable_data(analysis), **changes}
        again = runs.submit(get_kind(analysis.kind), data, user_of(request), analysis.name)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(analysis)
    return redirect(runs.wait(again, PAGE_WAIT_SECONDS))


@require_POST
def cancel(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = own_analysis(request, pk)
    runs.cancel(analysis)
    return redirect(analysis)


@require_POST
def delete(request: HttpRequest, pk: UUID) -> HttpResponse:
    own_analysis(request, pk).delete()
    messages.success(request, "The analysis is deleted.")
    return redirect("analyses")


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    analyses = visible_analyses(user_of(request)).defer("request", "input", "result")
    if (kind_name := request.GET.get("kind")) in kind_names():
        analyses = analyses.filter(kind=kind_name)
    page = Paginator(analyses, 30).get_page(request.GET.get("page"))
    return render(request, "analyses/index.html", {"kinds": all_kinds(), "page": page, "kind_name": kind_name})
