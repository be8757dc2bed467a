"""Uses an installed VLCAD as a new user would: the command, pages, static files, library, charts and a PDF."""

import json
import re
import subprocess
import sys
import urllib.request
from http.cookiejar import CookieJar
from importlib.resources import files
from pathlib import Path

VLCAD = str(Path(sys.executable).with_name("vlcad"))
BOM = b"Designator,Value,Footprint\nR1-R4,10k,R_0603\nQ1,AON7380,\n"

result = json.loads(subprocess.check_output([VLCAD, "analyze", "device", "-", "--json"], input=BOM))
assert [line["source"] for line in result["lines"]] == ["handbook", "part"], result["lines"]
example = subprocess.check_output([VLCAD, "example", "growth"])
assert b"Assumptions" in subprocess.check_output([VLCAD, "analyze", "growth", "-"], input=example)
assert "MIL-HDBK-217F" in (files("components") / "library" / "README.md").read_text(encoding="utf-8")

server = subprocess.Popen([VLCAD, "serve", "--port", "0", "--no-browser"], stdout=subprocess.PIPE, text=True)
try:
    address = re.search(r"http://\S+?(?=/)", server.stdout.readline())[0]
    cookies = CookieJar()
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(cookies))

    def fetch(path: str, data: bytes | None = None) -> bytes:
        token = next((cookie.value for cookie in cookies if cookie.name == "csrftoken"), "")
        return browser.open(urllib.request.Request(address + path, data, {"X-CSRFToken": token}), timeout=120).read()

    home = fetch("/").decode()
    for path in {*re.findall(r'(?:href|src)="(/[^"]*)"', home)}:
        assert fetch(path), path
    assert b"vegaEmbed" in fetch("/charts.js")
    assert b"Reliability" in fetch("/designs/example/", b"")
    analysis = json.loads(fetch("/api/v1/analyses/"))["results"][0]["id"]
    assert json.loads(fetch(f"/api/v1/analyses/{analysis}/?wait=60"))["status"] == "done"
    assert fetch(f"/api/v1/analyses/{analysis}/report.pdf").startswith(b"%PDF")
finally:
    server.terminate()
    server.wait()
print("The installed copy works.")
