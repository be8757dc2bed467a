"""A signal path: its stages and its converter."""

from typing import Any, Self

from pydantic import field_validator, model_validator

from reliability.core.channel import gains_before
from reliability.kind.fields import Input, Row, field, refuse

MAX_STAGES = 30
_LEAST_GAIN, _MOST_GAIN = 1e-12, 1e12
_COMPONENT_HELP = "A designator of the design, or a part number of the catalogue. It fills what you leave empty."


def _component() -> Any:
    aliases = ("part", "part number", "MPN", "designator", "reference", "line")
    return field("Line or part", "", max_length=100, help=_COMPONENT_HELP, aliases=aliases)


def _offset() -> Any:
    return field("Offset", None, unit="V", ge=-1e6, le=1e6, aliases=("input offset", "Vos"))


def _gain_error() -> Any:
    return field("Gain error", None, percent=True, ge=-1, le=1)


def _noise() -> Any:
    return field("RMS noise", None, unit="V", ge=0, le=1e6, aliases=("noise", "input noise", "noise RMS"))


def _delay() -> Any:
    return field("Delay", None, unit="s", ge=0, le=1e6, aliases=("latency",))


def _power() -> Any:
    return field("Power", None, unit="W", ge=0, le=1e6, aliases=("consumption", "power drawn"))


def _price() -> Any:
    return field("Price", None, ge=0, le=1e15, aliases=("cost", "unit price", "unit_price"))


class _Fillable(Input):
    origin: str = field("The line or part that it was filled from", "", hidden=True, max_length=500)
    filled: list[str] = field("The fields that were filled", [], hidden=True, max_length=20)
    currency: str = field("Of its price, if not the path's", "", hidden=True, max_length=10)


class ChannelStage(_Fillable, Row):
    """Its offset and noise are at its own input. What is left empty is unknown."""

    name: str = field("Stage", "", max_length=100, aliases=("name",))
    component: str = _component()
    gain: float = field("Gain", 1.0, ge=-1e9, le=1e9)
    offset_v: float | None = _offset()
    gain_error: float | None = _gain_error()
    noise_v_rms: float | None = _noise()
    bandwidth_hz: float | None = field("Bandwidth", None, unit="Hz", ge=1e-6, le=1e15, aliases=("BW", "cutoff"))
    delay_s: float | None = _delay()
    power_w: float | None = _power()
    price: float | None = _price()

    @field_validator("gain")
    @classmethod
    def _passes_a_signal(cls, gain: float) -> float:
        if abs(gain) < 1e-9:
            raise refuse("A stage with no gain passes no signal. Write 1 for a filter or a buffer.")
        return gain


class ChannelConverter(_Fillable):
    component: str = _component()
    bits: int | None = field("Bits", None, ge=1, le=64)
    full_scale_v: float | None = field(
        "Full scale", None, unit="V", ge=1e-9, le=1e6, help="The whole span: 5 V for an input of ±2.5 V."
    )
    inl_lsb: float | None = field("Non-linearity", None, unit="LSB", help="Integral non-linearity (INL).", ge=0, le=1e9)
    sample_rate_hz: float | None = field("Sample rate", None, unit="Hz", ge=1e-6, le=1e15)
    offset_v: float | None = _offset()
    gain_error: float | None = _gain_error()
    noise_v_rms: float | None = _noise()
    delay_s: float | None = _delay()
    power_w: float | None = _power()
    price: float | None = _price()

    @model_validator(mode="after")
    def _has_a_scale(self) -> Self:
        for name in ("bits", "full_scale_v"):
            if getattr(self, name) is None and not self.component:
                raise refuse("A value is needed.", name)
        return self


Element = ChannelStage | ChannelConverter


class SignalPath(Input):
    """What a design keeps. Only `ChannelInput` may leave out the converter."""

    stages: list[ChannelStage] = field("Stages", [], max_length=MAX_STAGES)
    adc: ChannelConverter | None = field("Converter", None)
    currency: str = field("Currency of your prices", "", max_length=10)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.adc is None and (self.stages or not getattr(self, "design", None)):
            raise refuse("The converter is needed: give its bits and full scale, or name its part.", "adc")
        for index, gain in enumerate(gains_before([stage.gain for stage in self.stages])[1:]):
            if not _LEAST_GAIN <= gain <= _MOST_GAIN:
                message = f"The gain up to here is {gain:g}; it must stay between {_LEAST_GAIN:g} and {_MOST_GAIN:g}."
                raise refuse(message, f"stages.{index}.gain")
        return self

    @property
    def converter(self) -> ChannelConverter:
        assert self.adc
        return self.adc

    def elements(self) -> list[tuple[str, Element]]:
        """The stages and then the converter, each with a name that no other has."""
        names = [stage.name or f"stage {place}" for place, stage in enumerate(self.stages, 1)] + ["converter"]
        unique = [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]
        elements: list[Element] = [*self.stages, self.converter]
        return list(zip(unique, elements, strict=True))
