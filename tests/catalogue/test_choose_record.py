import random

import pytest
from django.db.models import F

from components.access import visible_parts
from components.errors import InputError
from components.rates import choose_record, forget_choice, part_facts, ratings, with_fit

LIFE_TEST = {"basis": "life_test", "units": 100, "failures": 0, "hours": 1000, "test_temp_c": 125}
FAMILY = {"scope": "family", "manufacturer": "ACME Inc.", "family": "Demo", "number_prefixes": "DEMO"}


def facts(user, part):
    return part_facts(user, [part.pk])[part.pk]


def test_each_better_record_takes_over_and_says_why(teammate, make_part, make_record):
    part = make_part(None, manufacturer="Acme", technology="CMOS")
    assert facts(teammate, part).evidence is None
    assert "handbook class is used" in facts(teammate, part).reason
    for owner, fields, why in [
        (teammate, {"scope": "technology", "technology": "cmos"}, "the technology “cmos”"),
        (None, FAMILY, "family come before those for a technology"),
        (None, FAMILY | {"groups": "Op amps"}, "narrower family"),
        (None, {"part": part, "date": "2019"}, "its own declared FIT"),
        (None, {"part": part, "date": "2019-06"}, "newest"),
        (None, {"part": part, **LIFE_TEST}, "at any confidence"),
        (teammate, {"part": part}, "Your own records"),
        (teammate, {"part": part, "basis": "fitted", "dn_mean_hours": 1e5, "cv": 0.7}, "law fitted"),
    ]:
        record = make_record(owner, **fields)
        found = facts(teammate, part)
        assert (found.record_id, found.evidence) == (record.pk, record.evidence)
        assert why in found.reason


@pytest.mark.parametrize(
    ("number", "maker", "covered"),
    [("LT1013", "Analog Devices", True), ("LTM4600", "Analog Devices", False), ("LT1013", "Texas Instruments", False)],
)
def test_a_family_covers_only_its_makers_numbers(owner, make_part, make_record, number, maker, covered):
    make_record(None, scope="family", manufacturer="Linear Technology", family="All", number_prefixes="LT, LTC")
    assert (facts(owner, make_part(None, number, manufacturer=maker)).evidence is not None) == covered


def test_a_choice_or_private_record_changes_nothing_for_others(teammate, outsider, make_part, make_record):
    part = make_part(None)
    declared, tested = make_record(None, part), make_record(None, part, **LIFE_TEST)
    private = make_record(teammate, part)
    choose_record(teammate, part, declared.pk)
    assert (facts(teammate, part).record_id, facts(outsider, part).record_id) == (declared.pk, tested.pk)
    choose_record(teammate, part, None)
    assert facts(teammate, part).evidence is None
    forget_choice(teammate, part)
    assert facts(teammate, part).record_id == private.pk

    with pytest.raises(InputError, match="No such record"):
        choose_record(outsider, part, private.pk)


def test_facts_are_in_si_units_and_leave_out_what_is_not_yours(owner, outsider, make_part, django_assert_num_queries):
    prices = [{"quantity": 100, "unit_price": 0.5}, {"quantity": 1, "unit_price": 1}]
    values = {"capacitance": "100n", "tolerance": "10%", "dielectric": "X7R"}
    mine, theirs = make_part(owner, parameters=values, price_breaks=prices, currency="eur"), make_part(outsider)
    for ids in ([mine.pk, theirs.pk, 10**30], [mine.pk, *range(mine.pk + 1, mine.pk + 40_000)]):
        with django_assert_num_queries(3):
            [found] = part_facts(owner, ids).values()
        assert found.parameters == {"capacitance": 1e-7, "tolerance": 0.1, "dielectric": "X7R"}
        assert (found.price_breaks, found.currency) == (((1, 1.0), (100, 0.5)), "EUR")


@pytest.mark.parametrize("seed", range(3))
def test_filters_see_the_same_rate_as_analyses(seed, teammate, outsider, make_part, make_record):
    pick = random.Random(seed).choice
    makers, technologies, groups = ["Acme", "Other"], ["CMOS", "Біполярна", "SiGe"], ["ADC", "DAC", "gadget"]
    owners = [None, teammate, outsider]
    parts = [
        make_part(
            pick(owners),
            f"{pick(['AB', 'ABC', 'A.B'])}{number}",
            manufacturer=pick(makers),
            technology=pick(technologies),
            group=pick(groups),
        )
        for number in range(40)
    ]
    for part in parts[::2]:
        part.readers.add(teammate)
    for fit in range(1, 26):
        part = pick(parts[:12])
        make_record(pick([part.owner, teammate]), part, fit=fit)
    for fit in range(30, 34):
        family = {"manufacturer": pick(makers), "number_prefixes": pick(["AB", "A.B"]), "groups": pick(["", "ADC"])}
        make_record(pick(owners), scope="family", family="F", fit=fit, **family)
    make_record(teammate, scope="technology", technology=pick(technologies[:2]).lower(), fit=40)
    visible = visible_parts(teammate)
    for rating in list(ratings(teammate, visible).values())[::2]:
        options = [record.pk for record in rating.candidates] + [None] * bool(rating.part.handbook_class)
        if options:
            choose_record(teammate, rating.part, pick(options))

    expected = {pk: (rating.fit, rating.rated_by) for pk, rating in ratings(teammate, visible).items()}
    rows = with_fit(visible, teammate).annotate(rate=F("fit"), kind=F("rated_by")).values_list("pk", "rate", "kind")
    assert {pk: (fit, source) for pk, fit, source in rows} == expected
    assert len({source for _, source in expected.values()}) >= 4
