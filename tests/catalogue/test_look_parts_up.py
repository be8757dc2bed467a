"""Looking many numbers up must not read all of a user's parts, or a large import takes time as its square."""

from django.db import connection

from components.exchange.columns import read_catalogue_table
from components.exchange.importing import import_table
from components.matching import Wanted, match_parts
from components.tables import Source

NUMBERS = [f"DEMO{n}" for n in range(300)]


def test_an_import_and_a_match_use_the_index_of_numbers(owner):
    queries = []

    def note(execute, sql, parameters, *more):
        if sql.startswith('SELECT "components_part"') and "DEMO7" in parameters:
            queries.append((sql, parameters))
        return execute(sql, parameters, *more)

    table = read_catalogue_table(Source("\n".join(["Part number,Group", *(f"{n},resistor" for n in NUMBERS)]).encode()))
    with connection.execute_wrapper(note):
        assert import_table(owner, table, save=True).saved
        assert len(match_parts(owner, {Wanted(number, "", "") for number in NUMBERS})) == len(NUMBERS)
    assert len(queries) == 2
    # PostgreSQL plans from its statistics, and has no such habit.
    for sql, parameters in queries if connection.vendor == "sqlite" else ():
        assert "(owner_id=?)" not in str(
            connection.cursor().execute(f"EXPLAIN QUERY PLAN {sql}", parameters).fetchall()
        )
