"""Analyses each variant, and judges them against one another."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from components import formatting as show
from reliability.analyses.channel import budget
from reliability.analyses.channel.budget import ChannelResult, listed
from reliability.analyses.compare.differences import Difference, differing_conditions, differing_lines
from reliability.analyses.compare.input import CompareInput
from reliability.analyses.compare.judging import Jury, Standing
from reliability.analyses.compare.measures import Measure, readings
from reliability.analyses.device.compute import compute as compute_device
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import DeviceLives, charted_ages
from reliability.analyses.device.rated_lines import rate_lines
from reliability.analyses.device.result import DeviceResult
from reliability.core.device import Life, reliability
from reliability.core.progress import Progress, no_progress, stage
from reliability.kind.fields import KindResult

_CURVE_POINTS = 121


class VariantResult(Standing):
    name: str
    measures: dict[str, float | None]
    """Those of reliability are under the chosen law, at the comparison's mission time."""
    omits: dict[str, str]
    """What each incomplete measure leaves out."""
    curves: dict[str, list[float]]
    """R(t) under each law, at the comparison's `hours`."""
    device: DeviceResult
    channel: ChannelResult | None


class CompareResult(KindResult):
    best: list[str]
    """The variants of rank 1; empty if every one misses a limit, or there is no score."""
    variants: list[VariantResult]
    """In the order of the input."""
    mission_hours: float
    scored_measures: list[str]
    uneven_measures: list[str]
    """Scored, although the variants' totals omit different things. The ranking is then provisional."""
    differing_lines: list[Difference]
    differing_conditions: list[Difference]
    hours: list[float]

    def misses_requirement(self) -> bool:
        return all(variant.limits_met is False for variant in self.variants)

    def leaves_requirement_undecided(self) -> bool:
        return not (self.misses_requirement() or any(variant.limits_met for variant in self.variants))


def _laws(device: DeviceInput) -> dict[str, Life]:
    rates = rate_lines(device.lines, device)
    return DeviceLives(device.lines, rates, device).laws() if any(rates) else {}


def _ages(all_laws: Sequence[Mapping[str, Life]], mission_hours: float) -> list[float]:
    lives = [life for laws in all_laws for life in laws.values()]
    return np.geomspace(*charted_ages(lives, mission_hours), _CURVE_POINTS).tolist() if lives else []


def phrases(measures: Sequence[Measure]) -> str:
    return listed([measure.phrase for measure in measures])


def _fairness_warnings(jury: Jury, result: CompareResult) -> Iterator[str]:
    if partly_known := [one for one in jury.left_out if any(value is not None for value in jury.values(one))]:
        lacking = [one.name for one in result.variants if any(one.measures[m.key] is None for m in partly_known)]
        yield f"The score leaves out {phrases(partly_known)}: unknown for {listed(lacking)}."
    if not jury.one_currency:
        yield "The prices are in different currencies, which are not converted, so cost is not compared."
    if jury.uneven:
        yield (
            f"The variants' totals for {phrases(jury.uneven)} omit different things, which flatters the one that "
            "omits more. Fill the gaps before you rely on the ranking."
        )
    if jury.overstated:
        yield (
            f"Every variant's total for {phrases(jury.overstated)} omits the same things. The ratios of such partial "
            "totals overstate the differences, and so weigh too much in the score."
        )
    if changed := [one.subject.partition(" (")[0] for one in result.differing_conditions if one.subject != "Blocks"]:
        yield f"The variants are not under the same conditions. They differ in: {', '.join(changed)}."
    by_handbook = [
        [sum(one.placements for one in variant.device.sources if (one.source == "handbook") == flag) for flag in (1, 0)]
        for variant in result.variants
    ]
    if any(a[0] < b[0] and a[1] > b[1] for a in by_handbook for b in by_handbook):
        yield (
            "Some parts have a handbook rate in one variant and a maker's or your own in another. A handbook rate is "
            "often 10 to 1,000 times higher, so a gain may come from the source of the figure and not from the part."
        )


def _variant_warnings(given: CompareInput, result: CompareResult) -> Iterator[str]:
    """What would make a variant a poor choice, whatever its score."""
    for variant, found in zip(given.variants, result.variants, strict=True):
        if variant.no_channel_reason:
            yield f"{found.name}: its signal path cannot be calculated. {variant.no_channel_reason}"
        if found.device.out_of_range:
            lines = show.counted(len(found.device.out_of_range), "line")
            yield f"{found.name} has {lines} outside the rated temperature range, where rates do not hold."
        if found.device.misses_requirement():
            yield f"{found.name} misses its own requirement."
        if found.channel and found.channel.aliases:
            yield f"{found.name} has a bandwidth above half its sample rate, so it will alias."
        if any(line.catalogue and line.catalogue.illustrative for line in variant.device.lines):
            yield f"{found.name} has invented teaching parts."


def compute(given: CompareInput, progress: Progress) -> CompareResult:
    inputs, share = [variant.device for variant in given.variants], 0.9 / len(given.variants)
    mission_hours = given.mission_hours or inputs[0].mission_hours
    devices, channels, all_laws, all_readings = [], [], [], []
    for place, variant in enumerate(given.variants):
        devices.append(compute_device(variant.device, stage(progress, place * share, (place + 1) * share)))
        channels.append(budget.compute(variant.channel, no_progress) if variant.channel else None)
        all_laws.append(_laws(variant.device))
        if answer := devices[-1].answers().get(given.law):
            answer = answer.model_copy(update={"reliability": reliability(all_laws[-1][given.law], mission_hours)})
        all_readings.append(readings(variant.device, devices[-1], answer, channels[-1]))

    jury = Jury(given, all_readings, len({name for device in devices for name in device.cost.by_currency}) <= 1)
    hours = _ages(all_laws, mission_hours)
    variants = [
        VariantResult(
            **dict(standing),
            name=name,
            measures={key: reading.value for key, reading in found.items()},
            omits={key: reading.omits for key, reading in found.items() if reading.omits and reading.value is not None},
            curves={law: np.exp(life.at(np.array(hours)).log_reliability).tolist() for law, life in laws.items()},
            device=device,
            channel=channel,
        )
        for standing, name, found, laws, device, channel in zip(
            jury.standings(), given.names(), all_readings, all_laws, devices, channels, strict=True
        )
    ]
    progress(0.95)
    result = CompareResult(
        best=[one.name for one in variants if one.rank == 1 and one.limits_met is not False and jury.scored],
        variants=variants,
        mission_hours=mission_hours,
        scored_measures=[measure.key for measure in jury.scored],
        uneven_measures=[measure.key for measure in jury.uneven],
        differing_lines=differing_lines(inputs, devices),
        differing_conditions=differing_conditions(inputs),
        hours=hours,
        warnings=[],
    )
    warnings = [*_fairness_warnings(jury, result), *_variant_warnings(given, result)]
    return result.model_copy(update={"warnings": warnings})
