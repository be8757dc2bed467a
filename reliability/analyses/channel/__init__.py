"""The precision, performance and cost of a data acquisition channel."""

from typing import Any

from reliability.analyses.channel.budget import ChannelResult, compute
from reliability.analyses.channel.input import ChannelInput
from reliability.analyses.channel.present import present
from reliability.analyses.channel.resolve import resolve
from reliability.analyses.channel.table import read_stages
from reliability.kind.definition import DataTable, Example, Kind

_STAGE_FIELDS = ("name", "gain", "offset_v", "gain_error", "noise_v_rms", "bandwidth_hz", "delay_s", "power_w", "price")


def bridge_channel() -> dict[str, Any]:
    stages = [
        ("amplifier", 100, 25e-6, 0.001, 1.2e-6, 20e3, 8e-6, 5e-3, 3.2),
        ("filter", 1, 500e-6, 0.0005, 20e-6, 2e3, 80e-6, 1e-3, 0.6),
        ("driver", 2, 200e-6, 0.002, 15e-6, 500e3, 0.3e-6, 4e-3, 1.1),
    ]
    adc = {"bits": 16, "full_scale_v": 4.096, "inl_lsb": 2, "sample_rate_hz": 10e3, "offset_v": 500e-6}
    adc |= {"gain_error": 0.0002, "noise_v_rms": 40e-6, "delay_s": 100e-6, "power_w": 2e-3, "price": 4.5}
    return {"stages": [dict(zip(_STAGE_FIELDS, row, strict=True)) for row in stages], "adc": adc, "currency": "USD"}


def _catalogue_channel() -> dict[str, Any]:
    stages = [
        {"name": "amplifier", "component": "LT6203XS8#PBF", "gain": 20},
        {"name": "filter", "component": "MCP6002T-I/SN", "bandwidth_hz": 10e3},
    ]
    return {"stages": stages, "adc": {"component": "LTC2379HMS-18#TRPBF", "full_scale_v": 5}}


KIND = Kind(
    name="channel",
    title="Data acquisition channel",
    question="How precise and how fast is a signal path, what does it cost, and which stage limits it?",
    input=ChannelInput,
    result=ChannelResult,
    compute=compute,
    present=present,
    resolve=resolve,
    table=DataTable(
        "Stages, from the sensor on",
        ("stages",),
        read_stages,
        "Write values as 25 µV, 20 kHz or 40 dB. A part number fills what you leave empty; the rest is unknown.",
    ),
    examples=[
        Example("bridge", "A bridge amplifier and a 16-bit converter", bridge_channel, "The values are illustrative."),
        Example(
            "catalogue",
            "Stages filled from the catalogue",
            _catalogue_channel,
            "Library parts in an illustrative path. The library knows their speed and price, not their errors.",
        ),
    ],
)
