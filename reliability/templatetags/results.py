"""Renders a presentation's blocks, and the form fields that need the database."""

import base64
import json
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.safestring import SafeString, mark_safe
from latex2mathml.converter import convert

from components.access import visible_parts
from components.models import Part
from reliability.access import visible_designs
from reliability.kind.presentation import Block, Cell, Chart, Column, Link, Table
from reliability.kind.registry import get_kind
from reliability.models import Design

MAX_ROWS_ON_A_PAGE = 1000
_FORMULA_TOKEN = re.compile(
    r"(?P<opens>[{(\[]|\\left\b|\\begin\b)|(?P<closes>[})\]]|\\right\b|\\end\b)|(?P<equals> = )|(?P<space>\\q?quad\b)"
)
# TeX sets a thin space on either side of a function's name, and browsers do not.
_FACTOR_PRECEDES = re.compile(r"(?<=[\w}]) ?(?=\\(?:ln|log|exp)(?![a-z]))")
_ARGUMENT_FOLLOWS = re.compile(r"(\\ln|\\log_\{10\})(?![a-z]) ?(?=\w|\\(?!left|[,;!]))")
_LONGEST_SYMBOL = 12
_LONGEST_SHORT_TEXT = 50

register = template.Library()


@register.filter
def in_rows(blocks: Sequence[Block]) -> list[tuple[bool, list[Block]]]:
    """The blocks in runs, each marked if it is of half-width charts."""
    return [(half, list(run)) for half, run in groupby(blocks, lambda block: isinstance(block, Chart) and block.half)]


@register.filter
def block_template(block: Block) -> str:
    return f"analyses/blocks/{type(block).__name__.lower()}.html"


@register.filter
def shown_rows(table: Table) -> Iterator[list[tuple[str, str, str]]]:
    """Each cell's text, its link and its class."""
    for row in table.rows[:MAX_ROWS_ON_A_PAGE]:
        yield [_shown_cell(column, cell) for column, cell in zip(table.columns, row, strict=True)]


def _shown_cell(column: Column, cell: Cell) -> tuple[str, str, str]:
    text = column.text(cell)
    style = "number" if column.style != "text" else "sentence" if len(text) > _LONGEST_SHORT_TEXT else ""
    return text, cell.url if isinstance(cell, Link) else "", style


@register.filter
def hidden_row_count(table: Table) -> int:
    return max(0, len(table.rows) - MAX_ROWS_ON_A_PAGE)


@register.filter
def as_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


@register.filter
def svg_url(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


@register.filter
@lru_cache(maxsize=512)
def formula(latex: str) -> SafeString:
    """MathML, in pieces between which a narrow page can break the line. Formulas never hold a user's text."""
    latex = _ARGUMENT_FOLLOWS.sub(r"\1\\, ", _FACTOR_PRECEDES.sub(r"\\,", latex))
    return mark_safe("".join(convert(piece, display="block") for piece in _pieces(latex)))


def _pieces(latex: str) -> Iterator[str]:
    """Cuts before each = and after each wide space that stand in no brackets. A lone symbol keeps its value."""
    start = depth = 0
    for token in _FORMULA_TOKEN.finditer(latex):
        depth += bool(token["opens"]) - bool(token["closes"])
        is_lone_symbol = token.start() - start <= _LONGEST_SYMBOL and "=" not in latex[start : token.start()]
        cut = token.end() if token["space"] else token.start() if token["equals"] and not is_lone_symbol else start
        if depth == 0 and latex[start:cut].strip() and latex[cut:].strip():
            yield latex[start:cut]
            start = cut
    yield latex[start:]


@register.filter
def kind_title(name: str) -> str:
    return get_kind(name).title


@register.filter
def design_choices(user: User) -> QuerySet[Design]:
    return visible_designs(user).only("name")


@register.simple_tag
def chosen_part(user: User, part_id: str) -> Part | None:
    return visible_parts(user).filter(pk=part_id[:18]).first() if part_id.isdecimal() else None
