"""Import and export over REST."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from components.access import user_of
from components.api.downloads import FileWhateverIsAccepted
from components.downloads import TABLE_TYPES
from components.exchange.columns import read_catalogue_table
from components.exchange.exporting import CONTENTS, export_catalogue
from components.exchange.importing import import_table
from components.exchange.report import MAX_LISTED
from components.tables import MAX_FILE_BYTES, Source


def _option(help_text: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=200, help_text=help_text)


class ImportSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(required=False, help_text="CSV, TSV, fixed-width text, xlsx, xls or ods.")
    text = serializers.CharField(
        required=False, trim_whitespace=False, help_text="The table itself, in place of a file."
    )
    preview = serializers.BooleanField(default=False, help_text="Report what would happen, and save nothing.")
    library = serializers.BooleanField(default=False, help_text="Import into the common library. For curators.")
    fill_down = serializers.BooleanField(
        default=False, help_text="An empty manufacturer, group or technology repeats the one above."
    )
    currency = _option("Of prices that show none. A new part's are otherwise read as USD.")
    columns = serializers.JSONField(
        default=dict, help_text='Field names to titles or positions: {"part_number": "Code"}.'
    )
    encoding = _option("Such as cp1251.")
    sheet = _option("A sheet's name or position.")
    decimal = _option("point or comma.")

    def validate_columns(self, columns: Any) -> dict[str, str]:
        if not isinstance(columns, dict) or not all(isinstance(title, str | int) for title in columns.values()):
            raise serializers.ValidationError('Give an object such as {"part_number": "Code"}.')
        return {name: str(title) for name, title in columns.items()}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError("Give either a file or text.")
        return attrs


class ImportTallySerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class ImportDifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class ImportOutcomeSerializer(serializers.Serializer[Any]):
    row = serializers.IntegerField()
    sheet = serializers.CharField()
    subject = serializers.CharField(help_text="part or record.")
    name = serializers.CharField()
    differences = ImportDifferenceSerializer(many=True)
    remark = serializers.CharField()


class ImportRefusalSerializer(serializers.Serializer[Any]):
    row = serializers.IntegerField()
    field = serializers.CharField()
    message = serializers.CharField()


class ImportReportSerializer(serializers.Serializer[Any]):
    saved = serializers.BooleanField()
    rows = serializers.IntegerField()
    parts = ImportTallySerializer()
    records = ImportTallySerializer()
    refused_rows = serializers.IntegerField()
    added = ImportOutcomeSerializer(many=True, help_text=f"The first {MAX_LISTED}.")
    changed = ImportOutcomeSerializer(many=True, help_text=f"The first {MAX_LISTED}.")
    refused = ImportRefusalSerializer(many=True, help_text=f"The first {MAX_LISTED}.")
    columns = serializers.DictField(
        child=serializers.CharField(), help_text="The title under which each field was found."
    )
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was assumed.")


class ImportView(APIView):
    parser_classes = [MultiPartParser, JSONParser]

    @extend_schema(operation_id="catalogue_import", request=ImportSerializer, responses=ImportReportSerializer)
    def post(self, request: Request) -> Response:
        """Import parts, prices and reliability records from a table: all of them or, with status 400, none."""
        form = ImportSerializer(data=request.data)
        form.is_valid(raise_exception=True)
        given = form.validated_data
        if upload := given.get("file"):
            source = Source(
                upload.read(MAX_FILE_BYTES + 1), upload.name, given["encoding"], given["sheet"], given["decimal"]
            )
        else:
            source = Source.from_text(given["text"], decimal=given["decimal"])
        file = read_catalogue_table(source, given["columns"])
        save = not given["preview"]
        options = {name: given[name] for name in ("library", "currency", "fill_down")}
        report = import_table(user_of(request), file, save=save, **options)
        if save and not report.saved:
            raise report.refusal()
        return Response(ImportReportSerializer(report).data)


class ExportView(APIView):
    content_negotiation_class = FileWhateverIsAccepted

    @extend_schema(
        operation_id="catalogue_export",
        parameters=[
            OpenApiParameter("format", enum=list(TABLE_TYPES), default="csv"),
            OpenApiParameter("content", enum=list(CONTENTS), default="parts"),
        ],
        responses={(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in TABLE_TYPES.values()},
    )
    def get(self, request: Request) -> HttpResponse:
        """Export the catalogue as a table that imports again unchanged. Takes the filters of /api/v1/components/."""
        query = request.query_params
        user = user_of(request)
        return export_catalogue(user, query, query.get("format", "csv"), query.get("content", "parts")).as_download()
