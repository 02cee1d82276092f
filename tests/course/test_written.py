"""A written part, from the file of checks and the master to the answer that the marker reads."""

import json
from copy import deepcopy
from functools import cache

import nbformat
import pytest
from handing_in import graded_here
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.preprocessors import ClearSolutions

from huffkit import HuffkitError
from huffkit.course import Assignment, assignment_names, built_in, load_assignment
from huffkit.course.checking.catalogue import with_all_written
from huffkit.course.checking.written import Cell, cells_in, find_answer
from huffkit.course.content import course_folder
from huffkit.course.grading import Limits
from huffkit.course.materials import written_cells
from huffkit.course.materials.copies import read_notebook, student_copy, with_nbgrader_metadata
from huffkit.course.progress import course_progress
from huffkit.course.release import autograder, module_form
from huffkit.course.syllabus import syllabus

NAME, WHY, OTHER = "huffman_trees", "why_ties_are_harmless", "why_one_bit_matters"
ONE, TWO = "It's the *same* cost.", "So a tie is harmless."
WITH_QUESTIONS = [name for name in assignment_names() if built_in(name).turned_off]


@pytest.fixture
def course(tmp_path, monkeypatch):
    (tmp_path / "course.toml").write_text(f"[assignments.{NAME}]\nwritten = true\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@cache
def _blank():
    return read_notebook(course_folder() / f"notebooks/written/{NAME}.ipynb")


def answered(edit=lambda cells, at: None, text=f"{ONE}\n\n{TWO}"):
    """The notebook, with an answer in the cell at `at`, and then edited."""
    notebook = deepcopy(_blank())
    [at] = [n for n, cell in enumerate(notebook.cells) if f"answer to `{WHY}`" in cell.source]
    notebook.cells[at].source = notebook.cells[at].source.replace("YOUR ANSWER HERE", text)
    edit(notebook.cells, at)
    return notebook


def found(notebook, name=WHY):
    return find_answer(cells_in(json.dumps(notebook), "work.ipynb"), name)


# What students do to the cell


def moved(cells, at):
    cells.insert(3, cells.pop(at))


def moved_above_the_question(cells, at):
    cells.insert(at - 1, cells.pop(at))


def made_a_code_cell(cells, at):
    cells[at] = new_code_cell(cells[at].source)


def made_a_comment(cells, at):
    cells[at] = new_code_cell("\n".join(f"# {line}" for line in cells[at].source.split("\n")))


def overwritten(cells, at):
    cells[at].source = f"{ONE}\n\n{TWO}"


def typed_again(cells, at):
    cells[at : at + 1] = [new_markdown_cell(ONE), new_markdown_cell(TWO)]


def split(cells, at):
    cells[at : at + 1] = map(new_markdown_cell, cells[at].source.split("\n\n"))


def continued_below(cells, at):
    cells[at].source = cells[at].source.replace(TWO, "")
    cells.insert(at + 1, new_markdown_cell(TWO))


def merged_with_the_question(cells, at):
    cells[at - 1].source += "\n\n" + cells.pop(at).source


def copied(cells, at):
    cells.append(deepcopy(cells[at]))


def stripped_of_metadata(cells, at):
    cells[:] = [{"cell_type": cell.cell_type, "source": cell.source} for cell in cells]


@pytest.mark.parametrize(
    "edits",
    [
        [],
        [moved],
        [moved_above_the_question],
        [made_a_code_cell],
        [made_a_comment],
        [overwritten],
        [overwritten, moved],
        [typed_again],
        [split],
        [split, stripped_of_metadata],
        [moved, lambda cells, at: split(cells, 3)],
        [continued_below],
        [merged_with_the_question],
        [copied],
        [stripped_of_metadata],
    ],
    ids=lambda edits: "+".join(edit.__name__ for edit in edits),
)
def test_the_answer_is_found(edits):
    notebook = answered(lambda cells, at: [edit(cells, at) for edit in edits])
    assert (found(notebook), found(notebook, OTHER)) == (f"{ONE}\n\n{TWO}", "")


def test_an_answer_with_no_sure_beginning_or_end_is_not_guessed():
    def goes_on_in_a_new_cell(cells, at):
        cells[at].source = ONE
        moved(cells, at)
        cells.insert(4, new_markdown_cell(TWO))

    def begins_in_a_new_cell(cells, at):
        split(cells, at)
        cells[3:3] = [cells.pop(at + 1) for _ in range(3)]

    def has_no_name(cells, at):
        typed_again(cells, at)
        stripped_of_metadata(cells, at)

    assert found(answered(goes_on_in_a_new_cell)) is None
    assert found(answered(begins_in_a_new_cell)) is None
    assert found(answered(has_no_name)) is None
    assert found(new_notebook(cells=[new_markdown_cell(ONE)])) is None
    module = f"# Your answer to {WHY}:\n# {ONE}\ndef f(): pass\n"
    assert find_answer([Cell(module, is_whole_file=True)], WHY) is None


def test_a_drawing_and_a_heading_keep_their_form():
    for text in ("  *\n / \\\na   b", "# My proof", "- one\n  - two"):
        assert found(answered(text=text)) == text


def test_the_module_form_has_a_place_for_each_answer(course):
    blank = module_form.module(_blank(), syllabus().assignments[NAME]).decode()
    assert "# Part 3 lets you break ties" in blank
    (path := course / "HuffmanTree.py").write_text(
        blank.replace("# YOUR ANSWER HERE", f"# {ONE}\n#\n# {TWO}", 1), newline="\r\n"
    )
    grade = graded_here(load_assignment(NAME), path, 1, Limits())
    assert grade.written == {WHY: f"{ONE}\n\n{TWO}", OTHER: ""}
    assert (grade.score, grade.max_score, grade.notes) == (0, 120, [])
    assert f"{OTHER}: not answered yet. A person marks it" in autograder.results(grade)["output"]


def test_the_answer_may_be_in_the_notebook_and_the_code_in_a_module(course):
    (work := course / "work").mkdir()
    nbformat.write(answered(text=ONE), work / f"{NAME}.ipynb")
    (work / "HuffmanTree.py").write_text("class HuffmanTree:\n    def getRoot(self): return 1\n")
    grade = graded_here(load_assignment(NAME), work, 1, Limits())
    assert (grade.file, grade.written[WHY]) == ("HuffmanTree.py", ONE)


# check and progress


def test_check_says_whether_it_is_answered_and_gives_no_points(course, capsys):
    def said(*part, **namespace):
        exec(f"from huffkit import check; points = check{(NAME, *part)}", namespace)
        assert namespace["points"] == 0
        return capsys.readouterr().out

    assert "cannot be read from here" in said(WHY)
    (course / f"{NAME}.ipynb").write_text('{"cells": [', encoding="utf-8")
    assert "cannot be read from here" in (out := said()) and "Total: 0 of 100" in out
    nbformat.write(_blank(), course / f"{NAME}.ipynb")
    assert f"{WHY}: not answered yet" in said(WHY, __session__="renamed since.ipynb")
    nbformat.write(answered(text=ONE), course / "mine.ipynb")
    everything = said(__session__=str(course / "mine.ipynb"))
    assert f"{WHY}: answered, in 4 words (in mine.ipynb" in everything
    assert "Total: 0 of 100 points. A person gives up to 20 more." in everything
    (course / "course.toml").unlink()
    assert "does not set this question" in said(WHY) and "why_" not in said()


def test_progress_says_so_too(course, monkeypatch):
    monkeypatch.setattr("huffkit.course.checking.platform_limits.IN_BROWSER", True)
    (course / "assignments").mkdir()
    nbformat.write(answered(), course / "assignments" / f"{NAME}.ipynb")
    [row] = course_progress(course)
    assert (row.points, row.max_points) == (0, 100)
    assert row.state.endswith(f"decode, {OTHER}; answered, for a person to mark: {WHY}")


# The master


def own_master(*sources):
    assignment = Assignment("own")
    assignment.written("why", 5)
    cells = [*map(new_markdown_cell, sources), new_code_cell('check("own", "why")')]
    return with_nbgrader_metadata(new_notebook(cells=cells), assignment), assignment


MODEL = "### BEGIN SOLUTION\nA secret.\n### END SOLUTION"


@pytest.mark.parametrize("sources", [["Why?", MODEL], [f"Why?\n\n{MODEL}"]])
def test_students_get_a_place_to_write_and_nbgrader_a_manually_graded_cell(sources):
    master, assignment = own_master(*sources)
    MetadataValidator().validate_nb(master)
    question, answer, _ = (blank := student_copy(master)).cells
    assert question.source == "Why?" and found(blank, "why") == ""
    assert answer.source.split("\n\n")[1] == "YOUR ANSWER HERE" and "secret" not in str(blank)
    assert [answer.metadata.nbgrader[key] for key in ("grade", "solution", "points")] == [1, 1, 5]
    for notebook in (master, blank):  # with only the wheel, a release starts from the blank copy
        assert with_nbgrader_metadata(notebook, assignment) == notebook
    assert ClearSolutions().preprocess(master, {})[0].cells == blank.cells


@pytest.mark.parametrize("sources", [["Why?"], ["Why?", f"{MODEL}\n{MODEL}"], [MODEL, "Why?"]])
def test_a_master_needs_one_model_answer_before_the_check(sources):
    with pytest.raises(HuffkitError, match="written part why needs"):
        own_master(*sources)


@pytest.mark.parametrize(
    ("name", "points", "rubric", "error"),
    [
        ("score", 5, None, "already has a column"),
        ("comment", 5, None, "needs a name like"),
        ("why not", 5, None, "needs a name like"),
        ("why", 0, None, "more than 0"),
        ("why", 5, ["Gives a reason"], "must be a dict"),
        ("why", 5, {"Gives a reason": 6}, "from -5 to 5"),
        ("why", 5, {2: "Gives a reason"}, "from -5 to 5"),
    ],
)
def test_a_bad_written_part_is_refused(name, points, rubric, error):
    with pytest.raises(HuffkitError, match=error):
        Assignment("own").written(name, points, rubric=rubric)


# The built-in questions


def test_the_first_four_assignments_have_questions_that_are_off():
    assert {*WITH_QUESTIONS} == {*[*syllabus().assignments][:4]}
    assert {load_assignment(name).points for name in WITH_QUESTIONS} == {100}


@pytest.mark.parametrize("name", WITH_QUESTIONS)
def test_each_has_a_rubric_and_a_model_answer_that_students_do_not_get(name):
    assignment = with_all_written(built_in(name))
    questions = written_cells.questions_of(assignment)
    given = [
        written_cells.blank_notebook(assignment),
        course_folder() / f"notebooks/checks/{name}.py",
    ]
    assert len(questions) == 2
    for part in assignment.written_parts:
        text, model = questions[part.name]
        assert text and sum(part.rubric.values()) == part.points
        assert not [path for path in given if model[:40] in path.read_text("utf-8")]


def test_with_only_the_wheel_there_are_questions_and_no_model_answers(course, monkeypatch):
    (course / "wheel/notebooks/written").mkdir(parents=True)
    nbformat.write(_blank(), course / f"wheel/notebooks/written/{NAME}.ipynb")
    monkeypatch.setattr(written_cells, "course_folder", lambda: course / "wheel")
    text, model = written_cells.questions_of(load_assignment(NAME))[WHY]
    assert text.startswith("Part 3 lets you") and model == ""


def test_an_instructor_may_set_one_of_them_with_another_rubric():
    assignment = built_in(NAME)
    assignment.written(WHY, 4, rubric={"Convinces me": 4})
    handed_out = str(with_nbgrader_metadata(_blank(), assignment))
    assert f"`{WHY}` (4 points)" in handed_out and OTHER not in handed_out


def test_a_course_may_drop_a_question_or_change_its_points(course):
    with (course / "course.toml").open("a") as file:
        file.write(f'drop = ["{OTHER}"]\npoints = {{ {WHY} = 3.33 }}\n')
    assignment = load_assignment(NAME)
    [part] = assignment.written_parts
    assert sum(part.rubric.values()) == pytest.approx(3.33)
    handed_out = str(with_nbgrader_metadata(_blank(), assignment))
    assert f"`{WHY}` (3.33 points)" in handed_out and OTHER not in handed_out
