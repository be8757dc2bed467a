"""Lists of courses, a course's own page, and who may teach."""

from copy import copy
from statistics import fmean
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.links import absolute_url
from vlcad.accounts.views.entry import is_sign_up_open
from vlcad.classroom import access, codes, forms
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.models import Assignment, Course
from vlcad.classroom.standing import Standing, standings
from vlcad.classroom.views.common import course_page


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    context = {
        "taught": access.taught_courses(user).annotate(students=Count("enrolments")).order_by("-pk"),
        "attended": access.attended_courses(user).select_related("teacher"),
        "may_teach": access.may_teach(user),
    }
    return render(request, "classroom/courses.html", context)


@form_page
def new(request: HttpRequest) -> HttpResponse:
    if not access.may_teach(user_of(request)):
        raise PermissionDenied("Only teachers create courses. An administrator can make you one.")
    form = forms.CourseForm(posted(request), instance=Course(teacher=user_of(request)))
    if form.is_valid():
        return redirect(form.save())
    return render(request, "classroom/course_new.html", {"form": form}, status=status_of(form))


def _summary(assignment: Assignment, of_class: list[Standing]) -> dict[str, Any]:
    marks = [each.mark for each in of_class if each.mark is not None]
    return {
        "assignment": assignment,
        "started": sum(each.started for each in of_class),
        "finished": sum(each.finished for each in of_class),
        "to_mark": sum(each.awaits_marking for each in of_class),
        "mean_mark": round(fmean(marks), 1) if marks else None,
    }


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    course = access.taught_courses(user).filter(pk=pk).first()
    if course is None:
        course = get_object_or_404(access.attended_courses(user), pk=pk)
        [row] = standings(list(access.open_assignments(user).filter(course=course)), [user.pk])
        return course_page(request, "course_attended", course, {"standings": row})
    if "HX-Request" in request.headers:
        return render(request, "classroom/joined.html", {"students": course.enrolments.count()})
    assignments = list(course.assignments.all())
    rows = standings(assignments, list(course.enrolments.values_list("student_id", flat=True)))
    context = {
        "summaries": [_summary(each, [row[index] for row in rows]) for index, each in enumerate(assignments)],
        "students": len(rows),
        "labs": LABS.values(),
        "assigned": {each.lab_slug for each in assignments},
        "join_code": codes.grouped(course.join_code),
        "join_url": absolute_url(request, reverse("course-join")),
        "sign_up_open": is_sign_up_open(),
    }
    return course_page(request, "course", course, context)


@form_page
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    course = get_object_or_404(access.taught_courses(user_of(request)), pk=pk)
    form = forms.CourseForm(posted(request), instance=copy(course))
    if form.is_valid():
        if "new_code" in request.POST:
            form.instance.join_code = codes.new_join_code()
        return redirect(form.save())
    return course_page(request, "course_edit", course, {"form": form}, status_of(form))


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(access.taught_courses(user_of(request)), pk=pk).delete()
    return redirect("courses")


@form_page
def teachers(request: HttpRequest) -> HttpResponse:
    if not user_of(request).is_superuser:
        raise PermissionDenied("Only an administrator names teachers.")
    holders = access.teaching_permission().user_set
    form = forms.TeacherForm(posted(request))
    if form.is_valid():
        change = holders.remove if "remove" in request.POST else holders.add
        change(form.cleaned_data["username"])
        return redirect("teachers")
    context = {"form": form, "teachers": holders.order_by("username")}
    return render(request, "classroom/teachers.html", context, status=status_of(form))
