"""Downloads and sheets as each LMS really writes them, from the files to the filled column."""

import csv
import io
import zipfile
from pathlib import Path

import pytest
from downloads import NB
from fake_grading import work
from handing_in import MODULE, NOTEBOOK, lay_out, zipped

from huffkit import HuffkitError
from huffkit.course import load_assignment
from huffkit.course.grading import Grade
from huffkit.course.grading.collect.download import collect
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.report import gradebook, people
from huffkit.course.grading.report.feedback_zip import feedback_zip, without_feedback
from huffkit.course.grading.report.matching import match_people
from huffkit.course.grading.report.rows import new_row

ASSIGNMENT = load_assignment("huffman_trees")
SENT = "Submitted for grading"
# A download here is the score that each of its files earns.
CANVAS = {f"alder_101_9001_{NB}": 100, f"birch_102_9002_{NB}": 65}
BLACKBOARD = {
    f"Huffman trees_{login}_attempt_2026-10-01-14-05-33_{NB}": score
    for login, score in [("alder", 100), ("birch", 90)]
}


def canvas(*titles, alder="", birch="", more=""):
    headings = ",".join(f'"{title} ({n})"' for n, title in enumerate(titles, 501))
    return (
        f"Student,ID,SIS User ID,SIS Login ID,Section,{headings}\n"
        f"    Points Possible,,,,,{','.join(['20.00'] * len(titles))}\n"
        f'"Alder, Student",101,A1,alder,S1,{alder}\n'
        f'"Birch, Student",102,A2,birch,S1,{birch}\n{more}'
    )


def blackboard(columns, cells=""):
    rows = (f"Student,{login.title()},{login},,{cells}\n" for login in ("alder", "birch"))
    return f"Last Name,First Name,Username,Student ID,{columns}\n" + "".join(rows)


def brightspace(columns, *rows):
    marks = "Huffman trees Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator"
    return f"OrgDefinedId,Username,{columns}{marks}\n" + "".join(f"{row},,#\n" for row in rows)


def moodle(*rows):
    """A worksheet, from each student's number, name, status, group, and "can be changed"."""
    head = "Identifier,Full name,Status,Group,Grade,Maximum Grade,Grade can be changed,Modified\n"
    return head + "".join(
        f'Participant {n},{name},"{status}","{group}",,10,{free},-\n'
        for n, name, status, group, free in rows
    )


def from_moodle(scores):
    return {f"{name}_assignsubmission_file/{NB}": score for name, score in scores.items()}


MOODLE = from_moodle({"Student Alder_1": 100, "Student Birch_2": 65})


@pytest.fixture
def collected(tmp_path):
    def submissions(names):
        files = {name: "%PDF" if name.endswith("pdf") else NOTEBOOK for name in names}
        download = lay_out(tmp_path, {"download.zip": zipped(files)}) / "download.zip"
        return collect([download], Handout(ASSIGNMENT)).submissions

    return submissions


@pytest.fixture
def read(tmp_path):
    def book(sheet, column=None, **options):
        path = lay_out(tmp_path, {"sheet.csv": sheet}) / "sheet.csv"
        return gradebook.read_gradebook(path, ASSIGNMENT, column, **options)

    return book


@pytest.fixture
def fill(collected, read):
    """The column as it is uploaded, and the match of each submission."""

    def filled(scores, sheet, **options):
        book, found = read(sheet, **options), collected(scores)
        matches = match_people([each.student for each in found], book)
        marks = {
            person: book.scaled(scores[each.main_file.handed_in_as.as_posix()], 100)
            for each, match in zip(found, matches, strict=True)
            for person in match.people
        }
        text = io.StringIO(book.filled(marks).decode(), newline="")
        _, *rows = csv.reader(text, delimiter=book.table.separator)
        return [rows[person.row][book.column.position] for person in book.people], matches

    return filled


@pytest.mark.parametrize(
    "title",
    [
        "Huffman trees",
        "huffman_trees",
        "HW 2: Huffman Trees",
        "3.1 Huffman trees",
        "A2 - Huffman trees",
    ]
    + ["Huffman trees (Lab 4)", "Week 5, Problem set 2: Huffman trees"],
)
def test_a_column_is_taken_if_its_other_words_only_number_it(fill, title):
    assert fill(CANVAS, canvas("Quiz: Huffman trees", title))[0] == ["20", "13"]


