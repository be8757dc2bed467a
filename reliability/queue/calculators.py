"""Each analysis is computed in a process apart, which can be measured, and ended, whatever its code is doing.

Such a calculator takes a second or two to start, so one is kept ready and they are used again.
"""

import json
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil
from django.conf import settings

from reliability.queue import calculation
from reliability.queue.calculation import Ending

Watch = Callable[[float, float], None]
"""Called a few times a second with the share done and the seconds spent. It may raise, which ends the calculation."""

_TICK_SECONDS = 0.25
_START_SECONDS = 300
# A burst of quick analyses is over sooner if it does not compete with many starts.
_MAX_STARTING = 2
_MAX_IDLE = 3
_MAX_IDLE_MB = 600
_MAX_GROWTH_AT_REST_MB = 30


class CalculatorDied(Exception):
    pass


class _Calculator:
    def __init__(self, on_start: Callable[["_Calculator"], None]) -> None:
        # Analyses run side by side, so threads within one would only contend.
        variables = {"OMP_NUM_THREADS": "1"} | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-P", "-m", calculation.__name__, str(os.getpid())]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=variables)
        self._endings: queue.SimpleQueue[Ending | None] = queue.SimpleQueue()
        self.share, self.has_started = 0.0, False
        self.idle_since, self._mb_at_start = time.monotonic(), 0.0
        threading.Thread(target=self._listen, args=[on_start], name="calculator", daemon=True).start()

    def _listen(self, on_start: Callable[["_Calculator"], None]) -> None:
        # Leaving the block closes the pipes and collects the process. A death in mid-line gives a ValueError.
        with suppress(OSError, ValueError), self._process as process:
            assert process.stdout
            self.has_started = bool(process.stdout.readline())
            self._mb_at_start = self.memory_mb()
            on_start(self)
            for message in map(json.loads, process.stdout):
                if "share" in message:
                    self.share = message["share"]
                else:
                    self._endings.put(message)
        self._endings.put(None)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def _family(self) -> list[psutil.Process]:
        """On Windows the process that we start is a launcher, and its child does the work."""
        with suppress(psutil.NoSuchProcess):
            if self.is_alive():
                process = psutil.Process(self._process.pid)
                return [*(process.children(recursive=True) if os.name == "nt" else ()), process]
        return []

    def memory_mb(self) -> float:
        try:
            return sum(process.memory_info().rss for process in self._family()) / 2**20
        except psutil.NoSuchProcess:
            return 0

    def has_grown(self) -> bool:
        return self.memory_mb() > self._mb_at_start + _MAX_GROWTH_AT_REST_MB

    def end(self) -> None:
        for process in self._family():
            with suppress(psutil.NoSuchProcess):
                process.kill()

    def begin(self, kind_name: str, data: Any) -> None:
        assert self._process.stdin
        self.share = 0
        with suppress(OSError, ValueError):  # `ending` reports a death
            self._process.stdin.write(json.dumps([kind_name, data]).encode() + b"\n")
            self._process.stdin.flush()

    def ending(self, seconds: float) -> Ending | None:
        try:
            ending = self._endings.get(timeout=seconds)
        except queue.Empty:
            return None
        if ending is None:
            raise CalculatorDied(f"its process ended with status {self._process.returncode}")
        return ending


class _Pool:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._idle: list[_Calculator] = []
        self._starting = self._waiting = 0

    def _on_start(self, calculator: _Calculator) -> None:
        with self._changed:
            self._starting -= 1
            # One that could not start is handed out too, so that an analysis fails instead of waiting for ever.
            if calculator.has_started or self._waiting:
                self._idle.append(calculator)
                self._changed.notify()

    def _end_spares(self) -> None:
        """After a quiet while only one is kept, and not one that a large analysis has left large."""
        quiet_since = time.monotonic() - settings.CALCULATOR_REST_SECONDS
        for one in list(self._idle):
            if one.idle_since < quiet_since and (len(self._idle) > 1 or one.has_grown()):
                self._idle.remove(one)
                one.end()

    def prepare(self) -> None:
        """Starts one more, unless there is one coming for everyone who waits, and one to spare if nobody does."""
        with self._changed:
            self._idle = [one for one in self._idle if one.is_alive() or not one.has_started]
            self._end_spares()
            if self._starting < _MAX_STARTING and len(self._idle) + self._starting < max(1, self._waiting):
                try:
                    _Calculator(self._on_start)
                except OSError as error:
                    raise CalculatorDied(f"its process could not start: {error}") from None
                self._starting += 1

    def take(self, watch: Watch) -> _Calculator:
        """The first that is ready, whether it is new or has just finished another analysis."""
        deadline = time.monotonic() + _START_SECONDS
        with self._changed:
            self._waiting += 1
        try:
            while time.monotonic() < deadline:
                with self._changed:
                    if self._changed.wait_for(lambda: self._idle, _TICK_SECONDS):
                        calculator = self._idle.pop()
                        if calculator.is_alive() or not calculator.has_started:
                            return calculator
                self.prepare()
                watch(0, 0)
        finally:
            with self._changed:
                self._waiting -= 1
        raise CalculatorDied("its process did not start in time")

    def give_back(self, calculator: _Calculator) -> None:
        with self._changed:
            if len(self._idle) < _MAX_IDLE and calculator.memory_mb() < _MAX_IDLE_MB:
                calculator.idle_since = time.monotonic()
                self._idle.append(calculator)
                self._changed.notify()
            else:
                calculator.end()


_pool = _Pool()
keep_one_ready = _pool.prepare


def _broken_limit(seconds: float, memory_mb: float) -> str | None:
    if seconds > settings.ANALYSIS_SECONDS:
        limit = f"{settings.ANALYSIS_SECONDS:,} seconds (VLCAD_ANALYSIS_SECONDS)"
    elif memory_mb > settings.ANALYSIS_MEMORY_MB:
        limit = f"{settings.ANALYSIS_MEMORY_MB:,} MB of memory (VLCAD_ANALYSIS_MEMORY_MB)"
    else:
        return None
    return f"It was stopped at this server's limit of {limit}. Make the input smaller, or have the limit raised."


def calculate(kind_name: str, data: Any, watch: Watch) -> Ending:
    """Within the limits on time and memory. Raises `CalculatorDied`."""
    calculator, ending = _pool.take(watch), None
    try:
        began_at = time.monotonic()
        calculator.begin(kind_name, data)
        while (ending := calculator.ending(_TICK_SECONDS)) is None:
            seconds = time.monotonic() - began_at
            if error := _broken_limit(seconds, calculator.memory_mb()):
                return {"error": error}
            watch(calculator.share, seconds)
            with suppress(CalculatorDied):  # a spare that cannot start is no fault of this analysis
                keep_one_ready()
        return ending
    finally:
        if ending is None:
            calculator.end()
        else:
            _pool.give_back(calculator)
