"""The groups that the catalogue knows: their own parameters, and the handbook class that they fall back on.

A part may be in any other group and have any other parameter; those get no default class and no unit check.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from components.quantities import RATIO


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    unit: str | None
    """None for text, and empty for a plain number."""
    substitute: Literal["equal", "at_least", "at_most"]
    """What another part's value must be to stand in for this one."""


PARAMETERS: Mapping[str, Parameter] = {
    parameter.name: parameter
    for parameter in (
        Parameter("resistance", "Resistance", "Ω", "equal"),
        Parameter("capacitance", "Capacitance", "F", "equal"),
        Parameter("inductance", "Inductance", "H", "equal"),
        Parameter("impedance", "Impedance", "Ω", "equal"),
        Parameter("frequency", "Frequency", "Hz", "equal"),
        Parameter("output_voltage", "Output voltage", "V", "equal"),
        Parameter("breakdown_voltage", "Breakdown voltage", "V", "equal"),
        Parameter("trip_current", "Trip current", "A", "equal"),
        Parameter("bits", "Bits", "bit", "equal"),
        Parameter("sample_rate", "Sample rate", "Hz", "at_least"),
        Parameter("gain_bandwidth", "Gain-bandwidth", "Hz", "at_least"),
        Parameter("voltage", "Rated voltage", "V", "at_least"),
        Parameter("current", "Rated current", "A", "at_least"),
        Parameter("power", "Rated power", "W", "at_least"),
        Parameter("tolerance", "Tolerance", RATIO, "at_most"),
        Parameter("esr", "ESR", "Ω", "at_most"),
        Parameter("on_resistance", "On-resistance", "Ω", "at_most"),
        Parameter("forward_voltage", "Forward voltage", "V", "at_most"),
        Parameter("dielectric", "Dielectric", None, "equal"),
        Parameter("polarity", "Polarity", None, "equal"),
        Parameter("colour", "Colour", None, "equal"),
        Parameter("interface", "Interface", None, "equal"),
        Parameter("memory", "Memory", "bit", "equal"),
        Parameter("channels", "Channels", "", "equal"),
        Parameter("pins", "Pins", "", "equal"),
        Parameter("bandwidth", "Bandwidth", "Hz", "at_least"),
        Parameter("offset", "Input offset", "V", "at_most"),
        Parameter("gain_error", "Gain error", RATIO, "at_most"),
        Parameter("noise", "Input noise, RMS", "V", "at_most"),
        Parameter("full_scale", "Full scale", "V", "equal"),
        Parameter("inl", "Integral non-linearity", "LSB", "at_most"),
        Parameter("delay", "Delay", "s", "at_most"),
        Parameter("consumption", "Power drawn", "W", "at_most"),
    )
}


@dataclass(frozen=True)
class Group:
    name: str
    handbook_class: str
    parameters: tuple[str, ...]
    other_classes: Mapping[str, str] = field(default_factory=dict)
    """A word of the technology, or a mounting, that calls for another class, or for none."""

    @property
    def is_integrated_circuit(self) -> bool:
        return self.handbook_class.startswith("ic_")


_CAPACITOR = ("capacitance", "voltage", "tolerance")
_RESISTOR = ("resistance", "power", "voltage", "tolerance")
_DIODE = ("voltage", "current")
_TRANSISTOR = ("voltage", "current", "power", "polarity")
_AMPLIFIER = ("gain_bandwidth", "channels", "offset", "gain_error", "noise", "delay", "consumption")
_CONVERTER = ("bits", "sample_rate", "full_scale", "inl", "offset", "gain_error", "consumption")
_REGULATOR = ("output_voltage", "voltage", "current")
_PROCESSOR = ("frequency", "bits", "memory")

