"""Marks go into the right cells of an LMS's sheet, and nothing else in it changes."""

import csv
import io

import pytest
from downloads import (
    DOWNLOADS,
    PEOPLE,
    SCORES,
    SHEETS,
    Person,
    brightspace_sheet,
    canvas_sheet,
    moodle_sheet,
)
from handing_in import lay_out

from huffkit import HuffkitError
from huffkit.course import load_assignment
from huffkit.course.grading import Grade
from huffkit.course.grading.collect.download import collect
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.report import people, upload
from huffkit.course.grading.report.gradebook import EXCUSED, read_gradebook
from huffkit.course.grading.report.rows import Row

ASSIGNMENT = load_assignment("huffman_trees")
ABSENT = Person("Ned", "Absent", "ned", 104, [])


def saved(rows, encoding="utf-8", **style):
    text = io.StringIO()
    csv.writer(text, **style).writerows(rows)
    return text.getvalue().encode(encoding)


def row(student, score=75, **more):
    return Row(student, Grade(student.name, 100), score, [], **more)


@pytest.fixture
def fill(tmp_path):
    def filled(sheet, rows, column=None, name="sheet.csv"):
        lay_out(tmp_path, {name: sheet if isinstance(sheet, bytes) else saved(sheet)})
        return upload.fill_in(read_gradebook(tmp_path / name, ASSIGNMENT, column), rows)

    return filled


@pytest.fixture
def graded(tmp_path):
    """The rows for a download, with the scores that grading gives them."""

    def rows(lms):
        folder = lay_out(tmp_path / "in", DOWNLOADS[lms][0](PEOPLE))
        students = [each.student for each in collect([folder], Handout(ASSIGNMENT)).submissions]
        students.sort(key=lambda student: student.id if lms == "canvas" else student.name)
        return list(map(row, students, SCORES))

    return rows


def marks(filled, column=6):
    return [line[column] for line in csv.reader(io.StringIO(filled.data.decode()))][3:]


def with_marks(sheet, column, values):
    start = len(sheet) - len(values)
    below = [
        [*old[:column], new, *old[column + 1 :]]
        for old, new in zip(sheet[start:], values, strict=True)
    ]
    return sheet[:start] + below


@pytest.mark.parametrize("sheet", SHEETS)
@pytest.mark.parametrize("lms", DOWNLOADS)
def test_any_download_fills_in_any_sheet(fill, graded, lms, sheet):
    make, column = SHEETS[sheet]
    before = make([*PEOPLE, ABSENT])
    filled = fill(before, graded(lms))
    assert filled.data == saved(with_marks(before, column, ["10", "10", "7.5", ""]))
    [absent] = filled.remarks.pop(upload.NO_SUBMISSION)
    assert "Ned" in absent
    is_by_name = lms.split()[0] in ("brightspace", "google", "teams") or (
        lms.split()[0] in ("canvas", "moodle") and not lms.startswith(sheet)
    )
    guess = people.BY_GITHUB if lms == "github" else people.BY_NAME if is_by_name else None
    assert {heading: len(names) for heading, names in filled.remarks.items()} == (
        {guess: 3} if guess else {}
    )


@pytest.mark.parametrize(
    ("encoding", "style", "decimal"),
    [
        ("utf-8-sig", {}, "."),
        ("utf-8", {"lineterminator": "\n", "quoting": csv.QUOTE_ALL}, "."),
        ("utf-16", {"delimiter": "\t", "quoting": csv.QUOTE_ALL}, "."),
        ("utf-16-be", {"delimiter": "\t"}, ","),
        ("cp1252", {"delimiter": ";"}, ","),
        ("cp1252", {"delimiter": ";"}, "."),
        ("utf-8", {}, ","),
    ],
)
@pytest.mark.parametrize("lms", SHEETS)
def test_a_sheet_is_written_as_it_was_saved(fill, graded, lms, encoding, style, decimal):
    make, column = SHEETS[lms]
    header, *below = make(PEOPLE)
    before = [
        header,
        *([c if "@" in c else c.replace(".", decimal) for c in line] for line in below),
    ]
    filled = fill(saved(before, encoding, **style), graded(lms), name="gc.xls")
    after = with_marks(before, column, ["10", "10", "7.5" if lms == "moodle" else f"7{decimal}5"])
    assert (filled.file_name, filled.data) == ("upload.xls", saved(after, encoding, **style))


@pytest.mark.parametrize("lms", SHEETS)
def test_what_excel_adds_and_drops_does_not_matter(fill, graded, lms):
    make, column = SHEETS[lms]
    clean = [[cell.lstrip("0") for cell in line] for line in make(PEOPLE)]
    untidy = [["sep=", ""], ["Marks", "", ""], [], *([*line, "", ""] for line in clean), ["", ""]]
    assert fill(untidy, graded("gradescope")).data == saved(
        with_marks(clean, column, ["10", "10", "7.5"])
    )


