"""When nothing is feasible: what would be."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from components import formatting as show
from reliability.analyses.device.wording import some_of
from reliability.analyses.optimize.input import OptimizeGoal
from reliability.analyses.optimize.options import EXCLUSION_NAMES, Problem
from reliability.analyses.optimize.result import FrontPoint, Remedy

_UP, _DOWN = Context(3, ROUND_CEILING), Context(3, ROUND_FLOOR)
_SUBJECTS = {
    "cheapest": "The cheapest choice{}",
    "on_target": "The cheapest choice{} that meets the target",
    "in_budget": "The best choice{} within the budget",
    "most_reliable": "The most reliable choice{}",
}


def _remedy(goal: OptimizeGoal, currency: str, subject: str, point: FrontPoint) -> Remedy:
    """The goal that this point meets, rounded so that it still does."""
    changes: dict[str, float | bool | None] = {}
    asked, reached = [], []
    if goal.budget is not None and point.cost and point.cost > goal.budget:
        cost = Decimal(repr(point.cost))
        changes["budget"] = budget = float(Context(max(3, cost.adjusted() + 3), ROUND_CEILING).plus(cost))
        asked.append(f"a budget of {show.money(budget, currency)}")
    if goal.target_mttf_hours and point.mttf_hours < goal.target_mttf_hours:
        changes["target_mttf_hours"] = hours = float(_DOWN.create_decimal_from_float(point.mttf_hours))
        reached.append(f"a mean life of {show.number(hours, 'h')}")
    if goal.target_reliability and point.reliability < goal.target_reliability:
        if point.reliability > 0.5:
            reliability = float(1 - _UP.create_decimal_from_float(point.failure_probability))
        else:
            reliability = float(_DOWN.create_decimal_from_float(point.reliability))
        changes["target_reliability"] = reliability if reliability >= 1e-9 else None
        reached.append(f"a reliability of {show.chance(reliability)}")
    gives = f" and gives {' and '.join(reached)}" if reached else ""
    text = f"{subject.format('' if point.optimal else ' found')} costs {show.money(point.cost, currency)}{gives}."
    return Remedy(text=text, label=f"Ask for {' and '.join(asked + reached)}", changes=changes)


def for_goal(goal: OptimizeGoal, currency: str, nearest: Mapping[str, FrontPoint]) -> list[Remedy]:
    """`nearest` holds the choices that come closest, by the names of `_SUBJECTS`. One point gives one remedy."""
    roles = {point.number: role for role, point in reversed(list(nearest.items()))}
    return [
        _remedy(goal, currency, _SUBJECTS[role], point) for role, point in nearest.items() if role in roles.values()
    ]


def for_empty_lines(problem: Problem) -> Iterator[Remedy]:
    empty = [line for line in problem.lines if not line.choosable]
    for line in empty[:5]:
        reasons = [
            f"{option.name}: {' '.join(option.doubts) or EXCLUSION_NAMES[option.excluded or ''] + '.'}".rstrip(".")
            for option in line.others
        ]
        yield Remedy(text=f"{line.name} needs another candidate ({some_of(reasons)}).", label="", changes={})
    if all(any(option.excluded == "unknown_data" for option in line.others) for line in empty):
        text = "There would be a choice if unknown ratings were accepted."
        yield Remedy(text=text, label="Accept parts with unknown ratings", changes={"accept_unknown": True})
