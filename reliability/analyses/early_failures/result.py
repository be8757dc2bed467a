"""The result of `early-failures`. Hours are those of the test, and rates are per unit and hour of the test."""

from typing import Literal

from reliability.core.early_failures.assessment import Finding
from reliability.core.early_failures.conformity import Verdict
from reliability.core.early_failures.models import ModelName
from reliability.core.maximum_likelihood import State
from reliability.kind.estimates import Estimated
from reliability.kind.fields import KindResult, Output

MODEL_NAMES: dict[ModelName, str] = {
    "plateau": "plateau",
    "cutoff": "cutoff",
    "weak_fraction": "weak-fraction",
    "constant": "constant-rate",
}


class ConformityTest(Output):
    statistic: float
    degrees_of_freedom: int
    verdict: Verdict
    """Two-sided, and calibrated by parametric bootstrap."""
    p_value: float
    """The share of simulated tests that fit no better."""
    accepted: tuple[float, float]
    chi_square_verdict: Verdict
    """The paper's verdict, by the χ² law."""
    chi_square_p_value: float
    chi_square_accepted: tuple[float, float]


class RateCurve(Output):
    hours: list[float]
    rate: list[float]
    rate_lower: list[float]
    rate_upper: list[float]
    expected_failures: list[float]
    """This and the rest have one value for each interval that was fitted."""
    cumulative_lower: list[float]
    cumulative_upper: list[float]
    residuals: list[float]


class RateFit(Output):
    state: State
    reason: str
    conformity: ConformityTest | None

    @property
    def is_rejected(self) -> bool:
        return self.conformity is not None and self.conformity.verdict is Verdict.TOO_FEW_COEFFICIENTS


class LikelihoodFit(RateFit, Estimated):
    parameter_count: int
    log_likelihood: float | None
    aic: float | None
    describes_wear_out: bool
    defects: float | None = None
    """Early failures per unit."""
    hours_to_steady: float | None = None
    hours_to_reveal: float | None = None
    cheapest_hours: float | None = None
    curve: RateCurve | None


class GridCriterion(Output):
    decay: list[float]
    chi_square: list[float]


class PaperFit(RateFit):
    chi_square: float | None
    degrees_of_freedom: int
    sigma: float | None
    criterion: GridCriterion | None


class PlateauParameters(Output):
    excess_rate: float | None
    decay: float | None
    steady_rate: float | None


class CutoffParameters(Output):
    initial_rate: float | None
    decay: float | None
    run_in_hours: float | None


class PlateauByLikelihood(LikelihoodFit, PlateauParameters):
    pass


class PlateauByPaper(PaperFit, PlateauParameters):
    pass


class CutoffByLikelihood(LikelihoodFit, CutoffParameters):
    pass


class CutoffByPaper(PaperFit, CutoffParameters):
    pass


class WeakFractionByLikelihood(LikelihoodFit):
    fraction: float | None
    shape: float | None
    scale_hours: float | None
    steady_rate: float | None


class ConstantByLikelihood(LikelihoodFit):
    steady_rate: float | None


class PlateauFits(Output):
    mle: PlateauByLikelihood
    grid: PlateauByPaper


class CutoffFits(Output):
    mle: CutoffByLikelihood
    grid: CutoffByPaper
    log: CutoffByPaper


class WeakFractionFits(Output):
    mle: WeakFractionByLikelihood


class ConstantFits(Output):
    mle: ConstantByLikelihood


class TwoExponentials(PlateauParameters):
    """A mixture, and the plateau model that eq. 5-7 make of it."""

    rate_weak: float
    rate_sound: float
    share_weak: float


class RateTrend(Output):
    falls: bool
    fall_p_value: float
    rises_from_hours: float | None
    rise_p_value: float


class ObservedInterval(Output):
    start_hours: float
    end_hours: float
    units: float
    failures: int
    rate: float
    rate_lower: float
    rate_upper: float
    left_out: bool


class BurnInOption(Output):
    """Failures and costs are per unit."""

    hours: float
    factory_failures: float
    field_failures: float
    field_failures_avoided: float
    burn_in_cost: float | None
    factory_cost: float | None
    field_cost: float | None
    cost: float | None


class BurnInPlan(Estimated):
    """With no model to plan on, every number is null."""

    model: ModelName | None = None
    rivals: list[ModelName] = []
    """The models that fit about as well. The intervals span theirs, but for that of `hours_to_steady`."""
    pays: bool | None = None
    """Null where that needs the costs."""
    hours: float | None = None
    """The cheapest burn-in if the costs are given, else the one that reveals the chosen share of defects."""
    use_hours: float | None = None
    beyond_records: bool = False
    hours_to_reveal: float | None = None
    cheapest_hours: float | None = None
    hours_to_steady: float | None = None
    """By the plateau model, unless that fails its test."""
    model_hours_to_steady: float | None = None
    """By `model`. Null too if its rate falls for ever."""
    defects: float | None = None
    field_failures_avoided: float | None = None
    """Per unit shipped, under warranty."""
    without: BurnInOption | None = None
    planned: BurnInOption | None = None
    options: list[BurnInOption] = []
    """The usual lengths of a burn-in."""
    curve: list[BurnInOption] = []


class EarlyFailuresResult(KindResult):
    finding: Finding | Literal["assumed"]
    """`assumed`: there are no records, and the plan rests on `expected_mixture`."""
    burn_in: BurnInPlan
    acceleration_factor: float
    interval_method: str
    best_model: ModelName | None = None
    """It has the least AIC, and may still fit badly; `burn_in.model` is the one that was planned on."""
    plateau: PlateauFits | None = None
    cutoff: CutoffFits | None = None
    weak_fraction: WeakFractionFits | None = None
    constant: ConstantFits | None = None
    mixture: TwoExponentials | None = None
    """From the plateau model's maximum-likelihood fit."""
    expected_mixture: TwoExponentials | None = None
    trend: RateTrend | None = None
    failures: int | None = None
    unit_hours: float | None = None
    upper_bound_rate: float | None = None
    """The one-sided χ² bound on the mean rate, which holds with no failures too."""
    intervals: list[ObservedInterval] = []

    @property
    def fits(self) -> dict[ModelName, LikelihoodFit]:
        """The maximum-likelihood fits, from the least AIC on."""
        found = {name: fits.mle for name in MODEL_NAMES if (fits := getattr(self, name))}
        return dict(sorted(found.items(), key=lambda entry: (entry[1].aic is None, entry[1].aic)))

    @property
    def may_outlast_records(self) -> bool:
        """Whether the interval of the planned burn-in reaches past the last of the records."""
        interval = self.burn_in.intervals.get("hours")
        return interval is not None and (interval.upper is None or interval.upper > self.fitted_intervals[-1].end_hours)

    @property
    def fitted_intervals(self) -> list[ObservedInterval]:
        return [interval for interval in self.intervals if not interval.left_out]
