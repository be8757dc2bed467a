"""On a real shared server, with everybody on a phone."""

import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from playwright.sync_api import expect
from scipy.stats import chi2

from tests.accessibility import assert_accessible
from tests.classroom import oracles
from tests.processes import PASSWORD, sign_in

pytestmark = pytest.mark.own_services


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return list(csv.reader(io.StringIO(download.value.path().read_text("utf-8-sig"))))


def test_a_whole_lesson(shared_server, new_page):
    shared_server.sign_up("lecturer")
    shared_server.admin.submit("/courses/teachers/", username="lecturer")
    teacher, student = new_page(shared_server), new_page(shared_server)
    for page in (teacher, student):
        page.on("dialog", lambda dialog: dialog.accept())
        page.set_viewport_size({"width": 375, "height": 740})
    sign_in(teacher, "lecturer")
    teacher.goto("/labs/")
    assert_accessible(teacher)
    teacher.goto("/courses/")
    press(teacher, "Create a course", "link")
    teacher.get_by_label("Name").fill("Reliability of electronics")
    press(teacher, "Create")
    course, code = teacher.url, teacher.locator("#join-code").inner_text()
    press(teacher, "An accelerated life test", "link")
    teacher.get_by_label("Deadline").fill("2100-01-15T18:00")
    assert_accessible(teacher)
    press(teacher, "Assign")

    student.goto("/join/")
    press(student, "Make an account", "link")
    student.get_by_label("Username").fill("pupil")
    for label in ("Password", "The same again"):
        student.get_by_label(label).fill(PASSWORD)
    press(student, "Make the account")
    student.get_by_label("Course code").fill(code)
    student.get_by_label("Your name").fill("Student One")
    press(student, "Join")
    press(student, "An accelerated life test", "link")
    given = [float(value) for _, value, _ in downloaded(student, "Download CSV")[1:]]
    right = oracles.accelerated_test([], *given)
    student.get_by_label("Acceleration factor").fill(f"{right[0]:.2f}".replace(".", ","))
    student.get_by_label("Quantile").fill(f"{chi2.ppf(given[-1] / 100, 2 * given[2]):.3f}")
    press(student, "Check")
    expect(student.locator(".tried.bad")).to_contain_text("2r for 2r + 2 degrees of freedom")
    expect(student.get_by_role("button", name="solution")).to_have_count(0)
    assert_accessible(student)
    for label, value in zip(("Equivalent device hours", "Quantile", "Upper bound"), right[1:], strict=True):
        student.get_by_label(label).fill(f"{value:.3e}")
    student.get_by_label("Conclusion").fill("It would about double or halve the rate.")
    press(student, "Check")
    expect(student.locator(".tried.good")).to_have_count(4)

    teacher.reload()
    expect(teacher.get_by_role("row", name="2r for 2r + 2")).to_be_visible()
    assert_accessible(teacher)
    press(teacher, "Allow the solution")
    press(teacher, "Mark 1 conclusion", "link")
    assert_accessible(teacher)
    teacher.get_by_label("Mark for the conclusion").fill("1.5")
    press(teacher, "Save")
    student.reload()
    press(student, "Show the worked solution")
    expect(student.locator("#solution")).to_contain_text(f"{given[3] + 273.15:.2f}")
    assert_accessible(student)

    teacher.goto(course + "students/")
    teacher.get_by_label("Names, one a line").fill("Student Two\nStudent Three")
    press(teacher, "Import")
    assert_accessible(teacher)
    press(teacher, "slips to print", "link")
    assert_accessible(teacher)
    student.context.clear_cookies()
    student.goto("/start/")
    student.get_by_label("The code on your slip").fill(teacher.locator(".code").first.inner_text())
    press(student, "Go on")
    for label in ("New password", "The same again"):
        student.get_by_label(label).fill(PASSWORD)
    press(student, "Go on")
    expect(student.get_by_role("status")).to_contain_text("sign in as student.three")

    teacher.goto(course)
    assert_accessible(teacher)
    press(teacher, "Grades", "link")
    assert_accessible(teacher)
    assert downloaded(teacher, "Export CSV")[1] == ["Student One", "pupil", "", "11.5", "11.5", "0"]


def test_sixty_answers_at_once_use_only_the_attempts_allowed(shared_server):
    teacher, student = shared_server.admin, shared_server.sign_up("hasty")
    course = teacher.submit("/courses/new/", name="At once", time_zone="UTC", joining_open="on")
    terms = {"title": "MTBF", "text": "Do it.", "release": "hidden", "attempts": 3, "tolerance_percent": 2}
    ranges = {"fit_from": 2000, "fit_to": 9000, "units_from": 400, "units_to": 5000, "years_from": 4, "years_to": 12}
    assignment = teacher.submit(course.url + "assign/mtbf/", **terms, **ranges, points=10, conclusion_points=0)
    student.submit("/join/", code=re.search(r'id="join-code">([\w-]+)', course.text)[1], name="Hasty")
    work = student.get(assignment.url).url

    def answer(value):
        fields = {"mtbf": value, "csrfmiddlewaretoken": student.cookies["csrftoken"]}
        return student.post(work, data=fields, allow_redirects=False).status_code

    with ThreadPoolExecutor(60) as pool:
        assert sorted(pool.map(answer, range(60))) == [200] * 57 + [302] * 3
    assert student.get(work).text.count("Not right:") == 3
