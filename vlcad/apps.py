from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.db.backends.signals import connection_created


def _switch_off_jit(connection: Any, **signal: Any) -> None:
    """PostgreSQL would spend seconds compiling the query that sorts parts by rate, which runs in a fraction of one."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")


class SiteConfig(AppConfig):
    name = "vlcad"

    def ready(self) -> None:
        connection_created.connect(_switch_off_jit)
        # Tasks find the Celery app once it exists. It is not imported with the package, so `vlcad --help` stays quick.
        import_module("vlcad.celery")
