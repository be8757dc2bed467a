"""Options -> the answer and the front."""

from typing import Any

from reliability.analyses.optimize import figures, remedies
from reliability.analyses.optimize.cautions import cautions
from reliability.analyses.optimize.input import OptimizeInput
from reliability.analyses.optimize.objective import most_loss, search_lines
from reliability.analyses.optimize.options import Option, Problem, problem_of
from reliability.analyses.optimize.result import OptimizeResult
from reliability.core.optimize.clock import Clock
from reliability.core.optimize.front import Choice, Chooser
from reliability.core.optimize.knapsack import TOLERANCE
from reliability.core.progress import Progress


def _search(given: OptimizeInput, problem: Problem, chooser: Chooser, clock: Clock) -> dict[str, Choice]:
    """The `answer`; or else the choices that come nearest to one."""
    if not given.has_target:
        answer = chooser.most_reliable() if given.budget is None else chooser.least_loss(given.budget, clock)
        return {"answer": answer} if answer else {"cheapest": chooser.cheapest()}
    on_target = chooser.least_cost(most_loss(given, problem.device), clock)
    if on_target and (given.budget is None or on_target.cost <= given.budget * (1 + TOLERANCE)):
        return {"answer": on_target}
    nearest = {"on_target": on_target} if on_target else {"most_reliable": chooser.most_reliable()}
    if given.budget is None:
        return nearest
    in_budget = chooser.least_loss(given.budget, clock)
    return nearest | ({"in_budget": in_budget} if in_budget else {} if on_target else {"cheapest": chooser.cheapest()})


def _solve(given: OptimizeInput, problem: Problem, progress: Progress) -> tuple[dict[str, Any], list[Option]]:
    """The fields of the result, and the options of its answer."""
    clock = Clock.start(given.time_limit_seconds, progress)
    chooser = Chooser(search_lines(given, problem), problem.device.build_quantity, clock.step(0.05, 0.15, 0.5))
    found = _search(given, problem, chooser, clock.step(0.15, 0.5, 0.8))
    choices = chooser.front(given.front_points, clock.step(0.5, 0.85), list(found.values()))
    points = {}
    for number, choice in enumerate(choices, 1):
        progress(0.85 + 0.15 * number / len(choices))
        points[choice.picks] = figures.front_point(given.law, problem, choice, number)
    fields: dict[str, Any] = {"front": list(points.values())}
    if "answer" not in found:
        nearest = {role: points[choice.picks] for role, choice in found.items()}
        return fields | {"remedies": remedies.for_goal(given, problem.currency, nearest)}, []
    answer, options = points[found["answer"].picks], figures.chosen_options(problem, found["answer"])
    fields |= answer.model_dump(include={"optimal", "gap", "cost", "mttf_hours", "reliability"})
    fields["goal_unconfirmed"] = bool(
        (given.has_target and answer.unrated) or (given.budget is not None and answer.unpriced)
    )
    return fields | {"point": answer.number, "choice": [option.name for option in options]}, options


def compute(given: OptimizeInput, progress: Progress) -> OptimizeResult:
    problem = problem_of(given)
    if all(line.choosable for line in problem.lines):
        fields, chosen = _solve(given, problem, progress)
    else:
        fields, chosen = {"remedies": list(remedies.for_empty_lines(problem))}, []
    present = figures.present_options(problem)
    result = OptimizeResult(
        **fields,
        law=given.law,
        feasible=bool(chosen),
        currency=problem.currency,
        mission_hours=problem.device.mission_hours,
        current=figures.figures_of(given.law, problem, present) if present else None,
        lines=figures.line_candidates(problem),
        warnings=[],
    )
    return result.model_copy(update={"warnings": cautions(given, problem, result, chosen)})
