"""The real calculator, without a worker."""

import time

import pytest

from reliability.queue import calculators
from reliability.queue.calculators import CalculatorDied, calculate

pytestmark = pytest.mark.own_services


def test_one_that_cannot_start_is_a_death_and_not_an_endless_wait(monkeypatch):
    monkeypatch.setattr(calculators, "_pool", calculators._Pool())
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "no.such.settings")
    with pytest.raises(CalculatorDied, match="status 1"):
        calculate("life-test", {}, lambda share, seconds: None)


class _Idle:
    has_started = True

    def __init__(self, idle_seconds, grown):
        self.idle_since, self.grown, self.ended = time.monotonic() - idle_seconds, grown, False

    def is_alive(self):
        return not self.ended

    def has_grown(self):
        return self.grown

    def end(self):
        self.ended = True


@pytest.mark.parametrize(
    ("idle", "kept", "started"),
    [
        ([(0, False), (0, True)], [True, True], 0),
        ([(900, False), (800, False), (700, False)], [False, False, True], 0),
        ([(900, True)], [False], 1),
    ],
    ids=["busy", "quiet", "grown"],
)
def test_a_quiet_server_keeps_one_small_calculator(monkeypatch, idle, kept, started):
    pool, starts, before = calculators._Pool(), [], [_Idle(*state) for state in idle]
    pool._idle = list(before)
    monkeypatch.setattr(calculators, "_Calculator", starts.append)
    pool.prepare()
    assert ([one.is_alive() for one in before], len(starts)) == (kept, started)
