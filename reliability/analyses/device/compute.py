"""Rated lines -> the result."""

from collections.abc import Callable, Sequence
from typing import Any, get_args

import numpy as np

from components import formatting as show
from reliability.analyses.device import checks
from reliability.analyses.device.advice import advise
from reliability.analyses.device.input import DeviceInput, DeviceLine
from reliability.analyses.device.lives import DeviceLives, charted_ages
from reliability.analyses.device.rated_lines import RatedLine, RateSource, rate_lines
from reliability.analyses.device.result import (
    Counts,
    DeviceResult,
    LifeAtTemperature,
    LineResult,
    ReferenceTimeSensitivity,
    SourceShare,
)
from reliability.analyses.device.wording import some_of
from reliability.core import dn
from reliability.core.progress import Progress, stage
from reliability.core.units import DEFAULT_TEMP_C, FIT
from reliability.kind.laws import Curves

Rates = Sequence[RatedLine | None]
_CHART_TEMPERATURES_C = (-10, 10, 25, 40, 55, 70, 85, 105, 125)
_UNCONFIRMED = "Do not report the requirement as met: it is neither met nor missed."


def _placements(device: DeviceInput, rates: Rates, test: Callable[[DeviceLine, RatedLine | None], object]) -> int:
    return sum(line.quantity for line, rate in zip(device.lines, rates, strict=True) if test(line, rate))


def _is_doubtful(line: DeviceLine, rate: RatedLine | None) -> bool:
    return line.needs_review and not (rate and rate.source == "own")


def _counts(device: DeviceInput, rates: Rates) -> Counts:
    return Counts(
        listed=sum(line.quantity for line in device.lines),
        fitted=_placements(device, rates, lambda line, _: line.status == "fitted"),
        not_fitted=_placements(device, rates, lambda line, _: line.status == "not_fitted"),
        non_components=_placements(device, rates, lambda line, _: line.status == "non_component"),
        unrated=_placements(device, rates, lambda line, rate: line.status == "fitted" and not rate),
        estimated=_placements(device, rates, lambda _, rate: rate and rate.estimated),
        needs_review=_placements(device, rates, _is_doubtful),
    )


def _line_figures(lives: DeviceLives, b10_hours: float) -> list[dict[str, float]]:
    """For each rated line."""
    total_fit = lives.counts * lives.rates_per_hour / FIT
    dn_hazard = -lives.counts * dn.log_reliability(b10_hours, lives.dn_mean_hours, lives.cvs)
    columns = (total_fit, total_fit / total_fit.sum(), dn_hazard / dn_hazard.sum(), lives.dn_mean_hours)
    names = ("total_fit", "share", "dn_share", "dn_mean_hours")
    return [dict(zip(names, row, strict=True)) for row in np.column_stack(columns).tolist()]


def _line_results(
    device: DeviceInput, rates: Rates, figures: list[dict[str, float]], prices: Sequence[checks.Price | None]
) -> list[LineResult]:
    copied = (
        "source",
        "provenance",
        "handbook_class",
        "estimated",
        "fit",
        "reference_hours",
        "reference_hours_assumed",
    )
    remaining, results = iter(figures), []
    for line, rate, price in zip(device.lines, rates, prices, strict=True):
        values: dict[str, Any] = {name: getattr(rate, name) for name in copied} | next(remaining) if rate else {}
        values |= {"unit_price": price[0], "currency": price[1]} if price else {}
        doubtful = _is_doubtful(line, rate)
        results.append(
            LineResult(name=line.label, quantity=line.quantity, status=line.status, needs_review=doubtful, **values)
        )
    return results


def _sources(lines: Sequence[LineResult]) -> list[SourceShare]:
    total_fit = sum(line.total_fit or 0 for line in lines)
    return [
        SourceShare(
            source=source,
            placements=sum(line.quantity for line in its),
            fit=sum(line.total_fit or 0 for line in its),
            share=sum(line.total_fit or 0 for line in its) / total_fit,
        )
        for source in get_args(RateSource)
        if (its := [line for line in lines if line.source == source])
    ]


def _sensitivity(device: DeviceInput, rates: Rates) -> ReferenceTimeSensitivity | None:
    if not (placements := _placements(device, rates, lambda _, rate: rate and rate.reference_hours_assumed)):
        return None
    half, twice = (DeviceLives(device.lines, rates, device, factor).mean_lives() for factor in (0.5, 2))
    return ReferenceTimeSensitivity(placements=placements, at_half=half, at_twice=twice)


