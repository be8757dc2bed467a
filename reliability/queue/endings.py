"""Wakes the requests that wait for an analysis, when its worker is in the same process."""

import threading
from uuid import UUID
from weakref import WeakValueDictionary

_lock = threading.Lock()
_awaited: WeakValueDictionary[UUID, threading.Event] = WeakValueDictionary()


def end_of(analysis_id: UUID) -> threading.Event:
    """Only a hint to look again: the database is the record. It is forgotten once nobody holds it."""
    with _lock:
        return _awaited.setdefault(analysis_id, threading.Event())
