"""Copies are listed however they are renamed, and answers written separately are not."""

import inspect
import re
import runpy
from dataclasses import replace
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from handing_in import MODULE, cell, cells, lay_out, notebook, rows_in

from huffkit.course import assignment_names, load_assignment
from huffkit.course.content import course_folder
from huffkit.course.grading import Grade, Limits
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.collect.uploads import on_disk
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.read.excerpts import Excerpt, answers_in
from huffkit.course.grading.read.program import read_program
from huffkit.course.grading.read.shipped import shipped_functions
from huffkit.course.grading.report import pages, similarity
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.run.runner import Settings

MASTER = course_folder() / "notebooks/solutions/huffman_trees.ipynb"
RENAMED = re.sub(r"\b(a|b|both|nodes?|rest|s|bits?|text)\b", r"my_\1", MODULE).replace(
    ".root", ".top"
)
DISGUISED = RENAMED.replace("):\n", "):  # <b>mine</b>\n\n").replace("KeyError(my_s)", "OSError")
EDITED = MODULE.replace("== 1", "< 2").replace('"", self.root', "str(), self.root")


@pytest.fixture
def listed(tmp_path):
    """The names in each likeness, among students whose work is code, or the path of a file.

    A path may come with a dict that says which answer each of its functions stands for.
    """

    def likenesses(class_, assignment="huffman_trees"):
        grader, rows = Grader(Settings(load_assignment(assignment), 0, Limits())), []
        for name, work in class_.items():
            work, answers = work if isinstance(work, tuple) else (work, {})
            path = work if isinstance(work, Path) else lay_out(tmp_path, {name: work}) / name
            program = read_program(on_disk(path, path.name))
            excerpts = answers_in(program, answers or grader.handout.answers)
            excerpts = [replace(each, name=answers.get(each.name, each.name)) for each in excerpts]
            rows.append(Row(Student(name), Grade(name, 100), 0, [], place=name, excerpts=excerpts))
        found = grader.compare(rows)
        return [{row.name for row in each.students} | {each.source} - {""} for each in found]

    return likenesses


@pytest.mark.parametrize("copy", [MODULE, DISGUISED, EDITED], ids=["exact", "renamed", "edited"])
def test_a_copy_is_listed_with_its_original(listed, copy):
    assert listed({"ahab": MODULE, "pip": copy, "stubb": MASTER}) == [{"ahab", "pip"}]


def test_a_copy_that_the_whole_class_has_is_not_taken_for_usual(listed):
    class_ = {f"s{n}": MODULE for n in range(16)}
    assert listed(class_) == [set(class_)]


def test_nine_copies_with_an_edit_each_are_one_group(listed):
    edits = [
        ("== 1", "< 2"),
        ("== 1", "<= 1"),
        ("nodes[0]", "nodes[-1]"),
        ('return ""\n', "return str()\n"),
        ("return text", "return text[:]"),
        ("return text", "return str(text)"),
        ("min(node.getSymbols())", "max(node.getSymbols())"),
        ("min(node.getSymbols())", "list(node.getSymbols())[0]"),
        ('bit == "1"', 'bit != "0"'),
    ]
    ring = {f"s{n}": MODULE.replace(*edit) for n, edit in enumerate(edits)}
    assert len({MODULE, *ring.values()}) == 10
    assert listed(ring | {"stubb": MASTER}) == [set(ring)]


def test_one_short_answer_in_common_is_not_listed(listed):
    short = MODULE.partition("    @staticmethod\n    def fromList")[0]
    assert listed({"ahab": short, "pip": short, "stubb": MODULE}) == []


@pytest.mark.parametrize("name", assignment_names())
def test_blank_copies_are_not_listed(listed, name):
    blank = course_folder() / f"notebooks/assignments/{name}.ipynb"
    assert listed({"ahab": blank, "pip": blank}, name) == []


def test_the_handouts_own_code_and_a_groups_one_file_are_not_copies():
    excerpts = answers_in(read_program(on_disk(MASTER, MASTER.name)), ["HuffmanTree"])
    rows = [Row(Student(n), Grade(n, 100), 0, [], place=n, excerpts=excerpts) for n in "ab"]
    assert len(similarity.find_likenesses(rows, [], [])) == 1
    assert similarity.find_likenesses(rows, excerpts, []) == []
    rows[1].place = rows[0].place
    assert similarity.find_likenesses(rows, [], []) == []


