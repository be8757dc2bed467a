import subprocess
import sys

from tests.processes import environment


def test_setting_django_up_does_not_import_scipy(tmp_path):
    """Every command, worker and test process pays for what the models import."""
    script = "import sys, django; django.setup(); print(*sys.modules)"
    variables = environment(tmp_path, DJANGO_SETTINGS_MODULE="vlcad.settings")
    imported = subprocess.check_output([sys.executable, "-c", script], env=variables, text=True).split()
    assert "vlcad.classroom.bench.models" in imported
    assert "scipy" not in imported
