"""An instructor makes the course their own, releases it, changes it, and releases it again."""

import json
import re
import shutil
import warnings
from dataclasses import replace

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from teaching import OWN_ANSWER, everything_in, own_master
from try_install import ROOT

from huffkit import HuffkitError
from huffkit.course import built_in, load_assignment, run_part
from huffkit.course.checking.catalogue import as_set_in
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.other_points import doubts_about_points
from huffkit.course.materials.copies import notebook_bytes, read_notebook, without_solutions
from huffkit.course.materials.course_files import student_files
from huffkit.course.release import masters, own_files, self_check
from huffkit.course.release.for_students import course_files, novel_file
from huffkit.course.release.masters import find_course, read_masters
from huffkit.course.release.tailor_assignment import tailored
from huffkit.course.syllabus import built_in_syllabus, syllabus
from huffkit.disk import write_folder

OURS = built_in_syllabus()
COURSE = """\
title = "Data <b>compression</b>"
lectures = ["01_codes", "02_huffman_trees", "04_moby_dick"]

[assignments.huffman_trees]
due = 2027-02-01
drop = ["getRoot", "decode"]
points = { encodeText = 12.5 }
"""
RUN_THE_TOOL = "a master or its checks have changed; run: python tools/student_copies.py"
TREES = "notebooks/assignments/huffman_trees.ipynb"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "course.toml").write_text("lectures = []", "utf-8")
    return tmp_path


@pytest.fixture
def installed(monkeypatch):
    """As with only the wheel installed, which has no masters."""
    for module in (masters, own_files):
        monkeypatch.setattr(module, "IS_CHECKOUT", False)


def checked(folder, toml=None):
    """The students' files, once the release has checked itself, and its warnings."""
    if toml is not None:
        (folder / "course.toml").write_text(toml, "utf-8")
    with warnings.catch_warnings(record=True, action="always") as said:
        course = find_course()
        files = course_files(course, found := read_masters(course), None)
        self_check.check_release(course, found, files)
    return files, "\n".join(str(each.message) for each in said)


def text_of(data):
    return "\n\n".join("".join(cell["source"]) for cell in json.loads(data)["cells"])


def edit(path, old, new):
    notebook = read_notebook(path)
    [cell] = [cell for cell in notebook.cells if old in cell.source]
    cell.source = cell.source.replace(old, new)
    nbformat.write(notebook, path)


def lecture(text):
    return notebook_bytes(new_notebook(cells=[new_markdown_cell(text)]))


def test_the_notebooks_follow_the_file(folder):
    files, said = checked(folder, COURSE)
    texts = {name: text_of(data) for name, data in files.items() if name.endswith(".ipynb")}
    first, trees = texts["notebooks/start_here.ipynb"], texts[TREES]
    assert len(texts) == 6 and "# Data &#60;b&#62;compression&#60;/b&#62;: start here" in first
    assert re.findall(r"(?m)^\| (\d+) ", first) == ["1", "2", "4"] and "optional" not in first
    assert "no file is missing" in first
    assert "| Monday 1 February 2027 |" in first and "**Due:** Monday 1 February 2027" in trees
    labels = ["given", "15 points", "25 points", "15 points", "12.5 points", "left out"]
    assert re.findall(r"(?m)^## Part .*\((.*)\)", trees) == labels
    assert "**Points:** 67.5, in four parts." in trees and "return self.__root" in trees
    assert '"getRoot")' not in trees and "decode(" not in trees
    ending = "**Next:** [Lecture 4: Compressing Moby Dick](04_moby_dick.ipynb)."
    assert ending in texts["notebooks/lectures/02_huffman_trees.ipynb"]
    last = texts["notebooks/lectures/04_moby_dick.ipynb"]
    assert not re.search(r"(?m)^(\*\*)?(Next[,:]|Assignment:)", last) and "ecture 3" in last
    glossary = texts["notebooks/glossary.ipynb"]
    assert "**alphabet**" in glossary and "**alpha-beta**" not in glossary
    assert said == "the lecture 04_moby_dick builds on 03_dice_game, which is left out"


