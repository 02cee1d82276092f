"""axe-core finds nothing serious in any kind of page that a student is given.

It is installed by `npm install --no-save --prefix .venv axe-core`, as in .ci/run.
"""

import os
import re
import sys
from pathlib import Path

import pytest
from fake_grading import Marker, canvas_name, fake_grader, work

from huffkit.course.checking.catalogue import load_assignment
from huffkit.course.checking.feedback.card import failure_card
from huffkit.course.checking.marking import mark_part
from huffkit.course.materials.course_files import files_in
from huffkit.course.quiz.page import practice_file
from huffkit.course.site.front_page import front_page
from huffkit.course.slides import export
from huffkit.course.syllabus import syllabus

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
AXE = Path(sys.prefix, "node_modules/axe-core/axe.min.js")
SERIOUS = """async () => (await axe.run({ resultTypes: ["violations"] })).violations
    .filter((fault) => ["serious", "critical"].includes(fault.impact))
    .flatMap((fault) => fault.nodes.map((node) =>
        `${fault.id}: ${node.html.slice(0, 90)} ${node.any[0]?.message ?? ""}`))"""


@pytest.fixture
def serious(browser):
    """A function that opens a file on a phone, presses some keys, and lists the serious faults."""
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"there is no {AXE}")

    def serious(path, *keys):
        with browser.new_page(viewport={"width": 400, "height": 720}) as page:
            page.goto(path.as_uri())
            page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
            for key in keys:
                page.keyboard.press(key)
            page.evaluate(AXE.read_text(encoding="utf-8"))
            return page.evaluate(SERIOUS)

    return serious


def saved(folder, html):
    (path := folder / "page.html").write_bytes(html)
    return path


def test_faults_are_found(serious, tmp_path):
    faults = serious(saved(tmp_path, b"<img src='data:,'>"))
    assert any(fault.startswith("image-alt") for fault in faults)


def test_the_sites_front_page(serious, tmp_path):
    files = files_in(ROOT, "notebooks/*.ipynb", "notebooks/[al]*/*.ipynb")
    assert serious(saved(tmp_path, front_page(syllabus(), files, "a.zip", True))) == []


def test_the_practice_page_and_a_question_on_it(serious, tmp_path):
    page = saved(tmp_path, practice_file([6])["practice.html"])
    assert serious(page) + serious(page, "Tab", "Enter", "Tab") == []


def test_the_contents_a_page_and_every_slide_of_a_deck(serious, tmp_path):
    index, page, deck = export(tmp_path, [ROOT / "notebooks/lectures/01_codes.ipynb"])
    assert serious(index) + serious(page) + serious(deck) + serious(deck, "o") == []


@pytest.mark.parametrize("theme", ["color:#212121;background:#fff", "color:#eee;background:#111"])
def test_a_card(serious, tmp_path, theme):
    part = next(p for p in load_assignment("drawing_trees").parts if p.name == "layout")
    answer = {"layout": lambda graph: dict.fromkeys(graph, (0, 0))}
    card = failure_card("layout", 0, 10, mark_part(part, answer).feedback)
    assert re.search('alt="Your layout[^"]*Under ', card)
    html = (
        f'<html lang="en"><meta charset="utf-8"><title>A card</title><body style="{theme}">{card}'
    )
    assert serious(saved(tmp_path, html.encode())) == []


def test_a_feedback_page(serious, tmp_path):
    marker = Marker(tmp_path)
    with fake_grader():
        marker.grade(marker.download({canvas_name("ada"): work(1, 0)}))
    assert serious(saved(tmp_path, marker.page("ada"))) == []
