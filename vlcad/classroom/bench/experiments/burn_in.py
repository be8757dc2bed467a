"""A batch with defects, under the plateau model."""

import numpy as np

from components import formatting as show
from reliability.analyses.early_failures.result import MODEL_NAMES, EarlyFailuresResult
from reliability.core.early_failures.curves import Plateau
from reliability.core.early_failures.records import simulate
from vlcad.classroom.bench.experiment import Estimate, Experiment, Findings, Plan, Trial, between

DEFECTS, REVEAL = "Defects per board", "Burn-in that reveals 90 % of them, at your temperature (h)"
_READ_OUTS = 25


def _simulate(plan: Plan, rng: np.random.Generator) -> Trial:
    defects, defect_hours, steady = between(rng, 0.05, 0.15), between(rng, 100, 400), between(rng, 1e-5, 3e-5)
    decay = plan.acceleration / defect_hours
    curve = Plateau(defects * decay, decay, steady * plan.acceleration)
    records = simulate(curve, np.linspace(0, plan.hours, _READ_OUTS + 1).round(2), plan.units, rng)
    counts = records.failures.astype(int)
    rows = zip(records.start_hours.tolist(), records.end_hours.tolist(), counts.tolist(), strict=True)
    return Trial(
        np.repeat(records.end_hours, counts).tolist(),
        {
            "intervals": [
                {"start_hours": start, "end_hours": end, "units": plan.units, "failures": count}
                for start, end, count in rows
            ],
            "burn_in_temp_c": plan.temp_c,
        },
        {DEFECTS: defects, REVEAL: float(curve.hours_to_reveal(0.9))},
        f"The boards follow the plateau model. At 55 °C a defect takes {show.number(defect_hours, 'h')} to show on "
        f"average, and the steady MTBF is {show.number(1 / steady, 'h')}.",
    )


def _findings(result: EarlyFailuresResult) -> Findings:
    plan = result.burn_in
    remark = "Your records supported no model to plan on."
    if plan.model:
        remark = f"Your analysis planned on the {MODEL_NAMES[plan.model]} model."
    if plan.rivals:
        remark += " Its intervals also allow for the models that fit about as well."
    estimates = {DEFECTS: Estimate.named(plan, "defects"), REVEAL: Estimate.named(plan, "hours_to_reveal")}
    return Findings(estimates, remark)


EXPERIMENT = Experiment(
    slug="burn-in",
    title="Burn-in",
    question="How many boards have defects, and how long a burn-in finds them?",
    brief="Some boards from a new line fail in their first weeks at 55 °C. Find how many defects a board has, and the "
    f"burn-in that reveals 90 % of them. The boards are read out {_READ_OUTS} times at equal intervals, and repaired "
    "at once. Too short a test never sees the steady rate; too long a one has every defect in its first read-out.",
    kind="early-failures",
    chapter="early-failures",
    unit_price=5,
    hour_price=10,
    hottest_c=125,
    suggested=Plan(1000, 85, 200),
    simulate=_simulate,
    findings=_findings,
    fixed=("intervals", "defect_share"),
)
