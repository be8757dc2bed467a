"""xlsx, xlsb, xls and ods. They are parsed in a child process, since a damaged one can abort the parser."""

import io
import json
import subprocess
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO

from components.errors import InputError
from components.tables import limits
from components.tables.cells import Sheet, make_sheet, quoted
from components.tables.markup import entity_refusal

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_TIMEOUT_SECONDS = 300


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, max_rows: int, notes: list[str]) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_archive(data)
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(limits.MAX_CELLS), str(limits.MAX_SHEETS)]
    with tempfile.TemporaryFile() as output:
        try:
            child = subprocess.run(command, input=data, stdout=output, stderr=subprocess.PIPE, timeout=_TIMEOUT_SECONDS)
        except subprocess.TimeoutExpired:
            raise InputError("The workbook takes too long to read. Save the table as CSV.") from None
        if child.returncode:
            raise _refusal(child.stderr.decode(errors="replace"))
        output.seek(0)
        sheets = []
        while line := output.readline():
            about = json.loads(line)
            sheet = make_sheet(about["name"], _rows(output), max_rows)
            sheets.append(replace(sheet, hidden=about["hidden"], struck_rows=frozenset(about["struck"])))
            if about["merged"]:
                notes.append(
                    f"In sheet {quoted(about['name'])}, a cell merged over several rows counts in each of them."
                )
    return sheets


def _rows(output: IO[bytes]) -> Iterator[tuple[int, list[str | float]]]:
    while batch := json.loads(output.readline()):
        yield from batch


def _refusal(complaint: str) -> Exception:
    if "ModuleNotFoundError" in complaint:
        return RuntimeError(complaint)
    if "too many sheets" in complaint:
        return InputError(f"The file has more than {limits.MAX_SHEETS} sheets, which is the limit.")
    if any(
        sign in complaint
        for sign in ("too many cells", "Cell limit", "memory allocation", "MemoryError", "capacity overflow")
    ):
        return limits.too_many_cells()
    if "password" in complaint.lower():
        return InputError("The workbook is protected by a password. Save a copy without one.")
    return _damaged()


def _damaged() -> InputError:
    return InputError("The file is damaged, or is not a spreadsheet. Open it and save it again as xlsx or CSV.")


def _check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            unpacked = sum(member.file_size for member in members)
            if unpacked > min(limits.MAX_UNPACKED_BYTES, max(limits.MAX_FILE_BYTES, limits.MAX_INFLATION * len(data))):
                raise InputError(
                    f"The file unpacks to {unpacked >> 20:,} MB, which is past the limit. Save the table as CSV."
                )
            if not any(member.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for member in members):
                raise InputError("The file is an archive or a document, not a spreadsheet. Give the table itself.")
            for member in members[:1000]:
                if member.filename.endswith((".xml", ".rels")):
                    with archive.open(member) as content:
                        if b"<!ENTITY" in content.read(16_384):
                            raise entity_refusal()
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError):
        raise _damaged() from None
