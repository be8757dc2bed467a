"""What every API resource shares: its paging, its rate limit, and one shape for errors."""

import traceback
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.core.exceptions import ValidationError as ModelValidationError
from rest_framework import exceptions
from rest_framework.pagination import PageNumberPagination
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.throttling import UserRateThrottle

from components.errors import InputError, Problem
from vlcad.errors import TOO_LARGE, error_body, error_headers


class Pagination(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 1000


class RateLimit(UserRateThrottle):
    """For each user, so that a class behind one address does not share it. Personal mode has none."""

    def get_rate(self) -> str | None:
        return None if settings.VLCAD_PERSONAL else f"{settings.VLCAD_API_REQUESTS_A_MINUTE}/minute"


def _problems(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, path if key in ("non_field_errors", "__all__") else (*path, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield Problem(str(detail), ".".join(path))


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every refusal is `{"error": {"code", "message", "problems": [{"message", "field", "row"}]}}`."""
    # DRF's views read the settings that name this module.
    from rest_framework.views import exception_handler

    if isinstance(error, RequestDataTooBig):
        error = InputError(TOO_LARGE)
    # DRF's parser lets this one failure of the JSON decoder through.
    if isinstance(error, RecursionError) and traceback.extract_tb(error.__traceback__)[-1].name == "raw_decode":
        error = exceptions.ParseError("The JSON is nested too deeply.")
    if isinstance(error, ModelValidationError):
        error = exceptions.ValidationError(as_serializer_error(error))
    if isinstance(error, exceptions.ValidationError):
        error = InputError.of(_problems(error.detail))
    if isinstance(error, InputError):
        return Response(error_body(error.code, error), status=error.http_status, headers=error_headers(error))
    response = exception_handler(error, context)
    if response is not None:
        detail = response.data.get("detail", response.data) if isinstance(response.data, dict) else response.data
        code = getattr(detail, "code", None) or getattr(error, "default_code", "error")
        response.data = error_body(code, InputError.of(_problems(detail)))
    return response
