"""The figures, chart and tables of an optimiser's result."""

from typing import Any

from django.urls import reverse

from components import formatting as show
from reliability.analyses.device.rated_lines import SOURCE_NAMES
from reliability.analyses.optimize.input import OptimizeInput
from reliability.analyses.optimize.objective import judges_mean_life
from reliability.analyses.optimize.options import EXCLUSION_NAMES, HOLD_NAMES
from reliability.analyses.optimize.result import (
    CandidateResult,
    ChoiceFigures,
    FrontPoint,
    LineCandidates,
    OptimizeResult,
    PartSwap,
)
from reliability.kind.charts import GREY, LAW_COLOURS, RED, Axis, Rule, Series, xy_chart
from reliability.kind.presentation import Cell, Chart, Column, Figure, Figures, Link, Table

STANDING_NAMES = {None: "Present part", "approved": "Approved", "equivalent": "Meets the line's needs"}
_SMALLEST_CHARTED_CHANCE = 1e-30


def point_figures(result: OptimizeResult, point: FrontPoint) -> Figures:
    now, currency = result.current, result.currency
    unpriced = f"; omits {show.counted(point.unpriced, 'part')}" if point.unpriced else ""
    unrated = f"; omits {show.counted(point.unrated, 'part')}" if point.unrated else ""
    cost, mean, chance = [], [], []
    if now and point.swaps:
        omitted = f", without {show.counted(now.unpriced, 'part')}" if now.unpriced != point.unpriced else ""
        cost = [("As it is", show.money(now.cost, currency) + omitted)]
        mean = [("As it is", show.number(now.mttf_hours, "h"))]
        chance = [("As it is", show.chance(now.reliability))]
    colour, mission = LAW_COLOURS[result.law], show.hours(result.mission_hours)
    return Figures(
        [
            Figure("Cost of parts", show.money(point.cost, currency), f"One device{unpriced}", cost),
            Figure(
                "Mean life", show.number(point.mttf_hours, "h"), show.years(point.mttf_hours) + unrated, mean, colour
            ),
            Figure("Reliability", show.chance(point.reliability), f"At {mission}{unrated}", chance, colour),
        ]
    )


def front_chart(given: OptimizeInput, result: OptimizeResult, shown: FrontPoint | None, link_prefix: str) -> Chart:
    """A point links to `link_prefix` and its number, relative to the page that the chart is on."""
    by_mean = judges_mean_life(given, given.device)

    def height(figures: ChoiceFigures) -> float:
        return figures.mttf_hours if by_mean else max(figures.failure_probability, _SMALLEST_CHARTED_CHANCE)

    def series(name: str, points: list[ChoiceFigures], mark: Any, colour: str) -> Series:
        return Series(name, [point.cost for point in points], [height(point) for point in points], mark, colour)

    colour, marked = LAW_COLOURS[result.law], list[ChoiceFigures](result.front)
    layers: list[Series | Rule] = [series("The best for its cost", marked, "step", colour)]
    if result.current:
        layers.append(series("The design as it is", [result.current], "points", GREY))
        marked = [*marked, result.current]
    if shown:
        layers.append(
            series("The answer" if shown is result.answer else f"Point {shown.number}", [shown], "points", RED)
        )
    if given.budget is not None and given.budget <= 2 * (result.front[-1].cost or 0):
        layers.append(Rule("budget", x=given.budget))
    target = given.target_mttf_hours if by_mean else given.target_reliability and 1 - given.target_reliability
    layers += [Rule("target", y=target)] if target else []

    heights = [*map(height, marked), *([target] if target else [])]
    x = Axis(f"Cost of one device's parts ({result.currency})".removesuffix(" ()"), zero=False)
    y = Axis("Mean life (h)", zero=max(heights) > 2 * min(heights))
    if not by_mean:
        y = Axis("Chance of failure in the mission", log=True, domain=(min(heights) / 1.3, 1.3 * max(heights)))
        y = y if max(heights) > 30 * min(heights) or max(heights) < 1e-5 else Axis(y.title, percent=True)
    note = "On the page, a click on a point lists its parts."
    note += " There can be more choices between the points." if len(result.front) >= given.front_points else ""
    chart = xy_chart("Cost against reliability", x, y, layers, note)
    values = [
        {
            "x": point.cost,
            "y": height(point),
            "point": point.number,
            "label": f"Point {point.number}",
            "swaps": len(point.swaps),
            "link": f"{link_prefix}{point.number}/",
        }
        for point in result.front
    ]
    tooltip = [{"field": "point", "title": "Point"}, x.tooltip("x"), y.tooltip("y")]
    tooltip += [{"field": "swaps", "title": "Swaps"}] if result.current else []
    place = {"x": x.encoding("x"), "y": y.encoding("y")}

    def dots(encoding: dict[str, Any], **mark: Any) -> dict[str, Any]:
        return {"data": {"values": values}, "mark": {"type": "circle", **mark}, "encoding": place | encoding}

    # Unseen dots lie on top and take the clicks: wide ones for a finger, and then narrow ones where points crowd.
    wide = dots({"tooltip": tooltip}, size=450, opacity=0, cursor="pointer", aria=False)
    narrow = dots({"tooltip": tooltip, "description": {"field": "label"}}, size=60, opacity=0, cursor="pointer")
    line, *others = chart.spec["layer"]
    drawn = [line, dots({}, size=45, opacity=1, color=colour, aria=False), *others, wide, narrow]
    return Chart(chart.title, {**chart.spec, "layer": drawn}, chart.note)


