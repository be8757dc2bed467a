"""The form of a design's signal path: a row of boxes for each stage, and the converter's."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from components.errors import InputError, Problem
from reliability.analyses.channel.resolve import Component
from reliability.analyses.channel.values import box_text, parse_box
from reliability.designs.signal_path import MAX_STAGES, ChannelConverter, ChannelStage, Element, SignalPath
from reliability.kind.fields import Shape, shapes
from reliability.kind.validation import validate


@dataclass
class Box:
    key: str
    shape: Shape
    text: str
    name: str = ""
    """Its path in the input, which changes as its stage moves."""
    placeholder: str = ""
    errors: list[str] = field(default_factory=list)

    @property
    def label(self) -> str:
        """Boxes that take a prefixed unit show it in their text."""
        return self.shape.spec.title if self.shape.spec.percent or self.key == "inl_lsb" else self.shape.spec.label


Boxes = dict[str, Box]


def _shown(model: type[Element]) -> dict[str, Shape]:
    return {key: shape for key, shape in shapes(model).items() if not shape.spec.hidden}


def _saved_boxes(model: type[Element], values: Mapping[str, Any]) -> Boxes:
    return {key: Box(key, shape, box_text(shape, values.get(key))) for key, shape in _shown(model).items()}


def _posted_boxes(model: type[Element], post: Mapping[str, Any], prefix: str) -> Boxes:
    return {key: Box(key, shape, post.get(f"{prefix}.{key}", "").strip()) for key, shape in _shown(model).items()}


@dataclass
class PathEditor:
    stages: list[Boxes]
    adc: Boxes
    currency: str
    errors: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._name_boxes()

    @classmethod
    def of(cls, path: Mapping[str, Any]) -> "PathEditor":
        stages = [_saved_boxes(ChannelStage, stage) for stage in path.get("stages", [])]
        return cls(stages, _saved_boxes(ChannelConverter, path["adc"]), path.get("currency", ""))

    @classmethod
    def posted(cls, post: Mapping[str, Any]) -> "PathEditor":
        places = [place for place in range(MAX_STAGES) if f"stages.{place}.name" in post]
        stages = [_posted_boxes(ChannelStage, post, f"stages.{place}") for place in places]
        return cls(stages, _posted_boxes(ChannelConverter, post, "adc"), post.get("currency", "").strip())

    def _rows(self) -> Iterator[tuple[str, type[Element], Boxes]]:
        yield from ((f"stages.{place}", ChannelStage, boxes) for place, boxes in enumerate(self.stages))
        yield "adc", ChannelConverter, self.adc

    def _name_boxes(self) -> None:
        for prefix, _, boxes in self._rows():
            for box in boxes.values():
                box.name = f"{prefix}.{box.key}"

    @property
    def titles(self) -> list[str]:
        return [box.label for box in _saved_boxes(ChannelStage, {}).values()]

    @property
    def can_add(self) -> bool:
        return len(self.stages) < MAX_STAGES

    @property
    def component_names(self) -> set[str]:
        return {boxes["component"].text for _, _, boxes in self._rows()} - {""}

    def rearrange(self, action: str) -> None:
        """`action` is "add", or "up" or "remove" and a stage's place."""
        verb, _, number = action.partition(" ")
        place = next((place for place in range(len(self.stages)) if str(place) == number), None)
        if verb == "add" and self.can_add:
            self.stages.append(_saved_boxes(ChannelStage, {}))
        elif verb == "remove" and place is not None:
            del self.stages[place]
        elif verb == "up" and place:
            self.stages.insert(place - 1, self.stages.pop(place))
        self._name_boxes()

    def read(self) -> SignalPath:
        """Raises `InputError`; `show` puts each problem beside its box. A stage left wholly empty is dropped."""
        self.stages = [boxes for boxes in self.stages if any(box.text for box in boxes.values())]
        self._name_boxes()
        rows, problems = list[dict[str, Any]](), list[Problem]()
        for _, _, boxes in self._rows():
            rows.append({})
            for box in (box for box in boxes.values() if box.text):
                try:
                    rows[-1][box.key] = parse_box(box.shape, box.text)
                except InputError as error:
                    problems.append(Problem(str(error), box.name))
        if problems:
            raise InputError.of(problems)
        return validate(SignalPath, {"stages": rows[:-1], "adc": rows[-1], "currency": self.currency}, on_page=True)

    def show(self, error: InputError) -> None:
        by_name = {box.name: box for _, _, boxes in self._rows() for box in boxes.values()}
        for problem in error.problems:
            if box := by_name.get(problem.field):
                box.errors.append(problem.message)
            else:
                self.errors.append(str(replace(problem, field="") if problem.field == "revision" else problem))

    @property
    def stage_errors(self) -> list[str]:
        return [
            f"Stage {place}, {box.label}: {error}"
            for place, boxes in enumerate(self.stages, 1)
            for box in boxes.values()
            for error in box.errors
        ]

    def suggest(self, components: Mapping[str, Component]) -> None:
        """Shows in each empty box what it will be filled with."""
        for _, model, boxes in self._rows():
            values: dict[str, float] = {"gain": 1}
            with suppress(InputError):
                if "gain" in boxes and boxes["gain"].text:
                    values["gain"] = parse_box(boxes["gain"].shape, boxes["gain"].text)
            if component := components.get(boxes["component"].text.casefold()):
                values |= component.values_for(model, values["gain"])
            for key, value in values.items():
                if key in boxes:
                    boxes[key].placeholder = box_text(boxes[key].shape, float(f"{value:.4g}"))
