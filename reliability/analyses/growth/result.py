"""What a growth analysis finds. Times and MTBFs are those of one system; intervals are two-sided."""

from typing import Literal

from pydantic import Field

from reliability.core.growth.verdict import Trend
from reliability.kind.fields import KindResult, Output

METHOD_NAMES = {
    "likelihood": "Likelihood",
    "relative_increase": "Relative increase",
    "window_deviation": "Window deviation",
    "constant_line": "Constant line",
    "dispersion": "Dispersion",
    "dispersion_test": "Dispersion test",
    "crow_amsaa": "Crow-AMSAA",
    "goodness_of_fit": "Crow-AMSAA's goodness of fit",
    "duane": "Duane",
    "laplace": "Laplace test",
}


class PresentMtbf(Output):
    hours: float | None
    """Null if there was no failure to count."""
    lower_hours: float
    upper_hours: float | None
    basis: Literal["counted", "crow_amsaa"]
    since_hours: float | None = None
    """With `failures` and `system_hours`: what was counted."""
    failures: int | None = None
    system_hours: float | None = None


class GrowthTarget(Output):
    mtbf_hours: float
    reached: bool | None
    """By the estimate; null if there is none."""
    demonstrated: bool
    """By the lower bound."""
    additional_hours: float | None
    """For each system, if growth follows the Crow-AMSAA model. Null if growth has ended or falls short."""


class GrowthBoundaries(Output):
    """From when failures are steady. 0: from the start. Null: never within the test, unless it is in `left_out`."""

    relative_increase_hours: float | None
    window_deviation_hours: float | None
    constant_line_hours: float | None
    likelihood_hours: float | None


class LikelihoodDetail(Output):
    significant: bool
    p_value: float
    statistic: float
    aic_lead: float
    """Over growth that never ends. Above 0, the records favour an end."""
    lower_hours: float | None
    upper_hours: float | None
    """Null if the model is not significant, or if the interval reaches the end of the test."""
    model_boundary_hours: float
    initial_mtbf_hours: float
    final_mtbf_hours: float
    profile_hours: list[float]
    profile_deviance: list[float]
    deviance_limit: float


class RelativeIncreaseDetail(Output):
    hours: list[float]
    increase: list[float]


class WindowDeviationDetail(Output):
    start_hours: list[float]
    windows: list[int]
    chi_square: list[float]
    p_value: list[float]


class ConstantLineDetail(Output):
    edges_hours: list[float]
    failures: list[float]
    steady: list[bool]
    line: list[float]
    tolerance: list[float]
    z: float


class GrowthStep(Output):
    hours: float
    failures: int
    """In the step that ends here."""
    mean: float
    dispersion: float | None


class DispersionCheck(Output):
    index: float
    p_value: float


class MeanCumulativeFunction(Output):
    hours: list[float]
    mean: list[float]
    lower: list[float]
    upper: list[float]
    variance: Literal["robust", "poisson"]


class CrowAmsaaFit(Output):
    beta: float
    scale: float = Field(alias="lambda")
    beta_unbiased: float | None
    beta_lower: float
    beta_upper: float
    trend_p_value: float
    cumulative_mtbf_hours: float
    instantaneous_mtbf_hours: float
    instantaneous_mtbf_unbiased_hours: float | None
    """With the corrected β in place of the other."""
    mtbf_lower_hours: float
    mtbf_upper_hours: float
    bounds_method: Literal["exact", "normal"]
    cramer_von_mises: float | None
    chi_square: float | None
    fit_p_value: float | None


class DuaneFit(Output):
    alpha: float
    r_squared: float | None
    cumulative_mtbf_hours: float
    instantaneous_mtbf_hours: float | None
    hours: list[float]
    observed_mtbf_hours: list[float]
    fitted_mtbf_hours: list[float]


class LaplaceTest(Output):
    statistic: float
    p_value: float
    total_hours: float
    expected_hours: float
    standard_deviation_hours: float


class GrowthResult(KindResult):
    trend: Trend
    steady_since_hours: float | None
    mtbf_now: PresentMtbf
    target: GrowthTarget | None
    systems: int
    failures: int
    end_hours: float
    system_hours: float
    mean_failures: float
    """Per system, at the end of the test."""
    dispersion: float | None
    """The variance of the systems' failures at the end, if they end together."""
    dispersion_test: DispersionCheck | None
    interval_hours: float | None
    window_hours: float | None
    window_rule_hours: float | None
    boundary: GrowthBoundaries
    likelihood: LikelihoodDetail | None
    relative_increase: RelativeIncreaseDetail | None
    window_deviation: WindowDeviationDetail | None
    constant_line: ConstantLineDetail | None
    steps: list[GrowthStep]
    mean_cumulative: MeanCumulativeFunction
    crow_amsaa: CrowAmsaaFit | None
    duane: DuaneFit | None
    laplace: LaplaceTest | None
    left_out: dict[str, str]
    """Each method that these records cannot support, and why."""

    @property
    def likelihood_misleads(self) -> bool:
        """Its 0 says only that it found no early fall, which is no boundary where the records show a trend."""
        return self.boundary.likelihood_hours == 0 and self.trend in ("growing", "falling")
