"""What an optimiser's result says: the answer, the front, the swaps and the working."""

from collections.abc import Iterator

from components import formatting as show
from reliability.analyses.device.wording import LAW_PHRASES, some_of
from reliability.analyses.optimize import tables
from reliability.analyses.optimize.input import OptimizeInput
from reliability.analyses.optimize.objective import judges_mean_life, redundant_blocks
from reliability.analyses.optimize.prospects import WHAT_HELPS, has_choice, obstacles
from reliability.analyses.optimize.result import ChoiceFigures, FrontPoint, OptimizeResult
from reliability.analyses.optimize.wording import life
from reliability.core.units import DEFAULT_REFERENCE_HOURS
from reliability.kind.presentation import Actions, Block, Follow, Presentation, Rerun, Step, Text, Tone, tex

_SUMS = {
    "exponential": ("the failure rate", r"\sum_j m_j \lambda_j"),
    "dn_rule": ("the sum in the paper's rule", r"\sum_j m_j \mu_j^{-2}"),
    "dn_exact": ("the cumulative hazard at the mission time", r"-\sum_j m_j \ln R_j(t)"),
}


def _has_choice(result: OptimizeResult) -> bool:
    return any(map(has_choice, result.lines))


def _goal(given: OptimizeInput, currency: str) -> str:
    targets = [f"a mean life of {show.exact(given.target_mttf_hours, 'h')}"] if given.target_mttf_hours else []
    targets += [f"a reliability of {show.percent(given.target_reliability)}"] if given.target_reliability else []
    parts = [f"that reaches {' and '.join(targets)}"] if targets else []
    parts += [] if given.budget is None else [f"within {show.money(given.budget, currency)}"]
    return " ".join(parts) or "at any price"


def _described(given: OptimizeInput, figures: ChoiceFigures, currency: str, law: str = "") -> str:
    lasts, lacking = life(figures, judges_mean_life(given, given.device)) + law, {"life": figures.unrated}
    if figures.cost is None:
        text = f"has an unknown cost and {lasts}"
    else:
        text = f"costs {show.money(figures.cost, currency)} and has {lasts}"
        lacking = {"cost": figures.unpriced} | lacking
    omitted = [f"{show.counted(parts, 'part')} left out of the {total}" for total, parts in lacking.items() if parts]
    return f"{text}, with {' and '.join(omitted)}." if omitted else f"{text}."


def point_sentence(given: OptimizeInput, result: OptimizeResult, point: FrontPoint) -> str:
    """What follows the subject: "costs ... and has ..."."""
    text = _described(given, point, result.currency, f" under {LAW_PHRASES[given.law]}")
    if not result.current:
        return text
    if not point.swaps:
        return f"{text} That is the design as it is."
    current = result.current
    if (current.unpriced, current.unrated) == (point.unpriced, point.unrated):
        # What both leave out has just been said.
        current = current.model_copy(update={"unpriced": 0, "unrated": 0})
    now = _described(given, current, result.currency)
    return f"{text} It swaps the parts of {show.counted(len(point.swaps), 'line')}; the design as it is {now}"


def _answer(given: OptimizeInput, result: OptimizeResult) -> str:
    if not (point := result.answer):
        opening = "No choice was found" if any(not point.optimal for point in result.front) else "There is no choice"
        opening = f"{opening} {_goal(given, result.currency)}." if result.front else "No choice fills every line."
        return " ".join([opening, *(remedy.text for remedy in result.remedies)])
    doubt = " The goal is not confirmed, because the totals omit parts." if result.goal_unconfirmed else ""
    if not _has_choice(result):
        as_it_is = _described(given, point, result.currency, f" under {LAW_PHRASES[given.law]}")
        return f"There is nothing to optimise yet: no line has a usable substitute. The design {as_it_is}{doubt}"
    subject = f"The {'cheapest' if given.has_target else 'most reliable'} choice{'' if point.optimal else ' found'}"
    proof = "" if point.optimal else f" It is not proven to be the best: the gap is {show.percent(point.gap)}."
    return f"{subject} {_goal(given, result.currency)} {point_sentence(given, result, point)}{proof}{doubt}"


def _actions(given: OptimizeInput, result: OptimizeResult) -> Actions:
    actions: list[Follow | Rerun] = [Rerun(one.label, one.changes) for one in result.remedies if one.changes]
    if result.current and result.answer and result.answer.swaps:
        actions.append(Follow("Save as a variant…", "optimize-answer"))
    elif len(result.front) > 1:
        actions.append(Follow("Go through the points", "optimize-answer"))
    if result.answer and result.answer.like_for_like:
        actions.append(Rerun("Compare only like for like", {"like_for_like": True}))
    others = [
        (line.held, one.excluded)
        for line in result.lines
        if line.held != "locked"
        for one in line.candidates
        if one.standing
    ]
    if result.front and any(excluded == "unknown_data" for _, excluded in others):
        actions.append(Rerun("Accept parts with unknown ratings", {"accept_unknown": True}))
    if any(held and not excluded for held, excluded in others):
        actions.append(Rerun("Choose parts for lines with no price or rate", {"replace_unknown": True}))
    if result.current:
        actions.append(Follow("Add figures and substitutes, or lock lines", "optimize-design"))
    return Actions(actions)


