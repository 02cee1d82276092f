"""The marks folders of earlier releases open whole. The samples are never made again."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from fake_grading import Marker
from handing_in import NOTEBOOK

HERE = Path(__file__).parent
SAMPLES = ["marks_of_1_0", "marks_of_7ccafc0"]
SCORES = {"ahab": "100", "flask": "75", "pip": ""}
SHEET = "Student,ID,Section,Huffman trees (1)\nPoints Possible,,,20\nAhab,11,,{}\nFlask,12,,{}\n"


@pytest.fixture
def opened(tmp_path):
    def marker(sample):
        shutil.copytree(HERE / sample, tmp_path / "marks")
        return Marker(tmp_path, "huffman_trees")

    return marker


def words_in(page):
    """Without the student's code and the LMS's mark, which earlier releases did not show."""
    main = BeautifulSoup(page, "html.parser").main
    for added in main.select(".part details, .in-lms"):
        added.decompose()
    return main.text.split()


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name[0] != ".")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


@pytest.mark.parametrize("sample", SAMPLES)
def test_nothing_is_lost(opened, sample):
    marker, old = opened(sample), contents(HERE / sample)
    assert "Your changes" not in marker.update() + marker.update()
    assert contents(marker.out / "earlier") == {f"1/{name}": data for name, data in old.items()}
    assert (marker.out / "grades.csv").read_bytes() == old["grades.csv"]
    assert marker.scores() == SCORES
    assert marker.table("students.csv")[1][1:4:2] == ["11", "yes"]
    for name in (name for name in old if name.startswith("feedback/")):
        assert words_in((marker.out / name).read_bytes()) == words_in(old[name])
    new, kept = json.loads((marker.out / "run.json").read_bytes()), json.loads(old["run.json"])
    assert all(new[key] == kept[key] for key in kept.keys() - {"huffkit"})


@pytest.mark.parametrize("sample", SAMPLES)
def test_edits_from_before_the_migration_reach_the_pages(opened, sample):
    marker = opened(sample)
    marker.edit("ahab", {"score": "875"})
    marker.edit("flask", {"decode": "10"})
    marker.update()
    assert marker.scores() == SCORES | {"ahab": "", "flask": "85"}
    assert "The checks gave 0," in marker.page("flask").decode()


def test_a_folder_with_edits_that_the_second_release_took_and_others_that_it_never_read(opened):
    marker = opened("marks_of_7ccafc0_edited")
    marker.update()
    assert marker.scores() == {"ahab": "90", "flask": "87.5", "pip": "40"}
    assert marker.column("note") == {"ahab": "two days late", "flask": "", "pip": "read by hand"}
    assert "similar" in marker.column("flags", "students.csv")["ahab"]
    assert "notes.txt" in (marker.out / "summary.html").read_text("utf-8")
    with zipfile.ZipFile(marker.out / "feedback.zip") as archive:
        assert b"90 of 100" in archive.read("ahab_LATE_11_901_huffman_trees.ipynb")


def test_version_1_of_the_record_is_all_that_a_folder_needs(opened):
    marker = opened("marks_of_record_1")
    marker.update()
    assert marker.scores() == {"ahab": "90", "flask": "87.5", "pip": "40"}
    assert marker.column("note")["pip"] == "read by hand"
    assert marker.uploaded() == {"Ahab": "18", "Flask": "17.5", "Pip": "8"}


def test_the_second_releases_upload_is_the_last_sheet_and_its_marks_are_huffkits(opened):
    marker = opened("marks_of_7ccafc0")
    marker.edit("ahab", {"score": "50"})
    marker.edit("flask", {"score": "80"})
    assert "upload.csv as it was on" in marker.update()
    assert marker.uploaded() == {"Ahab": "10", "Flask": "16"}
    marker.update("--gradebook", marker.file("sheet.csv", SHEET.format(18, 15)))
    assert marker.uploaded() == {"Ahab": "18", "Flask": "16"}


def test_an_upload_into_a_guessed_column_is_not_written_again(opened):
    upload = (marker := opened("marks_of_7ccafc0")).out / "upload.csv"
    upload.write_bytes(upload.read_bytes().replace(b"Huffman", b"Quiz: Huffman"))
    assert "There is no upload, because" in marker.update() and not upload.exists()


@pytest.mark.parametrize("kept", [None, 1])
def test_a_run_that_was_killed_before_it_wrote_its_details(opened, kept):
    details = (marker := opened("marks_of_7ccafc0")).out / "results.json"
    saved = json.loads(details.read_bytes())
    details.unlink()
    if kept:
        details.write_text(json.dumps(saved | {"rows": saved["rows"][:kept]}), "utf-8")
    marker.update()
    assert marker.scores() == SCORES and "gave &#39;?&#39;" in marker.page("flask").decode()


def test_rows_that_the_first_release_split_become_one_when_their_student_hands_in_again(opened):
    marker = opened("marks_of_1_0")
    for name in ("grades.csv", "run.json"):
        path = marker.out / name
        path.write_bytes(path.read_bytes().replace(b"pip_14_904", b"flask_12_904"))
    marker.update(marker.file("flask_12_950_sorry.pdf", "%PDF"))
    assert len(marker.table()) == 3 and marker.scores() == {"ahab": "100", "flask": "75"}


def test_a_folder_whose_pages_have_been_moved_away(opened):
    shutil.rmtree((marker := opened("marks_of_1_0")).out / "feedback")
    marker.update()
    assert marker.scores() == SCORES and marker.column("decode")["ahab"] == "25"


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES)
def test_late_work_replaces_its_students_row(opened, sample):
    marker = opened(sample)
    words = marker.file("flask.ipynb", NOTEBOOK), "--gradebook"
    assert "--seed 1851" in marker.update(*words, marker.file("s.csv", SHEET.format("", "")))
    assert marker.scores() == SCORES | {"flask": "100"}
    assert marker.uploaded() == {"Ahab": "20", "Flask": "20"}


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("run.json", "1851", "7", "keeps the earlier run's --seed 7"),
        ("run.json", "huffman_trees", "moby_dick", "holds marks for moby_dick"),
        ("run.json", "{", "", "run.json is damaged"),
        ("results.json", "student", "pupil", "results.json is damaged"),
        ("grades.csv", "decode", "x", "no column called decode"),
    ],
)
def test_an_update_that_is_refused_changes_nothing(opened, file, old, new, message):
    path = (marker := opened("marks_of_7ccafc0")).out / file
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
    before = contents(marker.out)
    assert message in marker.update("--seed", "1851", status=1)
    assert contents(marker.out) == before
