"""No page and no API call makes more queries because it has more rows."""

from collections import Counter

from django.apps import apps
from django.contrib import admin
from django.urls import reverse

from tests.api import classroom, routes
from tests.api.crowds import crowd_laboratory, crowd_school
from tests.api.visits import Browser, undone

# These list nothing that a user can add to.
FIXED_MODELS = {"accounts.laboratory", "accounts.attempt", "components.libraryentry", "reliability.bomfile"}
# The examples need the starter library, which would fill the first page of every list and so hide its growth.
FIXED_ADDRESSES = ("/charts.js", "/health/", "/api/schema/", "/designs/example/", "/optimize/example/")


def queries_of(rules, roles, lab):
    """Each rule is visited by the first of the roles that may, and a page by the second too."""
    browsers, queries = {role: Browser(lab.users[role]) for role in roles}, {}
    for rule in rules:
        allowed = [role for role in roles if role in rule.allowed]
        for role in allowed[: 2 if rule.visit.method == "GET" else 1]:
            if not rule.visit.address.startswith(FIXED_ADDRESSES):
                with undone():
                    reply = browsers[role].send(rule.visit, lab.ids)
                assert reply.status < 400 or reply.status == rule.status, f"{rule.visit} as {role}: {reply.error!r}"
                queries[f"{rule.visit} as {role}"] = reply.statements
    return queries


def rows_in(app_labels):
    models = (model for label in app_labels for model in apps.get_app_config(label).get_models(True))
    return {model._meta.label_lower: model._base_manager.count() for model in models}


def assert_no_growth(rules, roles, lab, crowd, app_labels):
    # The first count is not of empty lists, which may skip a query.
    crowd(lab, 0)
    rows, few = rows_in(app_labels), queries_of(rules, roles, lab)
    for number in (1, 2, 3):
        crowd(lab, number)
    assert {name for name, count in rows_in(app_labels).items() if count == rows[name]} <= FIXED_MODELS
    grown = [
        f"{visit}: {len(few[visit])} to {len(many)}: {Counter(many).most_common(1)[0][0]:.300}"
        for visit, many in queries_of(rules, roles, lab).items()
        if len(many) > len(few[visit])
    ]
    assert not grown, "\n".join(grown)


def test_in_a_laboratory(lab):
    names = [f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist" for model in admin.site._registry]
    rules = [*routes.RULES, *(routes.get(reverse(name), routes.ADMINISTRATOR) for name in names)]
    assert_no_growth(
        rules, ["owner", "reader", "administrator"], lab, crowd_laboratory, ["components", "reliability", "accounts"]
    )


def test_in_a_school(school):
    roles = ["student", "teacher", "other teacher", "administrator"]
    assert_no_growth(classroom.RULES, roles, school, crowd_school, ["classroom", "bench"])
