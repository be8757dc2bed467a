"""From a user's input to a stored analysis, and back to what it says."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection, transaction

from components.errors import InputError
from reliability.kind.definition import AnyKind
from reliability.kind.fields import KindInput, KindResult
from reliability.kind.presentation import Presentation
from reliability.kind.registry import get_kind
from reliability.kind.validation import validate
from reliability.models.analysis import Analysis, Status
from reliability.queue.endings import end_of
from reliability.queue.states import cancel_all, check_room
from reliability.tasks import DATABASE_DOWN, enqueue
from reliability.version import __version__

_STATE = ("status", "progress", "result", "answer", "error", "version", "started_at", "finished_at")
_BRIEF_WAIT_SECONDS = 2
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.004, 0.25
_waiting_lock = threading.Lock()
_waiting_users: list[int] = []


def resolved_input(kind: AnyKind, data: Any, user: User, *, on_page: bool = False) -> tuple[KindInput, KindInput]:
    """The input as given, and with the designs and parts that it names replaced by their facts."""
    given = validate(kind.input, data, on_page=on_page)
    return given, kind.resolve(given, user) if kind.resolve else given


def _stored(model: KindInput) -> dict[str, Any]:
    # Defaults are written out, so that a later release's defaults cannot change an old analysis.
    return model.model_dump(mode="json")


def submit(kind: AnyKind, data: Any, user: User, name: str = "", *, on_page: bool = False) -> Analysis:
    """Validates, stores and queues. Call it outside a transaction: a worker must be able to see the record."""
    given, resolved = resolved_input(kind, data, user, on_page=on_page)
    analysis = Analysis(
        owner=user,
        kind=kind.name,
        name=name[:200],
        design_id=getattr(given, "design", None),
        request=None if resolved is given else given.model_dump(mode="json", exclude_unset=True),
        input=_stored(resolved),
        seed=getattr(resolved, "seed", None),
        version=__version__,
    )
    with transaction.atomic():
        check_room(user)
        analysis.save(force_insert=True)
    enqueue(analysis)
    return analysis


@contextmanager
def _leave_to_wait(user_id: int, seconds: float) -> Iterator[float]:
    """A wait holds one of the web server's threads. When too many do, the next is brief, and its caller polls."""
    with _waiting_lock:
        has_room = len(_waiting_users) < settings.WAITS and _waiting_users.count(user_id) < settings.WAITS_PER_USER
        if is_counted := has_room and seconds > _BRIEF_WAIT_SECONDS:
            _waiting_users.append(user_id)
    try:
        yield seconds if has_room else min(seconds, _BRIEF_WAIT_SECONDS)
    finally:
        if is_counted:
            with _waiting_lock:
                _waiting_users.remove(user_id)


def _read_state(analysis: Analysis) -> None:
    try:
        state = Analysis.objects.filter(pk=analysis.pk).values(*_STATE).first()
    except DATABASE_DOWN:
        # The analysis is stored. An error now would have its sender submit it a second time.
        connection.close()
        return
    for name, value in (state or {"status": Status.CANCELLED}).items():
        setattr(analysis, name, value)


def wait(analysis: Analysis, seconds: float) -> Analysis:
    """Returns when it has finished or the time is up, with its state read again."""
    with _leave_to_wait(analysis.owner_id, seconds) as allowed:
        deadline, end = time.monotonic() + allowed, end_of(analysis.pk)
        # A worker in another process cannot wake this one, which must then look often.
        pause = _FIRST_PAUSE_SECONDS if settings.VLCAD_REDIS_URL else _LONGEST_PAUSE_SECONDS
        _read_state(analysis)
        while not analysis.finished and (left := deadline - time.monotonic()) > 0:
            end.wait(min(pause, left))
            end.clear()
            pause = min(1.3 * pause, _LONGEST_PAUSE_SECONDS)
            _read_state(analysis)
    return analysis


def cancel(analysis: Analysis) -> None:
    cancel_all(Analysis.objects.filter(pk=analysis.pk))


def is_out_of_date(analysis: Analysis) -> bool:
    """Whether the design or parts that it named have changed, or gone, since."""
    if analysis.request is None:
        return False
    kind = get_kind(analysis.kind)
    try:
        current = resolved_input(kind, analysis.request, analysis.owner)[1]
    except InputError:
        return True
    return bool(current != kind.input.model_validate(analysis.input))


@dataclass(frozen=True)
class Outcome:
    """A finished analysis, typed again."""

    kind: AnyKind
    input: KindInput
    result: KindResult
    presentation: Presentation


def outcome(analysis: Analysis) -> Outcome:
    kind = get_kind(analysis.kind)
    given, result = kind.input.model_validate(analysis.input), kind.result.model_validate(analysis.result)
    return Outcome(kind, given, result, kind.present(given, result))
