"""vlcad example"""

import argparse
import json
import sys

from components.errors import InputError
from vlcad.commands import Subparsers


def add_commands(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "example",
        help="print an analysis's input, to start your own from",
        description="Print the JSON input of one of a kind's examples. `vlcad analyze` and the API take it as it is.",
    )
    parser.add_argument("kind", metavar="KIND", nargs="?", help="left out, the kinds and their examples are listed")
    parser.add_argument("name", metavar="NAME", nargs="?", help="the kind's first example by default")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from vlcad.startup import start_django

    start_django()

    from reliability.kind.registry import all_kinds, get_kind

    if options.kind is None:
        for kind in all_kinds():
            print(f"{kind.name}: {kind.question}", *(f"    {one.name}: {one.title}" for one in kind.examples), sep="\n")
        return 0
    examples = {example.name: example for example in get_kind(options.kind).examples}
    example = examples.get(options.name or next(iter(examples)))
    if example is None:
        raise InputError(f"Must be one of {', '.join(examples)}.", field="name")
    json.dump(example.credited_input(), sys.stdout, indent=2)
    print()
    return 0
