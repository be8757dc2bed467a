"""The Celery app, and its worker: the same one inside a server without Redis, and in `vlcad worker`."""

import logging
import os
import socket
import threading
import time
from collections.abc import Callable
from typing import Any

from celery import Celery, bootsteps

from vlcad.memory import return_free_memory

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "vlcad.settings")

app = Celery("vlcad", include=["reliability.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()

logger = logging.getLogger(__name__)


class _ForgetMessagesInWork(bootsteps.StartStopStep):  # type: ignore[misc]
    """When the broker goes, Celery would put these back over the connection that it has just lost, and crash."""

    requires = ("celery.worker.consumer.tasks:Tasks",)

    def start(self, consumer: Any) -> None:
        consumer.task_consumer.channel.do_restore = False


app.steps["consumer"].add(_ForgetMessagesInWork)


def this_computer() -> str:
    """The end of the names of this computer's workers."""
    return f"@{socket.gethostname()}"


def _sweep_for_ever() -> None:
    from django.conf import settings

    from reliability.tasks import sweep

    while True:
        try:
            sweep()
        except Exception:
            # Nothing else would pick up abandoned analyses, so this thread must outlive any fault.
            logger.exception("The sweep of the queue failed")
        return_free_memory()
        time.sleep(settings.ANALYSIS_SWEEP_SECONDS)


def start_worker(on_ready: Callable[[], None] = lambda: None) -> threading.Thread:
    """Threads are enough, because each only watches the process that computes its analysis."""
    from reliability.queue.slots import worker_threads

    worker = app.WorkController(
        hostname=f"vlcad-{os.getpid()}{this_computer()}",
        pool_cls="threads",
        concurrency=worker_threads(),
        ready_callback=lambda consumer: on_ready(),
        # Workers learn of each other from the database, and these have made them stall after Redis restarts.
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    thread = threading.Thread(target=worker.start, name="celery-worker", daemon=True)
    thread.start()
    threading.Thread(target=_sweep_for_ever, name="sweep", daemon=True).start()
    return thread
