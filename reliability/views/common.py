"""What views have in common, here and in the accounts and the classroom."""

from collections.abc import Mapping
from typing import TypeVar

from django.forms import BaseForm
from django.http import Http404, HttpRequest, QueryDict
from django.views.decorators.http import require_http_methods

_Entry = TypeVar("_Entry")

form_page = require_http_methods(["GET", "HEAD", "POST"])


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def status_of(form: BaseForm) -> int:
    return 400 if form.errors else 200


def entry_or_404(entries: Mapping[str, _Entry], name: str) -> _Entry:
    if name not in entries:
        raise Http404
    return entries[name]
