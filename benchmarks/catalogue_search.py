"""Search among 200,000 parts against the same search in the starter library. The target is at most 5 times as long.

    python -m benchmarks.catalogue_search              # SQLite, in a temporary folder
    python -m benchmarks.catalogue_search postgres     # in test databases beside VLCAD_TEST_DATABASE_URL

Both catalogues are open in one process, and each request is timed on one and then on the other. The large one holds
the library and numbered variants of its parts, so every search has about 150 times as many matches.
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import django
from django.db.backends.base.base import BaseDatabaseWrapper as Database

from benchmarks.comparison import report_within

PARTS = 200_000
TARGET_RATIO = 5
REPEATS = 11
SEARCHES = (
    *({"q": text} for text in ("LM358DR2G", "C4177", "lm358", "stm32", "l", "4k7 0603", "100n x7r", "resistor")),
    *({"q": text} for text in ("microchip", "microchip resistor", "no such part")),
    {"q": "mcp", "group": "operational amplifier"},
)
WHOLE_CATALOGUE = (
    {"q": "resistor", "sort": "price"},
    {"group": "resistor", "param.resistance.min": "4k7"},
    {"sort": "fit"},
)
"""These must read every match to count or sort them. They are shown for scale, and have no target."""
ROUTES = {
    "page": ("/components/", {}),
    "typing": ("/components/", {"HX-Request": "true", "HX-Target": "results"}),
    "API": ("/api/v1/components/", {}),
}


def add_variants() -> None:
    from django.db import connection

    from components.models import Part
    from components.writing import save_validated
    from vlcad.personal import local_user

    library = list(Part.objects.order_by("number_key").values(*Part.ENTERED_FIELDS))
    owner, missing = local_user(), PARTS - len(library)
    for start in range(0, missing, 10_000):
        parts = []
        for number in range(start, min(start + 10_000, missing)):
            # A family's variants lie together, as they do after importing a distributor's sorted list.
            model = library[number * len(library) // missing]
            names = {"part_number": f"{model['part_number']}V{number}", "supplier_code": f"S{number}"}
            parts.append(Part(owner=owner, **model | names))
            parts[-1].derive()
        save_validated(parts)
    if connection.vendor == "postgresql":
        # What autovacuum would do within a minute.
        connection.cursor().execute("VACUUM ANALYZE")


@contextmanager
def catalogue(name: str, folder: str) -> Iterator[Database]:
    """A new database with the starter library, and its connection."""
    from django.db import connections

    from components.library import load_starter_library

    database = connections["default"] = connections.create_connection("default")
    database.settings_dict = {**database.settings_dict, "TEST": {**database.settings_dict["TEST"]}}
    original = database.settings_dict["NAME"]
    database.settings_dict["TEST"]["NAME"] = f"{folder}/{name}" if database.vendor == "sqlite" else f"test_{name}"
    database.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    try:
        load_starter_library()
        yield database
    finally:
        database.creation.destroy_test_db(original, verbosity=0)


def measure(small: Database, large: Database) -> None:
    from django.db import connections
    from django.test import Client

    client = Client(headers={"Host": "localhost"})

    def get(database: Database, path: str, query: dict[str, str], headers: Any = None) -> tuple[float, Any]:
        connections["default"] = database
        started = time.perf_counter()
        response = client.get(path, query, headers=headers)
        assert response.status_code == 200
        return time.perf_counter() - started, response

    timings = []
    for query in (*SEARCHES, *WHOLE_CATALOGUE):
        library_only = {"sort": "part_number"} | query | {"collection": "library"}
        answers = [get(side, ROUTES["API"][0], library_only)[1].json() for side in (small, large)]
        found = [(answer["count"], [part["id"] for part in answer["results"]]) for answer in answers]
        assert found[0] == found[1], f"the two catalogues disagree on {query}"
        repeats = REPEATS if query in SEARCHES else 3
        for route, (path, headers) in ROUTES.items():
            times = [[get(side, path, query, headers)[0] for side in (small, large)] for _ in range(repeats)]
            few, many = (1000 * statistics.median(column) for column in zip(*times, strict=True))
            timings.append((query in SEARCHES, many / few, many, few, f"“{', '.join(query.values())}” by {route}"))
    *_, many, few, name = max(timings)
    title = f"{PARTS:,} parts against the library on {large.display_name}"
    report_within(f"{title}, the worst of {len(SEARCHES)} searches, {name}", many, few, TARGET_RATIO)
    _, ratio, many, few, name = max(timing for timing in timings if not timing[0])
    print(f"{title}, the worst sort or filter, {name}: {many:,.1f} against {few:,.1f} ms; {ratio:.2f} times")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL", "VLCAD_MODE"):
            os.environ.pop(name, None)
        os.environ |= {"VLCAD_HOME": folder, "DJANGO_SETTINGS_MODULE": "vlcad.settings"}
        if sys.argv[1:]:
            os.environ["DATABASE_URL"] = os.environ["VLCAD_TEST_DATABASE_URL"]
        django.setup()
        with catalogue("vlcad_search_small", folder) as small, catalogue("vlcad_search_large", folder) as large:
            add_variants()
            measure(small, large)


if __name__ == "__main__":
    main()
