"""Read each export back as its LMS does, solve it from its text, and mark it by the LMS's rules."""

import html
import re
import zipfile
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from quiz_solving import right_answers, texts_for

from huffkit import HuffkitError, practice
from huffkit.course.exam.bank import question_bank
from huffkit.course.exam.versions import versions_of
from huffkit.course.quiz.accepted import number_spellings
from huffkit.course.quiz.files import write_quiz

BANK = question_bank()
MANUAL = (Path(__file__).parents[2] / "docs/exams.md").read_text(encoding="utf-8")
TIES, DRAWN = re.findall(r"```(?:markdown|python)\n(.*?)```", MANUAL, re.DOTALL)
CLOZE = re.compile(r"\{1:(SHORTANSWER|NUMERICAL|MULTICHOICE):(.+?)(?<!\\)\}")


def moodle_marker(kind, body):
    """A function that says whether Moodle accepts a text in this blank."""
    assert not re.search(r"(?<![\\&])#", body), "Moodle would read the rest as feedback"
    right = [html.unescape(each[1:]) for each in body.split("~") if each.startswith("=")]
    if kind == "NUMERICAL":
        number, margin = map(float, right[0].split(":"))
        return lambda text: abs(float(re.match(r"-?[\d.]+", text)[0]) - number) <= margin
    pieces = (re.split(r"(?<!\\)\*", each) for each in right)
    patterns = [".*".join(re.escape(p.replace(r"\*", "*")) for p in each) for each in pieces]
    return lambda text: any(re.fullmatch(each, text.strip(), re.I) for each in patterns)


def read_moodle(folder):
    """For each category, its questions: the text with [blankN], a marker for each, the feedback."""
    groups = {}
    for question in ElementTree.parse(folder / "moodle.xml").getroot():
        if question.get("type") == "category":
            context, top, _, name = re.split("(?<!/)/(?!/)", question.findtext("category/text"))
            assert (context, top) == ("$course$", "top")
            groups[name] = items = []
            continue
        assert question.get("type") == "cloze" and question.findtext("name/text")
        text, markers = question.findtext("questiontext/text"), {}
        while found := CLOZE.search(text):
            markers[name := f"blank{len(markers) + 1}"] = moodle_marker(*found.groups())
            text = text.replace(found[0], f"[{name}]", 1)
        items.append((text, markers, question.findtext("generalfeedback/text")))
    return list(groups.values())


def read_canvas(folder):
    with zipfile.ZipFile(folder / "qti.zip") as archive:
        [file] = ElementTree.parse(archive.open("imsmanifest.xml")).iterfind(".//{*}file")
        root = ElementTree.parse(archive.open(file.get("href"))).getroot()
    idents = [
        each.get("ident") for tag in ("item", "section") for each in root.iterfind(f".//{{*}}{tag}")
    ]
    assert len(set(idents)) == len(idents)
    groups = []
    for group in root.iterfind("{*}assessment/{*}section/{*}section"):
        assert group.findtext(".//{*}selection/{*}selection_number") == "1"
        groups.append(items := [])
        for item in group.iterfind("{*}item"):
            assert item.findtext(".//{*}fieldentry") == "fill_in_multiple_blanks_question"
            markers = {}
            for blank in item.iterfind(".//{*}response_lid"):
                right = {t.text.lower() for t in blank.iterfind("{*}render_choice//{*}mattext")}
                name = blank.get("ident").removeprefix("response_")
                markers[name] = lambda text, right=right: text.strip().lower() in right
            assert group.findtext(".//{*}points_per_item") == str(len(markers))
            text = item.findtext("{*}presentation/{*}material/{*}mattext")
            feedback = item.findtext("{*}itemfeedback[@ident='general_fb']//{*}mattext")
            assert len(feedback) <= 5 * 1024 and len(text) <= 16 * 1024  # Canvas's limits
            items.append((text, markers, feedback))
    return groups


