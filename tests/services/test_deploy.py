"""Settings from the environment, the TLS proxy, and what the image and the compose file promise."""

import re
import socket
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import psutil
import pytest

from components.errors import InputError
from tests.processes import PASSWORD, Server, Visitor, environment
from tests.services.compose import DRILLS, services
from tests.shared_files import ROOT
from vlcad import environment as read
from vlcad.accounts.links import absolute_url
from vlcad.addresses import urls_of
from vlcad.cli import main
from vlcad.commands import serve

pytestmark = pytest.mark.own_services

PUBLIC = {"VLCAD_MODE": "shared", "VLCAD_URL": "https://lab.example.org"}


def test_the_deployment_checks_are_clean_behind_tls(tmp_path):
    command = [sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    check = subprocess.run(command, env=environment(tmp_path, **PUBLIC), capture_output=True, text=True)
    assert (check.stderr, "no issues (0 silenced)" in check.stdout) == ("", True)


def test_it_works_behind_a_tls_proxy(tmp_path):
    with Server(tmp_path, **PUBLIC, **DRILLS) as server:
        setup = re.search(r"https://lab\.example\.org(/accounts/setup/\S+)", server.process.stdout.readline())[1]

        def send(method, path, client="192.0.2.1", headers=(), **options):
            forwarded = {"Host": "lab.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": client}
            headers = forwarded | {"Origin": "https://lab.example.org"} | dict(headers)
            return Visitor(server.url).request(method, path, headers=headers, allow_redirects=False, **options)

        def post(path, fields, **options):
            token = send("GET", path).cookies["csrftoken"]
            data = fields | {"csrfmiddlewaretoken": token}
            return send("POST", path, data=data, cookies={"csrftoken": token}, **options)

        account = {"username": "admin", "password1": PASSWORD, "password2": PASSWORD}
        assert post(setup, account, headers={"Origin": "https://elsewhere.test"}).status_code == 403
        made = post(setup, account)
        assert (made.status_code, "max-age" in made.headers["Strict-Transport-Security"]) == (302, True)
        assert [cookie.name for cookie in made.cookies if not cookie.secure] == []
        assert send("GET", "/", headers={"X-Forwarded-Proto": "http"}).headers["Location"] == "https://lab.example.org/"
        assert send("GET", "/", headers={"Host": "elsewhere.test"}).status_code == 400
        assert Visitor(server.url).get("/health/database/").json() == {"database": "up"}

        # Only the proxy's own entry, the last, says who the client is.
        wrong = {"username": "admin", "password": "wrong"}
        tries = [post("/accounts/sign-in/", wrong, client=f"198.51.100.{n}, 192.0.2.1") for n in range(11)]
        assert tries[-1].status_code == 429
        assert post("/accounts/sign-in/", wrong | {"password": PASSWORD}, client="192.0.2.2").status_code == 302


@pytest.mark.parametrize("missing", ["POSTGRES_PASSWORD", "REDIS_PASSWORD"])
def test_the_compose_file_has_no_default_secret(missing):
    with pytest.raises(KeyError, match=missing):
        services({name: "given" for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD") if name != missing})


def test_the_compose_file_passes_every_setting_and_opens_one_port():
    found = services({"POSTGRES_PASSWORD": "a", "REDIS_PASSWORD": "b"})
    source = "".join((ROOT / "vlcad" / name).read_text() for name in ("settings.py", "environment.py"))
    variables = set(re.findall(r'\("([A-Z]+_[A-Z_]+)"', source)) - {"VLCAD_MODE"}
    assert set(found["web"]["environment"]) == variables
    assert [port for service in found.values() for port in service.get("ports", [])] == ["127.0.0.1:8000:8000"]


@pytest.mark.parametrize(
    ("name", "value", "reader"),
    [
        ("VLCAD_MODE", "Shared", read.is_personal),
        ("VLCAD_URL", "lab.example.org", read.public_url),
        ("VLCAD_URL", "https://example.org/lab", read.public_url),
        ("VLCAD_URL", "https://example.org:port", read.public_url),
        ("VLCAD_SECRET_KEY", "change me", read.secret_key),
        ("DATABASE_URL", "mysql://user:hidden@host/name", read.postgresql),
        ("DATABASE_URL", "hidden", read.postgresql),
        ("REDIS_URL", "hidden:6379", read.redis_url),
        ("VLCAD_MAIL_URL", "imap://user:hidden@host", read.mail_server),
        ("VLCAD_PROXIES", "-1", lambda: read.whole_number("VLCAD_PROXIES", 1)),
    ],
)
def test_a_wrong_setting_is_named_and_not_repeated(monkeypatch, name, value, reader):
    monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=f"^{name}: ") as raised:
        reader()
    assert "hidden" not in str(raised.value)


def test_mail_is_set_by_one_address(monkeypatch):
    monkeypatch.setenv("VLCAD_URL", "https://Lab.example.org:443/")
    monkeypatch.setenv("VLCAD_MAIL_URL", "smtp+tls://lab%40example.org:p%2Fw@mail.example.org")
    mail = read.mail_server()
    assert read.public_url() == "https://lab.example.org"
    assert (mail["EMAIL_HOST_USER"], mail["EMAIL_HOST_PASSWORD"]) == ("lab@example.org", "p/w")
    assert (mail["EMAIL_PORT"], mail["EMAIL_USE_TLS"], mail["EMAIL_USE_SSL"]) == (587, True, False)


def test_a_laboratory_without_sign_in_is_never_offered_to_a_network(monkeypatch, capsys):
    monkeypatch.setenv("VLCAD_MODE", "personal")
    assert main(["serve", "--host", "127.0.0.1", "--port", "0", "--no-browser"]) == 2
    assert "VLCAD_MODE is personal" in capsys.readouterr().err


def test_only_a_personal_server_moves_on_from_a_port_that_is_taken(monkeypatch, settings):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(serve, "USUAL_PORT", taken.getsockname()[1])
        with serve._listen_by_default("127.0.0.1") as listener:
            assert listener.getsockname()[1] > serve.USUAL_PORT
        settings.VLCAD_PERSONAL = False
        with pytest.raises(InputError, match="Choose another --port"):
            serve._listen_by_default("127.0.0.1")


def test_a_class_is_given_the_laptops_address_on_its_network(monkeypatch, rf):
    adapters = {"lo": "127.0.0.1", "docker0": "198.51.100.1", "unplugged": "203.0.113.1", "wlan0": "192.0.2.7"}
    listed = {name: [SimpleNamespace(family=socket.AF_INET, address=address)] for name, address in adapters.items()}
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in adapters}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: listed)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    assert urls_of("0.0.0.0", 8000) == ["http://192.0.2.7:8000", "http://198.51.100.1:8000"]
    assert urls_of("::1", 80) == ["http://[::1]:80"]
    teachers = rf.get("/", HTTP_HOST="localhost:8000", SERVER_NAME="0.0.0.0", SERVER_PORT="8000")
    assert absolute_url(teachers, "/shared/key/") == "http://192.0.2.7:8000/shared/key/"


def test_the_image_is_given_all_that_the_package_is_built_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {project["project"]["readme"], *wheel["packages"], *wheel["force-include"]}
    assert needed <= set(re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
