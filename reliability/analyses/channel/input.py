"""The input of a channel analysis."""

from reliability.designs.signal_path import SignalPath
from reliability.kind import common
from reliability.kind.fields import KindInput


class ChannelInput(SignalPath, KindInput):
    design: int | None = common.design_field(
        replaces=("stages", "adc", "currency"),
        help="Stages can name its lines. With no stages and no converter, its own signal path is used.",
    )
