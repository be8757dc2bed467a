import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from components.errors import InputError
from reliability.analyses.utilization import KIND
from tests.analyze import analyze

DEVICE = {
    "mtbf_hours": 10_000,
    "hidden_share": 0.1,
    "detection_probability": 0.2,
    "control_hours": 2,
    "inspection_hours": 10,
    "restoration_hours": 100,
    "samples": 100,
}


def plan(**changes):
    return analyze("utilization", DEVICE | changes)


def test_with_no_schedule_the_best_is_used():
    result = plan()
    assert result["schedule"] == result["optimum"]
    assert plan(**{name: result["optimum"][name] for name in ("controls", "period_hours")})[
        "utilization"
    ] == pytest.approx(result["utilization"], rel=1e-14)
    assert max(map(max, result["map"]["utilization"])) == pytest.approx(result["utilization"], rel=1e-12)


def test_half_a_schedule_is_completed_with_the_best_other_half():
    fortnightly = plan(period_hours=336)
    controls = fortnightly["schedule"]["controls"]
    assert all(
        plan(period_hours=336, controls=controls + step)["utilization"] < fortnightly["utilization"] for step in (-1, 1)
    )
    five = plan(controls=5)
    hours = five["schedule"]["period_hours"]
    assert all(
        plan(controls=5, period_hours=hours * step)["utilization"] < five["utilization"] for step in (0.99, 1.01)
    )


def test_without_hidden_failures_no_check_is_advised():
    result = plan(hidden_share=0)
    assert result["optimum"]["period_hours"] is None
    assert result["utilization"] == pytest.approx(10_000 / 10_100)


def test_checks_that_take_no_time_have_no_best_period():
    result = plan(control_hours=0)
    assert (result["optimum"]["controls"], result["optimum"]["period_hours"]) == (None, None)
    assert result["utilization"] == pytest.approx(10_000 / 10_100)


def test_controls_that_only_seem_to_help_are_exposed():
    assert "find nothing" in plan(detection_probability=0, control_hours=1)["warnings"][0]


def test_the_spreads_decide_which_parameter_drives_the_error():
    assert next(iter(plan()["accuracy"]["variance_shares"])) == "restoration_time"
    assert (
        next(iter(plan(spreads={"restoration_time": 0, "hidden_share": 0.9})["accuracy"]["variance_shares"]))
        == "hidden_share"
    )


def test_the_papers_table_is_reproduced():
    result = plan(paper_table=True)
    rows, page = result["paper_table"], KIND.present(KIND.input(**DEVICE), KIND.result(**result))
    assert page.answer.startswith("All 24 means")
    assert len(rows) == len(page.blocks[0].rows) == 24
    assert 0.9714 in page.blocks[0].rows[0]
    for row in rows:
        paper, ours = row["published"], row["ours"]
        assert abs(round(10_000 * ours["mean"]) - round(10_000 * paper["mean"])) <= 10  # In the paper's last digit.
        assert ours["standard_deviation"] == pytest.approx(paper["standard_deviation"], rel=0.06)
        assert ours["relative_half_width_99"] == pytest.approx(paper["relative_half_width_99"], rel=0.08)
        assert ours["best_controls"] == (paper["best_controls"] if paper["best_controls"] < 100 else None)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"mtbf_hours": None}, "mtbf_hours"),
        ({"design": 1}, "mtbf_hours"),
        ({"hidden_share": 10}, "hidden_share"),
        ({"samples": 10**7 + 1}, "samples"),
        ({"period_hours": 2e6}, "period_hours"),
        ({"spreads": {"period": 1}}, "spreads.period"),
    ],
)
def test_bad_input_names_its_field(changes, field):
    with pytest.raises(InputError) as error:
        plan(**changes)
    assert error.value.problems[0].field == field


probabilities = st.sampled_from([0, 1e-12, 0.3, 1])
durations = st.sampled_from([0, 1e-9, 5, 1e6])


@settings(max_examples=40)
@given(
    st.fixed_dictionaries(
        {
            "mtbf_hours": st.sampled_from([1e4, 1e15]),
            "hidden_share": probabilities,
            "detection_probability": probabilities,
            "control_hours": durations,
            "inspection_hours": durations,
            "restoration_hours": durations,
            "controls": st.sampled_from([None, 0, 3, 10**9]),
            "period_hours": st.sampled_from([None, 1e-6, 100, 1e6]),
            "counting": st.sampled_from(["lose-period", "until-failure"]),
        }
    )
)
def test_at_any_edge_the_time_adds_up_and_no_schedule_beats_the_best(changes):
    result = plan(**changes)
    assert result["utilization"] + sum(result["lost"].values()) == pytest.approx(1, rel=1e-12)
    assert result["utilization"] <= result["optimum"]["utilization"] + 1e-8
