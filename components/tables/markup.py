"""Tables in markup: KiCad's XML netlist, and the HTML and Excel 2003 XML that programs save under the name .xls."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from components.errors import InputError
from components.tables.cells import Sheet, make_sheet
from components.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_SHEETS, too_many_cells, too_many_rows

_START = re.compile(r"\s*<(?:\?xml|!|(?:export|html|head|body|meta|style|table|div|workbook)\b)", re.IGNORECASE)
_HTML = re.compile(r"<(?:html|body|tr)\b", re.IGNORECASE)
_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_KICAD_FLAGS = {"dnp": "DNP", "exclude_from_bom": "Exclude from BOM", "exclude_from_board": "Exclude from board"}
_KICAD_TITLES = ("Reference", "Value", "Footprint", "Description", "LibPart", "Datasheet")
_STRIKING_TAGS = ("s", "strike", "del")
_VOID_TAGS = ("br", "col", "hr", "img", "input", "link", "meta", "wbr")
_Rows = list[tuple[int, list[str | float]]]


def is_markup(text: str) -> bool:
    return bool(_START.match(text))


def entity_refusal() -> InputError:
    return InputError("The file declares XML entities, which are not read. Export it again without them.")


def read_markup(text: str, max_rows: int) -> list[Sheet]:
    if "<!ENTITY" in text:
        raise entity_refusal()
    root = re.search(r"<(?:\w+:)?(\w+)", text[:10_000])
    if root and root[1] == "export":
        return [_read_netlist(text, max_rows)]
    if root and root[1] == "Workbook":
        return list(_read_excel_xml(text, max_rows))
    if _HTML.search(text):
        return _read_html(text, max_rows)
    raise InputError("The file is XML, but neither a KiCad netlist nor a spreadsheet. Export the table as CSV or xlsx.")


def _elements(text: str) -> Iterator[Element]:
    try:
        for _, element in iterparse(io.StringIO(text.lstrip())):
            yield element
    except DefusedXmlException:
        raise entity_refusal() from None
    except (ParseError, ValueError) as error:
        raise InputError(f"The XML is damaged ({error}). Export the file again.") from None


def _read_netlist(text: str, max_rows: int) -> Sheet:
    """A row for each `comp`, numbered as if the titles were row 1."""
    titles = dict.fromkeys(_KICAD_TITLES)
    parts: list[dict[str, str]] = []
    for element in _elements(text):
        if element.tag == "comp":
            parts.append(_netlist_part(element))
            titles |= dict.fromkeys(parts[-1])
            if len(parts) > max_rows:
                raise too_many_rows(max_rows)
            if len(titles) > MAX_COLUMNS:
                raise too_many_cells()
        if element.tag in ("comp", "net", "libpart"):
            element.clear()
    if not parts:
        raise InputError("The KiCad netlist lists no components.")
    rows = ((number, [part.get(title, "") for title in titles]) for number, part in enumerate(parts, 2))
    return make_sheet("", [(1, list(titles)), *rows], max_rows)


def _netlist_part(comp: Element) -> dict[str, str]:
    part = {"Reference": comp.get("ref", "")}
    part |= {title: comp.findtext(title.lower(), "") for title in ("Value", "Footprint", "Description", "Datasheet")}
    if (symbol := comp.find("libsource")) is not None:
        part["LibPart"] = ":".join(filter(None, [symbol.get("lib"), symbol.get("part")]))
        part["Description"] = part["Description"] or symbol.get("description", "")
    fields = [(field.get("name", ""), field.text or "") for field in comp.iterfind("fields/field")]
    for item in comp.iterfind("property"):
        name = item.get("name", "")
        if name in _KICAD_FLAGS:
            part[_KICAD_FLAGS[name]] = "DNP" if name == "dnp" else "yes"
        elif not name.startswith(("ki_", "Sheet")):
            fields.append((name, item.get("value", "")))
    for name, value in fields:
        if name and value and not part.get(name):
            part[name] = value
    return part


def _whole(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,7}", text) else default


class _Grid:
    """Places cells that span rows and columns, repeating a value down the rows that it spans."""

    def __init__(self) -> None:
        self.rows: _Rows = []
        self.struck_rows: set[int] = set()
        self._spans: dict[int, tuple[int, str | float]] = {}
        self._cell_count = 0

    def add_row(self, number: int, cells: list[tuple[int | None, str | float, int, int]]) -> None:
        """Each cell is its column (None for the next free one), its value, its width and its height."""
        self._spans = {column: span for column, span in self._spans.items() if span[0] >= number}
        values = {column: value for column, (_, value) in self._spans.items()}
        column = 0
        for stated, value, width, height in cells:
            column = column if stated is None else stated
            while column in values:
                column += 1
            if column + width > MAX_COLUMNS:
                raise too_many_cells()
            for offset in range(width):
                values[column + offset] = "" if offset else value
                if height > 1:
                    self._spans[column + offset] = number + height - 1, values[column + offset]
            column += width
        self.rows.append((number, [values.get(at, "") for at in range(max(values, default=-1) + 1)]))
        self._cell_count += len(self.rows[-1][1])
        if self._cell_count > MAX_CELLS:
            raise too_many_cells()

    def sheet(self, name: str, max_rows: int) -> Sheet:
        return replace(make_sheet(name, self.rows, max_rows), struck_rows=frozenset(self.struck_rows))


def _read_excel_xml(text: str, max_rows: int) -> Iterator[Sheet]:
    grid, number, count = _Grid(), 0, 0
    struck_styles: set[str] = set()
    for element in _elements(text):
        if element.tag == f"{_EXCEL}Style":
            if any(font.get(f"{_EXCEL}StrikeThrough") == "1" for font in element):
                struck_styles.add(element.get(f"{_EXCEL}ID", ""))
        elif element.tag == f"{_EXCEL}Row":
            number = _whole(element.get(f"{_EXCEL}Index"), number + 1)
            grid.add_row(number, [_excel_cell(cell) for cell in element.iterfind(f"{_EXCEL}Cell")])
            if _excel_row_is_struck(element, struck_styles):
                grid.struck_rows.add(number)
            element.clear()
        elif element.tag == f"{_EXCEL}Worksheet":
            count += 1
            if count > MAX_SHEETS:
                raise _too_many_tables()
            yield grid.sheet(element.get(f"{_EXCEL}Name", f"Sheet {count}"), max_rows)
            grid, number = _Grid(), 0


def _excel_row_is_struck(row: Element, struck_styles: set[str]) -> bool:
    style = f"{_EXCEL}StyleID"
    return row.find(".//{*}S") is not None or any(
        cell.get(style, row.get(style)) in struck_styles and any(map(str.strip, cell.itertext())) for cell in row
    )


def _excel_cell(cell: Element) -> tuple[int | None, str | float, int, int]:
    data = cell.find(f"{_EXCEL}Data")
    text = "" if data is None else "".join(data.itertext())
    stored = data is not None and data.get(f"{_EXCEL}Type") == "Number"
    value = float(text) if stored and re.fullmatch(r"-?[0-9]{1,20}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?", text) else text
    index, across, down = (_whole(cell.get(_EXCEL + name), 0) for name in ("Index", "MergeAcross", "MergeDown"))
    return index - 1 if index else None, value, across + 1, down + 1


class _HtmlTables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._row: list[tuple[list[str], int, int]] = []
        self._in_cell = False
        self._struck_classes: set[str] = set()
        self._striking_tag = ""
        """The open element, within the row, that strikes its text through."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("table", "tr"):
            self.end_row()
        if not self._striking_tag and tag not in _VOID_TAGS and self._strikes(tag, dict(attrs)):
            self._striking_tag = tag
        if tag == "table" or (tag in ("td", "th") and not self.grids):
            self.grids.append(_Grid())
            if len(self.grids) > MAX_SHEETS:
                raise _too_many_tables()
        if tag in ("td", "th"):
            width, height = (max(1, _whole(dict(attrs).get(name), 1)) for name in ("colspan", "rowspan"))
            self._row.append(([], width, height))
            self._in_cell = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def _strikes(self, tag: str, attrs: dict[str, str | None]) -> bool:
        is_of_class = not self._struck_classes.isdisjoint((attrs.get("class") or "").split())
        return tag in _STRIKING_TAGS or is_of_class or "line-through" in (attrs.get("style") or "")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._striking_tag:
            self._striking_tag = ""
        if tag in ("table", "tr"):
            self.end_row()
        elif tag in ("td", "th"):
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self.cdata_elem == "style":
            for selector, _, declarations in (rule.rpartition("{") for rule in data.split("}")):
                if "line-through" in declarations:
                    self._struck_classes.update(re.findall(r"\.([\w-]+)", selector))
        elif self._in_cell and self.cdata_elem is None:
            self._row[-1][0].append(data)
            if self._striking_tag and data.strip():
                self.grids[-1].struck_rows.add(len(self.grids[-1].rows) + 1)

    def end_row(self) -> None:
        if self._row:
            grid = self.grids[-1]
            grid.add_row(
                len(grid.rows) + 1,
                [(None, " ".join("".join(text).split()), width, height) for text, width, height in self._row],
            )
        self._row, self._in_cell, self._striking_tag = [], False, ""


def _read_html(text: str, max_rows: int) -> list[Sheet]:
    parser = _HtmlTables()
    try:
        parser.feed(text)  # Never closed: on unfinished tags that takes quadratic time in some Pythons.
    except AssertionError:  # How the parser reports a malformed declaration.
        raise InputError("The HTML is damaged. Export the file again.") from None
    parser.end_row()
    if not parser.grids:
        raise InputError(
            "The file is a web page with no table in it. Download the file itself, not the page that shows it."
        )
    return [grid.sheet(f"Table {at + 1}", max_rows) for at, grid in enumerate(parser.grids)]


def _too_many_tables() -> InputError:
    return InputError(f"The file has more than {MAX_SHEETS} sheets, which is the limit.")
