"""The download of a report."""

import json
import re

from django.http import HttpResponse

from components.downloads import download
from reliability.models import Analysis
from reliability.reports.pdf import write_pdf
from reliability.reports.report import Report
from reliability.reports.workbook import write_workbook


def _write_json(report: Report) -> bytes:
    analysis = report.analysis
    content = {
        "id": str(analysis.pk),
        "kind": analysis.kind,
        "name": report.subject,
        "version": analysis.version,
        "seed": analysis.seed,
        "finished_at": analysis.finished_at and analysis.finished_at.isoformat(),
        "out_of_date": report.out_of_date,
        "answer": report.outcome.presentation.answer,
        "assumptions": report.assumptions,
        "result": analysis.result,
        "input": analysis.input,
    }
    return json.dumps(content, ensure_ascii=False, allow_nan=False, indent=2).encode()


FORMATS = {"pdf": write_pdf, "xlsx": write_workbook, "json": _write_json}


def report_response(analysis: Analysis, extension: str) -> HttpResponse:
    """The caller has checked who may see the analysis. Raises `InputError` if it has no result."""
    report = Report.of(analysis)
    name = "-".join(re.findall(r"[^\W_]+", f"{report.subject[:60]} {analysis.kind}"))
    return download(f"{name}-{analysis.created_at:%Y-%m-%d}.{extension}", FORMATS[extension](report))
