import json
from dataclasses import asdict
from datetime import timedelta

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from reliability.kind.registry import get_kind
from tests.analyze import analyze
from vlcad.classroom.bench.experiment import BUDGET, Estimate, Plan
from vlcad.classroom.bench.experiments import EXPERIMENTS, burn_in, growth_test, life_test, wear_test
from vlcad.classroom.bench.models import WATCHING_TIME, BenchRun


def start(client, slug="life-test"):
    response = client.post(f"/learn/bench/{slug}/", asdict(EXPERIMENTS[slug].suggested))
    # However slow the machine, it runs until the test ends it.
    BenchRun.objects.update(ends_at=timezone.now() + WATCHING_TIME + timedelta(hours=1))
    return BenchRun.objects.get(pk=response.url.split("/")[-2])


def trials(module, plan, count):
    return [module.EXPERIMENT.simulate(plan, np.random.default_rng(seed)) for seed in range(count)]


def estimates_of(experiment, trial):
    result = get_kind(experiment.kind).result.model_validate(analyze(experiment.kind, trial.data))
    return experiment.findings(result).estimates


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_the_truth_stays_on_the_server_until_it_is_revealed(client, owner, slug):
    run = start(client, slug)
    url = run.get_absolute_url()
    BenchRun.objects.update(truth=dict.fromkeys(run.truth, 876_000.0), explanation="The hidden law.")
    seen = [client.get(url), client.get(url + "watch/"), client.get("/learn/bench/")]
    seen += [client.post(url + step, follow=True) for step in ("reveal/", "analyse/", "finish/", "reveal/", "analyse/")]
    assert "The test is still running." in seen[4].text
    assert "Analyse the data first" in seen[6].text
    assert f'href="{url}"' in seen[7].text
    run.refresh_from_db()
    assert (run.analysis.kind, run.analysis.status) == (EXPERIMENTS[slug].kind, "done")
    seen += [client.get(url), client.get(f"/api/v1/analyses/{run.analysis_id}/")]
    for response in seen:
        assert response.status_code == 200
        assert "The hidden law." not in response.text
        assert "876000.0" not in response.text
    assert "876,000" not in seen[-2].text

    revealed = client.post(url + "reveal/", follow=True).text
    assert "The hidden law." in revealed
    assert revealed.count("<strong>876,000</strong>") == len(run.truth)


def test_only_the_failures_so_far_are_sent(client, owner, monkeypatch):
    url, now = start(client).get_absolute_url(), timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    BenchRun.objects.update(failure_hours=[123.456, 987.654], ends_at=now + WATCHING_TIME / 2)
    for halfway in (client.get(url).text, client.get(url + "watch/").text):
        assert "123.456" in halfway
        assert "987.654" not in halfway
    assert "987.654" in client.post(url + "finish/", follow=True).text
    assert client.get(url + "watch/").headers["HX-Refresh"] == "true"


def test_the_truth_is_set_beside_the_latest_analysis_that_asks_the_same(client, owner):
    def again(analysis_url, **changes):
        return client.post(analysis_url + "rerun/", {"changes": json.dumps(changes)}, follow=True)

    def analysed(failures):
        run = start(client)
        BenchRun.objects.filter(pk=run.pk).update(data=run.data | {"failures": failures})
        client.post(run.get_absolute_url() + "finish/")
        return run.get_absolute_url(), client.post(run.get_absolute_url() + "analyse/").url

    (url, opened), (other_url, _) = analysed(0), analysed(1)
    assert f'href="{url}"' in again(opened, confidence=0.6, activation_energy_ev=0.5).text
    assert f'href="{url}"' in again(opened, use_temp_c=85).text
    # −ln 0.4 / (231 · 1,000 h · exp(0.5 eV / k · (1/328.15 − 1/398.15)))
    revealed = client.post(url + "reveal/", follow=True).text
    assert "<strong>177</strong>" in revealed
    assert "60\N{NO-BREAK SPACE}% interval" in revealed
    assert "90\N{NO-BREAK SPACE}% interval" in client.post(other_url + "reveal/", follow=True).text


def test_the_fixed_fields_are_fields_of_the_kind():
    assert all(set(each.fixed) <= set(get_kind(each.kind).fields) for each in EXPERIMENTS.values())


