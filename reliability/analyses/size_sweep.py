"""Devices of many identical parts: Table 1 and figures 3-6 of Palagin et al. (2010), for any part."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from django.contrib.auth.models import User
from pydantic import Field, model_validator

from components import formatting as show
from components.errors import InputError
from components.handbook import handbook_classes
from reliability.core import dn
from reliability.core.device import (
    DnParts,
    Exponential,
    Life,
    age_at_failure_share,
    crossover_count,
    dn_rule_mean,
    mean_life,
)
from reliability.core.progress import Progress
from reliability.core.units import DEFAULT_REFERENCE_HOURS, DEFAULT_TEMP_C, FIT, HOURS_PER_YEAR
from reliability.kind import common
from reliability.kind.charts import LAW_COLOURS, Axis, Rule, Series, xy_chart
from reliability.kind.definition import Example, Kind
from reliability.kind.estimates import level
from reliability.kind.fields import Celsius, Fit, Hours, KindInput, KindResult, Output, field, refuse
from reliability.kind.laws import LAW_NAMES, dn_mean_step
from reliability.kind.presentation import Chart, Column, Presentation, Step, Table, tex
from reliability.rating import Evidence, Rate, named_part, rate_of

_PAPER_COUNTS = [1000, 20_000, 50_000, 100_000, 200_000]
_PAPER_CONFIDENCES = (0.6, 0.9)
_LAWS = ("exponential", "dn_rule", "dn_exact")
_MAX_CURVES = 7
Count = Annotated[int, Field(ge=1, le=common.MAX_COUNT)]


class SizeSweepInput(KindInput):
    part: int | None = common.part_field(replaces=("fit", "reference_hours", "evidence", "source"))
    fit: Fit | None = field("Or a failure rate", None, unit="FIT")
    reference_hours: Hours | None = field(
        "Reference time", None, unit="h", help="The age at which the rate was observed; 77,600 h if it is not known."
    )
    counts: list[Count] = field("Numbers of parts", _PAPER_COUNTS, min_length=1, max_length=50)
    use_temp_c: Celsius = common.use_temp_field()
    confidence: float = common.confidence_field(help="Applies to a rate that comes from a life test.")
    curve_counts: list[Count] | None = field(
        "Numbers of parts to draw R(t) for", None, min_length=1, max_length=_MAX_CURVES, section=common.ASSUMPTIONS
    )
    reference_temp_c: Celsius = field("Temperature of the rate", DEFAULT_TEMP_C, unit="°C", section=common.ASSUMPTIONS)
    activation_energy_ev: float = common.activation_energy_field(section=common.ASSUMPTIONS)
    cv: float = common.cv_field(section=common.ASSUMPTIONS)
    evidence: Evidence | None = field("A life test or other record; a given rate wins over it", None, hidden=True)
    source: str = field("Where the rate comes from", "", hidden=True, max_length=2000)

    @model_validator(mode="after")
    def _has_a_rate(self) -> Self:
        if self.part and self.fit:
            raise refuse("Give a catalogue part or a rate, not both.", "fit")
        if not (self.part or self.fit or self.evidence):
            raise refuse("Give a catalogue part or a rate.", "fit")
        return self


class SweepRow(Output):
    count: int
    exponential_mttf_hours: float
    dn_rule_mttf_hours: float
    dn_exact_mttf_hours: float


class Sweep(Output):
    confidence: float | None
    """None unless the rate comes from a life test."""
    fit: float
    reference_hours: float
    dn_mean_hours: float
    cv: float
    crossover_count: float
    rows: list[SweepRow]
    chart_rows: list[SweepRow]


class SweepCurve(Output):
    law: str
    count: int
    hours: list[float]
    reliability: list[float]


class SizeSweepResult(Sweep, KindResult):
    other_confidences: list[Sweep]
    curves: list[SweepCurve]


def resolve(given: SizeSweepInput, user: User) -> SizeSweepInput:
    if given.part is None:
        return given
    part = named_part(user, given.part)
    if part.evidence:
        evidence = Evidence.of(part.evidence)
    elif generic := handbook_classes().get(part.handbook_class):
        source = f"MIL-HDBK-217F parts count, {generic.name}, ground benign; it does not follow the temperature"
        evidence = Evidence(basis="declared", fit=generic.fit("GB"), activation_energy_ev=0, source=source)
    else:
        raise InputError(f"{part.part_number} has no reliability data and no handbook class.", field="part")
    return given.model_copy(update={"part": None, "evidence": evidence, "source": part.part_number})


def _rate(given: SizeSweepInput, confidence: float) -> Rate:
    if given.fit:
        rate = Rate(given.fit, given.reference_temp_c, given.activation_energy_ev, given.reference_hours)
    else:
        assert given.evidence
        rate = rate_of(given.evidence, confidence, given.activation_energy_ev)
        rate = replace(rate, reference_hours=given.reference_hours or rate.reference_hours)
    return rate.at(given.use_temp_c)


def _lives(count: int, fit: float, dn_mean_hours: float, cv: float) -> dict[str, Life]:
    return {
        "exponential": Exponential(count * fit * FIT),
        "dn_rule": DnParts(1, dn_rule_mean(count, dn_mean_hours), cv),
        "dn_exact": DnParts(count, dn_mean_hours, cv),
    }


def _sweep(given: SizeSweepInput, confidence: float | None) -> Sweep:
    rate = _rate(given, confidence or given.confidence)
    reference_hours, cv = rate.reference_hours_or(DEFAULT_REFERENCE_HOURS), rate.cv or given.cv
    dn_mean = rate.dn_mean_hours or float(dn.mean_from_rate(rate.fit * FIT, reference_hours, cv))

    def row(count: int) -> SweepRow:
        return SweepRow(
            count=count,
            exponential_mttf_hours=1 / (count * rate.fit * FIT),
            dn_rule_mttf_hours=dn_rule_mean(count, dn_mean),
            dn_exact_mttf_hours=mean_life(DnParts(count, dn_mean, cv)),
        )

    chart_counts = {*given.counts, *(round(count) for count in np.geomspace(1, 2 * max(given.counts), 12))}
    rows = {count: row(count) for count in sorted(chart_counts)}
    return Sweep(
        confidence=confidence,
        fit=rate.fit,
        reference_hours=reference_hours,
        dn_mean_hours=dn_mean,
        cv=cv,
        crossover_count=crossover_count(rate.fit * FIT, dn_mean),
        rows=[rows[count] for count in given.counts],
        chart_rows=list(rows.values()),
    )


def _curve(law: str, count: int, life: Life) -> SweepCurve:
    hours = np.geomspace(age_at_failure_share(life, 1e-3), age_at_failure_share(life, 0.999), 50)
    reliability = np.exp(life.at(hours).log_reliability)
    return SweepCurve(law=law, count=count, hours=hours.tolist(), reliability=reliability.tolist())


def compute(given: SizeSweepInput, progress: Progress) -> SizeSweepResult:
    from_test = not given.fit and given.evidence is not None and given.evidence.basis == "life_test"
    sweep = _sweep(given, given.confidence if from_test else None)
    progress(0.4)
    others = [_sweep(given, other) for other in _PAPER_CONFIDENCES if from_test and other != given.confidence]
    rate = _rate(given, given.confidence)
    assumed = rate.reference_hours is None and rate.dn_mean_hours is None
    return SizeSweepResult(
        **dict(sweep),
        other_confidences=others,
        curves=[
            _curve(law, count, life)
            for count in sorted(set(given.curve_counts or given.counts[:_MAX_CURVES]))
            for law, life in _lives(count, sweep.fit, sweep.dn_mean_hours, sweep.cv).items()
        ],
        warnings=[
            "No test stands behind this rate, so its reference time is assumed to be "
            f"{show.number(sweep.reference_hours, 'h')} at {show.exact(given.use_temp_c, '°C')}. "
            "The DN answers are nearly proportional to that assumption."
        ]
        * assumed,
    )


def _means(row: SweepRow) -> Mapping[str, float]:
    return dict(zip(_LAWS, (row.exponential_mttf_hours, row.dn_rule_mttf_hours, row.dn_exact_mttf_hours), strict=True))


def _at(sweep: Sweep) -> str:
    return f" at {level(sweep.confidence)} confidence" if sweep.confidence else ""


def _table(sweep: Sweep) -> Table:
    columns = [Column(LAW_NAMES[law], unit) for unit in ("h", "years") for law in _LAWS]
    return Table(
        f"Mean life{_at(sweep)}",
        [Column("Parts", style="exact"), *columns],
        [
            [row.count, *(mean / unit for unit in (1, HOURS_PER_YEAR) for mean in _means(row).values())]
            for row in sweep.rows
        ],
        f"One part: {show.number(sweep.fit, 'FIT')}, and a DN mean life of {show.hours(sweep.dn_mean_hours)}. "
        f"The exponential law and the rule cross at {show.number(sweep.crossover_count)} parts.",
    )


def _size_chart(sweeps: Sequence[Sweep]) -> Chart:
    counts = [row.count for row in sweeps[0].chart_rows]
    layers: list[Series | Rule] = [
        Series(
            LAW_NAMES[law],
            counts,
            [_means(row)[law] for row in sweep.chart_rows],
            "line" if sweep is sweeps[0] else "dashed",
            LAW_COLOURS[law],
        )
        for sweep in sweeps
        for law in _LAWS
    ]
    if counts[0] <= sweeps[0].crossover_count <= counts[-1]:
        layers.append(Rule("crossover", x=sweeps[0].crossover_count))
    note = f"Solid{_at(sweeps[0])}; dashed{' and'.join(map(_at, sweeps[1:]))}. " if sweeps[1:] else ""
    axes = Axis("Parts in the device", log=True), Axis("Mean life (h)", log=True)
    return xy_chart(
        "Mean life against size", *axes, layers, note + "The paper's figure 6, with the exact answer added."
    )


def _reliability_chart(result: SizeSweepResult, law: str, note: str) -> Chart:
    curves = [curve for curve in result.curves if curve.law == law]
    layers = [Series(show.counted(curve.count, "part"), curve.hours, curve.reliability) for curve in curves]
    axes = Axis("Age (h)", log=True), Axis("Still working", percent=True)
    return xy_chart(f"R(t): {LAW_NAMES[law]}", *axes, layers, note, half=law != "dn_exact")


def present(given: SizeSweepInput, result: SizeSweepResult) -> Presentation:
    sweeps, row = [result, *result.other_confidences], result.rows[0]
    count, rate, mean = tex(row.count, 10), tex(result.fit * FIT), tex(result.dn_mean_hours)
    origin = "your own figure" if given.fit or not given.evidence else f"{given.source} {given.evidence.source}".strip()
    fitted = _rate(given, given.confidence).dn_mean_hours is not None
    return Presentation(
        f"A device of {show.counted(row.count, 'such part')} lasts {show.hours(row.exponential_mttf_hours)} under the "
        f"exponential law and {show.hours(row.dn_exact_mttf_hours)} under the DN law, for which the paper's rule gives "
        f"{show.number(row.dn_rule_mttf_hours / row.dn_exact_mttf_hours)} times the exact answer. The rule and the "
        f"exponential law cross at {show.number(result.crossover_count)} parts.",
        [
            _size_chart(sweeps),
            *map(_table, sweeps),
            _reliability_chart(result, "exponential", "The paper's figures 3 and 4."),
            _reliability_chart(result, "dn_rule", "The paper's figure 5."),
            _reliability_chart(result, "dn_exact", "Independent DN parts, with no approximation."),
        ],
        [
            *(
                []
                if fitted
                else [dn_mean_step("a part", result.fit, result.reference_hours, result.dn_mean_hours, result.cv)]
            ),
            Step(
                "Constant rates add up.",
                rf"T = \frac{{1}}{{m \lambda}} = \frac{{1}}{{{count} \cdot {rate}}}"
                rf" = {tex(row.exponential_mttf_hours)}\,\text{{h}}",
            ),
            Step(
                "The paper's rule divides by the root of the number of parts.",
                rf"T = \frac{{\mu}}{{\sqrt{{m}}}} = \frac{{{mean}}}{{\sqrt{{{count}}}}}"
                rf" = {tex(row.dn_rule_mttf_hours)}\,\text{{h}}",
            ),
            Step(
                "The exact answer is the area under the product of the parts' curves.",
                rf"T = \int_0^\infty R(t)^{{{count}}}\,dt = {tex(row.dn_exact_mttf_hours)}\,\text{{h}}",
            ),
            Step(
                "The first two meet at this many parts.",
                rf"m = (\lambda\mu)^{{-2}} = ({rate} \cdot {mean})^{{-2}} = {tex(result.crossover_count)}",
            ),
        ],
        [
            f"The rate is {show.number(result.fit, 'FIT')} at {show.exact(given.use_temp_c, '°C')}. Source: {origin}.",
            *(
                [f"Assumed for that record: {given.evidence.assumed}."]
                if given.evidence and given.evidence.assumed and not given.fit
                else []
            ),
            f"The parts fail independently, any failure stops the device, and ν = {show.exact(result.cv)}.",
        ],
    )


KIND = Kind(
    name="size-sweep",
    title="Life against size",
    question="How does a device's life fall with its number of parts, and where do the laws part ways?",
    input=SizeSweepInput,
    result=SizeSweepResult,
    compute=compute,
    present=present,
    resolve=resolve,
    examples=[
        Example(
            "rate",
            "A part of 1.588 FIT",
            lambda: {"fit": 1.588, "reference_hours": 129_550},
            "The bipolar process of Palagin et al. (2010), at 60 % confidence.",
        ),
        Example(
            "paper",
            "Table 1 of Palagin et al.",
            lambda: {
                "evidence": {
                    "basis": "life_test",
                    "units": 9830,
                    "failures": 1,
                    "equivalent_device_hours": 1.2735e9,
                    "source": "a life test recovered from Table 1 of Palagin et al. (2010)",
                },
                "curve_counts": [1000, 10_000, 20_000, 100_000],
            },
            "The paper's cell 320256 (1,000 parts, exponential law, 90 %) is a misprint for 327439.",
        ),
    ],
)
