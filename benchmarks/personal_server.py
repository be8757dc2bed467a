"""A real personal server: a bill of materials from upload to result, and the memory that the server keeps."""

import itertools
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

import psutil

from benchmarks.comparison import report_within, side_by_side
from benchmarks.samples import bill_of_materials
from tests.processes import Server, Visitor

IDLE_LIMIT_MB = 400
REPEATS = 31
_SECONDS_TO_COME_TO_REST = 30
_TRIVIAL = b'{"units": 100, "failures": 0, "hours": 1000, "test_temp_c": 125}'


def _analyse(user: Visitor, kind: str, content: bytes) -> dict[str, Any]:
    return user.post("/api/v1/analyses/?wait=60", {"kind": kind}, files={"file": ("input", content)}).json()


def upload_to_result(user: Visitor) -> None:
    # Each upload names new parts, so that no cache of classes helps.
    firsts = itertools.count(1, 300)
    bom_seconds, trivial_seconds, bom, trivial = side_by_side(
        lambda: _analyse(user, "device", bill_of_materials(300, next(firsts))),
        lambda: _analyse(user, "life-test", _TRIVIAL),
        REPEATS,
    )
    if len(bom["result"]["lines"]) != 300 or not bom["result"]["complete"] or trivial["status"] != "done":
        raise SystemExit("The bill of materials was not rated in full, or the life test failed.")
    title = "A 300-line BOM from upload to result, against a life test"
    report_within(title, 1000 * bom_seconds, 1000 * trivial_seconds, 5)


def memory_at_rest(server: Server, user: Visitor) -> None:
    """After analyses side by side, a result's page and its PDF."""
    with ThreadPoolExecutor(4) as pool:
        boms = [bill_of_materials(1000)] * 8
        analysis, *_ = pool.map(partial(_analyse, Visitor(server.url), "device"), boms)
    for path in ("/", "/charts.js", f"/analyses/{analysis['id']}/", f"/analyses/{analysis['id']}/report.pdf"):
        user.get(path).raise_for_status()
    time.sleep(_SECONDS_TO_COME_TO_REST)
    process = psutil.Process(server.process.pid)
    resident_mb = sum(one.memory_info().rss for one in (process, *process.children(recursive=True))) / 2**20
    report_within("The server at rest after work, against its limit", resident_mb, IDLE_LIMIT_MB, 1, "MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, Server(home) as running, Visitor(running.url) as visitor:
        visitor.get("/charts.js").raise_for_status()  # built at the first start, which would compete with the timing
        upload_to_result(visitor)
        memory_at_rest(running, visitor)
