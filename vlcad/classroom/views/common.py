"""What the classroom's views share."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from components.tables import write_csv, write_xlsx
from vlcad.classroom.models import Course


def course_page(
    request: HttpRequest, name: str, course: Course | None, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """Its times are in the course's zone."""
    with timezone.override(course.time_zone if course else "UTC"):
        return render(request, f"classroom/{name}.html", {"course": course} | context, status=status)


def table_file(name: str, extension: str, header: Sequence[str], rows: Sequence[Sequence[Any]]) -> HttpResponse:
    if extension == "csv":
        response = HttpResponse(write_csv(header, rows), "text/csv; charset=utf-8")
    elif extension == "xlsx":
        workbook = write_xlsx({name: (header, rows)})
        response = HttpResponse(workbook, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
    else:
        raise Http404
    filename = f"{slugify(name, allow_unicode=True)}.{extension}"
    response["Content-Disposition"] = content_disposition_header(True, filename) or ""
    return response
