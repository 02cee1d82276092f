"""An instructor's course.toml lies over the built-in course."""

import pytest
from teaching import own_master

from huffkit import HuffkitError
from huffkit.course import built_in, load_assignment
from huffkit.course.content import course_folder
from huffkit.course.grading import grade_submission
from huffkit.course.syllabus import built_in_syllabus, syllabus

COURSE = """\
title = "Données"
lectures = ["01_codes", "02_huffman_trees", "04_moby_dick"]

[assignments.huffman_trees]
due = 2027-02-01
drop = ["getRoot"]
points = { decode = 35 }
"""
TREES = "[assignments.huffman_trees]\n"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda text, encoding="utf-8": (tmp_path / "course.toml").write_text(text, encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_file_as_notepad_saves_it(write, tmp_path, encoding):
    write(COURSE.replace("\n", "\r\n"), encoding)
    course = syllabus()
    assert (course.title, course.folder) == ("Données", tmp_path)
    assert [lecture.number for lecture in course.lectures.values()] == [1, 2, 4]
    assert [each.due for each in course.assignments.values()] == ["Monday 1 February 2027"]


def test_with_none_listed_the_assignments_are_the_lectures_and_ones_own(write, tmp_path):
    own_master(tmp_path)
    write('lectures = ["02_huffman_trees", "01_codes"]')
    assert list(syllabus().assignments) == ["huffman_trees", "prefix_codes", "doubling"]


def test_a_checkouts_own_list_is_no_instructors_file():
    assert syllabus(course_folder() / "notebooks/lectures") is built_in_syllabus()


def test_an_edit_counts_at_once_and_leaves_the_built_in_assignment_alone(write):
    write(COURSE)
    assert [part.points for part in load_assignment("huffman_trees").parts] == [15, 25, 15, 10, 35]
    write(COURSE.replace("35", "7.5"))
    assert load_assignment("huffman_trees").points == 72.5
    assert built_in("huffman_trees")["decode"].points == 25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "x"', "no key called 'titel'. Did you mean 'title'"),
        ('lectures = ["04_mobydick"]', "Did you mean '04_moby_dick'"),
        ('lectures = ["04"]', "Did you mean '04_moby_dick'"),
        ("lectures = [1, 2]", "a list of different names"),
        ('lectures = ["01_codes", "01_codes"]', "a list of different names"),
        ("[assignments.huffman_tree]", "Did you mean 'huffman_trees'"),
        ('assignments = ["huffman_trees"]', "a line like"),
        ("due = 2027-02-01", "must be under a line like"),
        ("title = “x”", "line 1.*straight quotes"),
        (TREES + 'title = "x"', "move it to the top"),
        (TREES + "point = { decode = 3 }", "Did you mean 'points'"),
        (TREES + 'due = "1/2/27"', "like 2027-02-01"),
        (TREES + 'drop = ["getroot"]', "Did you mean 'getRoot'"),
        (TREES + "points = { decod = 3 }", "Did you mean 'decode'"),
        (TREES + 'drop = ["decode"]\npoints = { decode = 3 }', "is dropped"),
        (TREES + f"drop = {[part.name for part in built_in('huffman_trees').parts]}", "every part"),
        *[(TREES + f"points.decode = {bad}", "above 0") for bad in ("0", "nan", "true", '"3"')],
    ],
)
def test_what_is_not_understood_is_refused(write, text, message):
    write(text)
    with pytest.raises(HuffkitError, match=f"course.toml: .*{message}"):
        load_assignment("huffman_trees")


@pytest.mark.slow
def test_the_graders_process_is_told_the_points_and_reads_no_students_file(write, tmp_path):
    write(COURSE)
    work = tmp_path / "ada"
    work.mkdir()
    master = course_folder() / "notebooks/solutions/huffman_trees.ipynb"
    (work / master.name).write_bytes(master.read_bytes())
    (work / "course.toml").write_text("not = valid = TOML", "utf-8")
    grade = grade_submission("huffman_trees", work)
    assert [part["points"] for part in grade.parts] == [15, 25, 15, 10, 35]
