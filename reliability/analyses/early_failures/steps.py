"""The working of `early-failures`, with the user's own numbers."""

from collections.abc import Iterator

from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import MODEL_NAMES, EarlyFailuresResult, TwoExponentials
from reliability.analyses.early_failures.tables import VERDICTS
from reliability.core.early_failures.models import ModelName
from reliability.kind.estimates import in_hours, level
from reliability.kind.presentation import Step, tex, tex_operand

_H = r"\,\text{h}"
_FORMULAS: dict[ModelName, tuple[tuple[str, ...], str]] = {
    "constant": (("steady_rate",), "{0}"),
    "plateau": (("excess_rate", "decay", "steady_rate"), r"{0}\, e^{{-{1}\, t}} + {2}"),
    "cutoff": (("initial_rate", "decay", "run_in_hours"), r"{0}\, e^{{-{1} \min(t,\ {2})}}"),
    "weak_fraction": (
        ("fraction", "shape", "scale_hours", "steady_rate"),
        r"{0}\, \frac{{{1}}}{{t}}\, z\, e^{{-z}} + {3},\quad z = \left(\frac{{t}}{{{2}}}\right)^{{{1}}}",
    ),
}


def steps(given: EarlyFailuresInput, result: EarlyFailuresResult) -> list[Step]:
    found = [*_fitting(given, result), *_planning(given, result)]
    if result.mixture and result.burn_in.model == "plateau":
        found.append(_to_mixture(result.mixture))
    if result.expected_mixture:
        found.insert(0 if not given.has_records else len(found), _from_mixture(result.expected_mixture))
    return found


def _fitting(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[Step]:
    if not result.intervals:
        return
    first = next((each for each in result.fitted_intervals if each.failures), result.fitted_intervals[0])
    yield Step(
        "The observed rate of an interval is its failures over its unit-hours (eq. 9). For the one that ends at "
        f"{in_hours(first.end_hours)}:",
        rf"\hat\Lambda_i = \frac{{r_i}}{{N_i \Delta\tau_i}} = \frac{{{first.failures}}}{{{tex(first.units, 6)} \cdot "
        rf"{tex(first.end_hours - first.start_hours)}}} = {tex(first.rate)}\,\text{{h}}^{{-1}}",
    )
    if (name := result.burn_in.model or result.best_model) is None:
        return
    fit, (parameters, formula) = result.fits[name], _FORMULAS[name]
    values = [getattr(fit, parameter) for parameter in parameters]
    if None not in values:
        yield Step(f"The likeliest {MODEL_NAMES[name]} curve.", r"\Lambda(t) = " + formula.format(*map(tex, values)))
    yield Step(
        "An interval's failures are Poisson, with the mean m = N ∫Λ. Akaike's criterion charges for each parameter.",
        rf"\ln L = \sum (r_i \ln m_i - m_i - \ln r_i!) = {tex(fit.log_likelihood or 0, 5)},\quad "
        rf"AIC = 2 \cdot {fit.parameter_count} - 2 \ln L = {tex(fit.aic or 0, 5)}",
    )
    if test := fit.conformity:
        yield Step(
            f"Of {given.resamples:,} tests simulated from this curve and fitted again, {level(1 - given.significance)} "
            f"have a deviance in the range shown. The verdict: {VERDICTS[test.verdict]}.",
            rf"D = 2 \sum \left(r_i \ln\frac{{r_i}}{{m_i}} - r_i + m_i\right) = {tex(test.statistic)},\quad "
            rf"[{tex(test.accepted[0], 3)},\ {tex(test.accepted[1], 3)}]",
        )


def _planning(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Iterator[Step]:
    plan = result.burn_in
    if plan.model in (None, "constant"):
        return
    warranty = tex(given.warranty_hours / given.acceleration)
    if given.acceleration != 1:
        yield Step(
            "An hour of the test ages a unit like A hours of use, so in hours of the test the warranty is shorter.",
            rf"W = {tex(given.warranty_hours)} / A = {tex(given.warranty_hours)} / {tex_operand(given.acceleration)} "
            rf"= {warranty}{_H}",
        )
    if plan.hours_to_reveal is not None and plan.defects is not None:
        yield Step(
            "The defects are the area between the rate and its final value. The chosen share of them has failed by t.",
            rf"\int_0^t (\Lambda - \Lambda_\infty)\,du = {tex(given.defect_share)} \cdot {tex(plan.defects)} "
            rf"\quad\Rightarrow\quad t = {tex(plan.hours_to_reveal)}{_H}",
        )
    plateau = result.plateau.mle if result.plateau else result.expected_mixture
    if plan.model == "plateau" and plan.hours_to_steady and plateau and plateau.excess_rate and plateau.decay:
        yield Step(
            "The rate counts as steady once it is within 10 % of its final value.",
            rf"t = \frac{{1}}{{\alpha}} \ln\frac{{\Lambda_1}}{{0.1\,\Lambda_0}} = "
            rf"\frac{{1}}{{{tex(plateau.decay)}}} \ln\frac{{{tex(plateau.excess_rate)}}}"
            rf"{{0.1 \cdot {tex(plateau.steady_rate or 0)}}} = {tex(plan.hours_to_steady)}{_H}",
        )
    if not (plan.planned and plan.without):
        return
    hours, left = tex(plan.planned.hours), tex(plan.planned.field_failures)
    yield Step(
        "With H the integral of the rate, this many failures a unit are left for the warranty.",
        rf"H({hours} + {warranty}) - H({hours}) = {left},\quad H({warranty}) = {tex(plan.without.field_failures)}",
    )
    if costs := given.costs:
        yield Step(
            "The cost a unit adds the hours, the repairs in the factory and the failures in the field.",
            rf"C = {tex(costs.per_unit_hour)} \cdot {hours} + {tex(costs.factory_repair)} \cdot "
            rf"{tex(plan.planned.factory_failures)} + {tex(costs.field_repair)} \cdot {left} "
            rf"= {tex(plan.planned.cost or 0)}",
        )


def _to_mixture(mixture: TwoExponentials) -> Step:
    return Step(
        "As a mixture of two exponentials, the rates are the roots of x² − (α + Λ₁ + Λ₀)x + αΛ₀ (eq. 5-7).",
        rf"\lambda_1 = {tex(mixture.rate_weak)},\quad \lambda_2 = {tex(mixture.rate_sound)},\quad b_1 = "
        rf"\frac{{\Lambda_1 + \Lambda_0 - \lambda_2}}{{\lambda_1 - \lambda_2}} = {tex(mixture.share_weak)}",
    )


def _from_mixture(mixture: TwoExponentials) -> Step:
    decay, steady, excess = (tex(value or 0) for value in (mixture.decay, mixture.steady_rate, mixture.excess_rate))
    return Step(
        "Your mixture gives this plateau model (eq. 5-7).",
        rf"\alpha = \lambda_1 b_2 + \lambda_2 b_1 = {decay},\quad \Lambda_0 = \frac{{\lambda_1 \lambda_2}}{{\alpha}} = "
        rf"{steady},\quad \Lambda_1 = b_1 \lambda_1 + b_2 \lambda_2 - \Lambda_0 = {excess}",
    )
