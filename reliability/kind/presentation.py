"""What a result says, free of any medium: a page, a terminal, a PDF and a spreadsheet each render it.

Every string is plain text, never markup.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from components import formatting

Tone = Literal["neutral", "good", "caution", "bad"]


@dataclass(frozen=True)
class Figure:
    """A headline number."""

    label: str
    value: str
    note: str = ""
    facts: Sequence[tuple[str, str]] = ()
    colour: str = ""


@dataclass(frozen=True)
class Figures:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Text:
    title: str
    paragraphs: Sequence[str] = ()
    bullets: Sequence[str] = ()
    folded: bool = False


@dataclass(frozen=True)
class Link:
    label: str
    url: str


Cell = str | float | Link | None


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    style: Literal["number", "exact", "percent", "chance", "money", "text"] = "number"
    digits: int = 3

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def text(self, cell: Cell) -> str:
        if isinstance(cell, str | Link):
            return cell.label if isinstance(cell, Link) else cell
        if self.style == "number":
            return formatting.number(cell, digits=self.digits)
        styles = {"percent": formatting.percent, "chance": formatting.chance, "money": formatting.money}
        shown: Any = styles.get(self.style, formatting.exact)
        return str(shown(cell))


@dataclass(frozen=True)
class Table:
    """Cells keep their numbers, which a column formats. None is shown as unknown."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    folded: bool = False


@dataclass(frozen=True)
class Chart:
    """A Vega-Lite description with no width; `reliability.kind.charts` builds the usual ones."""

    title: str
    spec: Mapping[str, Any]
    note: str = ""
    half: bool = False
    """Stands beside its neighbour where there is room."""


@dataclass(frozen=True)
class Picture:
    title: str
    svg: str
    description: str


@dataclass(frozen=True)
class Rerun:
    """A button that runs the analysis again with these top-level input fields changed."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Follow:
    """A link to a page about this stored analysis: the named URL, given the analysis's id."""

    label: str
    url_name: str


@dataclass(frozen=True)
class Actions:
    """What to do next. Shown on the page only."""

    actions: Sequence[Link | Rerun | Follow]
    text: str = ""


@dataclass(frozen=True)
class Section:
    """Detail that most readers pass over. It starts folded."""

    title: str
    blocks: Sequence["Block"]


Block = Figures | Text | Table | Chart | Picture | Actions | Section


@dataclass(frozen=True)
class Step:
    """One line of the working: a formula with the user's own numbers in it. `latex` holds no text of theirs."""

    text: str
    latex: str = ""


@dataclass(frozen=True)
class Presentation:
    answer: str
    blocks: Sequence[Block]
    steps: Sequence[Step] = ()
    assumptions: Sequence[str] = ()
    tone: Tone = "neutral"


def tex(value: float, digits: int = 4) -> str:
    """A number for a `Step`'s formula."""
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if -4 <= int(power) < 7:
        return f"{float(f'{mantissa}e{power}'):,.10g}".replace(",", r"\,")
    return rf"{float(mantissa):g} \cdot 10^{{{int(power)}}}"


def tex_operand(value: float, digits: int = 4) -> str:
    """For the base of a power, or after a slash: there a power of ten needs brackets."""
    text = tex(value, digits)
    return rf"\left({text}\right)" if r"\cdot" in text else text
