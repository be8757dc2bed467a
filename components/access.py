"""Who may see and change what. Views look objects up in these querysets, so a stranger gets 404."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest

from components.models import Part, ReliabilityRecord


def user_of(request: HttpRequest) -> User:
    """The user of a view that needs sign-in, as all do unless they say otherwise."""
    assert isinstance(request.user, User)
    return request.user


def is_curator(user: User) -> bool:
    """Curators change the common library. Like everyone else, they see no one's private parts."""
    return user.has_perm("components.curate_library")


def _owned(user: User) -> Q:
    return Q(owner=user) | Q(owner=None) if is_curator(user) else Q(owner=user)


def _shared_to_read(user: User) -> QuerySet[Any, int]:
    return Part.readers.through.objects.filter(user=user).values_list("part_id", flat=True)


def _shared_to_edit(user: User) -> QuerySet[Any, int]:
    return Part.editors.through.objects.filter(user=user).values_list("part_id", flat=True)


def visible_parts(user: User) -> QuerySet[Part]:
    shared = Q(pk__in=_shared_to_read(user)) | Q(pk__in=_shared_to_edit(user))
    return Part.objects.filter(Q(owner=None) | Q(owner=user) | shared)


def visible_parts_named(user: User, names: Q) -> QuerySet[Part]:
    """For long lists of numbers. In one filter, SQLite would read all the user's parts rather than look each up."""
    return visible_parts(user).filter(pk__in=Part.objects.filter(names).values("pk"))


def editable_parts(user: User) -> QuerySet[Part]:
    return Part.objects.filter(_owned(user) | Q(pk__in=_shared_to_edit(user)))


def owned_parts(user: User) -> QuerySet[Part]:
    """The parts that the user may delete or share."""
    return Part.objects.filter(_owned(user))


def fields_kept_from(user: User, part: Part) -> tuple[str, ...]:
    """Only its owner renames a private part: a refused name would tell an editor what other parts the owner has."""
    return () if part.owner_id in (None, user.pk) else ("part_number", "manufacturer")


def visible_records(user: User) -> QuerySet[ReliabilityRecord]:
    """The library's, the user's own, and those that the owner of a shared part keeps for it."""
    shared = Q(part__in=_shared_to_read(user)) | Q(part__in=_shared_to_edit(user))
    unshared = Q(part__owner=None) | Q(part__owner=user)
    return ReliabilityRecord.objects.filter(
        (Q(owner=None) | Q(owner=user)) & (unshared | shared) | Q(owner=F("part__owner")) & shared
    )


def editable_records(user: User) -> QuerySet[ReliabilityRecord]:
    return visible_records(user).filter(_owned(user) | Q(owner__isnull=False, part__in=_shared_to_edit(user)))
