import html
import re

import pytest
from django.urls import reverse

from reliability.kind.registry import get_kind, kind_names
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.learn.chapters import CHAPTERS, FIGURES

PAGES = ["/learn/", "/learn/glossary/", "/learn/departures/", *(f"/learn/{slug}/" for slug in CHAPTERS)]


def text_of(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.text)).split())


@pytest.mark.parametrize("path", PAGES)
def test_a_page_opens_without_sign_in_and_has_no_holes(client, shared_mode, path):
    response = client.get(path)
    text = text_of(response)
    assert "\\" not in text, "a command of a formula was not typeset"
    assert not re.search(r"\{[{%]|\bnan\b|\bNone\b", text)
    for link in set(re.findall(r'href="(/learn/[^"#]*)', response.text)):
        assert link in PAGES or link.startswith("/learn/bench/")


@pytest.mark.parametrize("slug", CHAPTERS)
def test_a_chapter_shows_its_figures_and_has_every_number_that_it_names(client, db, slug):
    chapter, response = CHAPTERS[slug], client.get(f"/learn/{slug}/")
    assert re.findall(r'hx-get="/learn/figures/([\w-]+)/"', response.text) == [each.name for each in chapter.figures]
    prose = next(template.source for template in response.templates if template.name.endswith(f"/{slug}.html"))
    assert set(re.findall(r"[{n] n\.(\w+)", prose)) == set(chapter.lesson.numbers)
    assert response.text.count("<strong>Right.</strong>") == len(chapter.lesson.questions) >= 3


@pytest.mark.parametrize("name", kind_names())
def test_every_kind_leads_to_a_chapter_that_links_back(client, shared_mode, name):
    response = client.get(reverse("learn-kind", args=[name]), follow=True)
    assert name in response.context["chapter"].explains
    assert f'href="{get_kind(name).url()}"' in response.text


@pytest.mark.parametrize(
    ("slug", "published"),
    [
        ("dn-law", "1.588 FIT"),
        ("forecasting", "A = 0.116"),  # Stupak's example
        ("growth", "whole steps: 140 h"),  # Krajcuskova and Kukucka, eq. 3
        ("accelerated-tests", "0 2 1.833 4.605 1 4 4.045 7.779"),  # any table of the χ² law
    ],
)
def test_the_text_agrees_with_published_numbers(client, db, slug, published):
    assert published in text_of(client.get(f"/learn/{slug}/"))


def test_the_example_of_a_device_agrees_with_table_1_of_palagin():
    ends = [step.latex.rpartition("=")[2] for step in CHAPTERS["devices"].lesson.steps[:2]]
    assert [int(re.sub(r"\D", "", end)) for end in ends] == pytest.approx([629_723, 82_298], rel=1e-3)


@pytest.mark.parametrize("path", ["/learn/alchemy/", "/learn/kinds/alchemy/", "/learn/figures/alchemy/"])
def test_an_unknown_name_is_not_found(client, db, path):
    assert client.get(path).status_code == 404


def test_every_lab_is_offered_by_the_chapters_that_it_covers(client, db):
    for lab in LABS.values():
        for slug in lab.chapters:
            assert f'href="{reverse("lab", args=[lab.slug])}"' in client.get(f"/learn/{slug}/").text


def test_no_two_figures_share_a_name():
    assert len(FIGURES) == sum(len(chapter.figures) for chapter in CHAPTERS.values())
