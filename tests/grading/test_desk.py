"""The marking desk, through its pages and forms, with no server. See also browser/test_desk.py."""

import json
import re
import shutil
from contextlib import closing
from pathlib import Path
from unittest.mock import patch
from urllib.parse import parse_qsl, urlsplit

import pytest
from bs4 import BeautifulSoup
from click.testing import CliRunner
from fake_grading import PDF, Marker, canvas_name, essay, fake_grader

from huffkit.cli import main
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.report.marks_folder import locked
from huffkit.course.grading.report.similarity import Likeness, Match
from huffkit.course.review.actions import act
from huffkit.course.review.desk import open_desk
from huffkit.course.review.files import files_of
from huffkit.course.review.groups import groups_of
from huffkit.course.review.pages import page
from huffkit.errors import HuffkitError

HOSTILE = "<script>alert(1)</script><img src=x> \"'"
CLASS = {
    canvas_name("ada"): essay("Because."),
    canvas_name("ned"): essay(HOSTILE),
    canvas_name("zoë"): essay("", second=60),
    canvas_name("王伟", suffix=".pdf"): PDF,
}


class Tab:
    """Shows a page, and sends its forms as they stood when it was shown."""

    def __init__(self, desk, address="/class"):
        self.desk = desk
        self.go(address)

    def go(self, address):
        parts = urlsplit(address)
        html = page(self.desk, parts.path[1:], dict(parse_qsl(parts.query)))
        self.soup = BeautifulSoup(html, "html.parser")
        self.address = self.soup.select_one("#page")["data-address"] or address
        self.text = " ".join(self.soup.body.text.split())
        return self

    def press(self, key):
        control = self.soup.select_one(f'[data-key="{key}"]')
        return self.go(control["href"]) if control.name == "a" else self._send(control)

    def type(self, id, text, **more):
        return self._send(self.soup.find(id=id), **more, **{self.soup.find(id=id)["name"]: text})

    def click(self, id):
        return self._send(self.soup.find(id=id))

    def value(self, id):
        field = self.soup.find(id=id)
        return field.get("value", field.text)

    def _send(self, control, **typed):
        fields = [*control.find_parent("form").select("input"), control]
        form = {each["name"]: each.get("value", "") for each in fields if each.get("name")}
        form |= {"run": self.soup.select_one("#page")["data-run"], "page": self.address}
        self.message, address = act(self.desk, form | typed)
        return self.go(address or self.address)

    def listed(self, show):
        return [link.text for link in self.go(f"/class?show={show}").soup.select("th a")]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """Ada and Ned have 70 points from the checks, Zoë has 100, and the fourth gave a PDF."""
    marker = Marker(tmp_path_factory.mktemp("desk"))
    with fake_grader(written=True):
        marker.grade(marker.download(CLASS), *marker.export())
    return marker.folder


@pytest.fixture
def marker(graded, tmp_path):
    with (
        fake_grader(written=True) as assignment,
        patch("huffkit.course.review.desk.load_assignment", lambda name: assignment),
    ):
        yield Marker(shutil.copytree(graded, tmp_path / "copy"))


@pytest.fixture
def desk(marker):
    with open_desk(marker.out) as desk:
        yield desk


def row(desk, name):
    desk.catch_up()
    [found] = [each for each in desk.rows.values() if each.shown_name == name]
    assert found.points == desk.record.row(found.key).points
    return found


def answer(desk, name, part="why"):
    return Tab(desk, f"/answer?part={part}&key={row(desk, name).key}")


def student(desk, name):
    return Tab(desk, f"/student?key={row(desk, name).key}")


# One question across the class


def test_a_question_is_marked_by_keys_and_one_button_writes_it_all(marker, desk):
    tab = Tab(desk).press("3")
    for waiting in (3, 2, 1):
        assert f"{waiting} unmarked" in tab.text
        tab.press("1").type("comment-why", "Say why.")
        tab = tab.press("w") if waiting > 1 else tab
    assert "none unmarked" in tab.text and "(out of date)" in tab.text
    assert marker.uploaded() == {}
    tab.press("W")
    assert "3 marks" in tab.text and "1 student with no mark" in tab.text
    assert "(out of date)" not in tab.text
    assert marker.uploaded() == {"ada": "6.73", "ned": "6.73", "zoë": "9.45"}
    assert b"Say why." in marker.page("ned") and b"Has an example" in marker.page("ned")