def parts_in(soup, markers):
    """For each part, the labels of its boxes and their markers."""
    for boxes in soup.select("ul"):
        found = [re.match(r"(.*): \[(blank\d+)\]", each.text) for each in boxes.select("li")]
        labels = [re.sub(r" \((in|with|as) .*", "", each[1]) for each in found]
        yield labels, [markers[each[2]] for each in found]


@pytest.fixture(scope="module")
def whole_course(tmp_path_factory):
    write_quiz(out := tmp_path_factory.mktemp("quiz"), [], seed=3, versions=3)
    return out


@pytest.mark.slow
@pytest.mark.parametrize("read", [read_moodle, read_canvas])
def test_every_right_answer_earns_every_point_and_a_wrong_one_does_not(read, whole_course):
    for kind, items in zip(BANK, read(whole_course), strict=True):
        assert len({text for text, _, _ in items}) == 3
        for text, markers, feedback in items:
            assert "Working" in feedback and "<svg" not in text + feedback
            soup = BeautifulSoup(text, "html.parser")
            assert not re.search("Draw|Prove|Show|reason|why", soup.text), kind
            solved = right_answers(kind, soup)
            if kind == "kraft_inequality":
                del solved[1]  # any prefix-free code
            for (labels, marks), answers in zip(parts_in(soup, markers), solved, strict=True):
                for answer in answers:
                    for mark, typed in zip(marks, texts_for(answer, labels), strict=True):
                        wrong = re.sub(r"\d", lambda digit: str(9 - int(digit[0])), typed, count=1)
                        assert mark(typed) and mark(typed.lower()), (kind, typed)
                        assert not mark(wrong if wrong != typed else f"{typed}A"), (kind, typed)


@pytest.mark.slow
@pytest.mark.parametrize("read", [read_moodle, read_canvas])
def test_a_mixture_of_two_tied_answers_is_wrong(read, whole_course):
    text, markers, _ = read(whole_course)[list(BANK).index("huffman_tree")][0]
    first, second = right_answers("huffman_tree", BeautifulSoup(text, "html.parser"))[0]
    mixture = {symbol: min(first[symbol], second[symbol]) for symbol in first}
    assert not markers["blank1"](*texts_for(mixture, ["all"]))


@pytest.mark.parametrize(
    ("value", "within", "right", "wrong"),
    [
        (Fraction(9, 4), 0, "2.25 2,25 9/4 36/16 2.250", "2.2 2.3 2 2.251"),
        (Fraction(2, 3), 0, "2/3 0.667 0,6667 .667", "0.67 0.666"),
        (-0.5, 0, "-0.5 −0,5 -1/2 -.5", "0.5 -1"),
        (3, 0, "3 3.0", "3.1 30"),
        (2.0237, 0.01, "2.02 2,03 2.024 2.015 2.0237", "2.01 2.04 2.0 2"),
    ],
)
def test_the_ways_to_write_a_number(value, within, right, wrong):
    texts = set(number_spellings(value, within))
    assert set(right.split()) <= texts and not set(wrong.split()) & texts


@pytest.fixture
def quiz(tmp_path, huffkit_command):
    def write(name, *options):
        result = huffkit_command("quiz", "--out", tmp_path / name, "--versions", 2, *options)
        assert (result.exit_code, result.stderr) == (0, "")
        return {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}, result.stdout

    return write


