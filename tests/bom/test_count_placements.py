import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.bom import read_bom
from components.errors import InputError
from components.tables import Source, write_xlsx
from tests.bom.helpers import read, summary


def test_the_larger_of_quantity_and_designators_counts_with_a_warning():
    bom = read("Ref,Qty,Value\nR1 R2 R3,2,1k\nC1,2,1n\nLEDs,6,red LED\nU1,,LM358\nR4,1,2k\n")
    assert [line.quantity for line in bom.lines] == [3, 2, 6, 1, 1]
    assert [line.needs_review for line in bom.lines] == [True, True, False, False, False]
    assert [warning[:40] for warning in bom.warnings] == [
        "Row 2: Its quantity is 2 but it has 3 de",
        "Row 3: Its quantity is 2 but it has 1 de",
    ]


def test_quantities_for_ten_boards_do_not_multiply_the_design():
    bom = read("Ref,Qty,Value\nR1 R2,20,1k\nC1,10,1n\nU1,10,LM358\n")
    assert bom.counts["listed"] == 4
    assert "several boards" in bom.warnings[0]


def test_a_file_that_lists_every_part_twice_counts_each_once():
    bom = read("Ref,Qty,Value\nR1,,1k\nR2,,1k\nC1,,1n\n\nRef,Qty,Value\nR1 R2,2,1k\nC1,1,1n\n")
    assert summary(bom) == [("R1, R2", 2, "fitted"), ("C1", 1, "fitted")]
    assert [row.number for row in bom.skipped if row.reason == "listed twice"] == [2, 3, 4]


def test_two_boards_with_the_same_designators_are_both_kept():
    bom = read("Ref,Value\nR1,1k\nC1,1n\nR1,2k\nC1,2n\n")
    assert bom.counts["listed"] == 4
    assert "“R1” as row 2 does" in bom.warnings[0]


def test_lines_that_repeat_a_part_are_all_kept():
    assert read("MPN,Qty\nBC547B,2\nLM358N,1\nBC547B,2\nLM358N,1\n").counts["listed"] == 6


def test_a_row_of_two_kinds_becomes_two_lines_with_their_own_part_numbers():
    bom = read('Ref,Qty,Value,MPN\n"R1,RT1,R2",3,10k,"NTCG100X,RC0603FR-0710KL"\n"J1,P1",2,Header,\n')
    assert [(line.designators, line.handbook_class, line.part_number) for line in bom.lines] == [
        (("R1", "R2"), "res_rm", "RC0603FR-0710KL"),
        (("RT1",), "res_rth", "NTCG100X"),
        (("J1", "P1"), "conn_rectangular", ""),
    ]


def test_reads_an_element_list_with_headings_and_wrapped_rows():
    bom = read(
        "Поз. обозначение;Наименование;Кол.;Примечание\n"
        ";Конденсаторы;;\n"
        "С1, С3,;К50-35-16 В-10 мкФ;;\n"
        "С5...С7;ОЖ0.464.214 ТУ;5;\n"
        ";Резисторы С2-33Н ОЖ0.467.093 ТУ;;\n"
        "R1*;0,125-10 кОм;1;Подбирают при регулировании\n"
        "VT1;КТ315Б;1;\n"
    )
    assert [(line.quantity, line.handbook_class) for line in bom.lines] == [(5, "cap_cu"), (1, "res_rlr"), (1, "bjt")]
    assert [row.number for row in bom.skipped] == [2, 4, 5]
    assert bom.warnings == []


def test_a_length_counts_once():
    bom = read("Description,Qty\nHook-up wire,2.5 m\nLED,3 pcs\n")
    assert [line.quantity for line in bom.lines] == [1, 3]
    assert "“2.5 m”" in bom.warnings[0]


@pytest.mark.parametrize("quantity", ["-1", "2.5", "NaN", "inf", "many", "1e30"])
def test_a_bad_quantity_names_its_row_column_and_value(quantity):
    with pytest.raises(InputError, match=f"row 3: In column “Qty”: “{quantity}” is not a quantity"):
        read(f"Ref,Qty,Value\nR1,1,1k\nR2,{quantity},2k\n")


def test_a_huge_range_names_its_row():
    with pytest.raises(InputError, match=r"row 2: .*R1-R999999999"):
        read("Ref,Value\nR1-R999999999,1k\n")


def test_many_large_ranges_are_refused():
    with pytest.raises(InputError, match="more than 1,000,000 designators"):
        read("Ref,Value\n" + "R1-R9999,1k\n" * 500)


CELLS = st.sampled_from(
    ["", "", "R1", "R2-R4", "C1, C2,", "RT1 R9", "(DNP)", "DNP", "R3 DNP", "0", "1", "3", "10k", "Fiducial", "~", "a b"]
)


