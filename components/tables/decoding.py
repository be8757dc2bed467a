"""Bytes to text. A file's own mark is believed; a legacy code page is told by which reading looks like words."""

import codecs
import re
import unicodedata
from collections.abc import Callable

import charset_normalizer

from components.errors import InputError
from components.tables.cells import HeaderTest, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CHARACTER_SETS = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined", "utf-7"}
_DECLARED = re.compile(rb"""\s*<[^\x00]{0,1000}?(?:encoding|charset)=["']?([\w-]{1,30})""", re.IGNORECASE)
_SAMPLE_BYTES = 30_000
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_STRAY_AS_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SYMBOL = re.compile(r"(?<![^\x00-\x7f\xa0±])[µ°±²³×Ø–—‘’“”„€£™®©·§½¼¾…«»№\xa0]")
_ACCENTED = "[À-ÖØ-öø-ÿŒœŠšŽž]"
_WESTERN_LETTERS = re.compile(
    rf"(?<=[A-Za-z]){_ACCENTED}{{1,2}}(?![^\x00-\x7f])|(?<![^\x00-\x7f]){_ACCENTED}{{1,2}}(?=[A-Za-z])"
    r"|(?<=[A-Za-z] )[àè](?= [A-Za-z])"
)
_CYRILLIC_WORD = re.compile(r"(?<![^\x00-@\[-`{-\x7f«\xa0№])[А-Яа-яЁёІіЇїЄєҐґ]+(?![^\x00-@\[-`{-\x7f»\xa0°’])")
_CYRILLIC_UNIT = re.compile(r"(?:мк|[кмнпМГ])(?:Ом|Ф|Гн|Гц|Вт|В|А)")
_NUMBER_OF_SERIES = re.compile(r"-?\d")
_COMMON_CYRILLIC = frozenset("оеаинтсрвлкмдпуі")
_CHINESE_OF_PARTS = frozenset("电阻容感器管极发光贴片插座针晶振芯继蜂鸣键按开关连接钽磁珠耦稳压保险丝端子")
_NARROW_KANA = re.compile("[ｦ-ﾟ]{4,}")
_VOICED_KANA = re.compile("[ｶ-ﾄﾊ-ﾎ]ﾞ|[ﾊ-ﾎ]ﾟ")
# A syllable's letters: no tense consonant, a plain vowel, and a plain final consonant if any.
_USUAL_SYLLABLE = re.compile(
    "[^\u1101\u1104\u1108\u110a\u110d][\u1161\u1162\u1165-\u1167\u1169\u116a\u116d\u116e\u1173\u1175]"
    "[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)


def decode(data: bytes, encoding: str | None, is_header: HeaderTest, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding and not marked:
        text = _decode_as(data, encoding)
    else:
        text = _decode_unnamed(data, marked or _unmarked_utf16(data), is_header, notes)
    start = text[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(start)) > 1 + len(start) // 50:
        raise _not_text()
    return text


def _decode_unnamed(data: bytes, marked: str | None, is_header: HeaderTest, notes: list[str]) -> str:
    if marked and marked != "utf-8-sig":
        return _decode_as(data, marked)
    text = data.decode("utf-8-sig", "surrogateescape")
    if not _STRAY_BYTE.search(text):
        return text
    strays = len(data) - len(text.encode(errors="ignore"))
    if marked or len(data) - len(text) >= 2 * strays:
        notes.append(
            "The file is UTF-8 with a few characters in another encoding; those were read as Western (cp1252)."
        )
        return text.translate(_STRAY_AS_WESTERN)
    if len(_CONTROL.findall(text[:_SAMPLE_BYTES])) > 1 + min(len(text), _SAMPLE_BYTES) // 50:
        raise _not_text()
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        return _decode_as(data, declared[1].decode())
    page = _guess_code_page(data, is_header)
    notes.append(f"The file is not UTF-8 and was read as {page}. If letters look wrong, set the option “encoding”.")
    return _decode_as(data, page)


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_CHARACTER_SETS:
            raise LookupError(encoding)
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data[: error.start].count(b"\n") + 1
        message = f"The text is not valid {encoding}. Save the file as UTF-8, or set the option “encoding”."
        raise InputError(message, row=row) from None
    except (LookupError, ValueError):
        message = f"{quoted(encoding)} is no known encoding. Usual ones are utf-8, cp1252, cp1251 and gbk."
        raise InputError(message, field="encoding") from None


def _not_text() -> InputError:
    return InputError("The file is neither text nor a spreadsheet. Save the table as CSV, xlsx, xls or ods.")


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every digit and separator has a zero byte on the same side."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if len(data) % 2 or max(even, odd) < max(2, min(len(data), 2000) // 10, 5 * min(even, odd)):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _guess_code_page(data: bytes, is_header: HeaderTest) -> str:
    # General detectors take the lone µ and ± of a parts list for Cyrillic or Chinese, so the usual pages go first.
    pieces = (match[0] for match in re.finditer(rb"[^\r\n\t,;\"]+", data) if not match[0].isascii())
    sample = bytearray()
    for piece in pieces:
        sample += piece[:_SAMPLE_BYTES] + b"\n"
        if len(sample) > _SAMPLE_BYTES:
            break
    high_bytes = sum(byte > 127 for byte in sample)
    scores = {}
    for page, plausible_bytes in _CODE_PAGES.items():
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        titles = sum(is_header(cell) for cell in text.split("\n")[:60] if not re.search("[A-Za-z─-▓]", cell))
        scores[page] = plausible_bytes(text) / high_bytes + min(titles, 3) / 3
    best = max(scores, key=scores.__getitem__, default="")
    if scores.get(best, 0) >= 0.6:
        return best
    if found := charset_normalizer.from_bytes(bytes(sample), cp_isolation=[*_CODE_PAGES, *_RARER_PAGES]).best():
        return found.encoding
    if best:
        return best
    raise InputError("The file's encoding cannot be told. Save it as UTF-8, or set the option “encoding”.")


def _western(text: str) -> float:
    return len(_SYMBOL.findall(text)) + sum(map(len, _WESTERN_LETTERS.findall(text)))


def _cyrillic(text: str) -> float:
    score = float(len(_SYMBOL.findall(text)))
    for found in _CYRILLIC_WORD.finditer(text):
        word = found[0]
        if _CYRILLIC_UNIT.fullmatch(word):
            score += len(word)
        elif _NUMBER_OF_SERIES.match(text, found.end()) and (word.isupper() or word.islower()):
            score += len(word) * (1 if word.isupper() else 0.6)  # A part's series is written in capitals.
        elif word.islower() or word.istitle() or word.isupper():
            # Capitals weigh less: the wrong Cyrillic page, and Chinese, come out in capitals.
            weight = 0.9 if word.isupper() else 1
            score += weight * sum(1 if letter in _COMMON_CYRILLIC else 0.6 for letter in word.lower())
    return score


def _koi8(text: str) -> float:
    """Capitals in cp1251, which is far commoner, read as small letters here."""
    return 0.85 * _cyrillic(text)


def _chinese(text: str) -> float:
    """Everyday characters, punctuation and Greek letters lie in known rows of GB 2312."""
    return sum(map(_chinese_weight, (character for character in text if not character.isascii())))


def _chinese_weight(character: str) -> float:
    code = character.encode("gb18030")
    if code[1] < 0xA1 or not (0xB0 <= code[0] <= 0xD7 or code[0] in b"\xa1\xa2\xa3\xa6"):
        return 0
    if code[0] >= 0xC0 and 0xC0 <= code[1] <= 0xDF:  # These are also two Cyrillic capitals.
        return 1.4
    # The names of parts must outweigh the Korean syllables that share their bytes.
    return 2.4 if character in _CHINESE_OF_PARTS else 1.9


def _traditional_chinese(text: str) -> float:
    """Big5 keeps everyday characters and signs apart from rare ones. GBK often reads as those too, so it wins."""
    return 0.68 * _high_bytes_of(text, "cp950", range(0xA1, 0xC7))


def _japanese(text: str) -> float:
    """Kana and signs, then everyday kanji, which Cyrillic capitals in cp866 resemble."""
    kana, kanji = (_high_bytes_of(text, "cp932", rows) for rows in (range(0x81, 0x84), range(0x88, 0x99)))
    return 0.98 * kana + 0.65 * kanji + 0.75 * sum(map(len, filter(_VOICED_KANA.search, _NARROW_KANA.findall(text))))


def _high_bytes_of(text: str, page: str, first_bytes: range) -> int:
    codes = (character.encode(page, "replace") for character in text)
    return sum(1 + (code[1] > 127) for code in codes if len(code) == 2 and code[0] in first_bytes)


def _korean(text: str) -> float:
    """Hangul shares its bytes with everyday Chinese, which read as Korean gives syllables that are seldom used."""
    syllables = [character for character in text if "가" <= character <= "힣" and len(character.encode("euc_kr")) == 2]
    if len(syllables) < 3:  # So few may be usual by chance.
        return 0
    usual = sum(bool(_USUAL_SYLLABLE.fullmatch(unicodedata.normalize("NFD", syllable))) for syllable in syllables)
    if len(set(syllables)) >= 8:  # Of so many Chinese characters, several would not read as Hangul at all.
        usual = len(syllables)
    return len(syllables) + 1.1 * usual - 0.5 + 0.94 * _high_bytes_of(text, "cp949", range(0xA1, 0xA8))


_CODE_PAGES: dict[str, Callable[[str], float]] = {
    "cp1252": _western,
    "cp1251": _cyrillic,
    "gb18030": _chinese,
    "koi8_u": _koi8,
    "cp866": _cyrillic,
    "cp932": _japanese,
    "cp949": _korean,
    "cp950": _traditional_chinese,
}
_RARER_PAGES = ("cp1250", "cp850", "mac_roman")