def test_names_are_only_in_what_is_hidden(desk):
    tab = answer(desk, "zoë").press("0")
    assert "The place for the answer is blank" in tab.text and "def second" in tab.text
    for name in tab.soup.select(".name"):
        name.decompose()
    assert "zoë" not in tab.soup.text + tab.message


def test_an_earlier_comment_is_added_and_taken_out_by_one_key(desk):
    answer(desk, "ada").type("comment-why", "Say why.\r\nToo short.")
    tab = answer(desk, "ned").type("comment-why", "Mine.").press("s").press("a")
    assert tab.value("comment-why") == "Mine.\nToo short.\nSay why."
    assert tab.press("s").value("comment-why") == "Mine.\nSay why."


def test_a_comment_keeps_its_key_and_the_newest_always_has_one(desk):
    answer(desk, "ada").type("comment-why", "\n".join("123456789"))
    before = dict(desk.earlier_comments("why"))
    answer(desk, "ned").press("a").type("comment-why", "1\nNew.")
    assert dict(desk.earlier_comments("why")) == before | {"s": "New."}


def test_full_points_use_the_rubric_and_none_clear_it(desk):
    tab = answer(desk, "ada").press("=").press("3")
    assert tab.value("points-why") == "9"
    assert re.fullmatch(r"Saved: answer \d, 9 → 0, why\.", tab.press("0").message)
    assert (row(desk, "ada").score, row(desk, "ada").items) == (70, {})
    assert tab.type("points-why", "").value("points-why") == ""
    assert row(desk, "ada").unmarked == ["why"]


def test_full_points_use_a_rubric_whose_sum_is_not_exact_in_floats(desk):
    example, reason, _ = desk.items_of("why")
    desk.record.set_item(example.id, example._replace(points=0.1))
    desk.record.set_item(reason.id, reason._replace(points=8.2))
    desk.record.add_item("why", "Is clear", 1.7)
    answer(desk, "ada").press("=")
    assert (row(desk, "ada").score, len(row(desk, "ada").items["why"])) == (80, 3)


def test_changing_an_item_changes_everyone_who_has_it_and_keeps_a_penalty(desk):
    answer(desk, "ada").press("1")
    answer(desk, "zoë").press("2")
    tab = answer(desk, "ned").press("1")
    student(desk, "ada").type("score", "64")

    def scores():
        return [row(desk, name).score for name in ("ada", "ned", "zoë")]

    assert "2 students" in tab.type("worth-1", "5").message
    assert scores() == [65, 75, 106]
    assert "leaves 2 unmarked" in tab.type("worth-1", "5", delete="yes").message
    assert scores() == [None, None, 106]
    tab.press("u")
    assert scores() == [65, 75, 106]
    tab.press("u")
    assert scores() == [64, 74, 106]


def test_an_item_moves_typed_points_and_so_does_a_change_to_it(marker, desk):
    tab = answer(desk, "ada").type("points-why", "7.5")
    assert tab.press("3").value("points-why") == "6.5"
    answer(desk, "ned").press("1").press("3").type("points-why", "3")  # as the items give
    assert tab.type("worth-3", "-2").value("points-why") == "5.5"
    assert row(desk, "ned").score == 72
    Tab(desk).press("W")
    assert b"set the points to 5.5" in marker.page("ada") and b"set the" not in marker.page("ned")
    assert tab.press("3").value("points-why") == "7.5"
    assert "give up to 11" in tab.type("worth-1", "5").text
    assert tab.press("=").press("3").value("points-why") == "8"


def test_for_a_lost_answer_the_text_that_was_added_comes_first(desk, tmp_path):
    def notebook(*texts):
        return json.dumps({"cells": [{"cell_type": "markdown", "source": text} for text in texts]})

    (blank := tmp_path / "blank.ipynb").write_text(notebook("## One (5 points)\nGiven."))
    work = notebook("## One (7 points)\nGiven.\nIt is here.").encode()
    desk.record.save_files(row(desk, "zoë").attempt, {"more.ipynb": work})
    with patch("huffkit.course.review.pages.blank_notebook", lambda assignment: blank):
        first, _, rest = answer(desk, "zoë").text.partition("All the work")
    assert "It is here." in first and "Given." not in first and "Given." in rest


