import pytest
from django.contrib.auth.models import User
from django.test import Client

from vlcad.classroom.access import teaching_permission
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.models import Assignment, Course, Work


@pytest.fixture
def visitor(shared_mode):
    """Makes a signed-in client, with its account as `.user`."""

    def make(username, teaches=False):
        client = Client()
        client.user = User.objects.create_user(username)
        if teaches:
            client.user.user_permissions.add(teaching_permission())
        client.force_login(client.user)
        return client

    return make


@pytest.fixture
def teacher(visitor):
    return visitor("teacher", teaches=True)


@pytest.fixture
def course(teacher):
    return Course.objects.create(teacher=teacher.user, name="Reliability", time_zone="Europe/Vilnius")


@pytest.fixture
def student(visitor, course):
    client = visitor("student")
    client.enrolment = course.enrolments.create(student=client.user, name="Student One")
    return client


@pytest.fixture
def assignment(course):
    lab = LABS["exponential-law"]
    return Assignment.objects.create(
        course=course, lab_slug=lab.slug, title="Mean life", text=lab.text, conclusion_prompt="Why?", attempts=2
    )


@pytest.fixture
def work(student, assignment):
    assert student.get(assignment.get_absolute_url(), follow=True).status_code == 200
    return Work.objects.get()
