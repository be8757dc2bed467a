"""The charts of a growth test. Each criterion keeps its colour in all of them."""

from itertools import pairwise

import numpy as np

from components import formatting as show
from reliability.analyses.growth import result as out
from reliability.analyses.growth.input import GrowthInput
from reliability.core.growth.likelihood import Cutoff
from reliability.kind.charts import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, Axis, Rule, Series, xy_chart
from reliability.kind.estimates import level
from reliability.kind.presentation import Chart

COLOURS = {"likelihood": BLUE, "relative_increase": ORANGE, "window_deviation": GREEN, "constant_line": PURPLE}
_PER_SYSTEM = Axis("Failures per system")
_SMALLEST_P = 1e-6


def _time(result: out.GrowthResult, title: str = "Operating time (h)") -> Axis:
    return Axis(title, domain=(0, result.end_hours))


def _boundary(result: out.GrowthResult, method: str) -> list[Rule]:
    hours = getattr(result.boundary, f"{method}_hours")
    name = f"{out.METHOD_NAMES[method]}: {show.number(hours, 'h')}"
    if hours is None or (method == "likelihood" and result.likelihood_misleads):
        return []
    return [Rule(name, x=hours, colour=COLOURS[method])]


def _observed(result: out.GrowthResult, counted: bool) -> Series:
    """Between the ends of intervals the true count is unknown, so counts are joined by straight lines."""
    curve = result.mean_cumulative
    hours, mean, lower, upper = ([0, *values] for values in (curve.hours, curve.mean, curve.lower, curve.upper))
    return Series("Observed", hours, mean, "line" if counted else "step", GREY, lower, upper)


def boundaries_chart(given: GrowthInput, result: out.GrowthResult) -> Chart:
    layers: list[Series | Rule] = [_observed(result, bool(given.intervals))]
    if (found := result.likelihood) and found.significant:
        model = Cutoff(found.model_boundary_hours, 1 / found.initial_mtbf_hours, 1 / found.final_mtbf_hours)
        hours = result.end_hours * np.linspace(0, 1, 80) ** 2
        layers.append(Series("A falling rate, then a constant one", hours, model.mean_failures(hours), colour=BLUE))
    rules = sorted((rule for method in COLOURS for rule in _boundary(result, method)), key=lambda rule: -(rule.x or 0))
    note = (
        "A steady rate is a straight line, and growth bends it downwards. "
        f"The band holds the mean at {level(given.confidence)} confidence."
    )
    return xy_chart("The mean function and its boundaries", _time(result), _PER_SYSTEM, [*layers, *rules], note)


def criterion_charts(given: GrowthInput, result: out.GrowthResult) -> list[Chart]:
    drawn = (
        result.likelihood and _likelihood(result, result.likelihood),
        result.relative_increase and _relative_increase(given, result, result.relative_increase),
        result.window_deviation and _window_deviation(given, result, result.window_deviation),
        result.constant_line and _constant_line(given, result, result.constant_line),
    )
    return [chart for chart in drawn if chart]


def _likelihood(result: out.GrowthResult, found: out.LikelihoodDetail) -> Chart:
    layers: list[Series | Rule] = [Series("Misfit", found.profile_hours, found.profile_deviance, colour=BLUE)]
    note = "No boundary fits clearly better than a constant rate."
    if found.significant:
        layers += [Rule("Limit", y=found.deviance_limit), *_boundary(result, "likelihood")]
        note = "The best boundary is the lowest point, and its interval is where the curve lies under the limit."
    misfit = Axis("Misfit, −2 Δ ln L", domain=(0, 5 * max(found.deviance_limit, 2)))
    return xy_chart("Likelihood", _time(result, "Boundary (h)"), misfit, layers, note, half=True)


def _relative_increase(given: GrowthInput, result: out.GrowthResult, found: out.RelativeIncreaseDetail) -> Chart:
    layers: list[Series | Rule] = [
        Series("Relative increase", found.hours, found.increase, colour=ORANGE),
        Rule("Threshold", y=given.relative_increase_threshold),
        *_boundary(result, "relative_increase"),
    ]
    note = "The first step that adds no more than the threshold to the mean function."
    axes = _time(result), Axis("Increase in one step", percent=True)
    return xy_chart("Relative increase", *axes, layers, note, half=True)


def _window_deviation(given: GrowthInput, result: out.GrowthResult, found: out.WindowDeviationDetail) -> Chart:
    layers: list[Series | Rule] = [
        Series("p-value", found.start_hours, [max(p, _SMALLEST_P) for p in found.p_value], "points", GREEN),
        Rule("Significance", y=given.window_deviation_significance),
        *_boundary(result, "window_deviation"),
    ]
    note = "The first start from which the windows pass the χ² test of equal means. Lower p-values are drawn at 10⁻⁶."
    axes = _time(result, "Start of the first window (h)"), Axis("p-value", log=True, domain=(_SMALLEST_P / 2, 9))
    return xy_chart("Window deviation", *axes, layers, note, half=True)


def _constant_line(given: GrowthInput, result: out.GrowthResult, found: out.ConstantLineDetail) -> Chart:
    middles = np.array([(start + end) / 2 for start, end in pairwise(found.edges_hours)])
    line, tolerance, counts = np.array(found.line), np.array(found.tolerance), np.array(found.failures)
    excluded = np.isin(np.arange(1, middles.size + 1), given.excluded_windows)
    layers: list[Series | Rule] = [
        Series("Steady level", middles, line, "line", PURPLE, np.maximum(line - tolerance, 0), line + tolerance),
        Series("Windows", middles[~excluded], counts[~excluded], "points", GREY),
        *([Series("Left out", middles[excluded], counts[excluded], "points", RED)] if excluded.any() else []),
        *_boundary(result, "constant_line"),
    ]
    note = "The middle of the first window from which all the rest lie in the band."
    return xy_chart("Constant line", _time(result), Axis("Failures in the window"), layers, note, half=True)


def dispersion_chart(result: out.GrowthResult) -> Chart:
    hours = [step.hours for step in result.steps]
    layers = [
        Series("Mean", hours, [step.mean for step in result.steps], colour=GREY),
        Series("Dispersion", hours, [step.dispersion for step in result.steps], colour=RED),
    ]
    note = (
        "For a Poisson process the two are equal. The dispersion is the variance among the systems still on test, "
        "and is erratic where few are left."
    )
    return xy_chart("The mean and dispersion functions", _time(result), _PER_SYSTEM, layers, note)


def crow_chart(given: GrowthInput, result: out.GrowthResult, crow: out.CrowAmsaaFit) -> Chart:
    hours = result.end_hours * np.linspace(0, 1, 60) ** 2
    layers = [
        _observed(result, bool(given.intervals)),
        Series("Crow-AMSAA", hours, crow.scale * hours**crow.beta, colour=SKY),
    ]
    return xy_chart("Crow-AMSAA", _time(result), _PER_SYSTEM, layers, half=True)


def duane_chart(duane: out.DuaneFit) -> Chart:
    layers = [
        Series("Observed", duane.hours, duane.observed_mtbf_hours, "points", GREY),
        Series("Duane's line", duane.hours, duane.fitted_mtbf_hours, colour=RED),
    ]
    axes = Axis("Operating time (h)", log=True), Axis("Cumulative MTBF (h)", log=True)
    return xy_chart("Duane's plot", *axes, layers, half=True)