@pytest.mark.parametrize(
    "title",
    ["Quiz: Huffman trees", "Quiz 2: Huffman trees", "Huffman trees 2", "Huffman trees resit"],
)
def test_any_other_column_must_be_asked_for(read, title):
    sheet = canvas("Homework 2", title)
    with pytest.raises(HuffkitError, match=f'give --column with one of "Homework 2", "{title}"'):
        read(sheet)
    assert read(sheet, "Homework 2").column.position == 5


def test_a_column_of_percentages_is_filled_only_when_its_unit_is_given(fill):
    columns = (
        "Huffman trees [Total Pts: 20 Percentage] |501,Huffman trees quiz [Total Pts: 5 Score] |502"
    )
    sheet = blackboard(columns, "Needs Grading,3.00")
    with pytest.raises(
        HuffkitError, match='"Huffman trees" has the display "Percentage".*--out-of N'
    ):
        fill(BLACKBOARD, sheet)
    assert fill(BLACKBOARD, sheet, out_of=100)[0] == ["100", "90"]


@pytest.mark.parametrize(
    ("display", "message"),
    [
        ("Puntos totales: 100 Escala 1 a 7", 'the display "Escala 1 a 7"'),
        ("Total Pts: 20 Pass/Fail", 'the display "Pass/Fail"'),
        ("Total Pts: 20", "has no stated unit"),
        ("Total Pts: 0 Score", "is not given any points"),
        ("Total Pts: up to 20 Score", "no column that takes points"),
    ],
)
def test_a_blackboard_column_that_is_not_known_to_hold_points_is_refused(read, display, message):
    with pytest.raises(HuffkitError, match=message):
        read(blackboard(f"Huffman trees [{display}] |501"))


@pytest.mark.parametrize(("out_of", "message"), [(10, "is out of 20"), (float("nan"), "a number")])
def test_out_of_cannot_overrule_the_sheet(read, out_of, message):
    with pytest.raises(HuffkitError, match=message):
        read(canvas("Huffman trees"), out_of=out_of)


@pytest.mark.parametrize("out_of", [None, 6])
@pytest.mark.parametrize("scale", ["1\n2\n3\n4\n5\n6", "100\r\n200", "Fail\nPass"])
@pytest.mark.parametrize(
    "header",
    [
        "ID,Vollständiger Name,Status,Bewertung,Skala,Änderbar,Abgabe,Bewertet",
        "Identifier,Full name,Status,Grade,Scale,Grade can be changed,Submitted,Graded",
    ],
)
def test_a_moodle_scale_is_refused_by_name(read, header, scale, out_of):
    sheet = f'{header}\nTeilnehmer/in2,Student Birch,Abgegeben,,"{scale}",Ja,-,-\n'
    with pytest.raises(HuffkitError, match=f"only the scale {', '.join(scale.split())}. Set"):
        read(sheet, out_of=out_of)


def test_case_and_no_break_spaces_do_not_hide_a_columns_points(read):
    assert read(blackboard("Huffman trees [Total Pts: 20 Score] |5").upper()).column.points == 20
    assert read(canvas("Huffman trees").replace("Points P", "Points\xa0P")).column.points == 20


def test_moodle_gets_a_decimal_point_even_in_a_mark_that_was_there(fill):
    rows = [(1, "Alder", ""), (2, "Birch", ""), (3, "Cedar", "7,25")]
    sheet = "Identifier;Full name;Status;Grade;Maximum Grade;Last modified (grade)\n" + "".join(
        f"Participant {n};Student {name};{SENT};{mark};10;-\n" for n, name, mark in rows
    )
    assert fill(MOODLE, sheet)[0] == ["10", "6.5", "7.25"]


