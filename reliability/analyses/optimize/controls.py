"""What a user settles before optimising a design: which lines are locked, and which substitutes are approved."""

from django.contrib.auth.models import User

from components.errors import InputError
from components.rates import part_facts
from reliability.analyses.optimize.equivalence import judge_approved
from reliability.analyses.optimize.figures import cost_of, line_candidates, present_options
from reliability.analyses.optimize.gather import needed_range_c
from reliability.analyses.optimize.input import OptimizeInput
from reliability.analyses.optimize.needs import Needs, needs_of
from reliability.analyses.optimize.options import problem_of
from reliability.analyses.optimize.resolve import with_candidates
from reliability.analyses.optimize.result import LineCandidates
from reliability.designs import store
from reliability.designs.schema import SavedLine
from reliability.kind.fields import Output
from reliability.models import Design
from reliability.rating import named_part


class DesignCandidates(Output):
    """What the optimiser would choose from. A line's first candidate is its present part."""

    lines: list[LineCandidates]
    line_ids: list[int]
    """The id of the line at each place in the design."""
    cost: float | None
    """Of one device as it is."""
    currency: str
    unpriced: int


def candidates_of(design: Design, user: User) -> DesignCandidates:
    problem = problem_of(with_candidates(OptimizeInput(design=design.pk), design, user))
    cost, unpriced = cost_of(problem, present_options(problem))
    return DesignCandidates(
        lines=line_candidates(problem),
        line_ids=list(design.lines.values_list("pk", flat=True)),
        cost=cost,
        currency=problem.currency,
        unpriced=unpriced,
    )


def line_needs(design: Design, line: SavedLine) -> Needs:
    return needs_of(line, part_facts(design.owner, [line.part or 0]).get(line.part or 0))


def with_substitute(design: Design, user: User, line: SavedLine, part_id: int) -> SavedLine:
    """Refuses a part that cannot stand in."""
    part = named_part(user, part_id, field="")
    if part.id == line.part:
        raise InputError(f"{part.part_number} is the present part of {line.label}.")
    verdict = judge_approved(line_needs(design, line), part, needed_range_c(line, store.conditions_of(design)))
    if verdict.standing == "refused":
        raise InputError(f"{part.part_number} cannot stand in for {line.label}. {' '.join(verdict.doubts)}")
    return line.model_copy(update={"substitutes": list(dict.fromkeys([*line.substitutes, part.id]))})


def change_line(design: Design, user: User, action: str, line_id: int = 0, part_id: int = 0) -> None:
    """Call it inside `store.changing`."""
    if not (lines := store.saved_lines(design.lines.filter(pk=line_id))):
        raise InputError("Choose one of the design's lines.")
    changes: dict[str, object]
    if action in ("lock", "unlock"):
        changes = {"locked": action == "lock"}
    elif action == "approve":
        changes = {"substitutes": with_substitute(design, user, lines[0], part_id).substitutes}
    elif action == "remove":
        changes = {"substitutes": [pk for pk in lines[0].substitutes if pk != part_id]}
    else:
        raise InputError("Choose what to do with the line.")
    store.change_lines(design, user, [line_id], changes)
