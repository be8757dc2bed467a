"""One shape for every error of the API, limits that say when to come back, and the content policy."""

import jsonschema
import pytest
from django.db import OperationalError
from django.test import Client

from reliability import runs
from reliability.api.analyses import AnalysisViewSet
from reliability.kind.registry import get_kind
from reliability.models import Analysis
from vlcad.api_schema import add_errors_and_sign_in

ANALYSES = "/api/v1/analyses/"
SHAPE = add_errors_and_sign_in({"components": {}, "paths": {}})["components"]["schemas"]["Error"]


def refusal(response):
    jsonschema.validate(response.json(), SHAPE)
    return response.status_code, response.json()["error"]["code"]


@pytest.mark.parametrize(
    ("method", "path", "options", "expected"),
    [
        ("GET", "/api/v2/nothing/", {}, (404, "not_found")),
        ("POST", "/api/v1/analyses/no/such/", {}, (404, "not_found")),
        ("GET", f"{ANALYSES}not-an-id/", {}, (404, "not_found")),
        ("GET", f"{ANALYSES}?page=9", {}, (404, "not_found")),
        ("GET", f"{ANALYSES}?status=lost", {}, (400, "invalid")),
        ("PUT", ANALYSES, {}, (405, "method_not_allowed")),
        ("POST", ANALYSES.rstrip("/"), {}, (404, "not_found")),
        ("POST", ANALYSES, {"data": "{", "content_type": "application/json"}, (400, "parse_error")),
        ("POST", ANALYSES, {"data": "[" * 100_000, "content_type": "application/json"}, (400, "parse_error")),
        (
            "POST",
            "/api/v1/components/",
            {"data": r"""{"\ud800": 1}""", "content_type": "application/json"},
            (400, "invalid"),
        ),
        ("POST", ANALYSES, {"data": "x", "content_type": "text/plain"}, (415, "unsupported_media_type")),
        ("POST", ANALYSES, {"data": "x", "content_type": "multipart/form-data"}, (400, "parse_error")),
        ("GET", ANALYSES, {"headers": {"Accept": "text/csv"}}, (406, "not_acceptable")),
        ("GET", ANALYSES, {"headers": {"Origin": "http://elsewhere.test"}}, (403, "permission_denied")),
        ("GET", f"{ANALYSES}?{'a&' * 6000}", {}, (400, "invalid")),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_refusal_has_the_one_shape(client, owner, method, path, options, expected):
    assert refusal(client.generic(method, path, **options)) == expected


def test_a_body_past_the_limit_is_refused(client, owner, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    response = client.post(ANALYSES, {"kind": "x" * 200}, "application/json")
    assert (refusal(response), "larger than" in response.text) == ((400, "invalid"), True)


@pytest.mark.parametrize(
    ("fault", "expected"), [(KeyError, (500, "server_error")), (OperationalError, (503, "unavailable"))]
)
def test_a_fault_of_the_server_has_it_too_and_gives_nothing_away(owner, monkeypatch, fault, expected):
    def break_down(view):
        raise fault("a private detail")

    monkeypatch.setattr(AnalysisViewSet, "get_queryset", break_down)
    response = Client(raise_request_exception=False).get(ANALYSES)
    assert (refusal(response), "private" in response.text) == (expected, False)


def test_a_shared_server_asks_for_a_token(client, shared_mode):
    assert refusal(client.get(ANALYSES)) == (401, "not_authenticated")


def test_the_rate_limit_is_each_users_own(client, shared_mode, settings, teammate, outsider):
    settings.VLCAD_API_REQUESTS_A_MINUTE = 3
    client.force_login(teammate)
    *allowed, refused = (client.get(ANALYSES) for _ in range(4))
    assert ([reply.status_code for reply in allowed], refusal(refused)) == ([200] * 3, (429, "throttled"))
    assert 0 < int(refused["Retry-After"]) <= 60
    client.force_login(outsider)
    assert client.get(ANALYSES).status_code == 200


def test_a_full_queue_is_refused_until_there_is_room(client, owner, outsider, settings):
    settings.ANALYSES_PER_USER = 1
    Analysis.objects.create(owner=outsider, kind="life-test", input={}, status="running")
    running = Analysis.objects.create(owner=owner, kind="life-test", input={}, status="running")
    example = get_kind("life-test").examples[0]
    body = {"kind": "life-test", "input": example.input()}
    refused = client.post(ANALYSES, body, "application/json")
    assert (refusal(refused), refused["Retry-After"]) == ((429, "queue_full"), "10")
    page = client.post(f"/analyze/life-test/examples/{example.name}/")
    assert (page.status_code, "cancel one" in page.text) == (429, True)
    runs.cancel(running)
    assert client.post(ANALYSES, body, "application/json").status_code == 201


@pytest.mark.parametrize("path", ["/", "/analyses/", "/api/docs/", "/nothing/"])
def test_pages_allow_no_inline_or_foreign_code(client, owner, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src 'self';" in policy
    assert "unsafe" not in policy
