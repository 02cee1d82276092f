"""`huffkit grade` from an LMS's download to its upload, and `--update` afterwards."""

import csv
import json
import zipfile
from pathlib import Path

import nbformat
import pytest
from downloads import NB, PEOPLE, WRONG, blackboard, blackboard_sheet, canvas, folders, moodle
from handing_in import NOTEBOOK, lay_out, rows_in, zipped


@pytest.fixture
def grade(huffkit_command, tmp_path, monkeypatch):
    """Lay out files, grade them into `out`, and return what was printed."""
    monkeypatch.chdir(tmp_path)

    def run(files, *words, status=0):
        lay_out(tmp_path, files)
        result = huffkit_command("grade", "huffman_trees", *words, "--out", "out")
        assert result.exit_code == status, result.stderr
        return result.stderr if status else result.stdout

    return run


def table(name, encoding="utf-8-sig", **style):
    with Path("out", name).open(encoding=encoding, newline="") as file:
        return list(csv.reader(file, **style))


def scores():
    return {name: row["score"] for name, row in rows_in(Path("out")).items()}


def record():
    return json.loads(Path("out/run.json").read_bytes())


@pytest.mark.slow
def test_blackboard_there_and_back(grade):
    sheet = "".join("\t".join(line) + "\r\n" for line in blackboard_sheet(PEOPLE)).encode("utf-16")
    files = {"in.zip": zipped(blackboard(PEOPLE)), "gc.xls": sheet}
    said = grade(files, "in.zip", "--gradebook", "gc.xls")
    assert [line[:2] + line[3:5] for line in table("students.csv")] == [
        ["student", "id", "late", "score"],
        ["Anne-Marie de la Tour", "a_tour", "", "100"],
        ["Pip O'Neil", "pip-o", "", "100"],
        ["Zoë Núñez", "zn3", "", "75"],
    ]
    assert "resubmitted" in table("students.csv")[1][5]
    assert [line[6] for line in table("upload.xls", "utf-16", delimiter="\t")[1:]] == [
        "10",
        "10",
        "7.5",
    ]
    summary = Path("out/summary.html").read_text(encoding="utf-8")
    assert "3 students from Blackboard" in said and "3 students from Blackboard" in summary
    assert all(words in summary for words in ["latest attempt counts", "a receipt", "3 of 3"])


def test_a_bad_sheet_is_refused_before_anything_is_graded(grade):
    said = grade({"a.py": "", "s.csv": "a,b"}, "a.py", "--gradebook", "s.csv", status=1)
    assert "not a gradebook" in said and not Path("out").exists()


@pytest.mark.slow
def test_feedback_for_moodle(grade):
    grade({"in.zip": zipped(moodle(PEOPLE[2:], "_"))}, "in.zip")
    with zipfile.ZipFile("out/feedback.zip") as archive:
        page = archive.read("Zoë Núñez_103_assignsubmission_file_/feedback.html")
    assert [page] == [path.read_bytes() for path in Path("out/feedback").iterdir()]


@pytest.mark.slow
def test_feedback_for_canvas_opens_under_the_name_of_the_students_file(grade):
    files = canvas(PEOPLE[1:]) | {"flask_5_6_a.zip": zipped({}), "stubb_7_text.html": "<p>"}
    grade({"in.zip": zipped(files)}, "in.zip")
    with zipfile.ZipFile("out/feedback.zip") as archive:
        packed, notebook, module = names = archive.namelist()
        assert set(names) < files.keys()
        assert zipfile.ZipFile(archive.open(packed)).namelist() == ["feedback.html"]
        [cell] = nbformat.reads(archive.read(notebook).decode(), 4).cells
        assert all(words in cell.source for words in ["75 of 100", "0 of 25", "gave '?'"])
        assert b"# 100 of 100 points" in archive.read(module)


@pytest.mark.slow
def test_an_update_replaces_and_adds_rows_and_keeps_edits(grade):
    grade({"in.zip": zipped(folders(PEOPLE))}, "in.zip", "--time-limit", "20")
    seed, edited = record()["seed"], Path("out/grades.csv").read_text(encoding="utf-8")
    edited = (
        edited.replace("py,graded,100", "py,graded,88.5").replace(",", ";").replace("8.5", "8,5")
    )
    late = {"zn3/mine.ipynb": NOTEBOOK, "ned.ipynb": WRONG, "out/grades.csv": edited}
    said = grade(late, "zn3", "ned.ipynb", "--update")
    assert scores() == {
        f"a_tour/{NB}": "100",
        "ned.ipynb": "75",
        "pip-o/HuffmanTree.py": "88.5",
        "mine.ipynb": "100",
    }
    assert f"Rows replaced: zn3/{NB} (75, now 100)." in said and "Rows added: ned.ipynb." in said
    assert "edited" in table("students.csv")[4][5]
    assert (record()["seed"], record()["limits"]["seconds"], record()["finished"]) == (
        seed,
        20,
        True,
    )
    assert len(list(Path("out/feedback").iterdir())) == 4
    assert Path("out/earlier/1/grades.csv").read_text(encoding="utf-8") == edited
