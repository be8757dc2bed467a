import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from components.tables import write_xlsx
from tests.processes import PASSWORD
from vlcad.classroom.access import teaching_permission
from vlcad.classroom.codes import grouped
from vlcad.classroom.models import Course


def paste(teacher, course, names):
    return teacher.post(f"{course.get_absolute_url()}students/", {"names": names})


def start(code):
    return Client().post("/start/", {"code": code, "new_password1": PASSWORD, "new_password2": PASSWORD})


def test_a_code_is_read_loosely_and_guesses_are_throttled(visitor, course):
    student, guesser = visitor("student"), visitor("guesser")
    student.post("/join/", {"code": f" {grouped(course.join_code).lower()} ", "name": "One"})
    guesses = [guesser.post("/join/", {"code": "WRONG", "name": "Two"}).status_code for _ in range(11)]
    assert guesses == [400] * 10 + [429]
    Course.objects.update(joining_open=False)
    assert visitor("late").post("/join/", {"code": course.join_code, "name": "Three"}).status_code == 400
    assert [enrolment.name for enrolment in course.enrolments.all()] == ["One"]


def test_the_projected_page_can_ask_how_many_have_joined(teacher, student, course):
    assert teacher.get(course.get_absolute_url(), headers={"HX-Request": "true"}).text.strip() == "1 student so far"


def test_names_become_new_accounts_once(teacher, course):
    for _ in range(2):
        paste(teacher, course, "Lee, Anna\nLee, Anna\n\nTeacher\nЙосип Коваль\nJo\u0308rg Łos")
    usernames = {enrolment.student.username for enrolment in course.enrolments.all()}
    assert usernames == {"lee.anna", "lee.anna2", "teacher2", "йосип.коваль", "jorg.los"}


@pytest.mark.parametrize(
    "content",
    [
        "Nachname;Vorname;Matrikelnummer\nMüller;Jörg;00123\nRoth;Eva;00124\n".encode("cp1252"),
        write_xlsx(
            {
                "Class": (
                    ["Student ID", "Name", "Email"],
                    [["00123", "Jörg Müller", "j@example.org"], ["00124", "Eva Roth", ""]],
                )
            }
        ),
    ],
    ids=["csv", "xlsx"],
)
def test_a_file_is_read(content, teacher, course):
    teacher.post(f"{course.get_absolute_url()}students/", {"file": SimpleUploadedFile("roster", content)})
    found = list(course.enrolments.values_list("name", "student_number", "student__email"))
    assert found == [("Eva Roth", "00124", ""), ("Jörg Müller", "00123", "")]


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("Name;Vorname\nAnnan;Ann", ["Ann Annan"]),
        ("Name;First name\nAnn Annan;Ann", ["Ann Annan"]),
        ("Name;Surname\nAnn;Annan", ["Ann Annan"]),
        ("Ann Annan\t00123\nBo Chen\t00124", []),
    ],
)
def test_names_are_put_together_and_untitled_columns_are_not_guessed(table, names, teacher, course):
    assert paste(teacher, course, table).status_code == (302 if names else 400)
    assert [enrolment.name for enrolment in course.enrolments.all()] == names


@pytest.mark.parametrize(
    ("table", "cause"),
    [("Name,Username\nAnna,anna\nBo,b o", "Row 3"), ("Name,Student number\nAnna,17\nAnna,17", "“17” is listed 2")],
)
def test_a_bad_row_adds_nobody(table, cause, teacher, course):
    reply = paste(teacher, course, table)
    assert (reply.status_code, cause in reply.text, course.enrolments.count()) == (400, True, 0)


def test_a_slip_works_once_and_not_when_out_of_date(teacher, course):
    paste(teacher, course, "Anna Lee\nBo Chen")
    anna, bo = course.enrolments.all()
    assert grouped(anna.start_code) in teacher.get(f"{course.get_absolute_url()}students/slips/").text
    assert start(grouped(anna.start_code)).url == course.get_absolute_url()
    assert User.objects.get(username="anna.lee").check_password(PASSWORD)
    course.enrolments.filter(pk=bo.pk).update(start_code_expires_at=timezone.now())
    assert {start(code).status_code for code in (anna.start_code, bo.start_code, "", "-")} == {400}


def test_unused_slips_are_renewed_together(teacher, course):
    paste(teacher, course, "Anna Lee\nBo Chen\nCy Dow")
    start(course.enrolments.first().start_code)
    course.enrolments.update(start_code_expires_at=timezone.now())
    assert "Renew 2 slips" in teacher.get(f"{course.get_absolute_url()}students/").text
    teacher.post(f"{course.get_absolute_url()}students/slips/renew/")
    assert [start(each.start_code).status_code for each in course.enrolments.all()] == [400, 302, 302]


def test_a_roster_corrects_the_name_and_number_of_a_student_who_joined(teacher, student, course):
    User.objects.filter(pk=student.user.pk).update(username="al")
    for table in ("Name,Student number,Username\nAnna Lee,17,al", "Username\nal"):
        assert paste(teacher, course, table).status_code == 302
        assert list(course.enrolments.values_list("name", "student_number")) == [("Anna Lee", "17")]


def test_a_new_slip_lapses_when_its_student_signs_in_without_it(teacher, course):
    paste(teacher, course, "Anna Lee\nBo Chen")
    for enrolment in course.enrolments.all():
        Client().force_login(enrolment.student)
        teacher.post(f"/courses/students/{enrolment.pk}/code/")
    anna, bo = course.enrolments.all()
    Client().force_login(anna.student)
    assert [start(each.start_code).status_code for each in (anna, bo)] == [400, 302]


def test_only_an_administrator_is_offered_a_link_for_a_students_own_account(teacher, student, course):
    page = f"{course.get_absolute_url()}students/"
    assert "Password link" not in teacher.get(page).text
    User.objects.filter(pk=teacher.user.pk).update(is_staff=True, is_superuser=True)
    assert f'name="_selected_action" value="{student.user.pk}"' in teacher.get(page).text


def test_an_account_that_the_roster_did_not_make_is_never_handed_over(teacher, visitor, course):
    visitor("colleague")
    paste(teacher, course, "Name,Username\nAnybody,COLLEAGUE")
    enrolment = course.enrolments.get()
    assert (enrolment.student.username, enrolment.start_code) == ("colleague", "")
    assert teacher.post(f"/courses/students/{enrolment.pk}/code/").status_code == 403


@pytest.mark.parametrize("gain", ["administrator", "teacher", "another course"])
def test_a_rosters_account_that_gains_more_leaves_its_teachers_hands(gain, teacher, visitor, course):
    paste(teacher, course, "Anna Lee")
    enrolment = course.enrolments.get()
    User.objects.filter(pk=enrolment.student_id).update(last_login=timezone.now())
    assert teacher.post(f"/courses/students/{enrolment.pk}/code/").status_code == 302
    if gain == "administrator":
        User.objects.filter(pk=enrolment.student_id).update(is_superuser=True)
    elif gain == "teacher":
        enrolment.student.user_permissions.add(teaching_permission())
    else:
        Course.objects.create(teacher=visitor("other").user, name="Other").enrolments.create(student=enrolment.student)
    assert teacher.post(f"/courses/students/{enrolment.pk}/code/").status_code == 403
    assert start(course.enrolments.get().start_code).status_code == 400
