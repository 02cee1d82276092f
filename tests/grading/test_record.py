"""One record of marks: every sheet and page follows it through edits, late work and uploads."""

import errno
import os
import shutil
import sqlite3
import time
from contextlib import closing
from datetime import datetime
from pathlib import Path

import pytest
from fake_grading import PDF, Marker, canvas_name, score_on, work
from handing_in import zipped

from huffkit import HuffkitError, course
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.report.changes import Change
from huffkit.course.grading.report.record import open_record
from huffkit.course.grading.run.scratch import DiskFull
from huffkit.course.grading.whole_class import Request, grade_class

CLASS = {canvas_name("ada"): work(40, 60), canvas_name("王伟"): work(40, 35)}
CLASS[canvas_name("zoë", suffix=".pdf")] = PDF
SCORES = {"ada": "100", "zoë": "", "王伟": "75"}


@pytest.fixture(autouse=True)
def marked(marker):
    marker.grade(marker.download(CLASS), *marker.export())


def late(marker, student, content, *words, number=2):
    name = canvas_name(student, number, ".pdf" if content == PDF else ".py")
    return marker.update(marker.file(name, content), *words)


def flags(marker, student):
    return marker.column("flags", "students.csv")[student].split()


# Edits


@pytest.mark.parametrize(
    ("student", "cells", "score", "words"),
    [
        ("ada", {"score": "0"}, "0", "add up to 100. Your instructor set the score to 0"),
        ("王伟", {"second": "47.5"}, "87.5", "gave 35, and your instructor changed that to 47.5"),
        ("王伟", {"second": "50", "score": "80"}, "80", "add up to 90"),
        ("zoë", {"score": "60"}, "60", "Your instructor gave this mark"),
        ("zoë", {"first": "20", "second": "30"}, "50", "<b>30</b> of 60"),
        ("ada", {"score": ""}, "", "not settled"),
    ],
)
def test_every_sheet_and_page_follows_an_edit(marker, student, cells, score, words):
    marker.edit(student, cells)
    assert "Your changes: " + student in marker.update()
    assert "Your changes" not in marker.update()
    assert marker.scores() == SCORES | {student: score}
    assert marker.uploaded().get(student) == (f"{float(score) / 10:g}" if score else None)
    assert words in marker.page(student).decode() and "edited" in flags(marker, student)


def test_a_changed_page_is_in_both_zips(marker):
    marker.edit("ada", {"score": "0"})
    for _ in range(2):
        assert "feedback-changed.zip" in marker.update()
        assert marker.returned() == {"ada": "0", "王伟": "75"}
        assert marker.returned("feedback-changed.zip") == {"ada": "0"}


def test_a_penalty_in_the_score_stays_when_a_part_is_changed(marker):
    marker.edit("王伟", {"score": "5"})
    marker.update()
    marker.edit("王伟", {"second": "45"})
    assert "second 35 to 45, so the score is 15" in marker.update()
    marker.edit("王伟", {"first": "0"})
    assert 'the score "-25" is out of range' in marker.update()


@pytest.mark.parametrize(
    ("cells", "style", "problem"),
    [
        ({"score": "875"}, {}, "above the maximum of 100"),
        ({"score": "-5"}, {}, "below 0"),
        ({"score": "66,667"}, {"delimiter": "\t"}, "only one way"),
        ({"score": "good"}, {}, "not a number"),
        ({"score": "nan"}, {}, "not a number"),
        ({"score": "=1+1"}, {}, "not a number"),
        ({"first": "41"}, {}, "above the maximum of 40"),
        ({"first": ""}, {}, "not a number"),
    ],
)
def test_what_cannot_be_a_mark_holds_its_row_back_until_it_is_mended(marker, cells, style, problem):
    [(heading, typed)] = cells.items()
    marker.edit("ada", cells, **style)
    for _ in range(2):
        said = marker.update()
        assert f'{canvas_name("ada")}: Held back: the {heading} "{typed}"' in said
        assert problem in said and marker.column(heading)["ada"].lstrip("'") == typed
        assert marker.scores() == SCORES | {"ada": ""}
        assert (marker.uploaded(), marker.returned()) == ({"王伟": "7.5"}, {"王伟": "75"})
    marker.edit("ada", {heading: "100" if heading == "score" else "40"})
    marker.update()
    assert marker.scores() == SCORES and flags(marker, "ada") == []


