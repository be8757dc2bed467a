"""The textbook's pages. They read nothing from the database, and need no sign-in."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from components.errors import InputError
from reliability.kind.registry import get_kind
from reliability.views.common import entry_or_404
from vlcad.classroom.labs.registry import LABS
from vlcad.classroom.learn.chapters import CHAPTER_OF_KIND, CHAPTERS, FIGURES
from vlcad.classroom.learn.glossary import TERMS
from vlcad.classroom.learn.sources import PAPERS, paper_part_rate


@login_not_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "learn/index.html", {"chapters": CHAPTERS.values()})


@login_not_required
@require_safe
def chapter(request: HttpRequest, slug: str) -> HttpResponse:
    shown, chapters = entry_or_404(CHAPTERS, slug), list(CHAPTERS.values())
    place = list(CHAPTERS).index(slug)
    context = {
        "chapter": shown,
        "chapters": chapters,
        "number": place + 1,
        "previous": chapters[place - 1] if place else None,
        "following": next(iter(chapters[place + 1 :]), None),
        "prose": f"learn/chapters/{slug}.html",
        "lesson": shown.lesson,
        "n": shown.lesson.numbers,
        "figures": FIGURES,
        "labs": [lab for lab in LABS.values() if slug in lab.chapters],
        "kinds": [get_kind(name) for name in (*shown.explains, *shown.uses)],
    }
    return render(request, "learn/chapter.html", context)


@login_not_required
@require_safe
def figure(request: HttpRequest, name: str) -> HttpResponse:
    try:
        drawing = entry_or_404(FIGURES, name).at({key: request.GET.get(key, "") for key in request.GET})
    except InputError as error:
        return render(request, "learn/drawing.html", {"error": error}, status=400)
    return render(request, "learn/drawing.html", {"drawing": drawing})


@login_not_required
@require_safe
def chapter_of_kind(request: HttpRequest, kind_name: str) -> HttpResponse:
    return redirect("learn-chapter", entry_or_404(CHAPTER_OF_KIND, kind_name).slug)


@login_not_required
@require_safe
def glossary(request: HttpRequest) -> HttpResponse:
    terms = [(term, meaning, CHAPTERS[slug]) for slug, entries in TERMS.items() for term, meaning in entries.items()]
    terms.sort(key=lambda entry: entry[0].casefold())
    return render(request, "learn/glossary.html", {"chapters": CHAPTERS.values(), "terms": terms})


@login_not_required
@require_safe
def departures(request: HttpRequest) -> HttpResponse:
    context = {
        "chapters": CHAPTERS.values(),
        "figures": FIGURES,
        "papers": PAPERS,
        "dn": CHAPTERS["dn-law"].lesson.numbers,
        "devices": CHAPTERS["devices"].lesson.numbers,
        "table_cell": round(1 / (1000 * paper_part_rate(0.9)), -2),
    }
    return render(request, "learn/departures.html", context)
