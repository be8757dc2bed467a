"""Ten times the rows must take at most twelve times the time and memory. Each size runs in a process of its own.

    python -m benchmarks.scaling              # the three tables, each at its two sizes
    python -m benchmarks.scaling bom 100000   # one piece of work: processor seconds, and the process's peak MB

The ratio of memory is that of what the work allocates, since the loaded program would hide any growth.
"""

import os
import resource
import subprocess
import sys
import tempfile
import tracemalloc

from benchmarks import samples
from benchmarks.comparison import report_within
from vlcad.startup import prepare_laboratory

TARGET_RATIO = 12
USUAL_ROWS = {"bom": 1000, "catalogue": 5000, "failures": 5000}
SAMPLES = {
    "bom": samples.bill_of_materials,
    "catalogue": samples.catalogue,
    "failures": samples.failure_times,
    "csv": samples.catalogue,
    "xlsx": samples.catalogue_workbook,
}


def _do(work: str, content: bytes) -> None:
    from components.exchange.columns import read_catalogue_table
    from components.exchange.importing import import_table
    from components.tables import Source
    from tests.analyze import analyze_file
    from vlcad.personal import local_user

    if work in ("bom", "failures"):
        analyze_file("device" if work == "bom" else "life-fit", content, local_user())
        return
    table = read_catalogue_table(Source(content))
    if work == "catalogue" and not import_table(local_user(), table, save=True).saved:
        raise SystemExit("The import was refused.")


def _processor_seconds() -> float:
    """With those of child processes, which parse workbooks."""
    return sum(os.times()[:4])


def measure(work: str, rows: int, *, traced: bool) -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"VLCAD_HOME": home, "VLCAD_MODE": "personal"}
        prepare_laboratory()
        _do(work, SAMPLES[work](20))
        content, started = SAMPLES[work](rows), _processor_seconds()
        if traced:
            tracemalloc.start()
        _do(work, content)
        peak_bytes = tracemalloc.get_traced_memory()[1] or 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(f"{_processor_seconds() - started:.2f} {peak_bytes / 2**20:.2f}")


def _apart(work: str, rows: int, *options: str) -> list[float]:
    command = [sys.executable, "-m", "benchmarks.scaling", work, str(rows), *options]
    return list(map(float, subprocess.check_output(command).split()))


def main() -> None:
    for work, rows in USUAL_ROWS.items():
        title, sizes = f"{work}, {10 * rows:,} rows against {rows:,}", (10 * rows, rows)
        report_within(f"Time of {title}", *(_apart(work, size)[0] for size in sizes), TARGET_RATIO, "s")
        # Tracing is slow, so it has runs of its own.
        report_within(f"Memory of {title}", *(_apart(work, size, "traced")[1] for size in sizes), TARGET_RATIO, "MB")


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1], int(sys.argv[2]), traced="traced" in sys.argv)
    else:
        main()
