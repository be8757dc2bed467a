"""What a device result says: the answer first, then the charts, the detail and the working."""

from collections.abc import Iterator, Sequence

from components import formatting as show
from reliability.analyses.device import tables
from reliability.analyses.device.advice import advice_table
from reliability.analyses.device.diagram import block_diagram
from reliability.analyses.device.explanation import assumptions, steps, why_they_differ
from reliability.analyses.device.input import DeviceInput
from reliability.analyses.device.lives import MeanLives
from reliability.analyses.device.rated_lines import SOURCE_NAMES
from reliability.analyses.device.result import DeviceResult, LineResult
from reliability.designs.schema import shortened
from reliability.kind.charts import LAW_COLOURS, Axis, Bar, Rule, Series, bar_chart, xy_chart
from reliability.kind.laws import LAW_NAMES
from reliability.kind.presentation import Block, Chart, Figure, Figures, Presentation, Tone

_BARS = 10


def _largest(device: DeviceInput, result: DeviceResult, share: str) -> list[tuple[str, float]]:
    def title(line: LineResult, what: str) -> str:
        name = shortened(line.name, 18) if what else line.name
        return f"{name} ({what[:24]})" if what and what != line.name else line.name

    pairs = zip(device.lines, result.lines, strict=True)
    ranked = sorted((pair for pair in pairs if pair[1].source), key=lambda pair: -getattr(pair[1], share))
    return [(title(found, line.value or line.part_number), getattr(found, share)) for line, found in ranked[:_BARS]]


def _answer(device: DeviceInput, result: DeviceResult) -> str:
    verdict = f"{result.requirement.verdict} " if result.requirement else ""
    if not (result.exponential and result.dn_exact):
        if not result.counts.fitted:
            return f"{verdict}No line is a fitted component, so there is no life to calculate."
        return f"{verdict}No line has a rate, so the life is unknown. Give each a part, a handbook class or a FIT."
    name, share = _largest(device, result, "share")[0]
    omitted = (
        f", leaving out {show.counted(result.counts.unrated, 'part')} with no rate" if result.counts.unrated else ""
    )
    limit = "limits it most" if result.fit else "has the largest rate"
    return (
        f"{verdict}The device's mean life is {show.hours(result.exponential.mttf_hours)} under the exponential law and "
        f"{show.hours(result.dn_exact.mttf_hours)} under the DN law{omitted}. The line that "
        f"{limit} is {name}, with {show.percent(share)} of the parts' failure rate."
    )


def _tone(result: DeviceResult) -> Tone:
    if result.misses_requirement():
        return "bad"
    if not result.complete or not result.exponential or result.out_of_range or result.leaves_requirement_undecided():
        return "caution"
    return "good" if result.requirement and result.requirement.met else "neutral"


def _laws(result: DeviceResult) -> Figures:
    caveat = "" if result.complete else f"; omits {show.counted(result.counts.unrated, 'part')}"
    answers = result.answers()
    no_rule = Figure(
        LAW_NAMES["dn_rule"], "no answer", "The paper has no rule for redundancy.", (), LAW_COLOURS["dn_rule"]
    )
    laws = ("exponential", "dn_rule", "dn_exact")
    return Figures([answers[law].figure(law, caveat) if law in answers else no_rule for law in laws])


def _totals(device: DeviceInput, result: DeviceResult) -> Figures:
    counts, cost = result.counts, result.cost
    left_out = [
        ("Not fitted", counts.not_fitted),
        ("Not components", counts.non_components),
        ("With no rate", counts.unrated),
    ]
    listed = f"Of {counts.listed:,} listed" + ", in one copy of each block" * any(b.copies > 1 for b in device.blocks)
    parts = Figure("Fitted parts", f"{counts.fitted:,}", listed, [(n, f"{c:,}") for n, c in left_out if c])
    rate_note = "Failures in 10⁹ h" if result.complete else f"Omits {show.counted(counts.unrated, 'part')}"
    rate = Figure(
        "Failure rate",
        "not constant" if result.exponential and result.fit is None else show.number(result.fit, "FIT"),
        rate_note,
        [(SOURCE_NAMES[source.source], show.percent(source.share)) for source in result.sources],
    )
    amounts = " + ".join(show.money(amount, currency) for currency, amount in sorted(cost.by_currency.items()))
    if cost.by_currency:
        note = f"Omits {show.counted(cost.unpriced, 'part')} with no price" if cost.unpriced else "Every part is priced"
        price = Figure("Cost of parts", amounts, note, [("Devices built", f"{device.build_quantity:,}")])
    else:
        price = Figure("Cost of parts", show.UNKNOWN, "No part has a price")
    return Figures([rate, parts, price])


def _limiting_charts(device: DeviceInput, result: DeviceResult) -> Iterator[Chart]:
    for share, law, title, axis in (
        ("share", "exponential", "What limits it: exponential", "Share of the failure rate"),
        ("dn_share", "dn_exact", "What limits it: DN", "Share of the failures up to B10"),
    ):
        bars = [Bar(name, value, colour=LAW_COLOURS[law]) for name, value in _largest(device, result, share)]
        note = "" if result.fit else "Shares of the parts' failures; a redundant block survives some of them."
        yield bar_chart(title, Axis(axis, percent=True), "Line", bars, note, half=True)


def _means(rows: Sequence[MeanLives], law: str) -> list[float | None]:
    return [getattr(row, f"{law}_mttf_hours") for row in rows]


def _temperature_chart(device: DeviceInput, result: DeviceResult) -> Chart:
    rows = result.by_temperature
    temperatures = [row.use_temp_c for row in rows]
    layers: list[Series | Rule] = [
        Series(LAW_NAMES[law], temperatures, _means(rows, law), colour=LAW_COLOURS[law]) for law in result.answers()
    ]
    layers += [] if device.profile else [Rule("use", x=device.use_temp_c)]
    handbook = next((source for source in result.sources if source.source == "handbook"), None)
    note = ""
    if handbook:
        note = (
            f"Handbook rates, {show.percent(handbook.share)} of the total here, follow the environment and not the "
            "temperature. The real device is more sensitive to heat than this shows."
        )
    means = [mean for law in result.answers() for mean in _means(rows, law) if mean]
    life = Axis("Mean life (h)", log=max(means) > 10 * min(means))
    return xy_chart("Life against temperature", Axis("Use temperature (°C)", zero=False), life, layers, note)


def _blocks(device: DeviceInput, result: DeviceResult) -> Iterator[Block]:
    if result.curves:
        yield _laws(result)
    yield _totals(device, result)
    if result.curves:
        yield from result.curves.charts(device.mission_hours)
        yield from _limiting_charts(device, result)
    if result.advice:
        yield advice_table(result.advice)
    if device.blocks:
        yield block_diagram(device, result)
    yield from tables.problem_tables(device, result)
    if result.curves:
        yield why_they_differ(result)
        yield tables.rated_lines(device, result)
    # Handbook rates alone would draw level lines, as if heat did no harm.
    if any(source.source != "handbook" for source in result.sources):
        yield _temperature_chart(device, result)
    yield from tables.supporting_tables(device, result)


def present(device: DeviceInput, result: DeviceResult) -> Presentation:
    blocks = list(_blocks(device, result))
    return Presentation(
        _answer(device, result), blocks, steps(device, result), assumptions(device, result), _tone(result)
    )
