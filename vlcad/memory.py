"""Keeps a server small. glibc and SQLite hold on to memory that they no longer need, unless they are asked."""

import ctypes
import platform
from typing import Any

from django.db import connection

_M_ARENA_MAX = -8
_glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None


def share_one_heap() -> None:
    """Call it before any thread starts, or each keeps a heap as large as its largest request."""
    if _glibc:
        _glibc.mallopt(_M_ARENA_MAX, 1)


def return_free_memory() -> None:
    if _glibc:
        _glibc.malloc_trim(0)


def drop_page_cache(**signal: Any) -> None:
    """For the end of a request. Each thread keeps its connection, which would keep 2 MB of the file."""
    if connection.vendor == "sqlite" and connection.connection:
        connection.connection.execute("PRAGMA shrink_memory")
