"""vlcad import and vlcad export"""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from components.errors import InputError
from vlcad.commands import Subparsers, read_file, setting

if TYPE_CHECKING:
    from collections.abc import Iterator

    from django.contrib.auth.models import User

    from components.exchange.report import ImportReport

_FILE_OPTIONS = ("encoding", "sheet", "decimal", "currency")
_LISTED = 20


def add_commands(subparsers: Subparsers) -> None:
    importer = subparsers.add_parser(
        "import",
        help="import parts, prices and reliability records into the catalogue",
        description="Import all of a table, or nothing if a row is refused. Repeating it is harmless.",
        epilog="Exit status: 0; 2 for bad input or a refused row, in a preview too.",
    )
    importer.add_argument("file", metavar="FILE", help="CSV, xlsx, xls, ods or aligned text; - is standard input")
    importer.add_argument("--preview", action="store_true", help="show what would change, and save nothing")
    importer.add_argument("--library", action="store_true", help="import into the common library")
    importer.add_argument(
        "--fill-down", action="store_true", help="an empty manufacturer, group or technology repeats the one above"
    )
    importer.add_argument("--json", action="store_true", help="print the report as JSON")
    importer.set_defaults(run=run_import)
    exporter = subparsers.add_parser(
        "export",
        help="export the catalogue",
        description="Export the catalogue as a table that imports again unchanged.",
    )
    exporter.add_argument("file", metavar="FILE", help="a name that ends in .csv or .xlsx; - is CSV on standard output")
    exporter.add_argument(
        "--records", action="store_true", help="export every reliability record, in place of the parts"
    )
    exporter.set_defaults(run=run_export)
    for parser, example in (
        (importer, "set a column (column.part_number=Code), or encoding, sheet, decimal or currency"),
        (exporter, "filter the parts as the API does (group=resistor)"),
    ):
        parser.add_argument("--set", type=setting, action="append", default=[], metavar="NAME=VALUE", help=example)
        parser.add_argument("--user", metavar="NAME", help="in a shared laboratory, the account to act as")


def _acting_user(name: str | None) -> "User":
    from vlcad.startup import prepare_laboratory

    prepare_laboratory()

    from django.conf import settings
    from django.contrib.auth.models import User

    from vlcad.personal import local_user

    if name is None and settings.VLCAD_PERSONAL:
        return local_user()
    if user := User.objects.filter(username=name or "").first():
        return user
    raise InputError(f"There is no account “{name}”." if name else "Name the account to act as, with --user.")


def run_import(options: argparse.Namespace) -> int:
    user = _acting_user(options.user)

    from components.exchange.columns import read_catalogue_table
    from components.exchange.importing import import_table
    from components.tables import Source
    from reliability.kind.terminal import printable

    given = dict(options.set)
    mapping = {name.removeprefix("column."): title for name, title in given.items() if name.startswith("column.")}
    if unknown := [name for name in given if name not in _FILE_OPTIONS and not name.startswith("column.")]:
        raise InputError(f"“{unknown[0]}” cannot be set. Set column.NAME, {', '.join(_FILE_OPTIONS)}.")
    name = "" if options.file == "-" else Path(options.file).name
    source = Source(read_file(options.file), name, given.get("encoding"), given.get("sheet"), given.get("decimal"))
    file = read_catalogue_table(source, mapping)
    report = import_table(
        user,
        file,
        save=not options.preview,
        library=options.library,
        fill_down=options.fill_down,
        currency=given.get("currency", ""),
    )
    for note in report.notes:
        print(printable(f"Note: {note}"), file=sys.stderr)
    if options.json:
        print(json.dumps(asdict(report), indent=2))
    elif not report.refused_rows:
        print(printable("\n".join(_summary(report))))
    if report.refused_rows:
        raise report.refusal()
    return 0


def _summary(report: "ImportReport") -> "Iterator[str]":
    yield f"Parts: {report.parts}."
    yield f"Reliability records: {report.records}."
    if report.saved:
        return
    for verb, outcomes, total in (
        ("change", report.changed, report.changed_count),
        ("add", report.added, report.added_count),
    ):
        for outcome in outcomes[:_LISTED]:
            changes = [
                f"{item.field} {item.before} -> {item.after}" for item in outcome.differences if verb == "change"
            ]
            yield f"  row {outcome.row}: {verb} {outcome.name}. {'; '.join(changes) or outcome.remark}".rstrip()
        if total > _LISTED:
            yield f"  and {total - _LISTED:,} more to {verb}."
    yield "This is a preview: nothing was saved."


def run_export(options: argparse.Namespace) -> int:
    user = _acting_user(options.user)

    from components.exchange.exporting import export_catalogue

    path = Path(options.file)
    file_format = "csv" if options.file == "-" else path.suffix.lower().removeprefix(".")
    data = export_catalogue(user, dict(options.set), file_format, "records" if options.records else "parts").data
    try:
        sys.stdout.buffer.write(data) if options.file == "-" else path.write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    return 0
