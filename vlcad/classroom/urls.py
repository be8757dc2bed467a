from django.urls import path

from vlcad.accounts.views.guards import shared_only
from vlcad.classroom.views import assignments, courses, entry, grades, students, study

_STUDENT = "courses/assignments/<int:pk>/students/<int:enrolment_pk>/"

urlpatterns = [
    # Short, because students type them on a phone.
    path("join/", shared_only(entry.join), name="course-join"),
    path("start/", shared_only(entry.start), name="course-start"),
    path("labs/", study.labs, name="labs"),
    path("labs/work/<int:pk>/", study.work_page, name="work"),
    path("labs/work/<int:pk>/data.<slug:extension>", study.download, name="work-data"),
    path("labs/work/<int:pk>/solution/", study.open_solution, name="work-solution"),
    path("labs/work/<int:pk>/again/", study.start_again, name="work-again"),
    path("labs/<slug:slug>/", study.self_study, name="lab"),
    path("courses/", courses.index, name="courses"),
    path("courses/new/", courses.new, name="course-new"),
    path("courses/teachers/", shared_only(courses.teachers), name="teachers"),
    path("courses/<int:pk>/", courses.detail, name="course"),
    path("courses/<int:pk>/settings/", courses.edit, name="course-edit"),
    path("courses/<int:pk>/delete/", courses.delete, name="course-delete"),
    path("courses/<int:pk>/students/", students.roster, name="course-students"),
    path("courses/<int:pk>/students/slips/", shared_only(students.slips), name="course-slips"),
    path("courses/<int:pk>/students/slips/renew/", shared_only(students.renew_slips), name="course-slips-renew"),
    path("courses/<int:pk>/grades/", grades.page, name="course-grades"),
    path("courses/<int:pk>/grades.<slug:extension>", grades.download, name="course-grades-file"),
    path("courses/<int:pk>/assign/<slug:slug>/", assignments.new, name="assignment-new"),
    path("courses/students/<int:pk>/code/", students.new_code, name="enrolment-code"),
    path("courses/students/<int:pk>/remove/", students.remove, name="enrolment-remove"),
    path("courses/assignments/<int:pk>/", assignments.detail, name="assignment"),
    path("courses/assignments/<int:pk>/edit/", assignments.edit, name="assignment-edit"),
    path("courses/assignments/<int:pk>/release/", assignments.release, name="assignment-release"),
    path("courses/assignments/<int:pk>/preview/", assignments.preview, name="assignment-preview"),
    path("courses/assignments/<int:pk>/delete/", assignments.delete, name="assignment-delete"),
    path(_STUDENT, assignments.review, name="assignment-review"),
    path(_STUDENT + "again/", assignments.start_again, name="assignment-again"),
]
