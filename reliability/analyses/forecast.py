"""How a catalogue rate falls in the years after it was published."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from components import formatting as show
from reliability.core import forecast
from reliability.core.progress import Progress
from reliability.kind.charts import LAW_COLOURS, SKY, Axis, Series, xy_chart
from reliability.kind.common import MAX_DECAY_PER_YEAR, MAX_FORECAST_YEARS
from reliability.kind.definition import Example, Kind
from reliability.kind.fields import Fit, KindInput, KindResult, Output, Row, field, refuse
from reliability.kind.presentation import Actions, Cell, Column, Follow, Presentation, Step, Table, tex

_POOR_FIT = 0.1


class ForecastPoint(Row):
    years: float = field(
        "Years", ge=0, le=MAX_FORECAST_YEARS, aliases=("year", "t", "age", "time", "Jahre", "лет", "год", "роки")
    )
    factor: float = field(
        "Factor", ge=1e-6, le=1e6, aliases=("k", "coefficient", "Faktor", "коэффициент", "коефіцієнт")
    )


class ForecastInput(KindInput):
    points: list[ForecastPoint] = field(
        "The maker's factors",
        min_length=1,
        max_length=1000,
        help="The rate so many years after publication, as a share of the published rate.",
    )
    fit: Fit | None = field("Published rate", None, unit="FIT", help="Leave it empty to forecast the factor alone.")
    years: list[Annotated[float, Field(ge=0, le=MAX_FORECAST_YEARS)]] = field(
        "Years to forecast", [1, 2, 3, 4, 5], min_length=1, max_length=200
    )

    @model_validator(mode="after")
    def _has_a_trend(self) -> Self:
        if max(point.years for point in self.points) < 0.01:
            raise refuse("Needs a factor for some time after publication.", "points")
        if abs(self.decay_per_year()) > MAX_DECAY_PER_YEAR:
            raise refuse("These factors change more than a hundredfold a year. Check the years' unit.", "points")
        return self

    def decay_per_year(self) -> float:
        return forecast.decay_per_year(*zip(*((point.years, point.factor) for point in self.points), strict=True))


class ForecastRow(Output):
    years: float
    factor: float
    fit: float | None
    extrapolated: bool


class ForecastResult(KindResult):
    decay_per_year: float
    last_known_years: float
    rows: list[ForecastRow]


def compute(given: ForecastInput, progress: Progress) -> ForecastResult:
    decay, last_known = given.decay_per_year(), max(point.years for point in given.points)
    rows = [
        ForecastRow(
            years=years,
            factor=forecast.factor(decay, years),
            fit=given.fit and given.fit * forecast.factor(decay, years),
            extrapolated=years > last_known,
        )
        for years in given.years
    ]
    warnings = []
    if any(row.extrapolated for row in rows):
        warnings.append(f"The maker's data end at year {last_known:g}. Later years are extrapolated.")
    if decay < 0:
        warnings.append("These factors make the rate rise. Check that they are shares, such as 0.9, and not per cent.")
    misses = [abs(forecast.factor(decay, point.years) / point.factor - 1) for point in given.points]
    if max(misses) > _POOR_FIT:
        warnings.append(f"The curve misses one of the maker's factors by {show.percent(max(misses))}.")
    return ForecastResult(decay_per_year=decay, last_known_years=last_known, rows=rows, warnings=warnings)


def _table(given: ForecastInput, result: ForecastResult) -> Table:
    rate = [Column("Rate", "FIT")] if given.fit else []
    rows: list[list[Cell]] = [
        [
            row.years,
            row.factor,
            *(row.fit for _ in rate),
            "extrapolated" if row.extrapolated else "within the maker's data",
        ]
        for row in result.rows
    ]
    return Table(
        "Forecast", [Column("Years", style="exact"), Column("Factor"), *rate, Column("Basis", style="text")], rows
    )


def present(given: ForecastInput, result: ForecastResult) -> Presentation:
    decay, last = result.decay_per_year, max(result.rows, key=lambda row: row.years)

    def curve(name: str, start: float, end: float) -> Series:
        years = np.linspace(start, end, 30)
        factors = [forecast.factor(decay, year) for year in years]
        return Series(name, years, factors, "dashed" if start else "line", SKY if start else LAW_COLOURS["exponential"])

    years, factors = zip(*((point.years, point.factor) for point in given.points), strict=True)
    layers = [
        Series("The maker's factors", years, factors, "points", LAW_COLOURS["observed"]),
        curve("Fitted", 0, result.last_known_years),
        *([curve("Extrapolated", result.last_known_years, last.years)] if last.extrapolated else []),
    ]
    rate = f", or {show.number(last.fit, 'FIT')}" if last.fit else ""
    return Presentation(
        f"The rate {'falls' if decay >= 0 else 'rises'} by {show.percent(abs(1 - forecast.factor(decay, 1)))} a year. "
        f"For parts made at year {last.years:g} it is {show.number(last.factor)} times the published rate{rate}"
        f"{' (extrapolated)' if last.extrapolated else ''}.",
        [
            xy_chart("The rate after publication", Axis("Years since publication"), Axis("Factor"), layers),
            _table(given, result),
            Actions([Follow("Apply it to a design's lines", "forecast-apply")]),
        ],
        [
            Step(
                "Least squares on the logarithms of the factors gives the decay.",
                rf"A = -\frac{{\sum t_i \ln K_i}}{{\sum t_i^2}} = "
                rf"\frac{{{tex(decay * np.dot(years, years))}}}{{{tex(np.dot(years, years))}}} = {tex(decay)}",
            ),
            Step(
                "The factor for any year follows.",
                rf"K({tex(last.years)}) = \exp({tex(-decay)} \cdot {tex(last.years)}) = {tex(last.factor)}",
            ),
        ],
        ["The maker's process improves at a steady pace. The forecast is for parts made later, not for ageing."],
    )


KIND = Kind(
    name="forecast",
    title="Forecast of a rate",
    question="What will a catalogue's failure rate be for parts made some years after it was published?",
    input=ForecastInput,
    result=ForecastResult,
    compute=compute,
    present=present,
    examples=[
        Example(
            "paper",
            "Three years of a maker's data",
            lambda: {"points": [{"years": n, "factor": k} for n, k in ((1, 0.9), (2, 0.8), (3, 0.7))], "fit": 10},
            "The factors are the example of Stupak (2011); the rate is illustrative.",
        )
    ],
)
