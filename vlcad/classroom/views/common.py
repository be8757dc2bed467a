"""What the classroom's views share."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.text import slugify

from components.downloads import TABLE_TYPES, download
from components.tables import write_csv, write_xlsx
from vlcad.classroom.models import Course


def course_page(
    request: HttpRequest, name: str, course: Course | None, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """Its times are in the course's zone."""
    with timezone.override(course.time_zone if course else "UTC"):
        return render(request, f"classroom/{name}.html", {"course": course} | context, status=status)


def table_file(name: str, extension: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> HttpResponse:
    if extension not in TABLE_TYPES:
        raise Http404
    content = write_csv(header, rows) if extension == "csv" else write_xlsx({name: (header, rows)})
    return download(f"{slugify(name, allow_unicode=True)}.{extension}", content)
