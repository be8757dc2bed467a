"""The JSON form of parts and records. The rules for their values are those of `components.writing`."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, cast

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import PermissionDenied

from components import writing
from components.access import fields_kept_from, is_curator, visible_parts
from components.models import Part, ReliabilityRecord
from components.models.values import MAX_PARAMETERS, MAX_PRICE_BREAKS
from components.rates import ratings
from components.writing import Entry

_PARAMETER_VALUE = {
    "type": "object",
    "properties": {
        "text": {"type": "string", "description": "As entered."},
        "number": {"type": "number", "description": "In the SI unit; a ratio is a fraction. Worked out from `text`."},
        "unit": {"type": "string"},
    },
    "required": ["text"],
}


@extend_schema_field(
    {
        "type": "object",
        "maxProperties": MAX_PARAMETERS,
        "additionalProperties": {"oneOf": [_PARAMETER_VALUE, {"type": "string"}, {"type": "number"}]},
    }
)
class _ParametersField(serializers.JSONField):
    pass


@extend_schema_field(
    {
        "type": "array",
        "maxItems": MAX_PRICE_BREAKS,
        "items": {
            "type": "object",
            "properties": {
                "quantity": {"type": "integer", "minimum": 1},
                "unit_price": {"type": "number", "minimum": 0},
            },
            "required": ["quantity", "unit_price"],
            "additionalProperties": False,
        },
    }
)
class _PriceBreaksField(serializers.JSONField):
    pass


class _InLibraryField(serializers.BooleanField):
    def get_attribute(self, instance: Part | ReliabilityRecord) -> bool:
        return instance.owner_id is None


class _VisiblePartField(serializers.PrimaryKeyRelatedField[Part]):
    def get_queryset(self) -> QuerySet[Part]:
        return visible_parts(self.context["request"].user)


class _EntrySerializer(serializers.ModelSerializer[Entry]):
    library = _InLibraryField(required=False, help_text="In the common library. A curator can set it on creation.")
    updated_at = serializers.DateTimeField(
        required=False, help_text="Send it back with a change, and you get 409 if someone else was quicker."
    )

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := sorted(set(data) - set(self.fields))):
            raise serializers.ValidationError({name: ["There is no such field."] for name in unknown})
        return super().to_internal_value(data)

    def create(self, validated_data: dict[str, Any]) -> Entry:
        user = self.context["request"].user
        library = validated_data.pop("library", False)
        validated_data.pop("updated_at", None)
        if library and not is_curator(user):
            raise PermissionDenied("Only curators change the common library.")
        model = cast(type[Entry], self.Meta.model)
        return writing.save(model(owner=None if library else user, **validated_data))

    def update(self, instance: Entry, validated_data: dict[str, Any]) -> Entry:
        fixed = {"library": instance.owner_id is None}
        fixed |= {name: getattr(instance, name) for name in ("scope", "part") if name in self.fields}
        for name, value in fixed.items():
            if validated_data.pop(name, value) != value:
                raise serializers.ValidationError({name: ["This cannot be changed. Create a new entry instead."]})
        last_seen = validated_data.pop("updated_at", None)
        for name, value in validated_data.items():
            setattr(instance, name, value)
        return writing.save(instance, last_seen)


class PartReliabilitySerializer(serializers.Serializer[Any]):
    fit = serializers.FloatField(
        allow_null=True,
        help_text="From a record: at 55 °C and, for a life test, 60 % confidence. From the handbook: commercial "
        "quality on benign ground. Null when nothing rates the part.",
    )
    rated_by = serializers.CharField(help_text="part, family, technology, handbook or none.")
    record = serializers.IntegerField(source="record.pk", allow_null=True, help_text="The record in use.")
    chosen = serializers.BooleanField(help_text="True when you chose it, false when the order of preference did.")
    reason = serializers.CharField()
    candidates: "serializers.PrimaryKeyRelatedField[ReliabilityRecord]" = serializers.PrimaryKeyRelatedField(
        many=True,
        read_only=True,
        pk_field=serializers.IntegerField(),
        help_text="Every record that covers the part, the preferred one first.",
    )


class PartSerializer(_EntrySerializer[Part]):
    parameters = _ParametersField(required=False, help_text='Send `{"resistance": "4k7"}`, or what you were sent.')
    price_breaks = _PriceBreaksField(required=False)
    reliability = serializers.SerializerMethodField()

    class Meta:
        model = Part
        fields = ("id", *Part.ENTERED_FIELDS, "library", "reliability", "updated_at")

    def update(self, instance: Part, validated_data: dict[str, Any]) -> Part:
        for name in fields_kept_from(self.context["request"].user, instance):
            if validated_data.get(name, getattr(instance, name)) != getattr(instance, name):
                raise serializers.ValidationError({name: ["Only the part's owner can change it."]})
        return super().update(instance, validated_data)

    @extend_schema_field(PartReliabilitySerializer)
    def get_reliability(self, part: Part) -> Mapping[str, Any]:
        """A list passes the ratings of all its parts in the context."""
        found = self.context.get("ratings") or ratings(self.context["request"].user, [part])
        return self._reliability.to_representation(found[part.pk])

    @cached_property
    def _reliability(self) -> PartReliabilitySerializer:
        return PartReliabilitySerializer()


class ReliabilityRecordSerializer(_EntrySerializer[ReliabilityRecord]):
    part = _VisiblePartField(required=False, allow_null=True, pk_field=serializers.IntegerField())

    class Meta:
        model = ReliabilityRecord
        fields = ("id", *ReliabilityRecord.ENTERED_FIELDS, "standard_fit", "library", "updated_at")


class RecordChoiceSerializer(serializers.Serializer[Any]):
    record = serializers.IntegerField(allow_null=True, help_text="One of the candidates, or null for the handbook.")


class HandbookClassSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    family = serializers.CharField()
    name = serializers.CharField()
    section = serializers.CharField()
    basis = serializers.CharField()
    doubt = serializers.CharField()
    quality_factor = serializers.FloatField(help_text="Of commercial parts.")
    generic_fit = serializers.DictField(child=serializers.FloatField(), help_text="By environment, before quality.")
