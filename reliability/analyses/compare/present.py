"""What a comparison says."""

from collections.abc import Iterator
from dataclasses import replace

from django.urls import reverse

from components import formatting as show
from reliability.analyses.channel.budget import listed
from reliability.analyses.channel.present import assumptions as channel_assumptions
from reliability.analyses.channel.present import path_tables
from reliability.analyses.compare import tables
from reliability.analyses.compare.compute import CompareResult, VariantResult, phrases
from reliability.analyses.compare.input import CompareInput, Variant
from reliability.analyses.compare.measures import CRITERIA
from reliability.analyses.device import explanation
from reliability.analyses.device import tables as device_tables
from reliability.analyses.device.wording import LAW_PHRASES
from reliability.kind.charts import Axis, Rule, Series, xy_chart
from reliability.kind.laws import LAW_NAMES
from reliability.kind.presentation import (
    Actions,
    Block,
    Chart,
    Link,
    Presentation,
    Section,
    Step,
    Text,
    Tone,
    tex,
    tex_operand,
)

# After Paul Tol's colour-blind-safe schemes. None is a law's colour.
_COLOURS = ("#AA3377", "#44AA99", "#999933", "#7A6BD0", "#EE6677", "#66CCEE", "#A0622D", "#808892")


def _quoted(names: list[str]) -> str:
    return listed([f"“{name}”" for name in names])


def _leader(result: CompareResult) -> str:
    first = min(result.variants, key=lambda variant: variant.rank)
    if result.misses_requirement():
        nearest = min(result.variants, key=lambda variant: (len(variant.missed_limits), variant.rank))
        missed = phrases(tables.measures_named(nearest.missed_limits))
        return f"No variant meets your limits. “{nearest.name}” misses fewest: {missed}."
    if not result.best:
        return "The variants cannot be ranked: nothing that you weigh is known for all of them."
    basis = f"when {listed(list(first.ratios))} {'are' if len(first.ratios) > 1 else 'is'} weighed"
    if len(result.best) > 1:
        return f"{_quoted(result.best)} tie for first {basis}."
    limited = any(variant.limits_met is not True for variant in result.variants)
    among = " among those within your limits" if limited and first.limits_met else ""
    doubt = "" if first.limits_met else " It is not confirmed to meet your limits."
    return f"“{first.name}” ranks first{among} {basis}.{doubt}"


def _against_the_next(given: CompareInput, result: CompareResult) -> str:
    first, second, *_ = sorted(result.variants, key=lambda variant: variant.rank)
    figures = []
    for measure in tables.measures_named(result.scored_measures):
        mine, theirs = (measure.text(one.measures[measure.key], one.device.cost.currency) for one in (first, second))
        law = f" under {LAW_PHRASES[given.law]}" if measure.criterion == "reliability" else ""
        partial = " (incomplete)" if measure.key in first.omits | second.omits else ""
        figures += [f"{measure.phrase} {mine} against {theirs}{law}{partial}"] * (mine != theirs)
    return f"Beside “{second.name}”: {'; '.join(figures)}." if figures else ""


def _answer(given: CompareInput, result: CompareResult) -> str:
    sentences = [_leader(result), _against_the_next(given, result) if len(result.best) == 1 else ""]
    if beaten := [variant.name for variant in result.variants if variant.beaten_by]:
        sentences.append(f"{_quoted(beaten)} {'is' if len(beaten) == 1 else 'are'} beaten on everything.")
    if result.best and result.uneven_measures:
        uneven = phrases(tables.measures_named(result.uneven_measures))
        sentences.append(f"The ranking is provisional: the totals for {uneven} omit different things.")
    return " ".join(filter(None, sentences))


def _tone(result: CompareResult) -> Tone:
    if result.misses_requirement():
        return "bad"
    confirmed = any(variant.limits_met for variant in result.variants)
    return "neutral" if result.best and confirmed and not result.uneven_measures else "caution"


def _one_a_row(chart: Chart) -> Chart:
    """Variants have long names, so their legend is a single column."""

    def changed(node: object) -> object:
        if isinstance(node, list):
            return [changed(inner) for inner in node]
        if isinstance(node, dict):
            return {
                key: 1 if key == "columns" else inner if key == "data" else changed(inner)
                for key, inner in node.items()
            }
        return node

    return replace(chart, spec={key: changed(inner) for key, inner in chart.spec.items()})


