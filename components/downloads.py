"""A file as the reply to a request."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

TABLE_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MEDIA_TYPES = TABLE_TYPES | {"pdf": "application/pdf", "json": "application/json"}


def download(name: str, content: bytes) -> HttpResponse:
    """The name's ending gives the type."""
    media_type = MEDIA_TYPES[name.rpartition(".")[2]]
    return HttpResponse(content, media_type, headers={"Content-Disposition": content_disposition_header(True, name)})