def test_a_new_item_is_given_at_once_and_undone_as_a_whole(desk):
    tab = answer(desk, "ada").type("new-item", "Neat", points="+1,5")
    assert row(desk, "ada").score == 71.5
    assert "Neat" in answer(desk, "ned").soup.select_one("form.item").text
    assert "Neat" not in tab.press("u").soup.main.text and row(desk, "ada").unmarked


def test_what_cannot_be_a_mark_is_refused(desk):
    tab = answer(desk, "ada")
    for typed in [
        "10.01",
        "-1",
        "nan",
        "inf",
        "1e1",
        "1,000",
        "1.2.3",
        "-",
        ".",
        "seven",
        "9" * 999,
    ]:
        with pytest.raises(HuffkitError, match="is not a number from 0 to 10"):
            tab.type("points-why", typed)
    with pytest.raises(HuffkitError, match="over 10,000"):
        tab.type("comment-why", "x" * 10_001)
    assert desk.record.history(row(desk, "ada").key) == []


# One student, and the class


def test_undo_goes_back_step_by_step_after_the_desk_is_opened_again(marker):
    with open_desk(marker.out) as desk:
        tab, rows = student(desk, "ada"), []
        for id, text in [
            ("points-why", "8"),
            ("points-second", "45"),
            ("score", "80"),
            ("comment-", "Late."),
        ]:
            rows.append(row(desk, "ada"))
            tab.type(id, text)
        assert [each.score for each in rows] == [None, 78, 93, 80]
    with open_desk(marker.out) as desk:
        tab = Tab(desk)
        for before in reversed(rows):
            assert "Because." in tab.press("u").text
            assert row(desk, "ada") == before
        assert tab.text.count("(undone)") == 4 and tab.soup.find(id="undo").has_attr("disabled")


def test_the_filters_and_a_score_for_a_pdf(desk):
    tab = Tab(desk)
    assert tab.listed("needs a person") == ["王伟"]
    assert "not text" in student(desk, "王伟").type("score", "55").text
    student(desk, "ned").type("points-first", "35")
    answer(desk, "ada").press("=")
    assert tab.listed("needs a person") == []
    assert tab.listed("unmarked") == ["ned", "zoë"]
    assert tab.listed("changed") == ["ned", "王伟"]
    assert "55" in tab.press("n").press("n").value("score")
    assert tab.listed("everyone&find=D") == ["ada", "ned", "王伟"]  # the last gave a PDF
    assert tab.go("/class?find=ZOE 13").soup.h1.text.startswith("zoë")


def test_a_concern_that_was_seen_needs_nobody_until_there_is_new_work(marker, desk):
    marker.update(marker.download({canvas_name("ada", 2): essay("One.", 0, 0)}))
    answer(desk, "ada").press("0")
    assert "ada" in Tab(desk).listed("needs a person")
    assert "ada" not in student(desk, "ada").press("x").listed("needs a person")
    marker.update(marker.download({canvas_name("ada", 3): essay("One.", 0, 0) + "# again"}))
    assert "ada" in Tab(desk).listed("needs a person")


def test_an_address_that_fits_nothing_says_so(desk):
    for address in [
        "student?key=99",
        "student?key=²",
        "answer?part=x",
        "groups?part=second&group=x",
    ]:
        assert "Not found" in Tab(desk, f"/{address}").text


# Groups


def test_students_are_grouped_by_their_checks_and_hints(desk):
    ada, ned = row(desk, "ada"), row(desk, "ned")

    def sizes(adas, neds):
        ada.grade.failures, ned.grade.failures = {"second": adas}, {"second": neds}
        return [len(rows) for _, rows in groups_of(desk.rows.values(), "second").values()]

    way = {"checks": ["empty"], "hints": ["check"]}
    assert sizes(way, way) == [2]
    assert sizes(way, way | {"checks": ["long"]}) == sizes(way, way | {"hints": []}) == [1, 1]
    assert sizes({}, {}) == [1, 1]


