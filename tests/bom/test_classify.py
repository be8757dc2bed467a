import csv
from pathlib import Path

import pytest

import components.library
from components.bom import classify
from components.bom.vocabulary import vocabulary
from components.groups import GROUPS
from components.handbook import handbook_classes

# designator | value | footprint | description | class
SURE = """
R1   | 4k7       | R_0603        |                                       | res_rm
R1   | 10k       | R_Axial_DIN0207 |                                     | res_rlr
R1   | 10k       | 0402          | NTC thermistor                        | res_rth
R1   | 330       | 0603          | Resistor for the LED                  | res_rm
R1   | 330       | 0603          | LED current limit                     | res_rm
R1   | 10k       | 0603          | Feedback network                      | res_rm
     |           |               | LED current limiting resistor         | res_rm
RT1  | 10k       | 0603          | Thermistor divider                    | res_rth
C1   | 10u       |               | Tantalum bypass                       | cap_cwr
D1   |           |               | Relay flyback diode                   | diode_general
U1   | LM358     |               | ADC buffer                            | ic_linear_1
U1   |           |               | Network switch                        | ic_mos_digital_4
     |           |               | IC USB HUB 4 PORT                     | ic_mos_digital_4
J1   |           |               | SD card                               | conn_rectangular
     |           |               | SD card socket                        | conn_rectangular
R1   | 1k        |               | Resistor 1/2W                         | res_rm
R1   | 10R 5W    |               |                                       | res_rd
RN1  | 10k       | 4x0603        |                                       | res_rz
RV1  | 10k       |               | Potentiometer                         | res_rv
RV1  | 275V      |               | Varistor                              | diode_tvs
C1   | 100u      | C_1210        |                                       | cap_cdr
C1   | 10u       | CP_Radial_D5  |                                       | cap_cu
C1   | 10u       | CP_EIA-3216-18 |                                      | cap_cwr
C1   | 22p       |               | Crystal capacitor                     | cap_cdr
C1   | 100n      | C_Disc_D5     |                                       | cap_ck
L1   | 600R@100MHz | R_0805      |                                       | coil_fixed
D1   | Rx        | LED_0805      |                                       | opto_emitter
D1   | 5V1       | SOD-123       |                                       | diode_zener
D1   | 5V        | SMA           | TVS diode                             | diode_tvs
D1   | SS14      |               |                                       | diode_power_rectifier
Q1   | BC547     |               |                                       | bjt
Q1   | BSS138    | SOT-23        |                                       | fet_si
Q1   | 16MHz     | HC49          |                                       | crystal
T1   | BT136     | TO-220        |                                       | thyristor
T1   | BC557     | TO-92         |                                       | bjt
T1   | 230V/12V  |               | Transformer                           | xfmr_power
X1   | 8MHz      | Crystal_5032  |                                       | crystal
X1   |           |               | Mini USB connector                    | conn_rectangular
H1   |           | HDR-TH_5P     |                                       | conn_rectangular
J1   | Battery   | JST_PH_2pin   |                                       | conn_rectangular
J1   |           |               | Connector, through hole               | conn_rectangular
J1   |           | DSUB-9_Male_MountingHoles |  D-Sub                    | conn_rectangular
J1   |           |               | SMA connector                         | conn_rf_coaxial
F1   | 500mA     | Fuse_1206     |                                       | fuse
U1   | MIC5504   | SOT-23-5      |                                       | ic_linear_1
U1   | AP2121AK  | SOT-23-5      |                                       | ic_linear_1
U1   |           | SOIC-8        | MOSFET driver                         | ic_linear_1
U1   |           | SC-70         | SPDT analog switch                    | ic_linear_1
U1   |           |               | 8-bit microcontroller, 10-bit ADC     | ic_mos_mpu_1
U1   |           |               | 8-bit shift register                  | ic_mos_digital_1
U1   | 74LS00    |               |                                       | ic_bipolar_digital_1
U1   | 24LC64    |               | EEPROM                                | ic_mos_prom_2
U1   | USBLC6-2SC6 | SOT-23-6    |                                       | diode_tvs
U1   | PC817     | DIP-4         |                                       | opto_isolator
     |           |               | RES 100 OHM 5% 1/4W AXIAL             | res_rlr
C1   | 10 µF     |               | Elektrolytkondensator                 | cap_cu
K1   |           |               | Stiftleiste                           | conn_rectangular
VT1  |           |               | Транзистор КП303А                     | fet_si
VD1  |           |               | Стабілітрон                           | diode_zener
DD1  |           |               | К561ЛА7                               | ic_mos_digital_1
HL1  |           |               | Світлодіод червоний                   | opto_emitter
ZQ1  |           |               | Резонатор кварцевый                   | crystal
SB1  |           |               | Кнопка                                | switch_pushbutton
C1   |           |               | 铝电解电容                            | cap_cu
D1   |           |               | 发光二极管                            | opto_emitter
"""
STAND_INS = """
Y1   | 26MHz TCXO |              |                                       | crystal
Q1   | ZZ99      | SOT-23        |                                       | fet_si
U1   | ZZ99      | SOIC-8        |                                       | ic_linear_3
C1   | 470uF     |               |                                       | cap_cu
R1   | 2m        | 2512          |                                       | res_rd
BT1  | CR2032    |               | Battery holder                        | joint_spring_contact
"""
SERVING_ANOTHER = """
R1   | 10k       | 0603          | Thermistor divider                    | res_rm
R1   | 10k       | 0603          | NTC pull-up                           | res_rm
R1   | 10k       | 0603          | Divider for the thermistor            | res_rm
D1   |           |               | LED reverse protection diode          | diode_general
U1   |           |               | FPGA LDO                              | ic_linear_1
"""
UNRATED = """
     |           |               | microSD card, 32 GB                   | Bought-in
     | SD card   |               |                                       | Bought-in
A1   |           |               | Network switch, 8 ports               | Bought-in
     |           |               | Battery charger                       | Bought-in
     |           |               | LED strip                             | modules
     |           |               | Switch mode power supply              | supplies
     |           |               | Thermistor divider                    | Nothing
BT1  | CR2032    |               |                                       | batteries
U1   | ESP32-WROOM-32 | RF_Module:ESP32 |                                | modules
U1   | ATmega328P |              | Arduino Nano                          | modules
AE1  |           |               | Chip antenna                          | antennas
     |           |               | Camera cable                          | cables
C1   | 1F        |               | Supercapacitor                        | double-layer
T1   | ZZ99      |               |                                       | may be
X1   |           |               |                                       | may be
U1   |           |               |                                       | not enough
Q1   | ZZ99      |               |                                       | not enough
F1   |           |               |                                       | not enough
U$1  | THING     |               |                                       | Nothing
"""
NON_COMPONENTS = """
F1   | Fiducial  |               |                                       |
U1   | FIDUCIAL  |               |                                       |
H1   |           |               | M3 hole                               |
TP1  | LED       | TestPoint_Pad |                                       |
J1   | Conn_01x01 | Connector_Wire:SolderWirePad_1x01 |                  |
JP1  | BOOT      | Jumper:SolderJumper-2 |                               |
G*** | LOGO      |               |                                       |
     |           |               | Heat sink for TO-220 MOSFET           |
"""


