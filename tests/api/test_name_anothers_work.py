"""Naming another's work inside one's own input gets the same reply as naming work that was never made."""

import json
import re

import pytest

from components.models import Part, RecordChoice
from components.writing import save
from reliability.kind.registry import get_kind
from reliability.models import Analysis, Correction, Design, Line
from tests.api import schemas
from tests.api.laboratory import CONVERTER, PRIVATE
from tests.api.visits import Browser, File, Visit, undone

DESIGN, PART, LINE, NUMBER = "{private_design}", "{private_part}", "{private_line}", "{private_part_number}"
RECORD = "{private_record_of_common_part}"
MISSING = dict.fromkeys([name.strip("{}") for name in (DESIGN, PART, LINE, RECORD, "correction")], 10**9)
MISSING["private_part_number"] = "NOWHERE-10K"
SEEN = {"revision": 1}

RATED = {"designators": "R1", "fit": 5, "unit_price": 1, "currency": "USD"}
COPY = {"id": PART, "part_number": "X", "handbook_class": ""}
DEVICE = {"lines": [RATED]}
PATH = {"stages": [{"component": "R1"}], "adc": CONVERTER}
NAMED_PATH = {"stages": [{"component": NUMBER}], "adc": CONVERTER}
UTILIZATION = {key: value for key, value in get_kind("utilization").examples[0].input().items() if "mtbf" not in key}
NAMING_LINES = [{"designators": "R7", "part": PART}, {"designators": "R7", "part_number": NUMBER}]
NAMING_DEVICES = [{"design": DESIGN}, *({"lines": [RATED, line]} for line in NAMING_LINES)]
IDLE_DEVICES = [{"lines": [RATED | {"substitutes": [PART]}]}, {"lines": [RATED | {"catalogue": COPY}]}]
SAVED_LINES = [*NAMING_LINES, RATED | {"substitutes": [PART]}]
BOM = File("board.csv", f"Designator,Part number\nR1,{NUMBER}\n")
EXPORT = File("board.csv", f"Designators,Quantity,Value,Catalogue part,VLCAD conditions\nR1,1,10k,{NUMBER} @,\n")


def analysis(kind, **data):
    return Visit("POST", "/api/v1/analyses/", {"kind": kind, "input": data})


def comparison(**variant):
    return analysis("compare", variants=[{"name": "A", "device": DEVICE}, {"name": "B", "device": DEVICE} | variant])


def saving(line):
    yield Visit("POST", "/api/v1/designs/", {"name": "New", "lines": [line]})
    yield from (Visit(method, "/api/v1/designs/{mine}/", {"lines": [line]}) for method in ("PUT", "PATCH"))


# The owner gets another reply to each of these than to one that names nothing.
NAMING = [
    *(analysis("device", **device) for device in NAMING_DEVICES),
    *(comparison(device=device) for device in NAMING_DEVICES),
    *(analysis("optimize", device=device) for device in NAMING_DEVICES[1:]),
    analysis("size-sweep", part=PART),
    analysis("optimize", design=DESIGN),
    analysis("utilization", **UTILIZATION | {"design": DESIGN}),
    analysis("channel", design=DESIGN),
    analysis("channel", design=DESIGN, **PATH),
    analysis("channel", **NAMED_PATH),
    analysis("channel", design="{mine}", **NAMED_PATH),
    analysis("compare", designs=["{mine}", DESIGN]),
    comparison(channel={"design": DESIGN}),
    comparison(channel=NAMED_PATH),
    Visit("POST", "/api/v1/analyses/", {"kind": "device", "file": BOM}),
    Visit("POST", "/api/v1/analyses/", {"kind": "device", "file": File("in.json", "{ }"), "design": DESIGN}),
    *(visit for line in SAVED_LINES for visit in saving(line)),
    *(Visit("POST", "/api/v1/designs/{mine}/lines/", {"lines": [line]}) for line in SAVED_LINES),
    *(
        Visit("PATCH", "/api/v1/designs/{mine}/lines/", {"ids": ["{my_line}"], "changes": changes})
        for changes in ({"part": PART}, {"substitutes": [PART]})
    ),
    *(Visit("POST", "/api/v1/designs/{mine}/file/", {"file": file}) for file in (BOM, EXPORT)),
    Visit("PUT", "/api/v1/designs/{mine}/channel/", {"channel": NAMED_PATH}),
    Visit("POST", "/api/v1/reliability-records/", {"part": PART, "basis": "declared", "fit": 1, "source": "Mine"}),
    Visit("PUT", "/api/v1/components/{common_part}/choice/", {"record": RECORD}),
    Visit("POST", "/api/v1/catalogue/import/", {"text": f"Part number,Manufacturer\n{NUMBER},{{maker}}\n"}),
    Visit("GET", f"/api/v1/analyses/?design={DESIGN}"),
    Visit("GET", f"/api/v1/designs/?variant_of={DESIGN}"),
    Visit("GET", f"/api/v1/designs/?part={PART}"),
    Visit("GET", f"/api/v1/reliability-records/?part={PART}"),
    Visit("GET", f"/api/v1/components/?q={NUMBER}"),
    Visit("GET", f"/api/v1/catalogue/export/?q={NUMBER}"),
    Visit("GET", f"/analyze/size-sweep/?part={PART}"),
    Visit("GET", f"/analyze/utilization/?design={DESIGN}"),
    Visit("POST", "/analyze/size-sweep/", {"part": PART}),
    Visit("POST", "/analyses/{my_sweep}/rerun/", {"changes": f'{{ "part": {PART}, "fit": null }}'}),
    Visit("GET", f"/analyses/{{my_forecast}}/apply/?design={DESIGN}"),
    Visit("POST", "/analyses/{my_fit}/save-on-part/", {"part": PART, "law": "rate", "temp_c": 55, "source": "Mine"}),
    Visit("GET", f"/designs/compare/?designs={{mine}}&designs={DESIGN}"),
    Visit("GET", f"/designs/compare/?choose=yes&designs={DESIGN}"),
    Visit("POST", "/designs/{mine}/lines/new/", SEEN | {"part": PART}),
    Visit("POST", "/designs/{mine}/optimize/lines/", SEEN | {"action": f"approve {{my_line}} {PART}"}),
    Visit("POST", "/designs/{mine}/channel/", SEEN | {"action": "add", "adc.component": NUMBER}),
    Visit("POST", "/designs/corrections/", {"ids": "{correction}"}),
    Visit("GET", f"/components/compare/?part={PART}"),
    Visit("GET", f"/components/new/?copy={PART}"),
    Visit("GET", f"/components/records/new/?part={PART}"),
    Visit("POST", "/components/{common_part}/choice/", {"record": RECORD}),
]

