from tests.optimize.designs import RESISTOR, design, part


def press(client, board, action, **fields):
    board.refresh_from_db()
    return client.post(f"/designs/{board.pk}/optimize/lines/", {"action": action, "revision": board.revision} | fields)


def test_a_line_is_locked_and_a_substitute_added_and_removed(client, owner):
    board, larger = design(owner, {"part": part(owner, "OWN", 5)}), part(owner, "LARGER", 1, package="0805")
    line = board.lines.get().pk
    press(client, board, f"lock {line}")
    press(client, board, f"approve {line} {larger}")
    assert board.lines.values_list("locked", "substitutes").get() == (True, [larger])
    press(client, board, f"unlock {line}")
    press(client, board, f"remove {line} {larger}")
    assert board.lines.values_list("locked", "substitutes").get() == (False, [])


def test_a_wrong_part_or_a_stale_page_changes_nothing(client, owner, outsider):
    board = design(owner, {"name": "R1", "part": part(owner, "OWN", 5)})
    line, other = board.lines.get().pk, part(owner, "TWELVE", 1, parameters=RESISTOR | {"resistance": "12k"})
    refused = press(client, board, f"approve {line} {other}")
    assert "TWELVE cannot stand in for R1. It has another resistance." in refused.text
    assert press(client, board, f"approve {line} {part(outsider, 'PRIVATE', 1)}").status_code == 400
    assert press(client, board, f"approve {line}").status_code == 400
    assert press(client, board, f"lock {line}", revision=99).status_code == 409
    assert board.lines.values_list("locked", "substitutes").get() == (False, [])


def test_a_reader_may_optimise_but_not_lock_and_a_stranger_neither(api, client, owner, teammate):
    board = design(teammate, {"part": part(teammate, "THEIRS", 5)})
    page, lock = f"/designs/{board.pk}/optimize/", f"lock {board.lines.get().pk}"
    replies = [client.get(page), client.post(page), api.get(f"/api/v1/designs/{board.pk}/candidates/")]
    assert [reply.status_code for reply in replies] == [404] * 3

    board.readers.add(owner)
    assert "private to its owner" in client.post(page, follow=True).text
    assert press(client, board, lock).status_code == 404


def test_the_page_says_what_an_empty_or_unrated_design_lacks(client, owner):
    assert "no lines yet" in client.get(f"/designs/{design(owner).pk}/optimize/").text
    reply = client.post(f"/designs/{design(owner, {'name': 'mystery'}).pk}/optimize/")
    assert (reply.status_code, "No fitted line has a rate" in reply.text) == (400, True)
