"""Finding the catalogue part that a line of a bill of materials names. Likeness is never enough."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Q

from components.access import visible_parts_named
from components.models import Part
from components.models.validators import one_line
from components.naming import base_number, maker_key, makers_agree, number_key

_KEYS_PER_QUERY = 10_000


class Wanted(NamedTuple):
    part_number: str = ""
    manufacturer: str = ""
    supplier_code: str = ""


def _keys(wanted: Wanted) -> tuple[str, str]:
    number, code = wanted.part_number, wanted.supplier_code
    return number and base_number(one_line(number)), code and number_key(one_line(code))


def _best(wanted: Wanted, user: User, by_number: list[Part], by_code: list[Part]) -> Part | None:
    maker, number = maker_key(wanted.manufacturer), number_key(wanted.part_number)
    candidates = by_code + [part for part in by_number if makers_agree(maker, part.maker_key)]

    def rank(part: Part) -> tuple[bool, ...]:
        return (
            part.owner_id != user.pk,
            part.owner_id is not None,
            part not in by_code,
            bool(maker) and not part.maker_key,
            part.number_key != number,
        )

    if not candidates:
        return None
    best = min(candidates, key=lambda part: (rank(part), part.pk))
    rivals = [part for part in candidates if rank(part) == rank(best)]
    same = all(part.maker_key == best.maker_key and part.base_number == best.base_number for part in rivals)
    return best if same else None


def match_parts(user: User, wanted: Iterable[Wanted]) -> dict[Wanted, Part]:
    """Match by supplier code, or by part number without its case and packaging suffixes.

    The user's own parts come first, then the library's, and last shared ones, which anyone can send. A line is left
    out when it names another maker than the catalogue's, or names none and the number is made by several.
    """
    keys = {item: _keys(item) for item in wanted}
    pairs = list(set(keys.values()))
    parts: dict[int, Part] = {}
    for start in range(0, len(pairs), _KEYS_PER_QUERY):
        numbers, codes = (set(column) - {""} for column in zip(*pairs[start : start + _KEYS_PER_QUERY], strict=True))
        found = visible_parts_named(user, Q(base_number__in=numbers) | Q(supplier_key__in=codes))
        parts.update((part.pk, part) for part in found)

    by_number: dict[str, list[Part]] = defaultdict(list)
    by_code: dict[str, list[Part]] = defaultdict(list)
    for part in parts.values():
        by_number[part.base_number].append(part)
        if part.supplier_key:
            by_code[part.supplier_key].append(part)
    matches = {
        item: _best(item, user, by_number[number], by_code[code])
        for item, (number, code) in keys.items()
        if number in by_number or code in by_code
    }
    return {item: part for item, part in matches.items() if part}
