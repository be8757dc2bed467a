"""The parts that a request names."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from components.access import user_of, visible_parts
from components.models import Part


def parse_id(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) <= 18 else None


def part_in_query(request: HttpRequest, name: str) -> Part | None:
    if name not in request.GET:
        return None
    if (pk := parse_id(request.GET.get(name, ""))) is None:
        raise Http404
    return get_object_or_404(visible_parts(user_of(request)), pk=pk)
