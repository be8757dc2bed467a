"""Every change of an analysis's state is one conditional update, so each analysis ends exactly once."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from components.errors import InputError
from reliability.models.analysis import UNFINISHED, Analysis, Status
from reliability.queue.endings import end_of
from reliability.version import __version__

MAX_INTERRUPTIONS = 3


class TryLater(InputError):
    """A limit that passes with time."""

    http_status = 429

    def __init__(self, message: str, *, code: str, seconds: int) -> None:
        super().__init__(message)
        self.code, self.seconds = code, seconds


def check_room(user: User) -> None:
    """Call it in the transaction that stores the analysis: the lock makes the user's other submissions wait."""
    User.objects.select_for_update(no_key=True).filter(pk=user.pk).values_list("pk").get()
    if Analysis.objects.filter(owner=user, status__in=UNFINISHED).count() >= settings.ANALYSES_PER_USER:
        raise TryLater(
            f"You have {settings.ANALYSES_PER_USER:,} analyses waiting or running, which is the most. "
            "Wait for one to finish, or cancel one.",
            code="queue_full",
            seconds=10,
        )


def cancel_all(analyses: QuerySet[Analysis]) -> None:
    """Their workers end the calculations within a second. A finished analysis stays as it is."""
    analyses.filter(status__in=UNFINISHED).update(status=Status.CANCELLED, finished_at=timezone.now())


def interrupt(running: QuerySet[Analysis]) -> None:
    """For analyses whose process died. They go back in the queue, until it looks as if they are the cause."""
    running = running.filter(status=Status.RUNNING)
    counted = {"interruptions": F("interruptions") + 1}
    running.filter(interruptions__gte=MAX_INTERRUPTIONS - 1).update(
        status=Status.FAILED,
        error=f"Its worker stopped during each of {MAX_INTERRUPTIONS} tries. It may need more memory than there is.",
        finished_at=timezone.now(),
        **counted,
    )
    running.filter(interruptions__lt=MAX_INTERRUPTIONS - 1).update(status=Status.QUEUED, progress=0, **counted)


def silent() -> QuerySet[Analysis]:
    """Running, but not heard from. The clock is the database's, since those of workers may differ."""
    too_long_ago = Now() - timedelta(seconds=settings.ANALYSIS_SILENT_SECONDS)
    return Analysis.objects.filter(Q(heard_at__lt=too_long_ago) | Q(heard_at=None), status=Status.RUNNING)


class Attempt:
    """One worker's hold on an analysis. Once that is cancelled, deleted or given to another, it can write nothing."""

    def __init__(self, analysis: Analysis) -> None:
        self.id: UUID = analysis.pk
        self.owner_id, self.is_long = analysis.owner_id, analysis.is_long
        self._number = analysis.attempts + 1

    @property
    def record(self) -> QuerySet[Analysis]:
        return Analysis.objects.filter(pk=self.id, status=Status.RUNNING, attempts=self._number)

    def claim(self) -> bool:
        unclaimed = Analysis.objects.filter(pk=self.id, status=Status.QUEUED, attempts=self._number - 1)
        claimed = {"status": Status.RUNNING, "attempts": self._number, "progress": 0}
        return bool(unclaimed.update(started_at=timezone.now(), heard_at=Now(), **claimed))

    def report(self, share: float) -> bool:
        """Whether the analysis is still this attempt's."""
        return bool(self.record.update(progress=share, is_long=self.is_long, heard_at=Now()))

    def give_back(self, *, is_long: bool) -> None:
        self.record.update(status=Status.QUEUED, progress=0, is_long=is_long)

    def finish(self, status: Status, **fields: Any) -> None:
        self.record.update(status=status, finished_at=timezone.now(), version=__version__, **fields)
        end_of(self.id).set()
