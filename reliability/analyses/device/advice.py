"""What to change first: steps that need no substitute part, ranked by the mission failures that each prevents."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from components import formatting as show
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import DeviceLives
from reliability.analyses.device.rated_lines import RatedLine, rate_lines
from reliability.core import dn
from reliability.core.device import Exponential, Life, Redundant, Series
from reliability.core.units import FIT, Floats
from reliability.kind.fields import Output
from reliability.kind.presentation import Cell, Column, Table

COOLER_BY_C = 10
MAKERS_RATE_FACTOR = 10
"""The low end of the usual 10 to 1,000 times between a handbook's rate and a maker's."""
_MAKERS_LINES, _DUPLICATES = 5, 3
_LOG_STEP = 0.05
_COPIES_CAVEAT = "Copies are supposed to fail independently, and the change-over never to fail."

Action = Literal["run_cooler", "get_makers_fit", "duplicate"]


class AdviceStep(Output):
    """The device with this one step taken. Figures are under the exponential law, unless their name says DN.

    They are null for cooling a device of which no rate follows the temperature.
    """

    action: Action
    text: str
    caveat: str
    what_if: bool
    """The gain rests on a supposed rate, and changes the estimate but not the device."""
    lines: list[int]
    """The places of the lines concerned, from 0."""
    failures_prevented: float | None = None
    """The share of the device's cumulative hazard at the mission time that goes."""
    mttf_hours: float | None = None
    mttf_gain: float | None = None
    """0.25 is a quarter longer."""
    reliability: float | None = None
    dn_reliability: float | None = None
    added_cost: float | None = None
    currency: str = ""


@dataclass(frozen=True)
class _Group:
    """Lines that are copied together. Those in plain series are one group of one copy."""

    lines: NDArray[np.intp]
    copies: int = 1
    required: int = 1


@dataclass(frozen=True)
class _Layout:
    """A device, with an entry in each array for a rated line in one copy of its group."""

    groups: Sequence[_Group]
    rates_per_hour: Floats
    dn_hazards: Floats | None
    """-ln R at the mission time."""

    def life(self, rates: Floats) -> Life:
        plain, members = 0.0, list[Life]()
        for group in self.groups:
            rate = float(rates[group.lines].sum())
            if group.required == group.copies:
                plain += group.copies * rate
            elif rate:
                members.append(Redundant(Exponential(rate), group.copies, group.required))
        return Series([*members, *([Exponential(plain)] if plain else [])]) if members else Exponential(plain)

    def hazard(self, rates: Floats, hours: float) -> float:
        return -float(self.life(rates).at(np.array([hours])).log_reliability[0])

    def mean_hours(self) -> float:
        """The integral of R(t) over ln t. Constant rates keep it smooth, so that one fixed grid serves."""
        rates = np.array([self.rates_per_hour[group.lines].sum() for group in self.groups])
        first, last = 1e-10 / (rates @ [group.copies for group in self.groups]), 40 / rates.max()
        hours = np.exp(np.arange(math.log(first), math.log(last), _LOG_STEP))
        return float(_LOG_STEP * hours @ np.exp(self.life(self.rates_per_hour).at(hours).log_reliability))


@dataclass(frozen=True)
class _Change:
    action: Action
    text: str
    caveat: str
    lines: NDArray[np.intp]
    layout: _Layout


