"""The child process that parses a workbook: bytes on standard input, lines of JSON on standard output.

Each sheet is a line that describes it, lines with batches of `[row number, cells]`, and an empty batch.
It runs as a script and imports nothing of the project, so that it starts quickly.
"""

import contextlib
import datetime
import html
import io
import json
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring, iterparse
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY_BYTES = 3 * 2**30
_BATCH_ROWS = 2_000
_XLSX_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"([^<>]*)(?<!/)>(<(?:\w+:)?f\b)?')
_XLSX_VALUE = re.compile(rb"(?:[^<>]*/>|[^<>]*>[^<]*</(?:\w+:)?f>)?<(?:\w+:)?v>([^<]+)<")
_XLSX_INLINE_TEXT = re.compile(rb"<(?:\w+:)?is>.{0,5000}?</(?:\w+:)?is>", re.DOTALL)
_XLSX_STRIKE = re.compile(rb'strike(?: val="(?:1|true)")? ?/>')
_XLSX_FORMULA = re.compile(rb"[^<>]*>([^<]*)")
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_ODS_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class _Extras:
    """What calamine does not report of a sheet, by row and column from 0."""

    formats: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """`%`, a run of zeros that pads the number, an error value such as `#REF!`, or a formula with no result."""
    heights: dict[int, dict[int, int]] = field(default_factory=lambda: defaultdict(dict))
    """How many rows a merged cell spans."""
    struck_rows: set[int] = field(default_factory=set)
    """Those with text that is struck through, in a whole cell or a part of one."""


@dataclass
class _XlsxStyles:
    """By the index that a cell gives."""

    formats: dict[bytes, str] = field(default_factory=dict)
    struck: set[bytes] = field(default_factory=set)
    struck_strings: set[bytes] = field(default_factory=set)


def _format_that_matters(code: str) -> str:
    code = re.sub(r'"[^"]*"|\\.', "", code)
    return "%" if "%" in code else code if re.fullmatch("0{2,20}", code) else ""