def _part(name: str, part_id: int | None) -> Cell:
    return Link(name, reverse("part-detail", args=[part_id])) if part_id else name


def _remarks(swap: PartSwap) -> str:
    unlike = "A maker's rate against a handbook's." if swap.old_source == "handbook" else "A handbook rate."
    return " ".join([unlike, *swap.doubts] if swap.unlike else swap.doubts)


def swaps_table(result: OptimizeResult, point: FrontPoint) -> Table:
    def rate(label: str) -> Column:
        return Column(label, "FIT")

    def price(label: str) -> Column:
        return Column(label, result.currency, "money")

    columns = [Column("Line", style="text"), Column("Qty", style="exact")]
    rows: list[list[Cell]]
    if result.current:
        columns += [Column("From", style="text"), Column("To", style="text")]
        columns += [rate("Old rate"), rate("New rate"), price("Old price"), price("New price")]
        rows = [
            [
                *(swap.name, swap.quantity, swap.replaces, _part(swap.part, swap.part_id)),
                *(swap.old_fit, swap.fit, swap.old_unit_price, swap.unit_price),
            ]
            for swap in point.swaps
        ]
    else:
        columns += [Column("Part", style="text"), rate("Rate"), price("Price")]
        rows = [[swap.name, swap.quantity, swap.part, swap.fit, swap.unit_price] for swap in point.swaps]
    if any(remarks := [_remarks(swap) for swap in point.swaps]):
        columns.append(Column("Check", style="text"))
        rows = [[*row, remark] for row, remark in zip(rows, remarks, strict=True)]
    title = "The swaps" if result.current else "The parts"
    return Table(title, columns, rows, "Rates and prices are those of one part.")


def front_table(result: OptimizeResult) -> Table:
    columns = [Column("Point", style="exact"), Column("Cost", result.currency, "money"), Column("Mean life", "h")]
    columns += [Column("Reliability", style="chance"), Column("Proof", style="text")]
    columns += [Column("Swaps", style="exact"), Column("Not like for like", style="exact")] if result.current else []
    rows: list[list[Cell]] = [
        [
            *(point.number, point.cost, point.mttf_hours, point.reliability),
            "Proven" if point.optimal else f"Gap {show.percent(point.gap)}",
            *((len(point.swaps), sum(swap.unlike for swap in point.swaps)) if result.current else ()),
        ]
        for point in result.front
    ]
    return Table("The front", columns, rows, folded=True)


def candidate_status(line: LineCandidates, candidate: CandidateResult) -> str:
    if candidate.standing is None and (reason := line.held or candidate.excluded):
        return f"Present part; {HOLD_NAMES.get(reason, 'out of its temperature range').lower()}"
    if candidate.excluded:
        return EXCLUSION_NAMES[candidate.excluded]
    return STANDING_NAMES.get(candidate.standing, "Accepted with unknown ratings")


def candidates_table(result: OptimizeResult) -> Table:
    columns = [Column("Line", style="text"), Column("Part", style="text"), Column("Rate", "FIT")]
    columns += [Column("Unit price", style="money"), Column("Currency", style="text"), Column("Standing", style="text")]
    columns += [Column("Source of the rate", style="text")] if result.current else []
    rows = [
        [
            *(line.name, _part(one.name, one.part_id), one.fit, one.unit_price, one.currency),
            " ".join([f"{candidate_status(line, one)}.", *one.doubts]),
            *([one.source and f"{SOURCE_NAMES[one.source]}: {one.provenance}"] if result.current else []),
        ]
        for line in result.lines
        for one in line.candidates
    ]
    return Table("Every candidate", columns, rows, folded=True)