class _Adviser:
    def __init__(self, device: DeviceInput, rates: Sequence[RatedLine | None], lives: DeviceLives) -> None:
        self._device, self._lives = device, lives
        self.places = np.flatnonzero([rate is not None for rate in rates])
        self._lines = [device.lines[place] for place in self.places]
        self._by_handbook = np.array([rate.source == "handbook" for rate in rates if rate])
        self._quantities = np.array([line.quantity for line in self._lines], dtype=float)
        blocks = np.array([line.block for line in self._lines], dtype=object)
        groups = [_Group(np.flatnonzero(blocks == ""))]
        groups += [_Group(np.flatnonzero(blocks == one.name), one.copies, one.required) for one in device.blocks]
        self.now = _Layout(groups, self._quantities * lives.rates_per_hour, self._dn_hazards(lives.dn_mean_hours))

    def _dn_hazards(self, mean_hours: Floats) -> Floats:
        log_reliability = dn.log_reliability(self._device.mission_hours, mean_hours, self._lives.cvs)
        return np.asarray(-self._quantities * log_reliability)

    def hazard(self, layout: _Layout) -> float:
        return layout.hazard(layout.rates_per_hour, self._device.mission_hours)

    def _largest(self, lines: NDArray[np.intp], count: int) -> NDArray[np.intp]:
        return lines[np.argsort(-self.now.rates_per_hour[lines], kind="stable")[:count]]

    def cooler(self) -> _Change:
        moving = np.flatnonzero(~self._by_handbook)
        phases = [one.model_copy(update={"use_temp_c": one.use_temp_c - COOLER_BY_C}) for one in self._device.phases()]
        cooled = rate_lines([self._lines[line] for line in moving], self._device.model_copy(update={"profile": phases}))
        pace = np.ones(len(self._lines))
        pace[moving] = np.array([rate.fit * FIT for rate in cooled if rate]) / self._lives.rates_per_hour[moving]
        totals = self._lives.counts * self._lives.rates_per_hour
        unmoved = totals[self._by_handbook].sum() / totals.sum()
        caveat = "By the Arrhenius law, with each rate's activation energy."
        if unmoved:
            which = f"Handbook rates, {show.percent(unmoved)} of the total," if len(moving) else "Handbook rates"
            caveat = f"{which} do not follow the temperature, so their gain cannot be shown. Real parts do gain."
        layout = _Layout(
            self.now.groups, self.now.rates_per_hour * pace, self._dn_hazards(self._lives.dn_mean_hours / pace)
        )
        return _Change("run_cooler", f"Run {COOLER_BY_C} °C cooler", caveat, moving, layout)

    def makers_fit(self) -> Iterator[_Change]:
        # A line counts by how much the whole device's hazard falls with it, which is little in a redundant block.
        effect = np.zeros(len(self._lines))
        for group in self.now.groups:
            alone = replace(self.now, groups=[group])
            if total := self.now.rates_per_hour[group.lines].sum():
                effect[group.lines] = self.now.rates_per_hour[group.lines] / total * self.hazard(alone)
        generic = np.flatnonzero(self._by_handbook)
        if not len(lines := generic[np.argsort(-effect[generic], kind="stable")[:_MAKERS_LINES]]):
            return
        supposed, perfect = self.now.rates_per_hour.copy(), self.now.rates_per_hour.copy()
        supposed[lines] /= MAKERS_RATE_FACTOR
        perfect[lines] = 0
        bound = 1 - self.hazard(replace(self.now, rates_per_hour=perfect)) / self.hazard(self.now)
        caveat = (
            f"A what-if: it supposes rates {MAKERS_RATE_FACTOR} times below the handbook's, and no figure could "
            f"remove more than {show.percent(bound)}. It improves the estimate, not the device."
        )
        text = f"Get the maker's FIT for {'; '.join(self._lines[line].label for line in lines)}"
        yield _Change("get_makers_fit", text, caveat, lines, _Layout(self.now.groups, supposed, None))

    def duplicates(self) -> list[_Change]:
        (series, *blocks), changes = self.now.groups, []
        for line in self._largest(series.lines, _DUPLICATES):
            copied = _Group(np.array([line]), 2, 1)
            groups = [_Group(series.lines[series.lines != line]), *blocks, copied]
            text = f"Duplicate {self._lines[line].label} as a block, so that one of two copies is enough"
            changes.append(_Change("duplicate", text, _COPIES_CAVEAT, copied.lines, replace(self.now, groups=groups)))
        for block, group in zip(self._device.blocks, blocks, strict=True):
            groups = [replace(one, copies=one.copies + 1) if one is group else one for one in self.now.groups]
            text = f"Add a copy of the block {block.name}, so that {block.required} of {block.copies + 1} are enough"
            if len(group.lines):
                changes.append(
                    _Change("duplicate", text, _COPIES_CAVEAT, group.lines, replace(self.now, groups=groups))
                )
        return sorted(changes, key=lambda change: self.hazard(change.layout))[:_DUPLICATES]


