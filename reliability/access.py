"""Who may reach what. Permissions live in these querysets, so a stranger gets 404."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from components.errors import InputError
from reliability.models import Analysis, Design


def editable_designs(user: User) -> QuerySet[Design]:
    return Design.objects.filter(Q(owner=user) | Q(pk__in=user.editable_designs.values("pk")))


def visible_designs(user: User) -> QuerySet[Design]:
    return editable_designs(user) | Design.objects.filter(pk__in=user.readable_designs.values("pk"))


def named_design(user: User, design_id: int, field: str = "design") -> Design:
    """The design that an input names. Another's design reads the same as one that does not exist."""
    if design := visible_designs(user).filter(pk=design_id).first():
        return design
    raise InputError(f"There is no design {design_id}.", field=field)


def visible_analyses(user: User) -> QuerySet[Analysis]:
    return Analysis.objects.filter(owner=user)
