"""A design's Channel tab: its signal path, and the budget of that."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from components.access import user_of
from components.errors import InputError
from reliability import runs
from reliability.analyses.channel.editor import PathEditor
from reliability.analyses.channel.resolve import device_of, find_components
from reliability.analyses.channel.saved import offered_lines, set_path, suggested_path
from reliability.designs import store
from reliability.models import Design
from reliability.reuse import up_to_date_analysis
from reliability.views.analyses import PAGE_WAIT_SECONDS, result_context
from reliability.views.common import form_page
from reliability.views.designs import design_page, find_design, seen_revision


def _budget(request: HttpRequest, design: Design) -> dict[str, Any]:
    """Raises `InputError` if a line or part that the saved path names has gone."""
    analysis = up_to_date_analysis("channel", {"design": design.pk}, user_of(request), design.name)
    return result_context(runs.wait(analysis, PAGE_WAIT_SECONDS))


@form_page
def design_channel(request: HttpRequest, pk: int) -> HttpResponse:
    design, user = find_design(request, pk), user_of(request)
    context: dict[str, Any] = {"revision": design.revision}
    error, action = None, request.POST.get("action", "save")
    if request.method != "POST":
        editor = PathEditor.of(design.channel or suggested_path(design))
        try:
            context |= _budget(request, design) if design.channel else {}
        except InputError as problem:
            editor.show(problem)
            context["is_broken"] = True
    elif action in ("save", "clear"):
        editor = PathEditor.posted(request.POST)
        try:
            path = editor.read() if action == "save" else None
            with store.changing(design, seen_revision(request)):
                set_path(design, user, path)
            return redirect("design-channel", design.pk)
        except InputError as problem:
            editor.show(error := problem)
            design.refresh_from_db()
    else:
        editor = PathEditor.posted(request.POST)
        editor.rearrange(action)
    if request.method == "POST":
        # After a conflict the user has been told, and saving again is their choice to overwrite.
        context["revision"] = design.revision if isinstance(error, store.Conflict) else seen_revision(request)
    editor.suggest(find_components(editor.component_names, device_of(design, user), user))
    context |= {"editor": editor, "lines": offered_lines(design)}
    return design_page(request, "variants/channel.html", design, context, error)
