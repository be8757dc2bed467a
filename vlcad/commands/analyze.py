"""vlcad analyze"""

import argparse
import json
import sys
from pathlib import Path

from vlcad.commands import BROKE_DOWN, Subparsers, read_file, setting

REQUIREMENT_MISSED = 1


def add_commands(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "analyze",
        help="run one analysis of a file",
        description="Run one analysis. It needs no server, and stores nothing.",
        epilog="Exit status: 0; 1 when a stated requirement is missed; 2 for bad input; 3 when the calculation fails.",
    )
    parser.add_argument("kind", metavar="KIND", help="device, life-test, growth and so on; `vlcad example` lists them")
    parser.add_argument("file", metavar="FILE", help="the kind's JSON input, or a table; - is standard input")
    parser.add_argument(
        "--set",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set a field (use_temp_c=70), a column (column.quantity=Menge), or encoding, sheet or decimal",
    )
    parser.add_argument("--json", action="store_true", help="print the result alone, as JSON")
    parser.add_argument(
        "--strict", action="store_true", help="count a requirement as missed if unknown figures leave it undecided"
    )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from vlcad.startup import prepare_laboratory

    prepare_laboratory()

    from pydantic import ValidationError

    from reliability.core.progress import no_progress
    from reliability.kind.reading import data_from_file
    from reliability.kind.registry import get_kind
    from reliability.kind.terminal import printable, summary
    from reliability.runs import resolved_input
    from vlcad.personal import local_user

    kind, user = get_kind(options.kind), local_user()
    data = data_from_file(kind, read_file(options.file), Path(options.file).name, dict(options.set), user)
    resolved = resolved_input(kind, data, user)[1]
    try:
        result = kind.compute(resolved, no_progress)
    except (ArithmeticError, ValidationError) as error:
        print(printable(f"vlcad: the calculation broke down on this input: {error}"), file=sys.stderr)
        return BROKE_DOWN
    for note in resolved.file_notes:
        print(printable(f"Note: {note}"), file=sys.stderr)
    if options.json:
        print(json.dumps(result.model_dump(mode="json"), indent=2))
    else:
        print(summary(kind.present(resolved, result), result.warnings))
    if is_undecided := result.leaves_requirement_undecided():
        hint = "" if options.strict else " With --strict, that ends with status 1."
        print(f"Note: unknown figures leave the requirement undecided.{hint}", file=sys.stderr)
    return REQUIREMENT_MISSED if result.misses_requirement() or (is_undecided and options.strict) else 0
