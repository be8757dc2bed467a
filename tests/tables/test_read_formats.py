import datetime

import pytest
import xlwt

from components.errors import InputError
from tests.tables.reading import cells, read
from tests.tables.saving import FORMS, as_aligned, as_ods, as_text, as_xls, as_xlsx

BOM = [
    ["Designator", "Qty", "Value", "Part number", "Price"],
    ["R1, R2", "2", "0402", "1E5", "0.125"],
    ["Q1", "1", "", "BSS84AK,215", "1.5"],
    ["C1-C3", "3", "4.7µF ±10%", "885012207072", "12"],
    ["J1", "1", 'Header 0.1"', "22-28-4012", "0.3"],
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_rows(form):
    table = read(FORMS[form](BOM))
    assert [title.capitalize() for title in table.header] == BOM[0]
    assert [row.cells for row in table.rows] == BOM[1:]


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("cp1252", "10µF"),
        ("cp1252", "Würth Größe 20°C"),
        ("cp1252", "Résistance à couche"),
        ("cp1251", "Резистор 10 кОм"),
        ("cp1251", "РЕЗИСТОР"),
        ("cp1251", "4,7 мкФ"),
        ("cp1251", "Мікросхема К155ЛА3"),
        ("koi8_r", "Конденсатор керамический"),
        ("cp866", "Конденсатор керамический"),
        ("gbk", "贴片电阻"),
        ("gbk", "电容"),
        ("gbk", "10kΩ ±1%"),
        ("gbk", "100μF 85℃"),
        ("gbk", "二极管"),
        ("cp1251", "ДИОД АЛ307БМ"),
        ("cp1251", "МЛТ-0,125 ОЖ0.467.093 ТУ"),
        ("gbk", "排母"),
        ("gbk", "蜂鸣器"),
        ("gbk", "继电器 发光二极管"),
        ("cp866", "РЕЗИСТОР"),
        ("cp949", "가변 저항"),
        ("cp949", "뒤쪽 왼편 꽂힘 퓨즈 쌍"),
        ("gbk", "贴片电阻电容二极管三极管连接器排母"),
        ("cp949", "칩 세라믹 콘덴서"),
        ("cp949", "커넥터 10Ω ±1%"),
        ("cp932", "抵抗"),
        ("cp932", "電解ｺﾝﾃﾞﾝｻ"),
        ("cp932", "ﾀﾞｲｵｰﾄﾞ"),
        ("cp932", "積層セラミックコンデンサ"),
        ("cp932", "10kΩ ±1%"),
        ("cp950", "貼片電阻"),
        ("cp950", "電解電容"),
    ],
)
def test_a_code_page_is_told_from_one_cell(page, text):
    table = read(as_text([["Designator", "Value"], ["R1", text]]).encode(page))
    assert table.rows[0].cells == ["R1", text]
    assert "encoding" in table.notes[0]


def test_the_encoding_can_be_named():
    assert cells("Designator,Value\nR1,Łódź".encode("cp1250"), encoding="cp1250") == [["R1", "Łódź"]]


