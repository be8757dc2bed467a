"""The search behind a form's part field."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from components.access import user_of, visible_parts
from components.search.index import has_terms
from components.search.terms import query_terms


@require_safe
def parts(request: HttpRequest) -> HttpResponse:
    terms = query_terms(request.GET.get("q", "")[:200])
    found = visible_parts(user_of(request)).filter(has_terms(terms))[:8] if terms else None
    return render(request, "analyses/part_matches.html", {"parts": found})
