"""The many ways to say that a part, or some of a row's parts, is left off the board."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from components.bom.designators import is_numbered, parse_designators
from components.bom.lines import Status
from components.errors import InputError
from components.tables import normalise_header, quoted, yes_or_no

_VERBS = "fit(?:ted)?|populated?|pop|placed?|install(?:ed)?|mount(?:ed)?|stuff(?:ed)?|load(?:ed)?|assembled?"
_PLAIN = (
    r"(?<![^\W_])(?:dn[pfim]|d\.n\.p\.?|n/f|omit(?:ted)?"
    rf"|(?:do[ _-]?not|don['’]?t|not(?: to be)?|un(?!load))[ _-]?(?:{_VERBS})"
    r"|no[ _-]?(?:fit|pop|populate|stuff|place|mount)|leave (?:empty|off|out)"
    r"|nicht[ _]best(?:ü|ue)ck\w*|unbest(?:ü|ue)ckt|entf(?:ä|ae)llt"
    r"|не[ _]?(?:устан[ао]в\w*|уст\.?|став\w+|монтир\w+|запаив\w+|паять|встанов\w*|монту\w+))(?![^\W_])"
    r"|不贴装?|不焊接?|不安?装|空贴|不上件"
)
# These also mean nanofarad, normally closed, nota bene and more. They count alone, or set off from a value.
_SHORT = r"dnl|n[./]? ?[cpmfiub]\.?"
_MARK = re.compile(_PLAIN, re.IGNORECASE)
# Far quicker to search for than the marks themselves.
_IN_EVERY_MARK = re.compile(r"dn|d\.n|n/f|omit|no|don|un|leave|nicht|entf")
_MARK_AT_END = re.compile(rf"(?:{_PLAIN})\W{{0,5}}$", re.IGNORECASE)
_MARK_ALONE = re.compile(rf"[(\[*]*(?:{_SHORT}|not used|unused|no load)[)\]*]*", re.IGNORECASE)
_MARK_BY_VALUE = re.compile(
    r"\d\w{0,4} ?(?:[/_(\[-] ?n[cm]| nc|[ /(]+(?:n\.b\.|dnl))[)\]]?$|^n[cm] ?[/_(] ?\d", re.IGNORECASE
)
_MARK_AROUND_VALUE = re.compile(r"n[acmf] ?\(.+\)", re.IGNORECASE)
_OPTIONAL = re.compile(r"\b(?:optional|opt\.)|опционал|可选", re.IGNORECASE)
_MARK_IN_LIST = re.compile(rf"[(\[（]? ?(?:{_PLAIN}|(?<=[(\[（])(?:{_SHORT})(?=[)\]）])) ?[)\]）]?(:)?", re.IGNORECASE)
_REMARK = re.compile(r"[(\[（][^()\[\]（）]{0,80}[)\]）]")
_CONDITION = re.compile(
    r"\b(?:if|unless|when|except|only|may|can|otherwise|either|until|before|near|under|upside|backwards|flush"
    r"|wenn|falls|nur|если|якщо|при)\b|如果|若",
    re.IGNORECASE,
)
_ONLY_FITTED = re.compile(rf"(?=.*\bonly\b)(?!.*\b(?:if|when|for|on|in|with)\b).*\b(?:{_VERBS})\b", re.IGNORECASE)
_LIST = re.compile(r"[^\W\d_]{1,6}\d{1,6}(?: ?(?:[-–…]|\.{2,3}) ?[^\W\d_]{0,6}\d{1,6})?")
_COMMA_OUTSIDE_LIST = re.compile(r"(?<!\d),|,(?! ?[^\W\d_]{1,6}\d)")
_PASSIVE = re.compile(r"(?:[RCLD]|FB)\d", re.IGNORECASE)
_FITTED = re.compile(rf"{_VERBS}|bestückt|贴装?", re.IGNORECASE)
_LONGEST_HEADING_WORDS = 4
_STATUSES: dict[str, Status] = {"fitted": "fitted", "notfitted": "not_fitted", "noncomponent": "non_component"}


@dataclass(frozen=True)
class Fitting:
    reason: str = ""
    """Why parts are left off; empty if all are fitted."""
    only: frozenset[str] | None = None
    """The designators that are left off, if not the whole row."""
    doubt: str = ""

    def leaves_off(self, name: str) -> bool:
        return bool(self.reason) and (self.only is None or name in self.only)


_ALL_FITTED = Fitting()


def stated_status(text: str) -> Status | None:
    return _STATUSES.get(normalise_header(text)) or ("not_fitted" if _MARK.fullmatch(text) else None)


def is_mark(text: str) -> bool:
    """Whether a cell, or the name of a sheet, says “not fitted” and nothing else."""
    return len(text) < 40 and _MARK.fullmatch(re.sub(r"(?i) (?:parts|components|items|list)$", "", text)) is not None


def is_yes_or_no(text: str) -> bool:
    return all(_is_fitted(piece.strip(), yes_means=True) is not None for piece in text.split(","))


def without_mark(text: str) -> str:
    """KiBom writes a quantity as `2 (DNF)`, and `2 (DNC)` for a part that must not be changed."""
    return _MARK.sub("", _REMARK.sub("", text)).strip() if text[:1] != "(" else text


def split_marked(text: str) -> tuple[tuple[str, ...], frozenset[str]]:
    """A cell's designators, and those of them that are marked: `R1, R2 (DNP)` or `R1, DNP: R2, R3`."""
    if text.isalnum():
        return parse_designators(text), frozenset()
    marked: set[str] = set()
    pieces = _MARK_IN_LIST.split(text)
    texts = [_REMARK.sub(" ", piece) for piece in pieces[::2]]
    for before, colon, after in zip(texts, pieces[1::2], texts[1:], strict=False):
        if colon or not before.strip():
            marked.update(parse_designators(after))
        elif last := parse_designators(before)[-1:]:
            marked.update(last, *map(parse_designators, _LIST.findall(before.split(",")[-1])[-1:]))
    return parse_designators(",".join(texts)), frozenset(marked)


