"""A teacher's pages for one lab in a course."""

from copy import copy
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from reliability.views.common import entry_or_404, form_page, posted, status_of
from vlcad.classroom import access, forms, works
from vlcad.classroom.labs.definition import Data, Lab
from vlcad.classroom.labs.drawing import draw, new_seed
from vlcad.classroom.labs.marking import Key
from vlcad.classroom.labs.mistakes import Mistake
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.models import Assignment, Enrolment, Work
from vlcad.classroom.sheets import sheet_of, solution_of
from vlcad.classroom.standing import Standing, commonest_mistakes, standings
from vlcad.classroom.views.common import course_page

_MISTAKES_SHOWN = 8


def _taught(request: HttpRequest, pk: int) -> Assignment:
    return get_object_or_404(access.taught_assignments(user_of(request)), pk=pk)


def _edit(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    with timezone.override(assignment.course.time_zone):
        form = forms.AssignmentForm(posted(request), instance=assignment)
        if not form.is_valid():
            context = {"form": form, "assignment": assignment}
            return course_page(request, "assignment_edit", assignment.course, context, status_of(form))
    if form.tolerance_too_wide:
        messages.warning(
            request, "With this tolerance and these ranges, a typical mistake may pass for the answer or for another."
        )
    points_changed = assignment.pk and {"points", "conclusion_points"} & set(form.changed_data)
    if points_changed and assignment.works.exclude(conclusion_mark=None, override=None).exists():
        messages.warning(request, "The marks that you gave by hand are not scaled, only cut to the new points.")
    return redirect(form.save())


@form_page
def new(request: HttpRequest, pk: int, slug: str) -> HttpResponse:
    course, lab = get_object_or_404(access.taught_courses(user_of(request)), pk=pk), entry_or_404(LABS, slug)
    texts = {"title": lab.title, "text": lab.text, "conclusion_prompt": lab.conclusion}
    return _edit(request, Assignment(course=course, lab_slug=slug, **texts))


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    return _edit(request, _taught(request, pk))


@require_POST
def release(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = _taught(request, pk)
    assignment.release = Assignment.Release.SHOWN
    assignment.save(update_fields=["release"])
    return redirect(assignment)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = _taught(request, pk)
    assignment.delete()
    return redirect(assignment.course)


def _class_of(assignment: Assignment) -> list[tuple[Enrolment, Standing]]:
    enrolments = list(assignment.course.enrolments.all())
    rows = standings([assignment], [enrolment.student_id for enrolment in enrolments])
    return [(enrolment, standing) for enrolment, [standing] in zip(enrolments, rows, strict=True)]


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """The class's progress. A student is taken to their own work."""
    user = user_of(request)
    if set_to_user := access.open_assignments(user).filter(pk=pk).first():
        return redirect(works.assigned_work(set_to_user, user))
    assignment = _taught(request, pk)
    rows = _class_of(assignment)
    of_class = [standing for _, standing in rows]
    context = {
        "assignment": assignment,
        "rows": rows,
        "to_mark": [enrolment for enrolment, standing in rows if standing.awaits_marking],
        "questions": [
            (question, sum(each.questions[index].right for each in of_class))
            for index, question in enumerate(assignment.lab.questions)
        ],
        "mistakes": commonest_mistakes(of_class)[:_MISTAKES_SHOWN],
    }
    return course_page(request, "assignment", assignment.course, context)


def _answered(lab: Lab, data: Data, key: Key) -> dict[str, Any]:
    entries = [(question, key[question.key]) for question in lab.questions]
    return {
        "lab": lab,
        "sheet": sheet_of(lab, data),
        "solution": solution_of(lab, data),
        "key": [
            (question, entry["value"], [(Mistake[name].title, value) for name, value in entry["mistakes"].items()])
            for question, entry in entries
        ],
    }


@never_cache
@require_safe
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    assignment = _taught(request, pk)
    drawn = draw(assignment.lab, new_seed(), assignment.ranges, assignment.tolerance_percent)
    context = {"assignment": assignment} | _answered(assignment.lab, *drawn)
    return course_page(request, "preview", assignment.course, context)


def _students_work(request: HttpRequest, pk: int, enrolment_pk: int) -> tuple[Assignment, Enrolment, Work]:
    assignment = _taught(request, pk)
    enrolment = get_object_or_404(assignment.course.enrolments, pk=enrolment_pk)
    return assignment, enrolment, works.assigned_work(assignment, enrolment.student)


def _next_to_mark(assignment: Assignment, enrolment: Enrolment) -> Enrolment | None:
    """Onwards from this student and round again, so that one who is skipped comes last."""
    rows = _class_of(assignment)
    place = next((index for index, (each, _) in enumerate(rows) if each == enrolment), 0)
    return next((each for each, standing in rows[place + 1 :] + rows[:place] if standing.awaits_marking), None)


@never_cache
@form_page
def review(request: HttpRequest, pk: int, enrolment_pk: int) -> HttpResponse:
    assignment, enrolment, work = _students_work(request, pk, enrolment_pk)
    with timezone.override(assignment.course.time_zone):
        form = forms.ReviewForm(assignment, posted(request), instance=copy(work))
        if form.is_valid():
            # Only these fields, since the student may be answering at this moment.
            form.instance.save(update_fields=list(form.fields))
            messages.success(request, f"Saved for {enrolment.name}.")
            if "next" in request.POST and (waiting := _next_to_mark(assignment, enrolment)):
                return redirect("assignment-review", pk, waiting.pk)
            return redirect(assignment)
    standing = Standing(work)
    if standing.awaits_marking:
        form.fields["conclusion_mark"].widget.attrs["autofocus"] = True
    context = {"assignment": assignment, "enrolment": enrolment, "standing": standing, "form": form}
    if work.key:
        context |= _answered(work.lab, works.data_of(work), work.key)
    return course_page(request, "review", assignment.course, context, status_of(form))


@require_POST
def start_again(request: HttpRequest, pk: int, enrolment_pk: int) -> HttpResponse:
    works.start_again(_students_work(request, pk, enrolment_pk)[2])
    return redirect("assignment-review", pk, enrolment_pk)
