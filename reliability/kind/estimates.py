"""Estimates with intervals, as results hold them and pages word them."""

from collections.abc import Callable, Mapping

from components import formatting as show
from reliability.core.maximum_likelihood import State
from reliability.core.profile_likelihood import Estimate
from reliability.kind.fields import Output

PROFILE_LIKELIHOOD = "profile likelihood"
STATE_NAMES = {
    State.CONVERGED: "converged",
    State.BOUNDARY: "at a boundary",
    State.NOT_IDENTIFIABLE: "not identifiable",
    State.FAILED: "failed",
}

Format = Callable[[float | None], str]


class EstimateInterval(Output):
    """An end that the data leave open is null."""

    lower: float | None
    upper: float | None

    def text(self, shown: Format = show.number) -> str:
        if self.lower is None:
            return show.UNKNOWN
        # Nobody can use an end that lies this far out.
        lower = self.lower if abs(self.lower) > 1e-30 else 0
        if self.upper is None or self.upper > max(1e9 * abs(lower) or 1e15, 1):
            return f"{shown(lower)} or more" if lower else "any value"
        return f"{shown(lower)} to {shown(self.upper)}"


class Estimated(Output):
    """Numbers with intervals, which stand under the same names. A number that the data do not fix is null."""

    intervals: dict[str, EstimateInterval] = {}

    def interval_text(self, name: str, shown: Format = show.number) -> str:
        return self.intervals[name].text(shown) if name in self.intervals else show.UNKNOWN


def fields_of(estimates: Mapping[str, Estimate]) -> dict[str, object]:
    """The fields of an `Estimated`."""
    intervals = {
        name: EstimateInterval(lower=found.lower, upper=found.upper)
        for name, found in estimates.items()
        if found.lower is not None
    }
    return {name: found.value for name, found in estimates.items()} | {"intervals": intervals}


def in_hours(value: float | None) -> str:
    return show.number(value, "h")


def level(share: float) -> str:
    """A confidence or share that the user chose: 90 %, not 90.0 %."""
    return show.exact(100 * share, "%")


def p_value(value: float) -> str:
    text = "p < 0.001" if value < 0.001 else f"p = {show.number(value, digits=2)}"
    return text.replace(" ", "\N{NO-BREAK SPACE}")