def _blocks(given: OptimizeInput, result: OptimizeResult) -> Iterator[Block]:
    point, actions = result.answer, _actions(given, result)
    if result.current and len(result.front) == 1:
        reasons = obstacles(result.lines) or ["One choice is both the cheapest and the most reliable."]
        yield Text("Why the front has a single point", bullets=[*reasons, WHAT_HELPS])
    if point and (point.swaps or len(result.front) > 1):
        yield tables.point_figures(result, point)
    if actions.actions:
        yield actions
    if len(result.front) > 1:
        yield tables.front_chart(given, result, point, "points/")
    if point and point.swaps:
        yield tables.swaps_table(result, point)
    if len(result.front) > 1:
        yield tables.front_table(result)
    yield tables.candidates_table(result)


def _assumptions(given: OptimizeInput, result: OptimizeResult) -> Iterator[str]:
    device = given.device
    yield f"Parts fail independently, and the mission lasts {show.hours(result.mission_hours)}."
    if given.law != "exponential":
        hours = device.assumed_reference_hours if device else DEFAULT_REFERENCE_HOURS
        yield (
            f"The DN law has ν = {show.exact(device.cv if device else given.cv or 1)}, and a rate with no reference "
            f"time is given {show.exact(hours, 'h')}{' at 55 °C' if device else ''}."
        )
    if not device:
        yield "The lines are in series, and each rate is taken as it is given, as the rate in use."
        limits = [("from", given.temp_min_c), ("to", given.temp_max_c)]
        rated = " ".join(f"{word} {show.exact(limit, '°C')}" for word, limit in limits if limit is not None)
        yield f"A candidate must be rated {rated}." if rated else "No temperature range is asked of the candidates."
        return
    phases = ", ".join(f"{show.exact(one.use_temp_c, '°C')} in {one.environment}" for one in device.phases())
    coldest, hottest = (show.exact(limit, "°C") for limit in device.temperature_range_c())
    yield f"Rates are for {phases}, and life tests are read at {show.percent(device.confidence)} confidence."
    span = f"for {hottest}" if coldest == hottest else f"from {coldest} to {hottest}"
    yield f"A candidate must be rated {span}, and for its line's temperature rise above that."
    yield (
        f"Prices are for a build of {show.counted(device.build_quantity, 'device')}. Lines that use the same part "
        "reach its price breaks together. The cost of changing a part, and of assembly, is not counted."
    )
    yield "A part is matched on what the catalogue holds. Check its datasheet before you change the board."
    if blocks := redundant_blocks(device):
        yield (
            f"All copies of a redundant block ({some_of(list(blocks))}) get the same parts, and each copy is paid for. "
            "What is optimised is the reliability at the mission time; the mean life is that of the choice so made."
        )


def _steps(given: OptimizeInput, result: OptimizeResult) -> Iterator[Step]:
    if not (point := result.answer) or not _has_choice(result):
        return
    name, total = _SUMS[given.law]
    if given.device and redundant_blocks(given.device):
        name, total = "the cumulative hazard of the series lines and the blocks", r"-\ln R(t)"
    value = {"exponential": 1 / point.mttf_hours, "dn_rule": point.mttf_hours**-2}.get(given.law, 0)
    unit = {"exponential": r"\,\text{h}^{-1}", "dn_rule": r"\,\text{h}^{-2}"}.get(given.law, "")
    if judges_mean_life(given, given.device):
        yield Step(f"The lower {name}, the longer the mean life.", f"{total} = {tex(value)}{unit}")
    else:
        chance = tex(point.failure_probability)
        yield Step(f"The lower {name}, the higher the reliability.", rf"L = {total},\quad 1 - e^{{-L}} = {chance}")
    if point.cost is not None:
        limit = "" if given.budget is None else rf" \le {tex(given.budget, 7)}"
        formula = rf"\sum_j m_j c_j = {tex(point.cost, 7)}{limit}"
        yield Step("The cost adds up each line's count times its unit price.", formula)
    yield Step(
        "One part for each line, with one sum minimised and the other limited, is a multiple-choice knapsack. "
        + (
            "The search ruled out every other choice, so this one is proven to be the best."
            if point.optimal
            else f"The search stopped when no other choice could be better by more than {show.percent(point.gap)}."
        )
    )


def _tone(result: OptimizeResult) -> Tone:
    if not (point := result.answer):
        return "bad"
    doubtful = point.unrated or point.unpriced or point.like_for_like or any(swap.doubts for swap in point.swaps)
    return "caution" if doubtful or not point.optimal or not _has_choice(result) else "good"


def present(given: OptimizeInput, result: OptimizeResult) -> Presentation:
    blocks, steps = list(_blocks(given, result)), list(_steps(given, result))
    return Presentation(_answer(given, result), blocks, steps, list(_assumptions(given, result)), _tone(result))
