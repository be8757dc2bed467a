from django.db import connection

TUNED = {"postgresql": ("SHOW jit", "off"), "sqlite": ("PRAGMA busy_timeout", 60_000)}


def test_a_connection_is_tuned_for_its_database(db):
    statement, expected = TUNED[connection.vendor]
    with connection.cursor() as cursor:
        assert cursor.execute(statement).fetchone() == (expected,)