def _by_temperature(
    device: DeviceInput, rates: Rates, lives: DeviceLives, progress: Progress
) -> list[LifeAtTemperature]:
    """With every phase at the one temperature. Handbook rates do not follow it."""
    moving = [index for index, rate in enumerate(rates) if rate and rate.source != "handbook"]
    unmoved = None if moving else lives.mean_lives()
    temperatures = sorted({*_CHART_TEMPERATURES_C, *(() if device.profile else (device.use_temp_c,))})
    rows, moved = [], list(rates)
    for done, temp_c in enumerate(temperatures):
        progress(done / len(temperatures))
        there = device.model_copy(update={"use_temp_c": temp_c, "profile": []})
        for index, rate in zip(moving, rate_lines([device.lines[index] for index in moving], there), strict=True):
            moved[index] = rate
        means = unmoved or DeviceLives(device.lines, moved, device).mean_lives()
        rows.append(LifeAtTemperature(use_temp_c=temp_c, **dict(means)))
    return rows


def _curves(lives: DeviceLives, mission_hours: float) -> Curves:
    laws = lives.laws()
    return Curves.of(laws, *charted_ages(laws.values(), mission_hours))


def _warnings(device: DeviceInput, result: DeviceResult) -> list[str]:
    lines = [(line, found) for line, found in zip(device.lines, result.lines, strict=True) if line.status == "fitted"]
    evidence = [(line, line.catalogue.evidence) for line, found in lines if line.catalogue and found.source != "own"]
    about_lines = {
        "The total is incomplete, so the true life is shorter. These have no rate: {}.": [
            line.label for line, found in lines if line.quantity and not found.source
        ],
        "These are used outside their rated temperature range, where their rates do not hold: {}.": [
            found.name for found in result.out_of_range
        ],
        "Check what VLCAD made of these lines: {}.": [found.name for found in result.lines if found.needs_review],
        "These rates are for a junction temperature, and their lines have no temperature rise: {}.": [
            line.label
            for line, record in evidence
            if record and record.temperature_kind == "junction" and not line.temp_rise_c
        ],
        "The forecast for these lines reaches beyond the maker's data: {}.": [
            line.label for line, _ in lines if line.forecast and line.forecast.extrapolated
        ],
        "A DN law was fitted to these parts' failure data, so their forecast moves only the exponential law: {}.": [
            line.label for line, record in evidence if line.forecast and record and record.dn_mean_hours
        ],
        "These are invented teaching parts: {}.": [
            line.label for line, _ in lines if line.catalogue and line.catalogue.illustrative
        ],
    }
    warnings = [text.format(some_of(names)) for text, names in about_lines.items() if names]
    handbook = next((source for source in result.sources if source.source == "handbook"), None)
    if handbook and len(result.sources) > 1:
        warnings.append(
            f"The total mixes handbook rates ({show.percent(handbook.share)} of it) with makers' or your own "
            f"({show.percent(1 - handbook.share)}). A handbook rate is often 10 to 1,000 times a maker's life-test "
            "figure, and does not follow the use temperature."
        )
    elif handbook:
        warnings.append(
            "Every rate is a handbook figure, which follows the environment and not the use temperature or confidence. "
            "Makers' life-test figures are often 10 to 1,000 times lower."
        )
    if result.exponential and not result.dn_rule:
        warnings.append(
            "With redundancy the device's rate is not constant and the paper has no rule, "
            "so there is no total FIT and no answer by the rule."
        )
    rated_blocks = {line.block for line, found in lines if found.source}
    if empty := [block.name for block in device.blocks if block.name not in rated_blocks]:
        warnings.append(f"These blocks have no rated line, and so no effect: {some_of(empty)}.")
    if device.profile and device.use_temp_c not in (DEFAULT_TEMP_C, *(phase.use_temp_c for phase in device.profile)):
        warnings.append(
            f"The phases replace the use temperature, so {show.exact(device.use_temp_c, '°C')} is not used."
        )
    if result.leaves_requirement_undecided():
        warnings.insert(0, _UNCONFIRMED)
    return warnings + device.file_warnings


def compute(device: DeviceInput, progress: Progress) -> DeviceResult:
    rates = rate_lines(device.lines, device)
    progress(0.1)
    counts, prices = _counts(device, rates), checks.unit_prices(device)
    answers, figures, life = {}, [], dict[str, Any]()
    if any(rates):
        lives = DeviceLives(device.lines, rates, device)
        answers = lives.answers()
        figures = _line_figures(lives, answers["dn_exact"].b10_hours)
        life = {"fit": lives.fit, **answers, "curves": _curves(lives, device.mission_hours)}
        progress(0.25)
        life["advice"] = advise(device, rates, lives, prices)
        life["assumed_reference_time"] = _sensitivity(device, rates)
        life["by_temperature"] = _by_temperature(device, rates, lives, stage(progress, 0.35, 0.95))
    lines = _line_results(device, rates, figures, prices)
    result = DeviceResult(
        **life,
        complete=not counts.unrated,
        requirement=checks.requirement(device, answers, counts.unrated),
        counts=counts,
        cost=checks.cost(device, prices),
        sources=_sources(lines),
        out_of_range=checks.out_of_range(device),
        unknown_temperature_range=_placements(
            device, rates, lambda line, _: line.status == "fitted" and None in checks.rated_range_c(line)
        ),
        lines=lines,
        warnings=[],
    )
    return result.model_copy(update={"warnings": _warnings(device, result)})
