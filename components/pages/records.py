"""The pages of reliability records, and of the handbook that stands in where there is none."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from components import access
from components.access import user_of
from components.evidence import standard_rate_of
from components.handbook import DEFAULT_ENVIRONMENT, environments, handbook_classes
from components.models import Basis, ReliabilityRecord, Scope
from components.models.validators import one_line
from components.pages.forms import RecordForm
from components.pages.listing import PAGE_SIZE
from components.pages.lookup import part_in_query

_SEARCHED = ("part__part_number", "part__manufacturer", "manufacturer", "family", "technology", "source")
_MAX_WORDS = 8


@require_safe
def record_list(request: HttpRequest) -> HttpResponse:
    records = access.visible_records(user_of(request)).select_related("part")
    for word in one_line(request.GET.get("q", ""))[:200].split()[:_MAX_WORDS]:
        records = records.filter(Q.create([(f"{name}__icontains", word) for name in _SEARCHED], Q.OR))
    records = records.order_by(F("owner").asc(nulls_last=True), "pk")
    page = Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "components/record_list.html", {"page": page})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    record = get_object_or_404(access.visible_records(user).select_related("part"), pk=pk)
    covered = access.visible_parts(user).filter(record.covered_parts()).order_by("number_key", "pk")
    context = {
        "record": record,
        "rate": standard_rate_of(record.evidence),
        "page": Paginator(covered, PAGE_SIZE).get_page(request.GET.get("page")),
        "can_edit": access.editable_records(user).filter(pk=pk).exists(),
    }
    return render(request, "components/record_detail.html", context)


def _form_page(request: HttpRequest, record: ReliabilityRecord, title: str) -> HttpResponse:
    part = record.part
    form = RecordForm(request.POST if request.method == "POST" else None, user=user_of(request), instance=record)
    if form.is_bound and form.saved():
        messages.success(request, "Saved the record.")
        return redirect(part if part and record.covers(part) else record)
    context = {"form": form, "title": title, "back": part or (record if record.pk else None)}
    return render(request, "components/record_form.html", context, status=form.status)


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    record = ReliabilityRecord(scope=Scope.FAMILY, basis=Basis.LIFE_TEST)
    if part := part_in_query(request, "part"):
        record.scope, record.part = Scope.PART, part
        record.manufacturer, record.groups, record.technology = part.manufacturer, part.group, part.technology
    return _form_page(request, record, "New reliability record")


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(access.editable_records(user_of(request)), pk=pk)
    return _form_page(request, record, "Edit the reliability record")


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(access.editable_records(user_of(request)), pk=pk)
    record.delete()
    messages.success(request, "Deleted the record.")
    return redirect(record.part or "record-list")


@require_safe
def handbook(request: HttpRequest) -> HttpResponse:
    environment = environments().get(request.GET.get("environment", ""), environments()[DEFAULT_ENVIRONMENT])
    code = environment.code
    rows = [
        (item, item.generic_fit.get(code), item.fit(code) if code in item.generic_fit else None)
        for item in handbook_classes().values()
    ]
    context = {"environment": environment, "environments": environments().values(), "rows": rows}
    return render(request, "components/handbook.html", context)
