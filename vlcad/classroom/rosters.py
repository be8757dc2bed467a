"""Enrols a list of students, making accounts for those who have none."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from itertools import count

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.text import slugify

from components.errors import ConflictError, InputError, Problem
from components.tables import Column, Source, quoted, read_records
from vlcad.classroom.codes import START_CODE_LIFE, new_start_code
from vlcad.classroom.models import Course, Enrolment
from vlcad.personal import LOCAL_USERNAME

MAX_STUDENTS = 1000

_FULL = f"A course holds at most {MAX_STUDENTS:,} students."
_STRUCK_THROUGH = str.maketrans("ŁłØøĐđ", "LlOoDd")
_COLUMNS = tuple(
    Column(name, label, aliases, type="text", required=False)
    for name, label, aliases in (
        ("name", "Name", ("full name", "student", "student name", "ФИО", "ПІБ", "студент", "姓名")),
        ("first_name", "First name", ("given name", "forename", "Vorname", "имя", "ім'я")),
        ("last_name", "Last name", ("surname", "family name", "Nachname", "фамилия", "прізвище")),
        ("username", "Username", ("login", "user", "account", "логин", "логін")),
        ("student_number", "Student number", ("student id", "id", "id number", "SIS user id", "Matrikelnummer")),
    )
)
_LONGEST = {"name": 150, "first_name": 140, "last_name": 140, "username": 150, "student_number": 50}


@dataclass(frozen=True)
class Entry:
    name: str
    username: str
    student_number: str


@dataclass
class Outcome:
    made: int = 0
    existing: int = 0
    """Enrolled with the account that they had."""
    corrected: int = 0
    """Already in the course, under another name or number."""
    already_in: int = 0


def _entry(cells: dict[str, str]) -> Entry:
    if any(len(text) > _LONGEST[column] for column, text in cells.items()):
        raise InputError("A cell is too long for a name or a number.")
    username = unicodedata.normalize("NFKC", cells.get("username", ""))
    if not re.fullmatch(r"[\w.@+-]{0,150}", username) or username.casefold() == LOCAL_USERNAME:
        raise InputError(f"{quoted(username)} cannot be a username. Use letters, digits and @ . + - _.")
    first, last, whole = (cells.get(column, "") for column in ("first_name", "last_name", "name"))
    # Beside a column of first names, “Name” may be the surname or the whole name.
    if not (first and last) and whole:
        is_whole = set((first or last).split()) <= set(whole.replace(",", " ").split())
        first, last = (whole, "") if is_whole else (first or whole, last or whole)
    if not (name := f"{first} {last}".strip() or username):
        raise InputError("There is no name. Title the column “Name”, or give “First name” and “Last name”.")
    return Entry(name, username, cells.get("student_number", ""))


def read_roster(source: Source) -> tuple[list[Entry], list[str]]:
    """The students, and notes on how the table was read."""
    records = read_records(source, _COLUMNS, max_rows=MAX_STUDENTS)
    if len(records.headers) > 1 and not any(records.headers.values()):
        raise InputError("The columns have no titles. Add a first row, such as: Name, Student number, Username.")
    entries, problems = [], []
    for number, row in zip(records.row_numbers, records.rows, strict=True):
        try:
            entries.append(_entry({column: " ".join(str(cell).split()) for column, cell in row.items()}))
        except InputError as error:
            problems.append(Problem(str(error), row=number))
    unique = {
        "username": [entry.username.casefold() for entry in entries],
        "student number": [entry.student_number for entry in entries],
    }
    for what, cells in unique.items():
        repeated = [(cell, times) for cell, times in Counter(cells).items() if cell and times > 1]
        problems += [Problem(f"The {what} {quoted(cell)} is listed {times} times.") for cell, times in repeated]
    if problems:
        raise InputError.of(problems)
    return entries, records.notes


def read_pasted(text: str) -> tuple[list[Entry], list[str]]:
    """A table with titles, or else one name a line, in which a comma is part of the name."""
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    has_titles = any(column.closeness(cell.strip()) for cell in re.split("[,;]", lines[0]) for column in _COLUMNS)
    if has_titles or "\t" in text:
        return read_roster(Source.from_text(text))
    return [_entry({"name": line}) for line in lines], []


def _without_accents(name: str) -> str:
    """Of Latin letters, since a laboratory's keyboard may lack them."""
    letters = unicodedata.normalize("NFC", name).translate(_STRUCK_THROUGH)
    return "".join(base if (base := unicodedata.normalize("NFD", one)[0]).isascii() else one for one in letters)


