"""The currency that a price, or the title of a column of prices, shows."""

import re
from functools import lru_cache

YUAN_OR_YEN = "¥"
DOLLARS = frozenset(["CAD", "AUD", "NZD", "HKD", "SGD", "TWD", "JMD", "NAD", "TTD", "MXN", "BRL", "ARS", "CLP", "COP"])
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
_OTHER_CODES = (
    "AED AFN AMD AOA ARS AZN BAM BDT BGN BHD BOB BWP BYN CLP COP CRC CZK DKK DOP DZD EGP ETB GEL GHS GTQ HNL HUF IDR "
    "ILS IQD IRR ISK JMD JOD KES KGS KHR KRW KWD KZT LBP LKR MAD MDL MKD MMK MNT MUR MYR NAD NGN NOK NPR OMR PEN PHP "
    "PKR PYG QAR RON RSD RWF SAR SEK THB TJS TMT TND TRY TTD TZS UGX UYU UZS VES VND XAF XOF ZAR ZMW"
)
_OTHER_CODE = re.compile(rf"[(\[,] ?({_OTHER_CODES.replace(' ', '|')})[)\]]?$")


@lru_cache(maxsize=256)
def currency_in(text: str) -> str:
    """Its code, `YUAN_OR_YEN`, or nothing. A bare dollar sign gives USD."""
    code = next((code for code, pattern in _CURRENCIES.items() if pattern.search(text)), "")
    return code or (YUAN_OR_YEN if "¥" in text or "￥" in text else "")


def currency_in_title(title: str) -> str:
    """Also a rarer code at its end: `Price (SEK)`, but not `Price (EST)`."""
    code = _OTHER_CODE.search(title)
    return currency_in(title) or (code[1] if code else "")


def currency_of_price(price: str, in_title: str) -> str:
    """The price's own, or else its title's, which also says whose $ or ¥ it is."""
    shown = currency_in(price.strip("0123456789., "))
    is_bare_dollar = shown == "USD" and "US" not in price.upper()
    if (is_bare_dollar and in_title in DOLLARS) or (shown == YUAN_OR_YEN and in_title in ("JPY", "CNY")):
        return in_title
    return shown or in_title
