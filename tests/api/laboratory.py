"""A shared laboratory with something of everything in it. Each name holds a word that says who may read it."""

from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.utils.http import urlsafe_base64_encode

from components.models import Part, ReliabilityRecord
from components.writing import save
from reliability import runs
from reliability.designs.files import design_from_file
from reliability.designs.store import copy_design
from reliability.kind.registry import get_kind
from reliability.models import Correction
from tests.processes import PASSWORD
from vlcad.accounts.links import link_to_result
from vlcad.accounts.tokens import issue_token

PRIVATE, SHARED = "hushhush", "teamonly"
CONVERTER = {"bits": 12, "full_scale_v": 5}


@dataclass
class Laboratory:
    users: dict = field(default_factory=dict)
    """By role. The anonymous visitor's is None."""
    ids: dict = field(default_factory=dict)
    """What stands for each `{name}` in an address or a body."""
    secrets: dict = field(default_factory=dict)
    """For each word, the roles that may read it."""

    def join(self, role, **flags):
        self.users[role] = User.objects.create_user(role.replace(" ", "-"), password=PASSWORD, **flags)
        return self.users[role]


def resistor(user, word, fit, price):
    """All are alike, so that the optimiser would offer any that it could see."""
    facts = {"resistance": "10k", "power": "0.1W", "voltage": "50V", "tolerance": "1%", "offset": "7 mV"}
    part = Part(
        owner=user,
        part_number=f"{word.upper()}-10K",
        manufacturer=f"{word} works",
        group="resistor",
        technology=f"{word} film",
        package="0603",
        parameters=facts,
        temp_min_c=-55,
        temp_max_c=125,
        price_breaks=[{"quantity": 1, "unit_price": price}],
        currency="USD",
    )
    record = ReliabilityRecord(owner=user, part=save(part), basis="declared", fit=fit, source=f"{word} report")
    return part, save(record)


def _design(user, word, part):
    bom = f"Designator,Value,Footprint,Part number\nR1,10k,0603,{part.part_number}\nC1,100n {word},0603,\n"
    design = design_from_file(user, bom.encode(), f"{word}.csv", {})
    assert design.lines.first().part == part
    design.channel = {"stages": [{"component": "R1"}], "adc": CONVERTER}
    design.save()
    return design


def analysed(user, kind_name, data=None, name=PRIVATE):
    kind = get_kind(kind_name)
    analysis = runs.wait(runs.submit(kind, data or kind.examples[0].input(), user, name), 0)
    assert analysis.status == "done", analysis.error
    return analysis


def _shared_work(owner, reader, editor):
    part, record = resistor(owner, SHARED, fit=9, price=1)
    design = _design(owner, SHARED, part)
    design.variant_of = _design(owner, PRIVATE, part)
    design.save()
    for item in (part, design):
        item.readers.add(reader)
        item.editors.add(editor)
    return {"part": part, "record": record, "design": design, "line": design.lines.first()}


def _private_work(owner):
    part, record = resistor(owner, PRIVATE, fit=1, price=0.5)
    design = _design(owner, PRIVATE, part)
    copy_design(design, owner, f"{PRIVATE} variant")
    common = save(Part(owner=None, part_number="COMMON-10K", group="resistor"))
    note = ReliabilityRecord(owner=owner, part=common, basis="declared", fit=3, source=f"{PRIVATE} test")
    issue_token(owner, PRIVATE)
    analysed(owner, "device", {"design": design.pk})
    return {
        "private_part": part,
        "private_record": record,
        "private_design": design,
        "private_line": design.lines.first(),
        "common_part": common,
        "private_record_of_common_part": save(note),
        "correction": Correction.objects.create(owner=owner, key="any", label=PRIVATE, values={"fit": 1}),
        "token": owner.tokens.get(),
    }


def furnish():
    """The owner shares one design and one part with the reader and the editor, and keeps everything else."""
    lab = Laboratory(users={"anonymous": None}, secrets={PRIVATE: {"owner"}, SHARED: {"owner", "reader", "editor"}})
    owner, reader, editor, outsider = map(lab.join, ("owner", "reader", "editor", "outsider"))
    lab.join("administrator", is_staff=True, is_superuser=True)
    things = _shared_work(owner, reader, editor) | _private_work(owner)
    named = {"design": things["design"].pk}
    things |= {
        "owner": owner,
        "outsiders_design": _design(outsider, "own", resistor(outsider, "own", fit=9, price=1)[0]),
        "analysis": analysed(owner, "device", named),
        "optimisation": analysed(owner, "optimize", named),
        "forecast": analysed(owner, "forecast"),
        "life_fit": analysed(owner, "life-fit"),
        "published": analysed(owner, "life-test", name="For all to see"),
    }
    lab.ids = {name: thing.pk for name, thing in things.items()} | {
        "part_number": things["part"].part_number,
        "private_part_number": things["private_part"].part_number,
        "example": get_kind("life-test").examples[0].name,
        "link_key": link_to_result(things["published"]).key,
        "reset_path": f"{urlsafe_base64_encode(b'%d' % owner.pk)}/{default_token_generator.make_token(owner)}",
    }
    return lab