# Not even the owner reaches anything by these: the id is only carried along, or belongs to another design.
IDLE = [
    *(analysis("device", **device) for device in IDLE_DEVICES),
    *(comparison(device=device, channel=PATH) for device in IDLE_DEVICES),
    *(analysis("optimize", device=device) for device in [*IDLE_DEVICES, NAMING_DEVICES[0]]),
    analysis("optimize", device=DEVICE, alternatives=[{"line": 0, "part": COPY, "standing": "approved"}]),
    comparison(design_id=DESIGN),
    *saving(RATED | {"id": LINE}),
    Visit("PATCH", "/api/v1/designs/{mine}/lines/", {"ids": [LINE], "delete": True}),
    Visit("PATCH", "/api/v1/designs/{mine}/lines/", {"ids": ["{my_line}"], "changes": {"id": LINE, "fit": 1}}),
    Visit("GET", f"/designs/{{mine}}/lines/{LINE}/"),
    Visit("POST", "/designs/{mine}/lines/", SEEN | {"delete": "yes", "ids": LINE}),
    Visit("POST", f"/designs/{{mine}}/optimize/lines/{LINE}/", SEEN | {"present.fit": 1}),
    Visit("POST", "/designs/{mine}/optimize/lines/", SEEN | {"action": f"lock {LINE}"}),
]


class Asker:
    """A user with a design that they may change, and analyses of their own."""

    def __init__(self, lab, role):
        self.user, self.browser = lab.users[role], Browser(lab.users[role])
        self.design = Design.objects.get(pk=lab.ids["outsiders_design" if role == "outsider" else "design"])
        self.ids = lab.ids | {"mine": self.design.pk, "my_line": self.design.lines.first().pk}
        self.ids["maker"] = f"{PRIVATE} works"
        for name, kind in (("my_sweep", "size-sweep"), ("my_forecast", "forecast"), ("my_fit", "life-fit")):
            self.ids[name] = self.json(analysis(kind, **get_kind(kind).examples[0].input()))["id"]

    def json(self, visit):
        return json.JSONDecoder().raw_decode(self.browser.send(visit, self.ids).text)[0]

    def learns(self, visit, ids):
        """The reply and what the request stored, without what was typed or what differs from one time to the next."""
        with undone():
            before = list(Analysis.objects.values_list("pk", flat=True))
            reply = self.browser.send(visit, ids)
            stored = list(self.user.analyses.exclude(pk__in=before).values("status", "input", "result", "error"))
            lines = list(Line.objects.filter(design=self.design).values_list("part__manufacturer", "substitutes"))
            counts = [model.objects.count() for model in (Line, Correction, RecordChoice)]
        assert reply.status < 500, f"{visit}: {reply.error!r}"
        text = f"{reply.text} {stored} {lines}"
        for name in ("private_part_number", "maker"):
            text = text.replace(ids[name], "") if f"{{{name}}}" in repr(visit) else text
        return reply.status, counts, re.sub(r"[A-Za-z0-9]{64}|[-0-9a-f]{36}|\d+", "#", text)

    def tells_apart(self, visit):
        return self.learns(visit, self.ids) != self.learns(visit, self.ids | MISSING)


