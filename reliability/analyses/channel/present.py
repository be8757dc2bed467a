"""What a channel's budget says."""

from collections.abc import Iterator, Sequence
from statistics import median_low

from components import formatting as show
from reliability.analyses.channel.budget import ChannelResult, Contribution, in_a_sentence, listed
from reliability.analyses.channel.input import ChannelInput
from reliability.analyses.channel.resolve import FROM_GAIN_BANDWIDTH
from reliability.analyses.channel.values import scaled_unit, with_prefix
from reliability.designs.signal_path import ChannelStage, Element
from reliability.kind.charts import GREY, PURPLE, RED, SKY, Axis, Bar, bar_chart
from reliability.kind.fields import shapes
from reliability.kind.presentation import Block, Cell, Chart, Column, Figure, Figures, Presentation, Step, Table, tex

_COLOURS = {"offset": SKY, "gain error": PURPLE, "non-linearity": GREY, "noise": RED, "quantisation": GREY}
_MAX_BARS, _TERMS_SHOWN = 12, 4
_STAGE = Column("Stage", style="text")


def _answer(path: ChannelInput, result: ChannelResult) -> str:
    at_most, at_least = ("at most " * ("noise" in result.omitted)), ("at least " * ("error" in result.omitted))
    text = (
        f"Over an input range of {with_prefix(result.input_range_v, 'V')} the channel gives "
        f"{at_most}{show.number(result.effective_bits)} effective bits of its converter's {path.converter.bits}"
    )
    if result.bandwidth_hz:
        limit = "at most " * ("bandwidth" in result.omitted)
        text += f", with a bandwidth of {limit}{with_prefix(result.bandwidth_hz, 'Hz')}"
    if not result.worst_case_error_v:
        return f"{text}. Its static error is {'unknown' if at_least else 'zero'}."
    worst = result.errors[0]
    return (
        f"{text}. Its worst-case static error is {at_least}{with_prefix(result.worst_case_error_v, 'V')}, or "
        f"{show.percent(result.worst_case_error_v / result.input_range_v)} of the range; the largest part of it, "
        f"{show.percent(worst.share)}, is the {worst.cause} of {in_a_sentence(worst.stage)}."
    )


def _figures(result: ChannelResult) -> tuple[Figures, Figures]:
    def figure(label: str, total: str, value: str, *facts: tuple[str, str]) -> Figure:
        omits = result.omits(total) if value != show.UNKNOWN else ""
        return Figure(label, value, omits and f"Omits {omits}", facts)

    def volts(value: float | None) -> str:
        return with_prefix(value, "V")

    worst = result.worst_case_error_v
    precision = [
        figure(
            *("Worst-case static error", "error", volts(worst)),
            ("Root sum of squares", volts(result.rss_error_v)),
            ("In steps", show.number(worst and worst / result.lsb_v, "LSB")),
        ),
        figure(
            *("Effective bits", "noise", show.number(result.effective_bits)),
            ("RMS noise", volts(result.noise_v_rms)),
            ("One step (LSB)", volts(result.lsb_v)),
        ),
        figure(
            *("Bandwidth", "bandwidth", with_prefix(result.bandwidth_hz, "Hz")),
            ("Input range", volts(result.input_range_v)),
            ("Whole gain", show.number(result.gain)),
        ),
    ]
    cost = " + ".join(show.money(amount, currency) for currency, amount in result.cost_by_currency.items())
    performance = [
        Figure(
            "Throughput",
            with_prefix(result.throughput_samples_per_s, "S/s"),
            with_prefix(result.throughput_bits_per_s, "bit/s") if result.throughput_bits_per_s else "",
        ),
        figure("Delay", "delay", with_prefix(result.delay_s, "s")),
        figure("Power", "power", with_prefix(result.power_w, "W")),
        figure("Cost", "cost", cost or show.UNKNOWN),
    ]
    return Figures(precision), Figures(performance)


def _chart(title: str, quantity: str, terms: Sequence[Contribution]) -> Chart:
    size, unit = scaled_unit(terms[0].volts, "V")
    bars = [Bar(term.stage, term.volts / size, term.cause, _COLOURS[term.cause]) for term in terms[:_MAX_BARS]]
    note = f"The {_MAX_BARS} largest of {len(terms)}." if len(terms) > _MAX_BARS else ""
    return bar_chart(title, Axis(f"{quantity} at the input ({unit})"), "Stage", bars, note, half=True)


def _budget_table(result: ChannelResult) -> Table:
    size, unit = scaled_unit(max(term.volts for term in (*result.errors, *result.noises)) / 10, "V")
    rows: list[list[Cell]] = [
        [term.stage, term.cause, total, term.volts / size, term.volts / result.lsb_v, term.share]
        for total, terms in (("worst-case error", result.errors), ("noise power", result.noises))
        for term in terms
    ]
    words = Column("Cause", style="text"), Column("Part of", style="text")
    columns = [
        _STAGE,
        *words,
        Column("At the input", unit),
        Column("In steps", "LSB"),
        Column("Share", style="percent"),
    ]
    return Table("The budget", columns, rows)


