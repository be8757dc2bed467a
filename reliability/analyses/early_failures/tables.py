"""The tables of `early-failures`."""

from components import formatting as show
from reliability.analyses.early_failures.charts import title_of
from reliability.analyses.early_failures.input import EarlyFailuresInput
from reliability.analyses.early_failures.result import EarlyFailuresResult, LikelihoodFit, PaperFit
from reliability.core.early_failures.conformity import Verdict
from reliability.core.early_failures.models import ModelName
from reliability.kind.estimates import STATE_NAMES, Format, in_hours, level, p_value
from reliability.kind.presentation import Cell, Column, Table

VERDICTS = {
    Verdict.CONFORMS: "conforms",
    Verdict.TOO_MANY_COEFFICIENTS: "too many coefficients",
    Verdict.TOO_FEW_COEFFICIENTS: "too few coefficients",
}
_ESTIMATORS = {"grid": "grid search", "log": "logarithm", "mle": "likelihood"}


def _per_hour(value: float | None) -> str:
    return show.number(value, "/h")


_QUANTITIES: dict[str, tuple[str, Format]] = {
    "excess_rate": ("Excess rate at the start, Λ₁", _per_hour),
    "initial_rate": ("Rate at the start, Λ*", _per_hour),
    "decay": ("Decay, α", _per_hour),
    "run_in_hours": ("Run-in time, tₜ", in_hours),
    "fraction": ("Weak fraction, p", show.percent),
    "shape": ("Shape, β", show.number),
    "scale_hours": ("Scale, η", in_hours),
    "steady_rate": ("Steady rate, Λ₀", _per_hour),
    "hours_to_reveal": ("Time to reveal the defects", in_hours),
    "hours_to_steady": ("Time to a steady rate", in_hours),
    "cheapest_hours": ("Cheapest burn-in", in_hours),
}


def _texts(*labels: str) -> list[Column]:
    return [Column(label, style="text") for label in labels]


def _fit_in_words(fit: LikelihoodFit, significance: float) -> str:
    if fit.conformity is None:
        return "not tested"
    chance = p_value(fit.conformity.p_value)
    if fit.is_rejected:
        return f"no ({chance})"
    if fit.describes_wear_out:
        return f"as wear-out ({chance})"
    return f"{'barely' if fit.conformity.p_value < significance else 'yes'} ({chance})"


