"""How many placements the entries stand for: wrapped rows, double listings, and quantities that disagree."""

import re
from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from components.bom.classification import classify
from components.bom.clues import MAX_TEXT_LENGTH, text_clues
from components.bom.designators import format_designators, is_numbered, prefix_of
from components.bom.entries import Entry
from components.bom.lines import Bom
from components.tables import Row, listed_rows, quoted

_WRAPPED_ROLES = {"designators", "quantity", "description", "notes", "heading"}
_SOURCE_ROLES = {"part_number", "manufacturer", "supplier_code", "unit_price", "currency", "notes", "heading"}
_PART_ROLES = ("value", "footprint", "description", "part_number", "manufacturer", "supplier_code", "symbol")
_PLURAL = re.compile(r"\D+(?:[^s]s|en|ы|и)", re.IGNORECASE)
_LONGEST_WRAPPED_LIST = 2000
_SAME_LISTING = 0.9
_STANDARD = re.compile(r"ТУ\b|ГОСТ|ДСТУ")


def join_wrapped_rows(entries: list[Entry], bom: Bom) -> list[Entry]:
    """Printed lists run one item over several rows, with its quantity on the first of them or on the last."""
    if 4 * sum(entry.quantity is not None for entry in entries) < len(entries):
        return entries
    joined: list[Entry] = []
    doubtful: list[int] = []
    heading, heading_under = "", ""
    for entry in entries:
        if heading and entry.row.heading == heading_under:
            entry.cells["heading"] = heading
        if joined and _continues(joined[-1], entry):
            above = joined[-1]
            above.names += entry.names
            above.marked |= entry.marked
            above.remarks += entry.remarks
            above.doubts += entry.doubts
            above.quantity = entry.quantity if above.quantity is None else above.quantity
            for role, text in entry.cells.items():
                above.cells[role] = text if role == "heading" else f"{above.cells.get(role, '')} {text}".lstrip()
            bom.skipped.append(entry.skipped(f"continues row {above.row.number}"))
        elif text := _lone_text(entry, under_heading=bool(heading)):
            # An element list heads a group with what its parts share: “Резисторы С2-33Н ОЖ0.467.093 ТУ”.
            if text_clues("heading", text[:MAX_TEXT_LENGTH]) or text.isalpha():
                heading, heading_under = text, entry.row.heading
            bom.skipped.append(entry.skipped("a heading or note"))
            if not _STANDARD.search(text):
                doubtful.append(entry.row.number)
        else:
            joined.append(entry)
    if doubtful:
        rows = listed_rows(doubtful)
        bom.warnings.append(f"Rows with a text and no quantity are taken for headings or notes, and left out: {rows}.")
    return joined


def _lone_text(entry: Entry, *, under_heading: bool) -> str:
    if entry.cells.keys() <= {"value", "heading"}:
        value = entry.cells.get("value", "")
        return value if _PLURAL.fullmatch(value) or (under_heading and value.isalpha()) else ""
    text = entry.cells.get("description", "")
    return text if (" " in text or text.isalpha()) and entry.cells.keys() <= {"description", "notes", "heading"} else ""


def _continues(above: Entry, entry: Entry) -> bool:
    if not above.names or entry.row.section != above.row.section or len(above.names) > _LONGEST_WRAPPED_LIST:
        return False
    if not entry.cells.keys() <= _WRAPPED_ROLES or (entry.quantity is not None and above.quantity is not None):
        return False
    if not entry.names:
        is_rest_of_name = not text_clues("description", entry.cells.get("description", "")[:MAX_TEXT_LENGTH])
        return above.quantity is None and entry.quantity in (None, len(above.names)) and is_rest_of_name
    if prefix_of(entry.names[0]) != prefix_of(above.names[-1]):
        return False
    if above.cells["designators"].endswith(","):
        return True
    return "description" not in entry.cells and len(above.names) + len(entry.names) <= (above.quantity or 0)


