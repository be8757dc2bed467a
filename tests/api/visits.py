"""One request, made as one user and then undone, with all that it showed and the SQL that it ran."""

import io
import json
import re
import zipfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

_WRITE = re.compile(r'\s*(INSERT INTO|UPDATE|DELETE FROM) (?!"django_session")')


@dataclass(frozen=True)
class File:
    name: str
    text: str


@dataclass(frozen=True)
class Visit:
    method: str
    address: str
    body: Any = field(default_factory=dict)

    def __str__(self):
        return f"{self.method} {self.address}"


@dataclass(frozen=True)
class Reply:
    status: int
    location: str
    text: str
    """Its content, unpacked if it is a workbook, with its headers and the messages that it left for the next page."""
    statements: list[str]
    error: BaseException | None

    @property
    def has_written(self):
        return any(map(_WRITE.match, self.statements))


def filled(template, ids):
    """Puts ids in the place of each `{name}`. One that stands alone stays a number."""
    if isinstance(template, dict):
        return {key: filled(inner, ids) for key, inner in template.items()}
    if isinstance(template, list):
        return [filled(inner, ids) for inner in template]
    if isinstance(template, File):
        return SimpleUploadedFile(template.name, filled(template.text, ids).encode())
    if not isinstance(template, str):
        return template
    if (alone := re.fullmatch(r"\{(\w+)\}", template)) and isinstance(ids[alone[1]], int):
        return ids[alone[1]]
    return re.sub(r"\{(\w+)\}", lambda name: str(ids[name[1]]), template)


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def _text_of(response):
    content = b"".join(response.streaming_content) if response.streaming else response.content
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as workbook:
            content = b"".join(map(workbook.read, workbook.namelist()))
    shown = [
        response.get("Location", ""),
        response.get("Content-Disposition", ""),
        *get_messages(response.wsgi_request),
    ]
    return "\n".join([content.decode(errors="replace"), *map(str, shown)])


class Browser:
    """It has the same cookies at every request, so not even signing out affects the next."""

    def __init__(self, user):
        self._client = Client(raise_request_exception=False)
        if user:
            self._client.force_login(user)
        self._cookies = {name: cookie.value for name, cookie in self._client.cookies.items()}

    def send(self, visit, ids):
        address, body, statements = filled(visit.address, ids), filled(visit.body, ids), []
        if address.startswith("/api/") and not any(isinstance(value, File) for value in visit.body.values()):
            content = json.dumps(body), "application/json"
        else:
            content = encode_multipart(BOUNDARY, body), MULTIPART_CONTENT

        def note(execute, sql, *arguments):
            statements.append(sql)
            return execute(sql, *arguments)

        self._client.cookies.clear()
        self._client.cookies.load(self._cookies)
        with connection.execute_wrapper(note):
            response = self._client.generic(visit.method, address, *content)
        return Reply(
            status=response.status_code,
            location=response.get("Location", ""),
            text=_text_of(response),
            statements=statements,
            error=response.exc_info and response.exc_info[1],
        )