@pytest.mark.parametrize("role", ["outsider", "editor"])
def test_anothers_id_is_like_one_that_does_not_exist(lab, role):
    asker, faults = Asker(lab, role), []
    for visit in [*NAMING, *IDLE]:
        learnt = asker.learns(visit, asker.ids)
        if learnt != asker.learns(visit, asker.ids | MISSING) or PRIVATE in learnt[2].lower():
            faults.append(f"{visit} {visit.body}")
    assert not faults, "\n".join(faults)


def test_the_owner_does_reach_it_by_the_same_requests(lab):
    """Or a mistake in a request would pass for a refusal."""
    owner = Asker(lab, "owner")
    in_vain = [f"{visit} {visit.body}" for visit in NAMING if not owner.tells_apart(visit)]
    assert not in_vain, "\n".join(in_vain)


def places_of_ids(value, path=()):
    if isinstance(value, dict):
        return {place for key, inner in value.items() for place in places_of_ids(inner, (*path, key))}
    if isinstance(value, list):
        return {place for inner in value for place in places_of_ids(inner, (*path, None))}
    return {path} if value in (DESIGN, PART, LINE) else set()


def test_every_id_that_a_body_takes_is_tried():
    bodies = {key: body for key, body in schemas.json_bodies().items() if key[1] != "/api/v1/analyses/"}
    taken = {
        (name, path)
        for name, body in (bodies | schemas.kind_inputs()).items()
        for path, value in schemas.values_in(body)
        if schemas.is_id(value)
    }
    tried = set()
    for visit in [*NAMING, *IDLE]:
        name = visit.body.get("kind") or (visit.method, visit.address.replace("{mine}", "{id}"))
        tried |= {(name, path) for path in places_of_ids(visit.body.get("input", visit.body))}
    assert ("device", ("lines", None, "part")) in taken
    assert sorted(map(str, taken - tried)) == []


@pytest.mark.parametrize("decoy", ["line", "part"])
def test_a_signal_path_is_no_way_to_the_owners_parts(lab, decoy):
    """The editor saves the path while its name stands for something of their own, and then takes that away."""
    editor, number = Asker(lab, "editor"), lab.ids["private_part_number"]
    if decoy == "line":
        stand_in = Line.objects.create(design=editor.design, position=9, name=number)
    else:
        stand_in = save(Part(owner=editor.user, part_number=number))
    editor.browser.send(Visit("PUT", "/api/v1/designs/{mine}/channel/", {"channel": NAMED_PATH}), editor.ids)
    stand_in.delete()
    editor.ids["copy"] = editor.json(Visit("POST", "/api/v1/designs/{mine}/variants/"))["id"]
    for visit in (
        analysis("channel", design="{mine}"),
        analysis("compare", designs=["{mine}", "{copy}"]),
        Visit("GET", "/designs/{mine}/channel/"),
    ):
        assert editor.ids["maker"] not in editor.learns(visit, editor.ids)[2], visit


def test_a_former_reader_learns_of_no_later_change(lab):
    reader, owner = Asker(lab, "reader"), Browser(lab.users["owner"])
    made = [analysis(kind, design="{design}") for kind in ("device", "optimize", "channel")]
    ids = [reader.json(visit)["id"] for visit in made]
    for visit in (
        Visit("PUT", "/api/v1/designs/{design}/sharing/", {"readers": [], "editors": []}),
        Visit("PATCH", "/api/v1/designs/{design}/", {"name": PRIVATE, "lines": [RATED | {"name": PRIVATE}]}),
    ):
        assert owner.send(visit, lab.ids).status == 200
    later = [Visit("GET", "/analyses/"), Visit("GET", f"/analyses/{ids[1]}/points/1/")]
    later += [Visit("POST", f"/api/v1/analyses/{ids[1]}/variant/")]
    for pk in ids:
        later += [Visit("GET", f"/analyses/{pk}/{page}") for page in ("", "report.xlsx")]
        later += [Visit("GET", f"/api/v1/analyses/{pk}/"), Visit("POST", f"/analyses/{pk}/rerun/")]
    assert [str(visit) for visit in later if PRIVATE in reader.learns(visit, reader.ids)[2].lower()] == []
