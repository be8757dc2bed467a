"""A development test whose rate falls until a hidden boundary."""

import numpy as np

from components import formatting as show
from reliability.analyses.growth.input import events_of
from reliability.analyses.growth.result import GrowthResult
from reliability.core.growth.simulation import simulate_test
from vlcad.classroom.bench.experiment import Estimate, Experiment, Findings, Plan, Trial, between

BOUNDARY, MTBF = "End of growth, in hours at 55 °C", "MTBF at the end of your test (h)"


def _simulate(plan: Plan, rng: np.random.Generator) -> Trial:
    boundary, steady_mtbf, ratio = between(rng, 200, 700), between(rng, 300, 800), between(rng, 5, 12)
    end = round(plan.use_hours)
    test = simulate_test(
        rng,
        systems=plan.units,
        end_hours=end,
        boundary_hours=boundary,
        steady_mtbf_hours=steady_mtbf,
        initial_ratio=ratio,
    )
    return Trial(
        np.minimum(test.hours / plan.acceleration, plan.hours).tolist(),
        {
            "events": events_of(test),
            "file_notes": [f"Times are hours at 55 °C: those on the bench × {show.number(plan.acceleration)}."],
        },
        {BOUNDARY: boundary, MTBF: steady_mtbf / ratio ** max(1 - end / boundary, 0)},
        f"The rate falls {show.number(ratio)} times over the first {show.number(boundary, 'h')}, and then holds at an "
        f"MTBF of {show.number(steady_mtbf, 'h')}. Your test reached {show.exact(end, 'h')}.",
    )


def _findings(result: GrowthResult) -> Findings:
    fit, now = result.likelihood, result.mtbf_now
    bounds = (fit.lower_hours, fit.upper_hours) if fit else ()
    return Findings(
        {
            BOUNDARY: Estimate(result.boundary.likelihood_hours, *bounds),
            MTBF: Estimate(now.hours, now.lower_hours, now.upper_hours),
        },
        "The boundary is the one by likelihood. The MTBF is "
        + (
            "counted from the failures."
            if now.basis == "counted"
            else "that of Crow-AMSAA, in which growth never ends."
        ),
    )


EXPERIMENT = Experiment(
    slug="growth-test",
    title="Growth test",
    question="When does the design stop improving, and what MTBF does it reach?",
    brief="Prototypes are tested, repaired and corrected, and for some hundreds of hours at 55 °C their rate falls. "
    "Find when it stops falling, and the MTBF that the design reaches. You need enough systems to see the bend, and "
    "enough time after it to know that it was one.",
    kind="growth",
    chapter="growth",
    unit_price=100,
    hour_price=4,
    hottest_c=70,
    suggested=Plan(50, 55, 1200),
    simulate=_simulate,
    findings=_findings,
    fixed=("events", "end_hours"),
)
