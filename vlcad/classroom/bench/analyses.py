"""Which analyses are of a run. One that is run again with other settings is a new one, with the same name."""

from reliability.models import Analysis, Status
from vlcad.classroom.bench.models import BenchRun


def _departures(run: BenchRun, analysis: Analysis) -> int:
    """In how many of the experiment's fixed fields it differs from the analysis that the bench opened."""
    assert run.analysis
    return sum(analysis.input.get(name) != run.analysis.input.get(name) for name in run.experiment.fixed)


def latest_analysis(run: BenchRun) -> Analysis | None:
    """The newest result that can be set beside the truth."""
    if (opened := run.analysis) is None:
        return None
    again = Analysis.objects.filter(
        owner=run.owner_id, kind=opened.kind, name=opened.name, created_at__gt=opened.created_at, bench_run=None
    )
    candidates = [*again.defer("result"), opened]
    return next((each for each in candidates if each.status == Status.DONE and not _departures(run, each)), None)


def run_of(analysis: Analysis) -> BenchRun | None:
    """Runs of one plan share a name, and are told apart by their records."""
    namesakes = BenchRun.objects.filter(
        owner=analysis.owner_id,
        analysis__kind=analysis.kind,
        analysis__name=analysis.name,
        analysis__created_at__lte=analysis.created_at,
    )
    newest_first = namesakes.select_related("analysis").defer("analysis__result").order_by("-analysis__created_at")
    return min(newest_first, key=lambda run: _departures(run, analysis), default=None)