@pytest.mark.parametrize("is_asked_first", [False, True])
@pytest.mark.parametrize("cells", [{"score": "105"}, {"first": "45"}])
def test_extra_credit_is_accepted_for_the_marks_that_are_there(marker, cells, is_asked_first):
    marker.edit("ada", cells)
    if is_asked_first:
        assert "--extra-credit" in marker.update()
    marker.update("--extra-credit")
    marker.edit("王伟", {"score": "875"})
    marker.update()
    assert marker.uploaded() == {"ada": "10.5"}


@pytest.mark.parametrize(
    ("typed", "style"),
    [
        ("66,67", {"delimiter": "\t", "encoding": "utf-16"}),
        ("66,667", {"delimiter": ";"}),
        (" 66.6667 ", {"lineterminator": "\r"}),
    ],
)
def test_a_mark_is_read_however_it_was_saved(marker, typed, style):
    marker.edit("ada", {"score": typed}, **style)
    marker.update()
    assert marker.scores() == SCORES | {"ada": "66.67"}


def test_the_markers_own_columns_stay(marker):
    note = 'two days; "late",\n-10%'
    marker.edit("ada", {"note": note, "seen": ""})
    marker.save([[*row[-2:], *row[:-2]] for row in marker.table()])
    late(marker, "ada", work(1, 2))
    late(marker, "ned", work(3, 4))
    assert marker.table()[0][-3:] == ["second", "note", "seen"]
    assert marker.column("note") == {"ada": note, "ned": "", "zoë": "", "王伟": ""}
    marker.save([row[:-1] for row in marker.table()])
    marker.update()
    assert marker.table()[0][-1] == "note"


@pytest.mark.parametrize("name", ["students.csv", "upload.csv"])
def test_an_edit_of_another_file_is_kept_aside_and_told_of(marker, name):
    marker.edit("ada", {marker.table(name)[0][3]: "1"}, name=name)
    edited = (marker.out / name).read_bytes()
    assert (
        f"Change marks in grades.csv. These had been changed, but are only ever written: {name}"
        in marker.update()
    )
    assert (marker.out / "earlier/1" / name).read_bytes() == edited
    assert marker.scores() == SCORES and "Change marks" not in marker.update()


def test_a_name_that_windows_1252_cannot_hold_is_still_found(marker):
    marker.edit("王伟", {"score": "80"}, encoding="cp1252")
    assert b"??_12" in (marker.out / "grades.csv").read_bytes()
    marker.update()
    assert marker.uploaded() == {"ada": "10", "王伟": "8"}


def test_a_name_whose_accent_was_saved_as_a_character_of_its_own_is_still_found(marker):
    marker.edit(
        "zoë", {"score": "80", "submission": canvas_name("zoë", 1, ".pdf").replace("ë", "e\u0308")}
    )
    marker.update()
    assert marker.uploaded()["zoë"] == "8"


def test_two_names_that_are_spoilt_alike_are_not_guessed(marker):
    marker.grade(marker.file("王伟.py", work(1, 2)), marker.file("李娜.py", work(3, 4)))
    marker.save(marker.table(), encoding="cp1252")
    marker.update()
    assert marker.scores() == {"王伟": "3", "李娜": "7"}
    marker.edit("王伟", {"score": "50"}, encoding="cp1252")
    assert "CSV UTF-8" in marker.update(status=1)


