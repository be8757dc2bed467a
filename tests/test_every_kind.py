"""What each kind gets by being one: these run for every kind that is registered."""

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from reliability import runs
from reliability.kind.form import InputForm
from reliability.kind.registry import all_kinds
from reliability.kind.validation import validate

EXAMPLES = [pytest.param(kind, one, id=f"{kind.name}: {one.name}") for kind in all_kinds() for one in kind.examples]


@pytest.mark.parametrize(("kind", "example"), EXAMPLES)
def test_an_example_runs_to_a_page_with_an_answer(client, library, kind, example):
    page = client.post(f"/analyze/{kind.name}/examples/{example.name}/", follow=True)
    assert page.context["analysis"].status == "done"
    assert page.context["outcome"].presentation.answer


@pytest.mark.parametrize(("kind", "example"), EXAMPLES)
def test_a_form_reads_back_what_it_shows(owner, kind, example):
    form = InputForm(kind.input, example.input(), kind.table)
    # The space makes a table count as edited, so that it is read again.
    typed = {name: control.text + " " * bool(control.table) for name, control in form.controls.items()}
    typed = {name: text for name, text in typed.items() if text != "no"}

    def comparable(data):
        def rounded(value):
            if isinstance(value, dict):
                return {key: rounded(inner) for key, inner in value.items() if key not in ("source_row", "file_notes")}
            if isinstance(value, list):
                return [rounded(inner) for inner in value]
            return f"{value:.11g}" if isinstance(value, float) else value

        return rounded(validate(kind.input, data).model_dump(mode="json"))

    assert comparable(form.read(typed, {}, owner)) == comparable(example.input())


def test_the_schema_is_valid_and_describes_each_kind():
    GENERATOR_STATS.reset()
    schema = SchemaGenerator().get_schema(public=True)
    validate_schema(schema)
    assert not GENERATOR_STATS, "drf-spectacular could not describe a view; its warnings are on standard error"
    requests = schema["components"]["schemas"]["AnalysisRequest"]["oneOf"]
    assert [request["title"] for request in requests] == [kind.name for kind in all_kinds()]


def test_every_example_of_the_schema_is_accepted(api, library, monkeypatch):
    monkeypatch.setattr(runs, "enqueue", lambda analysis: None)  # the first test computes them
    statuses = {
        title: api.post(path, example["value"]).status_code
        for path, operations in api.get("/api/schema/?format=json").json()["paths"].items()
        for content in operations.get("post", {}).get("requestBody", {}).get("content", {}).values()
        for title, example in content.get("examples", {}).items()
    }
    assert statuses == dict.fromkeys([*(kind.name for kind in all_kinds()), "design", "part"], 201)
