"""The record of an analysis and its state. The broker only carries its id."""

import uuid

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class Analysis(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(User, models.CASCADE, related_name="analyses")
    kind = models.CharField(max_length=40)
    name = models.CharField(max_length=200, blank=True)
    design = models.ForeignKey("Design", models.SET_NULL, null=True, blank=True, related_name="analyses")
    request = models.JSONField(null=True, blank=True, help_text="The input as given, if it named designs or parts.")
    input = models.JSONField(help_text="The resolved input: the rates, not references to parts.")
    seed = models.BigIntegerField(null=True, blank=True)
    version = models.CharField(max_length=40, help_text="The VLCAD that computed it.")

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0, help_text="Only the latest may write its result.")
    interruptions = models.PositiveSmallIntegerField(default=0, help_text="Attempts whose process died.")
    is_long = models.BooleanField(default=False, help_text="It has outlasted the time given to short analyses.")
    heard_at = models.DateTimeField(null=True, blank=True, help_text="Its worker's last sign of life.")
    result = models.JSONField(null=True, blank=True)
    answer = models.TextField(blank=True, help_text="The result in a sentence, for lists.")
    error = models.TextField(blank=True)

    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["owner", "-created_at"])]
        verbose_name_plural = "analyses"

    def __str__(self) -> str:
        return self.name or self.kind

    def get_absolute_url(self) -> str:
        return reverse("analysis", args=[self.pk])

    @property
    def finished(self) -> bool:
        return self.status not in UNFINISHED
