from datetime import datetime

from django.contrib.auth.models import User
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from vlcad.classroom.codes import new_join_code
from vlcad.classroom.labs.definition import Lab
from vlcad.classroom.labs.drawing import new_seed
from vlcad.classroom.labs.marking import USUAL_TOLERANCE_PERCENT

MAX_ATTEMPTS = 100
MAX_POINTS = 1000
MAX_TEXT = 10_000


def _lab(slug: str) -> Lab:
    # Every command loads the models, and the labs would bring SciPy with them.
    from vlcad.classroom.labs.registry import LABS

    return LABS[slug]


class Course(models.Model):
    teacher = models.ForeignKey(User, models.CASCADE, related_name="courses_taught")
    name = models.CharField(max_length=150)
    time_zone = models.CharField(max_length=64, default="UTC")
    join_code = models.CharField(max_length=8, unique=True, default=new_join_code, editable=False)
    joining_open = models.BooleanField("Students may join with the code", default=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("course", args=[self.pk])


class Enrolment(models.Model):
    course = models.ForeignKey(Course, models.CASCADE, related_name="enrolments")
    student = models.ForeignKey(User, models.CASCADE, related_name="enrolments")
    name = models.CharField(max_length=300)
    student_number = models.CharField(max_length=50, blank=True)
    made_account = models.BooleanField(default=False, help_text="This course's roster created the account.")
    start_code = models.CharField(max_length=12, blank=True, db_index=True, help_text="It sets the password, once.")
    start_code_expires_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(fields=["course", "student"], name="one_enrolment_in_a_course")]

    def __str__(self) -> str:
        return self.name


class Assignment(models.Model):
    class Release(models.TextChoices):
        HIDDEN = "hidden", "Hidden, until I change this"
        FINISHED = "finished", "Once the student has finished"
        DEADLINE = "deadline", "After the student's deadline"
        SHOWN = "shown", "Available now"

    course = models.ForeignKey(Course, models.CASCADE, related_name="assignments")
    lab_slug = models.SlugField()
    title = models.CharField(max_length=150)
    text = models.TextField("The task", max_length=MAX_TEXT)
    conclusion_prompt = models.TextField("Question for a written conclusion", max_length=MAX_TEXT, blank=True)
    ranges = models.JSONField(default=dict)
    opens_at = models.DateTimeField("Opens", null=True, blank=True)
    due_at = models.DateTimeField("Deadline", null=True, blank=True)
    attempts = models.PositiveSmallIntegerField(
        "Attempts at each question", default=3, validators=[MinValueValidator(1), MaxValueValidator(MAX_ATTEMPTS)]
    )
    tolerance_percent = models.FloatField(
        "Tolerance (%)", default=USUAL_TOLERANCE_PERCENT, validators=[MinValueValidator(0.1), MaxValueValidator(10)]
    )
    points = models.PositiveSmallIntegerField(
        "Points for the numbers", default=10, validators=[MaxValueValidator(MAX_POINTS)]
    )
    conclusion_points = models.PositiveSmallIntegerField(
        "Points for the conclusion", default=2, validators=[MaxValueValidator(MAX_POINTS)]
    )
    release = models.CharField("Worked solution", max_length=10, choices=Release, default=Release.HIDDEN)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("assignment", args=[self.pk])

    @property
    def lab(self) -> Lab:
        return _lab(self.lab_slug)

    @property
    def is_open(self) -> bool:
        return self.opens_at is None or self.opens_at <= timezone.now()

    @property
    def total_points(self) -> int:
        return self.points + (self.conclusion_points if self.conclusion_prompt else 0)


class Work(models.Model):
    """One student's copy of a lab. Without an assignment it is self-study."""

    student = models.ForeignKey(User, models.CASCADE, related_name="lab_works")
    assignment = models.ForeignKey(Assignment, models.CASCADE, null=True, related_name="works")
    lab_slug = models.SlugField()
    seed = models.BigIntegerField(default=new_seed)
    # Both are stored at the first visit, so neither new ranges nor a new NumPy can change them.
    data = models.JSONField(null=True)
    key = models.JSONField(null=True)
    conclusion = models.TextField(blank=True)
    solution_seen_at = models.DateTimeField(null=True)

    extended_to = models.DateTimeField("Deadline for this student", null=True, blank=True)
    extra_attempts = models.PositiveSmallIntegerField(
        "Extra attempts at each question", default=0, validators=[MaxValueValidator(MAX_ATTEMPTS)]
    )
    conclusion_mark = models.FloatField("Mark for the conclusion", null=True, blank=True)
    override = models.FloatField("Override the whole mark", null=True, blank=True)
    feedback = models.TextField("Comment for the student", max_length=MAX_TEXT, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["assignment", "student"], name="one_work_for_an_assignment"),
            models.UniqueConstraint(
                fields=["student", "lab_slug"], condition=models.Q(assignment=None), name="one_self_study_of_a_lab"
            ),
        ]

    def __str__(self) -> str:
        return self.assignment.title if self.assignment else self.lab.title

    def get_absolute_url(self) -> str:
        return reverse("work", args=[self.pk])

    @property
    def lab(self) -> Lab:
        return _lab(self.lab_slug)

    @property
    def tolerance_percent(self) -> float:
        return self.assignment.tolerance_percent if self.assignment else USUAL_TOLERANCE_PERCENT

    @property
    def due_at(self) -> datetime | None:
        """An extension never shortens the time, even if the class's deadline later moves past it."""
        common = self.assignment.due_at if self.assignment else None
        return max(common, self.extended_to) if common and self.extended_to else common


class Attempt(models.Model):
    """One answer to one question. It is judged when read, so a change of tolerance marks everybody alike."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="attempts")
    question = models.SlugField(db_index=False)
    typed = models.CharField(max_length=80)
    value = models.FloatField()
    made_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.typed
