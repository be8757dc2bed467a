"""The tables of a device result."""

from collections.abc import Iterator

from django.urls import reverse

from components import formatting as show
from reliability.analyses.device.input import DeviceInput, DeviceLine
from reliability.analyses.device.rated_lines import SOURCE_NAMES
from reliability.analyses.device.result import DeviceResult, LineResult
from reliability.core import forecast
from reliability.designs.schema import STATUS_NAMES
from reliability.kind.laws import LAW_NAMES
from reliability.kind.presentation import Cell, Column, Link, Table

_LINE, _PART, _QUANTITY = Column("Line", style="text"), Column("Part", style="text"), Column("Qty", style="exact")


def _pairs(device: DeviceInput, result: DeviceResult) -> list[tuple[DeviceLine, LineResult]]:
    return list(zip(device.lines, result.lines, strict=True))


def _part(line: DeviceLine) -> Cell:
    part = line.catalogue
    number = part.part_number if part else line.part_number
    text = number if line.value in number else f"{line.value}, {number}" if number else line.value
    return Link(text, reverse("part-detail", args=[part.id])) if part and part.id else text or line.description


def _source(line: DeviceLine, found: LineResult) -> str:
    text = SOURCE_NAMES[found.source or ""]
    text += ", estimated" if found.estimated else ""
    if line.forecast:
        text += f"; forecast × {show.number(forecast.factor(line.forecast.decay_per_year, line.forecast.years))}"
    return text + ("; to review" if found.needs_review else "")


def rated_lines(device: DeviceInput, result: DeviceResult) -> Table:
    ranked = sorted((pair for pair in _pairs(device, result) if pair[1].source), key=lambda pair: -(pair[1].share or 0))
    shares = Column("Share", style="percent"), Column("DN share", style="percent")
    return Table(
        "Each line's rate",
        [
            _LINE,
            _PART,
            _QUANTITY,
            Column("Each", "FIT"),
            Column("Total", "FIT"),
            *shares,
            Column("Source", style="text"),
        ],
        [
            [
                *(found.name, _part(line), found.quantity, found.fit, found.total_fit),
                *(found.share, round(found.dn_share or 0, 6), _source(line, found)),
            ]
            for line, found in ranked
        ],
        "A total counts every copy of the line's block." if device.blocks else "",
    )


def problem_tables(device: DeviceInput, result: DeviceResult) -> Iterator[Table]:
    def why(line: DeviceLine) -> str:
        if line.handbook_class or (line.catalogue and line.catalogue.handbook_class):
            return "The handbook has no rate for its class in this environment."
        return line.evidence or "It has no rate, no catalogue part with data and no handbook class."

    unrated = [
        line for line, found in _pairs(device, result) if line.status == "fitted" and line.quantity and not found.source
    ]
    if unrated:
        rows = [[line.label, _part(line), line.quantity, why(line)] for line in unrated]
        yield Table(
            "Lines with no rate",
            [_LINE, _PART, _QUANTITY, Column("Why", style="text")],
            rows,
            "No total includes them.",
        )
    if result.out_of_range:
        limits = [Column(label, "°C", "exact") for label in ("Rated from", "Rated to", "Coldest met", "Hottest met")]
        rows = [[row.name, row.temp_min_c, row.temp_max_c, row.coldest_c, row.hottest_c] for row in result.out_of_range]
        yield Table("Outside their temperature range", [_LINE, *limits], rows)


def supporting_tables(device: DeviceInput, result: DeviceResult) -> Iterator[Table]:
    pairs = _pairs(device, result)
    if (assumed := result.assumed_reference_time) and result.dn_exact:
        laws = [law for law in result.answers() if law != "exponential"]
        rows: list[list[Cell]] = [
            [label, factor * device.assumed_reference_hours, *(getattr(means, f"{law}_mttf_hours") for law in laws)]
            for label, factor, means in (("Half", 0.5, assumed.at_half), ("Twice", 2, assumed.at_twice))
        ]
        rows.insert(
            1, ["As assumed", device.assumed_reference_hours, *(result.answers()[law].mttf_hours for law in laws)]
        )
        yield Table(
            "How much the DN answers rest on an assumption",
            [
                Column("Reference time", style="text"),
                Column("At 55 °C", "h"),
                *(Column(LAW_NAMES[law], "h") for law in laws),
            ],
            rows,
            f"The DN law needs the age at which a rate was observed, and {show.counted(assumed.placements, 'part')} "
            "here had no test behind the rate. The mean life is nearly proportional to that age.",
        )
    if rated := [(line, found) for line, found in pairs if found.source]:
        ages = Column("Reference time", "h"), Column("Basis", style="text"), Column("DN mean life", "h")
        yield Table(
            "Where each rate comes from",
            [_LINE, Column("Provenance", style="text"), *ages],
            [
                [
                    found.name,
                    f"{SOURCE_NAMES[found.source or '']}: {found.provenance}",
                    *(
                        found.reference_hours,
                        "assumed" if found.reference_hours_assumed else "known",
                        found.dn_mean_hours,
                    ),
                ]
                for _, found in rated
            ],
            folded=True,
        )
    if priced := [(line, found) for line, found in pairs if found.unit_price is not None]:
        text = Column("Currency", style="text"), Column("From", style="text")
        yield Table(
            "Prices",
            [_LINE, _PART, _QUANTITY, Column("Unit price", style="money"), *text],
            [
                [found.name, _part(line), found.quantity, found.unit_price, found.currency, _price_origin(line)]
                for line, found in priced
            ],
            folded=True,
        )
    if left_out := [line for line in device.lines if line.status != "fitted"]:
        yield Table(
            "Left out of rate and cost",
            [_LINE, _PART, _QUANTITY, Column("Status", style="text"), Column("Why", style="text")],
            [[line.label, _part(line), line.quantity, STATUS_NAMES[line.status], line.evidence] for line in left_out],
            folded=True,
        )


def _price_origin(line: DeviceLine) -> str:
    if line.unit_price is None and line.catalogue:
        return ", ".join(filter(None, ["the catalogue", line.catalogue.price_date]))
    return "the line"
