"""The program of a calculator: it reads analyses from standard input, and answers in lines of JSON."""

import gc
import json
import logging
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import django
import psutil

from components.errors import InputError
from reliability.core.progress import Progress

if TYPE_CHECKING:
    from reliability.kind.definition import AnyKind
    from reliability.kind.fields import KindInput, KindResult

BROKE_DOWN = "The calculation broke down on this input. The server's log has the cause."
_SECONDS_BETWEEN_REPORTS = 0.1

Ending = dict[str, Any]
"""Either `result` and `answer`, or `error`."""

logger = logging.getLogger(__name__)


def _answer(kind: "AnyKind", given: "KindInput", result: "KindResult") -> str:
    try:
        return kind.present(given, result).answer
    except Exception:
        # The result is sound, and a script needs no sentence.
        logger.exception("A %s result could not be presented", kind.name)
        return ""


def calculate(kind_name: str, data: Any, progress: Progress) -> Ending:
    # The kinds import models, so Django must have started.
    from reliability.kind.registry import get_kind

    try:
        kind = get_kind(kind_name)
        given = kind.input.model_validate(data)
        result = kind.compute(given, progress)
        return {"result": result.model_dump(mode="json"), "answer": _answer(kind, given, result)}
    except InputError as error:
        return {"error": str(error)}
    except MemoryError:
        return {"error": "It needs more memory than this computer has. Make the input smaller."}
    except Exception:
        logger.exception("A %s analysis failed", kind_name)
        return {"error": BROKE_DOWN}


def _end_with(worker_pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        worker = psutil.Process(worker_pid)
        while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    os._exit(0)


def _serve(worker_pid: int) -> None:
    # Ctrl+C reaches every process of a terminal, and it is the worker that puts the analysis back.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[worker_pid], daemon=True).start()
    # Whatever a solver prints goes to the log, and not between the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w", encoding="ascii")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    reported_at = 0.0

    def say(message: dict[str, Any]) -> None:
        try:
            print(json.dumps(message), file=answers, flush=True)
        except OSError:
            os._exit(0)

    def report(share: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at >= _SECONDS_BETWEEN_REPORTS:
            reported_at = time.monotonic()
            say({"share": min(float(share), 1) if share > 0 else 0})

    django.setup()
    from reliability.kind.registry import all_kinds

    all_kinds()
    gc.freeze()  # or each full collection would walk the whole program, for a tenth of a second
    say({"ready": True})
    for line in sys.stdin.buffer:
        kind_name, data = json.loads(line)
        say(calculate(kind_name, data, report))


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
