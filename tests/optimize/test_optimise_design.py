"""The optimiser on saved designs, against the device analysis of every possible choice."""

import itertools

import pytest

from reliability.analyses.device import checks
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import DeviceLives
from reliability.analyses.device.rated_lines import rate_lines
from reliability.analyses.device.resolve import resolve
from reliability.core.device import reliability
from tests.analyze import analyze
from tests.optimize.designs import RESISTOR, design, part

ELSEWHERE = {"package": "0805"}


def optimise(owner, board, **goal):
    return analyze("optimize", {"design": board.pk, **goal}, owner)


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("law", "copies"), [("exponential", 1), ("dn_rule", 1), ("dn_exact", 1), ("exponential", 2), ("dn_exact", 3)]
)
def test_the_front_is_that_of_every_choice_with_shared_price_breaks(owner, law, copies):
    offers = {"A": (900, {1: 1.0, 60: 0.5}), "B": (300, {1: 2.0, 40: 1.1}), "C": (40, {1: 3.5, 90: 1.9})}
    parts = [part(owner, name, fit, prices) for name, (fit, prices) in offers.items()]
    lines = [{"quantity": 2}, {"quantity": 3, "temp_rise_c": 15}, {"quantity": 1, "block": "x"}]
    lines += [{"quantity": 4, "block": "x"}]
    conditions = {"build_quantity": 10, "blocks": [{"name": "x", "copies": copies, "required": max(1, copies - 1)}]}
    board = design(owner, *(line | {"part": parts[0]} for line in lines), **conditions)

    everything = []
    for choice in itertools.product(parts, repeat=len(lines)):
        chosen = [line | {"part": pk} for line, pk in zip(lines, choice, strict=True)]
        device = resolve(DeviceInput(lines=chosen, **conditions), owner)
        life = DeviceLives(device.lines, rate_lines(device.lines, device), device).laws()[law]
        everything.append((round(checks.cost(device, checks.unit_prices(device)).total, 9), reliability(life, 43_800)))
    front = []
    for cost, chance in sorted(everything, key=lambda pair: (pair[0], -pair[1])):
        front += [(cost, chance)] if not front or chance > front[-1][1] + 1e-13 else []

    (_, below), (cost, chance) = front[len(front) // 2 - 1 : len(front) // 2 + 1]
    result = optimise(owner, board, law=law, target_reliability=(below + chance) / 2, front_points=100)
    assert [(one["cost"], one["reliability"]) for one in result["front"]] == [pytest.approx(one) for one in front]
    assert (result["cost"], result["optimal"]) == (cost, True)


def test_locked_unpriced_unrated_and_foreign_lines_stay_and_are_named(owner):
    own, better = part(owner, "OWN", 5), part(owner, "BETTER", 1, 2.0)
    board = design(
        owner,
        {"name": "free", "part": own},
        {"name": "locked", "part": own, "locked": True},
        {"name": "unpriced", "fit": 7, "substitutes": [better]},
        {"name": "unrated", "unit_price": 3, "currency": "USD", "substitutes": [better]},
        {"name": "euros", "part": own, "unit_price": 9, "currency": "EUR"},
        {"name": "absent", "part": own, "status": "not_fitted"},
    )
    result = optimise(owner, board)
    answer = result["front"][-1]
    assert [line["held"] for line in result["lines"]] == [None, "locked", "no_price", "no_rate", "other_currency"]
    assert ([swap["name"] for swap in answer["swaps"]], answer["unpriced"], answer["unrated"]) == (["free"], 2, 1)
    assert (answer["cost"], answer["fit"]) == (2 + 1 + 3, pytest.approx(1 + 5 + 7 + 5))
    for words in ("no price and stay as they are: unpriced", "too long: unrated", "stay as they are: euros"):
        assert warned(result, words)

    filled = optimise(owner, board, replace_unknown=True)
    assert filled["choice"] == ["BETTER", "OWN", "BETTER", "BETTER", "BETTER"]
    assert (filled["cost"], filled["front"][0]["unpriced"], filled["front"][0]["unrated"]) == (9, 0, 0)


def test_a_design_with_no_price_has_an_unknown_cost(owner):
    result = optimise(owner, design(owner, {"fit": 5}), budget=1)
    assert (result["cost"], result["current"]["cost"], result["current"]["unpriced"]) == (None, None, 1)


def test_a_goal_that_only_incomplete_totals_reach_is_not_confirmed(owner):
    unpriced, unrated = (design(owner, {"fit": 5, "unit_price": 1}, line) for line in ({"fit": 5}, {"unit_price": 1}))
    goals = {"budget": 9}, {"target_mttf_hours": 1}
    found = [[optimise(owner, board, **goal)["goal_unconfirmed"] for goal in goals] for board in (unpriced, unrated)]
    assert found == [[True, False], [False, True]]


def test_a_gain_from_a_makers_figure_against_a_handbooks_is_called_so(owner):
    board = design(owner, {"name": "R1", "part": part(owner, "GENERIC")})
    part(owner, "TESTED", 0.01, 2.0)
    assert warned(
        optimise(owner, board), "The gain comes only from comparing a maker's figure with a handbook's, in R1"
    )
    assert optimise(owner, board, like_for_like=True)["choice"] == ["GENERIC"]

    both = design(owner, {"part": board.lines.get().part_id}, {"part": part(owner, "FAIR", 5, **ELSEWHERE)})
    part(owner, "GOOD", 1, 2.0, **ELSEWHERE)
    assert warned(optimise(owner, both), "Part of the gain comes from")
    assert not warned(optimise(owner, both, like_for_like=True), "handbook")


def test_unknown_ratings_pass_only_when_asked_and_are_then_flagged(owner):
    board = design(owner, {"name": "R1", "part": part(owner, "OWN", 5)})
    part(owner, "VAGUE", 1, parameters=RESISTOR | {"voltage": ""})
    strict, lenient = optimise(owner, board), optimise(owner, board, accept_unknown=True)
    assert (strict["choice"], lenient["choice"]) == (["OWN"], ["VAGUE"])
    assert warned(strict, "a rating is unknown: VAGUE")
    assert lenient["front"][0]["swaps"][0]["doubts"] == ["Not compared, for lack of data: rated voltage."]


def test_a_rating_that_neither_part_states_does_not_pass_unasked(owner):
    plain = {"parameters": {"resistance": "10k", "power": "0.1W"}}
    board = design(owner, {"part": part(owner, "OWN", 5, **plain)})
    part(owner, "OTHER", 1, **plain)
    choices = [optimise(owner, board, accept_unknown=accept)["choice"] for accept in (False, True)]
    assert choices == [["OWN"], ["OTHER"]]


def test_a_part_outside_its_range_gives_way_even_to_a_worse_one(owner):
    board = design(owner, {"name": "R1", "part": part(owner, "INDOOR", 1, temp_min_c=0.0)}, temp_min_c=-20)
    assert warned(optimise(owner, board), "outside its rated temperature range: R1")
    part(owner, "OUTDOOR", 5, 2.0)
    assert optimise(owner, board)["choice"] == ["OUTDOOR"]


@pytest.mark.parametrize(
    ("goal", "field"), [({"law": "dn_rule"}, "law"), ({"target_mttf_hours": 1e6}, "target_mttf_hours")]
)
def test_what_redundancy_rules_out_is_refused_beside_its_field(api, owner, goal, field):
    board = design(owner, {"fit": 5, "block": "x"}, blocks=[{"name": "x", "copies": 2}])
    reply = api.post("/api/v1/analyses/", {"kind": "optimize", "input": {"design": board.pk, **goal}}, format="json")
    assert (reply.status_code, reply.json()["error"]["problems"][0]["field"]) == (400, field)
