"""A course's marks, on a page and in a file."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from components.access import user_of
from vlcad.classroom import access
from vlcad.classroom.models import Assignment, Course, Enrolment
from vlcad.classroom.standing import Standing, standings
from vlcad.classroom.views.common import course_page, table_file


@dataclass(frozen=True)
class _Row:
    enrolment: Enrolment
    standings: list[Standing]

    @property
    def total(self) -> float:
        return round(sum(each.mark or 0 for each in self.standings), 2)


def _gradebook(request: HttpRequest, pk: int) -> tuple[Course, list[Assignment], list[_Row]]:
    course = get_object_or_404(access.taught_courses(user_of(request)), pk=pk)
    assignments, enrolments = list(course.assignments.all()), list(course.enrolments.select_related("student"))
    rows = standings(assignments, [enrolment.student_id for enrolment in enrolments])
    return course, assignments, list(map(_Row, enrolments, rows))


@require_safe
def page(request: HttpRequest, pk: int) -> HttpResponse:
    course, assignments, rows = _gradebook(request, pk)
    context = {"assignments": assignments, "rows": rows, "total_points": sum(each.total_points for each in assignments)}
    return course_page(request, "grades", course, context)


@never_cache
@require_safe
def download(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    course, assignments, rows = _gradebook(request, pk)
    header = [
        "Name",
        "Username",
        "Student number",
        *(f"{each.title} (of {each.total_points})" for each in assignments),
        f"Total (of {sum(each.total_points for each in assignments)})",
        "Conclusions not yet marked",
    ]
    cells = [
        [
            row.enrolment.name,
            row.enrolment.student.username,
            row.enrolment.student_number,
            *(each.mark for each in row.standings),
            row.total,
            sum(each.awaits_marking for each in row.standings),
        ]
        for row in rows
    ]
    return table_file(f"Grades {course.name}", extension, header, cells)
