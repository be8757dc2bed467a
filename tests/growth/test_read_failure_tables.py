import pytest

from components.errors import InputError
from components.tables import Source
from reliability.analyses.growth.input import GrowthInput
from reliability.analyses.growth.table import read_growth_table
from reliability.kind.validation import validate

FLEET = {((10, 50.5, 70), 100), ((), 80), ((30,), 90)}


def records(text, mapping=None, **fields):
    return validate(GrowthInput, read_growth_table(Source.from_text(text), mapping or {}) | fields).records()


def systems(text, mapping=None, **fields):
    found = records(text, mapping, **fields)
    return {(tuple(found.hours[found.system == at]), end) for at, end in enumerate(found.ends)}


@pytest.mark.parametrize(
    "text",
    [
        "system,hours,event\nC,90,end\nA,70,failure\nB,80,end\nA,10,failure\nA,100,end\nC,30,failure\nA,50.5,failure",
        "Unit;Status;Time (h)\nA;S;0\n;F;10\n;F;50,5\n;F;70\n;E;100\nB;E;80\nC;F;30\n;E;90",
        "id,time,status\nA,10,1\nA,50.5,1\nA,70,1\nA,100,0\nB,80,0\nC,30,1\nC,90,0",
        "A,10,failure\nA,50.5,failure\nA,70,failure\nA,100,end\nB,80,end\nC,30,failure\nC,90,end",
        "System,End,Failure 1,Failure 2,Failure 3\nA,100,10,50.5,70\nB,80,,,\nC,90,30,,",
        "System\tt1\tt2\tt3\tEnd of test\nA\t10\t50.5\t70\t100\nB\t-\t-\t-\t80\nC\t30\t\t\t90",
        "System,End,Failure 1,Failure 2,Failure 3\n,100,10,50.5,70\n,80,,,\n,90,30,,",
        "system,hours,event\n１,10,F\n1,50.5,F\n1,70,F\n1,100,end\n2,80,end\n3,30,F\n3,90,end",
        "End,1st failure,2nd failure,3rd failure\n100,10,50.5,70\n80,,,\n90,30,,",
        "System,End,Failure times\nA,100,10,50.5,70\nB,80\nC,90,30",
        "System,End,Failures\nA,100,10,50.5,70\nB,80\nC,90,30",
        "System,End,Failure times\nA,100,10; 50.5; 70\nB,80,\nC,90,30",
        'System,End,Failures\nA,100,"10, 50.5, 70"\nB,80,\nC,90,30',
        'System,End,Failure times\nA,100,"10,50.5,70"\nB,80,\nC,90,30',
        "System;End;Failure times\nA;100;10 50,5 70\nB;80;\nC;90;30",
        "System,Failures,End,Failure 1,Failure 2,Failure 3\nA,3,100,10,50.5,70\nB,0,80,,,\nC,1,90,30,,",
        "System,Failure time,End\nA,10,100\nA,50.5,100\nA,70,100\nB,,80\nC,30,90",
        "System,Time between failures,Event\nA,10,F\nC,30,F\nA,40.5,F\nA,19.5,F\nA,30,end\nB,80,end\nC,60,end",
    ],
)
def test_every_layout_gives_the_same_records(text):
    assert systems(text) == FLEET


@pytest.mark.parametrize(
    "text",
    [
        "10\n30\n20",
        "hours\n10\n30\n20",
        "10, 30, 20",
        "No,Failure time\n1,10\n2,20\n3,30",
        "Time,Cumulative failures\n10,1\n20,2\n30,3",
    ],
)
def test_a_bare_list_is_one_system_that_ends_at_its_last_failure(text):
    assert systems(text) == {((10, 20, 30), 30)}


def test_units_in_titles_are_converted():
    assert systems("System,End (days),Failure 1 (days),failure_10_days\nA,10,1,2") == {((24, 48), 240)}


def test_the_user_can_name_the_columns():
    assert systems("Rig,Odometer\nA,5\nA,7", {"system": "Rig", "hours": "Odometer"}, end_hours=9) == {((5, 7), 9)}


def test_systems_that_never_failed_need_only_be_counted():
    found = records("system,hours\nA,10\nB,20", end_hours=50, systems=40)
    assert (found.systems, found.failures, set(found.ends)) == (40, 2, {50})


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Failures,Systems\n10,30,1,2\n0,10,4,2",
        "Hours,Number of failures,Units on test\n10,4,2\n30,1,2",
        "Hours,Cumulative failures,Systems\n10,4,2\n30,5,2",
        "System,Start,End,Failures (cumulative)\nA,0,10,3\nA,10,30,3\nB,0,10,1\nB,10,30,2",
        "System,Start,End,Failures\nA,0,10,3\nA,10,30,0\nB,0,10,1\nB,10,30,1",
    ],
)
def test_counts_per_interval_are_read(text):
    found = records(text)
    assert [found.edges.tolist(), found.counts.tolist(), found.on_test.tolist()] == [[0, 10, 30], [4, 1], [2, 2]]


@pytest.mark.parametrize(
    ("text", "row", "cause"),
    [
        ("system,hours,event\nA,100,end\nA,10,failure\nA,120,failure", 4, "fails at 120 h, after its end at 100 h"),
        ("System,End,Failure 1,Failure 2\nA,100,10,20\nB,50,10,60", 3, "“B” fails at 60 h"),
        ("system,hours,event\nA,100,end\nA,90,end", 3, "already ends at 100 h"),
        ("system,hours,event\nA,10,failure\nA,20,upgrade", 3, "not “upgrade”"),
        ("system,hours,event\nA,10,start\nA,20,failure", 2, "observed from 0 h"),
        ("system,hours,event\nA,5,failure\nA,-10,failure", 3, "at least 0"),
        ("System,End,Failure times\nA,100,10; 20\nB,100,10; soon", 3, "soon"),
        ("start,end,failures\n0,10,1\n20,30,1", 3, "Nothing covers 10 to 20 h"),
        ("start,end,failures\n0,10,1\n5,30,1", 3, "Overlaps"),
        ("start,end,failures\n0,10,1\n10,10,1", 3, "after the start"),
        ("start,end,failures,systems\n0,10,1,5\n10,20,1,", 3, "this one must too"),
        ("System,End,Failures\nA,100,3\nB,100,1", None, "seems to count"),
        ("System,Hours,Failures\nA,100,3\nB,100,1", None, "seems to count"),
        ("Time,Total failures\n100,5\n200,8", None, "seems to count units"),
        ("System,Time,Event,Count\nA,10,failure,3\nA,50,end,1", None, "seems to count units"),
        ("System,End (days),Failure 1,Failure 2\nA,10,1,2", None, "Give each its unit"),
        ("System,End,Failure 1,Failure 2\nA,10,1,2\nB,10,n/a,2", 3, "needs its time too"),
        ("System,Start,End,Failure time\nA,0,10,2\nB,5,10,7", 3, "observed from 0 h"),
        ("Start,End\n0,10\n10,20", None, "no column “Failures”"),
        ("0,10,1\n10,20,0\n20,30,1", None, "Add a row of titles"),
        ("System,Time,Event\nA,0,end", None, "nothing was observed"),
    ],
)
def test_a_bad_table_is_refused_with_its_row_and_cause(text, row, cause):
    with pytest.raises(InputError, match=cause) as error:
        records(text)
    assert error.value.problems[0].row == row


def test_pooled_times_are_not_put_on_one_of_many_systems():
    with pytest.raises(InputError, match="names no systems"):
        records("hours\n10\n20", end_hours=50, systems=10)
