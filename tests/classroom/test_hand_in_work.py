import io
import re
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from components.formatting import number
from reliability.kind.presentation import tex
from vlcad.classroom import works
from vlcad.classroom.forms import AssignmentForm
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.models import Assignment, Work
from vlcad.classroom.standing import Standing


def answer(client, work, **answers):
    return client.post(work.get_absolute_url(), answers, follow=True)


def right(work):
    return {question: f"{entry['value']:.3e}" for question, entry in work.key.items()}


def mark(work):
    return Standing(Work.objects.get(pk=work.pk)).mark


def change(teacher, assignment, **fields):
    present = {field.name: field.value() for field in AssignmentForm(instance=assignment) if field.value() is not None}
    return teacher.post(f"{assignment.get_absolute_url()}edit/", present | fields)


def review(teacher, student, assignment, **fields):
    address = f"{assignment.get_absolute_url()}students/{student.enrolment.pk}/"
    return teacher.post(address, {"extra_attempts": 0} | fields)


def test_attempts_run_out_but_repeats_and_queries_are_free(student, work):
    assert "Does “1,500” mean 1500 or 1.5?" in answer(student, work, total="1,500", mean="7").text
    assert not work.attempts.exists()
    pages = [answer(student, work, total=typed).text for typed in ("1", "1,0", "2", right(work)["total"])]
    assert ["no new answer" in page for page in pages] == [False, True, False, True]
    assert [attempt.typed for attempt in work.attempts.all()] == ["1", "2"]
    assert mark(work) == 0


def test_a_request_that_read_the_work_earlier_gets_no_extra_attempt(work):
    stale = Work.objects.prefetch_related("attempts").get()
    assert [works.hand_in(stale, {"total": (str(n), n)}, None) for n in (1, 2, 3)] == [1, 1, 0]


def test_nothing_secret_is_sent_until_the_teacher_allows_it(student, teacher, assignment, work):
    address = work.get_absolute_url()
    bound = work.key["bound"]["value"]
    page = answer(student, work, mean=work.key["mean"]["mistakes"]["NO_SURVIVORS"]).text
    assert "Survivors left out" in page
    for secret in (str(work.seed), str(bound), number(bound, "h"), tex(bound) + "<", "True mean life", "<math"):
        assert secret not in page
    assert student.post(address + "solution/").status_code == 403
    teacher.post(assignment.get_absolute_url() + "release/")
    assert "<math" not in student.get(address).text
    assert "True mean life" in student.post(address + "solution/", follow=True).text
    late = answer(student, work, **right(work), conclusion="Copied at leisure")
    assert (late.status_code, mark(work)) == (409, 0)
    assert "Copied at leisure" in late.text


def test_self_study_is_closed_while_the_same_lab_is_to_be_done(student, course):
    own = student.get("/labs/mtbf/").url
    assert student.get(own).status_code == 200
    assignment = Assignment.objects.create(course=course, lab_slug="mtbf", title="MTBF", text="Do it.")
    assert student.get("/labs/mtbf/").url == assignment.get_absolute_url()
    assert {
        student.get(own).status_code,
        student.post(own).status_code,
        student.post(own + "solution/").status_code,
    } == {403}
    student.get(assignment.get_absolute_url(), follow=True)
    answer(student, assignment.works.get(), **right(assignment.works.get()))
    assert student.get(own).status_code == 200
    assert len({work.seed for work in Work.objects.all()}) == 2


@pytest.mark.parametrize("slug", LABS)
def test_every_lab_is_self_study_in_personal_mode(slug, client, owner):
    page = client.get(f"/labs/{slug}/", follow=True)
    work = Work.objects.get()
    assert "<math" not in page.text
    assert answer(client, work, **right(work)).text.count("<strong>Right:") == len(LABS[slug].questions)
    assert "<math" in client.post(work.get_absolute_url() + "solution/", follow=True).text
    assert client.get(work.get_absolute_url() + "data.csv").content.count(b"\n") > 3
    assert client.post(work.get_absolute_url() + "again/").url != work.get_absolute_url()


def test_new_ranges_reach_only_those_who_have_not_begun(student, teacher, visitor, assignment, work):
    before = student.get(work.get_absolute_url() + "data.csv").content
    assert change(teacher, assignment, units_from=40, units_to=40).status_code == 302
    assert student.get(work.get_absolute_url() + "data.csv").content == before
    late = visitor("late")
    assignment.course.enrolments.create(student=late.user, name="Late")
    assert late.get(late.get(assignment.get_absolute_url()).url + "data.csv").content.count(b"\n") == 41


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"units_from": 30, "units_to": 10}, "below the start"),
        ({"units_to": 10**6}, "less than or equal to 200"),
        ({"hours_from": 100, "hours_to": 100, "true_mean_from": 10**6, "true_mean_to": 10**6}, "sound exercise"),
        ({"release": "deadline"}, "there must be one"),
        ({"due_at": "0001-01-01T00:00"}, "Check the year"),
        ({"tolerance_percent": "nan"}, "Enter a number"),
    ],
)
def test_unusable_terms_are_refused(fields, cause, teacher, assignment):
    reply = change(teacher, assignment, **fields)
    assert (reply.status_code, cause in reply.text) == (400, True)


