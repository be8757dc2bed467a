"""Which reliability record rates a part for a user, and why."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import Case, F, FloatField, OuterRef, Q, QuerySet, Subquery, Value, When

from components.access import visible_parts, visible_records
from components.errors import InputError
from components.evidence import RateEvidence, StandardRate, standard_rate_of
from components.models import Basis, Part, RecordChoice, ReliabilityRecord, Scope

_MAX_LISTED_IDS = 10_000


@dataclass(frozen=True)
class PartFacts:
    id: int
    part_number: str
    manufacturer: str
    group: str
    package: str
    temp_min_c: float | None
    temp_max_c: float | None
    handbook_class: str
    """Empty where the part has none."""
    illustrative: bool
    parameters: Mapping[str, float | str]
    """Numbers are in SI units, and ratios are fractions."""
    price_breaks: tuple[tuple[int, float], ...]
    """(quantity, unit price), by rising quantity."""
    currency: str
    price_date: str
    evidence: RateEvidence | None
    """None where the handbook class is used, or nothing rates the part."""
    reason: str
    record_id: int | None = None


@dataclass(frozen=True)
class Rating:
    part: Part
    candidates: list[ReliabilityRecord]
    """Every record that covers the part, the preferred one first."""
    record: ReliabilityRecord | None
    chosen: bool
    reason: str

    @property
    def fit(self) -> float | None:
        """At 55 °C from a record, or for a commercial part in a benign ground environment from the handbook."""
        return self.record.standard_fit if self.record else self.part.handbook_fit

    def standard_rate(self) -> StandardRate | None:
        """`fit` with its DN mean life. A handbook rate has no test behind it, so its reference time is assumed."""
        if self.record:
            return standard_rate_of(self.record.evidence)
        return None if self.fit is None else standard_rate_of(RateEvidence(basis="declared", fit=self.fit))

    @property
    def rated_by(self) -> str:
        """The record's scope, "handbook" or "none"."""
        if self.record:
            return self.record.scope
        return "handbook" if self.part.handbook_class else "none"


def _by_preference(user: User) -> QuerySet[ReliabilityRecord]:
    """The nearest scope; then private before common, the narrower family, the fuller evidence and the newer."""

    def position(field: str, values: Iterable[str]) -> Case:
        return Case(*(When(**{field: value}, then=place) for place, value in enumerate(values)))

    return visible_records(user).order_by(
        position("scope", Scope.values),
        Case(When(owner=user, then=0), When(owner=None, then=2), default=1),
        Case(When(groups="", then=1), default=0) + Case(When(number_prefixes="", then=1), default=0),
        position("basis", (Basis.FITTED, Basis.LIFE_TEST, Basis.DECLARED)),
        "-date",
        "-pk",
    )


def _advantage(best: ReliabilityRecord, second: ReliabilityRecord) -> str:
    """The step of `_by_preference` that puts one record before the next."""
    if best.scope != second.scope:
        return f"Data for a {best.scope} come before those for a {second.scope}."
    if best.owner_id != second.owner_id:
        return "Your own records come first, and the common library's last."
    if bool(best.groups) + bool(best.number_prefixes) != bool(second.groups) + bool(second.number_prefixes):
        return "The narrower family comes first."
    if best.basis == second.basis:
        return "Of records of one kind, the newest comes first."
    if best.basis == Basis.FITTED:
        return "A law fitted to failure data comes before a life test or a declared figure."
    return "A life test comes before a declared figure, because it gives the rate at any confidence."


def _automatic_reason(part: Part, candidates: list[ReliabilityRecord]) -> str:
    if not candidates:
        outcome = "so its handbook class is used" if part.handbook_class else "and it has no handbook class"
        return f"No record covers this part, its family or its technology, {outcome}."
    best = candidates[0]
    if best.scope == Scope.PART:
        kind = best.get_basis_display()
        opening = f"The part has its own {kind[0].lower()}{kind[1:]}."
    else:
        opening = f"The part has no record of its own, so that of {best.subject} is used."
    return f"{opening} {_advantage(best, candidates[1])}" if len(candidates) > 1 else opening


def _rating(part: Part, candidates: list[ReliabilityRecord], choices: Mapping[int, int | None]) -> Rating:
    by_id: dict[int | None, ReliabilityRecord] = {record.pk: record for record in candidates}
    if choices.get(part.pk) in by_id:
        return Rating(part, candidates, by_id[choices[part.pk]], True, "You chose this record.")
    if part.pk in choices and choices[part.pk] is None and part.handbook_class:
        return Rating(part, candidates, None, True, "You chose the handbook class.")
    return Rating(part, candidates, next(iter(candidates), None), False, _automatic_reason(part, candidates))


