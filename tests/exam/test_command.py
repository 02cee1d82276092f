import re

import pytest
from bs4 import BeautifulSoup

from huffkit.course.content import course_folder
from huffkit.course.exam.papers import choose_kinds, kinds_by_lecture

KINDS = kinds_by_lecture()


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
    assert len(texts(paper, "h2")) == sum(map(len, KINDS.values())) >= 12
    assert texts(paper, "h2, .task") == texts(other, "h2, .task") == texts(key, "h2, .task")
    assert not set(texts(paper, "section")) & set(texts(other, "section"))
    assert texts(paper, "section > table, .given") == texts(key, ".part > table, .given")
    assert texts(key, "dt").count("Working") == len(texts(paper, ".task"))
    marks = sum(int(mark.strip("[]")) for mark in texts(paper, ".task .marks"))
    assert f"There are {marks} marks" in paper
    assert "987654" not in paper and not texts(paper, "dl")
    assert not re.search(r"https?:|`|Fraction\(|None", paper + key)


def test_the_options_in_a_key_write_the_same_files_again(exam):
    first = exam("first", "--lectures", "4, 1-2,2", "--questions", 4)
    options = re.search(r"<code>(--seed .*?)</code>", first["keys/key-1.html"])[1].split()
    with_one_more = exam("again", *options, "--versions", 3)
    assert first.items() < with_one_more.items()
    assert exam("other", *options[2:])["papers/paper-1.html"] != first["papers/paper-1.html"]


def test_questions_are_spread_over_the_lectures_that_were_asked_for():
    assert choose_kinds([4, 1, 2], 12, seed=1) == KINDS[1] + KINDS[2] + KINDS[4]
    assert choose_kinds([4, 1, 2], 3, seed=1) == [KINDS[1][0], KINDS[2][0], KINDS[4][0]]
    chosen = {kind for seed in range(99) for kind in choose_kinds(list(KINDS), 12, seed)}
    assert chosen == {kind for kinds in KINDS.values() for kind in kinds}


def test_every_lecture_has_a_question():
    lectures = course_folder().glob("notebooks/lectures/*.ipynb")
    assert {int(path.name[:2]) for path in lectures} <= set(KINDS)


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
