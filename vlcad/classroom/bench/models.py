"""A student's test. It is simulated whole at its start, and shown a little at a time."""

import uuid
from bisect import bisect_right
from datetime import timedelta
from typing import TYPE_CHECKING

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone

from reliability.models import Analysis

# Every command loads the models, and the experiments would bring SciPy with them. So they are imported where used.
if TYPE_CHECKING:
    from vlcad.classroom.bench.experiment import Experiment, Plan

WATCHING_TIME = timedelta(seconds=20)


class BenchRun(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(User, models.CASCADE, related_name="bench_runs")
    experiment_slug = models.CharField(max_length=40)
    units = models.PositiveIntegerField()
    temp_c = models.SmallIntegerField()
    hours = models.PositiveIntegerField()

    failure_hours = models.JSONField()
    data = models.JSONField(help_text="The input of the analysis.")
    truth = models.JSONField(help_text="Secret until it is revealed, as is the explanation.")
    explanation = models.TextField()

    created_at = models.DateTimeField(auto_now_add=True)
    ends_at = models.DateTimeField()
    analysis = models.OneToOneField(Analysis, models.SET_NULL, null=True, blank=True, related_name="bench_run")
    revealed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.experiment.title} on the bench: {self.units:,} units, {self.hours:,} h at {self.temp_c} °C"

    def get_absolute_url(self) -> str:
        return reverse("bench-run", args=[self.pk])

    @property
    def experiment(self) -> "Experiment":
        from vlcad.classroom.bench.experiments import EXPERIMENTS

        return EXPERIMENTS[self.experiment_slug]

    @property
    def plan(self) -> "Plan":
        from vlcad.classroom.bench.experiment import Plan

        return Plan(self.units, self.temp_c, self.hours)

    @property
    def cost(self) -> int:
        return self.experiment.cost(self.plan)

    @property
    def finished(self) -> bool:
        return timezone.now() >= self.ends_at

    def so_far(self) -> tuple[float, list[float]]:
        """The hours that have passed on the bench, and the failures within them."""
        share_left = (self.ends_at - timezone.now()) / WATCHING_TIME
        hours = self.hours * (1 - min(max(share_left, 0), 1))
        return hours, self.failure_hours[: bisect_right(self.failure_hours, hours)]
