"""The working of a growth analysis, with the engineer's numbers."""

from collections.abc import Iterator

from components import formatting as show
from reliability.analyses.growth.input import GrowthInput
from reliability.analyses.growth.result import CrowAmsaaFit, GrowthResult
from reliability.kind.presentation import Step, tex

_H = r"\,\text{h}"


def steps(given: GrowthInput, result: GrowthResult) -> list[Step]:
    return [*_paper(given, result), *_criteria(given, result), *_trend(result)]


def _paper(given: GrowthInput, result: GrowthResult) -> Iterator[Step]:
    at, mean = tex(result.end_hours), tex(result.mean_failures)
    if abs(result.system_hours / (result.systems * result.end_hours) - 1) < 1e-12:
        yield Step(
            "The mean function counts every system, those with no failure too.",
            rf"\hat m({at}) = \frac{{{tex(result.failures, 10)}}}{{{tex(result.systems, 10)}}} = {mean}",
        )
    else:
        yield Step(
            "Each failure adds to the mean function one over the number of systems then on test.",
            rf"\hat m({at}) = \sum_i \frac{{1}}{{N(t_i)}} = {mean}",
        )
    if result.dispersion is not None:
        squares = tex(result.dispersion * (result.systems - 1))
        yield Step(
            "The dispersion is the sample variance of the systems' counts.",
            rf"\hat D({at}) = \frac{{\sum_j (n_j - \hat m)^2}}{{N - 1}} = \frac{{{squares}}}{{{result.systems - 1}}}"
            rf" = {tex(result.dispersion)}",
        )
    if result.window_rule_hours and result.window_hours and not given.window_hours:
        yield Step(
            "The paper's rule gives the window, which is then cut to whole steps.",
            rf"\frac{{t_{{max}} - t_{{min}}}}{{1 + 3.3 \log_{{10}} m}} = "
            rf"\frac{{{tex(result.steps[-1].hours)} - {tex(result.steps[0].hours)}}}"
            rf"{{1 + 3.3 \log_{{10}} {len(result.steps)}}}"
            rf" = {tex(result.window_rule_hours)} \to {tex(result.window_hours)}{_H}",
        )


def _criteria(given: GrowthInput, result: GrowthResult) -> Iterator[Step]:
    boundary = result.boundary
    if (hours := boundary.relative_increase_hours) is not None:
        at = [step.hours for step in result.steps].index(hours)
        before, now = result.steps[at - 1].mean, result.steps[at].mean
        yield Step(
            f"The relative increase is first within its threshold at {show.exact(hours, 'h')}.",
            rf"\frac{{\hat m_k - \hat m_{{k-1}}}}{{\hat m_k}} = \frac{{{tex(now)} - {tex(before)}}}{{{tex(now)}}}"
            rf" = {tex(1 - before / now, 3)} \le {tex(given.relative_increase_threshold)}",
        )
    if (test := result.window_deviation) and (hours := boundary.window_deviation_hours) is not None:
        at = test.start_hours.index(hours)
        yield Step(
            f"From {show.exact(hours, 'h')} on, the counts of the {test.windows[at]} whole windows pass the test "
            "of equal means.",
            rf"\chi^2 = \sum_i \frac{{(n_i - e_i)^2}}{{e_i}} = {tex(test.chi_square[at])}, \quad "
            rf"p = {tex(test.p_value[at], 3)} \ge {tex(given.window_deviation_significance)}",
        )
    if (line := result.constant_line) and boundary.constant_line_hours is not None:
        at = line.steady.index(True)
        yield Step(
            f"From window {at + 1} on, all {sum(line.steady)} counts lie close to the constant line. For that window:",
            rf"|{tex(line.failures[at], 10)} - {tex(line.line[at])}| \le z \sqrt{{e}} = "
            rf"{tex(line.z)} \sqrt{{{tex(line.line[at])}}} = {tex(line.tolerance[at])}",
        )
    if found := result.likelihood:
        yield Step(
            "A rate that falls and then stays is set against a constant one. The p-value is the share of simulated "
            "steady tests that gain as much.",
            rf"2 \ln \frac{{L(t_b = {tex(found.model_boundary_hours)})}}{{L_0}} = {tex(round(found.statistic, 4))},"
            rf" \quad p = {tex(found.p_value, 2)}",
        )


def _trend(result: GrowthResult) -> Iterator[Step]:
    if test := result.laplace:
        yield Step(
            "The Laplace test sets the sum of the failure times against what a constant rate would give.",
            rf"U = \frac{{\sum t_i - E}}{{\sigma}} = "
            rf"\frac{{{tex(test.total_hours, 5)} - {tex(test.expected_hours, 5)}}}"
            rf"{{{tex(test.standard_deviation_hours)}}} = {tex(test.statistic)}",
        )
    if result.crow_amsaa:
        yield from _crow(result, result.crow_amsaa)
    mtbf = result.mtbf_now
    if mtbf.hours and mtbf.system_hours and mtbf.failures:
        yield Step(
            f"The MTBF now is the system-hours since {show.number(mtbf.since_hours, 'h')}, over the failures in them.",
            rf"M = \frac{{{tex(mtbf.system_hours)}}}{{{tex(mtbf.failures, 10)}}} = {tex(mtbf.hours)}{_H}",
        )


def _crow(result: GrowthResult, crow: CrowAmsaaFit) -> Iterator[Step]:
    end, beta, mtbf = tex(result.end_hours), tex(crow.beta), tex(crow.instantaneous_mtbf_hours)
    if crow.bounds_method == "exact":
        yield Step(
            "The Crow-AMSAA slope has a closed form when all systems end together.",
            rf"\beta = \frac{{n}}{{\sum \ln (T / t_i)}} = "
            rf"\frac{{{result.failures}}}{{{tex(result.failures / crow.beta)}}} = {beta}",
        )
    yield Step(
        "The Crow-AMSAA model, fitted by maximum likelihood, gives this MTBF at the end of the test.",
        rf"\frac{{1}}{{\lambda \beta T^{{\beta - 1}}}} = \frac{{1}}{{{tex(crow.scale)} \cdot {beta} \cdot "
        rf"({end})^{{{tex(crow.beta - 1)}}}}} = {mtbf}{_H}",
    )
    if (goal := result.target) and goal.additional_hours:
        yield Step(
            "On that curve the target needs this much more time.",
            rf"T \left(\frac{{M^*}}{{M}}\right)^{{1/(1 - \beta)}} - T = "
            rf"{end} \left(\frac{{{tex(goal.mtbf_hours)}}}{{{mtbf}}}"
            rf"\right)^{{{tex(1 / (1 - crow.beta))}}} - {end} = {tex(goal.additional_hours)}{_H}",
        )