def test_a_group_gets_one_credit_and_one_comment_beside_its_own(desk):
    student(desk, "ada").type("comment-second", "Hers.")
    with desk.record.transaction():
        for key in desk.rows:
            [attempt] = desk.record.attempts(key)
            attempt.row.grade.failures = {"second": {"checks": ["empty"], "hints": []}}
            desk.record.save_attempt(key, attempt.row, attempt.digest, attempt.id)
    desk.read_again(desk.rows)
    tab = Tab(desk).press("2").type("new-item", "Nearly", points="20").type("comment", "Ours.")
    assert [row(desk, name).so_far for name in ("ada", "ned", "zoë")] == [90, 90, 100]
    assert row(desk, "ada").comments == {"second": "Hers.\nOurs."}
    tab.click(f"leave-{row(desk, 'ada').key}")
    Tab(desk).press("2").press("s").press("1")
    assert (row(desk, "ned").comments, row(desk, "ned").so_far) == ({}, 70)
    assert (row(desk, "ada").comments, row(desk, "ada").so_far) == ({"second": "Hers.\nOurs."}, 90)


def alike(grader, rows):
    ada, ned = (each for each in rows if each.shown_name in ("ada", "ned"))
    return [Likeness([Match([ada], [ned], [(Excerpt("first", HOSTILE, ""),) * 2], 99)])]


def test_similar_answers_need_a_person_until_they_have_a_note(marker, desk):
    with patch.object(Grader, "compare", alike):
        tab = Tab(desk)
        assert tab.listed("needs a person") == ["ada", "ned", "王伟"]
        assert tab.press("v").press("s").value("note") == "Seen, no action."
        assert HOSTILE in tab.text and not tab.soup.select("main script, main img")
        tab.type("note", "Asked them.").press("W")
        assert (tab.listed("needs a person"), tab.listed("similar")) == (["王伟"], ["ada", "ned"])
        assert b"Asked them." in (marker.out / "summary.html").read_bytes()
        assert b"Asked them." not in marker.page("ada") + (marker.out / "grades.csv").read_bytes()

        marker.update(marker.download({canvas_name("ada", 2): essay("Changed.")}))
        assert "ned" in tab.listed("needs a person")
        assert tab.press("v").value("note") == "" and "Asked them." in tab.text


# Two tabs, an update, and grades.csv


@pytest.mark.parametrize("id", ["points-why", "comment-why", "worth-1"])
def test_a_second_tab_overwrites_only_what_it_has_seen(desk, id):
    one, other = answer(desk, "ada"), answer(desk, "ada")
    one.type(id, "7")
    with pytest.raises(HuffkitError, match="it is now “.*7"):
        other.type(id, "3")
    assert other.go(other.address).value(id) == "7"
    assert other.type(id, "3").value(id) == "3"
    with pytest.raises(HuffkitError, match="another tab"):
        one.press("u")


def test_two_desks_change_different_things_of_one_student(marker, desk):
    with open_desk(marker.out) as second:
        one, other = student(desk, "ada"), student(second, "ada")
        one.type("points-why", "7")
        other.type("points-second", "40")
    assert row(desk, "ada").score == 87


def test_an_update_under_the_desk_loses_nothing_and_no_mark_goes_to_a_new_answer(marker, desk):
    answer(desk, "ned").press("2").type("comment-why", "Good.")
    tab = answer(desk, "ada").press("1")
    marker.update(marker.download(CLASS | {canvas_name("ada"): essay("Another reason.")}))
    assert marker.column("score")["ned"] == "76"
    with pytest.raises(HuffkitError, match="new work has changed this"):
        tab.press("2")
    tab.go(tab.address)
    assert (
        "Another reason." in tab.text
        and "4 to an earlier version of this answer. Because." in tab.text
    )
    assert row(desk, "ned").comments == {"why": "Good."}

    tab = student(desk, "ada")
    first = tab.soup.select_one("#history li a")["href"]
    assert "Because." not in tab.soup.find(id="files").text
    assert "Because." in tab.go(first).soup.find(id="files").text


def test_marks_given_during_an_update_are_kept(marker, desk):
    tab, compared = answer(desk, "ada"), []

    def mark_meanwhile(grader, rows):
        compared.append(tab.press("2"))
        return []

    with patch.object(Grader, "compare", mark_meanwhile):
        marker.update()
    assert len(compared) == 1 and marker.column("why")["ada"] == ""
    assert "(out of date)" in tab.go(tab.address).text
    with closing(locked(marker.out)), pytest.raises(HuffkitError, match="another run"):
        tab.press("W")
    tab.press("W")
    assert marker.column("score")["ada"] == "76"


def test_a_page_of_an_earlier_run_changes_nothing(marker, desk):
    tab = answer(desk, "ada")
    marker.grade(marker.download(CLASS))
    with pytest.raises(HuffkitError, match="another run of grading"):
        tab.press("1")


