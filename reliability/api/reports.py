"""/api/v1/analyses/{id}/report.pdf, .xlsx and .json"""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.views import APIView

from components.access import user_of
from components.api.downloads import FileWhateverIsAccepted
from components.downloads import MEDIA_TYPES
from reliability import runs
from reliability.access import visible_analyses
from reliability.api.analyses import WAIT
from reliability.api.requests import seconds_to_wait
from reliability.reports import FORMATS, report_response

_FILES = {
    (200, MEDIA_TYPES[extension]): OpenApiTypes.OBJECT if extension == "json" else OpenApiTypes.BINARY
    for extension in FORMATS
}


class ReportView(APIView):
    content_negotiation_class = FileWhateverIsAccepted

    @extend_schema(
        operation_id="analyses_report",
        parameters=[OpenApiParameter("extension", str, "path", enum=list(FORMATS)), WAIT],
        responses=_FILES,
    )
    def get(self, request: Request, pk: UUID, extension: str) -> HttpResponse:
        """The report of an analysis that is done, as a file."""
        analysis = get_object_or_404(visible_analyses(user_of(request)), pk=pk)
        if extension not in FORMATS:
            raise NotFound(f"A report is one of {', '.join(FORMATS)}.")
        return report_response(runs.wait(analysis, seconds_to_wait(request)), extension)
