"""The answer in words and headline figures: which model fits, whether well enough, and how long to burn in."""

from components import formatting as show
from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import MODEL_NAMES, EarlyFailuresResult
from reliability.core.early_failures.assessment import Finding
from reliability.core.maximum_likelihood import State
from reliability.kind.estimates import in_hours, level, p_value
from reliability.kind.presentation import Figure, Figures, Tone


def per_thousand(per_unit: float | None) -> str:
    return show.number(None if per_unit is None else 1000 * per_unit)


def answer(given: EarlyFailuresInput, result: EarlyFailuresResult) -> tuple[str, Tone]:
    if result.finding == "assumed":
        return f"{_advice(given, result)} There are no records, so this rests on your mixture alone.", "neutral"
    model = result.burn_in.model
    if model is None:
        return _no_plan(given, result)
    if model == "constant":
        chance = f" ({p_value(result.trend.fall_p_value)})" if result.trend else ""
        return (
            f"These records show no early failures: the rate does not clearly fall{chance}, and a constant rate fits "
            "them. On this evidence, burn-in does not pay.",
            "neutral",
        )
    fit, name, advice = result.fits[model], MODEL_NAMES[model], _advice(given, result)
    if fit.conformity is None:
        return f"{advice} This rests on the {name} model, and there are too few intervals to test it.", "caution"
    barely = fit.conformity.p_value < given.significance
    rises = result.trend is not None and result.trend.rises_from_hours is not None
    is_doubtful = barely or rises or fit.state is State.NOT_IDENTIFIABLE or result.may_outlast_records
    kept = " that were kept" * (len(result.fitted_intervals) < len(result.intervals))
    verdict = f"The {name} model {'barely ' * barely}fits the records{kept} ({p_value(fit.conformity.p_value)})."
    return f"{advice} {verdict}", "caution" if is_doubtful else "good"


def _no_plan(given: EarlyFailuresInput, result: EarlyFailuresResult) -> tuple[str, Tone]:
    bound = (
        f"With {level(given.confidence)} confidence, the mean rate is at most "
        f"{show.number(result.upper_bound_rate)} per hour."
    )
    if result.finding is Finding.NO_FAILURES:
        return (
            f"Nothing failed in {show.number(result.unit_hours)} unit-hours, so there is no model to fit and no "
            f"sign that burn-in is needed. {bound}",
            "neutral",
        )
    if result.finding is Finding.TOO_FEW:
        failures = show.counted(result.failures or 0, "failure")
        counts = f"{failures} in {show.counted(len(result.fitted_intervals), 'interval')}"
        return (
            f"With {counts}, no burn-in time can be given: a falling rate needs at least three of each. {bound}",
            "caution",
        )
    if result.trend and result.trend.rises_from_hours is not None:
        if not result.trend.falls:
            return (
                "The failure rate rises and never clearly falls. No early-failure model fits that, and burn-in does "
                "not pay: it would only use up life.",
                "bad",
            )
        return (
            f"The failure rate rises late, from {in_hours(result.trend.rises_from_hours)} on, and no early-failure "
            "model fits the whole record. Leave the late stretch out to plan a burn-in.",
            "bad",
        )
    return (
        "No early-failure model fits these records, so no burn-in time is given. The residuals show where they miss; "
        "mixed lots or a change in the test are common causes.",
        "bad",
    )


def _advice(given: EarlyFailuresInput, result: EarlyFailuresResult) -> str:
    plan = result.burn_in
    interval = plan.intervals.get("hours")
    within = f" ({level(given.confidence)} interval: {interval.text(in_hours)})" if interval else ""
    goal = "costs least" if given.costs else f"reveals {level(given.defect_share)} of the defects"
    if plan.hours is None:
        return f"The records do not fix the burn-in that {goal}.{_longest(given, result)}"
    if plan.pays is False and not given.costs:
        return "Burn-in does not pay: it would move the weak units' failures into the warranty."
    if plan.pays is False:
        doubt = (
            f", though the records leave room for one of up to {in_hours(interval.upper)}"
            if interval and interval.upper
            else ""
        )
        return f"At your costs, burn-in does not pay{doubt}."
    if plan.beyond_records and not given.costs:
        return (
            f"The rate falls so slowly that the burn-in that {goal} is longer than the records{within}. Give your "
            "costs to find the burn-in that pays."
        )
    saving = ""
    if plan.planned and plan.without and plan.planned.cost is not None and plan.without.cost is not None:
        saving = f", and saves {show.money(plan.without.cost - plan.planned.cost)} a unit"
    heat = "" if given.burn_in_temp_c is None else f" at {show.exact(given.burn_in_temp_c, '°C')}"
    return f"Burn in for {in_hours(plan.hours)}{heat}{within}: that {goal}{saving}."


def _longest(given: EarlyFailuresInput, result: EarlyFailuresResult) -> str:
    plan, sure = result.burn_in, f"with {level(given.confidence)} confidence"
    if (spanned := plan.intervals.get("hours")) and spanned.upper:
        return f" It is no longer than {in_hours(spanned.upper)}, {sure}."
    own = result.fits[plan.model].intervals.get(given.planned_quantity) if plan.model and plan.rivals else None
    if plan.model and own and own.upper:
        return (
            f" By the {MODEL_NAMES[plan.model]} model it is no longer than {in_hours(own.upper)}, {sure}, but another "
            "that fits as well sets no limit."
        )
    return ""


def figures(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Figures:
    plan = result.burn_in

    def within(name: str, per_unit: bool = False) -> str:
        text = plan.interval_text(name, per_thousand if per_unit else in_hours)
        return f"{level(given.confidence)} interval: {text}" if name in plan.intervals else ""

    def time_figure(label: str, name: str, facts: list[tuple[str, str]]) -> Figure:
        hours: float | None = getattr(plan, name)
        value = in_hours(hours)
        if hours and result.intervals and hours > 2 * result.fitted_intervals[-1].end_hours:
            value, facts = "Beyond the records", [("By the model", value), *facts]
        elif hours and given.acceleration != 1:
            facts = [("As use", in_hours(hours * given.acceleration)), *facts]
        return Figure(label, value, within(name), facts)

    shown = []
    if given.costs and plan.without:
        facts = [("Cost without", show.money(plan.without.cost))]
        facts += [("Cost with", show.money(plan.planned.cost))] if plan.planned and plan.pays else []
        shown.append(time_figure("Cheapest burn-in", "cheapest_hours", facts))
    defects = [("Defects", f"{per_thousand(plan.defects)} in 1,000")]
    shown.append(time_figure(f"To reveal {level(given.defect_share)} of the defects", "hours_to_reveal", defects))
    if plan.model_hours_to_steady is None and plan.hours_to_reveal is not None:
        shown.append(Figure("To a steady rate", "Not reached", "The fitted rate goes on falling."))
    else:
        shown.append(time_figure("To a steady rate", "model_hours_to_steady", []))
    if plan.planned and plan.without and plan.hours and not (plan.beyond_records and not given.costs):
        facts = [("Without burn-in", per_thousand(plan.without.field_failures))]
        facts.append((f"After {in_hours(plan.hours)}", per_thousand(plan.planned.field_failures)))
        value = f"{per_thousand(plan.field_failures_avoided)} in 1,000"
        shown.append(Figure("Field failures avoided", value, within("field_failures_avoided", per_unit=True), facts))
    return Figures(shown)
