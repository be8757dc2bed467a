"""A component's rate and mean life from an accelerated life test."""

from typing import Self
from urllib.parse import urlencode

import numpy as np
from pydantic import model_validator

from components import formatting as show
from reliability.core import dn, life_test
from reliability.core.device import DnParts, Exponential
from reliability.core.progress import Progress
from reliability.core.units import FIT, ZERO_CELSIUS_K
from reliability.kind import common
from reliability.kind.charts import LAW_COLOURS, Axis, Rule, Series, xy_chart
from reliability.kind.definition import Example, Kind
from reliability.kind.estimates import level
from reliability.kind.fields import Celsius, Hours, KindInput, KindResult, Output, field, refuse
from reliability.kind.laws import Curves, LawAnswer, dn_mean_step
from reliability.kind.presentation import Actions, Block, Figure, Figures, Link, Presentation, Step, tex, tex_operand

_INSTEAD = "If the report gives the acceleration itself"


class LifeTestInput(KindInput):
    units: int = field("Units on test", ge=1, le=common.MAX_COUNT)
    failures: int = field("Failures", ge=0, le=common.MAX_COUNT)
    hours: Hours | None = field("Test duration", None, unit="h")
    test_temp_c: Celsius | None = field("Test temperature", None, unit="°C")
    use_temp_c: Celsius = common.use_temp_field()
    confidence: float = common.confidence_field()
    activation_energy_ev: float = common.activation_energy_field()
    mission_hours: Hours = field("Mission time", 43_800.0, unit="h")
    acceleration_factor: float | None = field(
        "Acceleration factor", None, ge=1e-9, le=1e12, section=_INSTEAD, help="In place of the test temperature."
    )
    equivalent_device_hours: Hours | None = field(
        "Equivalent device hours", None, unit="h", section=_INSTEAD, help="In place of duration and temperature."
    )
    cv: float = common.cv_field(section=common.ASSUMPTIONS)

    @model_validator(mode="after")
    def _describes_one_test(self) -> Self:
        if self.failures > self.units:
            raise refuse(f"Cannot be more than the {self.units:,} units on test.", "failures")
        ways = (self.test_temp_c, self.acceleration_factor, self.equivalent_device_hours)
        if sum(way is not None for way in ways) != 1:
            message = "Give exactly one of the test temperature, the acceleration factor and equivalent device hours."
            raise refuse(message, "test_temp_c")
        if self.hours is None and self.equivalent_device_hours is None:
            raise refuse("A value is needed.", "hours")
        return self


class RateAtTemperature(Output):
    use_temp_c: float
    fit: float


class LifeTestResult(KindResult):
    acceleration_factor: float | None
    equivalent_device_hours: float
    chi_square: float
    fit: float
    reference_hours: float
    exponential: LawAnswer
    dn: LawAnswer
    curves: Curves
    by_temperature: list[RateAtTemperature]


def _acceleration(test: LifeTestInput) -> float | None:
    if test.test_temp_c is not None:
        return life_test.acceleration(test.use_temp_c, test.test_temp_c, test.activation_energy_ev)
    if test.equivalent_device_hours and test.hours:
        return test.equivalent_device_hours / (test.units * test.hours)
    return test.acceleration_factor


def _warnings(test: LifeTestInput, acceleration: float | None) -> list[str]:
    warnings = []
    if acceleration is not None and acceleration < 1:
        warnings.append("The test was milder than the use, so it may have missed failures that heat brings out.")
    if test.failures > 0.1 * test.units:
        warnings.append(
            "More than a tenth of the units failed. The formula counts their hours to the end of the test, so it "
            "understates the rate; fit the failure times themselves with the life-fit analysis."
        )
    return warnings


def compute(test: LifeTestInput, progress: Progress) -> LifeTestResult:
    acceleration = _acceleration(test)
    device_hours = test.equivalent_device_hours
    if device_hours is None:
        assert test.hours and acceleration  # noqa: PT018
        device_hours = test.units * test.hours * acceleration
    rate = life_test.failure_rate(test.failures, device_hours, test.confidence)
    reference_hours = device_hours / test.units
    dn_mean = float(dn.mean_from_rate(rate, reference_hours, test.cv))
    constant, wearing = Exponential(rate), DnParts(1, dn_mean, test.cv)
    ages = (dn_mean / 50, test.mission_hours / 2, 4 * dn_mean, 4 / rate, 2 * test.mission_hours)
    return LifeTestResult(
        acceleration_factor=acceleration,
        equivalent_device_hours=device_hours,
        chi_square=life_test.chi_square(test.failures, test.confidence),
        fit=rate / FIT,
        reference_hours=reference_hours,
        exponential=LawAnswer.of(constant, test.mission_hours),
        dn=LawAnswer.of(wearing, test.mission_hours, dn_mean),
        curves=Curves.of({"exponential": constant, "dn": wearing}, min(ages), max(ages)),
        by_temperature=[
            RateAtTemperature(
                use_temp_c=temp_c,
                fit=rate / FIT * life_test.acceleration(test.use_temp_c, temp_c, test.activation_energy_ev),
            )
            for temp_c in np.linspace(min(0, test.use_temp_c), max(125, test.use_temp_c), 26)
        ],
        warnings=_warnings(test, acceleration),
    )


