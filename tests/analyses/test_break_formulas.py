import html
import re

import pytest

from reliability.templatetags.results import formula


@pytest.mark.parametrize(
    ("latex", "pieces"),
    [
        (r"a = \frac{b = c}{d} = 2,\quad e = 3", ["a=b=cd", "=2,", "e=3"]),
        (r"\left| a = b \right| = L(t = 1)", ["|a=b|", "=L(t=1)"]),
    ],
)
def test_a_formula_can_break_only_outside_its_brackets(latex, pieces):
    maths = formula(latex).split("</math>")[:-1]
    assert [html.unescape(re.sub("<.*?>", "", math)) for math in maths] == pieces