@pytest.mark.parametrize(
    ("draft", "yes", "no"),
    [("Draft (not submitted) - Graded", "Yes", "No"), ("Entwurf (nicht abgegeben)", "Ja", "Nein")],
)
def test_moodles_drafts_and_locked_grades_are_listed(read, draft, yes, no):
    book = read(moodle((1, "A", SENT, "", no), (2, "B", draft, "", yes), (3, "C", SENT, "", yes)))
    assert [(cell.remark, cell.is_closed) for cell in map(book.cell, book.people)] == [
        (gradebook.LOCKED, True),
        (gradebook.DRAFT, False),
        ("", False),
    ]


def test_moodles_groups_are_compared_as_moodle_cleans_their_names(fill):
    folders = {"Huffmans Heroes_1": 100, "Ash amp; Elm_2": 90, "Mon 1000_3": 65, "C++_4": 100}
    folders |= {"Default group": 50, "Cafe\u0301_6": 40}
    groups = ["Huffman's Heroes", "Ash & Elm", "Mon 10:00", "C++", "C#", "Default group", "Café"]
    sheet = moodle(*((n, f"Student {n}", SENT, group, "Yes") for n, group in enumerate(groups, 11)))
    assert fill(from_moodle(folders), sheet)[0] == ["10", "9", "6.5", "10", "", "5", "4"]


def test_groups_that_moodle_cleans_to_one_name_are_not_guessed(fill):
    sheet = moodle((11, "Alder", SENT, "A/B", "Yes"), (12, "Birch", SENT, "AB", "Yes"))
    marks, [match] = fill(from_moodle({"AB_1": 100}), sheet)
    assert marks == ["", ""] and "could be the group A/B or AB" in match.problem
    assert fill(from_moodle({"AB_1": 100}), sheet, matches=["1=12"])[0] == ["", "10"]


def test_a_groups_number_is_not_a_students_who_shares_a_word_with_it(fill):
    sheet = moodle((1, "Student Alder", SENT, "Renamed", "Yes"))
    assert fill(from_moodle({"Student Team_1": 100}), sheet)[0] == [""]


def test_brightspaces_inner_number_is_nobodys_id(fill):
    download = {f"35244-46138 - Student Alder - Oct 1, 2026 919 PM - {NB}": 100}
    marks, [match] = fill(download, brightspace("", "#70001,#alder", "#0035244,#cedar"))
    assert marks == ["", ""] and "export the sheet with names" in match.problem


@pytest.mark.parametrize("has_names", [False, True])
@pytest.mark.parametrize("own", ["N0700001", "alder"])
def test_a_brightspace_name_may_hold_the_students_own_id(fill, own, has_names):
    download = {f"352441-46138 - {own} - Student Alder- 1 October 2026 919 PM - {NB}": 100}
    columns, names = ("Last Name,First Name,", ",Alder,Student") if has_names else ("", "")
    sheet = brightspace(columns, f"#N0700001,#alder{names}", f"#N0700002,#namesake{names}")
    marks, [match] = fill(download, sheet)
    assert (marks, match.guess) == (["20", ""], "")


def test_a_github_login_is_a_guess_that_match_settles(fill):
    download = {f"hw-submissions/hw-{login}/{NB}": n for login, n in [("birch", 100), ("b2", 50)]}
    marks, (unknown, guessed) = fill(download, canvas("Huffman trees"))
    assert (marks, guessed.guess) == (["", "20"], people.BY_GITHUB)
    assert '--match "b2=LOGIN"' in unknown.problem
    assert fill(download, canvas("Huffman trees"), matches=["b2=birch"])[0] == ["", "10"]
    marks, matches = fill(download, canvas("Huffman trees"), matches=["b2=birch", "birch=A1"])
    assert (marks, [match.guess for match in matches]) == (["20", "10"], ["", ""])


def test_match_can_name_each_member_of_a_group(fill):
    download, matches = {f"whalers_101_9001_{NB}": 100}, ["whalers=alder", "whalers=birch"]
    assert fill(download, canvas("Huffman trees"), matches=matches)[0] == ["20", "20"]


@pytest.mark.parametrize(
    ("match", "message"), [("alder", "NAME=LOGIN"), ("a=elm", '0 rows for "elm"')]
)
def test_a_match_that_names_nobody_is_refused(read, match, message):
    with pytest.raises(HuffkitError, match=message):
        read(canvas("Huffman trees"), matches=[match])