@pytest.mark.parametrize("home", ["huffkit/codes/", "notebooks/checks/", "notebooks/lectures/"])
def test_a_pasted_function_is_listed_with_the_file_that_ships_it(listed, home):
    shipped = [each for each in shipped_functions("huffman_trees", None) if home in each[0]]
    file, excerpt = max(shipped, key=lambda each: len(each[1].tokens))
    helper = re.sub(r"def \w+", "def mine", excerpt.text, count=1)
    answer = "\nclass HuffmanTree:\n    def decode(self, bits):\n        return mine(bits)\n"
    assert listed({"ahab": helper + answer}) == [{"ahab", file}]


@pytest.mark.slow
@pytest.mark.parametrize("name", assignment_names())
def test_the_right_answers_of_the_tests_are_not_listed(listed, name):
    """The right answers that are functions make one student, and the master makes another."""
    path = Path(__file__).parents[1] / f"course/answers/{name}.py"
    right = runpy.run_path(str(path))["RIGHT"]
    master, assignment = MASTER.with_stem(name), load_assignment(name)
    for choice in (0, -1):
        functions = [
            getattr(inspect.unwrap(each[choice]), "__name__", "") for each in right.values()
        ]
        answers = {
            function: assignment[part].answer
            for part, function in zip(right, functions, strict=True)
        }
        assert listed({"master": master, "tests": (path, answers)}, name) == []


def test_a_large_group_is_one_item_that_names_everyone_and_limits_the_code_shown():
    students = [Student(f"<i>s{n:03}") for n in range(250)]
    rows = [Row(each, Grade(each.name, 100), 0, []) for each in students]
    pairs = [(Excerpt("decode", "left", ""), Excerpt("decode", "right", ""))]
    ring = similarity.Likeness([similarity.Match([rows[0]], [r], pairs, 99) for r in rows[1:]])
    pasted = similarity.Likeness([similarity.Match([rows[0]], [], pairs, 99)], "lecture.ipynb")
    section = pages.TEMPLATES.get_template("similar.html")
    html = section.render(likenesses=[ring, pasted], link=lambda row: row.name)
    first, second = BeautifulSoup(html, "html.parser").select(".likeness")
    assert first.summary.text == "A group of 250 students decode"
    assert first.select_one(".members").text == "; ".join(row.name for row in rows)
    assert len(first.select(".side-by-side")) == 201 and "<i>s000 and <i>s249" in first.text
    assert second.summary.text == "<i>s000, with code like that in lecture.ipynb decode"
    assert [each.text for each in second.select("pre")] == ["left", "right"]


@pytest.mark.slow
def test_the_summary_shows_a_copy_side_by_side_and_no_mark_changes(huffkit_command, tmp_path):
    lay_out(tmp_path, {"ahab.py": MODULE, "pip.py": DISGUISED})
    grade = ["grade", "huffman_trees", "--out", (out := tmp_path / "out")]
    assert "Similar" not in huffkit_command(*grade, tmp_path / "ahab.py").stdout
    assert "summary: ahab; pip." in huffkit_command(*grade, tmp_path / "pip.py", "--update").stdout
    assert [row["score"] for row in rows_in(out).values()] == ["100", "100"]
    assert (out / "students.csv").read_text(encoding="utf-8").count(",similar") == 2
    summary = BeautifulSoup((out / "summary.html").read_bytes(), "html.parser")
    left, right = summary.select(".side-by-side pre")[-2:]
    assert "for bit in bits" in left.text and "<b>mine</b>" in right.text
    assert not any(b"similar" in page.read_bytes() for page in out.glob("feedback/*"))


def test_the_definition_that_earned_the_mark_is_the_one_that_is_compared(quick_trees, tmp_path):
    decoy = cell("    def decode(self, bits):\n        return 'decoy'\n")
    right, wrong, check = cells(), [*cells()[:-1], decoy], 'check("huffman_trees")'
    grader = Grader(Settings(quick_trees, 0, Limits(), in_process=True))
    for sources in ([*right, check, decoy], [*wrong, check, right[-1]]):
        path = lay_out(tmp_path, {"a.ipynb": notebook(sources)}) / "a.ipynb"
        row = grader._row(one_submission(path))
        assert row.score == 100 and "return text" in row.excerpts[-1].text
