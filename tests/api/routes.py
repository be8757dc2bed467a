"""Every route, and who may use it. A new route or method needs a line here, or in `classroom.py`.

`{name}` is one of the ids of `laboratory.py`. Those who are named must succeed with the body, or get `status` where a
line gives one. Everyone else must be refused, and so must every method that has no line.
"""

from dataclasses import dataclass
from functools import partial

from tests.api.laboratory import CONVERTER
from tests.api.visits import File, Visit
from tests.processes import PASSWORD

OWNER = frozenset({"owner"})
EDITORS = OWNER | {"editor"}
READERS = EDITORS | {"reader"}
ADMINISTRATOR = frozenset({"administrator"})
USERS = READERS | ADMINISTRATOR | {"outsider"}
EVERYONE = USERS | {"anonymous"}
NOBODY = frozenset()


@dataclass(frozen=True)
class Rule:
    visit: Visit
    allowed: frozenset
    status: int | None


def _rule(method, address, allowed, body=None, status=None):
    return Rule(Visit(method, address, body or {}), frozenset(allowed), status)


get, post, put, patch, delete = (partial(_rule, method) for method in ("GET", "POST", "PUT", "PATCH", "DELETE"))


def form(address, readers, writers=None, body=None, status=None):
    """A page that posts to itself."""
    return get(address, readers), post(address, readers if writers is None else writers, body, status)


BOM = File("board.csv", "Designator,Value\nR1,4k7\n")
_PARTS = "Part number,Manufacturer,Group\nNEW-1,Example,resistor\n"
_SEEN = {"revision": 1}
_LINE = {"designators": "R9", "fit": 2}
_RECORD = {"scope": "part", "basis": "declared", "fit": 4, "reference_temp_c": 55, "source": "Invented"}
_RECORD_FORM = _RECORD | {"temperature_kind": "ambient"}
_GOAL = {"law": "exponential", "budget": 9}
_SHARES = {"readers": ["outsider"], "editors": []}
_NEW_PASSWORD = {"old_password": PASSWORD, "new_password1": PASSWORD[::-1], "new_password2": PASSWORD[::-1]}

SITE = [
    get("/", USERS),
    get("/charts.js", EVERYONE),
    get("/health/", EVERYONE),
    get("/health/database/", EVERYONE),
    get("/api/schema/?format=json", EVERYONE),
    get("/api/docs/", EVERYONE),
    *(rule("/admin/", ADMINISTRATOR) for rule in (get, post, put, patch, delete)),
]

ACCOUNTS = [
    *form("/accounts/", USERS, body={"first_name": "A"}),
    *form("/accounts/sign-in/", EVERYONE, body={"username": "outsider", "password": PASSWORD}),
    put("/accounts/sign-in/", EVERYONE, status=400),
    post("/accounts/sign-out/", USERS),
    *form("/accounts/sign-up/", EVERYONE, body={"username": "new", "password1": PASSWORD, "password2": PASSWORD}),
    post("/accounts/sign-up/switch/", ADMINISTRATOR),
    *form("/accounts/setup/guessed/", NOBODY),
    *form("/accounts/password/", USERS, body=_NEW_PASSWORD),
    put("/accounts/password/", USERS),
    *form("/accounts/password/forgotten/", EVERYONE),
    *(rule("/accounts/password/{reset_path}/", EVERYONE) for rule in (get, post, put, patch, delete)),
    *form("/accounts/tokens/", USERS, body={"name": "build"}),
    post("/accounts/tokens/{token}/revoke/", OWNER),
]