def _steps(test: LifeTestInput, result: LifeTestResult) -> list[Step]:
    steps = []
    device_hours = tex(result.equivalent_device_hours)
    if test.test_temp_c is not None and result.acceleration_factor:
        use_k, test_k = (tex(temp_c + ZERO_CELSIUS_K, 5) for temp_c in (test.use_temp_c, test.test_temp_c))
        exponent = rf"\frac{{{tex(test.activation_energy_ev)}}}{{8.617 \cdot 10^{{-5}}}}"
        steps.append(
            Step(
                "Heat speeds up ageing by the Arrhenius law, with temperatures in kelvin.",
                rf"A = \exp\left[{exponent}\left(\frac{{1}}{{{use_k}}} - \frac{{1}}{{{test_k}}}\right)\right]"
                rf" = {tex(result.acceleration_factor)}",
            )
        )
    if test.hours and result.acceleration_factor:
        product = rf"{tex(test.units, 10)} \cdot {tex(test.hours)} \cdot {tex(result.acceleration_factor)}"
        steps.append(
            Step("The test stands for this much use.", rf"EDH = N H A = {product} = {device_hours}\,\text{{h}}")
        )
    return [
        *steps,
        Step(
            "The upper bound on the rate has 2r + 2 degrees of freedom.",
            rf"\lambda = \frac{{\chi^2({tex(test.confidence)};\ {2 * test.failures + 2})}}{{2\,EDH}} = "
            rf"\frac{{{tex(result.chi_square)}}}{{2 \cdot {device_hours}}} = {tex(result.fit)}\,\text{{FIT}}",
        ),
        Step(
            "Under the exponential law the mean life is its inverse.",
            rf"T_0 = 1/\lambda = {tex(result.exponential.mttf_hours)}\,\text{{h}}",
        ),
        Step(
            "Each unit reached this age in use.",
            rf"t_n = EDH / N = {device_hours} / {tex_operand(test.units, 10)} "
            rf"= {tex(result.reference_hours)}\,\text{{h}}",
        ),
        dn_mean_step("the part", result.fit, result.reference_hours, result.dn.mttf_hours, test.cv),
    ]


def present(test: LifeTestInput, result: LifeTestResult) -> Presentation:
    use_temp = show.exact(test.use_temp_c, "°C")
    test_facts = [
        ("Acceleration", show.number(result.acceleration_factor)),
        ("Device hours", show.number(result.equivalent_device_hours, "h")),
        ("Reference time", show.number(result.reference_hours, "h")),
    ]
    rate = Figure("Failure rate", show.number(result.fit, "FIT"), f"At {use_temp}, upper bound", test_facts)
    laws = [answer.figure(law) for law, answer in (("exponential", result.exponential), ("dn", result.dn))]
    temperatures, fits = zip(*((row.use_temp_c, row.fit) for row in result.by_temperature), strict=True)
    blocks: list[Block] = [
        Figures([rate, *laws]),
        *result.curves.charts(test.mission_hours),
        xy_chart(
            "Rate against temperature",
            Axis("Use temperature (°C)", zero=False),
            Axis("Failure rate (FIT)", log=True),
            [Series("Rate", temperatures, fits, colour=LAW_COLOURS["exponential"]), Rule("use", x=test.use_temp_c)],
        ),
        Actions([Link("A device made of these parts", f"/analyze/size-sweep/?{_sweep_query(test, result)}")]),
    ]
    return Presentation(
        f"At {use_temp} the part fails at no more than {show.number(result.fit, 'FIT')}, with "
        f"{level(test.confidence)} confidence. Its mean life is {show.hours(result.exponential.mttf_hours)} "
        f"if that rate never changes, and {show.hours(result.dn.mttf_hours)} if it wears by the DN law.",
        blocks,
        _steps(test, result),
        [
            f"One mechanism with an activation energy of {show.exact(test.activation_energy_ev, 'eV')} causes the "
            "failures, both in the test and in use.",
            f"The test reached an age of {show.hours(result.reference_hours)}. All that lies beyond it rests on "
            f"the law alone, with ν = {show.exact(test.cv)} for the DN law.",
        ],
    )


def _sweep_query(test: LifeTestInput, result: LifeTestResult) -> str:
    values = {"fit": result.fit, "reference_hours": result.reference_hours, "cv": test.cv}
    values |= {"reference_temp_c": test.use_temp_c, "use_temp_c": test.use_temp_c}
    values["activation_energy_ev"] = test.activation_energy_ev
    return urlencode({name: f"{value:.7g}" for name, value in values.items()})


KIND = Kind(
    name="life-test",
    title="Life test",
    question="What failure rate and mean life does an accelerated test show for a component?",
    input=LifeTestInput,
    result=LifeTestResult,
    compute=compute,
    present=present,
    examples=[
        Example(
            "usual",
            "The usual qualification test",
            lambda: {"units": 231, "failures": 0, "hours": 1000, "test_temp_c": 125},
            "Illustrative: three lots of 77 units, 1,000 h at 125 °C.",
        ),
        Example(
            "paper",
            "The bipolar process of Palagin et al.",
            lambda: {"units": 9830, "failures": 1, "equivalent_device_hours": 1.2735e9},
            "Recovered from Table 1 of Palagin et al. (2010).",
        ),
    ],
)
