"""The columns that a caller asks for, and which of a table's columns they are."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

from components.errors import InputError
from components.tables.cells import normalise_header, quoted
from components.tables.numbers import plain_characters
from components.tables.table import Table
from components.tables.units import Quantity, split_unit

_REMARK = re.compile(r"\s*(?:[(\[].*|,[^,]{1,12})$")
_NOT_A_DURATION = frozenset(
    ["year", "month", "week", "day", "tag", "jahr", "monat", "min", "год", "день", "年", "月", "日"]
)


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    aliases: tuple[str, ...] = ()
    type: Literal["text", "number", "integer"] = "number"
    quantity: Quantity | None = None
    required: bool = True
    fill_down: bool = False
    """An empty cell repeats the one above, as where a system is named only on its first row."""

    def closeness(self, title: str) -> int:
        """How well a title names this column: 0 if it does not, and higher is better."""
        key = normalise_header(title)
        # `Mfr #` is a number, and `Mfr` a name.
        is_numbered = "#" in title[1:] and normalise_header(title.replace("#", "no")) in self._keys
        if is_numbered or key == normalise_header(self.name):
            return 6
        if key and key in self._keys:
            return 5
        if self.quantity:
            name, unit = split_unit(title, self.quantity)
            if unit and (bare := normalise_header(name)) in self._bare_keys and bare:
                return 4
            if unit and not name and key not in _NOT_A_DURATION and len(key) != 1 and not title[0].isdigit():
                return 3 if "" in self._bare_keys else 1
        return 2 if (key := _key_without_remark(title)) and key in self._bare_keys else 0

    @cached_property
    def _keys(self) -> frozenset[str]:
        return frozenset(map(normalise_header, (self.name, self.label, *self.aliases)))

    @cached_property
    def _bare_keys(self) -> frozenset[str]:
        names = [self.name, self.label, *self.aliases]
        bare = [split_unit(name, self.quantity)[0] if self.quantity else _REMARK.sub("", name) for name in names]
        return self._keys | frozenset(map(normalise_header, bare))


@lru_cache(maxsize=4096)
def _key_without_remark(title: str) -> str:
    return normalise_header(_REMARK.sub("", plain_characters(title[:200])))


def find_columns(table: Table, columns: Sequence[Column], mapping: Mapping[str, str] | None = None) -> dict[str, int]:
    """The index in the table of each column that its header names.

    `mapping` is the user's own choice: a column's name to a title, a position from 1, a letter, or "" for none.
    """
    mapping = mapping or {}
    names = [column.name for column in columns]
    if unknown := [name for name in mapping if name not in names]:
        raise InputError(f"There is no column {quoted(unknown[0])} to map. The columns are {', '.join(names)}.")
    found = {name: _mapped_index(table, name, choice) for name, choice in mapping.items() if choice}
    matches = [
        (closeness, column.name, index)
        for column in columns
        if column.name not in mapping
        for index, title in enumerate(table.header)
        if title and (closeness := column.closeness(title))
    ]
    for closeness, name, index in sorted(matches, key=lambda match: -match[0]):
        if name in found or index in found.values():
            continue
        # A title that is only a unit names a column only if no other could be meant.
        rivals = [other for rank, other, at in matches if at == index and rank == 1 and other not in found]
        if closeness > 1 or rivals == [name]:
            found[name] = index
    return {name: found[name] for name in names if name in found}


def _mapped_index(table: Table, name: str, choice: str) -> int:
    if choice in table.header:
        return table.header.index(choice)
    keys = [normalise_header(title) for title in table.header]
    key = normalise_header(choice)
    if key and key in keys:
        return keys.index(key)
    if re.fullmatch(r"[0-9]{1,4}|[a-z]", key):
        index = int(key) - 1 if key.isdigit() else ord(key) - ord("a")
        if 0 <= index < len(keys):
            return index
    raise InputError(f"The table has no column {quoted(choice)} to read as {name}. {describe_header(table)}")


def describe_header(table: Table) -> str:
    titles = [quoted(title) for title in table.header if title]
    if not titles:
        return f"It has {len(table.header)} untitled column{'s' * (len(table.header) > 1)}."
    return f"Its columns are {', '.join(titles[:30])}{' and more' * (len(titles) > 30)}."
