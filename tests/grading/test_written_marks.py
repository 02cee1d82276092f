"""Written parts, comments and rubric items: in grades.csv, in the record, and on the pages."""

import io
import zipfile
from contextlib import contextmanager
from unittest.mock import patch

import pytest
from bs4 import BeautifulSoup
from fake_grading import PARTS, PDF, Marker, canvas_name, csv_bytes, essay, fake_grader, work
from handing_in import notebook, zipped

from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.report.changes import COMMENT, RUBRIC, Change
from huffkit.course.grading.report.record import RECORD, open_record
from huffkit.course.grading.report.similarity import Likeness, Match

HOSTILE = "<script>alert(1)</script> <img src=x> [a](javascript:b) **c**"


@pytest.fixture
def marker(tmp_path):
    """Ada and Ned have 70 points each from the checks, and `why` is worth 10 more."""
    with fake_grader(written=True):
        marker = Marker(tmp_path)
        files = {canvas_name("ada"): essay("Because."), canvas_name("ned"): essay(HOSTILE)}
        marker.said = marker.grade(marker.download(files), *marker.export())
        yield marker


def resubmit(marker, content, number=2):
    return marker.update(marker.download({canvas_name("ada", number): content}))


def soup(marker, pattern):
    [path] = marker.out.glob(pattern)
    return BeautifulSoup(path.read_bytes(), "html.parser")


def words(marker, pattern="feedback/ada*"):
    return " ".join(soup(marker, pattern).body.text.split())


@contextmanager
def adas(marker):
    """The record, and a function that changes Ada's row in it and returns that row."""
    with open_record(marker.out / RECORD) as record:
        key = record.rows()[0].key

        def change(*values, **more):
            record.add_change(key, Change(*values, **more), "a test")
            return record.row(key)

        yield record, change


def test_a_student_is_uploaded_only_once_the_written_part_is_marked(marker):
    assert marker.table()[0][4:] == ["first", "second", "why", "comment"]
    assert marker.table()[1][1:] == ["unmarked", "", "110", "40", "30", "", ""]
    assert "the written parts: 2 students" in marker.said and "2 unmarked" in marker.said
    assert marker.uploaded() == {} and not (marker.out / "feedback.zip").exists()

    marker.edit("ada", {"why": "7", "comment": "Well argued."})
    assert "the written parts: 1 student." in marker.update()
    assert marker.column("score") == {"ada": "77", "ned": ""}
    assert marker.uploaded() == {"ada": "7"} and [*marker.returned()] == ["ada"]
    for shown in ("77 of 110", "in Canvas: 7 out of 10", "Comment: Well argued.", "Because."):
        assert shown in words(marker)
    assert marker.column("flags", "students.csv") == {"ada": "", "ned": "unmarked"}

    marker.edit("ada", {"why": "", "score": ""})
    marker.update("--current-copy")
    assert marker.column("status")["ada"] == "unmarked" and marker.uploaded() == {}
    marker.edit("ada", {"why": "0"})
    marker.update()
    assert marker.column("score")["ada"] == "70"


@pytest.mark.parametrize("typed", ["11", "good", "-1"])
def test_a_mark_that_cannot_be_is_held_until_it_is_mended(marker, typed):
    marker.edit("ada", {"why": typed})
    assert f'Held back: the why "{typed}"' in marker.update() and marker.uploaded() == {}
    marker.edit("ada", {"why": "10"})
    marker.update()
    assert marker.column("score")["ada"] == "80"


def test_a_score_cannot_stand_in_for_the_written_mark(marker):
    marker.edit("ada", {"score": "75"})
    marker.edit("ned", {"score": "65", "why": "5"})
    assert "until why has points" in marker.update()
    assert marker.column("score") == {"ada": "", "ned": "65"}


def test_work_that_cannot_be_graded_may_just_be_given_a_score(marker):
    marker.update(marker.download({canvas_name("zoë", suffix=".pdf"): PDF}))
    marker.edit("zoë", {"score": "55", "comment on why": "Read on paper."})
    marker.update()
    assert marker.uploaded() == {"zoë": "5"} and "Read on paper." in words(marker, "feedback/zo*")
    [path] = marker.out.glob("files-as-text/zo*.zip")
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as archive:
        assert [archive.read(name) for name in archive.namelist()] == [PDF.encode()]


# Later work


