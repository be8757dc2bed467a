"""The tables of a comparison."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from components import formatting as show
from reliability.analyses.compare.compute import CompareResult, VariantResult, phrases
from reliability.analyses.compare.differences import Difference
from reliability.analyses.compare.input import CompareInput
from reliability.analyses.compare.measures import MEASURES, Measure
from reliability.kind.laws import LAW_NAMES
from reliability.kind.presentation import Cell, Column, Link, Table

_VARIANT = Column("Variant", style="text")


def measures_named(keys: Sequence[str]) -> list[Measure]:
    return [measure for measure in MEASURES if measure.key in keys]


def _limits_text(variant: VariantResult) -> str:
    verdicts = (("missed", variant.missed_limits), ("not confirmed", variant.unconfirmed_limits))
    return "; ".join(f"{verdict}: {phrases(measures_named(keys))}" for verdict, keys in verdicts if keys) or "all met"


def ranking(given: CompareInput, result: CompareResult) -> Table:
    criteria, has_limits = list(result.variants[0].ratios), any(limit is not None for _, limit in given.limits)
    columns = [Column("Rank", style="exact"), _VARIANT, Column("Score", style="percent")]
    columns += [Column(criterion.capitalize(), style="percent") for criterion in criteria]
    columns += [Column("Limits", style="text")] * has_limits + [Column("Beaten on everything by", style="text")]
    rows: list[list[Cell]] = [
        [
            found.rank,
            Link(found.name, reverse("design", args=[variant.design_id])) if variant.design_id else found.name,
            *(found.score, *found.ratios.values()),
            *[_limits_text(found)] * has_limits,
            "; ".join(found.beaten_by) or "—",
        ]
        for variant, found in sorted(zip(given.variants, result.variants, strict=True), key=lambda pair: pair[1].rank)
    ]
    note = "Each criterion is a ratio to the best variant, which has 100 %. The score is their weighted geometric mean."
    return Table("Ranking", columns, rows, note)


def _known(result: CompareResult) -> list[Measure]:
    return [one for one in MEASURES if any(variant.measures[one.key] is not None for variant in result.variants)]


def _cell(measure: Measure, variant: VariantResult, result: CompareResult) -> str:
    value, cost = variant.measures[measure.key], variant.device.cost
    if measure.key == "cost" and len(cost.by_currency) > 1:
        return " + ".join(show.money(amount, currency) for currency, amount in cost.by_currency.items())
    text = measure.text(value, cost.currency)
    values = [other.measures[measure.key] for other in result.variants]
    comparable = measure.key != "cost" or len({other.device.cost.currency for other in result.variants}) == 1
    # The total that omits most would otherwise look best.
    comparable &= len({other.omits.get(measure.key) for other in result.variants}) == 1
    if None not in values and comparable and len({measure.text(other) for other in values}) > 1:
        best = (max if measure.higher_is_better else min)(other or 0 for other in values)
        text += "\N{NO-BREAK SPACE}★" * (value == best)
    return f"{text} (omits {variant.omits[measure.key]})" if measure.key in variant.omits else text


def side_by_side(given: CompareInput, result: CompareResult) -> Table:
    variants = result.variants
    shown = [one for one in MEASURES if one in _known(result) or one.criterion in ("reliability", "cost")]
    rows = [[one.label, *(_cell(one, variant, result) for variant in variants)] for one in shown]

    def add_row(label: str, texts: Sequence[str]) -> None:
        """Of figures that leave out the parts with no rate."""
        omitted = (one.device.counts.unrated if one.device.exponential else 0 for one in variants)
        notes = (f" (omits {show.counted(parts, 'part')})" if parts else "" for parts in omitted)
        rows.append([label, *(text + note for text, note in zip(texts, notes, strict=True))])

    for law in ("exponential", "dn_rule", "dn_exact"):
        answers = [variant.device.answers().get(law) for variant in variants]
        if law != given.law and any(answers):
            means = [show.number(answer.mttf_hours, "h") if answer else "no answer" for answer in answers]
            add_row(f"Mean life: {LAW_NAMES[law]}", means)
    rates = [(one.device.fit, one.device.exponential) for one in variants]
    add_row("Failure rate", ["not constant" if life and not fit else show.number(fit, "FIT") for fit, life in rates])
    rows.append(["Fitted parts", *(f"{variant.device.counts.fitted:,}" for variant in variants)])
    note = (
        "★ marks the best, unless one total omits more than another. "
        f"The first three rows: {LAW_NAMES[given.law]}; mission {show.hours(result.mission_hours)}."
    )
    return Table("Side by side", _variant_columns("Figure", result), rows, note)


def _variant_columns(first: str, result: CompareResult) -> list[Column]:
    return [Column(title, style="text") for title in (first, *(variant.name for variant in result.variants))]


def in_numbers(result: CompareResult) -> Table:
    """The same figures as plain numbers, for a spreadsheet."""
    known = _known(result)
    styles = {"reliability": Column("Survive the mission", style="chance"), "cost": Column("Cost", style="money")}
    columns = [_VARIANT, *(styles.get(one.key) or Column(one.label, one.unit, digits=4) for one in known)]
    rows: list[list[Cell]] = [
        [
            *(variant.name, *(variant.measures[one.key] for one in known), variant.device.cost.currency),
            phrases(measures_named(list(variant.omits))) if variant.omits else "—",
        ]
        for variant in result.variants
    ]
    columns += [Column("Currency", style="text"), Column("Incomplete", style="text")]
    return Table("The figures as numbers", columns, rows, folded=True)


def differences(result: CompareResult) -> Iterator[Table]:
    def table(title: str, subject: str, found: Sequence[Difference]) -> Table:
        rows = [[one.subject, *(value or "none" for value in one.values)] for one in found]
        return Table(title, _variant_columns(subject, result), rows)

    if result.differing_lines:
        yield table("Lines that differ", "Line", result.differing_lines)
    if result.differing_conditions:
        yield table("Conditions that differ", "Condition", result.differing_conditions)
