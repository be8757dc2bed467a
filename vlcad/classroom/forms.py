import zlib
import zoneinfo
from datetime import datetime
from functools import cache
from typing import Any

from django import forms
from django.contrib.auth.models import User

from components.errors import InputError
from vlcad.accounts.backend import find_user
from vlcad.classroom.codes import as_stored
from vlcad.classroom.labs.definition import Lab, Parameter
from vlcad.classroom.labs.drawing import draw
from vlcad.classroom.labs.marking import overlaps, read_answer
from vlcad.classroom.models import MAX_ATTEMPTS, MAX_TEXT, Assignment, Course, Work

_LITERAL = {"autocomplete": "off", "autocapitalize": "off", "spellcheck": "false"}
_TRIAL_SEEDS = range(3)


@cache
def _time_zones() -> list[tuple[str, str]]:
    # Browsers still give some zones by their old names, so those stay in the list.
    return [
        (name, name.replace("_", " "))
        for name in sorted(zoneinfo.available_timezones())
        if "/" in name or name == "UTC"
    ]


class _MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def validate(self, value: datetime | None) -> None:
        if value and not 2000 <= value.year <= 2200:
            raise forms.ValidationError("Check the year.")


class _CodeField(forms.CharField):
    widget = forms.TextInput(_LITERAL)

    def to_python(self, value: Any) -> str:
        return as_stored(super().to_python(value) or "")


class CourseForm(forms.ModelForm[Course]):
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="Deadlines are set and shown in it.")

    class Meta:
        model = Course
        fields = ("name", "time_zone", "joining_open")


class JoinForm(forms.Form):
    code = _CodeField(label="Course code", max_length=40)
    name = forms.CharField(label="Your name, as your teacher knows it", max_length=150)


class StartCodeForm(forms.Form):
    code = _CodeField(label="The code on your slip", max_length=40)


class TeacherForm(forms.Form):
    username = forms.CharField(max_length=150, widget=forms.TextInput(_LITERAL))

    def clean_username(self) -> User:
        if user := find_user(self.cleaned_data["username"]):
            return user
        raise forms.ValidationError("There is no such account.")


class RosterForm(forms.Form):
    names = forms.CharField(
        label="Names, one a line, or a table pasted with its titles",
        required=False,
        max_length=300_000,
        widget=forms.Textarea({"rows": 5}),
    )
    file = forms.FileField(label="Or a spreadsheet or CSV file", required=False)

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["names"]) == bool(self.cleaned_data["file"]):
            raise forms.ValidationError("Give either names or a file.")