@pytest.mark.parametrize("lms", SHEETS)
def test_a_row_of_totals_is_no_student(fill, graded, lms):
    sheet = SHEETS[lms][0](PEOPLE)
    total = (
        ["", "Total"]
        if lms == "blackboard"
        else ["", "", "Total"]
        if lms == "brightspace"
        else ["Total"]
    )
    filled = fill([*sheet, total], graded("gradescope"))
    assert (filled.marks, filled.remarks) == (3, {})


def test_a_brightspace_sheet_without_names_says_what_to_do(fill, graded):
    sheet = [line[:2] + line[4:] for line in brightspace_sheet(PEOPLE)]
    assert (
        "export the sheet with names"
        in fill(sheet, graded("brightspace")).remarks[upload.NO_STUDENT][0]
    )


def test_a_moodle_worksheet_in_another_language(fill):
    header = [
        "ID",
        "Vollständiger Name",
        "Status",
        "Gruppe",
        "Bewertung",
        "Bestwertung",
        "Änderbar",
        "Zuletzt",
    ]
    sheet = [header, ["Teilnehmer/in7", "Ada King", "Abgegeben", "1", "", "20,00", "Ja", "-"]]
    filled = fill(sheet, [row(Student("Ada King", "7", "Moodle"), 62.5)])
    assert filled.data == saved(with_marks(sheet, 4, ["12.5"]))


@pytest.mark.parametrize(("points", "mark"), [("1,000.00", "750"), ("1,000", "750"), ("7", "5.25")])
def test_marks_are_scaled_to_the_columns_points(fill, points, mark):
    sheet = canvas_sheet(PEOPLE[:1])
    sheet[2][6] = points
    assert marks(fill(sheet, [row(Student("x", "101", "Canvas"))])) == [mark]


def test_nobody_gets_an_invented_zero(fill):
    rows = [row(Student("a", "101", "Canvas"), None), row(Student("b", "102", "Canvas"), 0)]
    filled = fill(canvas_sheet(PEOPLE), [*rows, row(Student("núñezzoë", "999", "Canvas"))])
    assert marks(filled) == ["", "0", ""]
    assert filled.remarks == {
        upload.NO_STUDENT: ['núñezzoë: not in the sheet (say who it is with --match "999=LOGIN")'],
        upload.UNGRADED: ["de la Tour, Anne-Marie (a_tour)"],
        upload.NO_SUBMISSION: ["Núñez, Zoë (zn3)"],
    }


def test_an_ungraded_row_beside_a_graded_one_does_not_hold_the_mark_back(fill):
    ada = Student("a", "101", "Canvas")
    assert marks(fill(canvas_sheet(PEOPLE[:1]), [row(ada, None), row(ada)])) == ["7.5"]


def test_a_name_is_used_only_if_it_is_unique(fill):
    twin = PEOPLE[1]._replace(login="pip2", number=105)
    names = ["Pip O'Neil", "Zoe Nunez", "Nunez, Zoe", "anne marie de la tour"]
    filled = fill(canvas_sheet([*PEOPLE, twin]), [row(Student(name)) for name in names])
    assert marks(filled) == ["7.5", "", "", ""]
    assert [
        text.partition(": ")[2].partition(" (say")[0] for text in filled.remarks[upload.NO_STUDENT]
    ] == [
        "could be O'Neil, Pip (pip-o) or O'Neil, Pip (pip2)",
        *["another submission also matches Núñez, Zoë (zn3)"] * 2,
    ]


@pytest.mark.parametrize(("lms", "sheet"), [("Brightspace", "brightspace"), ("Moodle", "canvas")])
def test_one_systems_number_is_not_taken_for_anothers(fill, lms, sheet):
    make, column = SHEETS[sheet]
    filled = fill(make(PEOPLE), [row(Student("Zoë Núñez", "101", lms))])
    assert filled.data == saved(with_marks(make(PEOPLE), column, ["", "", "7.5"]))


@pytest.mark.parametrize(
    "student", [("Zoë Núñez", "555"), ("Group A", "101"), ("Whalers", "101"), ("Flask", "101")]
)
def test_another_assignments_worksheet_or_a_groups_number_matches_nobody(fill, student):
    assert fill(moodle_sheet(PEOPLE), [row(Student(*student, "Moodle"))]).marks == 0


def test_each_member_of_a_moodle_group_gets_its_mark(fill):
    groups = ["Group", "Team_A", "Team B", "Team_A"]
    sheet = [[*line, group] for line, group in zip(moodle_sheet(PEOPLE), groups, strict=True)]
    filled = fill(sheet, [row(Student("Team A", "102", "Moodle"))])
    assert filled.data == saved(with_marks(sheet, 4, ["7.5", "", "7.5"]))