@pytest.mark.parametrize(
    ("text", "mark", "is_empty"),
    [("N/A", None, True), ("Needs Grading(18.00)", None, True), ("In Progress (3)", None, True)]
    + [
        ("18.00", 18, False),
        ("1.85E+01", 18.5, False),
        ("１８．５", 18.5, False),
        ("B+", None, False),
        ("0", 0, False),
    ],
)
def test_what_counts_as_a_mark(read, text, mark, is_empty):
    book = read(canvas("Huffman trees", alder=text))
    assert book.cell(book.people[0])[1:4] == (mark, is_empty, False)


@pytest.mark.parametrize(
    ("name", "more", "marks"),
    [
        ("team_2_102_9002_a.py", "", ["", "20"]),
        ("team_2_102_9002_a.py", "Cedar,2,A3,cedar,S1,", ["", "", ""]),
        ("team_300_102_9002_a.py", "", ["", "20"]),
        ("cedar_2_102_9002_a.py", "Cedar,2,A3,cedar,S1,", ["", "", "20"]),
    ],
)
def test_the_sheet_settles_a_canvas_name_that_reads_in_two_ways(fill, name, more, marks):
    assert fill({name: 100}, canvas("Huffman trees", more=more))[0] == marks


def test_canvas_gets_only_feedback_that_opens_and_that_it_can_place(collected):
    found = collected(["alder_101_9001_report.pdf", "elm_103_9003_a.docx", f"team_2_102_9002_{NB}"])
    rows = [new_row(each, each.main_file, Grade(each.name, 100), 0) for each in found]
    for row in rows:
        row.page = row.name
    archive = feedback_zip(rows, dict.fromkeys([row.page for row in rows], b"<p>Well done"))
    assert zipfile.ZipFile(io.BytesIO(archive)).namelist() == [f"team2_102_9002_{NB}"]
    assert without_feedback(rows) == rows[:2]


def test_the_command_tells_a_doubt_first_and_takes_each_answer(
    huffkit_command, tmp_path, monkeypatch
):
    sheet = blackboard("HW 2 [Total Pts: 20 Percentage] |5")
    files = dict.fromkeys(["in/fern/whale.py", "in/fern/squid.py"], MODULE)
    for folder in "monday/a", "monday/b", "tuesday/c", "tuesday/d":
        files[f"in/{folder}/{NB}"] = "{"
    monkeypatch.chdir(lay_out(tmp_path, files | {"sheet.csv": sheet}))
    words = ["grade", "huffman_trees", "in", "--out", "out", "--gradebook", "sheet.csv"]
    words += ["--column", "HW 2", "--out-of", "100", "--match", "fern=birch"]
    said = huffkit_command(*words, "--student", "in/fern", "--class", "in/monday").stdout
    assert said.index("give --class") < said.index("Grading 4")
    assert Path("out/upload.csv").read_text("utf-8").splitlines()[1:] == [
        "Student,Alder,alder,,",
        "Student,Birch,birch,,100",
    ]


def test_an_update_corrects_a_wrong_reading_for_good(marker):
    files = {name: work(n, 60) for n, name in enumerate(["monday/ahab/a.py", "fern/whale.py"])}
    files |= dict.fromkeys(["monday/pip/a.py", "fern/squid.py"], "def first(): pass")
    marker.grade(folder := lay_out(marker.folder / "in", files))
    for options in ["--class", folder / "monday", "--student", folder / "fern"], []:
        marker.update(folder, *options)
        scores = {row[0]: row[4] for row in marker.table("students.csv")[1:]}
        assert scores == {"ahab": "60", "fern": "61", "pip": ""}


def test_an_update_can_split_one_students_drafts_into_a_class(marker):
    files = {"draft.py": work(1, 60), "final.py": "def first(): pass"}
    marker.grade(folder := lay_out(marker.folder / "monday", files))
    marker.update(folder, "--class", folder)
    assert {row[0]: row[4] for row in marker.table("students.csv")[1:]} == {
        "draft": "61",
        "final": "",
    }
