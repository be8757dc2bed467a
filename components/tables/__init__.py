"""Any user's file or pasted text in, rows out; and rows out to CSV and xlsx. Nothing here needs Django."""

from components.tables.cells import listed_rows, normalise_header, quoted, yes_or_no
from components.tables.columns import Column, describe_header, find_columns
from components.tables.limits import MAX_FILE_BYTES, MAX_ROWS
from components.tables.numbers import is_number, is_placeholder, parse_number
from components.tables.reading import read_table
from components.tables.records import Records, header_test, read_records, records_of
from components.tables.source import Source
from components.tables.table import Row, SkippedRow, Table
from components.tables.units import Quantity, parse_quantity, parse_temperature_range, split_unit
from components.tables.writing import write_csv, write_xlsx

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "Column",
    "Quantity",
    "Records",
    "Row",
    "SkippedRow",
    "Source",
    "Table",
    "describe_header",
    "find_columns",
    "header_test",
    "is_number",
    "is_placeholder",
    "listed_rows",
    "normalise_header",
    "parse_number",
    "parse_quantity",
    "parse_temperature_range",
    "quoted",
    "read_records",
    "read_table",
    "records_of",
    "split_unit",
    "write_csv",
    "write_xlsx",
    "yes_or_no",
]
