import io
import threading
import unicodedata
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from pypdf import PdfReader

from reliability.kind.charts import Axis, Bar, Series, bar_chart, xy_chart
from reliability.kind.presentation import Chart, Column, Figure, Figures, Link, Section, Step, Table, Text
from reliability.reports.pdf import write_pdf
from reliability.reports.pdf_tables import MAX_ROWS
from reliability.reports.report import OUT_OF_DATE
from reliability.reports.workbook import write_workbook
from tests.reports.files import pdf_text, report_showing, squeezed, workbook

TEXTS = ["=1+1 Підсилювач ґ Ёж", '#panic("x") $a_b$ *b* @r \\', "</text>&amp; a--b // c"]


def places(text):
    return [
        Figures([Figure(text, text, text, [(text, text)])]),
        Text(text, [text], [text]),
        Section(text, [Table(text, [Column(text, style="text")], [[text], [Link(text, "/")]], text)]),
        bar_chart("Bars", Axis("Share"), "Line", [Bar(text, 1)]),
        xy_chart("Lines", Axis("x"), Axis("y"), [Series(name, [1, 2], [1, 2]) for name in (text, "other")]),
    ]


@pytest.mark.parametrize("text", TEXTS)
def test_text_stays_text(owner, text):
    report = report_showing(owner, *places(text), answer=text, name=text, assumptions=[text], steps=[Step(text)])
    assert pdf_text(write_pdf(report)).count(squeezed(text)) >= 20
    cells = [cell for sheet in workbook(write_workbook(report)) for row in sheet for cell in row if cell.value == text]
    assert len(cells) >= 12
    assert {cell.data_type for cell in cells} == {"s"}


def test_control_characters_and_very_long_text_break_nothing(owner):
    report = report_showing(owner, *places("bell\x07\x1b\uffffend"), Table("Long", [Column("A")], [["x" * 40_000]]))
    assert "bellend" in pdf_text(write_pdf(report))
    assert workbook(write_workbook(report))["Long"]["A2"].value.endswith("x…")


def test_unknown_is_not_an_empty_cell_and_shares_are_per_cent(owner):
    table = Table("T", [Column("Rate", "FIT"), Column("Share", style="percent")], [[None, 0.25]])
    sheet = workbook(write_workbook(report_showing(owner, table)))["T"]
    assert list(sheet.values) == [("Rate (FIT)", "Share (%)"), ("unknown", 25)]


def test_a_band_has_columns_of_its_own(owner):
    chart = xy_chart("C", Axis("Age"), Axis("Rate"), [Series("fit", [1], [5], low=[4], high=[7])])
    assert list(workbook(write_workbook(report_showing(owner, chart)))["Chart C"].values) == [
        ("Series", "Age", "Rate", "Band from", "Band to"),
        ("fit", 1, None, 4, 7),
        ("fit", 1, 5, None, None),
    ]


def test_tables_of_one_title_each_get_a_sheet(owner):
    tables = [Table("Same", [Column("A")], [[number]]) for number in (1, 2)]
    book = workbook(write_workbook(report_showing(owner, *tables)))
    assert [sheet["A2"].value for sheet in book if sheet.title.startswith("Same")] == [1, 2]


def test_a_long_table_is_cut_on_paper_and_whole_in_the_workbook(owner):
    report = report_showing(owner, Table("T", [Column("A", style="text")], [[f"r{n};"] for n in range(1500)]))
    text = pdf_text(write_pdf(report))
    assert f"r{MAX_ROWS - 1};" in text
    assert f"r{MAX_ROWS};" not in text
    assert squeezed("the first 1,000 of 1,500 rows") in text
    assert workbook(write_workbook(report))["T"].max_row == 1501


def test_a_wide_table_continues_below_with_its_first_column(owner):
    cells = [f"value-{n:02}" for n in range(24)]
    text = pdf_text(write_pdf(report_showing(owner, Table("T", [Column("A")] * 25, [["first", *cells]]))))
    assert all(cell in text for cell in cells)
    assert text.count("first") == 2


def test_a_long_word_breaks_within_its_column(owner):
    report = report_showing(owner, Table("T", [Column("A", style="text")] * 2, [["W" * 200, "next"]]))
    text = PdfReader(io.BytesIO(write_pdf(report))).pages[0].extract_text()
    assert sum("WWW" in line for line in text.splitlines()) > 2


def test_an_old_result_says_that_it_is_out_of_date(owner):
    report = replace(report_showing(owner), out_of_date=True)
    assert squeezed(OUT_OF_DATE) in pdf_text(write_pdf(report))
    assert ("Warning", OUT_OF_DATE) in workbook(write_workbook(report))["Summary"].values


def test_a_formula_keeps_its_symbols(owner):
    step = Step("Step", r"\lambda = \binom{7}{3} \frac{\sqrt{x^2}}{\ln 5} \left(\hat{\beta}\right) \,\text{FIT}")
    text = pdf_text(write_pdf(report_showing(owner, steps=[step])))
    assert "\N{MATHEMATICAL ITALIC SMALL LAMDA}=(73)" in text
    text = unicodedata.normalize("NFKC", text)
    assert all(piece in text for piece in ("√", "x2", "ln5", "β", "FIT"))


def test_a_chart_fetches_nothing(owner):
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        spec = {"data": {"url": f"http://127.0.0.1:{server.server_port}/data.json"}, "mark": "point"}
        try:
            with pytest.raises(RuntimeError, match="not allowed"):
                write_pdf(report_showing(owner, Chart("Remote", spec)))
        finally:
            server.shutdown()
    assert asked == []
