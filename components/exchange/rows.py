"""What each row of a catalogue table says, in the models' own fields. Nothing here touches the database."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from components.currencies import DOLLARS, YUAN_OR_YEN, currency_in, currency_in_title, currency_of_price
from components.errors import InputError, Problem
from components.exchange import cells
from components.exchange.columns import PARAMETER_PREFIX, PRICE_PREFIX, CatalogueTable
from components.exchange.filling import fill_merged_cells
from components.groups import GROUPS, group_name, parameter_name
from components.models.part import Mounting
from components.models.record import FIELDS_OF_BASIS, FIELDS_OF_SCOPE, Basis, Scope, TemperatureKind
from components.naming import number_key
from components.tables import (
    Row,
    describe_header,
    is_number,
    is_placeholder,
    normalise_header,
    parse_number,
    parse_quantity,
    parse_temperature_range,
    quoted,
    records_of,
    split_unit,
    yes_or_no,
)

_PART_FIELDS = (
    *("part_number", "manufacturer", "group", "technology", "handbook_class", "temp_min_c", "temp_max_c"),
    *("supplier_code", "package", "mounting", "unique_properties", "source", "illustrative", "currency", "price_date"),
)
_FIGURES = frozenset(name for names in FIELDS_OF_BASIS.values() for name in names)
_EVIDENCE = _FIGURES - {"confidence", "reference_hours", "test_temp_c"} | {"basis"}
_RECORD_NOTES = ("reference_temp_c", "temperature_kind", "activation_energy_ev", "date", "assumed")
_CHOICES = {
    "mounting": cells.spellings(Mounting.choices, surface="smd smt", through_hole="tht th pth", panel="chassis"),
    "scope": cells.spellings(Scope.choices),
    "basis": cells.spellings(Basis.choices, life_test="test htol", declared="datasheet"),
    "temperature_kind": cells.spellings(TemperatureKind.choices, ambient="ta", junction="tj"),
}
_DAMAGED_NUMBER = re.compile(r"\d[.,]\d+E\+\d\d", re.IGNORECASE)
_TITLE_UNIT = re.compile(r"[(\[,] ?([^\s()\[\],]{1,8})[)\]]?$")
_VALUE_PARAMETERS = ("resistance", "capacitance", "inductance", "impedance", "frequency")


@dataclass(slots=True)
class Entry:
    row: Row
    part: dict[str, Any] = field(default_factory=dict)
    """Empty in a row for a family or a technology."""
    parameters: dict[str, str] = field(default_factory=dict)
    prices: list[tuple[int, float]] = field(default_factory=list)
    records: list[dict[str, Any]] = field(default_factory=list)
    kept_in: str = ""


class RowReader:
    def __init__(self, file: CatalogueTable, currency: str, fill_down: bool) -> None:
        self.table, self._places, self._currency = file.table, file.places, currency.upper()
        named = not {"part_number", "applies_to"}.isdisjoint(file.places)
        general = not {"technology", "family"}.isdisjoint(file.places) and not _EVIDENCE.isdisjoint(file.places)
        if not (named or general):
            raise InputError(
                f"The table has no column of part numbers. {describe_header(file.table)} "
                "Say which one holds them, or title it “Part number”."
            )
        self.problems: list[Problem] = []
        """Cells that are not the numbers that their columns need."""
        positions = {
            column.name: str(file.places[column.name] + 1) for column in file.columns if column.name in file.places
        }
        present = [column for column in file.columns if column.name in positions]
        records = records_of(file.table, present, mapping=positions, problems=self.problems)
        self.values = records.rows
        self.table.notes = records.notes
        fill_merged_cells(file, self.values, fill_down)
        self._decimal = cache(lambda name: self.table.decimal_mark(self._places[name]))
        self._title_currency = cache(lambda name: currency_in_title(self._title(name)))
        self._price_columns = [
            name for name in positions if name in ("price", "price_breaks") or name.startswith(PRICE_PREFIX)
        ]
        if "price" in positions and re.search(r"\d", self._title("price")):
            raise InputError(
                f"The column {quoted(self._title('price'))} may hold the price of one part or of a pack. "
                "Give the price of one, under “Price” or, from a quantity, “Price @ 100”."
            )
        self._parameter_columns = [name for name in positions if name.startswith(PARAMETER_PREFIX)]
        self._quantity_is_a_break = self._has_price_list()

    def number_key(self, index: int) -> str:
        """The part that a row is about; empty for a family or a technology."""
        values = self.values[index]
        return (
            number_key(str(values.get("part_number") or values.get("applies_to", "")))
            if self._scope(values) == Scope.PART
            else ""
        )

    def entry(self, index: int) -> Entry:
        row = self.table.rows[index]
        values: dict[str, Any] = {
            name: value
            for name, value in self.values[index].items()
            if name == "part_number" or not (isinstance(value, str) and is_placeholder(value))
        }
        scope = self._scope(values)
        if scope not in Scope.values:
            raise InputError(f"{quoted(values['scope'])} is no scope. Write part, family or technology.")
        if "applies_to" in values:
            values.setdefault("part_number" if scope == Scope.PART else scope, values["applies_to"])
        self._read_words(values)
        self._read_rate_and_temperature(values)
        entry = Entry(row, kept_in=values.get("kept_in", ""), records=self._records(values, scope))
        if scope != Scope.PART:
            if not entry.records:
                raise InputError("The row has no part number, and no figures for a family or a technology.")
            return entry
        self._check_number(values.get("part_number", ""))
        if entry.records and "record_source" not in self._places:
            values.pop("source", None)
        if not entry.records and "date" in values:
            values.setdefault("price_date", values["date"])
        if "group" not in self._places and group_name(row.heading) in GROUPS:
            values["group"] = row.heading
        entry.prices = self._prices(values)
        entry.parameters = self._parameters(values)
        entry.part = {name: values[name] for name in _PART_FIELDS if name in values}
        return entry

    def _title(self, name: str) -> str:
        return self.table.header[self._places[name]]

    def _read(self, name: str, reader: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return reader(*arguments)
        except InputError as error:
            raise InputError(f"In {self.table.label(self._places[name])}: {error}") from None

    @staticmethod
    def _scope(values: dict[str, Any]) -> str:
        if "scope" in values:
            return _CHOICES["scope"].get(normalise_header(values["scope"]), "")
        if "part_number" in values or "applies_to" in values:
            return Scope.PART
        return Scope.FAMILY if "family" in values else Scope.TECHNOLOGY if "technology" in values else Scope.PART

    @staticmethod
    def _check_number(part_number: str) -> None:
        if not part_number:
            raise InputError("The row has no part number. Fill it in, or delete the row.")
        if _DAMAGED_NUMBER.fullmatch(part_number):
            raise InputError(
                f"A spreadsheet has rounded the part number to {quoted(part_number)}. "
                "Format the column as text and enter it again."
            )

    def _read_words(self, values: dict[str, Any]) -> None:
        for name in _CHOICES.keys() & values.keys():
            values[name] = _CHOICES[name].get(normalise_header(values[name]), values[name])
        for name in {"date", "price_date"} & values.keys():
            values[name] = self._read(name, cells.read_date, values[name])
        if "illustrative" in values:
            if (answer := yes_or_no(values["illustrative"])) is None:
                raise InputError(f"{quoted(values['illustrative'])} is neither yes nor no.", field="illustrative")
            values["illustrative"] = answer
        if values.get("package") in ("201", "402", "603", "805"):
            self.table.note("Packages such as 402 were read as 0402: a spreadsheet drops the zero.")
            values["package"] = "0" + values["package"]

    def _read_rate_and_temperature(self, values: dict[str, Any]) -> None:
        if "mtbf" in values:
            if values["mtbf"] <= 0:
                raise InputError("An MTBF is a positive number of hours.", field="mtbf")
            if abs(values.setdefault("fit", 1e9 / values["mtbf"]) * values["mtbf"] / 1e9 - 1) > 0.05:
                raise InputError("The failure rate and the MTBF disagree by more than 5 %. Give one of them.")
        if "temperature" not in values:
            return
        text, unit = values["temperature"], split_unit(self._title("temperature"), "celsius")[1]
        if len(re.findall(r"\d+(?:[.,]\d+)?", text)) == 1 and not _EVIDENCE.isdisjoint(values):
            name = "test_temp_c" if "hours" in values else "reference_temp_c"
            self.table.note(f"A single value in the column {quoted(self._title('temperature'))} was read as {name}.")
            values.setdefault(name, self._read("temperature", parse_quantity, text, "celsius", None, unit))
        else:
            lowest, highest = self._read("temperature", parse_temperature_range, text, unit)
            values.setdefault("temp_min_c", lowest)
            values.setdefault("temp_max_c", highest)

    def _records(self, values: dict[str, Any], scope: str) -> list[dict[str, Any]]:
        if _EVIDENCE.isdisjoint(values):
            return []
        shared = {name: values[name] for name in (*_RECORD_NOTES, *FIELDS_OF_SCOPE[scope]) if name in values}
        shared |= {"scope": scope, "source": values.get("record_source") or values.get("source", "")}
        is_only_a_test = "test_temp_c" in values and values.keys().isdisjoint({"fit", "dn_mean_hours"})
        if "reference_temp_c" not in values and not is_only_a_test:
            self.table.note("Records that give no reference temperature are taken to hold at 55 °C.")
        figures = {name: values[name] for name in _FIGURES & values.keys()}
        if "basis" in values:
            return [{**shared, **figures, "basis": values["basis"]}]
        # A maker's report often gives both the test and the rate that it declares from it.
        test = {name: figures.pop(name) for name in FIELDS_OF_BASIS[Basis.LIFE_TEST] if name in figures}
        records = [] if _EVIDENCE.isdisjoint(test) else [{**shared, **test, "basis": Basis.LIFE_TEST}]
        if not _EVIDENCE.isdisjoint(figures):
            if test and not records:
                figures |= test  # For the model to refuse: a rate's temperature is its reference temperature.
            basis = Basis.FITTED if {"dn_mean_hours", "cv"} & figures.keys() else Basis.DECLARED
            records.append({**shared, **figures, "basis": basis})
        return records

    def _has_price_list(self) -> bool:
        """A column `Quantity` is stock unless parts take several rows, as in a list of price breaks."""
        if "quantity" not in self._places:
            return False
        numbers = [values["part_number"] for values in self.values if "part_number" in values]
        if "price" in self._places and "price_quantity" not in self._places and len(set(numbers)) < len(numbers):
            return True
        self.table.note(
            f"The column {quoted(self._title('quantity'))} was not used. "
            "If a price applies from it, title it “break quantity”."
        )
        return False

    def _prices(self, values: dict[str, Any]) -> list[tuple[int, float]]:
        prices: list[tuple[int, float]] = []
        shown = set()
        for name in filter(values.__contains__, self._price_columns):
            text = values[name]
            shown.add(currency_of_price(text, self._title_currency(name)))
            if name == "price_breaks" or re.search("[:=@]", text):
                prices += self._read(name, cells.read_price_breaks, text, self.table.decimal)
            elif name != "price" or "price_breaks" not in values:
                prices.append((self._break_quantity(name, values), self._read(name, self._price, text, name)))
        if "currency" in values:
            values["currency"] = currency_in(values["currency"]) or values["currency"].upper()
        if prices and (currency := self._currency_of(values.get("currency", ""), shown - {""})):
            values["currency"] = currency
        return prices

    def _price(self, text: str, name: str) -> float:
        return parse_number(text, self._decimal(name))

    def _break_quantity(self, name: str, values: dict[str, Any]) -> int:
        if name != "price":
            return int(name.removeprefix(PRICE_PREFIX))
        if not (self._quantity_is_a_break and "quantity" in values):
            return int(values.get("price_quantity", 1))
        # In a whole number, either mark can only group thousands.
        digits = re.sub(r"[.,](?=\d{3}\b)", "", values["quantity"].rstrip("+"))
        quantity = self._read("quantity", parse_number, digits)
        if not quantity.is_integer():
            raise InputError(f"{quoted(values['quantity'])} is not a whole number.", field="quantity")
        return int(quantity)

    def _currency_of(self, stated: str, shown: set[str]) -> str:
        if shown == {YUAN_OR_YEN}:
            if (stated or self._currency) not in ("CNY", "JPY"):
                raise InputError("¥ may be yuan or yen. Set the currency to CNY or JPY.")
            shown = set()
        if shown == {"USD"} and stated in DOLLARS:
            shown = set()  # The sign of every dollar.
        currencies = shown | {stated} - {""}
        if len(currencies) > 1:
            raise InputError(f"The row's prices are in {' and '.join(sorted(currencies))}. A part has one currency.")
        return currencies.pop() if currencies else self._currency

    def _parameters(self, values: dict[str, Any]) -> dict[str, str]:
        listed = self._read("parameters", cells.read_parameters, values["parameters"]) if "parameters" in values else {}
        parameters = {parameter_name(name): text for name, text in listed.items()}
        for name in filter(values.__contains__, self._parameter_columns):
            text, unit = values[name], _TITLE_UNIT.search(self._title(name))
            key = parameter_name(_TITLE_UNIT.sub("", name.removeprefix(PARAMETER_PREFIX)))
            bare = text[-1].isdigit() and is_number(text)
            parameters[key] = f"{text} {unit[1]}" if unit and bare else str(text)
        if "value" in values:
            group = GROUPS.get(group_name(values.get("group", "")))
            name = group.parameters[0] if group and group.parameters[0] in _VALUE_PARAMETERS else "value"
            parameters.setdefault(name, str(values["value"]))
        return parameters
