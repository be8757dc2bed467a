"""The forms for parts and records. They only read what was typed: the rules are the models'."""

from collections.abc import Mapping
from copy import copy
from itertools import groupby
from typing import Any, cast

from django import forms
from django.conf import settings
from django.contrib.auth.models import User

from components import writing
from components.access import fields_kept_from, is_curator
from components.errors import ConflictError, InputError
from components.groups import GROUPS, in_usual_order, parameter_label
from components.handbook import handbook_classes
from components.models import Basis, Mounting, Part, ReliabilityRecord, Scope
from components.models.record import FIELDS_OF_BASIS, FIELDS_OF_SCOPE
from components.quantities import parse_quantity
from components.writing import Entry

Pairs = list[tuple[str, str]]


class _PairsWidget(forms.Widget):
    """Rows of two boxes, to which the user can add more."""

    template_name = "components/pairs_widget.html"
    use_fieldset = True

    def __init__(self, first: str, second: str, noun: str, first_list: str = "") -> None:
        super().__init__()
        self.texts = {"first": first, "second": second, "noun": noun, "first_list": first_list}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Pairs:
        return list(zip(data.getlist(f"{name}_first"), data.getlist(f"{name}_second"), strict=False))

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {"name": name, "rows": value or [("", "")], **self.texts}


class _ParametersField(forms.Field):
    widget = _PairsWidget("Name", "Value", "parameter", first_list="parameter-suggestions")

    def clean(self, value: Pairs) -> dict[str, str]:
        parameters: dict[str, str] = {}
        for name, text in value:
            if not text.strip():
                continue
            if not name.strip():
                raise forms.ValidationError(f"The value “{text}” needs a name.")
            if name in parameters:
                raise forms.ValidationError(f"{name} is given twice.")
            parameters[name] = text
        return parameters


class _PriceBreaksField(forms.Field):
    widget = _PairsWidget("From quantity", "Unit price", "price break")

    def clean(self, value: Pairs) -> list[dict[str, float]]:
        return [
            {"quantity": self._number(quantity.strip() or "1"), "unit_price": self._number(price)}
            for quantity, price in value
            if price.strip()
        ]

    @staticmethod
    def _number(text: str) -> float:
        quantity = parse_quantity(text)
        if quantity is None or quantity.unit:
            raise forms.ValidationError(f"Write “{text}” as a plain number, such as 1000 or 0.25.")
        return quantity.number


class _PercentField(forms.FloatField):
    def clean(self, value: Any) -> float | None:
        percent = super().clean(value)
        return None if percent is None else round(percent / 100, 12)


class _EntryForm(forms.ModelForm[Entry]):
    def __init__(self, data: Mapping[str, Any] | None, *, user: User, instance: Entry, **options: Any) -> None:
        super().__init__(data, instance=cast(Any, instance), **options)
        self.status = 200
        for name, value in self.initial.items():
            if isinstance(value, float) and value.is_integer():
                self.initial[name] = int(value)
        if instance.pk:
            self.fields["last_seen"] = forms.DateTimeField(
                required=False, initial=instance.updated_at.isoformat(), widget=forms.HiddenInput
            )
        else:
            instance.owner = user
            if is_curator(user) and not settings.VLCAD_PERSONAL:
                self.fields["library"] = forms.BooleanField(label="Put it in the common library", required=False)

    def clean(self) -> None:
        if self.cleaned_data.get("library"):
            self.instance.owner = None

    def saved(self) -> bool:
        """Write the entry, or leave the reasons beside their fields."""
        if self.is_valid():
            try:
                writing.save(self.instance, self.cleaned_data.get("last_seen"))
            except ConflictError as error:
                self.status = 409
                self.data = copy(self.data)
                self.data["last_seen"] = self.fields["last_seen"].initial  # type: ignore[index]
                self.add_error(None, f"{error} What you typed is still here: save again to replace their version.")
            except InputError as error:
                for problem in error.problems:
                    self.add_error(problem.field if problem.field in self.fields else None, problem.message)
        for messages in self.errors.values():
            # The later messages of a field only follow from its first.
            del messages[1:]
        if self.errors:
            self.status = max(self.status, 400)
        return self.is_valid()


def _class_choices() -> list[tuple[str, Any]]:
    families = groupby(handbook_classes().values(), key=lambda item: item.family)
    grouped = [(family.capitalize(), [(item.key, item.name) for item in items]) for family, items in families]
    return [("", "From the group and technology"), *grouped]


