"""Who may see and change what. Views look objects up in these querysets, so a stranger gets 404."""

from django.contrib.auth.models import Permission, User
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from vlcad.classroom.codes import START_CODE_LIFE
from vlcad.classroom.models import Assignment, Course, Enrolment, Work


def may_teach(user: User) -> bool:
    """Not everybody's right: a teacher makes accounts, and can have any lab solved for numbers of their choice."""
    return user.has_perm("classroom.add_course")


def teaching_permission() -> Permission:
    return Permission.objects.get(codename="add_course", content_type__app_label="classroom")


def taught_courses(user: User) -> QuerySet[Course]:
    return Course.objects.filter(teacher=user)


def attended_courses(user: User) -> QuerySet[Course]:
    return Course.objects.filter(enrolments__student=user)


def taught_assignments(user: User) -> QuerySet[Assignment]:
    return Assignment.objects.filter(course__teacher=user).select_related("course")


def taught_enrolments(user: User) -> QuerySet[Enrolment]:
    return Enrolment.objects.filter(course__teacher=user).select_related("course", "student")


def open_assignments(user: User) -> QuerySet[Assignment]:
    """Those set to the user as a student."""
    opened = Q(opens_at=None) | Q(opens_at__lte=timezone.now())
    return Assignment.objects.filter(opened, course__enrolments__student=user).select_related("course")


def own_works(user: User) -> QuerySet[Work]:
    """With joins, since Django takes far longer to build `open_assignments` as a subquery than to run it."""
    opened = Q(assignment__opens_at=None) | Q(assignment__opens_at__lte=timezone.now())
    reachable = Q(assignment=None) | Q(opened, assignment__course__enrolments__student=user)
    return Work.objects.filter(reachable, student=user).select_related("assignment__course")


def resettable_enrolments() -> QuerySet[Enrolment]:
    """Accounts that a roster made, unless they have gained rights, or are in use in another teacher's course."""
    elsewhere = Enrolment.objects.filter(student=OuterRef("student")).exclude(
        course__teacher=OuterRef("course__teacher")
    )
    return Enrolment.objects.filter(
        ~Exists(elsewhere) | Q(student__last_login=None),
        made_account=True,
        student__is_active=True,
        student__is_staff=False,
        student__is_superuser=False,
        student__user_permissions=None,
        student__groups=None,
        student__courses_taught=None,
    )


def enrolments_with_slips() -> QuerySet[Enrolment]:
    """Those whose start code still works. A student who has signed in since it was made has no need of it."""
    made_at = F("start_code_expires_at") - START_CODE_LIFE
    needed = Q(student__last_login=None) | Q(student__last_login__lt=made_at)
    return resettable_enrolments().filter(needed, start_code_expires_at__gt=timezone.now()).exclude(start_code="")
