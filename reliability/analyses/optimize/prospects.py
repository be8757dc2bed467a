"""Which of a design's lines matter most, and what keeps the optimiser from lowering their rates."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from components import formatting as show
from reliability.analyses.optimize.result import CandidateResult, LineCandidates
from reliability.core.ranking import exceeds

Prospect = Literal["open", "waiting", "no_gain", "no_candidate", "locked"]

WHAT_HELPS = (
    "Start with the lines that have the largest share of the failure rate. Give each the maker's FIT and a price, "
    "for its present part and for one that could replace it."
)
_OBSTACLES: dict[Prospect, str] = {
    "no_candidate": "The catalogue has no other part for {}.",
    "no_gain": "The other parts for {} have no lower rate. A handbook gives all the parts of a class the same one.",
    "waiting": "There is a part with a lower rate for {}, but it needs your approval, or a price or rate is missing "
    "or in another currency.",
    "locked": "You have locked {}.",
}


def rate_shares(lines: Sequence[LineCandidates]) -> list[float | None]:
    """Each line's present part in the sum of all the rates. None for a line with no rate."""
    totals = [(fit := line.candidates[0].fit) and fit * line.quantity for line in lines]
    whole = sum(filter(None, totals))
    return [total and total / whole for total in totals]


def has_choice(line: LineCandidates) -> bool:
    """Whether the optimiser may put another part on it."""
    return not line.held and any(one.standing and not one.excluded for one in line.candidates)


def better_parts(line: LineCandidates) -> list[CandidateResult]:
    """Those that could stand in with a lower rate than the present part's, or with a rate where it has none."""
    present, *others = line.candidates
    rated = [one for one in others if one.excluded != "refused" and one.fit]
    return [one for one in rated if not present.fit or exceeds(present.fit, one.fit or 0)]


def prospect(line: LineCandidates) -> Prospect:
    """`open` if the optimiser may choose a better part."""
    if line.held == "locked":
        return "locked"
    if better := better_parts(line):
        return "waiting" if line.held or all(one.excluded for one in better) else "open"
    return "no_gain" if any(one.excluded != "refused" for one in line.candidates[1:]) else "no_candidate"


def obstacles(lines: Sequence[LineCandidates]) -> list[str]:
    """A sentence for each reason why lines cannot be made more reliable."""
    shares = defaultdict(list)
    for line, share in zip(lines, rate_shares(lines), strict=True):
        shares[prospect(line)].append(share)

    def described(its: list[float | None]) -> str:
        text, share = f"{len(its):,} of {show.counted(len(lines), 'line')}", sum(filter(None, its))
        return f"{text} ({show.percent(round(share, 9))} of the failure rate)" if share else text

    return [text.format(described(shares[reason])) for reason, text in _OBSTACLES.items() if shares[reason]]