def test_the_same_answer_keeps_its_mark_though_the_code_has_changed(marker):
    marker.edit("ada", {"why": "7", "second": "35", "comment on why": "Good.", "comment": "Slow."})
    marker.update()
    said = resubmit(marker, essay("  Because.", second=60))
    assert marker.column("score")["ada"] == "107"
    assert "Your comment on the whole work is about an earlier version" in said
    assert "Comment: Good." in words(marker)
    assert "Comment on an earlier version of your work: Slow." in words(marker)


def test_a_new_answer_waits_again_and_nothing_is_lost(marker):
    marker.edit("ada", {"why": "7", "score": "67", "comment on why": "Say more."})
    marker.update()
    told = "why needs marking again: you gave 7 to an earlier version"
    assert told in resubmit(marker, essay("Because it is so.")) and told in marker.update()
    assert told in words(marker, "summary.html") and marker.uploaded() == {}
    assert marker.column("comment on why")["ada"] == "Say more."
    assert "earlier version of your work: Say more." in words(marker)

    marker.edit("ada", {"why": "9", "comment on why": "Better."})
    assert "earlier version" not in marker.update() + words(marker)
    assert marker.column("score")["ada"] == "69"  # the penalty of 10 has stayed

    resubmit(marker, essay("Because."), number=3)
    assert (marker.column("why")["ada"], marker.column("score")["ada"]) == ("7", "67")
    marker.edit("ada", {"score": "72"})
    marker.update()
    assert marker.column("score")["ada"] == "72"


def test_a_zero_for_a_blank_is_not_kept_for_other_files(marker):
    resubmit(marker, essay("YOUR ANSWER HERE"))
    marker.edit("ada", {"why": "0"})
    marker.update()
    assert "needs marking again" in resubmit(marker, essay("") + "# It is down here.", number=3)


def test_a_mark_typed_in_an_older_sheet_does_not_go_to_the_new_answer(marker):
    opened = marker.table()
    resubmit(marker, essay("Something else."))
    marker.edit("ada", {"why": "7"}, rows=opened)
    assert "you gave 7 to an earlier version" in marker.update()
    assert marker.column("status")["ada"] == "unmarked"


# Comments


def test_comments_come_through_a_spreadsheet_unchanged(marker):
    comment = "-1, see 鯨;\r\n=SUM(A1)"
    with adas(marker) as (_, change):
        change("first", comment, kind=COMMENT)
    marker.update()
    sheet = marker.table()
    assert marker.column("comment on first")["ada"] == "'-1, see 鯨;\n=SUM(A1)"
    for saved in (csv_bytes(sheet, "cp1252", delimiter=";"), csv_bytes(row[:7] for row in sheet)):
        (marker.out / "grades.csv").write_bytes(saved)
        assert "Comments" not in marker.update() and marker.table() == sheet
    marker.edit("ada", {"comment on first": ""})
    assert "ada_11_901_work.py: removed" in marker.update("--current-copy")
    assert "SUM" not in words(marker)


def test_without_written_parts_the_column_is_there_only_once_it_is_used(tmp_path):
    with fake_grader():
        marker = Marker(tmp_path)
        marker.grade(marker.file("ada.py", work(40, 60)))
        assert marker.table()[0][4:] == [*PARTS]
        marker.edit("ada", {"Comment": "Neat.", "comments": "private"})
        said = marker.update()
    assert 'students will read: ada.py: "Neat."' in said and 'your column "comments"' in said
    assert "Comment: Neat." in words(marker) and "private" not in words(marker)


# Rubric items


def test_rubric_items_add_up_within_the_parts_points(marker):
    with adas(marker) as (record, change):
        example, reason, long = map(str, record.rubric())
        assert change("why", long, kind=RUBRIC).score == 70
        assert change("why", "", kind=RUBRIC).unmarked == ["why"]
        assert change("why", f"{example} {reason}", kind=RUBRIC).score == 80
        assert change("why", "8").score == 78
        row = change("why", f"{example} {long}", kind=RUBRIC)
        record._sql("UPDATE rubric_items SET points = 5 WHERE id = ?", example)
        assert (row.score, record.row(row.key).score) == (73, 74)
    marker.update()
    assert "+5 Has an example -1 Too long" in words(marker) and "reason" not in words(marker)