def models_table(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Table:
    least = next(iter(result.fits.values())).aic or 0
    rows: list[list[Cell]] = []
    for name, fit in result.fits.items():
        is_usable = result.burn_in.model and not (fit.is_rejected or fit.describes_wear_out)
        burn_in = getattr(fit, given.planned_quantity), fit.interval_text(given.planned_quantity)
        behind = None if fit.aic is None else round(fit.aic - least, 1)
        verdict = _fit_in_words(fit, given.significance)
        rows.append([title_of(name), *(burn_in if is_usable else ("—", "—")), verdict, behind, STATE_NAMES[fit.state]])
    columns = [*_texts("Model"), Column("Burn-in", "h"), Column(f"{level(given.confidence)} interval", "h")]
    columns += [*_texts("Fits"), Column("AIC above the least", style="exact"), *_texts("State")]
    note = (
        f"Fitted by maximum likelihood. p is the share of {given.resamples:,} simulated tests that fit no better; a "
        f"model fails below {show.exact(given.significance / 2)}. A difference in AIC below 2 is no evidence."
    )
    return Table("The models, best first", columns, rows, note)


def options_table(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Table:
    plan = result.burn_in
    columns = [Column("Burn-in", "h", "exact"), Column("As use", "h"), Column("Fail in the factory")]
    columns += [Column("Fail in the field"), Column("Avoided"), Column("Cost a unit", style="money")]
    shown = [True, given.acceleration != 1, True, True, True, given.costs is not None]
    rows = []
    for option in filter(None, [plan.without, *plan.options]):
        failures = (option.factory_failures, option.field_failures, option.field_failures_avoided)
        cells = [option.hours, option.hours * given.acceleration, *(1000 * each for each in failures), option.cost]
        rows.append([cell for cell, wanted in zip(cells, shown, strict=True) if wanted])
    note = f"Failures in 1,000 units. Those in the field are within a warranty of {show.hours(given.warranty_hours)}."
    return Table(
        "Usual lengths of burn-in", [c for c, wanted in zip(columns, shown, strict=True) if wanted], rows, note
    )


def parameters_table(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Table:
    rows: list[list[Cell]] = []
    for name, fit in result.fits.items():
        title = title_of(name) + " (does not fit)" * fit.is_rejected
        for quantity, (label, text) in _QUANTITIES.items():
            is_given = quantity == "run_in_hours" and given.run_in_hours
            if quantity in fit.intervals and (name != "constant" or quantity == "steady_rate"):
                rows.append(
                    [
                        title,
                        label,
                        text(getattr(fit, quantity)),
                        "given" if is_given else fit.interval_text(quantity, text),
                    ]
                )
    columns = [*_texts("Model", "Quantity"), Column("Estimate"), Column(f"{level(given.confidence)} interval")]
    note = f"Maximum likelihood, with intervals by {result.interval_method}. All hold at the conditions of the test."
    return Table("Parameters of every model", columns, rows, note, folded=True)


def intervals_table(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Table:
    name = result.burn_in.model or result.best_model
    curve = result.fits[name].curve if name else None
    expected = iter(curve.expected_failures if curve else ())
    digits = 4 if given.observations and not (given.bin_hours or given.lifetimes().are_read_outs) else 6
    rows: list[list[Cell]] = [
        [
            *(float(f"{value:.{digits}g}") for value in (each.start_hours, each.end_hours)),
            round(each.units, 1),
            each.failures,
            "left out" if each.left_out else next(expected, None),
            each.rate,
        ]
        for each in result.intervals
    ]
    columns = [Column("Start", "h", "exact"), Column("End", "h", "exact"), Column("Units", style="exact")]
    columns += [Column("Failures", style="exact"), Column("Expected"), Column("Rate", "per hour")]
    note = f"Expected by the {title_of(name).lower()} model." if name else ""
    if not given.observations:
        return Table("The records", columns, rows, note, folded=True)
    how = "lengthen with time, to follow the early failures"
    if given.bin_hours or given.lifetimes().are_read_outs:
        how = "have the length that you gave" if given.bin_hours else "end at the few times that the failures share"
    note += f" The intervals {how}; “Method” can set their length. Units are the mean number on test."
    return Table("Your times, counted in intervals", columns, rows, note.strip())


def paper_fits(result: EarlyFailuresResult) -> list[tuple[ModelName, str, PaperFit]]:
    if not (result.plateau and result.cutoff):
        return []
    grid, log = _ESTIMATORS["grid"], _ESTIMATORS["log"]
    return [
        ("plateau", grid, result.plateau.grid),
        ("cutoff", grid, result.cutoff.grid),
        ("cutoff", log, result.cutoff.log),
    ]


def estimator_tables(result: EarlyFailuresResult) -> list[Table]:
    layouts: list[tuple[ModelName, str, dict[str, Column]]] = [
        (
            "plateau",
            "Plateau model (eq. 4)",
            {"excess_rate": Column("Λ₁", "/h"), "decay": Column("α", "/h"), "steady_rate": Column("Λ₀", "/h")},
        ),
        (
            "cutoff",
            "Cutoff model (eq. 8)",
            {"initial_rate": Column("Λ*", "/h"), "decay": Column("α", "/h"), "run_in_hours": Column("tₜ", "h")},
        ),
    ]
    tables = []
    for name, title, columns in layouts:
        rows: list[list[Cell]] = [
            [label, STATE_NAMES[fit.state], *(getattr(fit, key) for key in columns), getattr(fit, "sigma", "—")]
            for estimator, label in _ESTIMATORS.items()
            if (fit := getattr(getattr(result, name), estimator, None))
        ]
        tables.append(Table(title, [*_texts("Estimator", "State"), *columns.values(), Column("σ", "/h")], rows))
    return tables


def conformity_table(given: EarlyFailuresInput, result: EarlyFailuresResult) -> Table:
    def verdict(found: Verdict, accepted: tuple[float, float]) -> str:
        return f"{VERDICTS[found]} ({show.number(accepted[0])} to {show.number(accepted[1])})"

    fits = [*paper_fits(result), *((name, _ESTIMATORS["mle"], fit) for name, fit in result.fits.items())]
    rows: list[list[Cell]] = [
        [
            f"{title_of(name)}, {estimator}",
            test.statistic,
            test.degrees_of_freedom,
            verdict(test.chi_square_verdict, test.chi_square_accepted),
            verdict(test.verdict, test.accepted),
        ]
        for name, estimator, fit in fits
        if (test := fit.conformity)
    ]
    columns = [
        *_texts("Fit"),
        Column("Statistic"),
        Column("Freedom", style="exact"),
        *_texts("By the χ² law", "By simulation"),
    ]
    note = (
        f"Two-sided at {level(given.significance)}, with the accepted range in brackets. The statistic is the weighted "
        "sum of squares, or for likelihood the deviance. Where the verdicts differ, trust the simulation: the χ² law "
        "fails with small counts or long intervals."
    )
    return Table("Conformity (eq. 30-34)", columns, rows, note)


def mixture_table(result: EarlyFailuresResult) -> Table:
    mixtures = {"From the plateau fit": result.mixture, "Yours": result.expected_mixture}
    rows: list[list[Cell]] = [
        [label, each.rate_weak, each.rate_sound, each.share_weak, each.excess_rate, each.decay, each.steady_rate]
        for label, each in mixtures.items()
        if each
    ]
    columns = [*_texts("Mixture"), Column("λ₁", "/h"), Column("λ₂", "/h"), Column("b₁", style="percent")]
    columns += [Column("Λ₁", "/h"), Column("α", "/h"), Column("Λ₀", "/h")]
    note = (
        "A share b₁ of the lives is exponential at λ₁, and the rest at λ₂. That gives the plateau model on the right."
    )
    return Table("Mixture of two exponentials (eq. 5-7)", columns, rows, note)
