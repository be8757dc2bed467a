import json
import math
from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

from components.errors import InputError
from components.tables import write_csv, write_xlsx
from reliability.templatetags.results import formula
from tests.analyze import analyze_file
from tests.classroom import oracles
from vlcad.classroom.labs.drawing import draw
from vlcad.classroom.labs.marking import Verdict, judge, read_answer
from vlcad.classroom.labs.mistakes import Mistake
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.learn.chapters import CHAPTERS

every_lab = pytest.mark.parametrize("lab", LABS.values(), ids=LABS)


def typed(value):
    return read_answer(f"{value:.2e}".replace(".", ","), "")


@every_lab
def test_200_seeds_are_solvable_and_every_mistake_is_recognised(lab):
    seen = set()
    for seed in range(200):
        data, key = draw(lab, seed, {}, 2)
        seen.add(json.dumps([data.values, data.rows, key], allow_nan=False))
        for question, right in oracles.answers(lab, data.values, data.rows).items():
            entry = key[question]
            assert entry["value"] == pytest.approx(right, rel=1e-5), (seed, question)
            assert judge(typed(right), entry, 2).right
            assert entry["mistakes"]
            for name, wrong in entry["mistakes"].items():
                assert judge(typed(wrong), entry, 2) == Verdict(False, Mistake[name]), (seed, question)
    assert len(seen) > 190
    assert draw(lab, 199, {}, 2) == (data, key)
    assert all("\\" not in formula(step.latex) for step in lab.solve(data).steps)


@every_lab
def test_the_ends_of_a_teachers_ranges_give_right_answers_or_are_refused(lab):
    rng, solved = np.random.default_rng(1), 0
    for seed in range(8):
        ranges = {each.key: [each.limits[rng.integers(2)]] * 2 for each in lab.parameters}
        with suppress(InputError):
            data, key = draw(lab, seed, ranges, 0.1)
            found = {question: entry["value"] for question, entry in key.items()}
            assert found == pytest.approx(oracles.answers(lab, data.values, data.rows), rel=1e-5)
            solved += 1
    assert solved


def test_the_classic_mistakes_are_named_when_really_made():
    data, key = draw(LABS["accelerated-test"], 1, {}, 2)
    given = data.values
    in_celsius = math.exp(given["energy_ev"] / 8.617e-5 * (1 / given["use_c"] - 1 / given["test_c"]))
    assert judge(in_celsius, key["factor"], 2).mistake is Mistake.CELSIUS
    with_2r = stats.chi2.ppf(given["confidence"] / 100, 2 * given["failures"])
    assert judge(with_2r, key["chi_square"], 2).mistake is Mistake.TWO_R
    data, key = draw(LABS["redundancy"], 1, {}, 2)
    assert judge(sum(row[2] * 1e9 / row[3] for row in data.rows), key["mean"], 2).mistake is Mistake.ADDED_LIVES
    assert judge(1 / sum(row[2] * row[3] for row in data.rows), key["mean"], 2).mistake is Mistake.FIT_AS_RATE


def test_the_textbooks_formulas_pass_the_inspection_lab_and_its_other_convention_is_named():
    lab = LABS["inspection"]
    usual = {each.key: each.usual for each in lab.parameters}
    roughest = {key: [usual[key][end]] * 2 for key, end in (("mtbf", 0), ("hidden", 0), ("inspection", 1))}
    data, key = draw(lab, 1, roughest, 2)
    mtbf, hidden, period, inspection, repair = data.values.values()
    share, fails = hidden / 100, 1 - math.exp(-period / mtbf)
    assert judge(share * (period - fails * mtbf), key["hidden"], 2).right
    assert judge(float(f"{math.sqrt(2 * inspection * mtbf / share):.3g}"), key["best"], 2).right

    useful = (1 - share) * fails * mtbf + share * (1 - fails) * period
    lost = share * fails * period + (1 - (1 - share) * fails) * inspection + fails * repair
    assert judge(100 * lost / (useful + lost), key["lost"], 2).mistake is Mistake.WHOLE_PERIOD
    assert judge(math.sqrt(inspection * mtbf / share), key["best"], 2).mistake is Mistake.WHOLE_PERIOD


def test_the_tolerance_includes_its_edge():
    entry = {"value": 0.7, "mistakes": {}}
    assert [judge(value, entry, 2).right for value in (0.6859, 0.686, 0.714, 0.7141)] == [False, True, True, False]
    assert [judge(value, entry, 2).mistake for value in (0.72, 0.9)] == [Mistake.ROUGH, None]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.5e3", 1500),
        ("1 500", 1500),
        ("1,5", 1.5),
        ("1.5×10³", 1500),
        ("1,500.5", 1500.5),
        ("0,045", 0.045),
        ("4.045", 4.045),
        ("−2,5", -2.5),
        ("1500 hours", 1500),
        ("1 500,5 h", 1500.5),
    ],
)
def test_numbers_are_read_as_meant(text, value):
    assert read_answer(text, "h") == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1,500", "1500 or 1.5"), ("3 years", "in h"), ("1/3", "one number"), ("nan", "not a number"), ("1e999", "large")],
)
def test_doubtful_numbers_are_queried(text, cause):
    with pytest.raises(InputError, match=cause):
        read_answer(text, "h")


def test_the_labs_cover_every_chapter():
    assert {chapter for lab in LABS.values() for chapter in lab.chapters} == set(CHAPTERS)


def numbers_in(result):
    if isinstance(result, dict | list):
        return [
            number for item in (result.values() if isinstance(result, dict) else result) for number in numbers_in(item)
        ]
    return [result] if isinstance(result, int | float) else []


@pytest.mark.parametrize(
    ("slug", "question"),
    [
        ("exponential-law", "mean"),
        ("redundancy", "mean"),
        ("forecast", "decay"),
        ("growth", "now"),
        ("choosing-parts", "mean"),
    ],
)
def test_the_ordinary_analysis_reads_the_download_and_agrees(slug, question, owner):
    lab = LABS[slug]
    data, key = draw(lab, 3, {}, 2)
    settings = {"budget": str(data.values["budget"])} if "budget" in data.values else {}
    for content in (write_csv(lab.columns, data.rows), write_xlsx({"Data": (lab.columns, data.rows)})):
        result = analyze_file(lab.analysis, content, owner, **settings)
        assert pytest.approx(key[question]["value"], rel=1e-5) in numbers_in(result)


def test_the_burn_in_table_is_read_with_all_its_failures(owner):
    lab = LABS["burn-in"]
    data, _ = draw(lab, 3, {}, 2)
    result = analyze_file(lab.analysis, write_csv(lab.columns, data.rows), owner)
    assert sum(row[3] for row in data.rows) in numbers_in(result)
