import json
import os
import subprocess
import sys

import pytest

from reliability.kind.registry import get_kind, kind_names
from tests.processes import VLCAD, environment, vlcad
from tests.shared_files import ROOT
from vlcad import startup
from vlcad.cli import main

BOM = "Designator,Value,FIT\nR1-R4,10k,250\n"


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("command")


@pytest.fixture
def command(db, monkeypatch, capsys):
    """Runs it in this process, on the test database, and gives its status, output and errors."""
    for start in ("prepare_laboratory", "start_django"):
        monkeypatch.setattr(startup, start, lambda: None)
    return lambda *arguments: (main(list(map(str, arguments))), *capsys.readouterr())


@pytest.fixture
def analyze(command, tmp_path):
    def run(text, *options, kind="device"):
        (tmp_path / "input").write_text(text)
        return command("analyze", kind, tmp_path / "input", *options)

    return run


def test_it_needs_no_earlier_step_and_a_missed_requirement_gives_status_1(home):
    (home / "bom.csv").write_text(BOM)
    done = vlcad(home, "analyze", "device", home / "bom.csv", "--set", "required_reliability=99%")
    assert done.returncode == 1
    assert "1,000,000 h" in done.stdout
    assert "is missed" in " ".join(done.stdout.split())


def test_a_reader_that_has_gone_gets_no_traceback(home):
    gone, output = os.pipe()
    os.close(gone)
    done = subprocess.run([*VLCAD, "example"], env=environment(home), stdout=output, stderr=subprocess.PIPE)
    os.close(output)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_met_requirement_gives_status_0_and_the_result_alone(analyze):
    status, output, _ = analyze(BOM, "--json", "--strict", "--set", "required_mtbf_hours=100 years")
    assert (status, json.loads(output)["exponential"]["mttf_hours"]) == (0, pytest.approx(1e6))


@pytest.mark.parametrize(("options", "expected"), [([], 0), (["--strict"], 1)])
def test_an_undecided_requirement_is_said_and_fails_a_strict_run(analyze, options, expected):
    status, _, errors = analyze(BOM + "BT1,CR2032,\n", "--json", "--set", "required_mtbf_hours=1000", *options)
    assert (status, "undecided" in errors) == (expected, True)


def test_bad_input_gives_status_2_and_its_cause(analyze):
    status, output, errors = analyze('{"lines": [{"fit": NaN}]}', "--json")
    assert (status, output) == (2, "")
    assert "lines.0.fit: Must be a finite number" in errors


@pytest.mark.parametrize("fault", [ZeroDivisionError, KeyError])
def test_a_fault_is_never_taken_for_a_missed_requirement(analyze, monkeypatch, fault):
    def fail(*arguments):
        raise fault

    get_kind("device")  # its package hides the module behind the function of the same name
    monkeypatch.setattr(sys.modules["reliability.analyses.device.compute"], "rate_lines", fail)
    status, output, errors = analyze(BOM)
    assert (status, output, "broke down" in errors) == (3, "", True)


def test_an_example_is_listed_printed_and_taken_back(command, analyze):
    listed = [line.partition(":")[0] for line in command("example")[1].splitlines() if not line.startswith(" ")]
    assert listed == list(kind_names())
    assert analyze(command("example", "life-test")[1], kind="life-test")[0] == 0
    assert command("example", "life-test", "other")[0] == 2


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "vlcad", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "vlcad.cli" in imported
    assert not imported & {"scipy", "numpy", "django", "celery"}
