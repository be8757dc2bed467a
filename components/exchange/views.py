"""The import page, and the download behind the catalogue's export links.

The page posts the file again with every step, so nothing is kept on the server between a preview and its import.
"""

from dataclasses import replace
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from components.access import is_curator, user_of
from components.errors import InputError
from components.exchange.columns import CatalogueTable, read_catalogue_table
from components.exchange.exporting import export_catalogue
from components.exchange.forms import ImportForm, header_digest
from components.exchange.importing import import_table
from components.tables import MAX_FILE_BYTES, MAX_ROWS

EXAMPLE = """\
Part number\tManufacturer\tGroup\tPackage\tOperating temperature\tPrice (USD)\tFailure rate (FIT)\tSource\tIllustrative
DEMO-OPA1\tExample Devices\toperational amplifier\tSOIC-8\t-40°C~+85°C\t0.42\t2.1\tInvented for this example\tyes
DEMO-R10K\tExample Passives\tresistor\t0402\t-55°C~+155°C\t0.002\t0.1\tInvented for this example\tyes
DEMO-LDO33\tExample Devices\tlinear regulator\tSOT-23-5\t-40°C~+125°C\t0.18\t\t\tyes
"""


@require_http_methods(["GET", "POST"])
def import_page(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    context: dict[str, Any] = {"max_megabytes": MAX_FILE_BYTES >> 20, "max_rows": MAX_ROWS}
    curator = is_curator(user) and not settings.VLCAD_PERSONAL
    if request.method == "POST":
        form = ImportForm(request.POST, request.FILES, curator=curator)
    else:
        form = ImportForm({"text": EXAMPLE} if "example" in request.GET else None, curator=curator)
    if form.is_valid():
        try:
            file = _with_chosen_columns(read_catalogue_table(form.source()), request.POST)
            context |= {"file": file, "choices": _column_choices(file), "digest": header_digest(file.table.header)}
            options = {
                name: form.cleaned_data[name] for name in ("library", "currency", "fill_down") if name in form.fields
            }
            context["report"] = import_table(user, file, save="save" in request.POST, **options)
        except InputError as error:
            context["problems"] = error.problems
    elif form.is_bound:
        context["problems"] = [message for found in form.errors.values() for message in found]
    template = "exchange/preview.html" if request.headers.get("HX-Request") else "exchange/import.html"
    return render(request, template, context | {"form": form}, status=400 if "problems" in context else 200)


def _with_chosen_columns(file: CatalogueTable, chosen: QueryDict) -> CatalogueTable:
    if chosen.get("digest") != header_digest(file.table.header):
        return file
    known = {column.name for column in file.columns}
    places: dict[str, int] = {}
    for index, name in enumerate(chosen.getlist("column")[: len(file.table.header)]):
        # Of two columns read as one field, the user has just chosen the one that was not found by its title.
        if name in known and (name not in places or file.places.get(name) != index):
            places[name] = index
    return replace(file, places=places)


def _column_choices(file: CatalogueTable) -> list[dict[str, Any]]:
    names = {index: name for name, index in file.places.items()}
    return [
        {
            "title": title or f"Column {index + 1}",
            "name": names.get(index, ""),
            "sample": " · ".join(
                [*dict.fromkeys(filter(None, (row.cells[index] for row in file.table.rows[:200])))][:2]
            ),
        }
        for index, title in enumerate(file.table.header)
    ]


@require_GET
def export_download(request: HttpRequest) -> HttpResponse:
    query, user = request.GET, user_of(request)
    try:
        return export_catalogue(user, query, query.get("format", "csv"), query.get("content", "parts")).as_download()
    except InputError as error:
        messages.error(request, f"Nothing was exported. {error}")
        return redirect("part-list")