def find_fitting(names: Sequence[str], cells: Mapping[str, str], remarks: Sequence[str]) -> Fitting:
    """`cells` are by role. A column made for the purpose is believed first, then a mark in any other."""
    doubt = ""
    for role, yes_means in (("not_fitted", False), ("fitted", True)):
        if text := cells.get(role):
            found = _read_flag(text, names, yes_means)
            if found.reason:
                return found
            doubt = found.doubt or doubt
    value = cells.get("value", "")
    if value:
        found = _read_value(value, names, has_number="part_number" in cells or "supplier_code" in cells)
        if found.reason:
            return found
        doubt = found.doubt or doubt
    for role in ("quantity", "part_number", "description", "footprint", "heading", "notes"):
        for text in remarks if role == "notes" else (cells.get(role, ""),):
            if text and (has_mark(text) or (role in ("notes", "quantity") and _MARK_ALONE.fullmatch(text))):
                found = _read_prose(text, names, role.replace("_", " "))
                if found.reason:
                    return found
                doubt = found.doubt or doubt
    for text in remarks:
        kept = _named_in(text, names) if _ONLY_FITTED.match(text[:200]) and not has_mark(text) else None
        if kept and len(kept) < len(names):
            return _some(set(names) - kept, "notes", text)
    if optional := next(filter(_OPTIONAL.search, (value, *remarks)), ""):
        doubt = f"It is called optional ({quoted(optional)}), and is counted as fitted."
    if has_mark(code := cells.get("supplier_code", "")):
        doubt = f"Its supplier code is {quoted(code)}; it is counted, as that may only mean that others solder it on."
    return Fitting(doubt=doubt) if doubt else _ALL_FITTED


@lru_cache(maxsize=8192)
def has_mark(text: str) -> bool:
    if text.isascii() and not _IN_EVERY_MARK.search(text.lower()):
        return False
    return _MARK.search(text) is not None


def _is_fitted(text: str, yes_means: bool) -> bool | None:
    if (answer := yes_or_no(text)) is not None:
        return answer == yes_means
    word = text.casefold()
    if not word or _FITTED.fullmatch(word):
        return True
    return False if _MARK.fullmatch(word) or _MARK_ALONE.fullmatch(word) else None