def fill_down(entries: list[Entry]) -> None:
    """Hand-made sheets name a category, or a part that has a row for each designator, on its first row alone."""
    categories = [entry.cells["library"] for entry in entries if "library" in entry.cells]
    if len(set(categories)) == len(categories) > 1:
        for above, entry in pairwise(entries):
            if "library" in above.cells and entry.quantity and not entry.names:
                entry.cells.setdefault("library", above.cells["library"])
    bare = [pair for pair in pairwise(entries) if pair[1].names and pair[1].cells.keys() <= {"designators", "quantity"}]
    if len(bare) < max(2, len(entries) / 5):
        return
    for above, entry in bare:
        part = {role: above.cells[role] for role in _PART_ROLES if role in above.cells}
        if part and above.names and prefix_of(above.names[0]) == prefix_of(entry.names[0]):
            entry.cells |= part
            entry.fit, entry.unit_price, entry.currency = above.fit, above.unit_price, above.currency
            entry.doubts.append("It names no part, so it is taken to repeat the row above.")


def drop_alternatives(entries: list[Entry], bom: Bom) -> list[Entry]:
    """An approved second source stands under its part, with the other cells empty or merged."""
    kept: list[Entry] = []
    rows = []
    for entry in entries:
        if kept and _is_alternative(kept[-1], entry):
            bom.skipped.append(entry.skipped(f"an alternative for row {kept[-1].row.number}"))
            rows.append(entry.row.number)
        else:
            kept.append(entry)
    if rows:
        bom.warnings.append(f"Rows that offer another source for the part above are left out: {listed_rows(rows)}.")
    return kept


def _is_alternative(above: Entry, entry: Entry) -> bool:
    if entry.names not in ((), above.names) or not above.names or not above.quantity:
        return False
    numbers = [each.cells.get("part_number", "") for each in (above, entry)]
    if not all(numbers) or numbers[0] == numbers[1]:
        return False
    own, theirs = ({r: text for r, text in each.cells.items() if r not in _SOURCE_ROLES} for each in (entry, above))
    if own and (own != theirs or not own.keys() & {"value", "description"} or not is_numbered(above.names[0])):
        return False
    return len({classify(part_number=number).family for number in numbers} - {""}) < 2


def drop_second_listing(entries: list[Entry], bom: Bom) -> list[Entry]:
    """Some exports list every part singly and then again in groups. The grouped listing is kept."""
    if any(entry.block for entry in entries) or not (cuts := _likely_cuts(entries)):
        return entries
    placements = [[(name, entry.cells.get("value", "")) for name in entry.names] for entry in entries]
    for cut in cuts:
        first, second = (Counter(p for row in rows for p in row) for rows in (placements[:cut], placements[cut:]))
        shared = first & second
        if sum(is_numbered(name) for name, _ in shared) < 2:
            continue
        if shared.total() < _SAME_LISTING * max(first.total(), second.total()):
            continue
        drop_first = len(entries) - cut < cut
        dropped, kept_placements = (range(cut), second) if drop_first else (range(cut, len(entries)), first)
        kept_cells = [entry.cells for entry in (entries[cut:] if drop_first else entries[:cut]) if not entry.names]
        unnamed = {tuple(cells.items()) for cells in kept_cells}
        repeats = {
            at
            for at in dropped
            if all(placement in kept_placements for placement in placements[at])
            and (placements[at] or tuple(entries[at].cells.items()) in unnamed)
        }
        if not repeats:
            continue
        bom.skipped += [entries[at].skipped("listed twice") for at in sorted(repeats)]
        start, end = entries[min(repeats)].row.number, entries[max(repeats)].row.number
        bom.warnings.append(f"The file lists its parts twice. Rows {start} to {end} are left out, so each counts once.")
        return [entry for at, entry in enumerate(entries) if at not in repeats]
    return entries


