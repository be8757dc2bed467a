"""/api/v1/analyses/"""

from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from components.access import user_of
from reliability import runs
from reliability.access import visible_analyses
from reliability.api.requests import MAX_WAIT_SECONDS, PARSERS, UPLOAD_SCHEMA, is_upload, seconds_to_wait, upload_of
from reliability.api.schema import component
from reliability.kind.fields import Input, field
from reliability.kind.reading import data_from_file
from reliability.kind.registry import get_kind, kind_names
from reliability.kind.validation import validate
from reliability.models import Analysis, Status

WAIT = OpenApiParameter("wait", float, description=f"Seconds to wait for the end; {MAX_WAIT_SECONDS} at the most.")
_KIND_UPLOAD: dict[str, Any] = UPLOAD_SCHEMA | {
    "properties": {"kind": {"enum": list(kind_names())}, "file": {"type": "string", "format": "binary"}},
    "required": ["kind", "file"],
}


class _Request(Input):
    kind: str = field("Kind")
    input: Any = field("Input")
    name: str = field("Name", "", max_length=200)


@extend_schema_field(component("AnalysisResult"))
class _ResultField(serializers.JSONField):
    pass


class AnalysisSummarySerializer(serializers.ModelSerializer[Analysis]):
    error = serializers.SerializerMethodField()

    class Meta:
        model = Analysis
        fields: tuple[str, ...] = (
            *("id", "kind", "name", "status", "progress", "error", "design", "seed", "version"),
            *("created_at", "finished_at"),
        )

    def get_error(self, analysis: Analysis) -> str | None:
        return analysis.error or None


class AnalysisSerializer(AnalysisSummarySerializer):
    result = _ResultField(read_only=True)

    class Meta(AnalysisSummarySerializer.Meta):
        fields = (*AnalysisSummarySerializer.Meta.fields, "result")


class AnalysisDetailSerializer(AnalysisSerializer):
    out_of_date = serializers.SerializerMethodField(help_text="The design or parts that it named have changed since.")

    class Meta(AnalysisSerializer.Meta):
        fields = (*AnalysisSerializer.Meta.fields, "out_of_date", "input")

    def get_out_of_date(self, analysis: Analysis) -> bool:
        return runs.is_out_of_date(analysis)


class _Filter(django_filters.FilterSet):  # type: ignore[misc]
    kind = django_filters.ChoiceFilter(choices=[(name, name) for name in kind_names()])
    status = django_filters.ChoiceFilter(choices=Status.choices)
    design = django_filters.NumberFilter(min_value=1, max_value=2**62, decimal_places=0)


def accepted(request: Request, analysis: Analysis) -> Response:
    """The reply to a request that started an analysis."""
    body = AnalysisSerializer(runs.wait(analysis, seconds_to_wait(request))).data
    return Response(body, status=201, headers={"Location": f"/api/v1/analyses/{analysis.pk}/"})


class AnalysisViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Analysis]):
    queryset = Analysis.objects.none()
    serializer_class = AnalysisSummarySerializer
    filterset_class = _Filter
    parser_classes = PARSERS

    def get_queryset(self) -> QuerySet[Analysis]:
        analyses = visible_analyses(user_of(self.request))
        return analyses.defer("request", "input", "result") if self.action == "list" else analyses

    @extend_schema(
        request={"application/json": component("AnalysisRequest"), "multipart/form-data": _KIND_UPLOAD},
        responses={201: AnalysisSerializer},
        parameters=[WAIT],
    )
    def create(self, request: Request) -> Response:
        """Start an analysis from its JSON input, or from a file."""
        seconds_to_wait(request)
        user = user_of(request)
        if is_upload(request):
            content, file_name, settings = upload_of(request)
            head = {"kind": settings.pop("kind", ""), "name": settings.pop("name", file_name[:200]), "input": None}
            asked = validate(_Request, head)
            data = data_from_file(get_kind(asked.kind), content, file_name, settings, user)
        else:
            asked = validate(_Request, request.data)
            data = asked.input
        return accepted(request, runs.submit(get_kind(asked.kind), data, user, asked.name))

    @extend_schema(responses=AnalysisDetailSerializer, parameters=[WAIT])
    def retrieve(self, request: Request, pk: str) -> Response:
        """An analysis with its resolved input and, once it is done, its result."""
        return Response(AnalysisDetailSerializer(runs.wait(self.get_object(), seconds_to_wait(request))).data)

    @extend_schema(request=None, responses=AnalysisSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop an analysis that has not finished."""
        analysis = self.get_object()
        runs.cancel(analysis)
        return Response(AnalysisSerializer(runs.wait(analysis, 0)).data)