SHARING = [
    get("/accounts/sharing/", USERS),
    post("/accounts/sharing/designs/{design}/leave/", READERS - OWNER),
    post("/accounts/sharing/parts-of/{owner}/leave/", READERS - OWNER),
    *form("/designs/{design}/share/", OWNER, body={"names": "outsider", "role": "readers"}),
    *form("/components/{part}/share/", OWNER, body={"names": "outsider", "role": "editors"}),
    *form("/components/share/", USERS, status=400),
    *form("/analyses/{analysis}/share/", OWNER),
    get("/shared/{link_key}/", EVERYONE),
    get("/shared/{link_key}/report.json", EVERYONE),
    get("/shared/{analysis}/", NOBODY),
    get("/api/v1/designs/{design}/sharing/", OWNER),
    put("/api/v1/designs/{design}/sharing/", OWNER, _SHARES),
    get("/api/v1/components/{part}/sharing/", OWNER),
    put("/api/v1/components/{part}/sharing/", OWNER, _SHARES),
    *(rule("/api/v1/analyses/{published}/link/", OWNER) for rule in (get, post, delete)),
]

CATALOGUE = [
    get("/components/?q=10k", USERS),
    get("/components/suggestions/?group=resistor", USERS),
    get("/components/compare/?part={part}&part={private_part}&part={common_part}", USERS),
    get("/components/handbook/", USERS),
    get("/part-matches/?q=10k", USERS),
    *form("/components/new/", USERS, body={"part_number": "NEW-1"}),
    get("/components/{part}/", READERS),
    get("/components/{common_part}/", USERS),
    *form("/components/{part}/edit/", EDITORS, body={"part_number": "NEW-1"}),
    *form("/components/{common_part}/edit/", ADMINISTRATOR, body={"part_number": "NEW-1"}),
    post("/components/{part}/delete/", OWNER),
    post("/components/{common_part}/delete/", ADMINISTRATOR),
    post("/components/{part}/choice/", READERS, {"record": "{record}"}),
    get("/components/records/", USERS),
    *form("/components/records/new/?part={part}", READERS, body=_RECORD_FORM),
    get("/components/records/{record}/", READERS),
    get("/components/records/{private_record_of_common_part}/", OWNER),
    *form("/components/records/{record}/edit/", EDITORS, body=_RECORD_FORM),
    post("/components/records/{record}/delete/", EDITORS),
    *form("/components/import/", USERS, body={"text": _PARTS, "save": "yes"}),
    get("/components/export/?q=10k&format=xlsx", USERS),
    get("/api/v1/catalogue/export/?content=records", USERS),
    post("/api/v1/catalogue/import/", USERS, {"text": _PARTS}),
    get("/api/v1/handbook-classes/", USERS),
    get("/api/v1/components/?q=10k", USERS),
    post("/api/v1/components/", USERS, {"part_number": "NEW-1"}),
    post("/api/v1/components/", ADMINISTRATOR, {"part_number": "NEW-1", "library": True}),
    get("/api/v1/components/{part}/", READERS),
    *(rule("/api/v1/components/{part}/", EDITORS, {"part_number": "{part_number}"}) for rule in (put, patch)),
    patch("/api/v1/components/{common_part}/", ADMINISTRATOR, {"package": "0402"}),
    delete("/api/v1/components/{part}/", OWNER),
    *(rule("/api/v1/components/{part}/choice/", READERS, {"record": "{record}"}) for rule in (put, delete)),
    get("/api/v1/reliability-records/?page_size=1000", USERS),
    post("/api/v1/reliability-records/", USERS, _RECORD | {"part": "{common_part}"}),
    get("/api/v1/reliability-records/{record}/", READERS),
    *(rule("/api/v1/reliability-records/{record}/", EDITORS, _RECORD) for rule in (put, patch, delete)),
]