@pytest.mark.slow
def test_a_new_course_is_the_built_in_one_and_no_master_is_marked(
    folder, huffkit_command, monkeypatch
):
    monkeypatch.setattr(self_check, "grade_submission", lambda *_: pytest.fail(RUN_THE_TOOL))
    assert huffkit_command("new", "mon cours").exit_code == 0
    assert "is there already" in huffkit_command("new", "mon cours").stderr
    monkeypatch.chdir(folder / "mon cours")
    assert replace(syllabus(), folder=None) == OURS
    files, said = checked(folder)
    assert files.pop("huffkit-course.json") and not said
    assert files == student_files()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "drop", "later"),
    [
        ("huffman_trees", ["getRoot", "mergeTwoNodes"], "fromListOfHuffmanTreeNodes"),
        ("dice_game", ["expected_profit", "best_ordered_plan"], "best_plan"),
        ("moby_dick", ["pack", "write_code"], "compress_text"),
    ],
)
def test_with_no_master_a_needed_part_is_still_given(name, drop, later, capsys):
    listing, whole = replace(OURS.assignments[name], drop=drop), built_in(name)
    assignment = as_set_in(replace(OURS, assignments={name: listing}), whole)
    blank, _ = tailored(
        read_notebook(ROOT / f"notebooks/assignments/{name}.ipynb"), whole, assignment, listing
    )
    master = read_notebook(ROOT / f"notebooks/solutions/{name}.ipynb")
    answers = {without_solutions(cell.source): cell.source for cell in master.cells}
    namespace = {"__name__": "__main__"}
    for cell in blank.cells:
        if cell.cell_type == "code" and not re.search(r"check\(", cell.source):
            exec(answers.get(cell.source, cell.source), namespace)
    assert text_of(notebook_bytes(blank)).count("(given)") == 2
    assert "This example" not in capsys.readouterr().out  # they all ran to their ends
    assert run_part(replace(assignment[later], stand_ins={}), namespace)["status"] == "passed"


def test_a_part_that_cannot_be_given_stays_with_a_warning(folder, installed):
    toml = 'lectures = []\n[assignments.beyond_huffman]\ndrop = ["arithmetic_encode"]'
    files, said = checked(folder, toml)
    assert "use arithmetic_encode, and only its master has the answer" in said
    assert "(not marked)" in text_of(files["notebooks/assignments/beyond_huffman.ipynb"])


def test_own_lectures_pictures_and_data_go_out_and_nothing_else(folder, novel):
    own = {
        "notebooks/lectures/12 mine.ipynb": lecture("# Mine\n![a](a.png) [3](03_dice_game.ipynb)"),
        "notebooks/lectures/a.png": b"picture",
        "notebooks/lectures/draft.ipynb": lecture("# Draft"),
        "notebooks/questions/secret.md": b"secret",
        "data/moby_dick.txt": b"Nennt mich Ismael.",
    }
    write_folder(folder, own)
    files, said = checked(folder, 'lectures = ["12 mine"]  # secret')
    assert "| 12 | [Mine](lectures/12%20mine.ipynb)" in text_of(files["notebooks/start_here.ipynb"])
    assert text_of(files["notebooks/lectures/12 mine.ipynb"]).endswith("![a](a.png) 3")
    assert [name for name in own if name not in files] == list(own)[2:4]
    assert "draft.ipynb does not go out" in said and b"secret" not in files["huffkit-course.json"]
    with pytest.warns(match="your data/moby_dick.txt goes out as it is"):
        files |= novel_file(files)
    assert files["data/moby_dick.txt"] == own["data/moby_dick.txt"]
    assert files["data/data.txt"] == novel.encode()