def test_rows_may_be_sorted_deleted_and_added(marker):
    header, _, *rows = marker.table()
    marker.save([header, *reversed(rows), ["Average", "", "87.5", "100"]])
    said = marker.update()
    assert f"empty the score): {canvas_name('ada')}" in said and 'the row "Average"' in said
    assert marker.scores() == SCORES
    marker.save([*marker.table(), ["ned", "graded", "50"]])
    marker.update()
    assert marker.scores() == SCORES | {"ned": "50"} and marker.uploaded()["ned"] == "5"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("graded,75,", "graded,66,5,", "Have the cells of that row moved"),
        ("ada_11", "ida_11", "cannot tell whose row is ida_11"),
        ("second", "2nd", "no column called second"),
        ("second", "second,score", "several columns called score"),
    ],
)
def test_a_sheet_that_cannot_be_read_is_refused_whole(marker, old, new, message):
    marker.edit("ada", {"score": "1"})
    sheet = marker.out / "grades.csv"
    sheet.write_bytes(sheet.read_bytes().replace(old.encode(), new.encode()))
    assert message in marker.update(marker.file(canvas_name("ned"), work(1, 1)), status=1)
    sheet.unlink()
    assert "Not yet graded" not in marker.update() and marker.scores() == SCORES


# Older copies of grades.csv


def test_only_real_edits_are_taken_from_a_copy_that_lacks_late_work(marker):
    old = marker.table()
    late(marker, "王伟", work(40, 60))
    late(marker, "ned", work(10, 10))
    marker.edit("ada", {"score": "90"}, old)
    marker.edit("王伟", {"score": "80"})
    said = marker.update()
    assert "older copy" in said and "who has been graded again since" in said
    assert marker.scores() == {"ada": "90", "王伟": "100", "ned": "20", "zoë": ""}


@pytest.mark.parametrize(("answer", "score"), [("--older-copy", "100"), ("--current-copy", "75")])
@pytest.mark.parametrize("is_by_hand", [False, True])
def test_marks_that_go_back_are_asked_about(marker, answer, score, is_by_hand):
    old = marker.table()
    if is_by_hand:
        marker.edit("王伟", {"second": "60"})
        marker.update()
    else:
        late(marker, "王伟", work(40, 60), number=1)
    marker.edit("ada", {"score": "90"}, old)
    assert "may be an older copy" in marker.update(status=1)
    marker.update(answer)
    marker.update()
    assert marker.scores() == SCORES | {"ada": "90", "王伟": score}


def test_a_copy_from_before_a_fresh_run_changes_nothing(marker):
    old = marker.table()
    marker.grade(marker.download(CLASS | {canvas_name("ada"): work(5, 5)}))
    marker.edit("王伟", {"score": "1"}, old)
    marker.update("--older-copy")
    assert marker.scores() == SCORES | {"ada": "10"}


# Late work


def test_a_late_pdf_erases_no_mark(marker):
    assert "came later and holds no answers" in late(marker, "ada", PDF)
    marker.update(marker.download(CLASS))
    assert marker.scores() == SCORES and flags(marker, "ada") == ["earlier-attempt"]
    late(marker, "ada", work(40, 0), number=3)
    assert marker.scores()["ada"] == "40" and flags(marker, "ada") == []


def test_edits_last_until_grading_gives_other_points(marker):
    marker.edit("王伟", {"score": "80"})
    marker.update(marker.download(CLASS))
    late(marker, "王伟", work(40, 35) + "# tidied")
    assert marker.scores()["王伟"] == "80"
    assert "had 80" in late(marker, "王伟", work(40, 50), number=3)
    assert marker.scores()["王伟"] == "90" and flags(marker, "王伟") == ["edit-dropped"]


def test_an_edit_that_was_undone_does_not_hold_late_work_down(marker):
    for score in ("80", "75"):
        marker.edit("王伟", {"score": score})
        marker.update("--current-copy")
    late(marker, "王伟", work(40, 60))
    assert marker.scores()["王伟"] == "100" and flags(marker, "王伟") == []


def test_the_first_download_does_not_undo_late_work(marker):
    marker.update(marker.file("12.py", work(40, 60)))
    assert "Later work counts" in marker.update(marker.download(CLASS))
    assert marker.uploaded()["王伟"] == "10"
    late(marker, "王伟", CLASS[canvas_name("王伟")], number=1)
    assert marker.scores() == SCORES