def _charts(given: CompareInput, result: CompareResult) -> Iterator[Chart]:
    coloured = list(zip(result.variants, _COLOURS, strict=False))
    for law in ("exponential", "dn_rule" if given.law == "dn_rule" else "dn_exact"):
        # Every other line is dashed, so that one lying on another still shows.
        lines: list[Series | Rule] = [
            Series(variant.name, result.hours, variant.curves[law], "dashed" if place % 2 else "line", colour)
            for place, (variant, colour) in enumerate(coloured)
            if law in variant.curves
        ]
        if lines:
            axes = Axis("Age (h)", log=True), Axis("Still working", percent=True)
            layers = [*lines, Rule("mission", x=result.mission_hours)]
            yield _one_a_row(xy_chart(f"R(t): {LAW_NAMES[law]}", *axes, layers, half=True))


def _detail(variant: Variant, found: VariantResult) -> Section:
    warnings = [*found.device.warnings, *(found.channel.warnings if found.channel else [])]
    assumed = explanation.assumptions(variant.device, found.device)
    blocks: list[Block] = [Text("Warnings", bullets=warnings)] if warnings else []
    if found.device.requirement:
        blocks.append(Text("Its own requirement", [found.device.requirement.verdict]))
    if variant.channel and found.channel:
        assumed += channel_assumptions(variant.channel, found.channel)
        blocks += path_tables(variant.channel)
    blocks += [Text("Conditions and assumptions", bullets=assumed)]
    blocks += device_tables.problem_tables(variant.device, found.device)
    blocks += [device_tables.rated_lines(variant.device, found.device)] if found.device.exponential else []
    return Section(found.name, [*blocks, *device_tables.supporting_tables(variant.device, found.device)])


def _blocks(given: CompareInput, result: CompareResult) -> Iterator[Block]:
    yield tables.ranking(given, result)
    yield tables.side_by_side(given, result)
    yield from _charts(given, result)
    yield from tables.differences(result)
    if not result.differing_lines:
        yield Text("Lines that differ", ["None: the variants have the same lines."])
    if ids := [variant.design_id for variant in given.variants if variant.design_id]:
        query = "&".join(f"designs={design_id}" for design_id in ids)
        yield Actions([Link("Choose other designs", f"{reverse('design-compare')}?choose=yes&{query}")])
    yield tables.in_numbers(result)
    yield from (_detail(*pair) for pair in zip(given.variants, result.variants, strict=True))


def _steps(given: CompareInput, result: CompareResult) -> Iterator[Step]:
    for variant in result.variants:
        if variant.score is not None:
            weights = {criterion: getattr(given.weights, criterion) for criterion in variant.ratios}
            factors = [f"{tex_operand(ratio)}^{{{tex(weights[name])}}}" for name, ratio in variant.ratios.items()]
            product = r" \cdot ".join(factors)
            yield Step(
                f"The score of “{variant.name}” weighs its ratios for {listed(list(weights))}.",
                rf"S = \left({product}\right)^{{1/{tex_operand(sum(weights.values()))}}} = {tex(variant.score)}",
            )


def _assumptions(given: CompareInput, result: CompareResult) -> Iterator[str]:
    if scored := tables.measures_named(result.scored_measures):
        yield (
            f"The score rests on {phrases(scored)}; a criterion with several of these takes their geometric mean. "
            "One more effective bit counts as twice as good, and so does half the risk of failing the mission."
        )
    unknown = [name for name in CRITERIA if getattr(given.weights, name) and name not in result.variants[0].ratios]
    if unknown:
        hint = " Precision and performance come from each design's Channel tab." if "precision" in unknown else ""
        yield f"Not in the score, because they are not known for every variant: {listed(unknown)}.{hint}"
    yield (
        "A variant is beaten on everything if another is worse in no figure and better in one, under "
        f"{LAW_PHRASES[given.law]}, whatever the weights. Nothing beats another by a figure that is unknown for "
        "either, or by a total that omits more."
    )
    yield (
        f"Each variant keeps its own conditions, given with its details. The mission is "
        f"{show.hours(result.mission_hours)} for all."
    )


def present(given: CompareInput, result: CompareResult) -> Presentation:
    return Presentation(
        _answer(given, result),
        list(_blocks(given, result)),
        list(_steps(given, result)),
        list(_assumptions(given, result)),
        _tone(result),
    )
