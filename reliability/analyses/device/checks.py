"""What a designer wants checked beside the life: cost, temperature ranges and the requirement."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from components import formatting as show
from reliability.analyses.device.input import DeviceInput, DeviceLine
from reliability.analyses.device.result import DeviceCost, OutOfRange, Requirement
from reliability.analyses.device.wording import LAW_PHRASES
from reliability.designs.conditions import Conditions
from reliability.kind.laws import LawAnswer

Price = tuple[float, str]


def installed_counts(device: DeviceInput) -> list[int]:
    """How many of each line's part one device holds, with every copy of its block."""
    copies = {block.name: block.copies for block in device.blocks}
    return [line.quantity * copies.get(line.block, 1) if line.status == "fitted" else 0 for line in device.lines]


def unit_prices(device: DeviceInput) -> list[Price | None]:
    """The line's own price, else the catalogue's for as many as the whole build buys of that part."""
    counts = installed_counts(device)
    bought = Counter[tuple[str, str]]()
    for line, count in zip(device.lines, counts, strict=True):
        if part := line.catalogue:
            bought[part.manufacturer, part.part_number] += count * device.build_quantity

    def price(line: DeviceLine) -> Price | None:
        if line.unit_price is not None:
            return line.unit_price, line.currency
        part = line.catalogue
        amount = part.unit_price(bought[part.manufacturer, part.part_number]) if part else None
        return (amount, part.currency) if part and amount is not None else None

    return [price(line) if count else None for line, count in zip(device.lines, counts, strict=True)]


def cost(device: DeviceInput, prices: Sequence[Price | None]) -> DeviceCost:
    totals: dict[str, float] = defaultdict(float)
    for price, count in zip(prices, installed_counts(device), strict=True):
        if price:
            totals[price[1]] += price[0] * count
    currency, total = next(iter(totals.items())) if len(totals) == 1 else ("", None)
    lines = zip(device.lines, prices, strict=True)
    unpriced = sum(line.quantity for line, price in lines if line.status == "fitted" and not price)
    return DeviceCost(total=total, currency=currency, by_currency=totals, unpriced=unpriced)


def rated_range_c(line: DeviceLine) -> tuple[float | None, float | None]:
    part = line.catalogue
    return (
        part.temp_min_c if part and line.temp_min_c is None else line.temp_min_c,
        part.temp_max_c if part and line.temp_max_c is None else line.temp_max_c,
    )


def out_of_range(device: DeviceInput) -> list[OutOfRange]:
    """A line's rise counts at the hot end only: a device also starts from cold."""
    coldest, hottest = device.temperature_range_c()
    found = []
    for line in device.lines:
        (low, high), peak = rated_range_c(line), hottest + line.temp_rise_c
        if line.status == "fitted" and ((low is not None and coldest < low) or (high is not None and peak > high)):
            found.append(
                OutOfRange(name=line.label, temp_min_c=low, temp_max_c=high, coldest_c=coldest, hottest_c=peak)
            )
    return found


def _mean_life_against(mean_hours: float, required_hours: float) -> str:
    """With as many digits as it takes to show on which side of the requirement it falls."""
    side = np.sign(mean_hours - required_hours)
    digits = next((n for n in range(3, 12) if np.sign(float(f"{mean_hours:.{n}g}") - required_hours) == side), 12)
    return f"a mean life of {show.number(mean_hours, 'h', digits)} against {show.exact(required_hours, 'h')}"


def _reliability_against(reliability: float, required: float) -> str:
    shown, wanted = show.chance(reliability), show.exact(100 * required, "%")
    if shown == show.percent(required) and reliability < 1 - 1e-8:
        shown = show.number(100 * reliability, "%", 10)
    return f"a reliability of {shown} against {wanted}"


def requirement(conditions: Conditions, answers: Mapping[str, LawAnswer], unrated: int) -> Requirement | None:
    """`unrated` counts the fitted parts that the answers leave out."""
    law = conditions.requirement_law
    if conditions.required_mtbf_hours is None and conditions.required_reliability is None:
        return None
    if (answer := answers.get(law)) is None:
        verdict = f"The requirement is not confirmed: {LAW_PHRASES[law]} gives no answer."
        return Requirement(law=law, met=None, verdict=verdict)
    tests = []
    if hours := conditions.required_mtbf_hours:
        tests.append((answer.mttf_hours >= hours, _mean_life_against(answer.mttf_hours, hours)))
    if reliability := conditions.required_reliability:
        tests.append((answer.reliability >= reliability, _reliability_against(answer.reliability, reliability)))
    passes = all(passed for passed, _ in tests)
    figures = f"{', and '.join(text for _, text in tests)}, under {LAW_PHRASES[law]}"
    # Parts with no rate can only shorten the life, so a miss stands without them, and a pass does not.
    if passes and unrated:
        omitted = show.counted(unrated, "part")
        verdict = f"The requirement is not confirmed: the total passes ({figures}), but omits {omitted}."
        return Requirement(law=law, met=None, verdict=verdict)
    return Requirement(law=law, met=passes, verdict=f"The requirement is {'met' if passes else 'missed'}: {figures}.")
