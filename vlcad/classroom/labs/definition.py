"""What a lab is made of: ranges to draw from, questions, and the working that answers them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reliability.kind.presentation import Step
from vlcad.classroom.labs.mistakes import Mistake

Values = Mapping[str, float]


class Unsuitable(Exception):
    """Chance gave data that make a poor exercise, so others are drawn."""


@dataclass(frozen=True)
class Given:
    key: str
    label: str
    unit: str


@dataclass(frozen=True)
class Parameter(Given):
    usual: tuple[float, float]
    step: float
    """An `int` makes the parameter a whole number."""
    limits: tuple[float, float]
    """As far as a teacher may move the range."""
    hidden: bool = False
    """It shapes the data, and is not given to the student."""
    revealed: bool = False
    """A hidden value that the student estimates, and sees with the solution."""


@dataclass(frozen=True)
class Question:
    key: str
    label: str
    unit: str = ""


@dataclass(frozen=True)
class Data:
    values: Values
    rows: Sequence[Sequence[Any]] = ()

    def column(self, index: int) -> np.ndarray[Any, Any]:
        return np.array([row[index] for row in self.rows])


@dataclass(frozen=True)
class Answer:
    value: float
    mistakes: Mapping[Mistake, float] = field(default_factory=dict)
    """What a student gets who makes each mistake."""


@dataclass(frozen=True)
class Solution:
    answers: Mapping[str, Answer]
    steps: Sequence[Step]


def _values_alone(values: Values, rng: np.random.Generator) -> Data:
    return Data(values)


@dataclass(frozen=True)
class Lab:
    slug: str
    title: str
    summary: str
    chapters: tuple[str, ...]
    text: str
    """It holds none of the drawn numbers, so a teacher can rewrite it freely."""
    conclusion: str
    parameters: tuple[Parameter, ...]
    questions: tuple[Question, ...]
    solve: Callable[[Data], Solution]
    simulate: Callable[[Values, np.random.Generator], Data] = _values_alone
    derived: tuple[Given, ...] = ()
    """The values that `simulate` adds."""
    columns: tuple[str, ...] = ()
    analysis: str = ""
    """The kind that reads the table."""
