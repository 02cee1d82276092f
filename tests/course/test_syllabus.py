"""notebooks/course.toml is the one list of the course, and everything else agrees with it."""

import re

import pytest
from course_tables import PAGES, ROOT, table

from huffkit.course import built_in
from huffkit.course.content import load_module
from huffkit.course.exam.bank import question_bank
from huffkit.course.materials.copies import read_notebook
from huffkit.course.syllabus import syllabus

LECTURES, ASSIGNMENTS = syllabus().lectures, syllabus().assignments


def names(pattern):
    return sorted(path.stem for path in ROOT.glob(pattern))


def opening(folder, name):
    return " ".join(
        read_notebook(ROOT / f"notebooks/{folder}/{name}.ipynb").cells[0].source.split()
    )


def test_it_lists_every_file_and_no_other():
    assert names("notebooks/lectures/*.ipynb") == list(LECTURES)
    for pattern in ("solutions/*.ipynb", "assignments/*.ipynb", "checks/[!_]*.py"):
        assert names(f"notebooks/{pattern}") == sorted(ASSIGNMENTS)
    assert names("tests/course/answers/*.py") == sorted(ASSIGNMENTS)
    assert names("notebooks/modules/*") == [a.name for a in ASSIGNMENTS.values() if a.module]


def test_it_lists_every_kind_of_question():
    listed = [entry.kind for entry in question_bank().values()]
    for path in ROOT.glob("notebooks/questions/[!_]*.py"):
        for name in re.findall(
            r"(?m)^def ([a-z]\w+)\(rng: Random.*-> Question", path.read_text("utf-8")
        ):
            listed.remove(getattr(load_module(path), name))
    assert listed == []


@pytest.mark.parametrize("page", PAGES)
def test_the_tables_agree_with_it(page):
    if page.endswith(".md"):
        text = (ROOT / page).read_text(encoding="utf-8")
    else:
        text = "\n\n".join(cell.source for cell in read_notebook(ROOT / page).cells)
    assert f"\n\n{table(page)}\n\n" in text, "run: python tools/course_tables.py"


@pytest.mark.parametrize("lecture", LECTURES.values(), ids=LECTURES)
def test_a_lecture_opens_with_its_title_time_and_prerequisites(lecture):
    text = opening("lectures", lecture.name)
    assert text.startswith(f"# Lecture {lecture.number}: {lecture.title} ")
    assert f"**Time:** {lecture.minutes} minutes" in text
    for needed in map(LECTURES.get, lecture.needs):
        assert f"({needed.name}.ipynb)" in text.partition("**Time:**")[2]
        assert needed.number < lecture.number and not needed.optional


@pytest.mark.parametrize("listing", ASSIGNMENTS.values(), ids=ASSIGNMENTS)
def test_an_assignment_opens_with_its_title_time_and_lecture(listing):
    text = opening("solutions", listing.name)
    assert text.startswith(f"# Assignment: {listing.title} ")
    assert built_in(listing.name).title == listing.title
    assert f"**Time:** about {listing.minutes} minutes" in text
    assert f"(../lectures/{listing.lecture}.ipynb)" in text