def _stage_table(path: ChannelInput) -> Table:
    elements = path.elements()
    columns = [_STAGE, Column("Gain", style="exact")]
    rows: list[list[Cell]] = [[name, getattr(element, "gain", "—")] for name, element in elements]
    for field in ("offset_v", "gain_error", "noise_v_rms", "bandwidth_hz", "delay_s", "power_w", "price"):
        values = [getattr(element, field, "—") for _, element in elements]
        typical = median_low([abs(value) for value in values if isinstance(value, float) and value] or [1])
        spec = shapes(ChannelStage)[field].spec
        size, unit = scaled_unit(typical, spec.unit) if spec.unit else (1, "")
        columns.append(Column(spec.label, unit, "percent" if spec.percent else "number" if spec.unit else "money"))
        for row, value in zip(rows, values, strict=True):
            row.append(value / size if isinstance(value, float) else value)
    adc = path.converter
    note = (
        f"Each offset and noise is at its own stage's input. The converter: {adc.bits} bits, full scale "
        f"{with_prefix(adc.full_scale_v, 'V')}, non-linearity {show.exact(adc.inl_lsb, 'LSB')}, sample rate "
        f"{with_prefix(adc.sample_rate_hz, 'Hz')}."
    )
    return Table("The signal path", columns, rows, note)


def _what_was_filled(element: Element) -> str:
    fields = shapes(type(element))
    labels = [fields[name].spec.label for name in element.filled if name in fields]
    if FROM_GAIN_BANDWIDTH in element.filled:
        labels = [f"{label} (gain-bandwidth ÷ noise gain)" if label == "Bandwidth" else label for label in labels]
    return ", ".join(labels) or "Nothing"


def path_tables(path: ChannelInput) -> Iterator[Table]:
    """The values that were used, and where they came from."""
    yield _stage_table(path)
    if named := [(name, element) for name, element in path.elements() if element.origin]:
        columns = [_STAGE, Column("Line or part", style="text"), Column("Filled from it", style="text")]
        rows = [[name, element.origin, _what_was_filled(element)] for name, element in named]
        yield Table("Where the values come from", columns, rows, "Every other value was given by the user.")


def _blocks(path: ChannelInput, result: ChannelResult) -> Iterator[Block]:
    yield from _figures(result)
    if result.worst_case_error_v:
        yield _chart("What makes the static error", "Error", result.errors)
    yield _chart("What makes the noise", "RMS noise", result.noises)
    yield _budget_table(result)
    yield from path_tables(path)


def _steps(path: ChannelInput, result: ChannelResult) -> Iterator[Step]:
    span, volt = tex(result.input_range_v), r"\,\text{V}"

    def series(terms: Sequence[str]) -> str:
        return " + ".join([*terms[:_TERMS_SHOWN], *[r"\dots"] * (len(terms) > _TERMS_SHOWN)])

    def squares(terms: Sequence[Contribution]) -> str:
        return rf"\sqrt{{{series([f'({tex(term.volts)})^2' for term in terms])}}}"

    yield Step(
        "The converter's full scale over the whole gain is the input range, and its bits divide that into steps.",
        rf"U = \frac{{{tex(path.converter.full_scale_v or 0)}}}{{{tex(abs(result.gain))}}} = {span}{volt},\quad "
        rf"q = \frac{{{span}}}{{2^{{{path.converter.bits}}}}} = {tex(result.lsb_v)}{volt}",
    )
    if result.worst_case_error_v and result.rss_error_v:
        yield Step(
            "Each offset is divided by the gain before it, each gain error is multiplied by the range, and the "
            "non-linearity by the step. In the worst case they all add up.",
            rf"\Delta = {series([tex(term.volts) for term in result.errors])} = {tex(result.worst_case_error_v)}{volt}",
        )
        yield Step(
            "Independent errors are likelier to add up as squares.",
            rf"\Delta_{{\text{{rss}}}} = {squares(result.errors)} = {tex(result.rss_error_v)}{volt}",
        )
    yield Step(
        "Each noise is divided by the gain before it, quantisation adds the step over √12, and their squares add up.",
        rf"\sigma = {squares(result.noises)} = {tex(result.noise_v_rms)}{volt}",
    )
    yield Step(
        "An ideal converter with this much noise would have this many bits.",
        rf"N = \log_2 \frac{{{span}}}{{{tex(result.noise_v_rms)} \cdot \sqrt{{12}}}} = {tex(result.effective_bits)}",
    )
    if result.bandwidth_hz:
        poles = r";\; ".join(tex(stage.bandwidth_hz) for stage in path.stages if stage.bandwidth_hz)
        yield Step(
            "The bandwidth is where the stages together pass half the power.",
            rf"\prod_i \left(1 + \frac{{f^2}}{{f_i^2}}\right) = 2,\quad f_i = {poles} \quad\Rightarrow\quad "
            rf"f = {tex(result.bandwidth_hz)}\,\text{{Hz}}",
        )


def assumptions(path: ChannelInput, result: ChannelResult) -> list[str]:
    elements = path.elements()
    derived = [in_a_sentence(name) for name, element in elements if FROM_GAIN_BANDWIDTH in element.filled]
    unmarked = any(element.price and not (element.currency or path.currency) for _, element in elements)
    statements = [
        "Errors and noises are independent, and nothing is calibrated out. Drift with temperature and age, and the "
        "reference's error, count only if you include them in a stage's values.",
        "Each stage is a first-order low-pass, and its noise is an RMS value over the channel's band. "
        "A stage with no gain given has a gain of 1.",
    ]
    if derived:
        statements.append(
            f"The bandwidth of {listed(derived)} is its part's gain-bandwidth over its noise gain. "
            "A filter built round that part is slower: give its cut-off."
        )
    if unmarked and result.currency:
        statements.append(f"Prices with no currency are taken to be in {result.currency}, like the others.")
    return statements


def present(path: ChannelInput, result: ChannelResult) -> Presentation:
    return Presentation(
        _answer(path, result),
        list(_blocks(path, result)),
        list(_steps(path, result)),
        assumptions(path, result),
        "caution" if result.warnings else "neutral",
    )
