"""Codes that are read from a wall or a slip of paper, and typed."""

import re
import textwrap
from datetime import timedelta

from django.utils.crypto import get_random_string

START_CODE_LIFE = timedelta(days=14)
_UNMISTAKABLE = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"


def new_join_code() -> str:
    return get_random_string(8, _UNMISTAKABLE)


def new_start_code() -> str:
    """59 bits, too many to guess. A throttle would only let one student lock out a class that shares an address."""
    return get_random_string(12, _UNMISTAKABLE)


def grouped(code: str) -> str:
    return "-".join(textwrap.wrap(code, 4))


def as_stored(typed: str) -> str:
    return re.sub(r"[\W_]", "", typed).upper()
