import re

import pytest

from tests.shared_files import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def links_of(page):
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    targets = [(page.parent / path if path else page, anchor) for path, anchor in links_of(page)]
    assert [pair for pair in targets if not pair[0].exists() or (pair[1] and pair[1] not in anchors_of(pair[0]))] == []


def test_the_readme_leads_to_every_page():
    assert {ROOT / path for path, _ in links_of(PAGES[0])} >= set(PAGES[1:])