def test_a_deleted_analysis_can_be_made_again_and_a_kept_one_is_reused(client, owner):
    url = start(client).get_absolute_url()
    client.post(url + "finish/")
    first = client.post(url + "analyse/").url
    assert client.post(url + "analyse/").url == first
    client.post(url + "reveal/")
    client.post(first + "delete/")
    assert "Analyse the data" in client.get(url).text
    assert client.post(url + "analyse/").url != first
    client.post(url + "delete/")
    assert (BenchRun.objects.count(), owner.analyses.count()) == (0, 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"units": 801, "temp_c": 85}, "10 over the budget"),  # 8,010 + 1,000 h at 2
        ({"units": 0}, "greater than or equal to 1"),
        ({"temp_c": 176}, "less than or equal to 175"),
        ({"hours": "1e400"}, "whole number"),
        ({"hours": ""}, "required"),
    ],
)
def test_a_bad_plan_is_refused(client, owner, change, message):
    plan = {"units": 100, "temp_c": 125, "hours": 1000} | change
    response = client.post("/learn/bench/life-test/", plan)
    assert (response.status_code, BenchRun.objects.count()) == (400, 0)
    assert message in response.text
    assert "leaves" not in client.get("/learn/bench/life-test/quote/", plan).text


def test_a_run_is_its_owners_alone(client, shared_mode, teammate, outsider):
    assert client.get("/learn/bench/").status_code == 302
    client.force_login(teammate)
    url = start(client).get_absolute_url()
    client.force_login(outsider)
    assert url not in client.get("/learn/bench/").text
    assert {client.get(url + page).status_code for page in ("", "watch/")} == {404}
    assert {client.post(f"{url}{step}/").status_code for step in ("finish", "analyse", "reveal", "delete")} == {404}


def test_the_list_makes_no_more_queries_for_more_runs(client, owner, django_assert_num_queries):
    start(client)
    with CaptureQueriesContext(connection) as queries:
        client.get("/learn/bench/")
    count = len(queries)
    for slug in EXPERIMENTS:
        start(client, slug)
    with django_assert_num_queries(count):
        client.get("/learn/bench/")


@pytest.mark.parametrize("slug", EXPERIMENTS)
def test_the_least_and_the_harshest_plans_can_be_analysed(slug):
    experiment = EXPERIMENTS[slug]
    longest = BUDGET * 9 // 10 // experiment.chamber_cost(Plan(1, experiment.hottest_c, 1))
    for plan in (Plan(1, 55, 1), Plan(5, experiment.hottest_c, longest)):
        trial = experiment.simulate(plan, np.random.default_rng(1))
        assert estimates_of(experiment, trial).keys() == trial.truth.keys()
        assert all(0 <= hours <= plan.hours for hours in trial.failure_hours)


def test_a_life_test_fails_at_its_true_rate_unless_it_is_too_hot():
    def seen_over_expected(plan):
        made = trials(life_test, plan, 200)
        expected = sum(trial.truth[life_test.RATE] for trial in made) * 1e-9 * plan.units * plan.use_hours
        return sum(len(trial.failure_hours) for trial in made) / expected

    assert seen_over_expected(Plan(600, 105, 1200)) == pytest.approx(1, abs=0.1)
    assert seen_over_expected(Plan(600, 175, 50)) > 5


@pytest.mark.parametrize(("label", "share"), [(wear_test.B10, 0.1), (wear_test.MEDIAN, 0.5)])
def test_the_stated_share_fails_by_each_true_quantile(label, share):
    plan = Plan(20_000, 125, 2000)
    for trial in trials(wear_test, plan, 8):
        failed = np.searchsorted(trial.failure_hours, trial.truth[label] / plan.acceleration)
        assert failed / plan.units == pytest.approx(share, abs=0.015)


@pytest.mark.parametrize(("module", "plan"), [(burn_in, Plan(200_000, 85, 250)), (growth_test, Plan(1000, 70, 500))])
def test_a_very_large_test_finds_the_truth(module, plan):
    (trial,) = trials(module, plan, 1)
    found = {label: estimate.value for label, estimate in estimates_of(module.EXPERIMENT, trial).items()}
    assert found == pytest.approx(trial.truth, rel=0.08)


def test_an_open_or_missing_interval_is_judged_as_such():
    judged = [estimate.covers(5) for estimate in (Estimate(3, 1, 4), Estimate(3, 1, None), Estimate(3))]
    assert judged == [False, True, None]
