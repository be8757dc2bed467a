"""/api/v1/designs/"""

from datetime import datetime
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from components.access import user_of
from components.api.downloads import FileWhateverIsAccepted
from components.downloads import TABLE_TYPES
from reliability.access import editable_designs, visible_designs
from reliability.api.requests import PARSERS, UPLOAD_SCHEMA, is_upload, upload_of
from reliability.api.schema import reference
from reliability.designs import store
from reliability.designs.conditions import Conditions
from reliability.designs.files import design_from_file, revise_from_file
from reliability.designs.revisions import Change
from reliability.designs.schema import MAX_LINES, DesignData, DesignLine, DesignTitle, Id, SavedLine
from reliability.kind.fields import Input, field
from reliability.kind.validation import validate
from reliability.models import BomFile, Design
from reliability.views.design_files import export_response

_READ_ONLY = ("id", "variant_of", "updated_at", "warnings", "changes")


class DesignDetail(DesignData):
    id: int
    revision: int
    variant_of: int | None
    updated_at: datetime
    warnings: list[str] = field("What is doubtful in its file")
    changes: list[Change] | None = field("What its last file changed")


class Guarded(Input):
    revision: int | None = field("The revision that you read; a newer one gives 409", None, ge=1, le=2**31 - 1)


class DesignChanges(Guarded):
    """Fields that are left out stay as they are. `lines` replaces all the lines."""

    name: str | None = field("Name", None, min_length=1, max_length=200)
    description: str | None = field("Description", None, max_length=5000)
    conditions: dict[str, Any] = field("Fields of Conditions", {})
    lines: list[SavedLine] | None = field("Lines", None, max_length=MAX_LINES)


class NewLines(Guarded):
    lines: list[DesignLine] = field("Lines", min_length=1, max_length=MAX_LINES)


class LineChanges(Guarded):
    ids: list[Id] = field("The lines", min_length=1, max_length=10_000)
    changes: dict[str, Any] = field("Fields of DesignLine to give each", {})
    delete: bool = field("Delete them instead", False)


class DesignSummarySerializer(serializers.ModelSerializer[Design]):
    class Meta:
        model = Design
        fields = ("id", "name", "description", "revision", "variant_of", "created_at", "updated_at")


class _Filter(django_filters.FilterSet):  # type: ignore[misc]
    name = django_filters.CharFilter(lookup_expr="icontains")
    variant_of = django_filters.NumberFilter(min_value=1, max_value=2**62, decimal_places=0)
    part = django_filters.NumberFilter("lines__part", min_value=1, max_value=2**62, decimal_places=0, distinct=True)


def design_response(design: Design, status: int = 200) -> Response:
    file = BomFile.objects.filter(design=design).values("warnings", "changes").first()
    copied = ("name", "description", "conditions", "id", "revision", "updated_at")
    values = {name: getattr(design, name) for name in copied} | dict(file or {"warnings": [], "changes": None})
    detail = DesignDetail(**values, variant_of=design.variant_of_id, lines=store.saved_lines(design.lines.all()))
    return Response(detail.model_dump(mode="json"), status=status)


def _writable(data: Any) -> Any:
    """What was read can be sent back as it is."""
    return {key: value for key, value in data.items() if key not in _READ_ONLY} if isinstance(data, dict) else data


def _json(model: type[Input]) -> dict[str, Any]:
    return {"application/json": reference(model)}


_DETAIL = reference(DesignDetail)
_UPLOAD = {"multipart/form-data": UPLOAD_SCHEMA}


class DesignViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Design]):
    """To analyse a design, start a `device` analysis with the input `{"design": id}`."""

    queryset = Design.objects.none()
    serializer_class = DesignSummarySerializer
    filterset_class = _Filter
    parser_classes = PARSERS
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> QuerySet[Design]:
        user = user_of(self.request)
        if self.action == "destroy":
            return user.designs.all()
        return visible_designs(user) if self.request.method in SAFE_METHODS else editable_designs(user)

    @extend_schema(request=_json(DesignData) | _UPLOAD, responses={201: _DETAIL})
    def create(self, request: Request) -> Response:
        """Save a design from JSON, or from a bill of materials."""
        user = user_of(request)
        if not is_upload(request):
            return design_response(store.create_design(user, validate(DesignData, request.data)), 201)
        content, file_name, settings = upload_of(request)
        title = settings.pop("name", "")
        return design_response(design_from_file(user, content, file_name, settings, title), 201)

    @extend_schema(responses={200: _DETAIL})
    def retrieve(self, request: Request, pk: str) -> Response:
        return design_response(self.get_object())

    def _change(self, design: Design, asked: DesignChanges, *, keep_conditions: bool) -> Response:
        with store.changing(design, asked.revision):
            title = {"name": design.name, "description": design.description}
            store.set_title(
                design, validate(DesignTitle, title | asked.model_dump(include=set(title), exclude_none=True))
            )
            conditions = (design.conditions if keep_conditions else {}) | asked.conditions
            store.set_conditions(design, validate(Conditions, conditions))
            if asked.lines is not None:
                store.set_lines(design, user_of(self.request), asked.lines)
        return design_response(design)

    @extend_schema(request=_json(DesignChanges), responses={200: _DETAIL})
    def update(self, request: Request, pk: str) -> Response:
        """Like PATCH, but conditions that are left out return to their defaults."""
        return self._change(self.get_object(), validate(DesignChanges, _writable(request.data)), keep_conditions=False)

    @extend_schema(request=_json(DesignChanges), responses={200: _DETAIL})
    def partial_update(self, request: Request, pk: str) -> Response:
        return self._change(self.get_object(), validate(DesignChanges, _writable(request.data)), keep_conditions=True)

    @extend_schema(request=_json(NewLines), responses={200: _DETAIL})
    @action(detail=True, methods=["post"])
    def lines(self, request: Request, pk: str) -> Response:
        """Add lines."""
        design, asked = self.get_object(), validate(NewLines, request.data)
        with store.changing(design, asked.revision):
            store.add_lines(design, user_of(request), asked.lines)
        return design_response(design)

    @extend_schema(request=_json(LineChanges), responses={200: _DETAIL})
    @lines.mapping.patch
    def change_lines(self, request: Request, pk: str) -> Response:
        """Change or delete many lines at once. Corrections are remembered for your next bill of materials."""
        design, asked = self.get_object(), validate(LineChanges, request.data)
        with store.changing(design, asked.revision):
            if asked.delete:
                store.delete_lines(design, asked.ids)
            else:
                store.change_lines(design, user_of(request), asked.ids, asked.changes)
        return design_response(design)

    @extend_schema(request=_UPLOAD, responses={200: _DETAIL})
    @action(detail=True, methods=["post"])
    def file(self, request: Request, pk: str) -> Response:
        """Upload a new revision. Your edits are kept, and `changes` says what differs."""
        design = self.get_object()
        content, file_name, settings = upload_of(request)
        guard = validate(Guarded, {"revision": settings.pop("revision", None)})
        with store.changing(design, guard.revision):
            revise_from_file(design, user_of(request), content, file_name, settings)
        return design_response(design)

    @extend_schema(
        parameters=[OpenApiParameter("file_format", str, "path", enum=list(TABLE_TYPES))],
        responses={(200, media_type.partition(";")[0]): OpenApiTypes.BINARY for media_type in TABLE_TYPES.values()},
    )
    @action(detail=True, url_path=r"export/(?P<file_format>\w+)", content_negotiation_class=FileWhateverIsAccepted)
    def export(self, request: Request, pk: str, file_format: str) -> HttpResponse:
        """The design as a table that imports again unchanged."""
        return export_response(self.get_object(), file_format)
