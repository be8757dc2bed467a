"""A course's students: the roster, their slips, and removing one."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from components.errors import InputError
from components.formatting import counted
from components.tables import Source
from reliability.kind.form import file_bytes
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.links import absolute_url
from vlcad.classroom import access, codes, forms, rosters
from vlcad.classroom.models import Course, Enrolment, Work
from vlcad.classroom.views.common import course_page


def _import(request: HttpRequest, course: Course, form: forms.RosterForm) -> HttpResponse:
    if file := form.cleaned_data["file"]:
        entries, notes = rosters.read_roster(Source(file_bytes(file), file.name))
    else:
        entries, notes = rosters.read_pasted(form.cleaned_data["names"])
    outcome = rosters.enrol(course, entries)
    groups = (
        (outcome.made, "given a new account"),
        (outcome.existing, "enrolled with the account that they had"),
        (outcome.corrected, "given the roster's name and number"),
        (outcome.already_in, "already in the course"),
    )
    said = [f"{counted(students, 'student')} {fate}." for students, fate in groups if students]
    messages.success(request, " ".join(said) or "The roster lists nobody.")
    if notes:
        messages.info(request, " ".join(notes))
    # A redirect with no fragment keeps the form's, which would scroll the message out of sight.
    return redirect(reverse("course-students", args=[course.pk], fragment="main"))


def _out_of_date(course: Course) -> QuerySet[Enrolment]:
    """Those who never used their slip, as when a course was prepared long before it began."""
    unused = access.resettable_enrolments().filter(course=course, student__last_login=None)
    return unused.filter(start_code_expires_at__lte=timezone.now())


@never_cache
@form_page
def roster(request: HttpRequest, pk: int) -> HttpResponse:
    course = get_object_or_404(access.taught_courses(user_of(request)), pk=pk)
    form, refusal = forms.RosterForm(posted(request), request.FILES or None), None
    if form.is_valid():
        try:
            return _import(request, course, form)
        except InputError as error:
            refusal = error
    enrolments = list(course.enrolments.select_related("student"))
    context = {
        "form": form,
        "error": refusal,
        "enrolments": enrolments,
        "numbered": any(enrolment.student_number for enrolment in enrolments),
        "resettable": set(access.resettable_enrolments().filter(course=course).values_list("pk", flat=True)),
        "out_of_date": _out_of_date(course).count(),
        "waiting": set(access.enrolments_with_slips().filter(course=course).values_list("pk", flat=True)),
    }
    return course_page(request, "students", course, context, refusal.http_status if refusal else status_of(form))


@never_cache
@require_safe
def slips(request: HttpRequest, pk: int) -> HttpResponse:
    course = get_object_or_404(access.taught_courses(user_of(request)), pk=pk)
    waiting = access.enrolments_with_slips().filter(course=course).select_related("student")
    only = request.GET.get("student")
    context = {
        "slips": [(each, codes.grouped(each.start_code)) for each in waiting if only in (None, str(each.pk))],
        "start_url": absolute_url(request, reverse("course-start")),
    }
    return course_page(request, "slips", course, context)


@require_POST
def renew_slips(request: HttpRequest, pk: int) -> HttpResponse:
    course = get_object_or_404(access.taught_courses(user_of(request)), pk=pk)
    rosters.renew_start_codes(list(_out_of_date(course)))
    return redirect("course-slips", pk)


@require_POST
def new_code(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment = get_object_or_404(access.taught_enrolments(user_of(request)), pk=pk)
    if not access.resettable_enrolments().filter(pk=pk).exists():
        raise PermissionDenied("Only an administrator can reset this account's password.")
    rosters.renew_start_codes([enrolment])
    return redirect(reverse("course-slips", args=[enrolment.course_id], query={"student": pk}))


@require_POST
def remove(request: HttpRequest, pk: int) -> HttpResponse:
    enrolment = get_object_or_404(access.taught_enrolments(user_of(request)), pk=pk)
    with transaction.atomic():
        Work.objects.filter(student=enrolment.student, assignment__course=enrolment.course).delete()
        enrolment.delete()
    return redirect("course-students", enrolment.course_id)
