"""A student at a lab, assigned or in self-study."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from components.errors import ConflictError
from reliability.views.common import entry_or_404, form_page, posted, status_of
from vlcad.classroom import access, forms, works
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.learn.chapters import CHAPTERS
from vlcad.classroom.models import Work
from vlcad.classroom.sheets import sheet_of, solution_of, table_of
from vlcad.classroom.standing import Standing
from vlcad.classroom.views.common import course_page, table_file


@require_safe
def labs(request: HttpRequest) -> HttpResponse:
    own = Work.objects.filter(student=user_of(request), assignment=None).prefetch_related("attempts")
    begun = {work.lab_slug: Standing(work) for work in own}
    return render(request, "classroom/labs.html", {"labs": [(lab, begun.get(lab.slug)) for lab in LABS.values()]})


@require_safe
def self_study(request: HttpRequest, slug: str) -> HttpResponse:
    lab, user = entry_or_404(LABS, slug), user_of(request)
    if assignment := works.unfinished_assignment(user, slug):
        messages.info(
            request, f"This lab is set in {assignment.course}. Self-study of it opens once you have finished."
        )
        return redirect(assignment)
    return redirect(Work.objects.get_or_create(student=user, lab_slug=lab.slug, assignment=None)[0])


def _own_work(request: HttpRequest, pk: int) -> Work:
    work = get_object_or_404(access.own_works(user_of(request)), pk=pk)
    if not work.assignment and (assignment := works.unfinished_assignment(user_of(request), work.lab_slug)):
        raise PermissionDenied(f"Self-study of this lab opens once you have finished it in {assignment.course}.")
    return work


@never_cache
@form_page
def work_page(request: HttpRequest, pk: int) -> HttpResponse:
    work = _own_work(request, pk)
    data, refusal, nothing_new = works.data_of(work), None, False
    form = forms.AnswersForm(work.lab, posted(request), initial={"conclusion": work.conclusion})
    if form.is_valid():
        try:
            new = works.hand_in(work, form.answers(), form.written_conclusion())
        except ConflictError as error:
            refusal = error
        else:
            if new or not form.answers():
                return redirect(work.get_absolute_url() + "#answers")
            nothing_new = True
        work.refresh_from_db()
    standing, assignment = Standing(work), work.assignment
    context = {
        "title": str(work),
        "lab": work.lab,
        "chapters": [CHAPTERS[slug] for slug in work.lab.chapters],
        "assignment": assignment,
        "standing": standing,
        "sheet": sheet_of(work.lab, data),
        "form": form,
        "questions": [(each, form[each.question.key]) for each in standing.questions],
        "refusal": refusal,
        "nothing_new": nothing_new,
        "solution": solution_of(work.lab, data) if work.solution_seen_at and standing.solution_allowed else None,
    }
    course = assignment.course if assignment else None
    return course_page(request, "work", course, context, 409 if refusal else status_of(form))


@never_cache
@require_safe
def download(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    work = _own_work(request, pk)
    return table_file(work.lab_slug, extension, *table_of(work.lab, works.data_of(work)))


@require_POST
def open_solution(request: HttpRequest, pk: int) -> HttpResponse:
    work = _own_work(request, pk)
    if not Standing(work).solution_allowed:
        raise PermissionDenied("Your teacher has not yet allowed the solution.")
    works.open_solution(work)
    return redirect(work.get_absolute_url() + "#solution")


@require_POST
def start_again(request: HttpRequest, pk: int) -> HttpResponse:
    work = _own_work(request, pk)
    if work.assignment:
        raise PermissionDenied("Only your teacher can give you new numbers.")
    return redirect(works.start_again(work))
