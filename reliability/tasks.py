"""Runs stored analyses. The database is the record, and a message only asks a worker to look at it.

So a message may be lost, late or repeated: `sweep` sends another for whatever still waits, and one claim succeeds.
"""

import logging
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from uuid import UUID

from celery import shared_task
from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from kombu.exceptions import KombuError
from redis import RedisError

from reliability.models.analysis import Analysis, Status
from reliability.queue import calculators
from reliability.queue.calculation import BROKE_DOWN
from reliability.queue.slots import SHORT_PER_USER, Slots
from reliability.queue.states import Attempt, interrupt, silent

DATABASE_DOWN = (OperationalError, InterfaceError)
BROKER_DOWN = (KombuError, RedisError, OSError)
_SECONDS_TO_HOLD_A_RESULT = 600

logger = logging.getLogger(__name__)
_slots = Slots()


class _Superseded(BaseException):
    """The analysis was cancelled, deleted or given to another worker. No fit may catch this as its own failure."""


class _GaveWay(BaseException):
    """The analysis turned out to be long, and there is no slot for it yet."""


def _when_the_database_is_back(write: Callable[[], None]) -> None:
    deadline = time.monotonic() + _SECONDS_TO_HOLD_A_RESULT
    while True:
        try:
            return write()
        except DATABASE_DOWN:
            connection.close()
            if time.monotonic() > deadline:
                raise
            time.sleep(0.5)


def _watch(attempt: Attempt, share: float, seconds: float) -> None:
    becomes_long = not attempt.is_long and seconds > settings.ANALYSIS_SHORT_SECONDS
    if becomes_long and not _slots.make_long(attempt):
        raise _GaveWay
    try:
        if not attempt.report(share):
            raise _Superseded
        if becomes_long:
            _send_waiting(attempt.owner_id)
    except DATABASE_DOWN:
        # The calculation needs no database, so it goes on.
        connection.close()


def _run(attempt: Attempt, analysis: Analysis) -> None:
    try:
        ending = calculators.calculate(analysis.kind, analysis.input, lambda *state: _watch(attempt, *state))
    except _Superseded:
        return
    except _GaveWay:
        _when_the_database_is_back(lambda: attempt.give_back(is_long=True))
        return
    except calculators.CalculatorDied as death:
        logger.error("Analysis %s was interrupted: %s", attempt.id, death)
        _when_the_database_is_back(lambda: interrupt(attempt.record))
        return
    try:
        if "error" in ending:
            _when_the_database_is_back(lambda: attempt.finish(Status.FAILED, error=ending["error"]))
        else:
            _when_the_database_is_back(lambda: attempt.finish(Status.DONE, progress=1, **ending))
    except (DatabaseError, ValueError):
        logger.exception("The database refused the end of analysis %s", attempt.id)
        attempt.finish(Status.FAILED, error=BROKE_DOWN)


@shared_task(name="run_analysis")  # type: ignore[untyped-decorator]
def run_analysis(analysis_id: str) -> None:
    try:
        queued = Analysis.objects.filter(pk=analysis_id, status=Status.QUEUED)
        analysis = queued.only("owner", "kind", "input", "attempts", "is_long").first()
        if analysis is None or not _slots.take(attempt := Attempt(analysis)):
            return
        try:
            _run(attempt, analysis)
        finally:
            _slots.release(attempt)
        _send_waiting(attempt.owner_id)
    except DATABASE_DOWN as error:
        logger.warning("Analysis %s waits for the database: %s", analysis_id, error)
        connection.close()


def _send(analysis_id: UUID) -> bool:
    try:
        run_analysis.apply_async([str(analysis_id)])
    except BROKER_DOWN as error:
        logger.warning("Analysis %s waits for the broker: %s", analysis_id, error)
        return False
    return True


def enqueue(analysis: Analysis) -> None:
    """It does not fail: with the broker down, the analysis stays queued until a sweep sends it."""
    _send(analysis.pk)


def _send_waiting(owner_id: int | None = None) -> None:
    """Sends what this worker has room for: the next short analyses of one user or of all, and the next long ones.

    A user's next short one joins the end of the broker's queue, so users take turns. Long ones go first to those
    who have the fewest running.
    """
    queued = Analysis.objects.filter(status=Status.QUEUED).order_by("created_at").values_list("pk", "owner")
    short = queued.filter(is_long=False)
    turns: Counter[int] = Counter()
    to_send = []
    for pk, owner in short if owner_id is None else short.filter(owner=owner_id)[:SHORT_PER_USER]:
        turns[owner] += 1
        if turns[owner] <= SHORT_PER_USER and _slots.has_room(owner, is_long=False):
            to_send.append(pk)
    if long := [(pk, owner) for pk, owner in queued.filter(is_long=True) if _slots.has_room(owner, is_long=True)]:
        running = Counter(Analysis.objects.filter(status=Status.RUNNING).values_list("owner", flat=True))
        to_send.append(min(long, key=lambda waiting: running[waiting[1]])[0])
    for pk in to_send:
        if not _send(pk):
            return


def sweep() -> None:
    """Every worker does this every few seconds. It mends whatever a death or a lost message left behind."""
    try:
        # It reads first: on SQLite even an update of nothing waits for the write lock.
        if (abandoned := silent().exclude(pk__in=_slots.running_ids())).exists():
            interrupt(abandoned)
        _send_waiting()
    except DATABASE_DOWN as error:
        logger.warning("The queue waits for the database: %s", error)
        connection.close()
    with suppress(calculators.CalculatorDied):  # the next analysis reports it
        calculators.keep_one_ready()


def resume_unfinished() -> None:
    """For the start of a server that owns the only worker: what was running was interrupted."""
    interrupt(Analysis.objects.all())


def give_back_running() -> None:
    """For a worker that is asked to stop. Its analyses start again elsewhere or later, and are not blamed."""
    with suppress(*DATABASE_DOWN):  # they then fall silent, and are swept
        for attempt in _slots.close():
            attempt.give_back(is_long=attempt.is_long)
