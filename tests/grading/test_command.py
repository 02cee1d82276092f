"""`huffkit grade`, and what it writes."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
from urllib.parse import unquote

import psutil
import pytest
from bs4 import BeautifulSoup
from click.testing import CliRunner
from handing_in import (
    METHODS,
    MODULE,
    NOTEBOOK,
    WRONG_DECODE,
    decode_that,
    graded_here,
    lay_out,
    module,
    rows_in,
    zipped,
)
from waiting import eventually, is_over

from huffkit.cli import main
from huffkit.course import load_assignment
from huffkit.course.content import PACKAGE
from huffkit.course.grading import Grade
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.report.spreadsheet import edition_of, from_text, grades_csv
from huffkit.plots import style

MARKUP = "<script>alert(1)</script>"
ODD_NAME = "<b>é&%20#_15_905_a.py"
CLASS = {
    "ahab_LATE_11_901_huffman_trees-1.ipynb": NOTEBOOK,
    "flask_12_902_HuffmanTree.py": module(decode=WRONG_DECODE),
    "flask_12_903_HuffmanTreeNode-1.py": "from huffkit import HuffmanTreeNode\nprint('mine')",
    "pip_14_904_essay.pdf": "%PDF",
    ODD_NAME: f"print({MARKUP!r})\n" + module(decode=decode_that(f"raise OSError({MARKUP!r})")),
    "stubb_16_906_a.py": "from huffkit import HuffmanTree",
    "=1+1_17_907_a.zip": zipped({"a.py": MODULE}),
}
# A background job inherits an ignored SIGINT, and one under `nohup` an ignored SIGHUP.
IN_THE_FOREGROUND = """\
import signal
from huffkit.cli import main
signal.signal(signal.SIGHUP, signal.SIG_DFL)
main()
"""
OWN_EXERCISE = """\
from huffkit.course import Assignment, expect

assignment = Assignment("doubles", "Doubles")


@assignment.part("double", 2.5).check("add it to itself.", draw=lambda rng: rng.randint(1, 99))
def doubles(double, n):
    expect(double(n), 2 * n)
