"""A report as a PDF. `report.typ` gets all of it as JSON, so no text is ever read as markup."""

import json
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from reliability.kind.presentation import Block, Chart, Figures, Picture, Section, Table, Text
from reliability.reports.formulas import formula_tree
from reliability.reports.pdf_tables import MAX_ROWS, fitted_table
from reliability.reports.report import OUT_OF_DATE, Report, flattened, printable

# The first three have the same widths, and vl-convert measures with its own copy of the first. Typst carries the last.
_FONTS = ("Liberation Sans", "Arial", "Helvetica", "DejaVu Sans", "Libertinus Serif")
_FULL_WIDTH_PX, _HALF_WIDTH_PX = 760, 372
_MAX_ROWS_IN_ALL, _MAX_ROWS_IN_THE_BODY = 4000, 60
_MAX_TAGGED_ROWS = 1000
"""Tags for screen readers make a long report several times larger."""
_ONE_AT_A_TIME = threading.Lock()
"""Setting the longest report takes some hundreds of megabytes."""
_TIMEOUT_SECONDS = 300
_INK, _LINE = "#1b2430", "#dce1e8"
_LABELS = {"labelColor": _INK, "titleColor": _INK, "labelFontSize": 12, "titleFontSize": 12}
_CHART_STYLE = {
    "font": ", ".join(_FONTS),
    "padding": {"left": 4, "right": 6, "top": 4, "bottom": 9},
    "view": {"stroke": None},
    "axis": _LABELS | {"titleFontWeight": "normal", "gridColor": _LINE, "domainColor": _LINE, "tickColor": _LINE},
    "legend": _LABELS,
    "text": {"color": _INK},
}


def _chart(chart: Chart, width_px: int) -> dict[str, Any]:
    size = {"width": width_px, "autosize": {"type": "fit-x", "contains": "padding"}}
    spec = json.dumps(printable({**chart.spec, **size}))
    return {"title": chart.title, "vega_lite": spec, "style": _CHART_STYLE, "note": chart.note}


def _charts(*charts: Chart) -> dict[str, Any]:
    width_px = _FULL_WIDTH_PX if len(charts) == 1 else _HALF_WIDTH_PX
    return {"type": "charts", "charts": [_chart(chart, width_px) for chart in charts]}


def _blocks(blocks: Sequence[Block], max_rows: int) -> Iterator[dict[str, Any]]:
    waiting = list(blocks)
    while waiting:
        match block := waiting.pop(0):
            case Chart(half=True) if waiting and isinstance(beside := waiting[0], Chart) and beside.half:
                del waiting[0]
                yield _charts(block, beside)
            case Chart():
                yield _charts(block)
            case Table():
                yield fitted_table(block, max_rows)
            case Figures() | Text() | Picture():
                yield {"type": type(block).__name__.lower(), **asdict(block)}
            case Section(title, inner):
                yield {"type": "section", "title": title, "blocks": list(_blocks(inner, max_rows))}


def _is_detail(block: Block) -> bool:
    """What a page folds away goes to the appendix, and so does a table that would bury the assumptions."""
    if isinstance(block, Table) and len(block.rows) > _MAX_ROWS_IN_THE_BODY:
        return True
    return isinstance(block, Section) or (isinstance(block, Table | Text) and block.folded)


def _table_lengths(blocks: Sequence[Block]) -> list[int]:
    return [len(block.rows) for _, block in flattened(blocks) if isinstance(block, Table)]


def _rows_a_table(lengths: Sequence[int]) -> int:
    """The longest tables are cut alike, so that the whole stays within its limit."""
    limits = range(MAX_ROWS, 0, -50)
    return next((rows for rows in limits if sum(min(n, rows) for n in lengths) <= _MAX_ROWS_IN_ALL), limits[-1])


def _content(report: Report) -> dict[str, Any]:
    shown = report.outcome.presentation
    blocks = [*shown.blocks, *report.input_tables]
    lengths = _table_lengths(blocks)
    max_rows = _rows_a_table(lengths)
    main = [block for block in blocks if not _is_detail(block)]
    above_warnings = 1 if main and isinstance(main[0], Figures) else 0
    return {
        "fonts": _FONTS,
        "tagged": sum(lengths) <= _MAX_TAGGED_ROWS,
        "title": report.title,
        "subject": report.subject,
        "record": report.record,
        "version": report.analysis.version,
        "out_of_date": OUT_OF_DATE if report.out_of_date else "",
        "answer": shown.answer,
        "tone": shown.tone,
        "headline": list(_blocks(main[:above_warnings], max_rows)),
        "warnings": report.outcome.result.warnings,
        "blocks": list(_blocks(main[above_warnings:], max_rows)),
        "settings": [(setting.label, setting.text) for setting in report.settings],
        "assumptions": report.assumptions,
        "steps": [{"text": step.text, "formula": step.latex and formula_tree(step.latex)} for step in shown.steps],
        "appendix": list(_blocks([block for block in blocks if _is_detail(block)], max_rows)),
    }


def write_pdf(report: Report) -> bytes:
    content = json.dumps(printable(_content(report)), allow_nan=False).encode()
    command = [sys.executable, "-P", str(Path(__file__).with_name("pdf_process.py"))]
    with _ONE_AT_A_TIME:
        child = subprocess.run(command, input=content, capture_output=True, timeout=_TIMEOUT_SECONDS)
    if child.returncode:
        raise RuntimeError(f"The PDF could not be set: {child.stderr.decode(errors='replace')}")
    return child.stdout
