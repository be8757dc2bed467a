"""The columns of a catalogue table. One row may describe a part, a price and a reliability record at once."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from components.groups import PARAMETERS
from components.tables import Column, Quantity, Source, Table, find_columns, header_test, read_table

PARAMETER_PREFIX = "parameter."
PRICE_PREFIX = "price."
_PRICE_AT = re.compile(
    r"(?:(?:unit[ _]?)?price|preis|цена|ціна|单价)[ _]*(?:@|at|from|ab|от|від)?[ _]*(\d{1,9})(k?)\+?"
    r"(?:[ _,]*\(?(?:[A-Z]{3}|[$€£])\)?)?"
    r"|(\d{1,9})(k?) ?\+",
    re.IGNORECASE,
)
_OWN_PARAMETER = re.compile(r"param(?:eter)?[.:] ?(.+)", re.IGNORECASE)
_CURRENCIES = ("usd", "eur", "gbp", "cny", "jpy", "chf", "uah", "rub", "pln")


def _aliases(text: str) -> tuple[str, ...]:
    return tuple(text.split("|")) if text else ()


def _text(name: str, label: str, aliases: str = "") -> Column:
    return Column(name, label, _aliases(aliases), "text", required=False)


def _number(name: str, label: str, aliases: str = "", quantity: Quantity | None = None) -> Column:
    return Column(name, label, _aliases(aliases), "number", quantity, required=False)


def _count(name: str, label: str, aliases: str) -> Column:
    return Column(name, label, _aliases(aliases), "integer", required=False)


def _priced(titles: str) -> str:
    return "|".join(f"{title} {currency}" for title in _aliases(titles) for currency in ("", *_CURRENCIES))


_MAKERS_NUMBERS = "|".join(
    f"{maker} {number}"
    for maker in ("manufacturer", "manufacturers", "manf", "mfr", "mfg")
    for number in ("part number", "part no", "part", "pn", "number", "no")
)
_PART = (
    _text(
        "part_number",
        "Part number",
        f"mpn|{_MAKERS_NUMBERS}|part no"
        "|pn|part|model|teilenummer|artikelnummer|herstellerteilenummer|артикул|партномер|номер детали|наименование"
        "|найменування|型号|制造商型号|料号",
    ),
    _text(
        "manufacturer",
        "Manufacturer",
        "maker|mfr|mfg|manf|manufacturer name|brand|hersteller"
        "|производитель|изготовитель|виробник|制造商|厂商|厂家|品牌",
    ),
    _text(
        "group", "Group", "category|type|part type|gruppe|kategorie|группа|категория|тип|група|категорія|类别|分类|类型"
    ),
    _text("technology", "Technology", "process|technologie|технология|технологія|工艺"),
    _text("package", "Package", "case|package case|footprint|gehäuse|bauform|корпус|封装"),
    _text("mounting", "Mounting", "mounting type|mount|montage|монтаж|安装类型"),
    _text("handbook_class", "Handbook class"),
    _text(
        "supplier_code",
        "Supplier code",
        "supplier part|supplier part number|sku|lcsc|lcsc part|lcsc part number|order code|digikey part number"
        "|mouser part number|bestellnummer|код поставщика|код постачальника|商品编号",
    ),
    _number(
        "temp_min_c",
        "Lowest temperature",
        "min temp|t min|min temperature|minimum temperature|temperature min",
        "celsius",
    ),
    _number(
        "temp_max_c",
        "Highest temperature",
        "max temp|t max|max temperature|maximum temperature|temperature max",
        "celsius",
    ),
    _text(
        "temperature",
        "Temperature range",
        "temp|temp range|operating temperature|operating temp|operating temperature range|temperaturbereich"
        "|betriebstemperatur|температура|рабочая температура|диапазон температур|робоча температура|工作温度",
    ),
    _text("parameters", "Parameters", "attributes|параметры|параметри|参数"),
    _text("value", "Value", "wert|номинал|номінал|值"),
    _text(
        "unique_properties",
        "Unique properties",
        "description|notes|remarks|comment|beschreibung|описание|примечание|опис|примітка|描述|备注",
    ),
    _text("source", "Source", "quelle|источник|джерело|来源"),
    _text("illustrative", "Illustrative"),
    _text("kept_in", "Kept in"),
)
_PRICE = (
    _text(
        "price",
        "Unit price",
        _priced("price|unit price|cost|unit cost") + "|price each|preis|stückpreis|einzelpreis|цена|ціна|单价|价格",
    ),
    _text("price_breaks", "Price breaks", _priced("price breaks|prices") + "|price tiers|staffelpreise"),
    _count(
        "price_quantity",
        "Price applies from",
        "break quantity|price break|min qty|minimum quantity|moq|from quantity|ab menge",
    ),
    _text("quantity", "Quantity", "qty|menge|количество|кол-во|кількість|数量"),
    _text("currency", "Currency", "währung|валюта|货币|币种"),
    _text("price_date", "Price date"),
)
_RECORD = (
    _text("scope", "Record's scope"),
    _text("applies_to", "Record applies to"),
    _text("family", "Family"),
    _text("number_prefixes", "Part numbers start with"),
    _text("groups", "Groups in the family"),
    _text("basis", "Kind of evidence"),
    _count(
        "units",
        "Units tested",
        "sample size|samples|devices|devices tested|prüflinge|объем выборки|обсяг вибірки|样本数",
    ),
    _count(
        "failures", "Failures", "failed|fails|rejects|number of failures|ausfälle|отказы|число отказов|відмови|失效数"
    ),
    _number(
        "hours",
        "Hours on test",
        "test hours|test time|test duration|duration|testdauer|время испытаний|试验时间",
        "hours",
    ),
    _number(
        "test_temp_c",
        "Test temperature",
        "stress temperature|stress temp|prüftemperatur|температура испытаний|试验温度",
        "celsius",
    ),
    _number("equivalent_device_hours", "Equivalent device hours", "edh", "hours"),
    _number(
        "fit",
        "Failure rate",
        "fit rate|published fit|declared fit|lambda|λ|ausfallrate|интенсивность отказов|інтенсивність відмов|失效率",
        "fit",
    ),
    _number("mtbf", "MTBF", "mttf|наработка на отказ|напрацювання на відмову", "hours"),
    _number(
        "confidence",
        "Confidence",
        "confidence level|published confidence|cl|доверительная вероятность|置信度",
        "fraction",
    ),
    _number("reference_hours", "Reference time", "", "hours"),
    _number("dn_mean_hours", "DN mean life", "", "hours"),
    _number("cv", "Coefficient of variation"),
    _number(
        "reference_temp_c", "Reference temperature", "ref temp|use temperature|use temp|referenztemperatur", "celsius"
    ),
    _text("temperature_kind", "Temperatures are"),
    _number(
        "activation_energy_ev",
        "Activation energy, eV",
        "ea|ea ev|aktivierungsenergie|энергия активации|енергія активації|激活能",
    ),
    _text("record_source", "Record's source", "report|fit source"),
    _text("date", "Record's date", "test date|datum|дата|日期"),
    _text("assumed", "Assumed", "assumptions"),
)
_PARAMETERS = tuple(_text(PARAMETER_PREFIX + name, known.label, name) for name, known in PARAMETERS.items())
COLUMNS = (*_PART, *_PRICE, *_RECORD, *_PARAMETERS)


@dataclass(frozen=True)
class CatalogueTable:
    name: str
    table: Table
    columns: list[Column]
    """Every column that the table could have."""
    places: dict[str, int]
    """The index of each one that it has."""


def read_catalogue_table(source: Source, mapping: Mapping[str, str] | None = None) -> CatalogueTable:
    known = header_test(COLUMNS, mapping)
    table = read_table(source, lambda title: known(title) or _column_named_by(title) is not None)
    named = {column.name: column for title in table.header if (column := _column_named_by(title))}
    columns = list(({column.name: column for column in COLUMNS} | named).values())
    return CatalogueTable(source.name, table, columns, find_columns(table, columns, mapping))


def _column_named_by(title: str) -> Column | None:
    """The price from a quantity (`Price @ 100`, `1k+`), or a parameter of the user's own (`Parameter: slew rate`)."""
    if match := _PRICE_AT.fullmatch(title):
        quantity = int(match[1] or match[3]) * (1000 if match[2] or match[4] else 1)
        return Column(f"{PRICE_PREFIX}{quantity}", f"Unit price from {quantity:,}", (title,), "text", required=False)
    if match := _OWN_PARAMETER.fullmatch(title):
        return Column(PARAMETER_PREFIX + match[1].lower(), title, (), "text", required=False)
    return None