def test_dead_links_are_all_named_and_code_is_no_link(folder):
    text = '# Mine\n[a](gone.ipynb) <img src="b.png"> `f[0](x)` $g[1](y)$ [c](https://a.b) [d](#e)'
    write_folder(folder, {"notebooks/lectures/mine.ipynb": lecture(text)})
    with pytest.raises(HuffkitError, match='mine.ipynb, in the cell that begins "# Mine"') as error:
        checked(folder, 'lectures = ["mine"]')
    assert re.findall(r"the link to (\S+)", str(error.value)) == ["gone.ipynb", "b.png"]


def test_a_copy_replaces_ours_and_an_upgrade_of_ours_is_told(folder, huffkit_command, monkeypatch):
    assert "Did you mean 'glossary'" in huffkit_command("copy", "glosary").stderr
    huffkit_command("copy", "glossary")
    edit(folder / "notebooks/glossary.ipynb", "# Glossary", "# Wörter")
    assert not checked(folder)[1]
    write_folder(folder / "upgraded", {"notebooks/glossary.ipynb": lecture("# A new glossary")})
    monkeypatch.setattr(own_files, "course_folder", lambda: folder / "upgraded")
    assert "huffkit's own glossary has changed since you copied it" in checked(folder)[1]
    assert "Kept your" in huffkit_command("copy", "glossary").stdout
    files, said = checked(folder)
    assert "# Wörter" in text_of(files["notebooks/glossary.ipynb"]) and not said


def test_wrong_points_and_a_typed_answer_in_a_blank_copy(folder, huffkit_command, installed):
    huffkit_command("copy", "huffman_trees")
    toml = "lectures = []\n[assignments.huffman_trees]\n"
    edit(folder / TREES, "`getRoot` (10 points)", "`getRoot` (30 points)")
    edit(folder / TREES, "**Points:** 100", "**Points:** 120")
    with pytest.raises(HuffkitError, match=r"(?s)\(30 points\)\" is wrong.*worth 10.*promises 120"):
        checked(folder, toml)
    checked(folder, toml + "points = { getRoot = 30 }")
    edit(folder / TREES, 'encode."""\n        # YOUR CODE HERE', 'encode."""\n        return 1')
    with pytest.raises(HuffkitError, match="has an answer to decode"):
        checked(folder)


def test_an_exercise_needs_a_master_even_in_the_checkout(folder, monkeypatch):
    own_master(folder)
    (folder / "notebooks/solutions/doubling.ipynb").rename(folder / "notebooks/solutions/x.ipynb")
    with pytest.raises(HuffkitError, match="'doubling' has no master"):
        checked(folder)
    (folder / "course.toml").unlink()
    monkeypatch.setattr(masters, "course_folder", lambda: folder)
    monkeypatch.setattr(masters, "own_check_files", lambda folder: {})  # there, all are ours
    with pytest.raises(HuffkitError, match="'doubling' has no master"):
        checked(folder)


@pytest.mark.slow
def test_a_new_exercise_passes_and_a_wrong_master_stops_the_release(folder, huffkit_command):
    assert "needs a name like" in huffkit_command("new", "--exercise=../a").stderr
    assert huffkit_command("new", "--exercise=week_2").exit_code == 0
    assert "called week_2 already" in huffkit_command("new", "--exercise=week_2").stderr
    own_master(folder, OWN_ANSWER.replace("2 * n", "2 * abs(n)"))
    result = huffkit_command("release", "--out=out")
    [fault] = result.stderr.split("\n- ")[1:]
    assert "doubling.ipynb: the part double does not earn full marks" in fault
    assert not (folder / "out").exists()


