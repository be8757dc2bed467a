"""What the reader of an optimiser's result must know before they trust it."""

from collections.abc import Iterator, Sequence

from components import formatting as show
from reliability.analyses.device.wording import some_of
from reliability.analyses.optimize.gather import MOST_FOUND
from reliability.analyses.optimize.input import OptimizeInput
from reliability.analyses.optimize.objective import judges_mean_life
from reliability.analyses.optimize.options import Option, Problem
from reliability.analyses.optimize.result import ChoiceFigures, FrontPoint, OptimizeResult
from reliability.analyses.optimize.wording import life

_NEGLIGIBLE_FAILURE_PROBABILITY = 1e-9


def point_cautions(given: OptimizeInput, current: ChoiceFigures | None, point: FrontPoint) -> Iterator[str]:
    if not point.optimal:
        yield (
            "This choice is not proven to be the best, because the search reached its limit of time or memory. "
            f"A better one could gain at most {show.percent(point.gap)} (the gap)."
        )
    if current and (alike := point.like_for_like):
        by_mean = judges_mean_life(given, given.device)
        # A shorter mean life is a greater loss, and keeps its digits where the chance of failure rounds to 1.
        now, claimed, fair = (
            1 / one.mttf_hours if by_mean else one.failure_probability for one in (current, point, alike)
        )
        opening = "This choice rests on"
        if claimed < min(now, fair):
            opening = "The gain comes only from" if fair >= now * (1 - 1e-9) else "Part of the gain comes from"
        yield (
            f"{opening} comparing a maker's figure with a handbook's, in "
            f"{some_of([swap.name for swap in point.swaps if swap.unlike])}. A handbook rate is often 10 to "
            "1,000 times a maker's for the very same part, so the real device may be no better. "
            f"Without those swaps it has {life(alike, by_mean)}."
        )
    if doubted := [f"{swap.part} for {swap.name}" for swap in point.swaps if swap.doubts]:
        yield f"Check these parts before you use them; the table says what is unknown or differs: {some_of(doubted)}."


def _about_lines(problem: Problem) -> Iterator[str]:
    held = {
        "no_rate": "The life leaves out these lines, which have no rate and stay as they are, so it is too long: {}.",
        "no_price": "The cost and the budget leave out these lines, which have no price and stay as they are: {}.",
        "other_currency": "Currencies are not converted, so the cost and the budget leave out these lines, "
        "which stay as they are: {}.",
    }
    kept = [(line, line.present) for line in problem.lines if line.present and not line.present.excluded]
    for lack, text in held.items():
        if names := [line.name for line, present in kept if present.lacks(problem.currency) == lack]:
            yield text.format(some_of(names))
    if names := [line.name for line, present in kept if present.doubts]:
        yield f"These lines keep a part that is outside its rated temperature range: {some_of(names)}."
    if names := [line.name for line in problem.lines if line.present and line.present.excluded == "refused"]:
        yield f"Every choice replaces these parts, which are outside their temperature range: {some_of(names)}."
    most = MOST_FOUND["equivalent"]
    crowded = (line for line in problem.lines if sum(one.standing == "equivalent" for one in line.others) == most)
    if names := [line.name for line in crowded if line.present]:
        yield f"Only the {most} most reliable and cheapest of the catalogue's matches were tried for {some_of(names)}."


def _about_candidates(problem: Problem) -> Iterator[str]:
    texts = {
        "unknown_data": "These candidates were left out because a rating is unknown: {}.",
        "needs_approval": "These parts are only suggested, and were left out until you approve them: {}.",
        "no_price": "These candidates were left out because they have no price: {}.",
        "no_rate": "These candidates were left out because they have no rate: {}.",
        "other_currency": "These candidates were left out because they are priced in another currency: {}.",
        "refused": "These candidates were left out because they cannot stand in, or are not rated for the "
        "temperatures: {}.",
    }
    others = [option for line in problem.lines if not line.held for option in line.others]
    for exclusion, text in texts.items():
        if names := list(dict.fromkeys(option.name for option in others if option.excluded == exclusion)):
            yield text.format(some_of(names))


def cautions(given: OptimizeInput, problem: Problem, result: OptimizeResult, chosen: Sequence[Option]) -> list[str]:
    """`chosen` holds the options of the answer, if there is one."""
    found = list(point_cautions(given, result.current, result.answer)) if result.answer else []
    if unproven := [point for point in result.front if not point.optimal and point is not result.answer]:
        found.append(
            f"The search was cut short for {show.counted(len(unproven), 'point')} of the front. "
            f"The largest gap is {show.percent(max(point.gap for point in unproven))}."
        )
    worst = max((point.failure_probability for point in result.front), default=1)
    if given.law == "dn_exact" and worst < _NEGLIGIBLE_FAILURE_PROBABILITY:
        found.append(
            "Under the DN law hardly any device fails within this mission, whatever the choice, so the differences "
            "mean little. Try a longer mission, or the exponential law."
        )
    assumed = [one.line.label for one in chosen if one.standing and one.rate and one.rate.reference_hours_assumed]
    if assumed and given.law != "exponential":
        found.append(
            "A DN life is nearly proportional to the reference time of its rate, which is assumed for the parts "
            f"chosen for {some_of(assumed)}."
        )
    if any(part.illustrative for line in problem.lines for one in line.choosable if (part := one.line.catalogue)):
        found.append("This uses invented teaching parts. Their figures describe no real part.")
    return [*found, *_about_lines(problem), *_about_candidates(problem), *problem.device.file_warnings]
