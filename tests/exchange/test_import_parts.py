import pytest

from components.errors import InputError
from components.exchange.columns import read_catalogue_table
from components.exchange.importing import import_table
from components.models import Part
from components.tables import Source
from tests.exchange.catalogue import contents, imported, prices, tallies
from tests.tables.saving import FORMS, as_xlsx

CATALOGUE = [
    ["Part number", "Manufacturer", "Price", "Group", "Package", "Operating temperature", "Capacitance", "FIT"],
    ["1E5", "Acme", "0.125", "Resistors", "0402", "-55°C~+155°C", "", "0.5"],
    ["DEMO84AK,215", "Acme", "1.5", "MOSFET", "SOT-23", "-40 to 85", "", ""],
    ["885012200001", "Demo", "12", "MLCC", "0603", "", "4.7µF", "2"],
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_catalogue(owner, teammate, form):
    imported(teammate, FORMS["commas"](CATALOGUE))
    assert tallies(imported(owner, FORMS[form](CATALOGUE))) == ((3, 0, 0), (2, 0, 0))
    assert contents(owner) == contents(teammate)


@pytest.mark.parametrize("header", ["Mfr,Mfr #", "Mfr,MPN", "Manufacturer,Mfr Part No", "Mfg,Mfg P/N"])
def test_the_maker_is_told_from_the_makers_number(owner, header):
    imported(owner, f"{header}\nAcme,DEMO-1")
    assert list(Part.objects.values_list("manufacturer", "part_number")) == [("Acme", "DEMO-1")]


@pytest.mark.parametrize(
    ("cell", "date"), [("May 2016", "2016-05"), ("4-Mar-2022", "2022-03-04"), ("November 5, 2023", "2023-11-05")]
)
def test_a_month_may_be_named(owner, cell, date):
    imported(owner, f"MPN;Price;Price date\nDEMO-1;2;{cell}")
    assert Part.objects.get().price_date == date


def test_a_life_test_at_its_own_temperature_assumes_no_other(owner):
    table = "MPN,Units tested,Failures,Test hours,Test temp,FIT\nDEMO-1,77,0,1000,125,"
    assert [any("55 °C" in note for note in imported(owner, table + fit).notes) for fit in ("", "2")] == [False, True]


def test_an_lcd_does_not_get_the_class_of_an_led_display(owner):
    imported(owner, "MPN,Group,Technology\nDEMO-1,display,LED\nDEMO-2,display,TFT LCD")
    assert list(Part.objects.order_by("pk").values_list("handbook_class", flat=True)) == ["opto_display", ""]


def test_a_row_fills_the_part(owner):
    imported(
        owner,
        "Артикул;Производитель;Группа;Корпус;Монтаж;T min (°F);Temp max;"
        "Resistance (kΩ);Parameter: grade;Price date;Цена, €\n"
        "DEMO-1;Acme;resistor;402;SMD;-40;125;4,7;A;30.09.2024;0,12",
    )
    part = Part.objects.get(owner=owner)
    assert (part.part_number, part.manufacturer, part.package, part.mounting) == ("DEMO-1", "Acme", "0402", "surface")
    assert (part.temp_min_c, part.temp_max_c, part.price_date) == (-40, 125, "2024-09-30")
    assert (part.parameters["resistance"]["number"], part.parameters["grade"]["text"]) == (4700, "A")
    assert (prices(part), part.currency) == ({1: 0.12}, "EUR")


@pytest.mark.parametrize(
    "text",
    [
        "MPN,Quantity,Unit price\nD1,1,$0.5\nD1,1000,$0.25",
        "MPN;Qty;Price (USD)\nD1;1+;0,5\nD1;1.000+;0,25",
        "MPN,Price @ 1,Price 1k\nD1,0.5,0.25",
        "MPN,Manufacturer,Qty,Price\nD1,Acme,1,0.5\n,,1000,0.25",
        "MPN,1+,1000+\nD1,0.5,0.25",
        "MPN,price_breaks_usd\nD1,1:0.5;1000:0.25",
        'MPN,Price\nD1,"1-999:0.5,1000-:0.25"',
        "MPN\tPrices\nD1\t1=0,5; 1000=0,25",
    ],
)
def test_price_breaks_in_each_layout(owner, text):
    assert tallies(imported(owner, text))[0] == (1, 0, 0)
    assert (prices(Part.objects.get()), Part.objects.get().currency) == ({1: 0.5, 1000: 0.25}, "USD")


def test_stock_is_no_price_break(owner):
    report = imported(owner, "MPN,Quantity,Price\nD1,5000,0.5", currency="eur")
    assert (prices(Part.objects.get()), Part.objects.get().currency) == ({1: 0.5}, "EUR")
    assert "“Quantity” was not used" in " ".join(report.notes)


def test_a_title_gives_any_currency_but_no_pack_price(owner):
    imported(owner, "MPN,Price (SEK)\nD1,5")
    assert Part.objects.get().currency == "SEK"
    with pytest.raises(InputError, match="one part or of a pack"):
        imported(owner, "MPN,Price (per 100)\nD1,5")


def test_a_maker_is_filled_down_only_on_request(owner):
    text = "Manufacturer,MPN\nAcme,D1\n,D2\nDemo,D3\n,D4"
    assert "“fill_down”" in " ".join(imported(owner, text, save=False).notes)
    imported(owner, text, fill_down=True)
    assert [part.manufacturer for part in Part.objects.order_by("part_number")] == ["Acme", "Acme", "Demo", "Demo"]


def test_sheets_of_parts_and_prices_can_be_imported_together(owner):
    data = as_xlsx({"Parts": [["MPN", "Group"], ["D1", "diode"]], "Prices": [["Price", "MPN"], ["0.5", "D1"]]})
    import_table(owner, read_catalogue_table(Source(data, sheet="Parts, Prices")), save=True)
    assert list(Part.objects.values_list("group", "unit_price")) == [("diode", 0.5)]


def test_a_section_heading_gives_the_group(owner):
    imported(owner, "MPN,Manufacturer,Value\nResistors\nD1,Acme,4k7\nD2,Acme,10k\nD3,Acme,1M")
    assert Part.objects.get(part_number="D1", group="resistor").parameters["resistance"]["number"] == 4700


def test_a_price_list_changes_only_prices(owner):
    imported(
        owner,
        "MPN,Manufacturer,Package,Price,Currency,Price date\nD1,Acme Inc.,0402,1,EUR,2020\nD2,Acme,0603,2,EUR,2020",
    )
    report = imported(owner, "MPN,Package,Price\nd1,,0.5\nD2,,2")
    assert tallies(report)[0] == (0, 1, 1)
    assert [(item.field, item.before, item.after) for item in report.changed[0].differences] == [
        ("price breaks", "1=1.0", "1=0.5"),
        ("price date", "2020", ""),
    ]
    part = Part.objects.get(part_number="D1")
    assert (part.manufacturer, part.package, part.currency, part.unit_price) == ("Acme Inc.", "0402", "EUR", 0.5)


def test_a_preview_saves_nothing_and_foretells_the_import(owner):
    data = FORMS["commas"](CATALOGUE)
    preview = imported(owner, data, save=False)
    assert (preview.saved, Part.objects.count()) == (False, 0)
    assert imported(owner, data).added == preview.added


def test_repeating_an_import_changes_nothing(owner):
    imported(owner, FORMS["commas"](CATALOGUE))
    before = contents(owner)
    assert tallies(imported(owner, FORMS["xlsx"](CATALOGUE), name="renamed.xlsx")) == ((0, 0, 3), (0, 0, 2))
    assert contents(owner) == before


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("D9,Acme,cheap,,", "“cheap” is not a number"),
        ("D9,Acme,-1,,", "A price is a number from 0"),
        ("D9,Acme,¥1,,", "yuan or yen"),
        ("D9,Acme,1,hot,", "not a range"),
        ("D9,Acme,1,,0", "positive rate"),
        ("D9,Acme,1,,about 5", "not a number"),
        (",Acme,1,,", "no part number"),
        ("8.85012E+11,Acme,1,,", "rounded the part number"),
        ("d1,ACME,2,,", "Row 2 starts the same part"),
    ],
)
def test_one_bad_row_stops_all(owner, monkeypatch, row, message):
    monkeypatch.setattr("components.exchange.importing._CHUNK_PARTS", 1)
    report = imported(owner, f"MPN,Manufacturer,Price,Temperature range,FIT\nD1,Acme,1,,\nD2,Acme,1,,\n{row}")
    assert (report.saved, report.refused_rows, report.refused[0].row) == (False, 1, 4)
    assert message in report.refused[0].message
    assert not Part.objects.exists()


def test_a_number_of_two_makers_needs_its_maker(owner):
    imported(owner, "MPN,Manufacturer\nD1,Acme\nD1,Demo")
    assert "Acme, Demo" in imported(owner, "MPN,Price\nD1,1").refused[0].message


def test_a_table_without_part_numbers_is_refused(owner):
    with pytest.raises(InputError, match="no column of part numbers"):
        imported(owner, "Manufacturer,Technology,Price\nAcme,CMOS,1")


def test_queries_do_not_grow_with_rows(owner, django_assert_max_num_queries):
    text = "MPN,Price,FIT\n" + "".join(f"D{number},1,2\n" for number in range(30))
    for _ in range(2):
        with django_assert_max_num_queries(14):
            imported(owner, text)


@pytest.mark.parametrize(
    ("title", "price", "currency"),
    [("CAD", "$2", "CAD"), ("CAD", "2 USD", "USD"), ("JPY", "¥2", "JPY"), ("KES", "2", "KES")],
)
def test_a_title_says_whose_sign_a_price_has(owner, title, price, currency):
    imported(owner, f"MPN,Price ({title})\nD1,{price}")
    assert Part.objects.get().currency == currency
