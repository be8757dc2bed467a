"""Phrases that the answer, the warnings and the page of a point share."""

from components import formatting as show
from reliability.analyses.optimize.result import ChoiceFigures


def life(figures: ChoiceFigures, by_mean: bool) -> str:
    """The figure that was optimised."""
    if by_mean:
        return f"a mean life of {show.hours(figures.mttf_hours)}"
    return f"a reliability of {show.chance(figures.reliability)}"