DESIGNS = [
    get("/designs/", USERS),
    post("/designs/upload/", USERS, {"file": BOM}),
    post("/designs/new/", USERS),
    post("/designs/example/", USERS),
    *form("/designs/corrections/", USERS),
    get("/designs/compare/", USERS),
    *form("/designs/{design}/", READERS, EDITORS, _SEEN | {"use_temp_c": 70}),
    *form("/designs/{design}/rename/", READERS, EDITORS, _SEEN | {"name": "Other"}),
    post("/designs/{design}/delete/", OWNER),
    *form("/designs/{design}/lines/", READERS, EDITORS, _SEEN | {"delete": "yes", "ids": "{line}"}),
    *form("/designs/{design}/lines/new/", READERS, EDITORS, _SEEN | _LINE),
    *form("/designs/{design}/lines/{line}/", READERS, EDITORS, _SEEN | _LINE),
    *form("/designs/{design}/file/", READERS, EDITORS, _SEEN),
    post("/designs/{design}/revise/", EDITORS, _SEEN | {"file": BOM}),
    get("/designs/{design}/export.xlsx", READERS),
    *form("/designs/{design}/variants/", READERS),
    *form("/designs/{design}/channel/", READERS, EDITORS, _SEEN | {"action": "clear"}),
    *form("/designs/{design}/optimize/", READERS, body=_GOAL),
    post("/designs/{design}/optimize/lines/", EDITORS, _SEEN | {"action": "lock {line}"}),
    *form("/designs/{design}/optimize/lines/{line}/", READERS, EDITORS, _SEEN | {"present.fit": 3}),
    get("/api/v1/designs/", USERS),
    post("/api/v1/designs/", USERS, {"name": "New", "lines": [_LINE]}),
    get("/api/v1/designs/{design}/", READERS),
    *(rule("/api/v1/designs/{design}/", EDITORS, {"name": "Other"}) for rule in (put, patch)),
    delete("/api/v1/designs/{design}/", OWNER),
    post("/api/v1/designs/{design}/lines/", EDITORS, {"lines": [_LINE]}),
    patch("/api/v1/designs/{design}/lines/", EDITORS, {"ids": ["{line}"], "delete": True}),
    post("/api/v1/designs/{design}/file/", EDITORS, {"file": BOM}),
    get("/api/v1/designs/{design}/export/csv/", READERS),
    get("/api/v1/designs/{design}/candidates/", READERS),
    *form("/api/v1/designs/{design}/variants/", READERS),
    get("/api/v1/designs/{design}/channel/", READERS),
    put("/api/v1/designs/{design}/channel/", EDITORS, {"channel": {"adc": CONVERTER}}),
]

ANALYSES = [
    *form("/analyze/utilization/", USERS, status=400),
    post("/analyze/life-test/examples/{example}/", USERS),
    *form("/optimize/", USERS, status=400),
    post("/optimize/example/", USERS),
    get("/analyses/", USERS),
    *form("/analyses/{analysis}/", OWNER),
    get("/analyses/{analysis}/progress/", OWNER),
    *(post(f"/analyses/{{analysis}}/{action}/", OWNER) for action in ("rerun", "cancel", "delete")),
    get("/analyses/{analysis}/report.xlsx", OWNER),
    *form("/analyses/{forecast}/apply/?design={design}", OWNER, body=_SEEN | {"years": 1, "ids": "{line}"}),
    *form("/analyses/{life_fit}/save-on-part/", OWNER, status=400),
    get("/analyses/{optimisation}/candidates/", OWNER),
    get("/analyses/{optimisation}/points/", OWNER),
    *form("/analyses/{optimisation}/points/1/", OWNER),
    get("/api/v1/analyses/", USERS),
    post("/api/v1/analyses/", USERS, {"kind": "device", "input": {"lines": [_LINE]}}),
    get("/api/v1/analyses/{analysis}/", OWNER),
    delete("/api/v1/analyses/{analysis}/", OWNER),
    post("/api/v1/analyses/{analysis}/cancel/", OWNER),
    get("/api/v1/analyses/{analysis}/report.json", OWNER),
    post("/api/v1/analyses/{optimisation}/variant/", OWNER),
]

RULES = [*SITE, *ACCOUNTS, *SHARING, *CATALOGUE, *DESIGNS, *ANALYSES]
