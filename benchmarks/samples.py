"""Invented tables of any size."""

from collections.abc import Iterator

import numpy as np

from components.tables import write_csv, write_xlsx

_BOM_ROWS = (
    '"R{row}A,R{row}B",2,{n}R,Resistor_SMD:R_0603,RES SMD {n} OHM 1% 1/10W 0603,XR0603-{n},0.01',
    "C{row},1,{n}nF,Capacitor_SMD:C_0805,CAP CER {n}NF 50V X7R,XC{n},0.02",
    "U{row},1,XU{n},Package_SO:SOIC-8,IC REG LDO {n} mA,XU{n}DR,1.5",
    "D{row},1,Green,LED_0603,Green LED number {n},XD{n},0.1",
)
_CATALOGUE_HEADER = ("Part number", "Manufacturer", "Group", "Package", "Temp min", "Temp max", "Price")


def bill_of_materials(rows: int, first_part: int = 1) -> bytes:
    """Every row names another part, which is the slowest case."""
    lines = (_BOM_ROWS[row % len(_BOM_ROWS)].format(row=row, n=first_part + row) for row in range(rows))
    return "\n".join(["Reference,Qty,Value,Footprint,Description,MPN,Unit price", *lines]).encode()


def _parts(rows: int) -> Iterator[list[str | float]]:
    return ([f"DEMO{n}", f"M{n % 50}", "resistor", "SMD", -55, 155, (n % 999 + 1) / 100] for n in range(rows))


def catalogue(rows: int) -> bytes:
    return write_csv(_CATALOGUE_HEADER, _parts(rows))


def catalogue_workbook(rows: int) -> bytes:
    return write_xlsx({"Parts": (_CATALOGUE_HEADER, _parts(rows))})


def failure_times(rows: int) -> bytes:
    lives = np.random.default_rng(1).wald(1000, 1000, rows)
    return "\n".join(
        ["Hours,Status", *(f"{min(life, 1500):.3f},{'F' if life < 1500 else 'C'}" for life in lives)]
    ).encode()
