"""Checks of single values that parts and reliability records share."""

import datetime
import re
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.deconstruct import deconstructible


@deconstructible
class Between:
    """Unlike a pair of limit validators, this refuses NaN."""

    def __init__(self, lowest: float, highest: float, message: str = "") -> None:
        self.lowest, self.highest = lowest, highest
        self.message = message or f"Enter a number from {lowest:g} to {highest:g}."

    def __call__(self, value: float) -> None:
        if not self.lowest <= value <= self.highest:
            raise ValidationError(self.message)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Between) and vars(self) == vars(other)


def validate_date(text: str) -> None:
    """A source often gives only its year or month, and a made-up day would look like a fact."""
    problem = ValidationError("Enter a date such as 2024, 2024-09 or 2024-09-30.")
    if not re.fullmatch(r"\d{4}(-\d\d){0,2}", text, re.ASCII):
        raise problem
    try:
        datetime.date.fromisoformat(f"{text}-01-01"[:10])
    except ValueError:
        raise problem from None


def one_line(text: str) -> str:
    """Without control characters and with single spaces. PostgreSQL stores neither NUL nor half a surrogate pair."""
    if not text.isprintable():
        text = re.sub(r"[\x00-\x1f\x7f\ud800-\udfff\ufeff\u200b]", " ", text)
    return " ".join(text.split())


def tidy(instance: models.Model, names: Iterable[str]) -> None:
    """Puts short texts on one line, and gives an empty value the form that its column stores."""
    for name in names:
        field = instance._meta.get_field(name)
        if isinstance(field, models.CharField):
            value = getattr(instance, name)
            setattr(instance, name, one_line("" if value is None else str(value)))
        elif isinstance(field, models.FloatField | models.IntegerField) and getattr(instance, name) == "":
            setattr(instance, name, None)
