"""A student's two ways into a course: its code, or a slip from the roster."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from components.access import user_of
from reliability.queue.states import TryLater
from reliability.views.common import form_page, posted, status_of
from vlcad.accounts.forms import SetPasswordForm
from vlcad.accounts.throttle import Limit, spend, take_back
from vlcad.accounts.views.entry import enter
from vlcad.accounts.views.guards import throttled_page
from vlcad.classroom import access, forms, rosters
from vlcad.classroom.models import Course, Enrolment


@form_page
def join(request: HttpRequest) -> HttpResponse:
    user, template = user_of(request), "classroom/join.html"
    form = forms.JoinForm(posted(request), initial={"name": user.get_full_name(), "code": request.GET.get("code")})
    if form.is_valid():
        try:
            tries = spend(Limit(f"course codes by {user.pk}", tries=10, minutes=10))
        except TryLater as error:
            return throttled_page(request, template, {"form": form}, error)
        course = Course.objects.filter(join_code=form.cleaned_data["code"], joining_open=True).first()
        if course is None:
            form.add_error("code", "No open course has this code. Check it with your teacher.")
        elif course.enrolments.exclude(student=user).count() >= rosters.MAX_STUDENTS:
            form.add_error("code", "This course is full.")
        else:
            take_back(tries)
            if course.teacher_id != user.pk:
                course.enrolments.get_or_create(student=user, defaults={"name": form.cleaned_data["name"]})
            return redirect(course)
    return render(request, template, {"form": form}, status=status_of(form))


@login_not_required
@never_cache
@form_page
def start(request: HttpRequest) -> HttpResponse:
    """First the code, and then a password for its account."""
    form, template = forms.StartCodeForm(posted(request)), "classroom/start.html"
    if not form.is_valid():
        return render(request, template, {"form": form}, status=status_of(form))
    code = form.cleaned_data["code"]
    if enrolment := access.enrolments_with_slips().filter(start_code=code).first():
        student = enrolment.student
        password = SetPasswordForm(student, request.POST if "new_password1" in request.POST else None)
        if not password.is_valid():
            context = {"form": password, "code": code, "student": student}
            return render(request, template, context, status=status_of(password))
        password.save(commit=False)
        with transaction.atomic():
            if claimed := Enrolment.objects.filter(pk=enrolment.pk, start_code=code).update(start_code=""):
                student.save(update_fields=["password"])
        if claimed:
            messages.success(request, f"You are in. Next time, sign in as {student.username} with this password.")
            return enter(request, student, enrolment.course.get_absolute_url())
    form.add_error("code", "This code is wrong, used or out of date. Your teacher can give you another.")
    return render(request, template, {"form": form}, status=400)