def test_the_record_holds_attempts_files_and_history(marker):
    marker.edit("ada", {"score": "90"})
    marker.update()
    marker.update(marker.file("ada.zip", zipped({"a/work.py": work(40, 60), "a/notes.txt": "hm"})))
    with open_record(marker.out / "marks.sqlite") as record:
        first, second = record.attempts(record.rows()[0].key)
        assert record.files(first.id) == {"work.py": work(40, 60).encode()}
        assert record.files(second.id)["ada.zip/a/notes.txt"] == b"hm"
    with closing(sqlite3.connect(marker.out / "marks.sqlite")) as database:
        [(*change, made)] = database.execute("SELECT heading, value, source, made FROM changes")
    assert change == ["score", "90", "grades.csv"]
    assert datetime.fromisoformat(made).timestamp() == pytest.approx(time.time(), abs=600)


# The LMS


def test_a_cell_that_holds_huffkits_mark_is_replaced(marker):
    imported = marker.uploaded()
    for points in (40, 50):  # the upload between these is never imported
        said = late(marker, "王伟", work(40, points), *marker.export(imported))
        assert marker.uploaded()["王伟"] == f"{4 + points // 10}" and "7.5, now" in said
    marker.update(*marker.export(marker.uploaded()))
    marker.update(*marker.export(imported))  # the first mark has been put back in the LMS
    assert marker.uploaded() == imported


@pytest.mark.parametrize("words", [["--update"], []])
def test_a_cell_that_was_changed_in_the_lms_stays(marker, words):
    export = marker.export({"ada": "9", "王伟": "7.5"})
    assert "which was left" not in marker.grade(marker.download(CLASS), *export, *words)
    assert marker.uploaded() == {"ada": "9", "王伟": "7.5"}
    assert "ada (11): 9, not 5" in late(marker, "ada", work(20, 30), *export)
    assert marker.uploaded()["ada"] == "9"
    marker.update(*export, "--overwrite")
    marker.update()
    assert marker.uploaded()["ada"] == "5"


def test_the_upload_is_written_again_from_the_last_sheet(marker):
    option, path = marker.export({"ned": "3"})
    path.write_bytes(path.read_bytes().replace(b"Sums", b"Week 5"))
    os.utime(path, (then := time.time() - 3.5 * 86400, then))
    assert "days ago" not in marker.update(option, path, "--column", "Week 5")
    path.rename(path := path.with_name("again.csv"))
    marker.edit("ada", {"score": "90"})
    assert "3 days ago" in marker.update()
    assert "3 days ago" in (marker.out / "summary.html").read_text("utf-8")
    assert marker.uploaded() == {"ada": "9", "王伟": "7.5", "ned": "3"}
    assert 'in "Week 5"' in marker.update(option, path)


def test_matches_add_up_across_updates(marker):
    marker.update(marker.file("kestrel.py", work(1, 9)), "--match", "kestrel=14")
    marker.update(*marker.export(), "--match", "11=11")
    assert marker.uploaded()["ned"] == "1"


# Other programs


def during_grading(monkeypatch, act):
    grade = Grader.grade
    monkeypatch.setattr(Grader, "grade", lambda *args: act() or grade(*args))


def test_a_second_run_is_refused_at_once(marker, monkeypatch):
    refusals = []

    def second_run():
        for is_update in (True, False):
            with pytest.raises(HuffkitError, match="another run is using") as refusal:
                request = Request([marker.folder / "submissions.zip"], marker.out, is_update)
                grade_class(course.load_assignment("sums"), request)
            refusals.append(refusal)

    during_grading(monkeypatch, second_run)
    late(marker, "ned", work(1, 1))
    assert len(refusals) == 2 and marker.scores() == SCORES | {"ned": "2"}


def test_changes_that_are_made_during_a_run_are_kept(marker, monkeypatch):
    def edit_sheet_and_record():
        marker.edit("ada", {"score": "90"})
        with open_record(marker.out / "marks.sqlite") as record, record.transaction():
            record.add_change(record.rows()[-1].key, Change("first", "30"), "another program")

    during_grading(monkeypatch, edit_sheet_and_record)
    late(marker, "ned", work(1, 1))
    assert marker.scores() == SCORES | {"ada": "90", "王伟": "65", "ned": "2"}


