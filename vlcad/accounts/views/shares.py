"""Sharing designs and parts with colleagues, and the page that lists everything shared."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import Count, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of, visible_parts
from components.models import Part
from components.search.filters import PartFilter
from reliability.access import visible_designs
from reliability.models import Design
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts import sharing
from vlcad.accounts.forms import ShareForm
from vlcad.accounts.links import absolute_url
from vlcad.accounts.models import ResultLink

_PARTS_NAMED = 12


def _change_role(request: HttpRequest, items: sharing.Shareable) -> None:
    by_id = {str(colleague.user.pk): colleague.user for colleague in sharing.colleagues(items)}
    if (colleague := by_id.get(request.POST["colleague"])) is None:
        raise Http404
    if role := next((role for role in sharing.ROLES if role == request.POST.get("role")), None):
        sharing.grant(items, [colleague], role)
    else:
        sharing.revoke(items, [colleague])
        messages.success(request, f"{colleague.username} no longer has access.")


def _share(request: HttpRequest, items: sharing.Shareable, context: dict[str, Any]) -> HttpResponse:
    if "colleague" in request.POST:
        _change_role(request, items)
        return redirect(request.get_full_path())
    form = ShareForm(posted(request), user_of(request))
    if form.is_valid():
        sharing.grant(items, form.cleaned_data["names"], form.cleaned_data["role"])
        return redirect(request.get_full_path())
    context = {"form": form, "colleagues": sharing.colleagues(items), "count": items.count()} | context
    return render(request, "accounts/share.html", context, status=status_of(form))


@form_page
def share_design(request: HttpRequest, pk: int) -> HttpResponse:
    design = get_object_or_404(user_of(request).designs, pk=pk)
    context = {"item": design, "is_design": True, "address": absolute_url(request, design.get_absolute_url())}
    return _share(request, Design.objects.filter(pk=pk), context)


@form_page
def share_part(request: HttpRequest, pk: int) -> HttpResponse:
    part = get_object_or_404(user_of(request).parts, pk=pk)
    context = {"item": part, "address": absolute_url(request, part.get_absolute_url())}
    return _share(request, Part.objects.filter(pk=pk), context)


@form_page
def share_parts(request: HttpRequest) -> HttpResponse:
    """The user's own parts among those that the catalogue lists for the same query."""
    user = user_of(request)
    parts = user.parts.filter(pk__in=PartFilter(request.GET, user=user).parts().order_by().values("pk"))
    return _share(request, parts, {"named_parts": parts.order_by("number_key")[:_PARTS_NAMED]})


@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    links = ResultLink.objects.filter(analysis__owner=user).select_related("analysis")
    shared = user.designs.filter(Q(readers__isnull=False) | Q(editors__isnull=False))
    others_parts = visible_parts(user).exclude(owner=user).exclude(owner=None)
    context = {
        "links": links.defer("analysis__request", "analysis__input", "analysis__result"),
        "designs": user.designs.filter(pk__in=shared.values("pk")).prefetch_related("readers", "editors"),
        "part_colleagues": sharing.colleagues(user.parts.all()),
        "others_designs": visible_designs(user).exclude(owner=user).select_related("owner"),
        "others_parts": others_parts.values("owner", "owner__username").annotate(count=Count("pk")),
    }
    return render(request, "accounts/sharing.html", context)


@require_POST
def leave_design(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    get_object_or_404(visible_designs(user).exclude(owner=user), pk=pk)
    sharing.revoke(Design.objects.filter(pk=pk), [user])
    return redirect("sharing")


@require_POST
def leave_parts(request: HttpRequest, owner_id: int) -> HttpResponse:
    """Anyone may share with anyone, so there must be a way to decline."""
    user = user_of(request)
    owner = get_object_or_404(User, pk=owner_id, pk__in=visible_parts(user).exclude(owner=user).values("owner"))
    sharing.revoke(owner.parts.all(), [user])
    return redirect("sharing")
