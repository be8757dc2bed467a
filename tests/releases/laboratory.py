"""Run as a process on a laboratory. `store` fills a new one and keeps it as this version's; `open` uses an old one.

VLCAD_HOME=$(mktemp -d) python -m tests.releases.laboratory store
"""

import json
import lzma
import sys
from dataclasses import asdict
from pathlib import Path

from vlcad.startup import prepare_laboratory

FOLDER = Path(__file__).parent


def _client():
    from django.test import Client

    return Client(headers={"Host": "localhost"})


def store():
    from django.conf import settings
    from django.contrib.auth.models import User
    from django.db import connection

    from components.models import Part, ReliabilityRecord
    from components.writing import save
    from reliability.designs import store
    from reliability.kind.registry import all_kinds
    from reliability.models import Analysis, Design
    from reliability.version import __version__
    from tests.backup.laboratory import fill
    from vlcad.celery import app
    from vlcad.classroom.bench.experiments import EXPERIMENTS
    from vlcad.classroom.labs.registry import LABS
    from vlcad.classroom.models import Assignment, Course
    from vlcad.personal import local_user

    app.conf.update(CELERY_TASK_ALWAYS_EAGER=True)
    fill()
    client, user = _client(), local_user()
    save(ReliabilityRecord(owner=user, part=Part.objects.get(owner=user), basis="declared", fit=7, source="Invented"))
    design = Design.objects.get(name="плата")
    store.change_lines(design, user, [design.lines.first().pk], {"fit": 12.5, "temp_rise_c": 10})
    client.post("/designs/example/", follow=True)
    for kind in all_kinds():
        client.post(f"/analyze/{kind.name}/examples/{kind.examples[0].name}/")
    run = client.post("/learn/bench/life-test/", asdict(EXPERIMENTS["life-test"].suggested)).url
    for step in ("finish", "analyse", "reveal"):
        client.post(f"{run}{step}/")
    course = Course.objects.create(teacher=User.objects.create_user("teacher"), name="Course")
    course.enrolments.create(student=user, name="Student")
    lab = LABS["mtbf"]
    assignment = Assignment.objects.create(course=course, lab_slug=lab.slug, title=lab.title, text=lab.text)
    client.post(client.get(assignment.get_absolute_url()).url, {"mtbf": "1,5"})
    assert set(Analysis.objects.values_list("status", flat=True)) == {"done"}
    copy = settings.VLCAD_HOME / "copy.sqlite3"
    connection.cursor().execute("VACUUM INTO %s", [str(copy)])
    (FOLDER / f"{__version__}.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))


def open_everything():
    """Prints the status of each page and download of each stored thing."""
    from components.models import Part
    from reliability.models import Analysis, Design
    from vlcad.classroom.bench.models import BenchRun
    from vlcad.classroom.models import Course, Work
    from vlcad.personal import local_user

    client, user = _client(), local_user()
    things = [*Analysis.objects.all(), *BenchRun.objects.all(), *Course.objects.all(), *Work.objects.all()]
    paths = [thing.get_absolute_url() for thing in things]
    paths += [f"/components/{pk}/" for pk in Part.objects.filter(owner=user).values_list("pk", flat=True)]
    for pk in Design.objects.filter(owner=user).values_list("pk", flat=True):
        paths += [f"/designs/{pk}/{tab}" for tab in ("lines/", "file/", "export.csv")] + [f"/api/v1/designs/{pk}/"]
    print(json.dumps({path: client.get(path).status_code for path in [*paths, "/designs/corrections/"]}))


if __name__ == "__main__":
    prepare_laboratory()
    {"store": store, "open": open_everything}[sys.argv[1]]()