def test_a_sheet_that_is_saved_while_the_files_are_made_is_read_again(marker, monkeypatch):
    saves = [lambda: marker.edit("ada", {"score": "90"})]
    monkeypatch.setattr(Grader, "compare", lambda *args: saves and saves.pop()() or [])
    marker.update()
    assert marker.scores() == SCORES | {"ada": "90"}


def test_a_full_scratch_disk_lowers_no_mark(marker, monkeypatch):
    def fill_the_disk():
        raise DiskFull("the disk is full")

    during_grading(monkeypatch, fill_the_disk)
    said = marker.update(marker.download(CLASS), status=1)
    assert "disk is full" in said and "--update" in said and marker.scores() == SCORES


def test_a_fault_in_the_grader_erases_no_mark(marker, monkeypatch):
    grade = Grader.grade

    def failing(*args):
        found, _ = grade(*args)
        found.parts, found.reason = [], "the grader met an error"
        return found, None

    monkeypatch.setattr(Grader, "grade", failing)
    assert "the earlier mark stays" in marker.update(marker.download(CLASS))
    assert marker.scores() == SCORES


@pytest.fixture
def open_in_excel(monkeypatch):
    """The names of the files that cannot be replaced, as on Windows while Excel has them."""
    names, replace = set(), Path.replace

    def locked_replace(source, target):
        if target.name in names and target.exists():
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked_replace)
    monkeypatch.setattr("huffkit.disk.time", type("NoWaiting", (), {"sleep": lambda pause: None}))
    return names


def test_marks_go_to_another_file_while_excel_has_the_first_open(marker, open_in_excel):
    open_in_excel.add("grades.csv")
    assert "Use grades-new.csv" in late(marker, "ned", work(1, 1))
    assert "grades.csv is out of date" in (marker.out / "summary.html").read_text("utf-8")
    marker.edit("ada", {"score": "90"})
    marker.edit("ned", {"score": "20"}, name="grades-new.csv")
    open_in_excel.clear()
    assert "another program" not in marker.update()
    assert marker.scores() == SCORES | {"ada": "90", "ned": "20"}
    assert not (marker.out / "grades-new.csv").exists()


def test_a_fresh_run_does_not_read_the_sheet_that_excel_kept_open(marker, open_in_excel):
    marker.edit("ada", {"score": "90"})
    open_in_excel.add("grades.csv")
    marker.grade(marker.download({canvas_name("ned"): work(1, 1)}))
    open_in_excel.clear()
    marker.update()
    assert marker.scores() == {"ned": "2"}


# The folder


def test_a_fresh_run_moves_a_whole_marks_folder_aside(marker):
    marker.edit("ada", {"score": "90"})
    said = marker.grade(marker.file("ned.py", work(1, 1)))
    assert "Moved the earlier results" in said and f"earlier results: {canvas_name('ada')}." in said
    assert marker.scores() == {"ned": "2"} and not (marker.out / "upload.csv").exists()
    shutil.copytree(marker.out / "earlier/1", marker.folder / "back/marks")
    (back := Marker(marker.folder / "back")).update()
    assert back.uploaded() == {"ada": "9", "王伟": "7.5"}


def test_a_damaged_record_is_named_and_can_be_made_again(marker):
    marker.edit("王伟", {"second": "40"})
    marker.update()
    (marker.out / "marks.sqlite").write_bytes(b"not a database, though it is long enough" * 9)
    assert "marks.sqlite is damaged" in marker.update(status=1)
    (marker.out / "marks.sqlite").unlink()
    marker.update()
    assert marker.scores() == SCORES | {"王伟": "80"} and score_on(marker.page("王伟")) == "80"


def test_a_later_releases_record_is_refused(marker):
    with closing(sqlite3.connect(marker.out / "marks.sqlite")) as database:
        database.execute("PRAGMA user_version = 99")
    assert "upgrade huffkit" in marker.update(status=1)


def test_an_update_needs_the_same_parts_and_an_earlier_run(marker):
    assert "nothing to update" in Marker(marker.folder / "elsewhere").update(status=1)
    course.load_assignment("sums").part("third", 5)
    assert "parts or points of sums have changed" in marker.update(status=1)
