"""The currency that a price, or the title of a column of prices, shows."""

import re

YUAN_OR_YEN = "¥"
DOLLARS = frozenset(["CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "MXN", "BRL", "ARS", "CLP", "COP"])
"""Other currencies than USD that are written with a bare $."""

_CURRENCIES = {
    code: re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])" + (f"|{sign}" if sign else ""), re.IGNORECASE)
    for code, words, sign in (
        ("CAD", "cad", r"CA?\$"),
        ("AUD", "aud", r"AU?\$"),
        ("NZD", "nzd", r"NZ\$"),
        ("HKD", "hkd", r"HK\$"),
        ("SGD", "sgd", r"\bSG?\$"),
        ("TWD", "twd|ntd", r"NT\$"),
        ("MXN", "mxn", r"MX\$"),
        ("BRL", "brl", r"\bR\$"),
        ("EUR", "euro?", "€"),
        ("GBP", "gbp", "£"),
        ("JPY", "jpy|yen", "円"),
        ("CHF", "chf|sfr", ""),
        ("PLN", "pln|zł", ""),
        ("UAH", "uah|грн", "₴"),
        ("RUB", r"rub|руб\w{0,3}", "₽"),
        ("INR", "inr", "₹"),
        ("CNY", "cny|rmb", "元"),
        ("USD", "usd", r"\$"),
    )
}
_OTHER_CODE = re.compile(
    r"[(\[,] ?(AED|ARS|AZN|BDT|BGN|BYN|CLP|COP|CZK|DKK|EGP|GEL|HUF|IDR|ILS|ISK|KRW|KZT|MDL|MYR|NGN|NOK|PHP|PKR|RON|RSD"
    r"|SAR|SEK|THB|TRY|UZS|VND|ZAR)[)\]]?$"
)


def currency_in(text: str) -> str:
    """Its code, `YUAN_OR_YEN`, or nothing. A bare dollar sign gives USD."""
    code = next((code for code, pattern in _CURRENCIES.items() if pattern.search(text)), "")
    return code or (YUAN_OR_YEN if "¥" in text or "￥" in text else "")


def currency_in_title(title: str) -> str:
    """Also a rarer code at its end: `Price (SEK)`, but not `Price (EST)`."""
    code = _OTHER_CODE.search(title)
    return currency_in(title) or (code[1] if code else "")
