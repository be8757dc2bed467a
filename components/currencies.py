"""The currency that a price, or the title of a column of prices, shows."""

import re

YUAN_OR_YEN = "¥"

_CURRENCIES = {
    code: re.compile(rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])" + (f"|{sign}" if sign else ""), re.IGNORECASE)
    for code, words, sign in (
        ("CAD", "cad", r"CA?\$"),
        ("AUD", "aud", r"AU?\$"),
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


def currency_in(text: str) -> str:
    """Its code, `YUAN_OR_YEN`, or nothing. A bare dollar sign gives USD."""
    code = next((code for code, pattern in _CURRENCIES.items() if pattern.search(text)), "")
    return code or (YUAN_OR_YEN if "¥" in text or "￥" in text else "")


def currency_in_title(title: str) -> str:
    """Also any code at its end: `Price (SEK)`."""
    code = re.search(r"[(\[,] ?(?!VAT|NET|MOQ|PCS|QTY|EXW|FOB|DDP)([A-Z]{3})[)\]]?$", title)
    return currency_in(title) or (code[1] if code else "")
