"""A design's file: upload, the preview of its columns, new revisions, and export."""

import base64
import binascii
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from components.access import user_of
from components.bom import ROLES, read_bom
from components.downloads import TABLE_TYPES, download
from components.errors import InputError
from reliability.designs import exchange, store
from reliability.designs.files import design_from_file, raw_table, revise_from_file
from reliability.kind.form import file_bytes
from reliability.kind.reading import column_choices, reading_settings, source_of
from reliability.models import BomFile, Design
from reliability.views.common import form_page
from reliability.views.designs import design_page, find_design, seen_revision

# A refused file travels back inside the form, so that a remedy needs no second upload.
_MAX_CARRIED_BYTES = 2 * 2**20
_AUTOMATIC = "auto"
_SAMPLE_ROWS = 6
_MAX_SKIPPED_SHOWN = 500


def _settings(request: HttpRequest) -> dict[str, str]:
    given = reading_settings({key: request.POST.get(key, "") for key in request.POST})
    return {key: value for key, value in given.items() if value != _AUTOMATIC}


def _posted_file(request: HttpRequest) -> tuple[bytes, str]:
    file: Any = request.FILES.get("file")
    if file:
        return file_bytes(file), file.name
    try:
        content = base64.b64decode(request.POST.get("carried", ""))
    except (binascii.Error, ValueError):
        content = b""
    return content or request.POST.get("pasted", "").encode(), request.POST.get("file_name", "")


def _columns(content: bytes, name: str, settings: Mapping[str, str], found: Mapping[str, int]) -> dict[str, Any]:
    """What `designs/preview.html` and `designs/columns.html` need."""
    try:
        table = raw_table(content, name, settings)
    except InputError:
        return {"options": settings}
    header, sample = table.header, [row.cells for row in table.rows[:_SAMPLE_ROWS]]
    titles = [(f"#{index + 1}", title or f"column {index + 1}") for index, title in enumerate(header)]
    roles = [
        (role, label, settings.get(f"column.{role}", _AUTOMATIC), titles[found[role]][1] if role in found else "")
        for role, label in ROLES.items()
    ]
    used = [[ROLES[role] for role, index in found.items() if index == place] for place in range(len(header))]
    return {"options": settings, "titles": titles, "used": used, "sample": sample, "roles": roles}


def _refusal(request: HttpRequest, content: bytes, name: str, error: InputError) -> dict[str, Any]:
    carried = base64.b64encode(content).decode() if len(content) <= _MAX_CARRIED_BYTES else ""
    return {"error": error, "file_name": name, "carried": carried} | _columns(content, name, _settings(request), {})


@require_POST
def upload(request: HttpRequest) -> HttpResponse:
    content, name = _posted_file(request)
    try:
        return redirect(design_from_file(user_of(request), content, name, _settings(request)))
    except InputError as error:
        return render(request, "designs/refused.html", _refusal(request, content, name, error), status=400)


@require_POST
def revise(request: HttpRequest, pk: int) -> HttpResponse:
    design = find_design(request, pk)
    content, name = _posted_file(request)
    try:
        with store.changing(design, seen_revision(request)):
            revise_from_file(design, user_of(request), content, name, _settings(request))
    except InputError as error:
        design.refresh_from_db()
        context = _refusal(request, content, name, error) | {"design": design}
        return render(request, "designs/refused.html", context, status=400)
    messages.success(request, "The new revision is in place, with your corrections.")
    return redirect("design-file", design.pk)


@form_page
def file(request: HttpRequest, pk: int) -> HttpResponse:
    """A POST reads the stored file again with other columns."""
    design, user, error = find_design(request, pk), user_of(request), None
    stored = BomFile.objects.filter(design=design).first()
    if stored is None:
        return design_page(request, "designs/file.html", design, {})
    content, settings = bytes(stored.content), stored.settings
    if request.method == "POST":
        try:
            with store.changing(design, seen_revision(request)):
                revise_from_file(design, user, content, stored.name, settings := _settings(request))
            messages.success(request, "The file has been read again.")
            return redirect("design-file", design.pk)
        except InputError as problem:
            error = problem
            design.refresh_from_db()
    bom = read_bom(source_of(content, stored.name, stored.settings), column_choices(stored.settings))
    context = {"file": stored, "bom": bom, "error": error, "skipped": bom.skipped[:_MAX_SKIPPED_SHOWN]}
    context |= {"row_count": len({line.source_row for line in bom.lines}), "is_export": exchange.is_export(bom.header)}
    context |= _columns(content, stored.name, settings, bom.columns)
    return design_page(request, "designs/file.html", design, context, error)


def export_response(design: Design, file_format: str) -> HttpResponse:
    if file_format not in TABLE_TYPES:
        raise Http404
    name = "".join(letter if letter.isalnum() or letter in " -_()" else "_" for letter in design.name)
    return download(f"{name}.{file_format}", exchange.export_design(design, file_format))


@require_safe
def export(request: HttpRequest, pk: int, file_format: str) -> HttpResponse:
    design = find_design(request, pk)
    try:
        return export_response(design, file_format)
    except InputError as error:
        return design_page(request, "designs/file.html", design, {"error": error}, error)
