import pytest

from components.errors import InputError
from reliability.kind.form import InputForm
from reliability.kind.reading import data_from_file
from reliability.kind.registry import get_kind

every_kind = pytest.mark.parametrize("kind", ["growth", "early-failures", "life-fit"])


def failures(kind, title, cells):
    text = "\n".join([f"Time,{title}", *(f"{10 * row * row},{cell}" for row, cell in enumerate(cells, start=1))])
    data = data_from_file(get_kind(kind), text.encode(), "table.csv", {}, None)
    rows = data.get("intervals") or data.get("observations") or data["events"]
    return sum(row.get("failures", row.get("count", 1)) for row in rows)


@every_kind
@pytest.mark.parametrize("cells", [[1, 2, 3], [0, 1, 2, 3], [1, 2, 3, 3], [4, 7, 9, 9, 10]])
def test_a_column_that_may_add_up_is_refused_until_its_title_says_which_it_is(kind, cells):
    with pytest.raises(InputError, match=r"“Cumulative failures”.*“New failures”"):
        failures(kind, "Failures", cells)
    assert failures(kind, "New failures", cells) == sum(cells)
    for title in ("Cumulative failures", "Failures (running total)", "Failures (accumulated)"):
        assert failures(kind, title, cells) == cells[-1]


@every_kind
@pytest.mark.parametrize("cells", [[1, 2], [2, 5, 9], [2, 2, 2, 2, 2], [0, 0, 1, 1, 2], [1, 2, 3, 4, 2]])
def test_ordinary_counts_need_no_other_title(kind, cells):
    assert failures(kind, "Failures", cells) == sum(cells)


def test_a_time_with_no_total_is_not_taken_for_a_failure():
    with pytest.raises(InputError, match="row 5"):
        failures("growth", "Cumulative failures", [1, 2, 3, ""])


@pytest.mark.parametrize("kind", ["growth", "early-failures"])
def test_rising_counts_can_be_calculated_again_from_their_form(kind, owner):
    kind, text = get_kind(kind), b"End,New failures,Units on test\n10,1,50\n20,2,49\n30,3,47"
    stored = kind.input.model_validate(data_from_file(kind, text, "table.csv", {}, owner)).model_dump(mode="json")
    shown = InputForm(kind.input, stored, kind.table).controls[kind.table.fields[0]].text
    assert [row["failures"] for row in data_from_file(kind, shown.encode(), "", {}, owner)["intervals"]] == [1, 2, 3]
