"""A part's page, and creating, editing and deleting parts."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from components import access
from components.access import user_of
from components.errors import InputError
from components.groups import GROUPS, PARAMETERS, group_name, parameter_label
from components.handbook import handbook_classes
from components.models import Part
from components.models.validators import one_line
from components.pages.forms import PartForm
from components.pages.lookup import parse_id, part_in_query
from components.rates import choose_record, forget_choice, ratings
from components.writing import save_validated


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    part = get_object_or_404(access.visible_parts(user).select_related("owner"), pk=pk)
    rating = ratings(user, [part])[pk]
    context = {
        "part": part,
        "rating": rating,
        "rate": rating.standard_rate(),
        "handbook_class": handbook_classes().get(part.handbook_class),
        "can_edit": access.editable_parts(user).filter(pk=pk).exists(),
        "can_delete": access.owned_parts(user).filter(pk=pk).exists(),
    }
    return render(request, "components/part_detail.html", context)


@require_POST
def choose(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    part = get_object_or_404(access.visible_parts(user), pk=pk)
    choice = request.POST.get("record", "")
    try:
        if choice == "automatic":
            forget_choice(user, part)
        else:
            choose_record(user, part, None if choice == "handbook" else parse_id(choice) or 0)
    except InputError as error:
        messages.error(request, error.problems[0].message)
    return redirect(part)


def _copy_records(original: Part, copy: Part, user: User) -> None:
    """A copy with the same name takes the original's place in bills of materials, so it must keep its evidence."""
    if (copy.base_number, copy.maker_key) == (original.base_number, original.maker_key):
        records = list(access.visible_records(user).filter(part=original).order_by("pk"))
        for record in records:
            record.pk, record.part, record.owner = None, copy, copy.owner
        save_validated(records)


def _form_page(request: HttpRequest, part: Part, title: str, original: Part | None = None) -> HttpResponse:
    form = PartForm(request.POST if request.method == "POST" else None, user=user_of(request), instance=part)
    if form.is_bound and form.saved():
        if original:
            _copy_records(original, part, user_of(request))
        messages.success(request, f"Saved {part}.")
        return redirect(part)
    context = {
        "form": form,
        "title": title,
        "group_parameters": {name: list(map(parameter_label, group.parameters)) for name, group in GROUPS.items()},
        "parameter_labels": sorted(parameter.label for parameter in PARAMETERS.values()),
    }
    return render(request, "components/part_form.html", context, status=form.status)


@require_http_methods(["GET", "POST"])
def create(request: HttpRequest) -> HttpResponse:
    if original := part_in_query(request, "copy"):
        part = Part(**{name: getattr(original, name) for name in (*Part.ENTERED_FIELDS, "default_class")})
    else:
        part = Part(
            part_number=one_line(request.GET.get("part_number", "")), group=group_name(request.GET.get("group", ""))
        )
    return _form_page(request, part, f"Copy of {original}" if original else "New part", original)


@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(access.editable_parts(user_of(request)), pk=pk)
    return _form_page(request, part, f"Edit {part}")


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(access.owned_parts(user_of(request)), pk=pk)
    part.delete()
    messages.success(request, f"Deleted {part}.")
    return redirect("part-list")
