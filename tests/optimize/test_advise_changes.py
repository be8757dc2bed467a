"""Each step's gain, against the device analysis of the changed design."""

import math

import pytest

from reliability.analyses.device import checks
from reliability.analyses.device.advice import advise
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import DeviceLives
from reliability.analyses.device.rated_lines import rate_lines

LINES = [
    {"name": "unrated"},
    {"name": "U1", "fit": 900, "activation_energy_ev": 0.4, "unit_price": 3, "quantity": 2},
    {"name": "C1", "handbook_class": "cap_cu"},
    {"name": "Q1", "fit": 4000, "block": "supply", "unit_price": 1, "temp_rise_c": 20},
]
SUPPLY = {"name": "supply", "copies": 3, "required": 2}
MANY = {"name": "supply", "copies": 99, "required": 50}


def device_of(lines=LINES, **conditions):
    device = DeviceInput(**{"lines": lines, "blocks": [SUPPLY]} | conditions)
    rates = rate_lines(device.lines, device)
    return device, rates, DeviceLives(device.lines, rates, device)


def steps_of(*arguments, **conditions):
    device, rates, lives = device_of(*arguments, **conditions)
    return advise(device, rates, lives, checks.unit_prices(device))


def phases(*temperatures):
    return [{"share": 0.5, "use_temp_c": temp_c} for temp_c in temperatures]


@pytest.mark.parametrize(
    ("text", "before", "after", "cost"),
    [
        ("Run 10 °C cooler", {}, {"use_temp_c": 45}, None),
        ("Run 10 °C cooler", {"profile": phases(20, 70)}, {"profile": phases(10, 60)}, None),
        ("Add a copy of the block supply", {}, {"blocks": [SUPPLY | {"copies": 4}]}, 1),
        ("Add a copy", {"blocks": [MANY]}, {"blocks": [MANY | {"copies": 100}]}, 1),
        (
            "Duplicate U1",
            {},
            {"lines": [LINES[1] | {"block": "two"}, *LINES[2:]], "blocks": [SUPPLY, {"name": "two", "copies": 2}]},
            6,
        ),
    ],
)
def test_a_step_gives_what_the_changed_device_has(text, before, after, cost):
    step = next(step for step in steps_of(**before) if step.text.startswith(text))
    old, new = (device_of(**conditions)[2].answers() for conditions in (before, after))
    assert (step.mttf_hours, step.reliability, step.dn_reliability) == pytest.approx(
        (new["exponential"].mttf_hours, new["exponential"].reliability, new["dn_exact"].reliability), rel=1e-7
    )
    assert step.mttf_gain == pytest.approx(new["exponential"].mttf_hours / old["exponential"].mttf_hours - 1)
    hazards = [math.log(answers["exponential"].reliability) for answers in (old, new)]
    assert (step.failures_prevented, step.added_cost) == (pytest.approx(1 - hazards[1] / hazards[0]), cost)


def test_the_handbooks_share_counts_every_copy_of_a_block():
    lines = [{"handbook_class": "res_rm"}, {"fit": 37, "block": "A"}]
    steps = steps_of(lines, blocks=[{"name": "A", "copies": 3, "required": 2}])
    assert "25.0" in next(step.caveat for step in steps if step.action == "run_cooler")


def test_the_gain_of_cooling_handbook_rates_is_unknown_and_a_makers_fit_is_a_what_if():
    steps = steps_of([{"name": "C1", "handbook_class": "cap_cu"}], blocks=[])
    duplicate, makers, cooler = steps
    assert [step.action for step in steps] == ["duplicate", "get_makers_fit", "run_cooler"]
    assert (duplicate.mttf_gain, cooler.mttf_gain) == (pytest.approx(0.5), None)
    assert (makers.what_if, makers.failures_prevented, makers.dn_reliability) == (True, pytest.approx(0.9), None)
    assert "do not follow the temperature" in cooler.caveat