def _xls_extras(data: bytes) -> dict[str, _Extras]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, ignore_workbook_corruption=True, logfile=sys.stderr
    )
    codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    styles = [_format_that_matters(codes.get(style.format_key, "")) for style in book.xf_list]
    struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    extras: dict[str, _Extras] = defaultdict(_Extras)
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    extras[sheet.name].formats[row][column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and styles[cell.xf_index]:
                    extras[sheet.name].formats[row][column] = styles[cell.xf_index]
                if struck_fonts and cell.value != "":
                    runs = sheet.rich_text_runlist_map.get((row, column), [])
                    if struck_fonts & {book.xf_list[cell.xf_index].font_index, *(font for _, font in runs)}:
                        extras[sheet.name].struck_rows.add(row)
    return extras


def _is_struck(element: Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in element.iterfind(".//{*}strike"))


def _xlsx_styles(archive: zipfile.ZipFile) -> _XlsxStyles:
    styles = _XlsxStyles()
    if "xl/styles.xml" in archive.namelist():
        root = fromstring(archive.read("xl/styles.xml"))
        codes = {"9": "0%", "10": "0.00%"}
        codes |= {item.get("numFmtId"): item.get("formatCode", "") for item in root.iterfind("{*}numFmts/{*}numFmt")}
        fonts = {str(index) for index, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
            if shown := _format_that_matters(codes.get(style.get("numFmtId"), "")):
                styles.formats[b"%d" % index] = shown
            if style.get("fontId") in fonts:
                styles.struck.add(b"%d" % index)
    if "xl/sharedStrings.xml" in archive.namelist() and _XLSX_STRIKE.search(
        xml := archive.read("xl/sharedStrings.xml")
    ):
        styles.struck_strings = {b"%d" % index for index, text in enumerate(fromstring(xml)) if _is_struck(text)}
    return styles


def _xlsx_extras(archive: zipfile.ZipFile) -> dict[str, _Extras]:
    styles = _xlsx_styles(archive)
    targets = {item.get("Id"): item.get("Target") for item in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    extras = {}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for name, value in sheet.items() if name.endswith("}id"))]
        content = archive.read(str(PurePosixPath("/xl", target)).lstrip("/"))
        extras[sheet.get("name")] = _xlsx_sheet_extras(content, styles)
    return extras


def _xlsx_sheet_extras(content: bytes, styles: _XlsxStyles) -> _Extras:
    extras = _Extras()
    has_strikes = bool(styles.struck or styles.struck_strings or _XLSX_STRIKE.search(content))
    if not (styles.formats or has_strikes or any(sign in content for sign in (b't="e"', b"<f>", b"<f ", b":f>"))):
        return extras
    for cell in _XLSX_CELL.finditer(content):
        letters, row, attributes, formula = cell.groups()
        style = attributes.partition(b' s="')[2].partition(b'"')[0]
        if has_strikes and _xlsx_cell_is_struck(cell, style, styles):
            extras.struck_rows.add(int(row) - 1)
        shown = styles.formats.get(style)
        if formula or b't="e"' in attributes:
            value = _XLSX_VALUE.match(content, cell.end())
            if value and b't="e"' in attributes:
                shown = "#" + value[1].decode(errors="replace").lstrip("#")
            elif not value and b't="str"' not in attributes:
                written = _XLSX_FORMULA.match(content, cell.end())
                shown = "=" + html.unescape(written[1].decode(errors="replace") if written else "")
        if shown:
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
            extras.formats[int(row) - 1][column - 1] = shown
    return extras


def _xlsx_cell_is_struck(cell: re.Match[bytes], style: bytes, styles: _XlsxStyles) -> bool:
    if inline := _XLSX_INLINE_TEXT.match(cell.string, cell.end()):
        return style in styles.struck or bool(_XLSX_STRIKE.search(inline[0]))
    value = _XLSX_VALUE.match(cell.string, cell.end())
    return value is not None and (style in styles.struck or (b't="s"' in cell[3] and value[1] in styles.struck_strings))


def _ods_extras(archive: zipfile.ZipFile) -> dict[str, _Extras]:
    content = archive.read("content.xml")
    if not any(
        sign in content for sign in (b"number-rows-spanned", b'"percentage"', b'"error"', b"line-through-style")
    ):
        return {}
    extras, current, row = {}, _Extras(), 0
    struck_styles = set()
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == f"{_ODS_STYLE}style":
            if any(part.get(f"{_ODS_STYLE}text-line-through-style", "none") != "none" for part in element):
                struck_styles.add(element.get(f"{_ODS_STYLE}name"))
        elif element.tag == f"{_ODS_TABLE}table":
            extras[element.get(f"{_ODS_TABLE}name")], current, row = current, _Extras(), 0
        elif element.tag == f"{_ODS_TABLE}table-row":
            column, rows = 0, int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            for cell in element:
                columns = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
                if (height := int(cell.get(f"{_ODS_TABLE}number-rows-spanned", 1))) > 1:
                    current.heights[row][column] = height
                failed = "error" in (value for name, value in cell.items() if name.endswith("value-type"))
                if failed or cell.get(_ODS_TYPE) == "percentage":
                    shown = "#" + "".join(cell.itertext()).lstrip("#") if failed else "%"
                    for at in range(row, row + rows):
                        current.formats[at] |= dict.fromkeys(range(column, column + columns), shown)
                if struck_styles and any(cell.itertext()) and not struck_styles.isdisjoint(_ods_styles(cell)):
                    current.struck_rows.add(row)
                column += columns
            row += rows
            element.clear()
    return extras


def _ods_styles(cell: Element) -> Iterator[str]:
    """Of the cell, and of the spans of its text."""
    return (value for part in cell.iter() for name, value in part.items() if name.endswith("}style-name"))


def _extras(data: bytes) -> dict[str, _Extras]:
    if not data.startswith(b"PK"):
        return _xls_extras(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _ods_extras(archive)
        return _xlsx_extras(archive) if "xl/workbook.xml" in archive.namelist() else {}


def _plain(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return value
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 3600:.12e} h"
    return str(value)


def _as_shown(value: str | float, shown: str) -> str | float:
    if shown.startswith(("#", "=")):
        return shown
    if isinstance(value, str):
        return value
    if shown == "%":
        # Three decimals would read as thousands in a file that has decimal commas.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value * 100:.13g}") + "%"
    return str(int(value)).zfill(len(shown)) if value == int(value) else value


def _rows(sheet: CalamineSheet, extras: _Extras) -> Iterator[tuple[int, list[str | float]]]:
    if sheet.start is None:
        return
    margin: list[str | float] = [""] * sheet.start[1]
    merged: dict[int, tuple[int, str | float]] = {}
    for row, values in enumerate(sheet.iter_rows()):
        cells = margin + [value if type(value) is str or type(value) is float else _plain(value) for value in values]
        for column, shown in extras.formats.get(row, {}).items():
            cells += [""] * (column + 1 - len(cells))  # Calamine counts an error as empty.
            cells[column] = _as_shown(cells[column], shown)
        if any(cell != "" for cell in cells):
            merged = {column: span for column, span in merged.items() if span[0] > row}
            for column, (_, value) in merged.items():
                cells[column] = value
            for column, height in extras.heights.get(row, {}).items():
                if column < len(cells):
                    merged[column] = row + height, cells[column]
            yield row + 1, cells


def _main(max_cells: int, max_sheets: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # The limit may be lower already, or not be offered.
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    if len(workbook.sheet_names) > max_sheets:
        sys.exit("too many sheets")
    all_extras = _extras(data)
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        max_cells -= (last_row + 1) * (last_column + 1)
        if max_cells < 0:
            sys.exit("too many cells")
        extras = all_extras.get(about.name, _Extras())
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or []:
            if bottom > top:
                extras.heights[top][left] = bottom - top + 1
        hidden = about.visible != SheetVisibleEnum.Visible
        struck = [row + 1 for row in extras.struck_rows]
        print(json.dumps({"name": about.name, "hidden": hidden, "merged": bool(extras.heights), "struck": struck}))
        rows = _rows(sheet, extras)
        while batch := list(islice(rows, _BATCH_ROWS)):
            print(json.dumps(batch))
        print("[]")


if __name__ == "__main__":
    _main(*map(int, sys.argv[1:]))
