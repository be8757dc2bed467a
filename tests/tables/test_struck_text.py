"""People strike out a row, or one designator of a cell, in place of deleting it."""

import io

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.style import Style, TextProperties
from odf.table import Table, TableCell, TableRow
from odf.text import P, Span

from components.bom import read_bom
from components.tables import Column, Source, read_records

# Row 3 has a struck cell, row 4 a struck piece of one, and row 5 only an empty cell in that style.
ROWS = [["Reference", "Value"], ["R1", "1k"], ["R2", "2k"], ["R3, R4", "3k"], ["R5", "4k"]]


def xlsx(inline=False):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": inline}) as book:
        sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
        for at, row in enumerate(ROWS):
            sheet.write_row(at, 0, row, struck if at == 2 else None)
            if at == 3:
                sheet.write_rich_string(3, 0, "R3, ", struck, "R4")
        sheet.write_blank(4, 2, None, struck)
    return output.getvalue()


def xls():
    book, output, struck = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf("font: struck_out on")
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for at, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell, struck if at == 2 else xlwt.XFStyle())
    sheet.write_rich_text(3, 0, ["R3, ", ("R4", struck.font)])
    sheet.write(4, 2, "", struck)
    book.save(output)
    return output.getvalue()


def ods():
    document, table, output = OpenDocumentSpreadsheet(), Table(name="Data"), io.BytesIO()
    for name, family in (("cell", "table-cell"), ("piece", "text")):
        document.automaticstyles.addElement(style := Style(name=name, family=family))
        style.addElement(TextProperties(textlinethroughstyle="solid"))
    for at, row in enumerate(ROWS):
        table.addElement(line := TableRow())
        for text in row:
            line.addElement(cell := TableCell(valuetype="string", **({"stylename": "cell"} if at == 2 else {})))
            cell.addElement(paragraph := P(text=text.removesuffix("R4")))
            if text.endswith("R4"):
                paragraph.addElement(Span(text="R4", stylename="piece"))
    line.addElement(TableCell(stylename="cell"))
    document.spreadsheet.addElement(table)
    document.write(output)
    return output.getvalue()


def html(third="<tr><td class='a gone'>R2<td>1k"):
    return f"""<html><style><!-- .a {{color: red}} .gone {{text-decoration: line-through}} --></style><table>
    <tr><th>Designator<th>Value<tr><td>R1<td>10k<td class=gone> </td>{third}
    <tr><td>R3, <s>R4</s><td>2k<tr><td>R5<td>3k</table>""".encode()


def excel_xml():
    def row(name, value, style=""):
        return f"<Row><Cell {style}><Data>{name}</Data></Cell><Cell><Data>{value}</Data></Cell></Row>"

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f"""<Workbook xmlns="{space}" xmlns:ss="{space}">
    <Styles><Style ss:ID="gone"><Font ss:StrikeThrough="1"/></Style></Styles><Worksheet><Table>
    {row("Designator", "Value")}{row("R1", "10k")}{row("R2", "1k", 'ss:StyleID="gone"')}
    {row('R3, <S xmlns="http://www.w3.org/TR/REC-html40">R4</S>', "2k")}{row("R5", "3k")}
    </Table></Worksheet></Workbook>""".encode()


SAVES = {
    "xlsx": xlsx,
    "inline": lambda: xlsx(inline=True),
    "xls": xls,
    "ods": ods,
    "html": html,
    "html-row": lambda: html("<tr style='text-decoration: line-through'><td>R2<td>1k"),
    "excel-xml": excel_xml,
}


@pytest.mark.parametrize("save", SAVES.values(), ids=SAVES)
def test_a_struck_line_is_counted_and_marked_for_review(save):
    bom = read_bom(Source(save()))
    assert [(line.quantity, line.needs_review) for line in bom.lines] == [(1, False), (1, True), (2, True), (1, False)]
    assert bom.warnings[0].startswith("Each of rows 3, 4: It has struck-through text")


def test_any_other_table_gets_a_note():
    notes = read_records(Source(xlsx()), [Column("value", "Value", type="text")]).notes
    assert any("struck-through text were read like the others: 3, 4." in note for note in notes)
