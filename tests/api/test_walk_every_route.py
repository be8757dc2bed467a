"""Every route, with every method, as every kind of user. `routes.py` and `classroom.py` say who may do what."""

import re
from urllib.parse import urlsplit

import pytest
from django.contrib.admindocs.views import simplify_regex
from django.urls import URLResolver, get_resolver, resolve

from tests.api import classroom, routes
from tests.api.visits import Browser, Visit, filled, undone
from vlcad import health

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")


def leaves(resolver, prefix=""):
    for entry in resolver.url_patterns:
        route = prefix + str(entry.pattern).removeprefix("^")
        yield from leaves(entry, route) if isinstance(entry, URLResolver) else [route]


def route_of(rule, ids):
    return resolve(urlsplit(filled(rule.visit.address, ids)).path).route


def administration():
    """Django makes these routes, and they all have one rule."""
    for route in leaves(get_resolver()):
        if route.startswith("admin/") and route not in ("admin/login/", "admin/logout/"):
            address = re.sub(r"<[^>]+>", "1", simplify_regex(route).replace("<app_label>", "auth"))
            yield routes.get(address, routes.NOBODY)


def with_unlisted_methods(rules, ids):
    """A method that has no line is for nobody."""
    methods, addresses = {}, {}
    for rule in rules:
        methods.setdefault(route := route_of(rule, ids), set()).add(rule.visit.method)
        addresses.setdefault(route, rule.visit.address)
    for route, address in addresses.items():
        unlisted = [method for method in METHODS if method not in methods[route]]
        rules = [*rules, *(routes.Rule(Visit(method, address), routes.NOBODY, None) for method in unlisted)]
    return rules


def is_sent_to_sign_in(reply):
    return reply.status == 401 or urlsplit(reply.location).path in ("/accounts/sign-in/", "/admin/login/")


def faults_of(rule, role, reply, lab):
    if reply.status >= 500:
        yield f"a server error: {reply.error!r}"
    elif role in rule.allowed:
        succeeded = reply.status < 400 and not (is_sent_to_sign_in(reply) and "next=" in reply.location)
        if not (reply.status == rule.status if rule.status else succeeded):
            yield f"allowed, but got {reply.status}"
    elif not (reply.status in (403, 404, 405) or is_sent_to_sign_in(reply)):
        yield f"not allowed, but got {reply.status}"
    elif reply.has_written:
        yield "refused, but it wrote to the database"
    for word, readers in lab.secrets.items():
        if role not in readers and word in reply.text.lower():
            yield f"shown {word!r}"


def walk(rules, roles, lab):
    faults, seen = [], set()
    for role in sorted(roles):
        browser = Browser(lab.users[role])
        for rule in with_unlisted_methods(rules, lab.ids):
            with undone():
                reply = browser.send(rule.visit, lab.ids)
            faults += [f"{rule.visit} as {role}: {fault}" for fault in faults_of(rule, role, reply, lab)]
            seen |= {(word, role) for word in lab.secrets if word in reply.text.lower()}
    assert not faults, "\n".join(faults)
    return seen


def every_reader_of_each_secret(lab):
    """A word that its readers never saw would prove nothing about the others."""
    return {(word, role) for word, readers in lab.secrets.items() for role in readers}


def test_every_route_has_a_line(lab):
    lab.users["administrator"].delete()
    ids = lab.ids | classroom.furnish().ids
    known = {route_of(rule, ids) for rule in [*routes.RULES, *classroom.RULES]}
    unknown = [route for route in leaves(get_resolver()) if route not in known and not route.startswith("admin/")]
    assert not unknown, "Say in routes.py or classroom.py of tests/api who may use:\n" + "\n".join(unknown)


@pytest.mark.usefixtures("library")
def test_work_is_reached_only_by_those_who_may(lab, monkeypatch):
    monkeypatch.delitem(health.CHECKS, "workers")  # There are none, and it would wait for one.
    assert walk(routes.RULES, routes.EVERYONE, lab) == every_reader_of_each_secret(lab)


@pytest.mark.usefixtures("library")
def test_a_course_is_reached_only_by_those_who_may(school):
    assert walk(classroom.RULES, classroom.EVERYONE, school) == every_reader_of_each_secret(school)


def test_the_administration_is_closed_to_everyone_else(lab):
    walk(list(administration()), {"anonymous", "owner"}, lab)


def test_a_stranger_cannot_tell_what_exists(lab):
    """Another's work gets the reply of work that was never made."""
    hidden = ("design", "part", "record", "line", "token", "analysis", "optimisation", "forecast", "life_fit")
    missing = lab.ids | {
        name: 10**9 if isinstance(lab.ids[name], int) else "00000000-0000-4000-8000-000000000000" for name in hidden
    }
    browser, told = Browser(lab.users["outsider"]), []
    for rule in routes.RULES:
        if "outsider" not in rule.allowed:
            with undone():
                replies = [browser.send(rule.visit, ids) for ids in (lab.ids, missing)]
            told += [str(rule.visit)] * (replies[0].status != replies[1].status)
    assert not told
