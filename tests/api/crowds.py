"""Adds one more of everything to the laboratory of `laboratory.py`, or to the school of `classroom.py`."""

from django.contrib.auth.models import User

from components.models import Part, RecordChoice, ReliabilityRecord
from components.writing import save
from reliability.designs.store import copy_design
from reliability.models import Correction, Design
from tests.api.classroom import bench_run
from tests.api.laboratory import analysed, resistor
from vlcad.accounts.links import link_to_result
from vlcad.accounts.tokens import issue_token
from vlcad.classroom import rosters, works
from vlcad.classroom.access import teaching_permission
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.models import Assignment, Attempt, Course, Work


def crowd_laboratory(lab, number):
    owner, reader, editor = (lab.users[role] for role in ("owner", "reader", "editor"))
    design, part = Design.objects.get(pk=lab.ids["design"]), Part.objects.get(pk=lab.ids["part"])
    colleague, helper = (User.objects.create_user(f"{name}{number}") for name in ("colleague", "helper"))
    own_part, record = resistor(owner, f"own{number}", fit=20 + number, price=2)
    RecordChoice.objects.create(user=owner, part=own_part, record=record)
    save(ReliabilityRecord(owner=owner, part=part, basis="declared", fit=30 + number, source=f"Report {number}"))
    line = {"designators": f"R{10 + number}", "value": "10k", "footprint": "0603", "substitutes": [part.pk]}
    design.lines.create(position=10 + number, part=own_part, **line)
    variant = copy_design(design, owner, f"Variant {number}")
    for item in (design, part, own_part, variant):
        item.readers.add(colleague, reader)
        item.editors.add(editor, helper)
    for item in (resistor(colleague, f"lent{number}", fit=9, price=1)[0], copy_design(design, colleague, "Lent")):
        item.readers.add(owner, reader)
    for name, kind_name in (("analysis", "device"), ("optimisation", "optimize")):
        analysis = analysed(owner, kind_name, {"design": design.pk})
        lab.ids[name] = analysis.pk
    link_to_result(analysis)
    issue_token(owner, f"Token {number}")
    Correction.objects.create(owner=owner, key=str(number), label="Corrected", values={"part": own_part.pk})


def _answered(work):
    works.data_of(work)
    Attempt.objects.create(work=work, question=next(iter(work.key)), typed="1", value=1)


def crowd_school(school, number):
    student, teacher = school.users["student"], school.users["teacher"]
    course, first = Course.objects.get(pk=school.ids["course"]), Work.objects.get(pk=school.ids["work"])
    newcomer = User.objects.create_user(f"student{number}")
    enrolment = course.enrolments.create(student=newcomer, name=f"Student {number}", made_account=True)
    rosters.give_start_code(enrolment)
    enrolment.save()
    User.objects.create_user(f"teacher{number}").user_permissions.add(teaching_permission())
    Course.objects.create(teacher=teacher, name=f"Course {number}").enrolments.create(student=student, name="Student")
    same_lab = {"lab_slug": first.lab_slug}
    assignment = Assignment.objects.create(course=course, title=f"Lab {number}", text="Again", **same_lab)
    _answered(first)
    for who, what in ((newcomer, first.assignment), (newcomer, assignment), (student, assignment)):
        _answered(Work.objects.create(student=who, assignment=what, data=first.data, key=first.key, **same_lab))
    Work.objects.create(student=student, lab_slug=[slug for slug in LABS if slug != "mtbf"][number])
    bench_run(student, "Another")