def test_the_later_of_the_sheet_and_the_desk_counts(marker, desk):
    tab = answer(desk, "ned").press("1")
    adas = answer(desk, "ada")
    marker.edit("ada", {"why": "2"})  # in a sheet that does not have Ned's mark
    with pytest.raises(HuffkitError, match="it is now “2”"):
        adas.type("points-why", "9")
    assert "why empty to 2" in adas.go(adas.address).text
    adas.type("points-why", "9")
    marker.update()
    assert marker.column("why") == {"ada": "9", "ned": "4", "zoë": "", "王伟": ""}

    marker.edit("ada", {"why": "5"})
    assert "later changes by grades.csv" in tab.go(tab.address).press("u").message
    assert row(desk, "ada").score == 75


def test_a_sheet_that_cannot_be_read_is_reported_and_marking_goes_on(marker, desk):
    good = marker.table()
    marker.save([line[:-3] for line in good])
    tab = answer(desk, "ada").press("1")
    assert "have not been taken" in tab.text and row(desk, "ada").score == 74
    with pytest.raises(HuffkitError, match="no column called"):
        tab.press("W")
    marker.edit("ned", {"why": "seven"}, good)
    tab = student(desk, "ned")
    assert "have not been taken" not in tab.text and tab.value("points-why") == "seven"
    assert "Held back" not in tab.type("points-why", "7").text


# Students' work is text


def test_nothing_that_was_handed_in_or_typed_becomes_markup(desk):
    with desk.record.transaction():
        outputs = [{"data": {"text/html": HOSTILE}}, {"data": {"image/svg+xml": HOSTILE}}]
        cells = [{"cell_type": kind, "source": HOSTILE} for kind in ("markdown", "code")]
        cells[1]["outputs"] = [*outputs, {"text": HOSTILE}, {"traceback": [f"\x1b[31m{HOSTILE}"]}]
        work = {f"{HOSTILE}.ipynb": json.dumps({"cells": cells}).encode()}
        desk.record.save_files(row(desk, "ned").attempt, work)
    tab = answer(desk, "ned").type("new-item", HOSTILE, points="1").type("comment-why", HOSTILE)
    assert tab.value("comment-why") == HOSTILE and not tab.soup.select("body script, img")
    tab.press("o")
    assert not tab.soup.select("body script, img")
    assert tab.soup.find(id="files").text.count(HOSTILE) == 8  # with the name, and work.py


def test_a_notebook_is_shown_despite_its_encoding_or_a_damaged_output():
    cells = [
        {"cell_type": "code", "source": "é", "outputs": [7]},
        {"cell_type": "markdown", "source": "b", "attachments": {"x": {"image/png": "AAAA"}}},
    ]
    text = json.dumps({"cells": cells}, ensure_ascii=False)
    files = {"a.ipynb": text.encode("utf-16"), "cut.ipynb": text[:20].encode()}
    assert files_of(files, "a.ipynb") == {
        "a.ipynb": [
            ("code", "é", 1),
            ("prose", "b", 2),
            ("picture", "data:image/png;base64,AAAA", 0),
        ],
        "cut.ipynb": [("code", text[:20], 0)],
    }


# The command


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["marks_of_1_0", "marks_of_7ccafc0_edited"])
def test_the_marks_of_an_earlier_release_can_be_reviewed_once_updated(sample, tmp_path):
    marker = Marker(tmp_path, "huffman_trees")
    shutil.copytree(Path(__file__).with_name(sample), marker.out)
    marker.update()
    with open_desk(marker.out) as desk:
        assert "No check is on record" in Tab(desk).press("6").text
        tab = Tab(desk).press("n")
        assert "No files are on record" in tab.text
        tab.type("points-getRoot", "3").press("W")
    assert marker.column("getRoot")["ahab"] == "3"


def test_a_folder_that_cannot_be_used_is_refused_and_left_alone(graded, tmp_path):
    def refusal(folder, *words):
        result = CliRunner().invoke(main, ["review", str(folder), *words])
        assert result.exit_code == 1
        return result.stderr

    assert "has no marks.sqlite" in refusal(tmp_path) and not [*tmp_path.iterdir()]
    (tmp_path / "run.json").write_text("{}")
    assert "earlier release" in refusal(tmp_path)
    assert "give --assignment" in refusal(graded / "marks")
    assert "other parts or points" in refusal(graded / "marks", "--assignment", "huffman_trees")