def test_a_deadline_is_in_the_courses_zone_and_can_be_extended(student, teacher, assignment, work):
    change(teacher, assignment, due_at="2020-07-01T12:00", release="deadline")
    assert Assignment.objects.get().due_at == datetime(2020, 7, 1, 9, tzinfo=UTC)
    assert answer(student, work, **right(work)).status_code == 409
    review(teacher, student, assignment, extended_to=f"{timezone.now() + timedelta(days=2):%Y-%m-%dT%H:%M}")
    assert student.post(work.get_absolute_url() + "solution/").status_code == 403
    answer(student, work, **right(work))
    assert mark(work) == 10


def test_a_wider_tolerance_marks_again(student, teacher, assignment, work):
    answer(student, work, total=f"{1.03 * work.key['total']['value']:.4e}")
    assert mark(work) == 0
    change(teacher, assignment, tolerance_percent=5)
    assert mark(work) == 2.5


def test_marks_overrides_and_absence_reach_the_export(student, teacher, visitor, course, assignment, work):
    def exported():
        content = teacher.get(f"{course.get_absolute_url()}grades.xlsx").content
        return list(openpyxl.load_workbook(io.BytesIO(content)).active.values)[1:]

    course.enrolments.create(student=visitor("absent").user, name="=1+1")
    answer(student, work, conclusion="Because.")
    answer(student, work, total=right(work)["total"], conclusion="")
    assert set(exported()) == {("=1+1", "absent", None, None, 0, 0), ("Student One", "student", None, 2.5, 2.5, 1)}
    assert review(teacher, student, assignment, conclusion_mark=3).status_code == 400
    review(teacher, student, assignment, conclusion_mark=1.5)
    assert ("Student One", "student", None, 4, 4, 0) in exported()
    assert answer(student, work, conclusion="Changed.").status_code == 409
    review(teacher, student, assignment, conclusion_mark=1.5, override=0)
    assert ("Student One", "student", None, 0, 0, 0) in exported()
    assert "'=1+1" in teacher.get(f"{course.get_absolute_url()}grades.csv").text


@pytest.mark.parametrize(("by_hand", "expected"), [({"override": 11}, 5), ({"conclusion_mark": 2}, 1)])
def test_no_mark_exceeds_points_that_were_lowered(by_hand, expected, student, teacher, assignment, work):
    review(teacher, student, assignment, **by_hand)
    assert "not scaled" in teacher.get(change(teacher, assignment, points=4, conclusion_points=1).url).text
    assert mark(work) == expected


def test_a_conclusion_that_changed_while_it_was_read_is_not_marked(student, teacher, assignment, work):
    def checksum(page):
        return re.search(r'name="conclusion_read" value="(\d+)"', page.text)[1]

    answer(student, work, conclusion="A careful argument.")
    read = teacher.get(f"{assignment.get_absolute_url()}students/{student.enrolment.pk}/")
    answer(student, work, conclusion="Something else.")
    refused = review(teacher, student, assignment, conclusion_mark=2, conclusion_read=checksum(read))
    assert (refused.status_code, "Something else." in refused.text, mark(work)) == (400, True, 0)
    review(teacher, student, assignment, conclusion_mark=1, conclusion_read=checksum(refused))
    assert mark(work) == 1


def test_marking_goes_on_past_a_student_who_is_skipped(teacher, visitor, course, assignment):
    pages = []
    for name in ("a", "b", "c"):
        enrolment = course.enrolments.create(student=visitor(name).user, name=name)
        assignment.works.create(student=enrolment.student, lab_slug=assignment.lab_slug, conclusion="Because.")
        pages.append(f"{assignment.get_absolute_url()}students/{enrolment.pk}/")
    assert [teacher.post(page, {"extra_attempts": 0, "next": ""}).url for page in pages] == [*pages[1:], pages[0]]


def test_work_is_out_of_reach_while_its_lab_is_not_open(student, assignment, work):
    Assignment.objects.update(opens_at=timezone.now() + timedelta(days=1))
    assert student.get(work.get_absolute_url()).status_code == 404
    Assignment.objects.update(opens_at=timezone.now())
    assert student.get(work.get_absolute_url()).status_code == 200


def test_a_teachers_pages_take_no_more_queries_for_more_students(student, teacher, visitor, course, assignment, work):
    pages = [assignment.get_absolute_url(), *(course.get_absolute_url() + end for end in ("", "grades/", "students/"))]

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert all(teacher.get(page).status_code == 200 for page in pages)
        return len(captured)

    answer(student, work, total="1")
    few = queries()
    for name in ("second", "third"):
        other = visitor(name)
        course.enrolments.create(student=other.user, name=name)
        other.post(other.get(assignment.get_absolute_url()).url, {"total": "1"})
    assert queries() == few
