"""Plan, watch, analyse, reveal. Only `_revelation` reads the truth, and no seed is kept at all."""

from dataclasses import asdict
from typing import Any
from uuid import UUID

import numpy as np
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from components.access import user_of
from reliability import runs
from reliability.kind.estimates import level
from reliability.kind.registry import get_kind
from reliability.models import Analysis, Status
from reliability.views.common import entry_or_404, form_page, posted, status_of
from vlcad.classroom.bench import display
from vlcad.classroom.bench.analyses import latest_analysis
from vlcad.classroom.bench.experiment import BUDGET, DOUBLING_C, Experiment
from vlcad.classroom.bench.experiments import EXPERIMENTS
from vlcad.classroom.bench.forms import PlanForm
from vlcad.classroom.bench.models import WATCHING_TIME, BenchRun

# Long enough that the result, and not a progress bar, usually carries the link back to the bench.
_ANALYSIS_WAIT_SECONDS = 8


def _own_runs(request: HttpRequest) -> QuerySet[BenchRun]:
    return BenchRun.objects.filter(owner=user_of(request))


def _own_run(request: HttpRequest, pk: UUID) -> BenchRun:
    return get_object_or_404(_own_runs(request), pk=pk)


def _quote(experiment: Experiment, form: PlanForm) -> dict[str, Any]:
    context = {"experiment": experiment, "form": form, "budget": BUDGET, "doubling_c": DOUBLING_C, "plan": form.plan}
    if form.plan:
        cost = experiment.cost(form.plan)
        context |= {"units_cost": experiment.units_cost(form.plan), "chamber_cost": experiment.chamber_cost(form.plan)}
        context |= {"cost": cost, "left": BUDGET - cost, "over": max(cost - BUDGET, 0)}
    return context


def _progress(run: BenchRun) -> dict[str, Any]:
    return {"run": run, "blocks": display.progress_blocks(run.plan, *run.so_far())}


def _revelation(run: BenchRun, analysis: Analysis | None) -> dict[str, Any]:
    if not (run.revealed and analysis):
        return {}
    findings = run.experiment.findings(get_kind(analysis.kind).result.model_validate(analysis.result))
    return {
        "explanation": run.explanation,
        "remark": findings.remark,
        "rows": display.comparison(run.truth, findings),
        "confidence": level(analysis.input["confidence"]),
    }


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    listed = _own_runs(request).defer("failure_hours", "data", "truth", "explanation")
    page = Paginator(listed, 20).get_page(request.GET.get("page"))
    return render(request, "bench/index.html", {"experiments": EXPERIMENTS.values(), "page": page, "budget": BUDGET})


@form_page
def plan(request: HttpRequest, slug: str) -> HttpResponse:
    experiment = entry_or_404(EXPERIMENTS, slug)
    form = PlanForm(experiment, posted(request))
    if form.is_valid() and form.plan:
        run = BenchRun.objects.create(
            owner=user_of(request),
            experiment_slug=slug,
            ends_at=timezone.now() + WATCHING_TIME,
            **asdict(form.plan),
            **asdict(experiment.simulate(form.plan, np.random.default_rng())),
        )
        return redirect(run)
    return render(request, "bench/plan.html", _quote(experiment, form), status=status_of(form))


@require_safe
def quote(request: HttpRequest, slug: str) -> HttpResponse:
    experiment = entry_or_404(EXPERIMENTS, slug)
    form = PlanForm(experiment, request.GET)
    form.full_clean()
    return render(request, "bench/quote.html", _quote(experiment, form))


@never_cache
@require_safe
def detail(request: HttpRequest, pk: UUID) -> HttpResponse:
    run = _own_run(request, pk)
    analysis = latest_analysis(run)
    # Read before the failures, so that a page which says "finished" shows them all.
    stage = {"finished": run.finished, "analysis": analysis}
    return render(request, "bench/run.html", stage | _progress(run) | _revelation(run, analysis))


@never_cache
@require_safe
def watch(request: HttpRequest, pk: UUID) -> HttpResponse:
    run = _own_run(request, pk)
    return HttpResponseClientRefresh() if run.finished else render(request, "analyses/blocks.html", _progress(run))


@require_POST
def finish(request: HttpRequest, pk: UUID) -> HttpResponse:
    run = _own_run(request, pk)
    run.ends_at = min(run.ends_at, timezone.now())
    run.save(update_fields=["ends_at"])
    return redirect(run)


@require_POST
def analyse(request: HttpRequest, pk: UUID) -> HttpResponse:
    run = _own_run(request, pk)
    if not run.finished:
        messages.error(request, "The test is still running.")
        return redirect(run)
    if run.analysis is None or run.analysis.status in (Status.FAILED, Status.CANCELLED):
        run.analysis = runs.submit(get_kind(run.experiment.kind), run.data, user_of(request), str(run))
        run.save(update_fields=["analysis"])
    messages.success(request, "These data are simulated. Read the result, then go back to the bench for the truth.")
    return redirect(runs.wait(run.analysis, _ANALYSIS_WAIT_SECONDS))


@require_POST
def reveal(request: HttpRequest, pk: UUID) -> HttpResponse:
    run = _own_run(request, pk)
    if latest_analysis(run):
        run.revealed = True
        run.save(update_fields=["revealed"])
    else:
        messages.error(request, "Analyse the data first: the truth is shown beside your estimate.")
    return redirect(run)


@require_POST
def delete(request: HttpRequest, pk: UUID) -> HttpResponse:
    _own_run(request, pk).delete()
    messages.success(request, "The test is deleted.")
    return redirect("bench")