def _among(field: str, ids: Collection[int]) -> Q:
    """A database takes only so many parameters, so a long list of ids becomes a range that holds them."""
    if len(ids) > _MAX_LISTED_IDS:
        return Q(**{f"{field}__gte": min(ids), f"{field}__lte": max(ids)})
    return Q(**{f"{field}__in": ids})


def ratings(user: User, parts: Iterable[Part]) -> dict[int, Rating]:
    """By part id, in two queries. The caller has checked that the user may see the parts."""
    by_id = {part.pk: part for part in parts}
    if not by_id:
        return {}
    own: dict[int, list[ReliabilityRecord]] = defaultdict(list)
    wider = []
    for record in _by_preference(user).filter(_among("part", list(by_id)) | Q(part=None)):
        if record.part_id is None:
            wider.append(record)
        elif record.part_id in by_id:
            record.part = by_id[record.part_id]
            own[record.part_id].append(record)
    choices = dict(RecordChoice.objects.filter(_among("part", list(by_id)), user=user).values_list("part", "record"))
    return {pk: _rating(part, own[pk] + [r for r in wider if r.covers(part)], choices) for pk, part in by_id.items()}


def part_facts(user: User, part_ids: Iterable[int]) -> dict[int, PartFacts]:
    """What an analysis needs of each part that the user may see."""
    wanted = {pk for pk in part_ids if 0 < pk < 2**63}
    if not wanted:
        return {}
    parts = visible_parts(user).filter(_among("pk", wanted)).defer("search_text").iterator()
    found = ratings(user, (part for part in parts if part.pk in wanted))
    return {pk: _facts(rating) for pk, rating in found.items()}


def _facts(rating: Rating) -> PartFacts:
    part, record = rating.part, rating.record
    return PartFacts(
        id=part.pk,
        part_number=part.part_number,
        manufacturer=part.manufacturer,
        group=part.group,
        package=part.package,
        temp_min_c=part.temp_min_c,
        temp_max_c=part.temp_max_c,
        handbook_class=part.handbook_class,
        illustrative=part.illustrative,
        parameters={name: value.get("number", value["text"]) for name, value in part.parameters.items()},
        price_breaks=tuple((item["quantity"], item["unit_price"]) for item in part.price_breaks),
        currency=part.currency,
        price_date=part.price_date,
        evidence=record.evidence if record else None,
        reason=rating.reason,
        record_id=record.pk if record else None,
    )


def choose_record(user: User, part: Part, record_id: int | None) -> None:
    """Rate the part by this record, or with None by its handbook class, for this user alone."""
    if record_id is None and not part.handbook_class:
        raise InputError("This part has no handbook class.", field="record")
    if record_id is not None and all(record.pk != record_id for record in ratings(user, [part])[part.pk].candidates):
        raise InputError("No such record covers this part.", field="record")
    RecordChoice.objects.update_or_create(user=user, part=part, defaults={"record_id": record_id})


def forget_choice(user: User, part: Part) -> None:
    RecordChoice.objects.filter(user=user, part=part).delete()


def with_fit(parts: QuerySet[Part], user: User) -> QuerySet[Part]:
    """Adds `fit` and `rated_by`, as `Rating` gives them, for the database to filter and sort on.

    They differ from user to user, so they are worked out in the query and never stored on the part.
    """
    records = _by_preference(user)
    choices = RecordChoice.objects.filter(user=user)
    wider = list(records.filter(part=None))
    chosen_wider = set(choices.filter(record__part=None).values_list("record", flat=True).distinct())
    chosen_own = records.filter(choices__user=user, choices__part=F("part"))

    def resolved(field: str, handbook: Case | F) -> Case:
        def of_part(candidates: QuerySet[ReliabilityRecord]) -> When:
            first = Subquery(candidates.filter(part=OuterRef("pk")).values(field)[:1])
            return When(pk__in=candidates.filter(scope=Scope.PART).order_by().values("part"), then=first)

        def of_wider(record: ReliabilityRecord, condition: Q) -> When:
            return When(condition & record.covered_parts(), then=Value(getattr(record, field)))

        return Case(
            When(Q(pk__in=choices.filter(record=None).values("part")) & ~Q(handbook_class=""), then=handbook),
            *(of_wider(r, Q(pk__in=choices.filter(record=r).values("part"))) for r in wider if r.pk in chosen_wider),
            of_part(chosen_own),
            of_part(records),
            *(of_wider(record, Q()) for record in wider),
            default=handbook,
            output_field=FloatField() if field == "standard_fit" else None,
        )

    handbook_or_none = Case(When(handbook_class="", then=Value("none")), default=Value("handbook"))
    return parts.alias(fit=resolved("standard_fit", F("handbook_fit")), rated_by=resolved("scope", handbook_or_none))
