"""The input and the result of `life-fit`."""

from typing import Self

from pydantic import model_validator

from reliability.analyses.life_fit.observations import MAX_HOURS, Observation, check_totals
from reliability.core.life_fit.laws import LawName
from reliability.core.maximum_likelihood import CLOSE_AIC, State
from reliability.kind import common
from reliability.kind.estimates import Estimated
from reliability.kind.fields import Hours, KindInput, KindResult, Output, field, refuse
from reliability.kind.reading import MAX_TABLE_ROWS

LAW_NAMES: dict[LawName, str] = {
    "exponential": "exponential",
    "dn": "DN",
    "weibull": "Weibull",
    "weak_fraction": "weak-fraction",
}
_ONLY_FAILURES = "If the table lists only the failures"


class LifeFitInput(KindInput):
    observations: list[Observation] = field("Failure and survival times", [], max_length=MAX_TABLE_ROWS)
    mission_hours: Hours | None = field(
        "Mission time", None, unit="h", help="Optional: gives the chance of surviving this long."
    )
    confidence: float = field("Confidence", 0.9, percent=True, ge=0.5, le=0.999)
    units_on_test: int | None = field("Units on test", None, ge=1, le=common.MAX_COUNT, section=_ONLY_FAILURES)
    test_hours: float | None = field(
        "Length of the test", None, unit="h", ge=1e-6, le=MAX_HOURS, section=_ONLY_FAILURES
    )
    significance: float = field(
        "Significance of the test of fit", 0.05, percent=True, ge=0.001, le=0.2, section=common.ASSUMPTIONS
    )

    @model_validator(mode="after")
    def _gives_lifetimes(self) -> Self:
        for index, row in enumerate(self.observations):
            if row.status == "failed" and row.count and not row.hours:
                message = "A failure at time 0 has no place in a law of life. Give its time, or delete the row."
                raise refuse(message, f"observations.{index}.hours")
        check_totals(self.observations, self.units_on_test, self.test_hours)
        return self


class LawTest(Output):
    """Failures seen against failures expected, in groups of time."""

    statistic: float
    degrees_of_freedom: int
    p_value: float
    rejected: bool


class ShareFailed(Output):
    hours: list[float]
    failed: list[float]
    lower: list[float]
    upper: list[float]


class LawFit(Estimated):
    state: State
    reason: str
    parameter_count: int
    log_likelihood: float | None
    aic: float | None
    test: LawTest | None
    """Null if there are too few failures to test the law."""
    b1_hours: float | None = None
    b10_hours: float | None = None
    median_hours: float | None = None
    reliability: float | None = None
    """At the mission time."""
    curve: ShareFailed | None

    @property
    def is_rejected(self) -> bool:
        return self.test is not None and self.test.rejected


class ExponentialFit(LawFit):
    fit: float | None = None
    mean_hours: float | None = None


class DnFit(LawFit):
    mean_hours: float | None = None
    cv: float | None = None


class WeibullFit(LawFit):
    shape: float | None = None
    scale_hours: float | None = None
    mean_hours: float | None = None


class WeakFractionFit(LawFit):
    fraction: float | None = None
    shape: float | None = None
    scale_hours: float | None = None


class KaplanMeierCurve(ShareFailed):
    """At each failure time, or at 400 of them if there are more."""

    plotting_positions: list[float]


class LifeFitResult(KindResult):
    best_law: LawName | None
    """It has the least AIC, and may still be rejected by its test."""
    ranking: list[LawName]
    exponential: ExponentialFit
    dn: DnFit
    weibull: WeibullFit
    weak_fraction: WeakFractionFit
    interval_method: str
    units: int
    failures: int
    unit_hours: float
    end_hours: float
    upper_bound_fit: float
    """The one-sided χ² bound on a constant rate, which holds with no failures too."""
    kaplan_meier: KaplanMeierCurve

    def law(self, name: LawName) -> LawFit:
        fitted: LawFit = getattr(self, name)
        return fitted

    @property
    def close_rivals(self) -> list[LawName]:
        """The laws that pass their test and lie within 2 of the least AIC, other than as a copy of a simpler one."""
        least = self.law(self.ranking[0]).aic or 0
        return [
            name
            for name in self.ranking[1:]
            if (law := self.law(name)).aic is not None
            and law.aic < least + CLOSE_AIC
            and not law.is_rejected
            and not (name == "weak_fraction" and law.state is State.BOUNDARY)
        ]

    @property
    def disagreements(self) -> list[tuple[LawName, str, float]]:
        """Each figure of a close rival that lies outside the interval which the first law gives it."""
        intervals = self.law(self.ranking[0]).intervals
        return [
            (name, quantity, value)
            for name in self.close_rivals
            for quantity in ("b10_hours", "mean_hours", "reliability")
            if (value := getattr(self.law(name), quantity, None)) is not None
            and (interval := intervals.get(quantity))
            and not (interval.lower or 0) <= value <= (interval.upper or value)
        ]