def _likely_cuts(entries: list[Entry]) -> list[int]:
    """Where a second listing may start: at the second header, half way through the designators, at the first repeat."""
    totals = list(accumulate(len(entry.names) for entry in entries))
    seen: set[str] = set()
    for first_repeat, entry in enumerate(entries):
        if not seen.isdisjoint(entry.names):
            second_header = next((at for at, later in enumerate(entries) if later.row.section), first_repeat)
            half = next(at + 1 for at, total in enumerate(totals) if 2 * total >= totals[-1])
            return list(dict.fromkeys([second_header, half, first_repeat]))
        seen.update(entry.names)
    return []


def settle_quantities(entries: list[Entry], bom: Bom) -> None:
    """Where quantity and designators disagree the larger counts, unless the column holds what is to be bought."""
    _share_group_quantities(entries)
    both = [(entry.quantity, len(entry.names)) for entry in entries if entry.quantity and _is_countable(entry)]
    to_buy = len(both) >= 3 and sum(quantity > named for quantity, named in both) > 0.7 * len(both)
    if to_buy:
        bom.warnings.append(
            "Most quantities are above the number of designators, as in an order for several boards, so the "
            "designators are counted. To count the quantities, map the designators to no column."
        )
    for entry in entries:
        if not entry.quantity:
            continue
        if len(entry.names) == 1 and len(words := entry.names[0].split()) == entry.quantity:
            entry.names = tuple(words)
        if entry.quantity < len(entry.names) and not entry.marked:
            # U1A and U1B are the halves of one package if the quantity says so.
            packages = tuple(dict.fromkeys(re.sub(r"(?<=\d)(?:[A-H]|[.:]\d)$", "", name) for name in entry.names))
            if len(packages) == entry.quantity and set(packages).isdisjoint(entry.names):
                entry.names = packages
        named = len(entry.names)
        if to_buy and _is_countable(entry):
            entry.quantity = named
        elif entry.quantity < named or (entry.quantity > named and _is_countable(entry)):
            counted = max(entry.quantity, named)
            entry.doubts.append(
                f"Its quantity is {entry.quantity:,} but it has {named:,} designator{'s' * (named > 1)} "
                f"({quoted(entry.cells['designators'])}); {counted:,} are counted."
            )
            entry.quantity = counted


def _share_group_quantities(entries: list[Entry]) -> None:
    """A quantity that is merged over, or repeated on, the rows of one part is that of them all."""
    groups = defaultdict(list)
    for entry in entries:
        if entry.names and (entry.quantity or 0) > len(entry.names) and _is_countable(entry):
            part = tuple(map(entry.cells.get, _PART_ROLES))
            groups[entry.quantity, prefix_of(entry.names[0]), part].append(entry)
    for group in groups.values():
        if len({name for entry in group for name in entry.names}) == group[0].quantity:
            for entry in group:
                entry.quantity = len(entry.names)


def _is_countable(entry: Entry) -> bool:
    return len(entry.names) > 1 or (bool(entry.names) and is_numbered(entry.names[0]))


def note_repeated_designators(entries: list[Entry], bom: Bom) -> None:
    """They may be alternatives, a slip, or two boards: the file does not say, so all are kept."""
    first_rows: dict[tuple[int, str], Row] = {}
    sheets: dict[str, str] = {}
    for entry in entries:
        repeated = []
        for name in entry.names:
            if (entry.block, name) not in first_rows:
                first_rows[entry.block, name] = entry.row
            elif is_numbered(name):
                repeated.append(name)
        if repeated:
            names, row = quoted(format_designators(set(repeated))), first_rows[entry.block, repeated[0]]
            where = "more than once" if row is entry.row else f"as row {row.number} does"
            if row.sheet != entry.row.sheet:
                where = f"as sheet {quoted(row.sheet)} does"
                sheets.setdefault(entry.row.sheet, row.sheet)
            entry.doubts.append(f"It lists {names} {where}; each mention is counted.")
    bom.warnings += [
        f"Sheets {quoted(first)} and {quoted(second)} use the same designators, and both are counted. If they are "
        "versions of one board, choose one with the option “sheet”."
        for second, first in sheets.items()
    ]
