"""An import from end to end. A preview takes the same path and only leaves out the writes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from components import access
from components.errors import InputError
from components.exchange.columns import CatalogueTable
from components.exchange.comparing import Entered, changed_fields, differences, entered
from components.exchange.parts import DEFAULT_CURRENCY, LIBRARY, Draft, choose_draft
from components.exchange.records import Match, match_records, updated_values, with_defaults
from components.exchange.report import Action, ImportReport, Outcome, Subject
from components.exchange.rows import Entry, RowReader
from components.models import Part, ReliabilityRecord
from components.tables import Row
from components.writing import save_validated, validate

_CHUNK_PARTS = 2_000


def import_table(
    user: User, file: CatalogueTable, *, save: bool, library: bool = False, currency: str = "", fill_down: bool = False
) -> ImportReport:
    """Add and change parts, prices and records: all of them, or none if any row is refused.

    They become the user's own, or with `library` the common library's. `currency` is that of prices that show none.
    With `fill_down`, an empty manufacturer, group or technology repeats the one above.
    """
    if library and not access.is_curator(user):
        raise InputError("Only a curator can import into the common library.", field="library")
    if not re.fullmatch("([A-Za-z]{3})?", currency):
        raise InputError("Give a three-letter code such as USD or EUR.", field="currency")
    run = _Import(user, file, RowReader(file, currency, fill_down), library, save)
    if not save:
        return run.run()
    with transaction.atomic():
        # Two imports of one file at once would both find its records missing.
        User.objects.select_for_update(no_key=True).get(pk=user.pk)
        report = run.run()
        report.saved = not report.refused_rows
        transaction.set_rollback(not report.saved)
    return report


class _Import:
    def __init__(self, user: User, file: CatalogueTable, reader: RowReader, library: bool, save: bool) -> None:
        self._user, self._reader, self._table, self._save = user, reader, file.table, save
        self._owner = None if library else user
        self._file_name = file.name or "a pasted table"
        columns = {name: file.table.header[index] for name, index in file.places.items()}
        self._report = ImportReport(rows=len(file.table.rows), columns=columns, notes=file.table.notes)
        self._refused: set[tuple[str, int]] = set()
        self._parts_to_save: list[Part] = []
        self._records_to_save: list[ReliabilityRecord] = []
        self._editable_parts: set[int] = set()
        self._editable_records: set[int] = set()

    def run(self) -> ImportReport:
        unreadable = {problem.row for problem in self._reader.problems}
        self._report.refuse(sorted(self._reader.problems, key=lambda problem: problem.row or 0), len(unreadable))
        rows_by_number = defaultdict(list)
        for index, row in enumerate(self._table.rows):
            if row.number not in unreadable:
                rows_by_number[self._reader.number_key(index)].append(index)
        self._import_general_records(rows_by_number.pop("", []))
        numbers = iter(rows_by_number.items())
        while chunk := dict(islice(numbers, _CHUNK_PARTS)):
            self._import_parts(chunk)
        for listed in (self._report.added, self._report.changed, self._report.refused):
            listed.sort(key=lambda item: item.row or 0)
        return self._report

    @contextmanager
    def _refusing(self, row: Row) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            problems = [
                replace(self._table.problem(row, None, each.message), field=each.field) for each in error.problems
            ]
            # A row may be refused for its part and for each of its records.
            self._report.refuse(problems, rows=int((row.sheet, row.number) not in self._refused))
            self._refused.add((row.sheet, row.number))

    def _import_general_records(self, indices: list[int]) -> None:
        """Those of families and technologies."""
        entries = []
        for index in indices:
            with self._refusing(self._table.rows[index]):
                entries.append(self._reader.entry(index))
        if entries:
            self._import_records(entries, None, self._stored_records(part=None)[None])
            self._flush()

    def _import_parts(self, rows_by_number: dict[str, list[int]]) -> None:
        stored = access.visible_parts_named(self._user, Q(number_key__in=list(rows_by_number))).order_by("pk")
        drafts = defaultdict(list)
        for part in stored if self._owner else stored.filter(owner=None):
            drafts[part.number_key].append(Draft(part))
        ids = [draft.part.pk for found in drafts.values() for draft in found]
        self._editable_parts = set(access.editable_parts(self._user).filter(pk__in=ids).values_list("pk", flat=True))
        records = self._stored_records(part__in=ids)
        for number, indices in rows_by_number.items():
            for index in indices:
                with self._refusing(self._table.rows[index]):
                    entry = self._reader.entry(index)
                    choose_draft(entry, drafts[number], self._user, self._owner).add(entry)
            self._redirect_to_copies(drafts[number])
            for draft in drafts[number]:
                if draft.entries:
                    with self._refusing(draft.entries[0].row):
                        self._import_part(draft, records[draft.part.pk] if draft.part.pk else [], drafts[number])
        self._flush()

    def _redirect_to_copies(self, drafts: list[Draft]) -> None:
        """A change to a part that the user may not change goes to the copy that an earlier import made."""
        for draft in drafts if len(drafts) > 1 else ():
            own = self._own_copy(draft.part, drafts)
            if own and draft.entries and not own.entries and self._is_barred_change(draft):
                own.take_over(draft)

    def _own_copy(self, part: Part, drafts: list[Draft]) -> Draft | None:
        own = (draft for draft in drafts if draft.part.owner_id == self._user.pk and draft.part is not part)
        return next((draft for draft in own if draft.part.maker_key == part.maker_key), None)

    def _is_barred_change(self, draft: Draft) -> bool:
        return not self._may_change(draft.part, self._editable_parts, draft.entries) and draft.would_change()

    def _stored_records(self, **condition: object) -> defaultdict[int | None, list[ReliabilityRecord]]:
        stored = access.visible_records(self._user).filter(**condition).order_by("pk")
        editable = access.editable_records(self._user).filter(**condition)
        self._editable_records = set(editable.values_list("pk", flat=True))
        by_part = defaultdict(list)
        for record in stored if self._owner else stored.filter(owner=None):
            by_part[record.part_id].append(record)
        return by_part

    def _may_change(self, stored: Part | ReliabilityRecord, editable: set[int], entries: list[Entry]) -> bool:
        """Even a curator changes the library only on purpose: by the option, or with a row exported from it."""
        on_purpose = self._owner is None or any(entry.kept_in == LIBRARY for entry in entries)
        return stored.pk in editable and (stored.owner_id is not None or on_purpose)

    def _import_part(self, draft: Draft, records: list[ReliabilityRecord], namesakes: list[Draft]) -> None:
        part, row = draft.part, draft.entries[0].row
        if draft.prices and not (part.currency or "currency" in draft.values):
            self._table.note(
                f"Prices that show no currency were read as {DEFAULT_CURRENCY}. The option “currency” sets another."
            )
        before = draft.apply()
        copied = False
        if before is None:
            self._write(row, "added", part, None)
        elif not draft.differs_from(before):
            self._report.count("part", "unchanged")
        elif self._may_change(part, self._editable_parts, draft.entries):
            self._write(row, "changed", part, before)
        elif self._own_copy(part, namesakes):
            raise InputError(
                "This part is not yours to change, and you have a copy of it already. Change the copy's row."
            )
        else:
            part.pk, part.owner, copied = None, self._owner, True
            self._write(
                row, "added", part, before, "Your own copy, with the part's records. The original stays as it is."
            )
        self._import_records(draft.entries, part, records, copy_the_rest=copied)

    def _import_records(
        self, entries: list[Entry], part: Part | None, stored: list[ReliabilityRecord], *, copy_the_rest: bool = False
    ) -> None:
        matches = []
        for entry in entries:
            for values in entry.records:
                with self._refusing(entry.row):
                    record = self._new_record(part, with_defaults(values, self._file_name))
                    given = values.keys() - (() if values["source"] else ("source",))
                    matches.append(Match(entry.row, record, frozenset(given)))
        match_records(matches, stored)
        for match in matches:
            with self._refusing(match.row):
                self._import_record(match, part, entries, copy_the_rest)
        if copy_the_rest:
            paired = {match.stored.pk for match in matches if match.stored}
            for record in stored:
                if record.pk not in paired:
                    self._write(entries[0].row, "added", self._new_record(part, entered(record)), None)

    def _import_record(self, match: Match, part: Part | None, entries: list[Entry], copy: bool) -> None:
        values, stored = updated_values(match), match.stored
        if stored is None:
            self._write(match.row, "added", match.record, None)
        elif not copy and not changed_fields(entered(stored), values):
            self._report.count("record", "unchanged")
        elif not copy and self._may_change(stored, self._editable_records, entries):
            record = self._new_record(part, values)
            record.pk, record.owner_id = stored.pk, stored.owner_id
            self._write(match.row, "changed", record, entered(stored))
        else:
            # As the file has it, so that the next import of the file finds it equal.
            self._write(match.row, "added", match.record, None)

    def _new_record(self, part: Part | None, values: Entered) -> ReliabilityRecord:
        record = ReliabilityRecord(owner=self._owner, part=part, **values)
        validate(record)
        return record

    def _write(
        self, row: Row, action: Action, entry: Part | ReliabilityRecord, before: Entered | None, remark: str = ""
    ) -> None:
        subject: Subject
        if isinstance(entry, Part):
            subject = "part"
            self._parts_to_save.append(entry)
        else:
            subject = "record"
            self._records_to_save.append(entry)
        if (listed := self._report.count(subject, action)) is not None:
            name = f"{entry} by {entry.manufacturer}" if subject == "part" and entry.manufacturer else str(entry)
            listed.append(Outcome(row.number, row.sheet, subject, name, differences(entry, before), remark))

    def _flush(self) -> None:
        if self._save and not self._report.refused_rows:
            save_validated(self._parts_to_save)
            save_validated(self._records_to_save)
        self._parts_to_save, self._records_to_save = [], []
