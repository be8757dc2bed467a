"""The vocabulary in which a kind declares its input and its result."""

import re
import types
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, WithJsonSchema, model_validator
from pydantic_core import PydanticCustomError, PydanticUndefined

from reliability.core.units import ZERO_CELSIUS_K

MIN_TEMP_C, MAX_TEMP_C = -200.0, 500.0
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


@dataclass(frozen=True)
class Spec:
    """How a field is shown in a form and found in a table."""

    label: str
    unit: str = ""
    help: str = ""
    percent: bool = False
    """A fraction in JSON, and per cent on a page."""
    section: str = ""
    """The title of a folded part of the form; the main fields have none."""
    hidden: bool = False
    """In JSON only. A form carries it over from the input that it edits."""
    multiline: bool = False
    """A text that gets a box of several lines."""
    choices: Mapping[str, str] | None = None
    aliases: tuple[str, ...] = ()
    """Other column titles, for a field of a `Row`."""
    reference: Literal["design", "part"] | None = None
    """An id, which the kind's `resolve` replaces with what it stands for."""
    replaces: tuple[str, ...] = ()
    """The fields that a reference fills. A form that opens with the reference leaves them empty."""

    # Pydantic calls a spec to finish the field's schema; a Django template must not.
    do_not_call_in_templates = True

    @property
    def title(self) -> str:
        unit = "%" if self.percent else self.unit
        return f"{self.label} ({unit})" if unit else self.label

    def __call__(self, schema: dict[str, Any]) -> None:
        if self.unit:
            schema["x-unit"] = self.unit


def field(label: str, default: Any = PydanticUndefined, **options: Any) -> Any:
    """An input field. `options` are those of `Spec`, and pydantic's bounds such as `gt` and `max_length`."""
    spec = Spec(label, **{name: options.pop(name) for name in list(options) if name in Spec.__dataclass_fields__})
    return Field(default, title=label, description=spec.help or None, json_schema_extra=spec, **options)


def refuse(message: str, field: str = "") -> PydanticCustomError:
    """For a validator to raise. In a model's validator, `field` is the path at fault, such as `intervals.3.units`."""
    return PydanticCustomError("refused", "{message}", {"field": field, "message": message})


def _check_temperature(temp_c: float) -> float:
    if temp_c <= -ZERO_CELSIUS_K:
        raise refuse(f"{temp_c:g} °C is not above absolute zero (−273.15 °C).")
    if not MIN_TEMP_C <= temp_c <= MAX_TEMP_C:
        raise refuse(f"Must be between {MIN_TEMP_C:g} and {MAX_TEMP_C:g} °C, not {temp_c:g}.")
    return temp_c


Celsius = Annotated[
    float,
    AfterValidator(_check_temperature),
    WithJsonSchema({"type": "number", "minimum": MIN_TEMP_C, "maximum": MAX_TEMP_C}),
]
Hours = Annotated[float, Field(ge=1e-6, le=1e15)]
Fit = Annotated[float, Field(ge=1e-9, le=1e12)]


class Input(BaseModel):
    """Any part of an input. Unknown fields, NaN and infinity are refused."""

    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, frozen=True, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_lookalikes(cls, data: Any) -> Any:
        """One call for the whole object: one for each field would be most of the time that a long table takes."""
        known = shapes(cls)
        for name, value in data.items() if isinstance(data, dict) else ():
            for item in value if isinstance(value, list) else (value,):
                if isinstance(item, str):
                    if not item.isprintable() and name in known and _UNSTORABLE.search(item):
                        raise refuse("Holds a character that is not text.", name)
                elif isinstance(item, bool) and name in known and known[name].type is not bool:
                    raise refuse("Cannot be true or false.", name)
        return data


class Row(Input):
    """One row of a table. A `list` of them is typed, pasted or uploaded, and its errors name the row."""

    source_row: int | None = field("Row in the file", None, hidden=True, ge=1, le=10**9)


class KindInput(Input):
    file_notes: list[str] = field("How the file was read", [], hidden=True, max_length=200)


class Output(BaseModel):
    """Any part of a result. It cannot hold NaN or infinity: what is unknown is None."""

    model_config = ConfigDict(
        allow_inf_nan=False, frozen=True, serialize_by_alias=True, validate_by_name=True, defer_build=True
    )


class KindResult(Output):
    warnings: list[str]

    def misses_requirement(self) -> bool:
        """Whether the command ends with status 1."""
        return False

    def leaves_requirement_undecided(self) -> bool:
        """Whether it is neither met nor missed, because a figure is unknown."""
        return False


@dataclass(frozen=True)
class Shape:
    """A field as forms, tables and settings need to know it."""

    spec: Spec
    type: Any
    """bool, int, float, str or an `Input`; of the items, if it is a list."""
    is_list: bool
    choices: Mapping[str, str]
    required: bool
    default: Any

    @property
    def is_model(self) -> bool:
        return isinstance(self.type, type) and issubclass(self.type, Input)


def _bare(annotation: Any) -> Any:
    while get_origin(annotation) in (Annotated, Union, types.UnionType):
        annotation = next(inner for inner in get_args(annotation) if inner is not type(None))
    return annotation


@cache
def shapes(model: type[Input]) -> dict[str, Shape]:
    found = {}
    for name, info in model.model_fields.items():
        spec = info.json_schema_extra if isinstance(info.json_schema_extra, Spec) else Spec(name, hidden=True)
        bare = _bare(info.annotation)
        item = _bare(get_args(bare)[0]) if get_origin(bare) is list else bare
        choices = spec.choices or {}
        if get_origin(item) is Literal:
            item, choices = str, {value: choices.get(value, value) for value in get_args(item)}
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        found[name] = Shape(spec, item, get_origin(bare) is list, choices, info.is_required(), default)
    return found


def shape_at(model: type[Input], path: str) -> Shape | None:
    """The field at a dotted path such as `lines.3.quantity`."""
    shape = None
    for name in path.split("."):
        if shape is not None and shape.is_list and name.isdecimal():
            continue
        if shape is not None and not shape.is_model:
            return None
        if (shape := shapes(shape.type if shape else model).get(name)) is None:
            return None
    return shape
