"""Builds the usual charts, with titled axes, tooltips and colours that mean the same law everywhere."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any, Literal

from reliability.kind.presentation import Chart

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, PURPLE, RED, SKY, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#D55E00",
    "#56B4E9",
    "#808892",
)
LAW_COLOURS = {
    "exponential": BLUE,
    "dn_rule": ORANGE,
    "dn_exact": GREEN,
    "dn": GREEN,
    "weibull": RED,
    "weak_fraction": PURPLE,
    "observed": GREY,
}
_SPARE_COLOURS = (SKY, RED, PURPLE, ORANGE, GREEN, BLUE, GREY)
_LEGEND = {"title": None, "orient": "top", "labelLimit": 320, "columns": 3, "symbolOpacity": 1}

Values = Collection[float | None]


@dataclass(frozen=True)
class Axis:
    title: str
    """With its unit: "Age (h)"."""
    log: bool = False
    percent: bool = False
    zero: bool = True
    domain: tuple[float, float] | None = None
    ticks: tuple[float, ...] = ()

    def with_round_ticks(self, values: Values) -> "Axis":
        """Left to itself, a logarithmic axis may label 2,000 and 20,000 and leave 10,000 bare."""
        shown = self.domain or [value for value in values if value is not None and self.shows(value)]
        if self.ticks or not self.log or not shown or max(shown) < 8 * min(shown):
            return self
        low, high = math.log10(min(shown)), math.log10(max(shown))
        steps = (1,) if high - low > 2.2 else (1, 2, 5)
        powers = range(math.floor(low), math.ceil(high) + 1, max(1, math.ceil((high - low) / 8)))
        return replace(self, ticks=tuple(step * 10.0**power for power in powers for step in steps))

    def shows(self, value: float | None) -> bool:
        return value is not None and math.isfinite(value) and (value > 0 or not self.log)

    def holds(self, value: float | None) -> bool:
        low, high = self.domain or (-math.inf, math.inf)
        return value is not None and self.shows(value) and low <= value <= high

    def encoding(self, name: str) -> dict[str, Any]:
        scale: dict[str, Any] = {"type": "log", "nice": False} if self.log else {"zero": self.zero}
        if self.domain:
            scale |= {"domain": list(self.domain), "nice": False}
        axis: dict[str, Any] = {"tickCount": 6, "labelOverlap": True, "labelSeparation": 8}
        if self.percent:
            axis["labelExpr"] = "format(100 * datum.value, '.6~r') + ' %'"
        else:
            shape = "datum.value && abs(datum.value) < 1e-3 ? '.3~e' : abs(datum.value) >= 1e6 ? '.4~s' : ',.6~r'"
            axis["labelExpr"] = (
                f"format(datum.value, {shape})" if self.ticks else f"datum.label && format(datum.value, {shape})"
            )
        if self.ticks:
            axis["values"] = list(self.ticks)
        return {"field": name, "type": "quantitative", "title": self.title, "scale": scale, "axis": axis}

    def tooltip(self, name: str) -> dict[str, Any]:
        return {"field": name, "title": self.title, "format": ".4~p" if self.percent else ",.4~r"}


@dataclass(frozen=True)
class Series:
    """Points that an axis cannot show, such as zero on a logarithmic one, are left out."""

    name: str
    x: Values
    y: Values
    mark: Literal["line", "dashed", "step", "points"] = "line"
    colour: str = ""
    low: Values | None = None
    high: Values | None = None
    """With `low`: a band around a line, or error bars on points."""


@dataclass(frozen=True)
class Rule:
    """A labelled straight line across the chart, at `x` or at `y`."""

    name: str
    x: float | None = None
    y: float | None = None
    colour: str = GREY


def _short(value: Any) -> float:
    return float(f"{value:.7g}")


def _series_layers(series: Series, x: Axis, y: Axis, colour: dict[str, Any]) -> list[dict[str, Any]]:
    points = [
        {"x": _short(at), "y": _short(value), "name": series.name}
        for at, value in zip(series.x, series.y, strict=True)
        if x.shows(at) and y.shows(value)
    ]
    place = {"x": x.encoding("x"), "y": y.encoding("y"), "color": colour}
    shape = {"clip": True} | ({"interpolate": "step-after"} if series.mark == "step" else {})
    layers: list[dict[str, Any]] = []
    if series.low is not None and series.high is not None:
        spans = [
            {"x": _short(at), "y": _short(low), "high": _short(high), "name": series.name}
            for at, low, high in zip(series.x, series.low, series.high, strict=True)
            if x.shows(at) and y.shows(low) and y.shows(high)
        ]
        mark = {"type": "rule"} if series.mark == "points" else {"type": "area", "opacity": 0.18}
        layers.append({"data": {"values": spans}, "mark": mark | shape, "encoding": place | {"y2": {"field": "high"}}})
    tooltip = [{"field": "name", "title": "Series"}, x.tooltip("x"), y.tooltip("y")]
    # On a line the dots are unseen, and are there to carry the tooltip.
    dots = {"type": "circle", "size": 60, "opacity": int(series.mark == "points"), "clip": bool(x.domain or y.domain)}
    marks: list[dict[str, Any]] = [{"mark": dots | {"aria": False}, "encoding": {"tooltip": tooltip}}]
    if series.mark != "points":
        dashes = {"strokeDash": [6, 4]} if series.mark == "dashed" else {}
        marks.insert(0, {"mark": {"type": "line", "strokeWidth": 2.25} | shape | dashes})
    return [*layers, {"data": {"values": points}, "encoding": place, "layer": marks}]


def _rule_layer(rule: Rule, x: Axis, y: Axis, uprights: Sequence[Rule]) -> dict[str, Any]:
    """The label of a lone upright rule stands above the plot, clear of the curves. Several are stacked inside it."""
    upright = rule in uprights
    label: dict[str, Any] = {"x": 4, "dy": -7, "align": "left", "clip": True}
    if upright:
        is_far_right = "scale('x', datum.at) > 0.55 * width"
        label = {
            "y": 8 + 14 * uprights.index(rule) if len(uprights) > 1 else -8,
            "dx": {"expr": f"{is_far_right} ? -3 : 3"},
            "align": {"expr": f"{is_far_right} ? 'right' : 'left'"},
        }
    return {
        "data": {"values": [{"at": rule.x if upright else rule.y, "name": rule.name}]},
        "encoding": {"x": x.encoding("at")} if upright else {"y": y.encoding("at")},
        "layer": [
            {"mark": {"type": "rule", "color": rule.colour, "strokeDash": [4, 3], "strokeWidth": 1.5, "clip": True}},
            {"mark": {"type": "text"} | label, "encoding": {"text": {"field": "name"}}},
        ],
    }


def xy_chart(
    title: str, x: Axis, y: Axis, layers: Sequence[Series | Rule], note: str = "", half: bool = False
) -> Chart:
    spare = cycle(_SPARE_COLOURS)
    series = [layer for layer in layers if isinstance(layer, Series)]
    x = x.with_round_ticks([value for one in series for value in one.x])
    y = y.with_round_ticks([value for one in series for value in one.y])
    colours = {one.name: one.colour or next(spare) for one in series}
    colour = {
        "field": "name",
        "scale": {"domain": list(colours), "range": list(colours.values())},
        "legend": _LEGEND | ({"columns": 2} if half else {}) if len(colours) > 1 else None,
    }
    rules = [rule for rule in layers if isinstance(rule, Rule) and (x.holds(rule.x) or y.shows(rule.y))]
    drawn = [layer for one in series for layer in _series_layers(one, x, y, colour)]
    uprights = [rule for rule in rules if rule.x is not None]
    drawn += [_rule_layer(rule, x, y, uprights) for rule in rules]
    return Chart(title, {"height": 250 if half else 300, "layer": drawn}, note, half)


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    group: str = ""
    colour: str = BLUE


def bar_chart(title: str, axis: Axis, of: str, bars: Sequence[Bar], note: str = "", half: bool = False) -> Chart:
    """Horizontal bars in the order given. `of` says what a bar stands for."""
    colours = {bar.group: bar.colour for bar in bars}
    # The place keeps two bars of the same label apart.
    values = [
        {"key": f"{place:04} {bar.label}", "label": bar.label, "value": bar.value, "group": bar.group}
        for place, bar in enumerate(bars)
    ]
    encoding = {
        "x": axis.encoding("value"),
        "y": {"field": "key", "title": of, "axis": {"labelExpr": "slice(datum.value, 5)", "labelLimit": 190}},
        "color": {
            "field": "group",
            "scale": {"domain": list(colours), "range": list(colours.values())},
            "legend": _LEGEND if any(colours) else None,
        },
        "tooltip": [{"field": "label", "title": of}, axis.tooltip("value")],
    }
    spec = {"height": 24 * max(len(bars), 3), "data": {"values": values}, "mark": "bar", "encoding": encoding}
    return Chart(title, spec, note, half)
