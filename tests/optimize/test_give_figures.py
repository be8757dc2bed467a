"""From a design with nothing to optimise to a front."""

import pytest

from components.models import Part
from reliability.analyses.optimize.controls import candidates_of
from reliability.analyses.optimize.prospects import obstacles
from tests.analyze import analyze
from tests.optimize.designs import RESISTOR, design, part

NEW = {"new.part_number": "RIVAL-1", "new.fit": "4", "new.source": "Invented", "new.unit_price": "2,50"}


def save(client, board, **typed):
    return client.post(f"/designs/{board.pk}/optimize/lines/{board.lines.first().pk}/", {"revision": 1} | typed)


def test_each_reason_why_a_line_cannot_gain_is_told_with_its_share(client, owner):
    plain, _ = (part(owner, name, price=price) for name, price in (("PLAIN", 1.0), ("CHEAPER", 0.5)))
    better = part(owner, "BETTER", 1, package="0805")
    lines = [{"part": plain}, {"name": "alone", "fit": 43}, {"fit": 15, "substitutes": [better]}]
    board = design(owner, *lines, {"fit": 5, "locked": True})
    told = [text.replace("\xa0", " ") for text in obstacles(candidates_of(board, owner).lines)]
    wanted = [("no other part", 43), ("no lower rate", 37), ("price or rate is missing", 15), ("locked", 5)]
    for text, (reason, share) in zip(told, wanted, strict=True):
        assert (reason in text, f"1 of 4 lines ({share:.1f}" in text) == (True, True)
    assert "cannot lower this design" in client.get(f"/designs/{board.pk}/optimize/").text
    assert "Why the front has a single point" in client.post(f"/designs/{board.pk}/optimize/", follow=True).text


def test_one_form_gives_a_line_its_figures_and_a_rival_and_so_a_front(client, owner):
    board = design(owner, {"designators": "R1-R3", "value": "10k", "footprint": "0603"})
    assert save(client, board, **NEW, currency="eur", **{"present.fit": "10", "present.unit_price": "1"}).url
    result = analyze("optimize", {"design": board.pk}, owner)
    assert [(one["cost"], one["fit"]) for one in result["front"]] == [pytest.approx((3, 30)), pytest.approx((7.5, 12))]
    assert result["currency"] == "EUR"


def test_a_colleague_is_told_of_a_substitute_that_is_not_shared(client, owner, teammate):
    board = design(owner, {"fit": 5, "unit_price": 1, "currency": "USD"})
    board.readers.add(teammate)
    save(client, board, **NEW | {"currency": "USD", "present.fit": "9", "present.unit_price": "1"})

    def is_told(user):
        return "leaves out 1 approved substitute" in str(analyze("optimize", {"design": board.pk}, user)["warnings"])

    assert (is_told(owner), is_told(teammate)) == (False, True)
    Part.objects.get().readers.add(teammate)
    assert not is_told(teammate)


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"currency": ""}, "currency"),
        ({"new.source": ""}, "new.source"),
        ({"new.fit": "1e11"}, "new.fit"),
        ({"new.temp_max_c": "40"}, "new.part_number"),
    ],
)
def test_a_refused_part_is_marked_at_its_field_and_nothing_is_kept(client, owner, typed, field):
    board = design(owner, {"fit": 5})
    page = save(client, board, **NEW | {"currency": "USD", "present.fit": "9"} | typed)
    assert [name for name, control in page.context["form"].controls.items() if control.errors] == [field]
    assert (page.status_code, Part.objects.count(), board.lines.get().fit) == (400, 0, 5)


def test_a_catalogue_part_is_approved_only_if_it_can_stand_in(client, owner):
    board = design(owner, {"part": part(owner, "OWN", 5)})
    wrong = part(owner, "TWELVE", 1, parameters=RESISTOR | {"resistance": "12k"})
    assert "another resistance" in save(client, board, **{"listed.part": wrong}).text
    save(client, board, **{"listed.part": (larger := part(owner, "LARGER", 1, package="0805"))})
    assert board.lines.get().substitutes == [larger]
