from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from tests.processes import PASSWORD
from vlcad.accounts.models import Attempt


def sign_in(client, username="ada", password=PASSWORD, address="127.0.0.1", **more):
    return client.post("/accounts/sign-in/", {"username": username, "password": password, **more}, REMOTE_ADDR=address)


def guess(count, username="ada", address="127.0.0.1"):
    return [sign_in(Client(), username, "wrong", address).status_code for _ in range(count)]


def test_pages_lead_to_sign_in_and_back(client, ada):
    assert client.get("/analyses/").url == "/accounts/sign-in/?next=/analyses/"
    assert sign_in(client, next="/analyses/").url == "/analyses/"
    assert client.get("/analyses/").status_code == 200
    client.post("/accounts/sign-out/")
    assert client.get("/analyses/").status_code == 302


def test_sign_in_never_leads_to_another_site(client, ada):
    assert sign_in(client, next="https://example.org/").url == "/"


def test_capitals_in_the_name_do_not_matter(client, ada):
    assert sign_in(client, "Ada ").status_code == 302
    User.objects.filter(pk=ada.pk).update(username="ада")
    assert sign_in(Client(), "Ада").status_code == 302


@pytest.mark.parametrize("username", ["ada", "nobody", "local", "a\x00b", "x" * 5000, ""])
def test_a_wrong_name_or_password_is_refused(client, ada, username):
    assert sign_in(client, username, "!").status_code == 400
    assert "_auth_user_id" not in client.session


def test_a_deactivated_user_is_signed_out(client, ada):
    sign_in(client)
    User.objects.filter(pk=ada.pk).update(is_active=False)
    assert client.get("/analyses/").status_code == 302
    assert sign_in(client).status_code == 400


def test_ten_failures_lock_the_account_for_five_minutes(client, ada):
    assert guess(5) + guess(5, " ADA") + guess(1, "ａda") == [400] * 10 + [429]
    refused = sign_in(client)
    assert refused.status_code == 429
    assert 290 <= int(refused["Retry-After"]) <= 300
    Attempt.objects.update(expires_at=F("expires_at") - timedelta(minutes=5))
    assert sign_in(client).status_code == 302


def test_guesses_from_many_addresses_are_limited_too(ada):
    assert [guess(1, address=f"127.0.1.{n}")[0] for n in range(51)] == [400] * 50 + [429]


def test_a_classmate_cannot_lock_the_owner_out_of_their_browser(client, ada):
    sign_in(client)
    client.post("/accounts/sign-out/")
    assert guess(11)[-1] == 429
    assert sign_in(client).status_code == 302


def test_a_class_behind_one_address_is_not_locked_out(client, ada):
    for number in range(110):
        guess(1, f"student{number}")
    assert guess(4, "student200") == [400, 400, 400, 429]
    assert guess(2) == [400, 400]
    assert sign_in(client).status_code == 302


def test_signing_in_often_is_not_throttled(ada):
    assert {sign_in(Client()).status_code for _ in range(55)} == {302}


def test_a_signed_out_page_keeps_what_was_typed(client, ada):
    assert client.get("/analyses/", HTTP_HX_REQUEST="true")["HX-Refresh"] == "true"
    assert client.post("/analyze/forecast/", HTTP_HX_REQUEST="true").status_code == 403


@pytest.mark.parametrize("path", ["/accounts/", "/accounts/sign-in/", "/accounts/sign-up/", "/admin/"])
def test_a_personal_laboratory_has_no_accounts(client, owner, path):
    assert client.get(path).status_code == 404
