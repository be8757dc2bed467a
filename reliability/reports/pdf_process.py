"""The program that sets one PDF: the content comes as JSON on standard input, and the file goes to standard output.

It runs apart because the chart engine, once loaded, keeps its memory, and holds up every other thread while it starts.
"""

import json
import sys
from pathlib import Path
from typing import Any

import typst
import vl_convert


def _with_drawing(node: dict[str, Any]) -> dict[str, Any]:
    if "vega_lite" in node:
        node["svg"] = vl_convert.vegalite_to_svg(node.pop("vega_lite"), config=node.pop("style"), allowed_base_urls=[])
    return node


def main() -> None:
    content = json.load(sys.stdin.buffer, object_hook=_with_drawing)
    template = Path(__file__).with_name("report.typ").read_bytes()
    pdf = typst.compile(template, sys_inputs={"report": json.dumps(content)}, pdf_tags=content["tagged"])
    sys.stdout.buffer.write(pdf)


if __name__ == "__main__":
    main()
