"""What must hold for any device."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import DeviceLives
from reliability.analyses.device.rated_lines import rate_lines
from tests.analyze import analyze

LAWS = ("exponential", "dn_rule", "dn_exact")

line = st.fixed_dictionaries(
    {"quantity": st.integers(2, 5000), "fit": st.floats(0.01, 1e4)},
    optional={"reference_hours": st.floats(1e3, 1e6), "activation_energy_ev": st.floats(0.2, 1.2)},
)
lines = st.lists(line, min_size=1, max_size=4)
few = settings(max_examples=15)


def figures(lines, **conditions):
    device = DeviceInput(lines=lines, **conditions)
    answers = DeviceLives(device.lines, rate_lines(device.lines, device), device).answers()
    return [figure for law in LAWS for _, figure in answers[law]]


def never_better(worse, better):
    return all(low <= high * (1 + 1e-8) for low, high in zip(worse, better, strict=True))


@few
@given(lines, line)
def test_more_parts_never_help(lines, extra):
    assert never_better(figures([*lines, extra]), figures(lines))


@few
@given(lines, st.floats(-40, 120), st.floats(0.5, 30))
def test_more_heat_never_helps(lines, temp_c, rise_c):
    assert never_better(figures(lines, use_temp_c=temp_c + rise_c), figures(lines, use_temp_c=temp_c))


@few
@given(lines, st.randoms(use_true_random=False))
def test_splitting_and_reordering_lines_changes_nothing(lines, random):
    pieces = [one | {"quantity": count} for one in lines for count in (1, one["quantity"] - 1)]
    random.shuffle(pieces)
    assert figures(pieces) == pytest.approx(figures(lines), rel=1e-8, abs=1e-300)


@few
@given(lines, st.floats(1, 60))
def test_a_rise_on_every_line_is_a_hotter_device(lines, rise_c):
    risen = figures([one | {"temp_rise_c": rise_c} for one in lines], use_temp_c=30)
    assert risen == pytest.approx(figures(lines, use_temp_c=30 + rise_c), rel=1e-7, abs=1e-300)


@settings(max_examples=40)
@given(
    st.sampled_from([1e-9, 1, 1e12]),
    st.sampled_from([1, 10**9]),
    st.sampled_from([1e-6, 1e5, 1e15]),
    st.sampled_from([-200, 55, 500]),
    st.sampled_from([0.01, 1, 10]),
    st.sampled_from([[], [{"name": "b", "copies": 100, "required": 1}]]),
)
def test_the_edges_of_every_range_give_an_answer(fit, quantity, reference_hours, temp_c, cv, blocks):
    extreme = {"fit": fit, "quantity": quantity, "reference_hours": reference_hours, "block": "b" if blocks else ""}
    result = analyze("device", {"lines": [extreme], "use_temp_c": temp_c, "cv": cv, "blocks": blocks})
    assert 0 < result["dn_exact"]["b10_hours"] < 1.01 * result["dn_exact"]["mttf_hours"]
