"""One form for all that a line lacks before it can be optimised: figures for its part, and another part."""

import re
from dataclasses import replace
from typing import Any, Self

from django.contrib.auth.models import User
from pydantic import model_validator

from components.errors import InputError
from components.models import Basis, Part, ReliabilityRecord
from components.writing import save
from reliability.analyses.optimize import controls
from reliability.core.units import DEFAULT_TEMP_C
from reliability.designs import store
from reliability.designs.schema import SavedLine
from reliability.kind import common
from reliability.kind.fields import Celsius, Fit, Input, field, refuse
from reliability.models import Design


def _rate_temperature() -> Any:
    return field("Rate holds at", None, unit="°C", help=f"{DEFAULT_TEMP_C:g} °C by default.")


class PresentPart(Input):
    """Its fields are those of the line."""

    fit: Fit | None = field("Maker's rate", None, unit="FIT")
    reference_temp_c: Celsius | None = _rate_temperature()
    unit_price: float | None = field("Unit price", None, ge=0, le=1e12)


class NewPart(Input):
    part_number: str = field("Part number", min_length=1, max_length=100)
    manufacturer: str = field("Manufacturer", "", max_length=100)
    fit: Fit = field("Maker's rate", unit="FIT")
    reference_temp_c: Celsius | None = _rate_temperature()
    source: str = field("Source of that rate", min_length=1, max_length=300, help="The report or datasheet.")
    unit_price: float = field("Unit price", ge=0, le=1e9)
    temp_min_c: Celsius | None = field("Rated from", None, unit="°C")
    temp_max_c: Celsius | None = field("Rated to", None, unit="°C")


class _Listed(Input):
    part: int | None = common.part_field()


class LineFigures(Input):
    present: PresentPart = field("The present part", PresentPart())
    listed: _Listed = field("A substitute from the catalogue", _Listed())
    new: NewPart | None = field("Or a new one, which is added to your catalogue", None)
    currency: str = field("Currency of these prices", "", max_length=10)

    @model_validator(mode="after")
    def _has_currency(self) -> Self:
        if self.new and not re.fullmatch("[A-Za-z]{3}", self.currency):
            raise refuse("A part's price needs a three-letter code, such as USD or EUR.", "currency")
        return self


def opening_figures(line: SavedLine, usual_currency: str) -> dict[str, Any]:
    currency = usual_currency if line.unit_price is None else line.currency
    return {"present": line.model_dump(include=set(PresentPart.model_fields)), "currency": currency}


def _add_to_catalogue(user: User, new: NewPart, group: str, currency: str) -> int:
    part = Part(
        owner=user,
        group=group,
        price_breaks=[{"quantity": 1, "unit_price": new.unit_price}],
        currency=currency,
        **new.model_dump(include={"part_number", "manufacturer", "temp_min_c", "temp_max_c"}),
    )
    rate = new.model_dump(include={"fit", "reference_temp_c", "source"}, exclude_none=True)
    save(ReliabilityRecord(owner=user, part=save(part), basis=Basis.DECLARED, **rate))
    return int(part.pk)


def save_figures(design: Design, user: User, line: SavedLine, given: LineFigures) -> None:
    """Call it inside `store.changing`, so that a part that is refused does not stay in the catalogue."""
    changes, currency = given.present.model_dump(), given.currency.upper()
    changes |= {} if given.present.unit_price is None else {"currency": currency}
    if given.listed.part:
        try:
            line = controls.with_substitute(design, user, line, given.listed.part)
        except InputError as error:
            raise InputError(error.problems[0].message, field="listed.part") from None
    if given.new:
        try:
            part_id = _add_to_catalogue(user, given.new, controls.line_needs(design, line).group, currency)
            line = controls.with_substitute(design, user, line, part_id)
        except InputError as error:
            problems = (replace(one, field=f"new.{one.field or 'part_number'}") for one in error.problems)
            raise InputError.of(problems) from None
    store.change_lines(design, user, [line.id or 0], changes | {"substitutes": line.substitutes})
