"""Gives colleagues a role in designs or parts, and takes it away. The caller has checked that it may."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Lower

from components.errors import InputError
from components.models import Part
from reliability.models import Analysis, Design
from vlcad.accounts.backend import find_users

MAX_NAMES = 500

Role = Literal["readers", "editors"]
ROLES: tuple[Role, ...] = ("readers", "editors")
Shareable = QuerySet[Design] | QuerySet[Part]


@dataclass(frozen=True)
class Colleague:
    user: User
    readable: int
    editable: int
    """How many of the items they have each role in."""


def _grants(items: Shareable, role: Role) -> QuerySet[Any]:
    table = getattr(items.model, role).through
    grants: QuerySet[Any] = table.objects.filter(**{f"{items.model._meta.model_name}__in": items.values("pk")})
    return grants


def colleagues(items: Shareable) -> list[Colleague]:
    counts: dict[int, dict[Role, int]] = defaultdict(lambda: dict.fromkeys(ROLES, 0))
    for role in ROLES:
        for user_id, count in _grants(items, role).values_list("user").annotate(Count("pk")):
            counts[user_id][role] = count
    users = User.objects.filter(pk__in=counts).order_by(Lower("username"))
    return [Colleague(user, counts[user.pk]["readers"], counts[user.pk]["editors"]) for user in users]


def named_users(names: Collection[str], owner: User, field: str) -> list[User]:
    if len(names) > MAX_NAMES:
        raise InputError(f"Name at most {MAX_NAMES} users at a time.", field=field)
    users = find_users(names)
    if unknown := [name for name in names if name not in users]:
        raise InputError(f"Nobody has the username {' or '.join(unknown[:10])}. Ask them for theirs.", field=field)
    if owner in users.values():
        raise InputError(f"{owner.username} is the owner, and needs no share.", field=field)
    return list({user.pk: user for user in users.values()}.values())


@transaction.atomic
def grant(items: Shareable, users: Collection[User], role: Role) -> None:
    """It replaces any role that they had."""
    ids = list(items.values_list("pk", flat=True))
    for other in set(ROLES) - {role}:
        _grants(items, other).filter(user__in=users).delete()
    table, column = _grants(items, role).model, f"{items.model._meta.model_name}_id"
    for user in users:
        table.objects.bulk_create((table(user=user, **{column: pk}) for pk in ids), 2000, ignore_conflicts=True)


@transaction.atomic
def revoke(items: Shareable, users: Iterable[User]) -> None:
    """They keep their own analyses and copies as those stand, but nothing that would show a later change."""
    users = list(users)
    if items.model is Design:
        analyses = Analysis.objects.filter(owner__in=users, design__in=items.values("pk"))
        analyses.filter(name="").update(name=Subquery(Design.objects.filter(pk=OuterRef("design")).values("name")))
        analyses.update(design=None)
        Design.objects.filter(owner__in=users, variant_of__in=items.values("pk")).update(variant_of=None)
    for role in ROLES:
        _grants(items, role).filter(user__in=users).delete()


@transaction.atomic
def set_roles(items: Shareable, *, readers: Collection[User], editors: Collection[User]) -> None:
    """Everyone else loses theirs."""
    revoke(items, {colleague.user for colleague in colleagues(items)} - {*readers, *editors})
    grant(items, readers, "readers")
    grant(items, editors, "editors")
