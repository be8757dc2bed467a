"""When two spellings name the same part or the same maker."""

import re
import unicodedata
from functools import lru_cache

# Each says how parts are packed or plated, never what they are.
_PACKAGING = re.compile(
    r"""
    (?: \#(?:TRM?)?(?:PBF)? | /NOPB | -?PBF | \+T? | \(LF\) | \(SN\)   # lead-free marks
      | [-/_]?(?:TR|T/R|T&R)(?:7|13)? | \((?:TA|TR)\)                  # tape and reel
      | -(?:REEL7?|RL7?|R7|CT|BULK|TUBE|TRAY)
      | ,\d{3}                                                         # Nexperia and NXP: BAV99,215
      | -(?:7|13)-F                                                    # Diodes Incorporated
      | (?<=[A-Z\d])(?:T[13]|R2)G                                      # onsemi
    )$
    """,
    re.VERBOSE,
)
_MICROCHIP_REEL = re.compile(r"(?<=\d)([A-Z]?)T(?=-\d*[A-Z]{0,2}[IEH]/[A-Z\d]{1,3}$)")
_REEL_AFTER_PACKAGE = re.compile(r"\d[A-Z]{0,3}?(?:D|PW|DW|DBV|DBZ|DCK|DGK|DRV|DDA|RGY|RGE|RGT)[RT]$")
_SHORTEST_BASE = 4
_DASH = re.compile("[‐-―−]")

_COMPANY_WORDS = frozenset(
    "ag bv co company corp corporation elec electronic electronics elektronik gmbh inc incorporated integrated "  # noqa: SIM905
    "limited llc ltd nv semi semicon semiconductor semiconductors tech technologies technology usa".split()
)
_NO_MAKER = frozenset(("any", "generic", "various", "unknown", "n a", "na", "none", "tbd"))
# Short forms, and makers whose parts are now sold under another's name.
_SAME_MAKER = {
    "adi": "analog devices",
    "linear": "analog devices",
    "ltc": "analog devices",
    "maxim": "analog devices",
    "analog devices maxim": "analog devices",
    "analog devices linear": "analog devices",
    "aos": "alpha omega",
    "alpha and omega": "alpha omega",
    "atmel": "microchip",
    "micrel": "microchip",
    "avago": "broadcom",
    "cypress": "infineon",
    "fairchild": "onsemi",
    "on": "onsemi",
    "national": "texas instruments",
    "ti": "texas instruments",
    "st": "stmicroelectronics",
    "stm": "stmicroelectronics",
    "stmicro": "stmicroelectronics",
    "st micro": "stmicroelectronics",
    "st microelectronics": "stmicroelectronics",
    "uni royal": "uniroyal",
    "uni royal uniroyal": "uniroyal",
    "wuerth": "wurth",
}


def number_key(part_number: str) -> str:
    """A part number or supplier code without its letter case and spaces."""
    if not part_number.isascii():
        part_number = _DASH.sub("-", unicodedata.normalize("NFKC", part_number))
    return "".join(part_number.upper().split())


def base_number(part_number: str) -> str:
    """A part number without its packaging suffixes: LT6203XS8#TRPBF is LT6203XS8."""
    base = number_key(part_number)
    while (found := _PACKAGING.search(base)) and found.start() >= _SHORTEST_BASE:
        base = base[: found.start()]
    if "/" in base:
        base = _MICROCHIP_REEL.sub(r"\1", base)
    return base[:-1] if base.endswith(("R", "T")) and _REEL_AFTER_PACKAGE.search(base) else base


@lru_cache(maxsize=4096)
def maker_key(manufacturer: str) -> str:
    """A maker's name without case, accents, punctuation and company words. Empty where none is named."""
    unaccented = "".join(c for c in unicodedata.normalize("NFKD", manufacturer) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", unaccented.casefold())
    name = " ".join([word for word in words if word not in _COMPANY_WORDS] or words)
    return "" if name in _NO_MAKER else _SAME_MAKER.get(name, name)


def makers_agree(first_key: str, second_key: str) -> bool:
    """True unless two different makers are named. "Samsung" agrees with "Samsung Electro-Mechanics"."""
    return all(first == second for first, second in zip(first_key.split(), second_key.split(), strict=False))
