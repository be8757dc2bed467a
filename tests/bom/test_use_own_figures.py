import pytest

from components.bom import format_designators, read_bom
from components.errors import InputError
from components.tables import Source, write_csv, write_xlsx
from tests.bom.helpers import read


@pytest.mark.parametrize(
    ("title", "cell", "fit"),
    [
        ("FIT", "12,5", 12.5),
        ("Failure rate (per 10⁶ h)", "0,02", 20),
        ("λ, 1/ч", "2E-8", 20),
        ("Failure rate", "0.001 %/1000 h", 10),
        ("MTBF", "2 000 000", 500),
        ("MTBF (years)", "100", 1e9 / 876_000),
    ],
)
def test_own_rates_become_fit(title, cell, fit):
    rated, other = read(f"Ref;Value;{title}\nA1;Radio module;{cell}\nR1;1k;\n").lines
    assert rated.fit == pytest.approx(fit)
    assert not rated.needs_review
    assert other.fit is None


@pytest.mark.parametrize(("title", "cell"), [("FIT", "-1"), ("FIT", "high"), ("FIT", "NaN"), ("MTBF", "0")])
def test_a_bad_rate_names_its_row_and_column(title, cell):
    with pytest.raises(InputError, match=f"row 2: In column “{title}”"):
        read(f"Ref,Value,{title}\nR1,1k,{cell}\nR2,1k,5\n")


def test_a_rate_that_is_zero_or_contradicted_is_reviewed():
    lines = read("Ref,Value,FIT,MTBF\nR1,1k,0,\nR2,1k,10,1e6\nR3,1k,1000,1e6\n").lines
    assert [(line.fit, line.needs_review) for line in lines] == [(0, True), (10, True), (1000, False)]


@pytest.mark.parametrize(
    ("title", "cell", "price", "currency"),
    [
        ("Unit price", "$0.10", 0.1, "USD"),
        ("Einzelpreis (€)", "1,50", 1.5, "EUR"),
        ("Ціна, грн", "12", 12, "UAH"),
        ("Price (CAD)", "$2", 2, "CAD"),
        ("Price (JPY)", "¥2", 2, "JPY"),
        ("Price (VAT)", "2", 2, ""),
        ("Price (EST)", "2", 2, ""),
        ("Price (TBD)", "$2", 2, "USD"),
        ("Price (HK$)", "2", 2, "HKD"),
        ("Price (MXN)", "$2", 2, "MXN"),
        ("Price (SEK)", "2", 2, "SEK"),
        ("Price per 100", "5", 0.05, ""),
        ("Price", "ask us", None, ""),
    ],
)
def test_own_prices_keep_their_currency(title, cell, price, currency):
    (line,) = read(f"Ref;Value;{title};Extended price\nR1 R2;1k;{cell};99\n").lines
    assert (line.unit_price, line.currency) == (price, currency)


def test_a_stated_class_wins_and_the_rest_are_estimated():
    stated, other = read("Ref,Value,Handbook class\nR1 RT1,1k,RES_RWR\nC1,1n,\n").lines
    assert (stated.handbook_class, stated.estimated, stated.quantity) == ("res_rwr", False, 2)
    assert (other.handbook_class, other.estimated) == ("cap_cdr", True)
    with pytest.raises(InputError, match=r"row 2: .*“resistor” is no handbook class"):
        read("Ref,Value,Handbook class\nR1,1k,resistor\n")


@pytest.mark.parametrize(
    ("row", "wrong"),
    [
        ("R1,1k,RC0603FR-07330RL", "330 Ω"),
        ("R1,4k7,CRCW060347K0FKEA", "47 kΩ"),
        ("R1,10,0603WAF1002T5E", "10 kΩ"),
        ("C1,1uF,GRM188R71H104KA93D", "100 nF"),
        ("R1,4.7K,RC0603FR-074K7L", None),
        ("R1,1m,RC0603FR-071ML", None),
        ("R1,4R7,0603WAF470KT5E", None),
        ("C1,0.1uF 50V,CL10B104KB8NNNC", None),
        ("C1,104,CL10B104KB8NNNC", None),
        ("C1,5p6,GRM1555C1H5R6DZ01D", None),
    ],
)
def test_a_part_number_of_another_value_is_reviewed(row, wrong):
    (line,) = read(f"Ref,Value,MPN\n{row}\n").lines
    assert [doubt.split("that of a ")[1] for doubt in line.doubts] == ([f"{wrong} part."] if wrong else [])


EXPORT_HEADER = [
    *["Designators", "Quantity", "Value", "Footprint", "Description", "Manufacturer", "Part number", "Supplier code"],
    *["Status", "Handbook class", "FIT", "Unit price", "Currency", "VLCAD conditions"],
]
EXPORT_ROWS = [
    ["R1-R3, RT1", 4, "DNP", "0402", "", "Acme", "1E5", "C1", "fitted", "res_rd", None, 0.125, "EUR", '{"a": 1}'],
    ["H1", 9, "MountingHole", "", "=1+1", "", "", "", "fitted", "", 1.234, None, "", ""],
    ["R1", 1, "-5V", "", "", "", "", "", "not fitted", "res_rm", None, None, "", ""],
    ["", 2, "10k", "", "Resistor", "", "", "", "non-component", "", None, None, "", ""],
    ["", 1, "", "", "", "", "", "", "fitted", "", 20.0, None, "", ""],
]


@pytest.mark.parametrize("write", [write_csv, lambda *table: write_xlsx({"Design": table})])
def test_an_exported_design_reads_back_unchanged(write):
    bom = read_bom(Source(write(EXPORT_HEADER, EXPORT_ROWS)))
    status = {"fitted": "fitted", "not_fitted": "not fitted", "non_component": "non-component"}
    assert [
        [
            *[format_designators(line.designators), line.quantity, line.value, line.footprint, line.description],
            *[line.manufacturer, line.part_number, line.supplier_code, status[line.status], line.handbook_class],
            *[line.fit, line.unit_price, line.currency, line.original["VLCAD conditions"]],
        ]
        for line in bom.lines
    ] == EXPORT_ROWS
    assert not any(line.estimated or line.needs_review for line in bom.lines)
    assert bom.warnings == []
