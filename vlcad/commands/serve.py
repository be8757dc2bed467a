"""vlcad serve"""

import argparse
import gc
import os
import signal
import socket
import threading
import webbrowser
from contextlib import nullcontext, suppress
from typing import Any

from components.errors import InputError
from vlcad.commands import Subparsers

# A browser keeps up to six connections open, and a lecture hall has many browsers. Windows can watch 512 sockets.
MAX_CONNECTIONS = 500 if os.name == "nt" else 900
USUAL_PORT = 8000


def add_commands(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("serve", help="serve the laboratory", description="Serve the laboratory.")
    parser.add_argument("--host", help="share it, with accounts, at this address; 0.0.0.0 is every network")
    parser.add_argument(
        "--port", type=int, help="8000 by default, or in personal mode the next that is free; 0 takes any"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=run)


def _proxy_options() -> dict[str, Any]:
    from django.conf import settings

    if settings.VLCAD_PERSONAL:
        # It must see these headers to refuse a proxied request.
        return {"clear_untrusted_proxy_headers": False}
    if not settings.VLCAD_PROXIES:
        return {}
    return {
        "trusted_proxy": "*",
        "trusted_proxy_count": settings.VLCAD_PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        # A proxy that does not name the scheme would otherwise be redirected for ever.
        "url_scheme": "https" if settings.VLCAD_HTTPS else "http",
    }


def _listen(host: str, port: int) -> socket.socket:
    """Left to waitress, Windows would let it share a port that another program holds."""
    try:
        if not 0 <= port < 2**16:
            raise ValueError("there is no such port")
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        return socket.create_server(address, family=family)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error}. Choose another --port or --host.") from None


def _listen_by_default(host: str) -> socket.socket:
    """Other programs like the usual port too. A shared server keeps to it, since others must find it there."""
    from django.conf import settings

    for port in range(USUAL_PORT, USUAL_PORT + 20) if settings.VLCAD_PERSONAL else ():
        with suppress(InputError):
            return _listen(host, port)
    return _listen(host, USUAL_PORT)


def _web_server(host: str, listener: socket.socket) -> Any:
    from django.conf import settings
    from django.core.signals import request_finished
    from django.core.wsgi import get_wsgi_application
    from waitress import create_server

    from vlcad.memory import drop_page_cache

    request_finished.connect(drop_page_cache)
    return create_server(
        get_wsgi_application(),
        sockets=[listener],
        server_name=host,
        threads=settings.WEB_THREADS,
        connection_limit=MAX_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=64 * 2**20,
        **_proxy_options(),
    )


def _greet(host: str, port: int) -> str:
    """Says where the server is, and returns the page to open first."""
    from django.conf import settings

    from vlcad.accounts.links import setup_path
    from vlcad.addresses import urls_of

    listening = urls_of(host, port)
    url = settings.VLCAD_URL or listening[0]
    database = settings.DATABASES["default"]
    on_sqlite = database["ENGINE"].endswith("sqlite3")
    place = settings.VLCAD_HOME if on_sqlite else f"the PostgreSQL database {database['NAME']}"
    lines = [f"VLCAD is at {listening[0]}/ and keeps its data in {place}. Ctrl+C stops it."]
    setup = None if settings.VLCAD_PERSONAL else setup_path()
    if setup:
        lines.append(f"To become its administrator, open {url}{setup} and show that link to nobody.")
    elif not settings.VLCAD_PERSONAL:
        lines.append(f"It is shared: everyone signs in, at {url}/")
    if len(listening) > 1 and not settings.VLCAD_URL:
        lines.append(f"On this computer's other networks it is at {', '.join(listening[1:])}")
    if not (settings.VLCAD_PERSONAL or settings.VLCAD_HTTPS):
        lines.append("Its traffic is not encrypted. Beyond a network that you trust, put a TLS proxy in front of it.")
    print(*lines, sep="\n", flush=True)
    return url + (setup or "/")


def _serve(host: str, port: int | None, *, open_browser: bool) -> None:
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.urls import get_resolver

    from reliability.tasks import give_back_running, resume_unfinished
    from vlcad.celery import start_worker
    from vlcad.chart_library import bundle_path

    server = _web_server(host, _listen_by_default(host) if port is None else _listen(host, port))
    call_command("clearsessions")
    if not settings.VLCAD_REDIS_URL:
        resume_unfinished()
        start_worker()
    threading.Thread(target=bundle_path, daemon=True).start()
    get_resolver().check()  # loads every view, so that the first visitor does not wait for it
    gc.freeze()  # or each full collection would walk the whole program, for a tenth of a second
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        first_page = _greet(host, server.effective_port)
        connection.close()
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[first_page], daemon=True).start()
        server.run()
    give_back_running()
    if connection.vendor == "sqlite":
        # A user may then copy the one file, and has everything.
        connection.cursor().execute("PRAGMA wal_checkpoint(PASSIVE)")


def run(options: argparse.Namespace) -> int:
    from vlcad import environment

    if options.host is not None:
        if environment.text("VLCAD_MODE") == "personal":
            raise InputError("--host shares the laboratory, but VLCAD_MODE is personal. Leave out one of them.")
        os.environ["VLCAD_MODE"] = environment.text("VLCAD_MODE", "shared")
    host = "127.0.0.1" if options.host in (None, "", "localhost") else options.host.strip("[]")

    from vlcad.home import only_server
    from vlcad.memory import share_one_heap
    from vlcad.startup import prepare_laboratory

    share_one_heap()
    # Several web servers may share a database and its workers; any other laboratory has one.
    with nullcontext() if environment.redis_url() and environment.postgresql() else only_server():
        prepare_laboratory()
        _serve(host, options.port, open_browser=not options.no_browser)
        # The worker's threads would wait for their calculators, which end with this process.
        os._exit(0)
