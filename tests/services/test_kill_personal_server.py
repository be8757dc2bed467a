import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import requests

from tests.processes import Server, Visitor
from tests.services.compose import DRILLS
from tests.services.daemons import until
from tests.services.drills import Drill, has_ended

pytestmark = pytest.mark.own_services

PARTS = "Part number,Manufacturer,FIT\n" + "".join(f"KILLED{n},Example,{n + 1}\n" for n in range(600))
BOM = "Designator,Value,Quantity\n" + "".join(f"R{n + 1},{n + 1}k,1\n" for n in range(300))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("killed")


@pytest.mark.parametrize(
    ("path", "table", "last_written", "listing", "whole"),
    [
        ("/api/v1/catalogue/import/", PARTS, "components_reliabilityrecord", "/api/v1/components/?q=KILLED", 600),
        ("/api/v1/designs/", BOM, "reliability_line", "/api/v1/designs/", 1),
    ],
    ids=["catalogue", "bill of materials"],
)
def test_no_import_is_half_applied(home, path, table, last_written, listing, whole):
    files = {"file": ("table.csv", table)}
    with Server(home, **DRILLS) as server, ThreadPoolExecutor() as pool:
        (home / "hang").write_text(last_written)
        upload = pool.submit(Visitor(server.url).post, path, files=files)
        try:
            until(lambda: upload.done() or not (home / "hang").exists())
        finally:
            server.kill()
        assert isinstance(upload.exception(), requests.ConnectionError), upload.result().text
    with Server(home, **DRILLS) as server:
        assert server.json(listing)["count"] == 0
        assert Visitor(server.url).post(path, files=files).ok
        assert server.json(listing)["count"] == whole


def test_an_analysis_runs_again_after_a_kill_and_stops_at_the_time_limit(home, tmp_path):
    with Server(home, **DRILLS) as server:
        user = Visitor(server.url)
        finishing, endless = Drill(user, tmp_path), Drill(user, tmp_path)
        calculators = [finishing.await_start(), endless.await_start()]
    until(lambda: all(map(has_ended, calculators)))
    finishing.let_go()
    with Server(home, **DRILLS, VLCAD_ANALYSIS_SECONDS="2") as server:
        user.url = server.url
        finishing.assert_done_once()
        assert "limit of 2 seconds" in endless.await_end()["error"]
        until(lambda: has_ended(endless.starts()[-1]))
        assert user.get("/health/").json() == {"database": "up", "broker": "up", "workers": "up"}


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot ask another process to stop")
def test_after_a_stop_the_database_file_alone_holds_everything(home, tmp_path):
    with Server(home, **DRILLS) as server:
        server.json("/api/v1/designs/", {"name": "The last work"})
        server.process.terminate()
        server.process.communicate()
    with closing(sqlite3.connect(shutil.copy(home / "vlcad.sqlite3", tmp_path))) as copy:
        assert ("The last work",) in copy.execute("SELECT name FROM reliability_design")
