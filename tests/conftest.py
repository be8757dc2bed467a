import os
import shutil

import pytest
from django.contrib.auth.models import User
from django.core.cache import cache
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from reliability.queue import calculation, calculators
from tests import starter_library
from tests.processes import Server, SharedServer
from vlcad.accounts.models import Laboratory
from vlcad.personal import local_user

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
hypothesis_settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "own_services: starts its own servers, and uses no test database")
    config.addinivalue_line("markers", "database: uses the test database, and so is worth running on each kind")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"In CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def _calculate_in_this_process(monkeypatch):
    """So that a test's patches and warning filters hold. Real servers compute in processes of their own."""

    def calculate(kind_name, data, watch):
        return calculation.calculate(kind_name, data, lambda share: watch(min(max(float(share), 0), 1), 0))

    monkeypatch.setattr(calculators, "calculate", calculate)


@pytest.fixture
def owner(db):
    """The user that pages and the API act as in personal mode."""
    return local_user()


@pytest.fixture
def teammate(db):
    return User.objects.create_user("teammate")


@pytest.fixture
def outsider(db):
    return User.objects.create_user("outsider")


@pytest.fixture
def library(db):
    starter_library.load()


@pytest.fixture
def api(owner):
    return APIClient()


@pytest.fixture
def shared_mode(settings, db):
    """Pages and the API need sign-in, as with `client.force_login(user)`. Sign-up is open."""
    settings.VLCAD_PERSONAL = False
    Laboratory.objects.create(sign_up_open=True)
    cache.clear()


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    """A real `vlcad serve --host`, shared by all tests. Each makes users of its own with `sign_up`."""
    with SharedServer(tmp_path_factory.mktemp("shared-home")) as running:
        yield running


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real `vlcad serve` with its worker and the starter library, shared by all tests."""
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running


@pytest.fixture
def browser():
    """Playwright's event loop makes Django refuse queries, so it lives no longer than the test that needs it."""
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
    path = os.environ.get("VLCAD_TEST_BROWSER") or next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("no Chromium or Chrome is on PATH; install one, or name it in VLCAD_TEST_BROWSER")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a page with cookies of its own. A script error, or a breach of the content policy, fails the test."""
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    faults = []

    def open_page(server):
        page = browser.new_context(base_url=server.url, viewport={"width": 1366, "height": 900}).new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        return page

    yield open_page
    assert faults == []


@pytest.fixture
def page(new_page, server):
    """A page on the real personal server."""
    return new_page(server)
