import pytest

from components.errors import InputError
from reliability.analyses.life_fit.observations import lifetimes_of
from reliability.kind.reading import data_from_file
from reliability.kind.registry import get_kind
from reliability.kind.validation import validate

KIND = get_kind("life-fit")


def read(content):
    content = content.encode() if isinstance(content, str) else content
    given = validate(KIND.input, data_from_file(KIND, content, "table.csv", {}, None))
    return [values.tolist() for values in vars(lifetimes_of(given.observations, None, None)).values()]


@pytest.mark.parametrize(
    "content",
    [
        "hours,status,count\n12,F,2\n36,F,1\n48,C,2",
        "Qty;State;Time (days)\n2;Failed;0,5\n1;failure;1,5\n2;Suspended;2".encode("utf-16"),
        "Наработка, ч;Состояние;Кол-во\n12;отказ;2\n36;отказ;1\n48;исправен;2".encode("cp1251"),
        "time,event\n12,1\n12,1\n36,1\n48,0\n48,0",
        "time,censored\n12,0\n12,0\n36,0\n48,1\n48,1",
        "time,failed,n\n12,yes,2\n36,yes,1\n48,no,2",
        "time,failures,suspensions\n12,2,0\n36,1,\n48,0,2",
        "hours,failures,suspensions\n12,2,0\n36,1,\n48,0,2",
        "time,Cumulative failures,withdrawn\n12,2,0\n36,3,\n48,3,2",
        "time,Failures (running total),Withdrawn (accumulated)\n48,3,2\n36,3,0\n12,2,0\n60,3,2",
        "time,failures,cumulative failures,cumulative withdrawn\n12,2,2,0\n36,1,3,0\n48,0,3,2\n60,0,3,2",
        "time,status,count,failed part,country\n12,F,2,7805,44\n36,F,1,555,44\n48,S,2,,49",
        "Number,time,status\n1,12,F\n2,12,F\n3,36,F\n4,48,S\n5,48,S",
        "12\tF\t2\n36\tF\t1\n48\tS\t2",
        "12,2,F\n36,1,F\n48,2,S",
    ],
)
def test_other_ways_to_write_a_table_give_the_clean_times(content):
    assert read(content) == [[12, 36], [2, 1], [48], [2]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("hours,status\n5,F\n7,maybe", "row 3: “maybe” is no status"),
        ("hours,status\n5,F\n7,", "row 3: The status is empty"),
        ("hours,status,count\n5,F,-1", "row 2.*at least 0"),
        ("hours\n5\n-7", "row 3.*at least 0"),
        ("hours\n5\n0", "row 3.*A failure at time 0"),
        ("hours,at_risk,failures\n5,100,3\n10,97,2", "counts failures per interval"),
        ("time,failed,survived\n24,3,0\n48,2,95", "“survived” seems to count units"),
        ("hours,tested,failed\n24,1000,12\n48,988,4", "counts failures per interval"),
        ("hours,qty,failed\n24,1000,12\n48,988,4", "“qty” would be left out"),
        ("Start (h),Time (h),failures\n0,24,12\n24,48,4", "counts failures per interval"),
        ("time,passed\n24,no\n48,yes", "“passed” seems to count units"),
        ("time,total failures\n24,3\n48,5", "“total failures” seems to count units"),
        ("time,cumulative failures\n24,3\n48,2", "row 3.*falls from 3 to 2"),
        ("time,failures\n10,1\n25,2\n70,3", "“failures” never falls"),
        ("time,count (cumulative)\n24,3\n48,5", "is a running total"),
        ("time,remaining\n24,97\n48,95", "“remaining” seems to count units"),
        ("1\t10\n2\t25\n3\t70", "Add a row of titles"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_list_of_times_under_the_titles_of_the_form_is_a_list_of_failures():
    assert read("Time (h)\tStatus\tCount\n10\n20") == [[10, 20], [1, 1], [], []]