@given(st.lists(st.tuples(CELLS, st.sampled_from(["", "0", "1", "2", "7"]), CELLS, CELLS), min_size=1, max_size=12))
def test_every_row_is_a_line_or_skipped_and_the_counts_add_up(rows):
    try:
        bom = read("Reference;Quantity;Description;Notes\n" + "".join(";".join(row) + "\n" for row in rows))
    except InputError:
        return
    used, skipped = {line.source_row for line in bom.lines}, [row.number for row in bom.skipped]
    assert sorted([*used, *skipped]) == [number for number, row in enumerate(rows, 2) if any(row)]
    assert all(line.quantity >= max(1, len(line.designators)) for line in bom.lines)


@given(
    st.binary(max_size=200) | st.text(max_size=100).map(lambda text: f"Ref,Qty,Value,FIT\nR1,1,1k,\n{text}".encode())
)
def test_any_bytes_give_lines_or_a_clear_error(data):
    try:
        outcome = read_bom(Source(data)).lines
    except InputError as error:
        outcome = str(error)
    assert outcome


def test_a_count_beside_the_designator_is_used_and_reviewed():
    lamp, resistor = read("Designator,Value\nD1 (x4),LED\nR1,10k\n").lines
    assert (lamp.quantity, lamp.needs_review, resistor.quantity) == (4, True, 1)


ELEMENT_LIST = "Поз. обозначение;Наименование;Кол.;Примечание\n"


def test_the_parts_of_a_repeated_block_count_for_each_block():
    bom = read(
        ELEMENT_LIST + "A1;Модуль питания;1\nR1;Резистор 1 кОм;1\nXP1;Вилка;1\n"
        "А2...А4;Канал усиления;3\nC1;Конденсатор 1 мкФ;1\nR1, R2;Резистор 2 кОм;2\n"
        "A5;Фильтр;1\nC1;Конденсатор 1 мкФ;1\nA6, A7;Резерв;2;не устанавливать\nR1;Резистор 2 кОм;1"
    )
    assert summary(bom) == [
        *((name, 1, "fitted") for name in ("A1", "R1", "XP1")),
        ("C1", 3, "fitted"),
        ("R1, R2", 6, "fitted"),
        ("C1", 1, "fitted"),
        ("R1", 2, "not_fitted"),
    ]
    assert bom.warnings[0].endswith("down to row 7, are counted 3 times.")
    assert len(bom.warnings) == 3


@pytest.mark.parametrize(
    ("rows", "quantities"),
    [
        ("A1;Модуль питания;1\nC1;Конденсатор 1 мкФ;1", [3, 3]),
        ("C1;Конденсатор 1 мкФ;3\nR1, R2;Резистор 2 кОм;6", [3, 6]),
        ("C1;Конденсатор 1 мкФ;1\n;Переменные данные для исполнений;\nR9;Резистор 2 кОм;1", [3, 1]),
    ],
    ids=["a unit inside", "multiplied already", "variable data after it"],
)
def test_a_block_multiplies_its_own_parts_once(rows, quantities):
    bom = read(ELEMENT_LIST + "C1;Конденсатор 2 мкФ;1\nA1...A3;Канал;3\n" + rows)
    assert [line.quantity for line in bom.lines] == [1, *quantities]


def test_rows_that_may_be_past_a_blocks_end_are_marked():
    rows = "C1;Конденсатор 2 мкФ;1\nA1...A3;Канал;3\nC1;Конденсатор 1 мкФ;1\nZ1;Фильтр;1\nC1;Конденсатор 3 мкФ;1"
    assert "may belong to another" in read(ELEMENT_LIST + rows).lines[-1].evidence


def test_a_block_ends_with_its_sheet():
    header, part = ["Поз. обозначение", "Наименование", "Кол."], ["C1", "Конденсатор 1 мкФ", 1]
    sheets = {"1": [part, ["A1...A3", "Канал", 3], part], "2": [part, ["R1", "Резистор 1 кОм", 1]]}
    sheets["3"] = [["A4, A5", "Модуль питания", 2], part]
    bom = read_bom(Source(write_xlsx({name: (header, rows) for name, rows in sheets.items()})))
    assert [line.quantity for line in bom.lines] == [1, 3, 1, 1, 2, 1]


def test_bought_in_units_multiply_nothing():
    rows = "A1...A3;Модуль питания;3\nC1;Конденсатор 1 мкФ;1\nR1;Резистор 1 кОм;1\n"
    bom = read(ELEMENT_LIST + rows)
    assert [line.quantity for line in bom.lines] == [3, 1, 1]
    assert "multiply their quantities by 3" in bom.warnings[0]
    assert read("Ref;Description;Qty\nR1;Resistor;1\n" + rows).counts["fitted"] == 6


def test_rows_with_the_same_doubt_share_a_warning():
    (warning,) = read("Ref,Value,Notes\nR1,1k,optional\nR2,2k,\nR3,3k,optional").warnings
    assert warning.startswith("Each of rows 2, 4: It is called optional")
