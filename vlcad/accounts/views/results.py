"""Read-only links to results."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reliability.models import Analysis
from reliability.reports import FORMATS, report_response
from reliability.views.analyses import own_analysis, result_context
from reliability.views.common import form_page
from vlcad.accounts.links import absolute_url, link_to_result
from vlcad.accounts.models import ResultLink
from vlcad.accounts.throttle import Limit, client_network, spend

DOWNLOADS_IN_TEN_MINUTES = 200
"""From one address. A report takes work to make, and whoever has a link needs no account."""
_UNLISTED = "noindex, nofollow"


@form_page
def share_result(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = own_analysis(request, pk)
    links = ResultLink.objects.filter(analysis=analysis)
    if request.method == "POST":
        if "revoke" in request.POST:
            links.delete()
            messages.success(request, "The link is revoked, and no longer opens.")
        else:
            link_to_result(analysis)
        return redirect("analysis-share", pk)
    link = links.first()
    context = {"analysis": analysis, "address": link and absolute_url(request, link.get_absolute_url())}
    return render(request, "accounts/share_result.html", context)


def _linked_analysis(key: str) -> Analysis:
    return get_object_or_404(Analysis.objects.select_related("owner"), link__key=key, owner__is_active=True)


@login_not_required
@never_cache
@require_safe
def linked_result(request: HttpRequest, key: str) -> HttpResponse:
    context = result_context(_linked_analysis(key)) | {"read_only": True, "key": key, "formats": list(FORMATS)}
    response = render(request, "accounts/linked_result.html", context)
    response["X-Robots-Tag"] = _UNLISTED
    return response


@login_not_required
@never_cache
@require_safe
def linked_report(request: HttpRequest, key: str, extension: str) -> HttpResponse:
    analysis = _linked_analysis(key)
    if extension not in FORMATS:
        raise Http404
    spend(Limit(f"downloads from {client_network(request)}", DOWNLOADS_IN_TEN_MINUTES, minutes=10))
    response = report_response(analysis, extension)
    response["X-Robots-Tag"] = _UNLISTED
    return response
