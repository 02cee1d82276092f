"""An instructor's own questions, starting from the two examples in the manual."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from teaching import SECRET, everything_in, own_questions

MANUAL = (Path(__file__).parents[2] / "docs/exams.md").read_text(encoding="utf-8")
TIES, DRAWN = re.findall(r"```(?:markdown|python)\n(.*?)```", MANUAL, re.DOTALL)
SHORT = "# Short (1 mark)\n\nWhy?\n\n## Answer\n\nBecause.\n"


@pytest.fixture
def course(tmp_path, monkeypatch):
    """The folder of questions in a course of two lectures, which is the working folder."""
    toml = 'title = "Data compression"\nlectures = ["01_codes", "02_huffman_trees"]\n'
    (tmp_path / "course.toml").write_text(toml, encoding="utf-8")
    (folder := tmp_path / "notebooks/questions").mkdir(parents=True)
    (folder / "ties.md").write_text(TIES, encoding="utf-8")
    (folder / "fixed_length.py").write_text(DRAWN, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return folder


@pytest.fixture
def exam(course, huffkit_command, tmp_path_factory):
    """Write an exam, and return its two papers and its first key."""

    def write(*options):
        out = tmp_path_factory.mktemp("exam")
        result = huffkit_command("exam", "--out", out, "--seed", 5, *options)
        assert (result.exit_code, result.stderr) == (0, "")
        names = "papers/paper-1.html", "papers/paper-2.html", "keys/key-1.html"
        return [BeautifulSoup((out / name).read_bytes(), "html.parser") for name in names]

    return write


def titles(page):
    return [heading.contents[0].strip().partition(". ")[2] for heading in page.select("h2")]


def test_an_exam_follows_the_course_and_takes_its_questions_first(exam, course):
    (course / "short.md").write_text(SHORT, encoding="utf-8")
    paper, _, _ = exam("--questions", 5)
    assert paper.h1.text == "Data compression: exam, version 1"
    ours = "Entropy and redundancy", "Building a Huffman tree"
    assert titles(paper) == [ours[0], "A fixed-length code", ours[1], "Ties", "Short"]
    assert "calculator" not in paper.text
    assert titles(exam("--lectures", 2, "--questions", 2)[0]) == [ours[1], "Ties"]


def test_answers_are_only_in_the_key(exam):
    paper, other, key = exam("--questions", "ties,fixed_length")
    assert "The paper has 7 marks" in paper.text and len(paper.select("mfrac")) == 4
    assert [room["style"][8:] for room in paper.select(".room")] == ["36mm", "72mm", "18mm"]
    assert "can arise" in key.text and "can arise" not in str(paper)
    assert paper.select(".statement")[0] == other.select(".statement")[0]
    symbols = int(paper.select_one(".given").text.split()[-1])
    bits = int(key.select("dl")[-1].dd.text)
    assert 2 ** (bits - 1) < symbols < 2**bits and paper.select(".given") != other.select(".given")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_notepad_reads_the_same(exam, course, encoding):
    clean = exam("--questions", "ties,fixed_length")
    for path in course.iterdir():
        path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert exam("--questions", "ties,fixed_length") == clean


def test_code_and_html_stay_text_and_a_picture_is_inside_the_page(exam, course):
    task = "Is List<int> <script>x()</script>?<!-- say no -->\n\n```\n# a comment\n```\n![a](a.svg)"
    (course / "a.svg").write_text("<svg/>", encoding="utf-8")
    (course / "decoding.md").write_text(SHORT.replace("Why?", task), encoding="utf-8")
    paper, _, _ = exam("--lectures", 1)
    assert "Decoding" not in titles(paper) and "Short" in titles(paper)
    assert "Is List<int> <script>x()</script>?" in paper.text and "# a comment" in paper.text
    assert paper.img["src"].startswith("data:") and "say no" not in str(paper)


@pytest.mark.parametrize(
    ("name", "text", "complaint"),
    [
        (
            "a.md",
            TIES.replace("### Answer", "### Solution"),
            "a.md, line 11: expected '### Answer'",
        ),
        ("a.md", SHORT.replace("## Answer", "**Answer**"), "a.md, line 1: this needs an answer"),
        ("a.md", SHORT + "## Part (1 mark)\n### Answer", "line 8: the headings can be"),
        ("a.md", TIES.replace(" (2 marks)", ""), "line 7: give the marks"),
        ("a.md", TIES.replace("2 marks", "0 marks"), "marks above 0"),
        ("a.md", TIES.replace("12 lines", "99 lines"), "0 to 35 lines"),
        ("a.md", TIES.replace("lecture: 2", "lecture: 01_code"), "Did you mean '01_codes'?"),
        ("a.md", SHORT.replace("Why?", "![a](lost.png)"), "no picture lost.png"),
        ("a.md", "", "must begin with '# Title'"),
        ("a.md", "# Title\nWhy?", "has no marks"),
        ("7.md", SHORT, "cannot take a number"),
        ("ties.py", DRAWN, "have the same name"),
        ("a.py", "", "must define question(rng)"),
        ("a.py", "def question(rng):\n    1 / 0", "a.py, line 2: ZeroDivisionError"),
        ("a.py", "def question(rng): pass", "returned None in all"),
        ("a.py", "def question(rng): return 3", "not int"),
        ("a.py", DRAWN.replace('"the value": 1', '"the value": bits'), "same parts and marks"),
        ("a.py", DRAWN.replace("[part]", "part"), "a list of Part"),
    ],
)
def test_a_faulty_question_is_named_and_nothing_is_written(
    course, huffkit_command, name, text, complaint
):
    (course / name).write_text(text, encoding="utf-8")
    result = huffkit_command("exam", "--out", "june", "--seed", 5, "--questions", 3)
    assert result.exit_code == 1 and complaint in result.stderr
    assert not Path("june").exists()


@pytest.mark.slow
def test_a_release_holds_none_of_them_and_its_module_follows_the_course(course, huffkit_command):
    own_questions(Path())
    with Path("course.toml").open("a", encoding="utf-8") as file:
        file.write('[assignments.huffman_trees]\ndrop = ["getRoot"]\npoints = { decode = 40 }')
    assert huffkit_command("exam", "--list").stdout.count(SECRET.decode()) == 4
    result = huffkit_command("release", "--out", "out")
    assert result.exit_code == 0, result.stderr
    files = dict(everything_in(Path("out/huffkit-for-students.zip").read_bytes()))
    assert "huffkit/bundled/notebooks/questions/trees.py" in files  # so the wheel was opened
    assert files["huffkit-course/practice.html"].count(b"<h2>Lecture ") == 2
    assert not [name for name in files if SECRET in files[name] or "ties.md" in name]

    for name in (name for name in files if "_module/" in name):
        Path(Path(name).name).write_bytes(files[name])
    command = sys.executable, "test_HuffmanTree.py"
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert "Ran 5 tests" in run.stderr and run.stdout.endswith("huffman_trees: 0 of 105 points\n")