def test_a_seed_gives_the_same_quiz_again_and_changes_nothing_on_the_page(quiz, tmp_path):
    first, again, other = (
        quiz(name, "--lectures", 10, "--seed", seed)[0]
        for name, seed in [("first", 1), ("again", 1), ("other", 2)]
    )
    assert first == again
    assert {name for name in first if first[name] != other[name]} == {"moodle.xml", "qti.zip"}
    [exam] = versions_of(BANK["alpha_beta"], seed=1, count=1)
    text = BeautifulSoup(read_moodle(tmp_path / "first")[0][0][0], "html.parser")
    assert right_answers("alpha_beta", text)[1] != [exam.parts[1].answer]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [("--lectures 12", "no lecture 12"), ("--versions 21", "1 to 20"), ("--lectures x", "1,2,4")],
)
def test_a_wrong_option_is_named_and_nothing_is_written(
    options, complaint, tmp_path, huffkit_command
):
    result = huffkit_command("quiz", "--out", tmp_path / "quiz", *options.split())
    assert result.exit_code and complaint in result.stderr and not (tmp_path / "quiz").exists()


def test_an_earlier_quiz_is_never_written_over(quiz, tmp_path, huffkit_command):
    quiz("week", "--lectures", 10)
    assert "is there already" in huffkit_command("quiz", "--out", tmp_path / "week").stderr


@pytest.fixture
def own_questions(tmp_path, monkeypatch):
    toml = 'title = "Bits & <pieces> 1/2"\nlectures = ["01_codes"]\n'
    (tmp_path / "course.toml").write_text(toml, encoding="utf-8")
    (folder := tmp_path / "notebooks/questions").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return folder


def with_blanks(blanks, answer="bits"):
    text = DRAWN.replace("import Markdown", "import Blank, Markdown")
    return text.replace("answer=bits,", f"answer={answer}, blanks={blanks},")


def test_own_questions_are_in_the_lms_files_and_never_on_the_page(own_questions, quiz, tmp_path):
    awkward = "a*b}~#<&\\=]]>"
    (own_questions / "ties.md").write_text(TIES.replace("lecture: 2", ""), encoding="utf-8")
    (own_questions / "decoding.py").write_text(with_blanks("Blank()", repr(awkward)), "utf-8")
    files, said = quiz("out")
    assert "Wrote 3 questions" in said and said.endswith("can mark: ties\n")
    page = BeautifulSoup(files["practice.html"], "html.parser")
    assert page.h1.text == "Bits & <pieces> 1/2: practice" and len(page.select(".kind")) == 3
    assert b"fixed-length" not in files["practice.html"] and b"Ties" not in files["practice.html"]
    for read in (read_moodle, read_canvas):
        text, markers, _ = read(tmp_path / "out")[2][0]
        assert "fixed-length" in text and markers["blank1"](awkward)
        assert not markers["blank1"](awkward.replace("*", "xx"))


def test_an_own_lecture_does_not_get_the_questions_of_ours_with_its_number(own_questions, quiz):
    Path("notebooks/lectures").mkdir()
    Path("notebooks/lectures/05_sound.ipynb").write_text('{"cells": []}', encoding="utf-8")
    Path("course.toml").write_text('lectures = ["05_sound", "10_game_trees"]', encoding="utf-8")
    files, said = quiz("out")
    assert "Wrote 2 questions" in said and b"Lecture 5" not in files["practice.html"]


@pytest.mark.parametrize(
    ("blanks", "answer", "complaint"),
    [
        ("True", "bits", "must be a Blank"),
        ("{'Bits': Blank()}", "{'Bytes': 1}", "whose keys every answer has"),
        ("Blank()", "Markdown('3')", "a number, a text or a list"),
        ("Blank(choices=['yes'])", "'no'", "not one of its blank's choices"),
    ],
)
def test_a_wrong_blank_is_refused(blanks, answer, complaint, own_questions, huffkit_command):
    (own_questions / "entropy_and_redundancy.py").write_text(with_blanks(blanks, answer), "utf-8")
    said = huffkit_command("quiz", "--out", "out").stderr
    assert complaint in said and "entropy_and_redundancy.py" in said


@pytest.mark.parametrize(("topic", "complaint"), [(12, "lecture 12"), ("lz7", "'lz77'")])
def test_practice_names_a_topic_that_it_does_not_have(topic, complaint):
    with pytest.raises(HuffkitError, match=complaint):
        practice(topic)