@pytest.mark.slow
def test_lab_slides_and_a_release_with_no_masters(folder, huffkit_command, installed):
    (folder / "course.toml").write_text(COURSE.replace(', "04_moby_dick"', ""), "utf-8")
    result = huffkit_command("release", "--out=out")
    said, dropped = result.stderr, "getRoot is given; decode is left out, with one example"
    summary = f"huffman_trees: 67.5 points, due Monday 1 February 2027; {dropped}\n"
    assert summary in result.stdout
    assert summary in (folder / "out/instructors-only/README.md").read_text("utf-8")
    assert "no nbgrader folder for huffman_trees" in said and not any(folder.glob("out/*/nbgrader"))
    zipped = dict(everything_in((folder / "out/huffkit-for-students.zip").read_bytes()))
    assert zipped["huffkit-course/README.md"].startswith(b"# Data ")
    module = zipped["huffkit-course/huffman_trees_module/HuffmanTree.py"].decode()
    assert "return self.root" in module and "def decode" not in module and "12.5 points" in module
    huffkit_command("slides", "--out=slides")
    decks = sorted(path.name for path in folder.glob("slides/*.slides.html"))
    assert decks == ["01_codes.slides.html", "02_huffman_trees.slides.html"]
    assert b"Speaker notes" in (folder / "slides" / decks[0]).read_bytes()
    huffkit_command("lab", "--copy-only")
    assert "0 of 67.5  not started; due Monday" in huffkit_command("progress").stdout
    (folder / "course.toml").write_text("lectures = [", "utf-8")
    assert "no new preview" in huffkit_command("lab", "--copy-only").stderr
    (folder / "course.toml").write_text('lectures = ["01_codes"]', "utf-8")
    huffkit_command("lab", "--copy-only")
    shown = sorted(path.stem for path in folder.glob("huffkit-course/notebooks/*/*.ipynb"))
    assert shown == ["01_codes", "prefix_codes"]


@pytest.mark.slow
def test_marks_are_not_updated_under_other_points(folder, huffkit_command):
    own_master(folder)
    shutil.copy(folder / "notebooks/solutions/doubling.ipynb", folder / "ada.ipynb")
    (folder / "course.toml").write_text("[assignments.doubling]\npoints.double = 6", "utf-8")
    huffkit_command("grade", "doubling", "ada.ipynb", "--out=marks")
    assert ",6,6" in (folder / "marks/grades.csv").read_text("utf-8-sig")
    (folder / "course.toml").write_text("", "utf-8")
    again = huffkit_command("grade", "doubling", "ada.ipynb", "--out=marks", "--update")
    assert "the parts or points of doubling have changed" in again.stderr


def test_grading_outside_the_course_folder_is_noticed(folder):
    write_folder(folder, {"ada.ipynb": checked(folder, COURSE)[0][TREES]})
    ada = [one_submission(folder / "ada.ipynb")]
    assert doubts_about_points(ada, load_assignment("huffman_trees")) == []
    [doubt] = doubts_about_points(ada, built_in("huffman_trees"))
    assert "encodeText 12.5, but they are marked on getRoot 10" in doubt
    files, _ = checked(folder, "lectures = []\n[assignments.huffman_trees]\nwritten = true")
    write_folder(folder, {"ada.ipynb": files[TREES]})
    assert doubts_about_points(ada, load_assignment("huffman_trees")) == []
    assert doubts_about_points(ada, built_in("huffman_trees"))


def test_a_lecture_links_to_an_assignment_that_is_set_with_it(folder):
    write_folder(folder, {"notebooks/lectures/mine.ipynb": lecture("# Mine")})
    toml = """lectures = ["01_codes", "mine"]
    assignments = { dice_game.lecture = "01_codes", relatives.lecture = "mine" }"""
    files, _ = checked(folder, toml)
    for name, linked in {"01_codes": "dice_game", "mine": "relatives"}.items():
        text = text_of(files[f"notebooks/lectures/{name}.ipynb"])
        assert re.findall(r"assignments/(\w+)", text) == [linked]


def test_a_part_that_shares_its_cell_cannot_be_dropped_as_both_answers_would_go_out(folder):
    own_master(folder, OWN_ANSWER + "\n" + OWN_ANSWER.replace("double", "twice"))
    with (folder / "huffkit_exercises/doubling.py").open("a", encoding="utf-8") as checks:
        checks.write('assignment.part("twice", 1).check("", edges=[1])(small)')
    with pytest.raises(HuffkitError, match="must have a cell of its own"):
        checked(folder, '[assignments.doubling]\ndrop = ["double"]')
