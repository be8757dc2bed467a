"""Everything that changes a student's work. The mathematics runs before a transaction begins, never inside it."""

from collections.abc import Mapping
from dataclasses import asdict

from django.contrib.auth.models import User
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from components.errors import ConflictError
from vlcad.classroom.access import open_assignments
from vlcad.classroom.labs.definition import Data
from vlcad.classroom.labs.drawing import draw
from vlcad.classroom.models import Assignment, Attempt, Work
from vlcad.classroom.standing import Standing, standings


def assigned_work(assignment: Assignment, student: User) -> Work:
    defaults = {"lab_slug": assignment.lab_slug}
    return Work.objects.get_or_create(assignment=assignment, student=student, defaults=defaults)[0]


def data_of(work: Work) -> Data:
    """Drawn at the first call. Of two first calls at once, one draw is kept and both show it."""
    if work.data is None:
        ranges = work.assignment.ranges if work.assignment else {}
        data, key = draw(work.lab, work.seed, ranges, work.tolerance_percent)
        work.data, work.key = asdict(data), key
        if not Work.objects.filter(pk=work.pk, data__isnull=True).update(data=work.data, key=key):
            work.refresh_from_db(fields=["data", "key"])
    assert work.data is not None
    return Data(**work.data)


def unfinished_assignment(student: User, lab_slug: str) -> Assignment | None:
    """While there is one, self-study of its lab is closed: it would check answers, and show the working, for free."""
    [row] = standings(list(open_assignments(student).filter(lab_slug=lab_slug)), [student.pk])
    return next((each.assignment for each in row if not (each.finished or each.why_closed)), None)


def _locked(work: Work) -> Standing:
    """The work as it is now. Another request for it waits until this transaction ends."""
    current = get_object_or_404(Work.objects.select_for_update(), pk=work.pk)
    current.assignment = work.assignment
    return Standing(current)


@transaction.atomic
def hand_in(work: Work, answers: Mapping[str, tuple[str, float]], conclusion: str | None) -> int:
    """Takes the answers, as typed and as read, and says how many were new. One that was tried before costs nothing."""
    standing = _locked(work)
    if standing.why_closed:
        raise ConflictError(standing.why_closed)
    if conclusion is not None and conclusion != standing.work.conclusion and standing.asks_conclusion:
        if not standing.may_write_conclusion:
            raise ConflictError("Your conclusion has been marked, so it can no longer be changed.")
        Work.objects.filter(pk=work.pk).update(conclusion=conclusion)
    attempts = []
    for each in standing.questions:
        if each.left and each.question.key in answers:
            typed, value = answers[each.question.key]
            if all(tried.attempt.value != value for tried in each.tries):
                attempts.append(Attempt(work=work, question=each.question.key, typed=typed, value=value))
    return len(Attempt.objects.bulk_create(attempts))


def open_solution(work: Work) -> None:
    """It ends the attempts, whatever extension comes later."""
    Work.objects.filter(pk=work.pk, solution_seen_at=None).update(solution_seen_at=timezone.now())


@transaction.atomic
def start_again(work: Work) -> Work:
    """With new numbers, at a new address, so that a page left open cannot answer them. An extension is kept."""
    old = _locked(work).work
    old.delete()
    kept = ("student_id", "assignment_id", "lab_slug", "extended_to", "extra_attempts")
    return Work.objects.create(**{name: getattr(old, name) for name in kept})