@pytest.mark.parametrize(
    ("items", "typed", "added", "missed"),
    [
        ([], None, None, []),  # it is not marked yet
        ([0], None, None, ["6 Has a reason"]),
        ([0], "5", None, ["6 Has a reason"]),
        ([0], "10", None, []),
        ([0, 1, 2], None, None, []),
        ([], "0", None, ["4 Has an example", "6 Has a reason"]),
        ([], "7", None, []),
        ([0], None, "Half a reason", ["6 Has a reason"]),
        ([0], None, "Has a reason", []),  # now the items are alternatives
    ],
)
def test_a_page_shows_the_items_that_were_missed(marker, items, typed, added, missed):
    with adas(marker) as (record, change):
        ids = [*record.rubric()]
        if added:
            record.add_item("why", added, 3)
        change("why", " ".join(str(ids[n]) for n in items), kind=RUBRIC)
        if typed:
            change("why", typed)
    marker.update()
    assert [each.text for each in soup(marker, "feedback/ada*").select(".rubric.quiet")] == missed
    assert ("Points that you did not earn" in words(marker)) == bool(missed)


def test_a_mark_for_an_answer_that_was_replaced_meanwhile_does_not_count(marker):
    with adas(marker) as (record, change):
        seen = record.rows()[0].version_of("why")
        resubmit(marker, essay("Something else."))
        row = change("why", "7", about=seen)
    assert (row.score, row.outdated) == (None, {"why": 7})


# The pages


def test_a_students_words_and_a_comment_stay_text_on_every_page(marker):
    marker.edit("ned", {"why": "1", "comment": HOSTILE})
    marker.update(marker.download({canvas_name("zoë", suffix=".ipynb"): notebook([HOSTILE])}))
    for page in ("feedback/ned*", "written.html", "files-as-text/ned*", "files-as-text/zo*.html"):
        assert HOSTILE in words(marker, page)
        assert not soup(marker, page).select("script, img, strong, a[href^=javascript]")


def test_an_answer_that_is_not_found_leads_to_the_whole_work(marker):
    resubmit(marker, work(40, 30) + "# I think that it is so.")
    link = soup(marker, "written.html").find("a", string="Read the whole of their work")
    assert "The answer was not found" in link.parent.text
    assert "I think that it is so." in words(marker, link["href"])
    assert len([*marker.out.glob("files-as-text/*")]) == 2


def test_of_many_files_the_rest_are_only_named(marker):
    files = {"work.py": essay("So.")} | {f"data/{n}.txt": f"text {n}." for n in range(10, 40)}
    marker.update(marker.download({canvas_name("zoë", suffix=".zip"): zipped(files)}))
    shown = words(marker, "files-as-text/zo*")
    assert (
        "So." in shown and "not shown: 11 work.zip/data/29.txt" in shown and "text 29." not in shown
    )


def test_the_summary_has_the_gradebooks_names_the_files_and_copied_work(marker):
    sheet = [["Student", "ID", "Section", "Sums (1)"], ["Points Possible", "", "", "10"]]
    sheet += [["Byron, Ada", "11", "", ""], ["Land, Ned", "14", "", ""]]
    with patch.object(Grader, "compare", lambda _, r: [Likeness([Match(r[:1], r[1:], [], 9)])]):
        marker.update("--gradebook", marker.file("names.csv", csv_bytes(sheet)))
    page = soup(marker, "summary.html")
    [copied] = page.select(".concerns tr:has(td)")
    assert "May be copied" in copied.text and page.select(copied.td.a["href"])
    assert {each.text for each in page.select("a[title]")} == {"Byron, Ada", "Land, Ned"}
    assert page.select_one(".likeness summary").text.startswith("Byron, Ada; Land, Ned")
    assert "Because." in words(marker, page.select_one("a.files")["href"])


def test_canvas_gets_the_answer_and_the_comment_as_text(marker):
    marker.edit("ada", {"why": "7", "comment on why": "Well argued."})
    marker.update()
    with zipfile.ZipFile(marker.out / "feedback.zip") as archive:
        text = archive.read(canvas_name("ada")).decode()
    assert "# 7 of 10\n# Your answer:\n# Because.\n# Comment: Well argued.\n" in text


def test_marks_and_comments_outlast_the_loss_of_the_record(marker):
    marker.edit("ada", {"why": "7", "comment on first": "Neat."})
    marker.update()
    sheet, _ = marker.table(), (marker.out / RECORD).unlink()
    marker.update()
    assert marker.table() == sheet and words(marker).count("Neat.") == 1


def test_a_new_run_says_whose_marks_it_leaves_behind(marker):
    marker.edit("ada", {"why": "7"})
    said = marker.grade(marker.folder / "submissions.zip")
    assert "stay with the earlier results: ada_11_901_work.py." in said