"""


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """The output folder for a Canvas download, and what the command printed."""
    folder = lay_out(tmp_path_factory.mktemp("class"), {"submissions.zip": zipped(CLASS)})
    words = ["grade", "huffman_trees", folder / "submissions.zip", "--out", folder / "out"]
    result = CliRunner().invoke(main, [*map(str, words), "--seed", "86421"], catch_exceptions=False)
    assert result.exit_code == 0
    return folder / "out", result


def page(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def record(folder):
    return json.loads((folder / "run.json").read_text(encoding="utf-8"))


@pytest.mark.slow
def test_the_gradebook(marked):
    assert (marked[0] / "grades.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "submission,status,score,max_score," + ",".join(METHODS),
        f"{ODD_NAME},graded,75,100,10,15,25,15,10,0",
        "'=1+1_17_907_a.zip,graded,100,100,10,15,25,15,10,25",
        "ahab_LATE_11_901_huffman_trees-1.ipynb,graded,100,100,10,15,25,15,10,25",
        "flask_12_902_HuffmanTree.py,graded,75,100,10,15,25,15,10,0",
        "pip_14_904_essay.pdf,ungraded,,100,,,,,,",
        "stubb_16_906_a.py,graded,0,100,0,0,0,0,0,0",
    ]


@pytest.mark.slow
def test_the_terminal_shows_progress_the_seed_and_what_needs_a_person(marked):
    _, result = marked
    assert "[6/6]" in result.stderr
    assert "--seed 86421" in result.stdout
    assert "essay.pdf is a PDF" in result.stdout
    assert "stubb_16_906_a.py: Hands in huffkit's own code" in result.stdout


@pytest.mark.slow
def test_the_summary(marked):
    summary = page(marked[0] / "summary.html")
    concerns, parts, everyone = (table.select("tr:has(td)") for table in summary("table"))
    assert [row.a.text for row in concerns] == ["<b>é&%20#", "pip", "stubb", "<b>é&%20#"]
    assert "May be copied" in concerns[-1].text
    assert (parts[0].b.text, parts[0]("td")[1].text) == ("decode", "3 of 5")
    assert [tile.p.text for tile in summary.select(".tiles div")] == [
        "5",
        "1",
        "70 of 100",
        "75 of 100",
    ]
    assert [row.a.text[:4] for row in everyone if row.select(".late")] == ["ahab"]
    assert "86421" in summary.text


@pytest.mark.slow
def test_each_link_leads_to_that_students_feedback(marked):
    links = page(marked[0] / "summary.html").select("a[title]")
    assert len({link["href"] for link in links}) == 6
    for link in links:
        feedback = page(marked[0] / unquote(link["href"]))
        assert link["title"] in feedback.title.text
        assert "86421" not in feedback.text


@pytest.mark.slow
def test_feedback_says_why(marked):
    def said(name):
        return page(marked[0] / "feedback" / f"{name}.html").main.text

    assert all(words in said("flask_12_902_HuffmanTree.py") for words in ["gave '?'", "mine"])
    assert "is a PDF" in said("pip_14_904_essay.pdf")
    assert "library's own" in said("stubb_16_906_a.py")


@pytest.mark.slow
def test_names_and_output_stay_text(marked):
    pages = [page(path) for path in marked[0].rglob("*.html")]
    assert not any(each("script") for each in pages)
    [theirs] = [each for each in pages if ODD_NAME in each.title.text]
    assert theirs.main.text.count(MARKUP) >= 2


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        *[(f"{start}a.py", f"'{start}a.py") for start in ["=", "+", "-", "@", " ="]],
        ("\ta.py", '"\'\ta.py"'),
        ("a;=1.py", '"a;=1.py"'),
        ('a,"b".py', '"a,""b"".py"'),
        ("a-b=c.py", "a-b=c.py"),
    ],
)
def test_a_name_is_never_a_formula(name, cell):
    data = grades_csv(edition_of([Row(Student(name), Grade(name, 100), 0, [])], [], []), [])
    assert from_text(next(csv.reader([cell]))[0]) == name
    assert data.decode("ascii").splitlines()[1].startswith(cell + ",")


@pytest.mark.slow
def test_excel_is_told_of_utf_8(marked):
    assert (marked[0] / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfsubmission,")


def test_the_pages_use_the_colours_of_the_figures():
    sheet = (PACKAGE / "course/grading/report/templates/style.css").read_text(encoding="utf-8")
    colours = dict(re.findall(r"--([a-z-]+): (#\w+)", sheet))
    assert colours["blue"] == style.BLUE
    assert colours == {name: getattr(style, name.upper().replace("-", "_")) for name in colours}


@pytest.mark.parametrize("out", ["marks", ""])
@pytest.mark.slow
def test_running_again_inside_the_class_folder_loses_nothing(huffkit_command, tmp_path, out):
    lay_out(tmp_path, {"a.py": MODULE})
    command = ["grade", "huffman_trees", tmp_path, "--out", (out := tmp_path / out)]
    huffkit_command(*command)
    lay_out(out, {"grades.csv": "changed by hand"})
    huffkit_command(*command)
    assert "Moved the earlier results" in huffkit_command(*command).stdout
    assert list(rows_in(out)) == ["a.py"]
    assert (out / "earlier/1/grades.csv").read_bytes() == b"changed by hand"
    assert (out / "earlier/2/feedback/a.py.html").exists()
    assert len({record(folder)["seed"] for folder in (out, *out.glob("earlier/*"))}) == 3


def test_names_that_differ_only_in_capitals_have_a_page_each(huffkit_command, tmp_path):
    lay_out(tmp_path, {"x/a.pdf": "%PDF", "y/A.pdf": "%PDF"})
    huffkit_command("grade", "huffman_trees", tmp_path, "--out", tmp_path / "out")
    assert len({path.name.lower() for path in tmp_path.glob("out/feedback/*")}) == 2


def test_an_instructors_own_assignment(huffkit_command, tmp_path, monkeypatch):
    answers = {"in/a.py": "def double(n): return n + n", "in/b.py": "def double(n): return n"}
    monkeypatch.chdir(lay_out(tmp_path, answers | {"huffkit_exercises/doubles.py": OWN_EXERCISE}))
    huffkit_command("grade", "doubles", "in", "--out", "out")
    assert [row["double"] for row in rows_in(tmp_path / "out").values()] == ["2.5", "0"]


@pytest.mark.slow
def test_a_part_can_ask_for_more_time(huffkit_command, tmp_path):
    patient = OWN_EXERCISE.replace("2.5)", "2.5, time_factor=20)").replace("99))", "99), draws=1)")
    slow = "import time\ndef double(n):\n    time.sleep(1.5)\n    return n + n"
    lay_out(tmp_path, {"doubles.py": patient, "a.py": slow})
    words = [tmp_path / "doubles.py", tmp_path / "a.py", "--out", tmp_path / "out"]
    huffkit_command("grade", *words, "--time-limit", "0.5")
    assert rows_in(tmp_path / "out")["a.py"]["score"] == "2.5"


def test_a_fault_in_the_checks_is_not_the_students_zero(huffkit_command, tmp_path):
    faulty = OWN_EXERCISE.replace("expect(double(n)", "expect(n / 0")
    lay_out(tmp_path, {"doubles.py": faulty, "a.py": "def double(n): return n + n"})
    huffkit_command("grade", tmp_path / "doubles.py", tmp_path / "a.py", "--out", tmp_path / "out")
    assert rows_in(tmp_path / "out")["a.py"]["score"] == ""
    assert "the check doubles is at fault" in record(tmp_path / "out")["ungraded"]["a.py"]


def test_a_draft_does_not_count_in_place_of_one_that_could_not_be_marked(tmp_path):
    """Only the right answer gets as far as the fault in the check."""
    faulty = OWN_EXERCISE + "    misspelt\n"
    drafts = {
        "ada/final.py": "def double(n): return n + n",
        "ada/old.py": "def double(n): return 0",
    }
    lay_out(tmp_path, drafts | {"doubles.py": faulty})
    grade = graded_here(load_assignment(tmp_path / "doubles.py"), tmp_path / "ada")
    assert grade.score is None and "the check doubles is at fault" in grade.reason


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["huffman_tree", "a.py", "--out", "out"], "no assignment called"),
        (["huffman_trees", "a.py", "b.py", "--out", "out"], "no file or folder called b.py"),
        (["huffman_trees", "a.py", "--out", "a.py"], "cannot write in a.py"),
    ],
)
def test_bad_input_gets_one_line(huffkit_command, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(lay_out(tmp_path, {"a.py": MODULE}))
    result = huffkit_command("grade", *words)
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert message in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.py"]


@pytest.mark.slow
def test_accents_under_an_ascii_locale(tmp_path):
    lay_out(tmp_path, {"é/zoë.py": MODULE, "é/chloé.zip": zipped({"鯨/é.py": MODULE})})
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "huffkit", "grade", "huffman_trees", "é", "--out", "ô"]
    subprocess.run(command, cwd=tmp_path, env=ascii_only, check=True)
    scores = {name: row["score"] for name, row in rows_in(tmp_path / "ô").items()}
    assert scores == {"chloé.zip": "100", "zoë.py": "100"}


@pytest.mark.skipif(os.name == "nt", reason="it sends signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
@pytest.mark.slow
def test_an_interrupted_run_keeps_what_it_finished(tmp_path, how):
    stall = f"open({str(tmp_path / 'begun')!r}, 'w'); import time; time.sleep(1000)\n" + MODULE
    lay_out(tmp_path, {"in/a.py": MODULE, "in/b.py": stall, "in/c.py": MODULE})
    options = ["--out", "out", "--jobs", "1", "--time-limit", "1000"]
    command = [sys.executable, "-c", IN_THE_FOREGROUND, "grade", "huffman_trees", "in", *options]
    out, environment = tmp_path / "out", os.environ | {"TMPDIR": str(tmp_path)}
    with psutil.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.PIPE) as run:
        eventually((tmp_path / "begun").exists)
        eventually(lambda: "a.py" not in record(out)["waiting"])  # that file is written last
        [worker] = run.children()
        run.send_signal(getattr(signal, how))
        _, errors = run.communicate(timeout=60)
    assert {name: row["score"] for name, row in rows_in(out).items()} == {"a.py": "100"}
    assert (out / "feedback/a.py.html").exists() and not record(out)["finished"]
    assert "did not finish" in page(out / "summary.html").text
    eventually(lambda: is_over(worker.pid))
    if how != "SIGKILL":
        assert (run.returncode, list(tmp_path.glob("huffkit-*"))) == (1, [])
        assert b"holds the 1 of 3 that were done" in errors


def test_grading_loads_no_matplotlib(supervised):
    probe = "import sys; print({'matplotlib', 'IPython', 'jinja2', 'pooch'} & {*sys.modules})\n"
    assert supervised(probe + MODULE, "a.py").output == "set()\n"
