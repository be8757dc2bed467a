"""Sixty students open a lab, run an analysis and submit, each step at the same moment, on servers started for it."""

import re
import tempfile
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from tests.processes import PASSWORD, SharedServer, Visitor
from tests.services.compose import Stack

STUDENTS = 60
LONGEST_WAIT_SECONDS = 300


def _set_up_course(url: str) -> tuple[str, str]:
    """The course's code, and the address of its lab."""
    teacher = Visitor(url)
    teacher.submit("/accounts/sign-in/", username="admin", password=PASSWORD)
    course = teacher.submit("/courses/new/", name="Load", time_zone="UTC", joining_open="on")
    form = f"{course.url}assign/mtbf/"
    defaults = dict(re.findall(r'<input type="(?:number|text)" name="(\w+)" value="([^"]*)"', teacher.get(form).text))
    assignment = teacher.submit(form, **defaults, text="Work it out.", release="hidden")
    return re.search(r'id="join-code">([\w-]+)', course.text)[1], assignment.url


def play(title: str, url: str) -> None:
    code, lab_url = _set_up_course(url)
    together = threading.Barrier(STUDENTS, timeout=LONGEST_WAIT_SECONDS)
    seconds = defaultdict(list)

    def enrol(number: int) -> Visitor:
        student = Visitor(url).sign_up(f"student-{number}")
        student.submit("/join/", code=code, name=f"Student {number}").raise_for_status()
        return student

    def timed(step: str, action):
        together.wait()
        started = time.perf_counter()
        reply = action()
        reply.raise_for_status()
        seconds[step].append(time.perf_counter() - started)
        return reply

    def analyse(student: Visitor, units: int):
        test = {"units": units, "failures": 0, "equivalent_device_hours": 1e6 * units}
        reply = student.post("/api/v1/analyses/?wait=60", json={"kind": "life-test", "input": test})
        deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        while reply.ok and reply.json()["status"] in ("queued", "running") and time.monotonic() < deadline:
            reply = student.get(f"/api/v1/analyses/{reply.json()['id']}/?wait=60")
        return reply

    def study(number: int, student: Visitor) -> bool:
        """Whether this student got their own result, and finds their own answer stored."""
        work = timed("open the lab", lambda: student.get(lab_url)).url
        result = timed("run an analysis", lambda: analyse(student, number + 1)).json()["result"]
        answer = {"mtbf": str(700 + number), "csrfmiddlewaretoken": student.cookies["csrftoken"]}
        timed("submit", lambda: student.post(work, data=answer))
        stored = re.sub(r"<input[^>]*>", "", student.get(work).text)
        return result["equivalent_device_hours"] == 1e6 * (number + 1) and bool(
            re.search(rf"\b{700 + number}\b", stored)
        )

    with ThreadPoolExecutor(4) as pool:
        students = list(pool.map(enrol, range(STUDENTS)))
    with ThreadPoolExecutor(STUDENTS) as pool:
        whole = sum(pool.map(study, range(STUDENTS), students))
    if whole != STUDENTS:
        raise SystemExit(f"{title}: {STUDENTS - whole} students lost work.")
    print(f"{title}: {STUDENTS} students, no error and nothing lost")
    for step, times in seconds.items():
        print(
            f"  {step}: median {np.median(times):.2f} s, 95th percentile {np.percentile(times, 95):.2f} s", flush=True
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, SharedServer(Path(home)) as server:
        play("SQLite", server.url)
    with tempfile.TemporaryDirectory() as home, Stack(Path(home)) as stack:
        play("PostgreSQL and Redis", stack.url)