def _cost_of_a_copy(
    device: DeviceInput, places: list[int], prices: Sequence[tuple[float, str] | None]
) -> tuple[float | None, str]:
    """Of the lines and the rest of their block. Unknown unless each has a price in one currency."""
    if block := device.lines[places[0]].block:
        places = [place for place, line in enumerate(device.lines) if line.block == block and line.status == "fitted"]
    known = [(device.lines[place].quantity * price[0], price[1]) for place in places if (price := prices[place])]
    if len(known) < len(places) or len({currency for _, currency in known}) != 1:
        return None, ""
    return sum(amount for amount, _ in known), known[0][1]


def advise(
    device: DeviceInput,
    rates: Sequence[RatedLine | None],
    lives: DeviceLives,
    prices: Sequence[tuple[float, str] | None],
) -> list[AdviceStep]:
    """The greatest gain first. `rates` and `prices` have an entry for each of the device's lines."""
    adviser = _Adviser(device, rates, lives)
    if not (hazard_now := adviser.hazard(adviser.now)):
        return []
    mean_now = adviser.now.mean_hours()

    def figures(layout: _Layout) -> dict[str, Any]:
        hazard, mean = adviser.hazard(layout), layout.mean_hours()
        return {
            "failures_prevented": 1 - hazard / hazard_now,
            "mttf_hours": mean,
            "mttf_gain": mean / mean_now - 1,
            "reliability": math.exp(-hazard),
            # Hazards at one age combine just as constant rates do over one hour.
            "dn_reliability": None if layout.dn_hazards is None else math.exp(-layout.hazard(layout.dn_hazards, 1.0)),
        }

    def step(change: _Change) -> AdviceStep:
        places = adviser.places[change.lines].tolist()
        cost, currency = _cost_of_a_copy(device, places, prices) if change.action == "duplicate" else (None, "")
        return AdviceStep(
            **figures(change.layout) if places else {},
            action=change.action,
            text=change.text,
            caveat=change.caveat,
            what_if=change.action == "get_makers_fit",
            lines=[] if change.action == "run_cooler" else places,
            added_cost=cost,
            currency=currency,
        )

    steps = map(step, [adviser.cooler(), *adviser.makers_fit(), *adviser.duplicates()])
    return sorted(steps, key=lambda step: -(step.failures_prevented or 0))


def advice_table(steps: Sequence[AdviceStep]) -> Table:
    def row(step: AdviceStep) -> list[Cell]:
        text = step.text if step.text.endswith("…") else f"{step.text}."
        if step.added_cost is not None:
            text += f" Its parts cost {show.money(step.added_cost, step.currency)}."
        if step.action != "duplicate":
            text += f" {step.caveat}"
        return [text, step.failures_prevented, step.mttf_gain, step.reliability, step.dn_reliability]

    columns = [
        Column("Step", style="text"),
        Column("Less risk in the mission", style="percent"),
        Column("Longer mean life", style="percent"),
        Column("Reliability then", style="chance"),
        Column("The same, DN law", style="chance"),
    ]
    note = (
        "Each step is taken alone, and gains do not add up. They are under the exponential law, "
        f"and risk is the cumulative hazard, −ln R, at the mission time. {_COPIES_CAVEAT}"
    )
    return Table("What to change first", columns, [row(step) for step in steps], note)