def cases(table):
    return pytest.mark.parametrize("row", table.strip("\n").splitlines(), ids=lambda row: " ".join(row.split()))


def judge(row):
    name, value, footprint, description, expected = (cell.strip() for cell in row.split("|"))
    return classify([name] if name else [], value, footprint, description), expected


@cases(SURE)
def test_clear_evidence_gives_a_class(row):
    found, expected = judge(row)
    assert (found.handbook_class, found.status, found.needs_review) == (expected, "fitted", False)


@cases(STAND_INS)
def test_a_stand_in_is_marked_for_review(row):
    found, expected = judge(row)
    assert (found.handbook_class, found.needs_review) == (expected, True)


@cases(SERVING_ANOTHER)
def test_what_a_part_is_for_is_not_what_it_is(row):
    found, expected = judge(row)
    assert (found.handbook_class, found.needs_review) == (expected, True)
    assert "seems to serve" in found.evidence


@cases(UNRATED)
def test_no_class_is_given_where_none_can_be_defended(row):
    found, reason = judge(row)
    assert (found.handbook_class, found.status, found.needs_review) == ("", "fitted", True)
    assert reason in found.evidence


@cases(NON_COMPONENTS)
def test_knows_what_is_no_component(row):
    found, _ = judge(row)
    assert (found.handbook_class, found.status) == ("", "non_component")


def test_evidence_quotes_the_clues_and_the_rival():
    assert classify(["R5"], "10k", "R_0603").evidence == "Chip resistor: prefix R, value “10k”, footprint “R_0603”."
    assert (
        classify(["R6"], "1k {0}", "R_0603").evidence == "Chip resistor: prefix R, value “1k {0}”, footprint “R_0603”."
    )
    mixed_up = classify(["R5"], part_number="GRM188R71H104KA93D")
    assert mixed_up.needs_review
    assert "could also be a resistor (prefix R)" in mixed_up.evidence


def test_every_kind_has_a_real_class_or_a_reason():
    kinds = vocabulary().kinds
    for kind in kinds.values():
        assert kind.handbook_class in {"", *handbook_classes()}
        assert kind.handbook_class or kind.caveat or not kind.is_component
        assert (kind.family, kind.parent or "any") in kinds


def test_a_part_number_alone_never_gives_another_family_than_the_librarys():
    classes = handbook_classes()
    with (Path(components.library.__file__).parent / "parts.csv").open(encoding="utf-8") as file:
        parts = [row for row in csv.DictReader(file) if row["group"] in GROUPS and GROUPS[row["group"]].handbook_class]
    found = [(part, classify(part_number=part["part_number"]).handbook_class) for part in parts]
    known = [(part, classes[key].family) for part, key in found if key]
    wrong = [part for part, family in known if family != classes[GROUPS[part["group"]].handbook_class].family]
    assert [part["part_number"] for part in wrong] == []
    assert len(known) > len(parts) / 2
