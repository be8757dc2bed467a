"""Two courses with their teachers, and the routes of the textbook, the bench, labs and courses."""

from dataclasses import asdict, replace
from datetime import timedelta

import numpy as np
from django.utils import timezone

from tests.api.laboratory import Laboratory
from tests.api.routes import ADMINISTRATOR, NOBODY, form, get, post
from vlcad.classroom import codes, rosters, works
from vlcad.classroom.access import teaching_permission
from vlcad.classroom.bench.experiments import EXPERIMENTS
from vlcad.classroom.bench.models import BenchRun
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.learn.chapters import CHAPTERS, FIGURES
from vlcad.classroom.models import Assignment, Course, Work

STUDENT, TEACHER, OTHER_TEACHER = {"student"}, {"teacher"}, {"other teacher"}
CLASS = STUDENT | TEACHER | {"other student"}
USERS = CLASS | OTHER_TEACHER | ADMINISTRATOR
EVERYONE = USERS | {"anonymous"}

_SEED = 7_310_582_946
_PLAN = asdict(EXPERIMENTS["life-test"].suggested)
_COURSE = {"name": "Another", "time_zone": "UTC"}
_REVIEW = "/courses/assignments/{assignment}/students/{enrolment}/"

RULES = [
    *(get(f"/learn/{page}", EVERYONE) for page in ("", "glossary/", "departures/", "{chapter}/")),
    get("/learn/figures/{figure}/", EVERYONE),
    get("/learn/kinds/device/", EVERYONE),
    get("/learn/bench/", USERS),
    *form("/learn/bench/life-test/", USERS, body=_PLAN),
    get("/learn/bench/life-test/quote/", USERS),
    *(get(f"/learn/bench/runs/{{run}}/{page}", STUDENT) for page in ("", "watch/")),
    *(post(f"/learn/bench/runs/{{run}}/{step}/", STUDENT) for step in ("finish", "analyse", "reveal", "delete")),
    get("/labs/", USERS),
    get("/labs/mtbf/", USERS),
    *form("/labs/work/{work}/", STUDENT, body={"conclusion": "It lasts."}),
    get("/labs/work/{work}/data.xlsx", STUDENT),
    post("/labs/work/{work}/solution/", NOBODY),
    post("/labs/work/{work}/again/", NOBODY),
    *(post(f"/labs/work/{{self_study}}/{step}/", STUDENT) for step in ("solution", "again")),
    get("/courses/", USERS),
    *form("/courses/new/", TEACHER | OTHER_TEACHER | ADMINISTRATOR, body=_COURSE),
    *form("/join/", USERS, body={"code": "GUESSED", "name": "Me"}, status=400),
    *form("/start/", EVERYONE, body={"code": "GUESSED"}, status=400),
    *form("/courses/teachers/", ADMINISTRATOR, body={"username": "student"}),
    get("/courses/{course}/", CLASS),
    *form("/courses/{course}/settings/", TEACHER, body=_COURSE),
    post("/courses/{course}/delete/", TEACHER),
    *form("/courses/{course}/students/", TEACHER, body={"names": "Student Three"}),
    get("/courses/{course}/students/slips/", TEACHER),
    post("/courses/{course}/students/slips/renew/", TEACHER),
    get("/courses/{other_course}/students/slips/?student={enrolment}", OTHER_TEACHER),
    get("/courses/{course}/grades/", TEACHER),
    get("/courses/{course}/grades.xlsx", TEACHER),
    *form("/courses/{course}/assign/mtbf/", TEACHER, status=400),
    *(post(f"/courses/students/{{enrolment}}/{step}/", TEACHER) for step in ("code", "remove")),
    get("/courses/assignments/{assignment}/", CLASS),
    *form("/courses/assignments/{assignment}/edit/", TEACHER, status=400),
    get("/courses/assignments/{assignment}/preview/", TEACHER),
    *(post(f"/courses/assignments/{{assignment}}/{step}/", TEACHER) for step in ("release", "delete")),
    *form(_REVIEW, TEACHER, body={"override": 1, "extra_attempts": 0}),
    post(_REVIEW + "again/", TEACHER),
    *form(_REVIEW.replace("{assignment}", "{other_assignment}"), NOBODY),
    post(_REVIEW.replace("{assignment}", "{other_assignment}") + "again/", NOBODY),
]


def _assignment(teacher, name):
    teacher.user_permissions.add(teaching_permission())
    course, lab = Course.objects.create(teacher=teacher, name=name), LABS["exponential-law"]
    return Assignment.objects.create(course=course, lab_slug=lab.slug, title=name, text=name, conclusion_prompt="Why?")


def bench_run(student, explanation):
    experiment = EXPERIMENTS["life-test"]
    test = replace(experiment.simulate(experiment.suggested, np.random.default_rng(1)), explanation=explanation)
    return BenchRun.objects.create(
        owner=student, experiment_slug=experiment.slug, ends_at=timezone.now(), **_PLAN, **asdict(test)
    )


def furnish():
    """The student has begun a lab whose solution is hidden, and a test on the bench whose truth is."""
    school = Laboratory(users={"anonymous": None})
    student, classmate = map(school.join, ("student", "other student"))
    school.join("administrator", is_staff=True, is_superuser=True)
    assignment = _assignment(school.join("teacher"), "classonly")
    other_assignment = _assignment(school.join("other teacher"), "Elsewhere")
    course = assignment.course
    course.enrolments.create(student=classmate, name="Student Two")
    enrolment = course.enrolments.create(student=student, name="rosteronly", made_account=True)
    rosters.give_start_code(enrolment)
    # As if made tomorrow, so that it does not lapse when the walk signs its student in.
    enrolment.start_code_expires_at += timedelta(days=1)
    enrolment.save()
    work = Work.objects.create(
        student=student, assignment=assignment, lab_slug=assignment.lab_slug, seed=_SEED, conclusion="ownwords"
    )
    works.data_of(work)
    things = {
        "course": course,
        "other_course": other_assignment.course,
        "assignment": assignment,
        "other_assignment": other_assignment,
        "enrolment": enrolment,
        "work": work,
        "self_study": Work.objects.create(student=student, lab_slug="mtbf"),
        "run": bench_run(student, "hiddentruth"),
    }
    school.ids = {name: thing.pk for name, thing in things.items()}
    school.ids |= {"chapter": next(iter(CHAPTERS)), "figure": next(iter(FIGURES))}
    school.secrets = {
        "classonly": CLASS,
        "ownwords": STUDENT | TEACHER,
        "rosteronly": TEACHER,
        codes.grouped(course.join_code).lower(): TEACHER,
        codes.grouped(enrolment.start_code).lower(): TEACHER,
        str(_SEED): NOBODY,
        "hiddentruth": NOBODY,
    }
    return school
