"""The web form of an input, generated from its fields."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from components.errors import InputError, Problem
from components.tables import MAX_FILE_BYTES, Source
from reliability.kind.definition import DataTable, Upload
from reliability.kind.fields import Input, Shape, shape_at, shapes
from reliability.kind.reading import FILE_OPTIONS, plain_table, source_of, table_text
from reliability.kind.typed_values import parse_value, value_text


@dataclass
class Control:
    name: str
    shape: Shape
    text: str = ""
    table: DataTable | None = None
    options: dict[str, str] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    file_options: dict[str, str] = field(default_factory=dict)
    """How the user asked for the table to be read."""
    refused_file: str = ""

    @property
    def widget(self) -> str:
        if self.table:
            return "table"
        if self.options:
            return "select"
        if self.shape.spec.multiline:
            return "textarea"
        return "checkbox" if self.shape.type is bool else self.shape.spec.reference or "text"

    @property
    def label(self) -> str:
        return self.table.label if self.table else self.shape.spec.title

    @property
    def help(self) -> str:
        return self.table.help if self.table else self.shape.spec.help

    @property
    def placeholder(self) -> str:
        return value_text(self.shape, self.shape.default)

    def owns(self, path: str) -> bool:
        return any(f"{path}.".startswith(f"{name}.") for name in (self.table.fields if self.table else [self.name]))


@dataclass
class FormSection:
    title: str
    folded: bool
    controls: list[Control] = field(default_factory=list)

    @property
    def has_errors(self) -> bool:
        return any(control.errors for control in self.controls)


class InputForm:
    """Shows `data`, and reads back what the user made of it. Hidden fields keep their values from `data`."""

    def __init__(self, model: type[Input], data: Mapping[str, Any], table: DataTable | None = None) -> None:
        self.model = model
        self.errors: list[str] = []
        self.data_replaced = False
        """Whether `read` found other data than those that the notes and the name of an analysis describe."""
        self._data = dict(data)
        self._table = table
        sections = {"": FormSection("", folded=False)}
        for title, folded, control in self._controls(model, data, ""):
            sections.setdefault(title, FormSection(title, folded)).controls.append(control)
        self.sections = [section for section in sections.values() if section.controls]
        self.controls = {control.name: control for section in self.sections for control in section.controls}

    def _controls(
        self, model: type[Input], data: Mapping[str, Any], prefix: str
    ) -> Iterator[tuple[str, bool, Control]]:
        for name, shape in shapes(model).items():
            value, section = data.get(name, shape.default), shape.spec.section
            if shape.spec.hidden:
                continue
            if shape.is_model and not shape.is_list:
                for _, _, control in self._controls(shape.type, data.get(name) or {}, f"{prefix}{name}."):
                    if not (shape.required or data.get(name) or control.options):
                        control.text = ""
                    yield section or shape.spec.label, bool(section), control
            elif shape.is_model:
                table = self._table if self._table and name in self._table.fields else plain_table(name, shape)
                if name == table.fields[0]:
                    yield section, bool(section), Control(name, shape, self._table_text(table, data), table)
            else:
                blank = {"": "—"} if shape.choices and shape.default is None and not shape.required else {}
                control = Control(prefix + name, shape, value_text(shape, value), options=blank | dict(shape.choices))
                yield section, bool(section), control

    def _table_text(self, table: DataTable, data: Mapping[str, Any]) -> str:
        name = next((name for name in table.fields if data.get(name)), table.fields[0])
        return table_text(shapes(self.model)[name].type, data.get(name) or [])

    def read(self, post: Mapping[str, Any], files: Mapping[str, Any], user: User) -> dict[str, Any]:
        """Raises `InputError` for text that cannot be read; `show` puts it beside its field."""
        data, problems = deepcopy(self._data), list[Problem]()
        has_table = bool(self._table) or any(control.table for control in self.controls.values())
        if not has_table:
            data.pop("file_notes", None)
        self.data_replaced = not has_table
        for control in self.controls.values():
            shown, control.text = control.text, post.get(control.name, "")
            try:
                if control.table is None:
                    _put(data, control)
                    continue
                control.file_options = {option: post.get(f"{control.name}.{option}", "") for option in FILE_OPTIONS}
                is_edited = control.text.splitlines() != shown.splitlines()
                if file := files.get(f"{control.name}.file"):
                    self._read_file(data, control, control.table, file, user, is_edited)
                elif is_edited:
                    _fill(data, control.table, _typed_table(control.text, control.file_options["decimal"], user))
                self.data_replaced |= is_edited or bool(file)
            except InputError as error:
                problems += [replace(problem, field=control.name) for problem in error.problems]
        if problems:
            refusal = InputError(problems[0].message)
            refusal.problems = problems  # Each control's are already cut to a number that a person will read.
            raise refusal
        for name, shape in shapes(self.model).items():
            if shape.is_model and not shape.required and data.get(name) == {}:
                del data[name]
        return data

    def _read_file(
        self,
        data: dict[str, Any],
        control: Control,
        table: DataTable,
        file: "UploadedFile[Any]",
        user: User,
        is_edited: bool,
    ) -> None:
        try:
            _fill(data, table, Upload(source_of(file_bytes(file), file.name or "", control.file_options), user))
        except InputError:
            control.refused_file = file.name or ""
            # A browser forgets the file, and the next click would pass the old rows off as the file's.
            if not is_edited and (table is self._table or control.shape.required):
                control.text = self._table_text(table, {})
            raise
        control.text, control.file_options = self._table_text(table, data), {}

    def show(self, error: InputError) -> None:
        """Puts each problem beside its field. One that several rows share is told once."""
        rows: dict[tuple[str, Problem], list[int]] = {}
        for problem in error.problems:
            control = next((control for control in self.controls.values() if control.owns(problem.field)), None)
            if control is None:
                self.errors.append(str(problem))
                continue
            column = shape_at(self.model, problem.field) if control.table else None
            label = column.spec.label if column and not column.is_model else ""
            rows.setdefault((control.name, Problem(problem.message, label)), []).extend(filter(None, [problem.row]))
        for (name, problem), numbers in rows.items():
            place = f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}" if numbers else ""
            told = replace(problem, field=", ".join(filter(None, [place, problem.field])))
            self.controls[name].errors.append(str(told))

    @property
    def has_errors(self) -> bool:
        return bool(self.errors) or any(section.has_errors for section in self.sections)


def file_bytes(file: "UploadedFile[Any]") -> bytes:
    """One byte past the limit is enough for the reader to refuse it."""
    return bytes(file.read(MAX_FILE_BYTES + 1))


def _typed_table(text: str, decimal: str, user: User) -> Upload | None:
    lines = [line for line in text.splitlines() if line.strip()]
    only_titles = len(lines) == 1 and not any(cell.strip()[:1].isdigit() for cell in lines[0].split("\t"))
    return Upload(Source.from_text(text, decimal=decimal or None), user) if lines and not only_titles else None


def _fill(data: dict[str, Any], table: DataTable, upload: Upload | None) -> None:
    for name in (*table.fields, "file_notes"):
        data.pop(name, None)
    data |= table.read(upload) if upload else {}


def _put(data: dict[str, Any], control: Control) -> None:
    *parents, name = control.name.split(".")
    for parent in parents:
        data[parent] = data.get(parent) or {}
        data = data[parent]
    data.pop(name, None)
    if control.shape.type is bool:
        data[name] = bool(control.text)
    elif control.text.strip():
        value = parse_value(control.shape, control.text, on_page=True)
        # An untouched choice does not bring an optional group into being.
        if not (parents and control.options and value == control.shape.default):
            data[name] = value