GROUPS: Mapping[str, Group] = {
    group.name: group
    for group in (
        Group("ADC", "ic_linear_4", _CONVERTER),
        Group("aluminium capacitor", "cap_cu", (*_CAPACITOR, "esr")),
        Group("analog switch", "ic_linear_1", ("channels", "voltage", "bandwidth", "delay")),
        Group("bipolar transistor", "bjt", _TRANSISTOR, {"power": "bjt_power"}),
        Group("ceramic capacitor", "cap_cdr", (*_CAPACITOR, "dielectric"), {"through_hole": "cap_ck"}),
        Group("comparator", "ic_linear_1", ("channels", "offset", "delay")),
        Group("connector", "conn_rectangular", ("pins", "voltage", "current"), {"coaxial": "conn_rf_coaxial"}),
        Group("crystal", "crystal", ("frequency", "tolerance")),
        Group("DAC", "ic_linear_4", _CONVERTER),
        Group("diode", "diode_general", _DIODE, {"switching": "diode_switching", "fast": "diode_fast_recovery"}),
        Group("display", "opto_display", ("interface",), {"lcd": "", "oled": "", "tft": ""}),
        Group("encoder", "", ("channels", "voltage")),
        Group("ferrite bead", "coil_fixed", ("impedance", "current")),
        Group("film capacitor", "cap_chr", _CAPACITOR),
        Group("filter", "", ("bandwidth", "offset", "gain_error", "noise", "delay", "consumption")),
        Group("fuse", "fuse", ("trip_current", "voltage")),
        Group("inductor", "coil_fixed", ("inductance", "current", "tolerance")),
        Group("instrumentation amplifier", "ic_linear_2", _AMPLIFIER),
        Group("interface", "ic_linear_3", ("interface", "channels")),
        Group("LED", "opto_emitter", ("colour", "current")),
        Group("linear regulator", "ic_linear_1", _REGULATOR),
        Group("logic", "ic_mos_digital_1", ("channels", "delay"), {"bipolar": "ic_bipolar_digital_1"}),
        Group("microcontroller", "ic_mos_mpu_3", _PROCESSOR),
        Group("mixer", "ic_linear_1", ("bandwidth",)),
        Group("MOSFET", "fet_si", (*_TRANSISTOR, "on_resistance")),
        Group("non-volatile memory", "ic_mos_prom_4", ("memory", "interface")),
        Group("operational amplifier", "ic_linear_1", _AMPLIFIER),
        Group("optocoupler", "opto_isolator", ("channels", "voltage", "delay")),
        Group("oscillator", "crystal", ("frequency", "tolerance")),
        Group("photodiode", "opto_photodetector", ("bandwidth", "voltage")),
        Group("processor", "ic_mos_mpu_3", _PROCESSOR),
        Group("push button", "switch_pushbutton", _DIODE),
        Group("relay", "relay_general", _DIODE, {"reed": "relay_dry_reed", "solid": "relay_solid_state"}),
        Group("resistor", "res_rm", _RESISTOR, {"wirewound": "res_rwr", "through_hole": "res_rlr"}),
        Group("resistor network", "res_rz", _RESISTOR),
        Group("Schottky diode", "diode_power_rectifier", (*_DIODE, "forward_voltage")),
        Group("SRAM", "ic_mos_sram_4", ("memory", "interface")),
        Group("supervisor", "ic_linear_1", ("voltage", "delay")),
        Group("switching regulator", "ic_linear_3", (*_REGULATOR, "frequency")),
        Group("tantalum capacitor", "cap_cwr", _CAPACITOR, {"wet": "cap_clr", "through_hole": "cap_csr"}),
        Group("temperature sensor", "ic_linear_3", ("interface", "bits")),
        Group("thermistor", "res_rth", ("resistance", "tolerance")),
        Group("thyristor", "thyristor", _DIODE),
        Group("transient suppressor", "diode_tvs", ("breakdown_voltage", "power")),
        Group("voltage reference", "ic_linear_1", ("output_voltage", "tolerance", "noise")),
        Group("Zener diode", "diode_zener", ("breakdown_voltage", "power", "tolerance")),
    )
}
_SPELLINGS = {name.casefold(): name for name in GROUPS} | {
    "op amp": "operational amplifier",
    "opamp": "operational amplifier",
    "aluminum capacitor": "aluminium capacitor",
    "electrolytic capacitor": "aluminium capacitor",
    "mlcc": "ceramic capacitor",
    "mcu": "microcontroller",
    "ldo": "linear regulator",
    "tvs": "transient suppressor",
}


def group_name(text: str) -> str:
    """The catalogue's spelling of a group that it knows ("Resistors" is "resistor"); any other as it was typed."""
    return _SPELLINGS.get(text.casefold()) or _SPELLINGS.get(text.casefold().removesuffix("s"), text)


def parameter_name(text: str) -> str:
    """The key under which a parameter is stored: "Rated voltage" is `voltage`, and "Slew rate" is `slew_rate`."""
    name = _slug(text)
    return _NAMES_BY_LABEL.get(name, name)


def parameter_label(name: str) -> str:
    return PARAMETERS[name].label if name in PARAMETERS else name.replace("_", " ").capitalize()


def in_usual_order(names: Iterable[str]) -> list[str]:
    """The parameter that tells parts apart comes first, and those that the catalogue does not know come last."""
    given = set(names)
    return [name for name in PARAMETERS if name in given] + sorted(given - set(PARAMETERS))


def _slug(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", text.lower()))


_NAMES_BY_LABEL = {_slug(parameter.label): name for name, parameter in PARAMETERS.items()}


def default_handbook_class(group: str, technology: str, mounting: str, bits: float | None) -> str:
    """Empty for a group with no counterpart in the handbook."""
    if group not in GROUPS:
        return ""
    known = GROUPS[group]
    if known.handbook_class == "ic_mos_mpu_3" and bits and bits <= 16:
        return "ic_mos_mpu_1" if bits <= 8 else "ic_mos_mpu_2"
    words = {*re.findall(r"\w+", technology.lower()), mounting}
    return next((key for word, key in known.other_classes.items() if word in words), known.handbook_class)


_THROUGH_HOLE = re.compile(
    r"through.?hole|\bTHT?\b|\b[PC]?DIP\b|\bSIP\b|\bI?TO-?(92|126|220|247)|\bDO-?(15|27|35|41|201)\b|axial|radial", re.I
)
_SURFACE = re.compile(
    r"^\d{4}(x\d)?$|SM[DT]|\bSM[ABC]F?\b|SO[TDNP]|SOIC|\bS?SO-|SC-?\d\d|[QD]FN|QFP|BGA|CSP|MLF|MELF|PLCC|D2?PAK"
    r"|TO-?(252|263)|DO-?214",
    re.I,
)


def mounting_of(package: str) -> str:
    """The mounting that a package's name implies, or nothing."""
    if _SURFACE.search(package):
        return "surface"
    return "through_hole" if _THROUGH_HOLE.search(package) else ""