def _read_flag(text: str, names: Sequence[str], yes_means: bool) -> Fitting:
    source = "fitted column" if yes_means else "not-fitted column"
    answers = [_is_fitted(piece.strip(), yes_means) for piece in text.split(",")]
    if None not in answers:
        if all(answers):
            return _ALL_FITTED
        if not any(answers):
            return Fitting(_says(source, text))
        if len(answers) == len(names):
            return _some([name for name, fitted in zip(names, answers, strict=True) if not fitted], source, text)
    elif has_mark(text):
        return _read_prose(text, names, source)
    elif named := _named_in(text, names):
        return _some(set(names) - named if yes_means else named, source, text)
    return Fitting(doubt=f"Its {source} says {quoted(text)}, which is not clear; all are counted as fitted.")


def _read_value(value: str, names: Sequence[str], *, has_number: bool) -> Fitting:
    if has_mark(value):
        pieces = value.split(",")
        if len(pieces) == len(names) > 1 and not all(map(has_mark, pieces)):
            return _some([name for name, piece in zip(names, pieces, strict=True) if has_mark(piece)], "value", value)
        return _read_prose(value, names, "value")
    passive = bool(names) and _PASSIVE.match(names[0])
    if _MARK_AROUND_VALUE.fullmatch(value) or (passive and (_MARK_BY_VALUE.search(value) or value.lower() == "open")):
        return Fitting(_says("value", value))
    if passive and value.upper() == "NA" and not has_number:
        return Fitting(_says("value", value), doubt="NA is read as “not assembled”, but may mean “not known”.")
    if _MARK_ALONE.fullmatch(value):
        if passive or not re.fullmatch(r"n\W?c\W?", value, re.IGNORECASE):
            return Fitting(_says("value", value))
        return Fitting(_says("value", value), doubt="NC may also mean normally closed.")
    return _ALL_FITTED


def _read_prose(text: str, names: Sequence[str], source: str) -> Fitting:
    clause = " ".join(part for part in re.split(r"[;；]|\.\s", text) if has_mark(part)) or text
    if source == "heading" and len(text.split()) > _LONGEST_HEADING_WORDS:
        return _ALL_FITTED
    if source in ("description", "part number", "footprint") and not _has_mark_at_an_end(text):
        return Fitting(doubt=f"Its {source} {quoted(text)} may say that it is left off; it is counted as fitted.")
    if _CONDITION.search(clause):
        return Fitting(doubt=f"Its {source} {quoted(text)} leaves it off on a condition; it is counted as fitted.")
    if named := _named_in(" ".join(filter(has_mark, _COMMA_OUTSIDE_LIST.split(clause))), names) or _named_in(
        clause, names
    ):
        return _some(named, source, text)
    if source == "notes" and any(map(is_numbered, _LIST.findall(clause))) and len(clause.split()) > 3:
        return Fitting(doubt=f"Its notes {quoted(text)} seem to speak of another part; it is counted as fitted.")
    if source == "notes" and len(names) > 1 and re.search(r"(?<![\w.])\d{1,3}(?![\w.])", clause):
        return Fitting(doubt=f"Its notes {quoted(text)} do not say which are left off; all are counted as fitted.")
    return Fitting(_says(source, text))


def _has_mark_at_an_end(text: str) -> bool:
    """Or set off by punctuation: amid other words it may be the maker's own, as in “no pop noise”."""
    return any(_MARK.match(piece.strip()) or _MARK_AT_END.search(piece) for piece in re.split(r"[,;:()\[\]]| - ", text))


def _named_in(text: str, names: Sequence[str]) -> set[str]:
    try:
        named = {name.upper() for name in parse_designators(",".join(_LIST.findall(text)))}
    except InputError:
        return set()
    return {name for name in names if name.upper() in named}


def _some(names: Sequence[str] | set[str], source: str, text: str) -> Fitting:
    return Fitting(_says(source, text), frozenset(names))


def _says(source: str, text: str) -> str:
    return f"Not fitted: {source} {quoted(text)}."
