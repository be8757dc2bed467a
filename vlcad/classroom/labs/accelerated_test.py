"""A rate at the temperature of use from a test in an oven."""

from reliability.core import life_test
from reliability.core.units import BOLTZMANN_EV_PER_K, FIT, ZERO_CELSIUS_K
from reliability.kind.presentation import Step, tex
from vlcad.classroom.labs.definition import Answer, Data, Lab, Parameter, Question, Solution
from vlcad.classroom.labs.mistakes import Mistake


def _solve(data: Data) -> Solution:
    units, hours, energy = (data.values[key] for key in ("units", "hours", "energy_ev"))
    test_c, use_c = data.values["test_c"], data.values["use_c"]
    failures, confidence = int(data.values["failures"]), data.values["confidence"] / 100
    factor = life_test.acceleration(use_c, test_c, energy)
    in_celsius = life_test.acceleration(use_c - ZERO_CELSIUS_K, test_c - ZERO_CELSIUS_K, energy)
    device_hours = units * hours * factor
    chi_square = life_test.chi_square(failures, confidence)
    wrong_quantiles = {
        Mistake.TWO_R: life_test.chi_square(failures - 1, confidence),
        Mistake.WRONG_TAIL: life_test.chi_square(failures, 1 - confidence),
    }
    fit = life_test.failure_rate(failures, device_hours, confidence) / FIT
    wrong_rates = {mistake: fit * value / chi_square for mistake, value in wrong_quantiles.items()} | {
        Mistake.CELSIUS: fit * factor / in_celsius,
        Mistake.RATE_AS_FIT: fit * FIT,
        Mistake.NO_TWO: 2 * fit,
        Mistake.NO_ACCELERATION: fit * factor,
        Mistake.POINT_ESTIMATE: failures / device_hours / FIT,
    }
    answers = {
        "factor": Answer(factor, {Mistake.CELSIUS: in_celsius, Mistake.INVERTED: 1 / factor}),
        "device_hours": Answer(
            device_hours,
            {
                Mistake.CELSIUS: units * hours * in_celsius,
                Mistake.NO_ACCELERATION: units * hours,
                Mistake.ONE_UNIT: hours * factor,
            },
        ),
        "chi_square": Answer(chi_square, wrong_quantiles),
        "fit": Answer(fit, wrong_rates),
    }
    use_k, test_k = tex(use_c + ZERO_CELSIUS_K, 5), tex(test_c + ZERO_CELSIUS_K, 5)
    steps = [
        Step(
            "The Arrhenius law, with both temperatures in kelvin.",
            rf"A = \exp\left[\frac{{{tex(energy)}}}{{{tex(BOLTZMANN_EV_PER_K)}}}"
            rf"\left(\frac{{1}}{{{use_k}}} - \frac{{1}}{{{test_k}}}\right)\right] = {tex(factor)}",
        ),
        Step(
            "The hours of use that the test stands for.",
            rf"\text{{EDH}} = N H A = {tex(units, 6)} \cdot {tex(hours, 6)} \cdot {tex(factor)}"
            rf" = {tex(device_hours)}\ \text{{h}}",
        ),
        Step(
            "The test ended at a set time, so χ² has 2r + 2 degrees of freedom.",
            rf"\chi^2({tex(confidence)};\ {2 * failures + 2}) = {tex(chi_square)}",
        ),
        Step(
            "The upper bound on the rate.",
            rf"\lambda = \frac{{{tex(chi_square)}}}{{2 \cdot {tex(device_hours)}}} \cdot 10^9"
            rf" = {tex(fit)}\ \text{{FIT}}",
        ),
    ]
    return Solution(answers, steps)


LAB = Lab(
    slug="accelerated-test",
    title="An accelerated life test",
    summary="Carry a test in an oven to the temperature of use, and bound the failure rate.",
    chapters=("accelerated-tests",),
    text="Integrated circuits were run in an oven for a set time, and a few failed. Find the upper confidence bound on"
    " their rate at the temperature of use. Count every unit to the end of the test. Boltzmann's constant is "
    "8.617×10⁻⁵ eV/K.",
    conclusion="The activation energy was assumed, not measured. How would an error of 0.1 eV change your result?",
    parameters=(
        Parameter("units", "Units on test", "", (150, 900), 10, (50, 100_000)),
        Parameter("hours", "Test duration", "h", (500, 2000), 100, (24, 20_000)),
        Parameter("failures", "Failures", "", (1, 4), 1, (0, 20)),
        Parameter("test_c", "Test temperature", "°C", (110, 150), 5, (100, 200)),
        Parameter("use_c", "Temperature of use", "°C", (40, 70), 1, (25, 90)),
        Parameter("energy_ev", "Activation energy", "eV", (0.5, 0.9), 0.01, (0.2, 1.2)),
        Parameter("confidence", "Confidence", "%", (60, 95), 5, (55, 99)),
    ),
    questions=(
        Question("factor", "Acceleration factor"),
        Question("device_hours", "Equivalent device hours at the temperature of use", "h"),
        Question("chi_square", "Quantile of χ² for the bound"),
        Question("fit", "Upper bound on the failure rate", "FIT"),
    ),
    solve=_solve,
)
