"""Over a term, each mark stays with its own student, and no edit is passed over in silence."""

import pytest
from fake_grading import IDS, canvas_name, csv_bytes, work
from handing_in import lay_out

FULL, PART = work(40, 60), work(40, 0)
CLASS = {canvas_name("ada"): FULL, canvas_name("zoë"): PART}


def scores(marker):
    return {row[0]: row[2] for row in marker.table()[1:]}


def test_partners_without_ids_keep_their_own_marks(marker):
    who = "".join(f"  - :name: {name}\n    :email: {name}@x.edu\n" for name in ("Ada", "Ned"))
    listed = f"submission_1:\n  :submitters:\n{who}"
    download = marker.download({"submission_metadata.yml": listed, "submission_1/a.py": FULL})
    marker.grade(download)
    marker.edit("Ned", {"score": "50"})
    for _ in range(2):
        marker.update(download)
        assert scores(marker) == {"Ada/submission_1/a.py": "100", "Ned/submission_1/a.py": "50"}


@pytest.fixture
def sections(marker):
    """Two sections, each with a student called li."""
    files = ["monday/li.py", "monday/al.py", "tuesday/li.py", "tuesday/jo.py"]
    lay_out(marker.folder, dict.fromkeys(files, FULL))
    marker.grade(*(folders := [marker.folder / "monday", marker.folder / "tuesday"]))
    marker.edit("tuesday/li", {"score": "50"})
    marker.update()
    return folders


@pytest.mark.parametrize("given", [slice(None), slice(1), slice(1, 2)])
def test_namesakes_keep_their_own_marks(marker, sections, given):
    before = scores(marker)
    marker.update(*sections[given])
    assert scores(marker) == before


def test_a_file_that_could_be_either_namesakes_is_refused(marker, sections):
    said = marker.update(marker.file("late/li.py", PART), status=1)
    assert "could be monday/li.py or tuesday/li.py" in said


def test_namesakes_are_told_apart_after_their_folders_were_moved(marker, sections):
    before, week = scores(marker), marker.folder / "week 5"
    week.mkdir()
    marker.update(*(folder.rename(week / folder.name) for folder in sections))
    assert scores(marker) == before


def test_a_new_namesake_does_not_take_the_row_of_the_first(marker):
    files = ["monday/li.py", "monday/al.py", "friday/li.py", "friday/jo.py"]
    lay_out(marker.folder, dict.fromkeys(files, FULL))
    marker.grade(marker.folder / "monday")
    marker.edit("li", {"score": "50"})
    marker.update(marker.folder / "friday", marker.folder / "monday")
    assert (scores(marker)["monday/li.py"], scores(marker)["friday/li.py"]) == ("50", "100")


@pytest.mark.parametrize("given", ["late", "late/zoë.py"])
def test_two_submissions_for_one_row_are_given_in_turn(marker, given):
    marker.grade(download := marker.download(CLASS))
    marker.file("late/zoë.py", FULL)
    assert "in two updates" in marker.update(download, marker.folder / given, status=1)
    marker.update(marker.folder / given)
    assert marker.scores() == {"ada": "100", "zoë": "100"}


def test_a_match_for_a_nameless_file_is_not_used_for_the_next_one(marker):
    marker.grade(marker.download(CLASS), *marker.export())
    marker.update(first := marker.file("Downloads/sums.py", PART))
    marker.update(first, "--match", "Downloads=14")
    for name in ("sums (1).py", "sums.py"):
        said = marker.update(marker.file(f"Downloads/{name}", FULL), status=1)
        assert f"cannot tell whose {name} is" in said
    assert marker.uploaded()["ned"] == "4"


def test_of_two_rows_for_one_student_the_one_with_a_score_is_uploaded(marker):
    marker.grade(marker.download(CLASS), *marker.export())
    marker.update(marker.file("whale.py", FULL))
    assert "empty the score that should not count" in marker.update("--match", "whale=13")
    assert "zoë" not in marker.uploaded()
    marker.edit("zoë", {"score": ""})
    marker.update()
    assert marker.uploaded()["zoë"] == "10"


def test_a_mark_that_was_imported_for_the_wrong_student_is_listed(marker):
    marker.grade(marker.download(CLASS), *marker.export())
    marker.update(marker.file("whale.py", PART), "--match", "whale=14")
    said = marker.update(*marker.export(marker.uploaded()), "--match", "whale=12")
    assert "no longer gives (mend it in the LMS): ned (14): 4." in said
    assert "no longer gives" not in marker.update(*marker.export({"ned": "7"}))


def test_an_id_is_not_trusted_against_a_classmates_name(marker):
    said = marker.grade(marker.download({f"ada_{IDS['ned']}_901_a.py": FULL}), *marker.export())
    assert "could be ada (11) or ned (14)" in said
    assert marker.uploaded() == {}


def test_a_row_that_is_there_twice_is_refused(marker):
    marker.grade(marker.download(CLASS))
    header, ada, zoe = marker.table()
    marker.save([header, ada, zoe, [*zoe[:2], "90", *zoe[3:]]])
    assert f"several rows for {zoe[0]}" in marker.update(status=1)
    marker.save([header, ada, [*zoe[:2], "90", *zoe[3:]]])
    marker.update()
    assert marker.scores() == {"ada": "100", "zoë": "90"}


@pytest.mark.parametrize("name", ["grades.xlsx", "grades.txt", "Copy of grades.csv"])
def test_a_sheet_that_was_saved_under_another_name_is_named(marker, name):
    marker.grade(marker.download(CLASS))
    lay_out(marker.out, {name: "", "~$grades.xlsx": "", ".~lock.grades.csv#": ""})
    assert f"over grades.csv, and update): {name}." in marker.update()
    marker.edit("ada", {"score": "90"})
    assert "Not read" not in marker.update()


def test_a_fence_of_markdown_is_no_row_of_a_gradebook(marker):
    marks = "Sums Points Grade <Numeric MaxPoints:10>"
    sheet = csv_bytes([["Username", marks, "End-of-Line Indicator"], ["#ada", "", "#"]], "ascii")
    fenced = marker.file("sheet.csv", b"```csv\r\n" + sheet + b"```\r\n")
    assert "```" not in marker.grade(marker.file("ada.py", FULL), "--gradebook", fenced)
    assert (marker.out / "upload.csv").read_bytes() == sheet.replace(b"ada,", b"ada,10")


def test_an_old_export_does_not_undo_a_newer_mark_in_silence(marker):
    marker.grade(marker.download(CLASS), *marker.export())
    marker.edit("zoë", {"score": "90"})
    marker.update(*marker.export({"zoë": "4"}))
    marker.update(*marker.export({"zoë": "9"}))
    for _ in range(2):
        assert "zoë (13): 4, not 9" in marker.update(*marker.export({"zoë": "4"}))
    assert "zoë (13)" not in marker.update(*marker.export({"zoë": "8"}))  # a late penalty


def test_headings_that_were_sorted_among_the_rows_are_refused(marker):
    marker.grade(marker.download(CLASS | {canvas_name("ned"): FULL}))
    marker.edit("ada", {"score": "90"})
    marker.save(sorted(marker.table()))
    assert "Put them back, below the headings" in marker.update(status=1)


def test_a_note_of_the_markers_own_outlasts_an_encoding_that_lacks_its_letters(marker):
    marker.grade(marker.download(CLASS))
    marker.edit("ada", {"note": "ask 王伟"})
    marker.update()
    marker.edit("zoë", {"score": "41"}, encoding="cp1252")
    marker.update()
    assert (marker.column("note")["ada"], marker.scores()["zoë"]) == ("ask 王伟", "41")
