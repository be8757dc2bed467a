"""Where a student stands in a lab: verdicts, attempts left and the mark. All of it follows from the attempts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from vlcad.classroom.labs.definition import Question
from vlcad.classroom.labs.marking import Verdict, judge
from vlcad.classroom.labs.mistakes import Mistake
from vlcad.classroom.models import Assignment, Attempt, Work

_SELF_STUDY_ATTEMPTS = 200


@dataclass(frozen=True)
class Tried:
    attempt: Attempt
    verdict: Verdict


@dataclass(frozen=True)
class QuestionStanding:
    question: Question
    tries: list[Tried]
    allowed: int

    @property
    def right(self) -> bool:
        return any(tried.verdict.right for tried in self.tries)

    @property
    def left(self) -> int:
        return 0 if self.right else max(0, self.allowed - len(self.tries))


class Standing:
    def __init__(self, work: Work) -> None:
        """`work` is unsaved for a student who has not begun."""
        self.work, self.assignment = work, work.assignment

    @cached_property
    def questions(self) -> list[QuestionStanding]:
        work = self.work
        allowed = self.assignment.attempts + work.extra_attempts if self.assignment else _SELF_STUDY_ATTEMPTS
        tries: dict[str, list[Tried]] = {question.key: [] for question in work.lab.questions}
        if work.key:
            for attempt in work.attempts.all():
                verdict = judge(attempt.value, work.key[attempt.question], work.tolerance_percent)
                tries[attempt.question].append(Tried(attempt, verdict))
        return [QuestionStanding(question, tries[question.key], allowed) for question in work.lab.questions]

    @property
    def right_count(self) -> int:
        return sum(question.right for question in self.questions)

    @property
    def started(self) -> bool:
        return any(question.tries for question in self.questions) or bool(self.work.conclusion)

    @property
    def asks_conclusion(self) -> bool:
        return bool(self.assignment and self.assignment.conclusion_prompt)

    @property
    def finished(self) -> bool:
        concluded = bool(self.work.conclusion) or not self.asks_conclusion
        return concluded and not any(question.left for question in self.questions)

    @property
    def overdue(self) -> bool:
        return self.work.due_at is not None and self.work.due_at < timezone.now()

    @property
    def why_closed(self) -> str:
        if self.work.solution_seen_at:
            return "The solution has been opened, so no more answers are taken."
        return "The deadline has passed, so no more answers are taken." if self.overdue else ""

    @property
    def may_write_conclusion(self) -> bool:
        return self.asks_conclusion and not self.why_closed and self.work.conclusion_mark is None

    @property
    def awaits_marking(self) -> bool:
        work = self.work
        return self.asks_conclusion and bool(work.conclusion) and work.conclusion_mark is None and work.override is None

    @property
    def solution_allowed(self) -> bool:
        if self.assignment is None:
            return True
        allowed: dict[str, bool] = {
            Assignment.Release.HIDDEN: False,
            Assignment.Release.FINISHED: self.finished or self.overdue,
            Assignment.Release.DEADLINE: self.overdue,
            Assignment.Release.SHOWN: True,
        }
        return allowed[self.assignment.release]

    @property
    def conclusion_mark(self) -> float | None:
        """No more than the points, which the teacher may have lowered since."""
        if self.assignment is None or self.work.conclusion_mark is None:
            return None
        return min(self.work.conclusion_mark, self.assignment.total_points - self.assignment.points)

    @property
    def earned(self) -> float | None:
        """The mark before any override; None if nothing was handed in."""
        if self.assignment is None or not (self.started or self.work.conclusion_mark is not None):
            return None
        for_numbers = self.assignment.points * self.right_count / len(self.questions)
        return round(for_numbers + (self.conclusion_mark or 0), 2)

    @property
    def mark(self) -> float | None:
        if self.assignment is None or self.work.override is None:
            return self.earned
        return min(self.work.override, self.assignment.total_points)

    @property
    def state(self) -> str:
        if self.finished:
            return "Finished"
        if self.why_closed:
            return "Closed"
        return "Under way" if self.started else "Not begun"


def standings(assignments: Sequence[Assignment], student_ids: Sequence[int]) -> list[list[Standing]]:
    """A row for each student and a column for each assignment, in two queries."""
    found = Work.objects.filter(assignment__in=assignments, student__in=student_ids).defer("data")
    works = {(work.student_id, work.assignment_id): work for work in found.prefetch_related("attempts")}

    def standing(student_id: int, assignment: Assignment) -> Standing:
        work = works.get((student_id, assignment.pk)) or Work(student_id=student_id, lab_slug=assignment.lab_slug)
        work.assignment = assignment
        return Standing(work)

    return [[standing(student_id, assignment) for assignment in assignments] for student_id in student_ids]


def commonest_mistakes(of_class: Iterable[Standing]) -> list[tuple[Question, Mistake, int]]:
    """With the number of students who made each."""
    counts = Counter(
        (each.question, mistake)
        for standing in of_class
        for each in standing.questions
        for mistake in dict.fromkeys(tried.verdict.mistake for tried in each.tries)
        if mistake
    )
    return [(question, mistake, students) for (question, mistake), students in counts.most_common()]
