import pytest
from django.contrib.auth.models import User
from django.test import Client

from reliability.models import Design
from tests.processes import PASSWORD
from vlcad.accounts.links import setup_path
from vlcad.accounts.views import entry
from vlcad.personal import local_user


def account(username, password=PASSWORD, **more):
    return {"username": username, "password1": password, "password2": password, **more}


@pytest.mark.parametrize(("asked", "reached"), [("/analyses/", "/analyses/"), ("//example.org", "/"), ("login", "/")])
def test_sign_up_signs_in_and_goes_on(client, ada, asked, reached):
    assert client.post(f"/accounts/sign-up/?next={asked}", account("bo", is_superuser="on")).url == reached
    assert client.get("/accounts/").context["user"].username == "bo"
    assert not User.objects.get(username="bo").is_superuser


@pytest.mark.parametrize(
    ("fields", "wrong"),
    [
        (account("ADA"), "username"),
        (account("Local"), "username"),
        (account("two words"), "username"),
        (account("bo", "password"), "password1"),
        (account("bo", password2="another"), "password2"),
    ],
)
def test_a_bad_account_is_refused_beside_its_field(client, ada, fields, wrong):
    response = client.post("/accounts/sign-up/", fields)
    assert (response.status_code, list(response.context["form"].errors)) == (400, [wrong])


def test_only_an_administrator_closes_sign_up(client, ada, owner):
    client.force_login(ada)
    assert client.post("/accounts/sign-up/switch/", {"state": "closed"}).status_code == 404
    client.force_login(owner)
    client.post("/accounts/sign-up/switch/", {"state": "closed"})
    assert Client().post("/accounts/sign-up/", account("bo")).status_code == 403
    client.post("/accounts/sign-up/switch/", {"state": "open"})
    assert Client().post("/accounts/sign-up/", account("bo")).status_code == 302


def test_sign_ups_from_one_address_are_limited(ada, monkeypatch):
    monkeypatch.setattr(entry, "SIGN_UPS_AN_HOUR", 2)
    assert [Client().post("/accounts/sign-up/", account(f"u{n}")).status_code for n in range(3)] == [302, 302, 429]


def test_the_first_administrator_takes_over_the_personal_work(client, owner, settings):
    design = Design.objects.create(owner=owner, name="Supply")
    settings.VLCAD_PERSONAL = False
    link = setup_path()
    assert client.get("/accounts/sign-up/").status_code == 403
    assert link not in client.get("/accounts/sign-in/").text
    assert client.post(f"/accounts/setup/{'0' * 32}/", account("eve")).status_code == 404

    assert client.post(link, account("teacher", sign_up_open="on")).url == "/accounts/"
    teacher = User.objects.get()
    assert (teacher.username, teacher.is_superuser, teacher.designs.get()) == ("teacher", True, design)
    assert Client().get("/accounts/sign-up/").status_code == 200
    assert Client().post(link, account("eve")).status_code == 404
    assert local_user() == teacher
