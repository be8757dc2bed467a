"""Readings -> limits, scores, ranks, and which variants are beaten."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reliability.analyses.compare.input import CompareInput
from reliability.analyses.compare.measures import CRITERIA, MEASURES, Measure, Reading
from reliability.core import ranking
from reliability.kind.fields import Output


class Standing(Output):
    rank: int
    """Those within the limits first, then those not confirmed to be, then the rest; each by score."""
    score: float | None
    """1 for a variant that is best in everything weighed. Null if nothing weighed is known for all."""
    ratios: dict[str, float]
    """To the best, for each criterion in the score."""
    limits_met: bool | None
    """Null if none is missed, but one rests on an unknown or incomplete value."""
    missed_limits: list[str]
    unconfirmed_limits: list[str]
    beaten_by: list[str]


@dataclass(frozen=True)
class Jury:
    given: CompareInput
    readings: Sequence[Mapping[str, Reading]]
    one_currency: bool

    def values(self, measure: Measure) -> list[float | None]:
        """Prices in different currencies are as good as unknown."""
        comparable = self.one_currency or measure.key != "cost"
        return [one[measure.key].value if comparable else None for one in self.readings]

    def _chosen(self, criterion: str) -> list[Measure]:
        choice = getattr(self.given, f"{criterion}_measure", "all")
        weighed = getattr(self.given.weights, criterion) > 0
        return [one for one in MEASURES if weighed and one.criterion == criterion and choice in ("all", one.key)]

    @cached_property
    def scored(self) -> list[Measure]:
        return [one for criterion in CRITERIA for one in self._chosen(criterion) if None not in self.values(one)]

    @property
    def left_out(self) -> list[Measure]:
        """Weighed, but unknown for some variant."""
        return [one for criterion in CRITERIA for one in self._chosen(criterion) if one not in self.scored]

    @property
    def uneven(self) -> list[Measure]:
        """Scored, although the variants' totals omit different things."""
        return [one for one in self.scored if len({reading[one.key].gaps for reading in self.readings}) > 1]

    @property
    def overstated(self) -> list[Measure]:
        """Scored, and differing, although every variant's total omits the same things."""
        even = (one for one in self.scored if one not in self.uneven and self.readings[0][one.key].gaps)
        return [one for one in even if len(set(self.values(one))) > 1]

    def _measure_ratios(self, measure: Measure) -> list[float]:
        scaled = [measure.proportional(value or 0) for value in self.values(measure)]
        return ranking.ratios_to_best([value for value, _ in scaled], scaled[0][1])

    def _ratios(self) -> list[dict[str, float]]:
        found: list[dict[str, float]] = [{} for _ in self.readings]
        for criterion in CRITERIA:
            columns = [self._measure_ratios(one) for one in self.scored if one.criterion == criterion]
            for ratios, row in zip(found, zip(*columns, strict=True), strict=bool(columns)):
                ratios[criterion] = ranking.weighted_product(row, [1] * len(row))
        return found

    def _limits(self, place: int) -> Iterator[tuple[str, bool | None]]:
        """An incomplete total that misses a limit has missed it; one that passes has not proved anything."""
        for measure in MEASURES:
            if (limit := getattr(self.given.limits, measure.limit_field)) is None:
                continue
            value = self.values(measure)[place]
            if value is None:
                yield measure.key, None
            elif ranking.exceeds(limit, value) if measure.higher_is_better else ranking.exceeds(value, limit):
                yield measure.key, False
            else:
                yield measure.key, None if self.readings[place][measure.key].gaps else True

    def _beats(self, winner: int, loser: int) -> bool:
        """On every measure, weighed or not. Nothing wins by what is unknown of it."""
        pairs = []
        for measure in MEASURES:
            mine, theirs = self.readings[winner][measure.key], self.readings[loser][measure.key]
            if mine.value is None and theirs.value is None:
                continue
            first, second = (self.values(measure)[place] for place in (winner, loser))
            if first is None or second is None or not mine.gaps <= theirs.gaps:
                return False
            (first, higher_is_better), (second, _) = measure.proportional(first), measure.proportional(second)
            pairs.append((first, second) if higher_is_better else (second, first))
        return ranking.beats([first for first, _ in pairs], [second for _, second in pairs])

    def standings(self) -> list[Standing]:
        names, all_ratios = self.given.names(), self._ratios()
        weights = [getattr(self.given.weights, criterion) for criterion in all_ratios[0]]
        scores = [ranking.weighted_product(list(ratios.values()), weights) for ratios in all_ratios]
        limits = [dict(self._limits(place)) for place in range(len(names))]
        tiers = [2 if False in one.values() else 1 if None in one.values() else 0 for one in limits]
        return [
            Standing(
                rank=rank,
                score=scores[place] if weights else None,
                ratios=all_ratios[place],
                limits_met=(True, None, False)[tiers[place]],
                missed_limits=[key for key, met in limits[place].items() if met is False],
                unconfirmed_limits=[key for key, met in limits[place].items() if met is None],
                beaten_by=[name for other, name in enumerate(names) if self._beats(other, place)],
            )
            for place, rank in enumerate(ranking.ranks(tiers, scores))
        ]
