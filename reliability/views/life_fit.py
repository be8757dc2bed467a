"""Saves a fitted rate or DN law on a catalogue part, where the user's designs find it."""

from typing import Any, Literal
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from components import formatting as show
from components import writing
from components.access import user_of, visible_parts
from components.errors import InputError
from components.models import ReliabilityRecord
from components.rates import choose_record
from reliability import runs
from reliability.analyses.life_fit.page import verdict
from reliability.analyses.life_fit.schema import LAW_NAMES, LawFit, LifeFitInput, LifeFitResult
from reliability.kind import common
from reliability.kind.estimates import level
from reliability.kind.fields import Celsius, Input, field
from reliability.kind.form import InputForm
from reliability.kind.validation import validate
from reliability.models import Analysis, Status
from reliability.views.analyses import own_analysis
from reliability.views.common import form_page

Choice = Literal["rate", "upper_bound", "dn"]


class _Saving(Input):
    part: int = field("Catalogue part", reference="part", ge=1, le=common.MAX_ID)
    law: Choice = field("What to save")
    temp_c: Celsius = field("Temperature of the test", unit="°C", help="Designs move the figures to their own.")
    activation_energy_ev: float = common.activation_energy_field()
    source: str = field("Source", min_length=1, max_length=300)


class _Offer:
    """One thing that can be saved: its label, its figures, and what a later reader must know."""

    def __init__(self, label: str, law: LawFit, **figures: Any) -> None:
        self.law, self.figures = law, figures
        self.label = f"Does not fit: {label}" if law.is_rejected else label


def _offers(given: LifeFitInput, result: LifeFitResult) -> dict[Choice, _Offer]:
    rate, dn, age = result.exponential, result.dn, result.unit_hours / result.units
    offers: dict[Choice, _Offer] = {}
    if rate.fit:
        offers["rate"] = _Offer(
            f"Constant rate, {show.number(rate.fit, 'FIT')}", rate, fit=rate.fit, reference_hours=age
        )
    label = (
        f"Its {level(given.confidence)} upper bound" if rate.fit else f"Constant rate, {level(given.confidence)} bound"
    )
    offers["upper_bound"] = _Offer(
        f"{label}, {show.number(result.upper_bound_fit, 'FIT')}",
        rate,
        fit=result.upper_bound_fit,
        confidence=given.confidence,
        reference_hours=age,
    )
    if dn.mean_hours and dn.cv and common.MIN_CV <= dn.cv <= common.MAX_CV:
        label = f"DN law, mean {show.number(dn.mean_hours, 'h')}, ν = {show.number(dn.cv)}"
        offers["dn"] = _Offer(label, dn, dn_mean_hours=dn.mean_hours, cv=dn.cv)
    return offers


def _save(
    user: User, saving: _Saving, offer: _Offer | None, analysis: Analysis, result: LifeFitResult
) -> ReliabilityRecord:
    part = visible_parts(user).filter(pk=saving.part).first()
    if part is None:
        raise InputError("Choose a part from the catalogue.", field="part")
    if offer is None:
        raise InputError("These times do not give that law.", field="law")
    evidence = f"{show.counted(result.failures, 'failure')} among {show.counted(result.units, 'unit')}"
    record = ReliabilityRecord(
        owner=user,
        part=part,
        basis="fitted",
        reference_temp_c=saving.temp_c,
        activation_energy_ev=saving.activation_energy_ev,
        source=saving.source,
        date=f"{analysis.finished_at:%Y-%m-%d}",
        assumed=f"That the law holds, from {evidence}. Test of fit: {verdict(offer.law)}.",
        **offer.figures,
    )
    with transaction.atomic():
        writing.save(record)
        choose_record(user, part, record.pk)
    return record


@form_page
def save_on_part(request: HttpRequest, pk: UUID) -> HttpResponse:
    analysis = own_analysis(request, pk)
    outcome = runs.outcome(analysis) if analysis.status == Status.DONE else None
    if not (outcome and isinstance(outcome.input, LifeFitInput) and isinstance(outcome.result, LifeFitResult)):
        raise Http404
    user, result, offers = user_of(request), outcome.result, _offers(outcome.input, outcome.result)
    likeliest = min(offers, key=lambda choice: offers[choice].law.aic or 0)
    form = InputForm(_Saving, {"law": likeliest, "source": f"Life data fit: {analysis.name or 'own test'}"[:300]})
    form.controls["law"].options = {choice: offer.label for choice, offer in offers.items()}
    if request.method == "POST":
        try:
            saving = validate(_Saving, form.read(request.POST, {}, user), on_page=True)
            record = _save(user, saving, offers.get(saving.law), analysis, result)
        except InputError as error:
            form.show(error)
        else:
            messages.success(request, f"Saved on {record.part}. Your designs now rate the part by this fit.")
            return redirect(analysis)
    better = result.best_law if result.best_law in ("weibull", "weak_fraction") else None
    context = {"analysis": analysis, "form": form, "better_law": better and LAW_NAMES[better]}
    return render(request, "analyses/life_fit_save.html", context, status=400 if form.has_errors else 200)