class AssignmentForm(forms.ModelForm[Assignment]):
    """Its instance has its course and lab."""

    tolerance_too_wide = False

    class Meta:
        model = Assignment
        fields = (
            "title",
            "opens_at",
            "due_at",
            "release",
            "attempts",
            "tolerance_percent",
            "points",
            "conclusion_points",
            "text",
            "conclusion_prompt",
        )
        field_classes = {"opens_at": _MomentField, "due_at": _MomentField}
        widgets = {"text": forms.Textarea({"rows": 6}), "conclusion_prompt": forms.Textarea({"rows": 2})}
        help_texts = {
            "opens_at": "Empty for at once.",
            "due_at": "Empty for none.",
            "release": "Opening it ends a student's attempts.",
            "tolerance_percent": "After a change, all answers are marked again.",
            "text": "Each student's numbers and the questions are shown below it.",
            "conclusion_prompt": "You mark the conclusion yourself. Leave this empty to ask for none.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["attempts"].widget.attrs.update(min=1, max=MAX_ATTEMPTS)
        for parameter in self.instance.lab.parameters:
            field: type[Any] = forms.IntegerField if isinstance(parameter.step, int) else forms.FloatField
            span, (least, most) = self.instance.ranges.get(parameter.key, parameter.usual), parameter.limits
            for name, end, initial in zip(self._ends(parameter), ("from", "to"), span, strict=True):
                self.fields[name] = field(min_value=least, max_value=most, initial=initial)
                self.fields[name].widget.attrs["aria-label"] = f"{parameter.label}, {end}"

    @staticmethod
    def _ends(parameter: Parameter) -> tuple[str, str]:
        return f"{parameter.key}_from", f"{parameter.key}_to"

    def terms(self) -> list[forms.BoundField]:
        return [self[name] for name in self.Meta.fields]

    def range_rows(self) -> list[tuple[Parameter, list[forms.BoundField]]]:
        return [(each, [self[name] for name in self._ends(each)]) for each in self.instance.lab.parameters]

    def clean(self) -> None:
        given, lab = self.cleaned_data, self.instance.lab
        if self.errors:
            return
        if given["opens_at"] and given["due_at"] and given["due_at"] <= given["opens_at"]:
            self.add_error("due_at", "Must be after the lab opens.")
        elif given["release"] == Assignment.Release.DEADLINE and not given["due_at"]:
            self.add_error("due_at", "The solution is to appear after the deadline, so there must be one.")
        ranges = {each.key: [given[name] for name in self._ends(each)] for each in lab.parameters}
        for parameter in lab.parameters:
            if ranges[parameter.key][0] > ranges[parameter.key][1]:
                self.add_error(self._ends(parameter)[1], "Cannot be below the start of the range.")
        if self.errors:
            return
        tolerance = given["tolerance_percent"]
        try:
            keys = [draw(lab, seed, ranges, tolerance)[1] for seed in _TRIAL_SEEDS]
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        self.tolerance_too_wide = any(overlaps(key, tolerance) for key in keys)
        self.instance.ranges = ranges


class ReviewForm(forms.ModelForm[Work]):
    class Meta:
        model = Work
        fields = ("conclusion_mark", "feedback", "override", "extended_to", "extra_attempts")
        field_classes = {"extended_to": _MomentField}
        widgets = {"feedback": forms.Textarea({"rows": 2})}

    def __init__(self, assignment: Assignment, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._due_at = assignment.due_at
        self.conclusion_checksum = str(zlib.crc32(self.instance.conclusion.encode()))
        for name, most in (("conclusion_mark", assignment.conclusion_points), ("override", assignment.total_points)):
            label = f"{self.fields[name].label} (of {most})"
            self.fields[name] = forms.FloatField(label=label, required=False, min_value=0, max_value=most)
        if not assignment.conclusion_prompt:
            del self.fields["conclusion_mark"]
        if not assignment.due_at:
            del self.fields["extended_to"]

    def clean_conclusion_mark(self) -> float | None:
        """A student may rewrite the conclusion until it is marked, and so while the teacher reads it."""
        mark: float | None = self.cleaned_data["conclusion_mark"]
        if mark is not None and self.data.get("conclusion_read", self.conclusion_checksum) != self.conclusion_checksum:
            raise forms.ValidationError("The student has just changed the conclusion. Read it, and save again.")
        return mark

    def clean_extended_to(self) -> datetime | None:
        moment: datetime | None = self.cleaned_data["extended_to"]
        if moment and self._due_at and moment <= self._due_at and "extended_to" in self.changed_data:
            raise forms.ValidationError("Must be after the class's deadline.")
        return moment


class _AnswerField(forms.CharField):
    def __init__(self, unit: str) -> None:
        super().__init__(required=False, max_length=80)
        self._unit = unit

    def clean(self, value: Any) -> tuple[str, float] | None:
        typed = super().clean(value)
        try:
            return (typed, read_answer(typed, self._unit)) if typed else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class AnswersForm(forms.Form):
    conclusion = forms.CharField(required=False, max_length=MAX_TEXT, widget=forms.Textarea({"rows": 5}))

    def __init__(self, lab: Lab, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update({question.key: _AnswerField(question.unit) for question in lab.questions})

    def answers(self) -> dict[str, tuple[str, float]]:
        return {key: answer for key, answer in self.cleaned_data.items() if answer and key != "conclusion"}

    def written_conclusion(self) -> str | None:
        """An empty box, as on a page opened earlier, does not wipe out what was saved since."""
        return self.cleaned_data["conclusion"] or None
