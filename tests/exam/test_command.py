import re
import shlex
from itertools import combinations

import pytest
from bs4 import BeautifulSoup

from huffkit.course.content import course_folder
from huffkit.course.exam.bank import by_lecture, question_bank
from huffkit.course.exam.versions import versions_of

BANK = question_bank()


def on_lecture(number):
    return [entry for entry in BANK.values() if entry.lecture == number]


def files_in(folder):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in paths}


def texts(page, selector):
    return [
        tag.get_text(" ", strip=True) for tag in BeautifulSoup(page, "html.parser").select(selector)
    ]


@pytest.fixture
def exam(tmp_path, huffkit_command):
    def write(name, *options):
        result = huffkit_command("exam", "--out", tmp_path / name, *options)
        assert result.exit_code == 0, result.stderr
        return files_in(tmp_path / name)

    return write


def test_each_version_has_its_own_numbers_and_a_key_to_the_same_questions(exam):
    files = exam("all", "--seed", 987654, "--questions", 99)
    assert list(files) == ["keys/key-1.html", "keys/key-2.html"] + [
        f"papers/paper-{n}.html" for n in (1, 2)
    ]
    key, _, paper, other = files.values()
    assert len(texts(paper, "h2")) == len(BANK) >= 12
    assert texts(paper, "h2, .task") == texts(other, "h2, .task") == texts(key, "h2, .task")
    assert not set(texts(paper, "section")) & set(texts(other, "section"))
    assert texts(paper, ".statement > table, .given") == texts(key, ".part > table, .given")
    assert texts(key, "dt").count("Working") == len(texts(paper, ".task"))
    marks = sum(int(mark.strip("[]")) for mark in texts(paper, ".task .marks"))
    assert f"has {marks} marks" in paper
    assert "987654" not in paper and not texts(paper, "dl")
    assert not re.search(r"https?:|`|Fraction\(|None", paper + key)


def test_the_options_in_a_key_write_the_same_files_again(exam):
    cover = "--title", "Ada's <b>resit</b>", "--date", "1 June", "--duration", 75
    first = exam("first", "--lectures", "4, 1-2,2", "--questions", 4, "--versions", 3, *cover)
    options = shlex.split(*texts(first["keys/key-1.html"], ".options"))
    assert exam("again", *options) == first
    more, paper = exam("more", *options, "--versions", 4), first["papers/paper-3.html"]
    assert more["papers/paper-3.html"] == paper != exam("new", *options[2:])["papers/paper-3.html"]
    heading, date, rules = texts(paper, "header > *")
    assert (heading, date) == ("Ada's <b>resit</b>, version 3", "1 June")
    assert "you have\n75 minutes" in rules and "<b>resit" not in paper


def test_questions_are_asked_by_name_in_the_order_given(exam, huffkit_command):
    paper = exam("named", "--questions", "packing, decoding")["papers/paper-1.html"]
    assert texts(paper, "h2") == ["1. Packing bits 6 marks", "2. Decoding 4 marks"]
    assert re.search(
        r"^packing +4 +6  Packing bits$", huffkit_command("exam", "--list").stdout, re.M
    )


def test_questions_are_spread_over_the_lectures_that_were_asked_for():
    assert by_lecture([4, 1, 2], 12, seed=1) == on_lecture(1) + on_lecture(2) + on_lecture(4)
    assert by_lecture([4, 1, 2], 3, seed=1) == [on_lecture(number)[0] for number in (1, 2, 4)]
    assert {entry.name for seed in range(30) for entry in by_lecture([], 18, seed)} == set(BANK)


@pytest.mark.parametrize("seed", [752052714, 1, 2, 3])
def test_versions_do_not_share_an_entropy(seed):
    versions = versions_of(BANK["entropy_and_redundancy"], seed, 4)
    for parts in zip(*(question.parts for question in versions), strict=True):
        assert all(abs(a.answer - b.answer) > 0.01 for a, b in combinations(parts, 2))
    first, second = versions_of(BANK["wrong_code"], seed, 2)
    assert first.parts[1].answer["H"] != second.parts[1].answer["H"]


def test_an_answer_that_has_to_repeat_is_reported(tmp_path, huffkit_command):
    options = "exam", "--seed", 1, "--questions", "decoding,layout", "--out"
    assert "share" not in huffkit_command(*options, tmp_path / "two").stdout
    assert "an answer to 2(b)," in huffkit_command(*options, tmp_path / "b", "--versions", 5).stdout


def test_every_lecture_has_two_questions():
    lectures = course_folder().glob("notebooks/lectures/*.ipynb")
    assert min(len(on_lecture(int(path.name[:2]))) for path in lectures) >= 2


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--lectures 1,12", "no lecture 12"),
        ("--lectures one", "1,2,4"),
        ("--lectures 4-2", "1,2,4"),
        ("--lectures=", "1,2,4"),
        ("--versions 0", "number of versions"),
        ("--versions 21", "20"),
        ("--questions 0", "--questions"),
        ("--questions=", "--questions"),
        ("--questions lz7", "Did you mean 'lz77'?"),
        ("--questions lz77,lz77", "twice"),
        ("--questions lz77 --lectures 2", "not both"),
        ("--duration 0", "--duration"),
    ],
)
def test_a_wrong_option_is_named_and_nothing_is_written(
    options, complaint, tmp_path, huffkit_command
):
    result = huffkit_command("exam", "--out", tmp_path / "exam", *options.split())
    assert result.exit_code and complaint in result.stderr
    assert not (tmp_path / "exam").exists()


def test_an_earlier_exam_is_never_written_over(exam, tmp_path, huffkit_command):
    earlier = exam("june", "--lectures", 2)
    assert "is there already" in huffkit_command("exam", "--out", tmp_path / "june").stderr
    assert files_in(tmp_path / "june") == earlier
