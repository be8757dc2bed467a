from collections.abc import Collection
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User
from django.http import HttpRequest


def find_users(names: Collection[str]) -> dict[str, User]:
    """Those that exist, by the name as given. Capitals do not matter, since phones add them.

    They are folded here because SQLite folds only A to Z.
    """
    found = {user.username: user for user in User.objects.filter(username__in=names)}
    if others := set(names) - set(found):
        by_folded = {username.casefold(): pk for username, pk in User.objects.values_list("username", "pk")}
        ids = {name: by_folded[name.casefold()] for name in others if name.casefold() in by_folded}
        users = User.objects.in_bulk(ids.values())
        found |= {name: users[pk] for name, pk in ids.items()}
    return found


def find_user(username: str) -> User | None:
    return find_users([username]).get(username)


class AnyCaseBackend(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> User | None:
        user = find_user(username or "")
        return super().authenticate(request, user.username if user else username, password, **more)