@pytest.mark.parametrize("encoding", ["klingon", "base64", "unicode_escape", "a\0b"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(InputError, match="no known encoding"):
        read("Designator,Value\nR1,1k", encoding=encoding)


def test_one_stray_byte_does_not_spoil_utf8():
    assert cells("Designator,Value\nC1,1µF 20°C\n".encode() + b"C2,2\xb5F") == [["C1", "1µF 20°C"], ["C2", "2µF"]]


def test_marks_that_keep_a_cell_text_are_dropped():
    assert cells('Designator;Value;Part number\n\u200eR1\xa0;\'0402;="0603"') == [["R1", "0402", "0603"]]


def test_full_width_letters_are_plain_ones():
    assert cells("Designator,Value\nＲ１,ＤＮＰ") == [["R1", "DNP"]]


def test_an_inch_mark_is_forgiven():
    assert cells('Designator,Value,Qty\nJ1,"Header 0.1" pitch",1\nJ2,2" wire,1')[1] == ["J2", '2" wire', "1"]


def test_an_open_quote_swallows_no_rows():
    with pytest.raises(InputError, match=r"row 2.*never closed"):
        read('Designator,Value,Qty\nR1,"10k,1\nR2,22k,1\nR3,"1k",1')


def test_aligned_columns_may_be_one_space_apart():
    text = "\x1b[1mDesignator\x1b[0m\xa0Value  Part number\n"
    text += "S1         2 CUPS SW-1\nR1                R,5\nR2\xa0        10k\xa0   AB 12"
    assert cells(text) == [["S1", "2 CUPS", "SW-1"], ["R1", "", "R,5"], ["R2", "10k", "AB 12"]]


def test_a_space_in_a_long_value_is_no_border():
    rows = [["Qty", "Designator", "Price each"], ["9", "C1, C2, C3, C4, C5, C6", "1"], ["1", "R1", "2"]]
    assert cells(as_aligned(rows, str.rjust)) == rows[1:]


def test_xlsx_cells_are_read_as_they_are_shown():
    def edit(book):
        book.active["B2"].number_format = "0000"
        book.active["B3"].number_format = "0.0%"

    values = [402, 0.605, "#DIV/0!", "=1+1", True, datetime.date(2024, 9, 30), 0.1 + 0.2]
    data = as_xlsx({"Data": [["Designator", "Value"], *(["R1", value] for value in values)]}, edit)
    shown = ["0402", "60.5%", "#DIV/0!", "=1+1", "TRUE", "2024-09-30", "0.3"]
    assert [row[1] for row in cells(data)] == shown


def test_ods_percentages_are_read_as_they_are_shown():
    percent = {"text": "60%", "valuetype": "percentage", "value": "0.6"}
    assert cells(as_ods([["Designator", "Value"], ["R1", percent]])) == [["R1", "60%"]]


def test_xls_cells_are_read_as_they_are_shown():
    def edit(sheet):
        sheet.write(1, 1, 402, xlwt.easyxf(num_format_str="0000"))
        sheet.write(2, 1, 0.605, xlwt.easyxf(num_format_str="0.00%"))
        sheet.write(2, 2, 1, xlwt.easyxf(num_format_str="0%"))
        sheet.row(3).set_cell_error(1, "#DIV/0!")

    data = as_xls([["Designator", "Value", "Price"], ["R1"], ["R2"], ["R3", "", "1"]], edit)
    assert cells(data) == [["R1", "0402", ""], ["R2", "60.5%", "100%"], ["R3", "#DIV/0!", "1"]]


MERGED = [["Designator", "Manufacturer", "Qty"], ["R1", "Acme", "1"], ["R2", "", "1"], ["R3", "", "1"]]


@pytest.mark.parametrize(
    "save",
    [
        lambda: as_xlsx({"Data": MERGED}, lambda book: book.active.merge_cells("B2:B3")),
        lambda: as_xls(MERGED, lambda sheet: sheet.write_merge(1, 2, 1, 1, "Acme")),
        lambda: as_ods(
            [
                MERGED[0],
                ["R1", {"text": "Acme", "valuetype": "string", "numberrowsspanned": 2}, "1"],
                ["R2", None, "1"],
                MERGED[3],
            ]
        ),
        lambda: (
            "<table><tr><th>Designator<th>Manufacturer<th>Qty<tr><td>R1<td rowspan=2>Acme<td>1"
            "<tr><td>R2<td>1<tr><td>R3<td><td>1</table>"
        ),
    ],
    ids=["xlsx", "xls", "ods", "html"],
)
def test_a_merged_cell_counts_in_each_of_its_rows(save):
    assert cells(save()) == [["R1", "Acme", "1"], ["R2", "Acme", "1"], ["R3", "", "1"]]


def test_a_kicad_netlist_has_a_row_for_each_component():
    table = read(
        """<?xml version="1.0" encoding="UTF-8"?><export version="E"><components>
        <comp ref="R1"><value>10k</value><fields><field name="Part number">X-1</field></fields>
          <libsource lib="Device" part="R" description="Resistor"/><property name="dnp"/></comp>
        <comp ref="H1"><value>Hole</value><property name="exclude_from_bom"/></comp>
        </components><libparts><libpart><fields><field name="Value">R</field></fields></libpart></libparts></export>"""
    )
    assert [
        {title: cell for title, cell in zip(table.header, row.cells, strict=True) if cell} for row in table.rows
    ] == [
        {
            "Reference": "R1",
            "Value": "10k",
            "Description": "Resistor",
            "LibPart": "Device:R",
            "Part number": "X-1",
            "DNP": "DNP",
        },
        {"Reference": "H1", "Value": "Hole", "Exclude from BOM": "yes"},
    ]
