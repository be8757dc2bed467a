import pytest
from django.contrib.auth.models import Permission, User

from components.access import is_curator
from reliability.models import Analysis
from vlcad.accounts.tokens import issue_token


def act(client, action, *users):
    return client.post("/admin/auth/user/", {"action": action, "_selected_action": [user.pk for user in users]})


def test_the_admin_has_no_sign_in_form_of_its_own(client, ada):
    assert client.get("/admin/", follow=True).request["PATH_INFO"] == "/accounts/sign-in/"
    assert client.post("/admin/login/", {"username": "ada"}).url.startswith("/accounts/sign-in/")
    client.force_login(ada)
    assert client.get("/admin/", follow=True).status_code == 403


@pytest.mark.parametrize("path", ["", "auth/user/", "auth/user/add/", "accounts/token/", "reliability/analysis/"])
def test_the_admin_opens_and_shows_no_input(client, ada, owner, path):
    issue_token(ada, "build")
    Analysis.objects.create(owner=ada, kind="forecast", input={"private": "figures"})
    client.force_login(owner)
    page = client.get(f"/admin/{path}")
    assert page.status_code == 200
    assert "figures" not in page.text


def test_an_administrator_cannot_give_two_accounts_one_name_in_other_capitals(client, ada, owner):
    def add(username):
        return client.post("/admin/auth/user/add/", {"username": username, "usable_password": "false"})

    def rename(user, username):
        fields = {"username": username, "date_joined_0": "2020-01-01", "date_joined_1": "12:00"}
        return client.post(f"/admin/auth/user/{user.pk}/change/", fields)

    client.force_login(owner)
    assert (add("йосип").status_code, rename(ada, "Ada").status_code) == (302, 302)
    assert all("This name is taken." in reply.text for reply in (add("Йосип"), rename(ada, "ЙОСИП")))


def test_an_administrator_names_curators(client, ada, owner):
    client.force_login(owner)
    act(client, "make_curators", ada)
    assert is_curator(User.objects.get(pk=ada.pk))
    act(client, "unmake_curators", ada)
    assert not is_curator(User.objects.get(pk=ada.pk))


def test_staff_who_may_only_look_get_no_password_link(client, ada, owner):
    User.objects.filter(pk=ada.pk).update(is_staff=True)
    ada.user_permissions.add(Permission.objects.get(codename="view_user"))
    client.force_login(ada)
    assert "/accounts/password/" not in act(client, "make_password_links", owner).text


def test_an_administrator_deactivates_others_only(client, ada, owner):
    client.force_login(owner)
    assert act(client, "deactivate", ada, owner).status_code == 403
    act(client, "deactivate", ada)
    assert list(User.objects.filter(is_active=True)) == [owner]


def test_an_administrator_cancels_an_analysis(client, ada, owner):
    analysis = Analysis.objects.create(owner=ada, kind="forecast", input={})
    client.force_login(owner)
    client.post("/admin/reliability/analysis/", {"action": "cancel", "_selected_action": analysis.pk})
    assert Analysis.objects.get().status == "cancelled"
