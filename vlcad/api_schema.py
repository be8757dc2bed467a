"""The OpenAPI schema: what all routes share, requests to try, and a generator that works once."""

import json
from functools import cache
from typing import Any

from django.conf import settings
from drf_spectacular.generators import SchemaGenerator

from reliability.kind.registry import all_kinds

_ERROR_SCHEMA = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": {
            "type": "object",
            "required": ["code", "message", "problems"],
            "properties": {
                "code": {"type": "string", "examples": ["invalid", "not_found", "throttled"]},
                "message": {"type": "string"},
                "problems": {
                    "type": "array",
                    "items": {
                        "type": "object",
                        "required": ["message", "field", "row"],
                        "properties": {
                            "message": {"type": "string"},
                            "field": {"type": "string", "description": "A dotted path in the input, or empty."},
                            "row": {"type": ["integer", "null"], "description": "Of a table, counted from 1."},
                        },
                    },
                },
            },
        }
    },
}


def add_errors_and_sign_in(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """A post-processing hook of drf-spectacular."""
    result["components"].setdefault("schemas", {})["Error"] = _ERROR_SCHEMA
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    retry_after = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}
    errors = {
        "429": {"description": "Too many requests or unfinished analyses", "content": content, "headers": retry_after},
        "4XX": {"description": "Refused", "content": content},
        "5XX": {"description": "A fault of the server, or its database is down", "content": content},
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            operation["responses"] = operation["responses"] | {
                status: reply for status, reply in errors.items() if status not in operation["responses"]
            }
    if not settings.VLCAD_PERSONAL:
        token = {"type": "http", "scheme": "bearer", "description": "Make a token on your account's page."}
        result["components"]["securitySchemes"] = {"token": token}
        result["security"] = [{"token": []}]
    return result


def _example_bodies() -> dict[str, dict[str, Any]]:
    """By resource and title. Of a kind's examples, the shortest is the easiest to edit."""
    inputs = {
        kind.name: min((example.credited_input() for example in kind.examples), key=lambda data: len(json.dumps(data)))
        for kind in all_kinds()
    }
    lines = [{"designators": "R1-R4", "value": "10k"}, {"designators": "U1", "part_number": "LM358DR2G"}]
    return {
        "analyses": {name: {"kind": name, "input": data} for name, data in inputs.items()},
        "designs": {"design": {"name": "Amplifier", "conditions": {"use_temp_c": 40}, "lines": lines}},
        "components": {"part": {"part_number": "MY-R1", "group": "resistor", "parameters": {"resistance": "4k7"}}},
    }


def add_examples(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """A post-processing hook. Without these, "Try it out" offers a body made of defaults, which is refused."""
    for resource, bodies in _example_bodies().items():
        content = result["paths"][f"/api/v1/{resource}/"]["post"]["requestBody"]["content"]["application/json"]
        content["examples"] = {title: {"value": body} for title, body in bodies.items()}
    return result


@cache
def _schema(is_personal: bool) -> Any:
    """The mode is all that it depends on."""
    return SchemaGenerator().get_schema(public=True)


class OnceOnlyGenerator(SchemaGenerator):
    """Anyone may ask for the schema, and it takes a second to make."""

    def get_schema(self, request: Any = None, public: bool = False) -> Any:
        return _schema(settings.VLCAD_PERSONAL)