class PartForm(_EntryForm[Part]):
    parameters = _ParametersField(required=False, help_text="Type values as you would on a schematic: 4k7, 100n, 1%.")
    price_breaks = _PriceBreaksField(required=False)
    mounting = forms.ChoiceField(required=False, choices=[("", "From the package"), *Mounting.choices])
    handbook_class = forms.ChoiceField(
        required=False, choices=_class_choices, help_text="Rates the part when no reliability record does."
    )

    class Meta:
        model = Part
        fields = Part.ENTERED_FIELDS
        help_texts = {
            "price_date": "2024 or 2024-09 will do.",
            "supplier_code": "Such as LCSC's C4177. Bills of materials are matched by it too.",
        }
        widgets = {
            "unique_properties": forms.Textarea({"rows": 2}),
            **{
                name: forms.TextInput({"list": f"{name}-suggestions"})
                for name in ("manufacturer", "group", "technology", "package")
            },
        }

    def __init__(self, data: Mapping[str, Any] | None, *, user: User, instance: Part) -> None:
        usual = GROUPS[instance.group].parameters if instance.group in GROUPS else ()
        initial = {
            "parameters": [
                (parameter_label(name), instance.parameters.get(name, {}).get("text", ""))
                for name in in_usual_order({*instance.parameters, *usual})
            ],
            "price_breaks": [(item["quantity"], f"{item['unit_price']:.12g}") for item in instance.price_breaks]
            or [(1, "")],
            "currency": instance.currency or "USD",
            "handbook_class": "" if instance.handbook_class == instance.default_class else instance.handbook_class,
        }
        super().__init__(data, user=user, instance=instance, initial=initial)
        for name in fields_kept_from(user, instance):
            self.fields[name].disabled, self.fields[name].help_text = True, "Only the part's owner can change it."

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("price_breaks") == []:
            self.cleaned_data["currency"] = ""


class RecordForm(_EntryForm[ReliabilityRecord]):
    confidence = _PercentField(label="Confidence, %", required=False, help_text="As the source states it.")

    class Meta:
        model = ReliabilityRecord
        fields = tuple(name for name in ReliabilityRecord.ENTERED_FIELDS if name != "part")
        help_texts = {
            "hours": "Of each unit, such as 1000.",
            "equivalent_device_hours": "Of all units together, at the reference temperature.",
            "reference_temp_c": "Of a rate, a law or equivalent device hours.",
        }
        widgets = {
            "scope": forms.RadioSelect,
            "basis": forms.RadioSelect,
            **{name: forms.TextInput({"list": f"{name}-suggestions"}) for name in ("manufacturer", "technology")},
        }

    def __init__(self, data: Mapping[str, Any] | None, *, user: User, instance: ReliabilityRecord) -> None:
        percent = None if instance.confidence is None else round(instance.confidence * 100, 10)
        super().__init__(data, user=user, instance=instance, initial={"confidence": percent})
        scopes = [(Scope.PART.value, f"{instance.part} alone")] if instance.part else []
        scopes += [(scope.value, str(scope.label)) for scope in (Scope.FAMILY, Scope.TECHNOLOGY)]
        if instance.pk:
            scopes = [(value, label) for value, label in scopes if value == instance.scope]
        self.fields["scope"] = forms.ChoiceField(label="Applies to", choices=scopes, widget=forms.RadioSelect)
        self.fields["basis"] = forms.ChoiceField(label="Evidence", choices=Basis.choices, widget=forms.RadioSelect)

    def clean(self) -> None:
        """The page hides the fields of other scopes and kinds of evidence, so what is left in them is dropped."""
        super().clean()
        for fields_of, switch in ((FIELDS_OF_SCOPE, "scope"), (FIELDS_OF_BASIS, "basis")):
            if switch not in self.cleaned_data:
                continue
            for name in {name for names in fields_of.values() for name in names}:
                if name not in fields_of[self.cleaned_data[switch]]:
                    self.errors.pop(name, None)
                    self.cleaned_data[name] = getattr(self.fields.get(name), "empty_value", None)
        if self.cleaned_data.get("scope", Scope.PART) != Scope.PART:
            self.instance.part = None

    def add_error(self, field: str | None, error: Any) -> None:
        if hasattr(error, "error_dict") and "part" in error.error_dict:
            error.error_dict["scope"] = error.error_dict.pop("part")
        super().add_error(field, error)

    def scope_fields(self) -> list[tuple[forms.BoundField, str]]:
        return self._shown_when(FIELDS_OF_SCOPE)

    def basis_fields(self) -> list[tuple[forms.BoundField, str]]:
        return self._shown_when(FIELDS_OF_BASIS)

    def _shown_when(self, fields_of: dict[str, tuple[str, ...]]) -> list[tuple[forms.BoundField, str]]:
        shown = ((field, [key for key, names in fields_of.items() if field.name in names]) for field in self)
        return [(field, " ".join(keys)) for field, keys in shown if keys]
