"""The commands. A module here has `add_commands(subparsers)`, and each parser's `run` returns the exit status."""

import argparse
import sys
from pathlib import Path
from typing import TypeAlias

from components.errors import InputError

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

BAD_INPUT, BROKE_DOWN = 2, 3
# As a shell reports the signals for these.
INTERRUPTED, OUTPUT_CLOSED = 130, 141


def setting(text: str) -> tuple[str, str]:
    """The type of a `--set` option."""
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write it as NAME=VALUE, not {text!r}")
    return name.strip(), value


def read_file(path: str) -> bytes:
    """A file, or standard input for `-`. One byte past the limit is enough for the reader to refuse it."""
    from components.tables import MAX_FILE_BYTES

    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