def _free_username(name: str, taken: set[str]) -> str:
    stem = slugify(_without_accents(name), allow_unicode=True).replace("-", ".")[:40] or "student"
    numbered = (f"{stem}{number}" for number in count(2))
    username = stem if stem.casefold() not in taken else next(each for each in numbered if each.casefold() not in taken)
    taken.add(username.casefold())
    return username


def give_start_code(enrolment: Enrolment) -> None:
    enrolment.start_code, enrolment.start_code_expires_at = new_start_code(), timezone.now() + START_CODE_LIFE


def renew_start_codes(enrolments: list[Enrolment]) -> None:
    for enrolment in enrolments:
        give_start_code(enrolment)
    Enrolment.objects.bulk_update(enrolments, ["start_code", "start_code_expires_at"])


def enrol(course: Course, entries: list[Entry]) -> Outcome:
    """All or nothing. The same roster twice adds nobody, and an account that exists is never changed."""
    if len(entries) > MAX_STUDENTS:
        raise InputError(_FULL)
    try:
        with transaction.atomic():
            Course.objects.select_for_update().get(pk=course.pk)
            return _enrol(course, entries)
    except IntegrityError as error:
        raise ConflictError("Somebody took one of the names at that moment. Nothing was added; try again.") from error


def _correct(enrolment: Enrolment, entry: Entry) -> bool:
    """Takes what the row gives, and says whether any of it was new. A row with no name has its username for one."""
    before = enrolment.name, enrolment.student_number
    enrolment.name = enrolment.name if entry.name == entry.username else entry.name
    enrolment.student_number = entry.student_number or enrolment.student_number
    return before != (enrolment.name, enrolment.student_number)


def _enrol(course: Course, entries: list[Entry]) -> Outcome:
    accounts = {username.casefold(): pk for username, pk in User.objects.values_list("username", "pk")}
    taken = {*accounts, LOCAL_USERNAME, *(entry.username.casefold() for entry in entries)}
    present = list(course.enrolments.all())
    by_account: dict[int | None, Enrolment] = {enrolment.student_id: enrolment for enrolment in present}
    namesakes = Counter((enrolment.name.casefold(), enrolment.student_number) for enrolment in present)
    outcome, users, enrolments, corrected = Outcome(), [], [], []
    for entry in entries:
        account, person = accounts.get(entry.username.casefold()), (entry.name.casefold(), entry.student_number)
        if account in by_account and _correct(by_account[account], entry):
            corrected.append(by_account[account])
            continue
        if account in by_account or account == course.teacher_id or (not entry.username and namesakes[person] > 0):
            namesakes[person] -= 1
            outcome.already_in += 1
            continue
        enrolment = Enrolment(course=course, name=entry.name, student_number=entry.student_number)
        enrolments.append(enrolment)
        if account:
            enrolment.student_id = account
            outcome.existing += 1
        else:
            users.append(
                User(username=entry.username or _free_username(entry.name, taken), password=make_password(None))
            )
            enrolment.student, enrolment.made_account = users[-1], True
            give_start_code(enrolment)
            outcome.made += 1
    if len(present) + len(enrolments) > MAX_STUDENTS:
        raise InputError(_FULL)
    User.objects.bulk_create(users)
    Enrolment.objects.bulk_create(enrolments)
    outcome.corrected = Enrolment.objects.bulk_update(corrected, ["name", "student_number"])
    return outcome
