import pytest

from components import formatting
from reliability.kind.estimates import EstimateInterval
from reliability.kind.presentation import tex_operand


@pytest.mark.parametrize(
    ("function", "value", "text"),
    [
        (formatting.number, 1_234_567, "1,230,000"),
        (formatting.number, 0.0012345, "0.00123"),
        (formatting.number, 999.6, "1,000"),
        (formatting.number, 1.5e-9, "1.50×10⁻⁹"),
        (formatting.number, None, "unknown"),
        (formatting.hours, 87_600, "87,600 h (10.0 years)"),
        (formatting.percent, 0.9999871, "99.9987 %"),
        (formatting.percent, 1, "100 %"),
        (formatting.chance, 1.0, "> 99.999999 %"),
        (formatting.chance, 0.0, "< 0.0001 %"),
    ],
)
def test_three_digits_and_no_false_certainty(function, value, text):
    assert function(value).replace("\N{NO-BREAK SPACE}", " ") == text


def test_an_interval_keeps_an_end_below_zero():
    assert EstimateInterval(lower=-7.35, upper=1.2).text() == "−7.35 to 1.20"


def test_a_power_of_ten_is_bracketed_where_it_would_be_misread():
    assert [tex_operand(value) for value in (2500, 2e7)] == [r"2\,500", r"\left(2 \cdot 10^{7}\right)"]
