"""The `vlcad` command. Each module of `vlcad.commands` adds its own, and imports what is heavy only when it runs."""

import argparse
import io
import os
import pkgutil
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from components.errors import InputError
from reliability.kind.terminal import printable
from reliability.version import __version__
from vlcad import commands
from vlcad.commands import BAD_INPUT, BROKE_DOWN, INTERRUPTED, OUTPUT_CLOSED


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = argparse.ArgumentParser("vlcad", description="A laboratory for the reliability of electronic devices.")
    parser.add_argument("--version", action="version", version=f"vlcad {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}").add_commands(subparsers)
    options = parser.parse_args(arguments)
    try:
        status = int(options.run(options))
        sys.stdout.flush()
        return status
    except InputError as error:
        print(printable(f"vlcad: {error}"), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it ends, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return OUTPUT_CLOSED
    except Exception:
        # Python's own status is 1, which a build would take for a missed requirement.
        print(printable(f"{traceback.format_exc()}vlcad: it broke down, which is a fault in VLCAD."), file=sys.stderr)
        return BROKE_DOWN
