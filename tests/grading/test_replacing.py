"""With `--update`, a submission replaces its own student's rows and nobody else's."""

import csv

import pytest
from downloads import NB, PEOPLE, canvas, canvas_sheet, gradescope
from handing_in import NOTEBOOK, lay_out, zipped

from huffkit import HuffkitError
from huffkit.course import load_assignment
from huffkit.course.grading import Grade
from huffkit.course.grading.collect.download import collect, student_of
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.report.gradebook import read_gradebook
from huffkit.course.grading.report.replacing import rows_replaced
from huffkit.course.grading.report.rows import Row

ASSIGNMENT = load_assignment("huffman_trees")


def row(name, student, place="somewhere"):
    return Row(student, Grade(name, 100), 75, [], place=place)


ZOE = row("núñezzoë_103_9_a.py", Student("núñezzoë", "103", "Canvas"))
TWIN = PEOPLE[2]._replace(login="zn4", number=104)


@pytest.fixture
def replaced(tmp_path):
    """For each student in `given`, the names of the rows that they replace."""

    def names(rows, files, given, people=None):
        lay_out(tmp_path, files if isinstance(files, dict) else dict.fromkeys(files, NOTEBOOK))
        sheet = None
        if people:
            with (tmp_path / "sheet.csv").open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(canvas_sheet(people))
            sheet = read_gradebook(tmp_path / "sheet.csv", ASSIGNMENT, None)
        known = {each.student.name for each in rows}
        found = collect([tmp_path / given], Handout(ASSIGNMENT), known=known).submissions
        return [[each.name for each in own] for own in rows_replaced(found, rows, sheet)]

    return names


@pytest.mark.parametrize(
    ("name", "people"),
    [("Zoe Nunez.ipynb", None), ("103.ipynb", None), ("zn3.ipynb", PEOPLE), (f"zn3/{NB}", PEOPLE)],
)
def test_an_emailed_file_replaces_the_row_from_the_lms(replaced, name, people):
    assert replaced([ZOE], [name], name, people) == [[ZOE.name]]


@pytest.mark.parametrize("given", ["pip", f"pip/{NB}"])
def test_the_same_file_name_is_not_the_same_student(replaced, given):
    assert replaced([row(NB, Student("ahab"))], [f"pip/{NB}"], given) == [[]]


def test_a_late_students_folder_of_drafts_is_one_student(replaced):
    assert replaced([ZOE], ["pip/draft.ipynb", "pip/final.ipynb"], "pip") == [[]]


@pytest.mark.parametrize(
    ("name", "inside"),
    [("monday", canvas(PEOPLE)), ("late", dict.fromkeys(["a.py", "b.py", "c.py"], NOTEBOOK))],
)
def test_a_class_is_not_the_one_student_whose_zip_had_its_name(replaced, name, inside):
    rows, given = [row("x.zip", Student(name))], f"{name}.zip"
    assert len(replaced(rows, {given: zipped(inside)}, given)) == 3


@pytest.mark.parametrize("name", ["alex 2.ipynb", "alex_king.ipynb"])
def test_a_name_that_only_begins_alike_is_another_students(replaced, name):
    assert replaced([row("alex.ipynb", Student("alex", alias="alex"))], [name], name) == [[]]


def test_a_number_in_a_name_replaces_a_row_only_if_the_name_agrees(replaced):
    assert replaced([ZOE], ["zoe_nunez_103.ipynb"], "zoe_nunez_103.ipynb") == [[ZOE.name]]
    with pytest.raises(HuffkitError, match="could be núñezzoë"):
        replaced([ZOE], ["cs_103_pip.ipynb"], "cs_103_pip.ipynb")


def test_a_namesake_is_not_guessed(replaced):
    twin = row("núñezzoë_104_9_a.py", Student("núñezzoë", "104", "Canvas"))
    for rows, people in [([ZOE, twin], None), ([ZOE], [*PEOPLE, TWIN])]:
        with pytest.raises(HuffkitError, match="cannot tell whose Zoe Nunez.ipynb is"):
            replaced(rows, ["Zoe Nunez.ipynb"], "Zoe Nunez.ipynb", people)
    assert replaced([ZOE], ["zn4.ipynb"], "zn4.ipynb", [*PEOPLE, TWIN]) == [[]]


def test_rows_that_release_1_0_split_are_replaced_together(replaced):
    files = gradescope([PEOPLE[0]._replace(attempts=[{NB: NOTEBOOK, "b.ipynb": NOTEBOOK}])])
    rows = [row(name, student_of(name, Handout(ASSIGNMENT)), place="") for name in sorted(files)]
    files = {f"in/{name}": data for name, data in files.items()}
    assert replaced(rows, files, "in") == [[each.name for each in rows[:2]]]
