from typing import Any, cast

import django_filters
from django import forms
from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import permissions, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from components import access
from components.access import user_of
from components.api.serializers import (
    HandbookClassSerializer,
    PartSerializer,
    RecordChoiceSerializer,
    ReliabilityRecordSerializer,
)
from components.handbook import handbook_classes
from components.models import Part, ReliabilityRecord
from components.rates import choose_record, forget_choice, ratings
from components.search.filters import MAX_RANKED, PartFilter, parts_in_order

_TRUNCATED_HEADER = "Search-Truncated"
_PART_QUERY = [
    *(
        OpenApiParameter(
            name,
            description=str(field.help_text),
            enum=[key for key, _ in cast(Any, field.choices) if key] if isinstance(field, forms.ChoiceField) else None,
        )
        for name, field in PartFilter.base_fields.items()
    ),
    OpenApiParameter("param.resistance.min", description="Any numeric parameter by its name, typed like `4k7`."),
    OpenApiParameter("param.resistance.max", description="Any numeric parameter by its name, typed like `4k7`."),
    OpenApiParameter("param.dielectric", description="Text in any parameter, by its name."),
    OpenApiParameter(
        _TRUNCATED_HEADER,
        bool,
        OpenApiParameter.HEADER,
        response=[200],
        description=f"True when `q` matched more than the {MAX_RANKED:,} parts listed. Add `sort` to get them all.",
    ),
]


def _require(allowed: QuerySet[Any], entry: Part | ReliabilityRecord) -> None:
    if not allowed.filter(pk=entry.pk).exists():
        shared = "It was shared with you, but not for this."
        raise PermissionDenied("Only curators change the common library." if entry.owner_id is None else shared)


class PartViewSet(viewsets.ModelViewSet[Part]):
    """Your parts, those shared with you, and the common library."""

    queryset = Part.objects.none()
    serializer_class = PartSerializer
    filter_backends = ()
    parser_classes = (JSONParser,)
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[Part]:
        return access.visible_parts(user_of(self.request))

    def check_object_permissions(self, request: Request, obj: Part) -> None:
        if self.action in ("update", "partial_update"):
            _require(access.editable_parts(user_of(request)), obj)
        elif self.action == "destroy":
            _require(access.owned_parts(user_of(request)), obj)

    @extend_schema(parameters=_PART_QUERY)
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Search and filter. A part whose value is unknown matches no range, and sorts last."""
        query = PartFilter(request.query_params, user=user_of(request))
        query.refuse_unknown("page", "page_size", "format")
        found = query.find()
        parts = parts_in_order(self.paginate_queryset(cast(Any, found.ids)) or ())
        context = {**self.get_serializer_context(), "ratings": ratings(user_of(request), parts)}
        response = self.get_paginated_response(PartSerializer(parts, many=True, context=context).data)
        response[_TRUNCATED_HEADER] = str(found.truncated).lower()
        return response

    @extend_schema(methods=["PUT"], request=RecordChoiceSerializer, responses=PartSerializer)
    @extend_schema(methods=["DELETE"], request=None, responses={204: None})
    @action(detail=True, methods=["PUT", "DELETE"])
    def choice(self, request: Request, pk: str) -> Response:
        """Choose what rates this part, for you alone. DELETE goes back to the order of preference."""
        part = self.get_object()
        if request.method == "DELETE":
            forget_choice(user_of(request), part)
            return Response(status=204)
        choice = RecordChoiceSerializer(data=request.data)
        choice.is_valid(raise_exception=True)
        choose_record(user_of(request), part, choice.validated_data["record"])
        return Response(self.get_serializer(part).data)


class RecordFilter(django_filters.FilterSet):  # type: ignore[misc]
    # A plain number, so that the answer does not tell whether a stranger's part exists.
    part = django_filters.NumberFilter("part_id", min_value=1, max_value=2**62, decimal_places=0)

    class Meta:
        model = ReliabilityRecord
        fields = ("scope", "basis")


class ReliabilityRecordViewSet(viewsets.ModelViewSet[ReliabilityRecord]):
    """Life tests, declared rates and fitted laws. A record that you add is private, even for a library part."""

    queryset = ReliabilityRecord.objects.none()
    serializer_class = ReliabilityRecordSerializer
    filterset_class = RecordFilter
    parser_classes = (JSONParser,)
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> QuerySet[ReliabilityRecord]:
        return access.visible_records(user_of(self.request)).order_by("pk")

    def check_object_permissions(self, request: Request, obj: ReliabilityRecord) -> None:
        if request.method not in permissions.SAFE_METHODS:
            _require(access.editable_records(user_of(request)), obj)


class HandbookClassList(APIView):
    @extend_schema(responses=HandbookClassSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The classes of the MIL-HDBK-217F parts count method."""
        return Response(HandbookClassSerializer(list(handbook_classes().values()), many=True).data)
