"""A design and its lines, as pages, the API and the device analysis all validate them."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from components.bom import parse_designators
from components.errors import InputError
from components.handbook import handbook_classes
from reliability.designs.conditions import Block, Conditions
from reliability.kind import common
from reliability.kind.fields import Celsius, Fit, Hours, Input, Row, field, refuse

MAX_LINES = 200_000
STATUS_NAMES = {"fitted": "Fitted", "not_fitted": "Not fitted", "non_component": "Not a component"}
_MAX_TEXT = 32_767
_CLASS_NAMES = {"": "—"} | {key: generic.name for key, generic in handbook_classes().items()}
_ABOUT, _OWN, _USE = "What it is", "More about your own rate", "Price, temperature and block"

Id = Annotated[int, Field(ge=1, le=common.MAX_ID)]


def shortened(text: str, length: int) -> str:
    """A list is cut between its entries: C41 cut to C4 would name another part."""
    if len(text) <= length:
        return text
    whole, comma, _ = text[: length - 1].rpartition(", ")
    return (whole + comma if comma else text[: length - 1]) + "…"


class LineForecast(Input):
    """A `forecast` applied to a line: its rate is multiplied by exp(-decay_per_year * years)."""

    decay_per_year: float = field("Decay per year", ge=-common.MAX_DECAY_PER_YEAR, le=common.MAX_DECAY_PER_YEAR)
    years: float = field("Years since publication", ge=0, le=common.MAX_FORECAST_YEARS)
    extrapolated: bool = False

    @model_validator(mode="after")
    def _credible(self) -> Self:
        if abs(self.decay_per_year * self.years) > 14:
            raise refuse("This would change the rate more than a millionfold.", "years")
        return self


class DesignLine(Row):
    designators: str = field("Designators", "", max_length=2_000_000, help="Such as R1-R5, R9.")
    quantity: int = field(
        "Quantity", None, ge=0, le=common.MAX_COUNT, help="By default, as many as there are designators."
    )
    value: str = field("Value", "", max_length=_MAX_TEXT)
    status: Literal["fitted", "not_fitted", "non_component"] = field("Status", "fitted", choices=STATUS_NAMES)
    fit: Fit | None = field("Your own rate", None, unit="FIT", help="First choice.")
    part: int | None = common.part_field(help="Second choice: its life test or declared rate.")
    handbook_class: str = field(
        "Handbook class", "", choices=_CLASS_NAMES, help="Third choice: MIL-HDBK-217F parts count."
    )

    name: str = field("Name", "", max_length=_MAX_TEXT, section=_ABOUT)
    footprint: str = field("Footprint", "", max_length=_MAX_TEXT, section=_ABOUT)
    description: str = field("Description", "", max_length=_MAX_TEXT, section=_ABOUT)
    manufacturer: str = field("Manufacturer", "", max_length=_MAX_TEXT, section=_ABOUT)
    part_number: str = field("Part number", "", max_length=_MAX_TEXT, section=_ABOUT)
    supplier_code: str = field("Supplier code", "", max_length=_MAX_TEXT, section=_ABOUT)

    reference_temp_c: Celsius | None = field(
        "Temperature of the rate", None, unit="°C", section=_OWN, help="55 °C by default."
    )
    reference_hours: Hours | None = field(
        "Reference time", None, unit="h", section=_OWN, help="The age at which the rate was observed."
    )
    activation_energy_ev: float | None = common.activation_energy_field(None, section=_OWN)

    unit_price: float | None = field("Unit price", None, ge=0, le=1e12, section=_USE)
    currency: str = field("Currency", "", max_length=10, section=_USE)
    temp_min_c: Celsius | None = field("Rated from", None, unit="°C", section=_USE)
    temp_max_c: Celsius | None = field("Rated to", None, unit="°C", section=_USE)
    temp_rise_c: float = field(
        "Temperature rise", 0.0, unit="°C", ge=0, le=300, section=_USE, help="Above the device's."
    )
    block: str = field("Block", "", max_length=100, section=_USE)

    estimated: bool = field("The handbook class is VLCAD's estimate", False, hidden=True)
    needs_review: bool = field("The estimate is doubtful", False, hidden=True)
    evidence: str = field("Why it has this class and status", "", hidden=True, max_length=_MAX_TEXT)
    forecast: LineForecast | None = field("Forecast", None, hidden=True)
    locked: bool = field("The optimiser keeps this line", False, hidden=True)
    substitutes: list[Id] = field("Approved substitute parts", [], hidden=True, max_length=100)

    @model_validator(mode="before")
    @classmethod
    def _count_designators(cls, data: Any) -> Any:
        if not isinstance(data, dict) or "quantity" in data:
            return data
        text = data.get("designators")
        try:
            return data | {"quantity": max(1, len(parse_designators(text))) if isinstance(text, str) else 1}
        except InputError as error:
            raise refuse(str(error), "designators") from None

    @field_validator("handbook_class")
    @classmethod
    def _known_class(cls, key: str) -> str:
        if key not in _CLASS_NAMES:
            raise refuse(f"There is no handbook class {key[:60]!r}.")
        return key

    @model_validator(mode="after")
    def _ordered_range(self) -> Self:
        if self.temp_min_c is not None and self.temp_max_c is not None and self.temp_min_c > self.temp_max_c:
            raise refuse("Cannot be above the highest rated temperature.", "temp_min_c")
        return self

    @property
    def label(self) -> str:
        text = self.name or self.designators or self.part_number or self.value or self.description or "unnamed"
        return shortened(text, 48)


class SavedLine(DesignLine):
    id: Id | None = field("Its id; send it back to keep the line's link to its file", None, hidden=True)


def check_blocks(lines: Sequence[DesignLine], blocks: Sequence[Block]) -> None:
    """For a model's validator."""
    names = {"", *(block.name for block in blocks)}
    for index, line in enumerate(lines):
        if line.block not in names:
            raise refuse(f"There is no block named {line.block!r}.", f"lines.{index}.block")


class DesignTitle(Input):
    name: str = field("Name", min_length=1, max_length=200)
    description: str = field("Description", "", max_length=5000, multiline=True)


class DesignData(DesignTitle):
    conditions: Conditions = field("Conditions", Conditions())
    lines: list[SavedLine] = field("Lines", [], max_length=MAX_LINES)

    @model_validator(mode="after")
    def _blocks_exist(self) -> Self:
        check_blocks(self.lines, self.conditions.blocks)
        return self
