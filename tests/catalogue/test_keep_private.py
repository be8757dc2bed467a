import pytest

from components.models import Part

PARTS, RECORDS = "/api/v1/components/", "/api/v1/reliability-records/"
DECLARED = {"basis": "declared", "fit": 1, "source": "A datasheet"}


@pytest.fixture
def secret(teammate, make_part, make_record):
    part = make_part(teammate, "SECRET-1", manufacturer="Secret maker", group="secret group")
    return part, make_record(teammate, part, source="Secret report")


@pytest.mark.parametrize("stranger", ["outsider", "curator", "owner"])
def test_a_stranger_finds_no_trace_of_a_private_part(request, stranger, client_of, secret):
    client, (part, record) = client_of(request.getfixturevalue(stranger)), secret
    pages = [f"{part.pk}/", f"{part.pk}/edit/", f"new/?copy={part.pk}", f"records/new/?part={part.pk}"]
    for page in [*pages, f"records/{record.pk}/", f"records/{record.pk}/edit/"]:
        assert client.get(f"/components/{page}").status_code == 404, page
    for page in (f"{part.pk}/delete/", f"{part.pk}/choice/", f"records/{record.pk}/delete/"):
        assert client.post(f"/components/{page}").status_code == 404, page
    for path in (f"{PARTS}{part.pk}/", f"{RECORDS}{record.pk}/"):
        assert {method(path).status_code for method in (client.get, client.patch, client.delete)} == {404}
    assert client.post(RECORDS, DECLARED | {"part": part.pk}).status_code == 400
    lists = [f"/components/{page}" for page in ("", "suggestions/?group=", "records/", f"compare/?part={part.pk}")]
    for path in (*lists, f"{PARTS}?q=secret", RECORDS):
        reply = client.get(path)
        assert (reply.status_code, "secret" in reply.text.lower()) == (200, False), path


@pytest.mark.parametrize(("role", "change"), [("readers", 403), ("editors", 200)])
def test_sharing_a_part_shares_its_records_and_never_the_right_to_delete_it(role, change, outsider, client_of, secret):
    client, (part, record) = client_of(outsider), secret
    getattr(part, role).add(outsider)
    assert client.get(f"{PARTS}{part.pk}/").json()["reliability"]["record"] == record.pk
    assert client.patch(f"{PARTS}{part.pk}/", {"package": "0603"}).status_code == change
    assert client.patch(f"{RECORDS}{record.pk}/", {"fit": 2}).status_code == change
    assert client.delete(f"{PARTS}{part.pk}/").status_code == 403
    assert Part.objects.get().owner == part.owner


def test_an_editor_cannot_find_the_owners_other_parts_by_renaming(teammate, outsider, client_of, make_part, secret):
    shared = make_part(teammate, "SHARED-1", manufacturer="Secret maker")
    shared.editors.add(outsider)
    client = client_of(outsider)
    taken, free = (client.patch(f"{PARTS}{shared.pk}/", {"part_number": name}) for name in ("SECRET-1", "FREE-1"))
    assert (taken.status_code, taken.json()) == (400, free.json())
    page = client.post(
        f"/components/{shared.pk}/edit/", {"part_number": "SECRET-1", "package": "DIP-8"}, format="multipart"
    )
    shared.refresh_from_db()
    assert (page.status_code, shared.part_number, shared.package) == (302, "SHARED-1", "DIP-8")
    assert client_of(teammate).patch(f"{PARTS}{shared.pk}/", {"part_number": "FREE-1"}).status_code == 200


def test_a_readers_record_stays_private_and_goes_out_of_sight_with_the_part(teammate, outsider, client_of, secret):
    part, record = secret
    part.readers.add(outsider)
    reader = client_of(outsider)
    added = reader.post(RECORDS, DECLARED | {"part": part.pk}).json()["id"]
    assert client_of(teammate).get(f"{PARTS}{part.pk}/").json()["reliability"]["candidates"] == [record.pk]
    part.readers.clear()
    assert reader.get(f"{RECORDS}{added}/").status_code == 404


def test_only_curators_change_the_library(outsider, curator, client_of, make_part, make_record):
    part = make_part(None)
    record = make_record(None, part)
    for user, statuses in ((outsider, [403] * 5), (curator, [201, 201, 200, 200, 204])):
        client = client_of(user)
        replies = [
            client.post(PARTS, {"part_number": "NEW-1", "library": True}),
            client.post(RECORDS, DECLARED | {"part": part.pk, "library": True}),
            client.patch(f"{PARTS}{part.pk}/", {"package": "0603"}),
            client.patch(f"{RECORDS}{record.pk}/", {"fit": 2}),
            client.delete(f"{PARTS}{part.pk}/"),
        ]
        assert [reply.status_code for reply in replies] == statuses
        client.post("/components/new/", {"part_number": user.username, "library": "on"}, format="multipart")
    assert dict(Part.objects.values_list("part_number", "owner")) == {
        "NEW-1": None,
        "curator": None,
        "outsider": outsider.pk,
    }