def test_a_moodle_worksheet_may_hold_a_long_typed_answer(fill):
    sheet = [[*line, "x" * 200_000] for line in moodle_sheet(PEOPLE)]
    assert fill(sheet, [row(Student("Zoë Núñez", "103", "Moodle"))]).marks == 1


@pytest.mark.parametrize(
    ("student", "expected"),
    [
        (Student("Zoë N", "00103", "Gradescope", "pip-o@home.example"), ["", "", "7.5", ""]),
        (Student("Zoë Núñez", "", "Gradescope", "pip-o@home.example"), ["", "", "", ""]),
        (Student("zoe_nunez_2026", alias="zoe nunez 2026"), ["", "", "7.5", ""]),
        (Student("zoe_nunez_101", alias="zoe nunez 101"), ["", "", "", ""]),
        (Student("zoe_103", alias="zoe 103"), ["", "", "7.5", ""]),
    ],
    ids=["id before email", "email against name", "a year", "number against name", "a number"],
)
def test_what_only_looks_like_a_login_gives_nobody_else_the_mark(fill, student, expected):
    sheet = canvas_sheet([*PEOPLE, ABSENT._replace(number=2026)])
    assert marks(fill(sheet, [row(student)])) == expected


def test_a_course_number_in_every_name_is_ignored(fill):
    aliases = ["cs 101 anne marie de la tour", "cs 101 pip o neil", "cs 101 zn3"]
    rows = [row(Student(alias, alias=alias), 10 * n) for n, alias in enumerate(aliases, 1)]
    assert marks(fill(canvas_sheet(PEOPLE), rows)) == ["1", "2", "3"]


@pytest.mark.parametrize(("old", "mark"), [("B+", "B+"), ("Needs Grading", "7.5")])
def test_a_letter_is_a_mark_and_a_status_is_not(fill, old, mark):
    sheet = with_marks(canvas_sheet(PEOPLE[:1]), 6, [old])
    assert marks(fill(sheet, [row(Student("x", "101", "Canvas"))])) == [mark]


def test_anonymous_moodle_submissions_are_matched_by_number(fill):
    assert fill(moodle_sheet(PEOPLE), [row(Student("Participant", "101", "Moodle"))]).marks == 1


def test_marks_that_are_there_already(fill):
    sheet = with_marks(canvas_sheet(PEOPLE), 6, ["EX", "7.50", "3.00"])
    filled = fill(sheet, [row(Student("x", str(person.number), "Canvas")) for person in PEOPLE])
    assert marks(filled) == ["EX", "7.5", "3.00"]
    assert {each: len(filled.remarks[each]) for each in filled.remarks} == {
        EXCUSED: 1,
        upload.LEFT: 1,
    }


@pytest.mark.parametrize(
    ("headings", "column", "chosen"),
    [
        (["Huffman trees quiz (7)", "Huffman trees (8)"], None, 6),
        (["Quiz (7)", "HW 5 (8)"], "quiz", 5),
        (["HW 55 (7)", "HW 5 (8)"], "HW 5", 6),
        (["HW (7)", "HW (8)"], "HW (7)", 5),
        (["Quiz (7)", "HW 5 (8)"], None, 'no column for "Huffman trees".* "Quiz", "HW 5"'),
        (["HW 1: Huffman trees (7)", "Huffman trees (8)"], None, "several columns"),
        (["HW (7)", "HW (8)"], "HW", r'"HW \(7\)", "HW \(8\)"'),
    ],
)
def test_choosing_the_column(fill, headings, column, chosen):
    sheet = canvas_sheet(PEOPLE)
    sheet[0][5:] = headings
    if isinstance(chosen, int):
        assert fill(sheet, [], column).gradebook.column.position == chosen
    else:
        with pytest.raises(HuffkitError, match=chosen):
            fill(sheet, [], column)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (b"", "not a gradebook"),
        (b"name,mark\nAda,1\n", "not a gradebook"),
        (saved(brightspace_sheet(PEOPLE)).replace(b"End-of-", b""), "not a gradebook"),
        (b"PK\x03\x04", "save it as CSV"),
        (saved(canvas_sheet(PEOPLE), "utf-16")[:-1], "damaged"),
        (canvas_sheet([]), "lists no students"),
        ([line for line in canvas_sheet(PEOPLE) if "Points" not in line[0]], "any points"),
        ([*canvas_sheet(PEOPLE), list("abcdefgh")], "more cells than the header"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_sheet_that_cannot_be_filled_in_is_refused(fill, sheet, message):
    with pytest.raises(HuffkitError, match=message):
        fill(sheet, [])
