"""One release, from an instructor's course folder, tried by each of those who get a part of it."""

import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
import zipfile
from contextlib import chdir

import click
import nbformat
import pytest
from teaching import OWN_ANSWER, everything_in, own_master
from try_install import ROOT, User

from huffkit.course import assignment_names, built_in, load_assignment, run_part
from huffkit.course.grading import grade_submission
from huffkit.course.materials.copies import SOLUTION, read_notebook, with_nbgrader_metadata
from huffkit.course.release import module_form, release
from huffkit.course.syllabus import syllabus
from huffkit.errors import HuffkitError

SEED = 918273645
MASTERS = sorted(ROOT.glob("notebooks/solutions/*.ipynb"))
TREES = ROOT / "notebooks/solutions/huffman_trees.ipynb"
needs_bash = pytest.mark.skipif(os.name == "nt", reason="Gradescope's scripts are for Linux")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("teaching") / "mon cours é"
    shutil.copytree(ROOT / "notebooks", folder / "notebooks")
    shutil.copytree(ROOT / "data", folder / "data")
    shutil.copy(TREES, folder / "notebooks/assignments")  # the instructor tried the assignment
    own_master(folder)
    with chdir(folder / "notebooks"):
        release(folder / "out", seed=SEED)
    return folder


@pytest.fixture
def student(course, tmp_path):
    shutil.unpack_archive(course / "out/huffkit-for-students.zip", tmp_path)
    return with_its_wheel(tmp_path / "huffkit-course")


def with_its_wheel(folder):
    """A user in `folder`, whose huffkit is the wheel that lies there."""
    [wheel] = folder.glob("*.whl")
    shutil.unpack_archive(wheel, folder / ".packages", "zip")
    return User(sys.executable, folder, {"PYTHONPATH": str(folder / ".packages")})


def names_in(folder):
    return {path.name for path in folder.iterdir()}


def edited(notebook, changes, path):
    notebook = read_notebook(notebook)
    for old, new in changes.items():
        [cell] = [cell for cell in notebook.cells if old in cell.source]
        cell.source = cell.source.replace(old, new)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    return path


def half_right(notebook, path):
    """huffman_trees with one part blank and one that is right only for short messages."""
    changes = {'return "".join(symbols)': 'return "".join(symbols[:3])'}
    return edited(notebook, changes | {"return parent": "raise NotImplementedError()"}, path)


def right_only_for_the_seed(course, notebook, path):
    """An answer to `doubling` that knows the one input which SEED draws, and earns 6 of 9."""
    asked = []
    part = load_assignment(course / "huffkit_exercises/doubling.py")["double"]
    run_part(part, {"double": lambda n: asked.append(n) or 2 * n}, SEED)
    return edited(notebook, {"return 2 * n": f"return 2 * n * (n in (1, 2, {max(asked)}))"}, path)


# What is written


def test_every_assignment_is_released_under_a_plain_name(course):
    names = {*assignment_names(), "doubling"}
    assert names_in(course / "out") == {"huffkit-for-students.zip", "instructors-only"}
    secret = course / "out/instructors-only"
    assert names_in(secret / "gradescope") == {f"{name}-autograder.zip" for name in names}
    assert names_in(secret / "nbgrader/source") == names
    assert str(SEED) in (secret / "README.md").read_text(encoding="utf-8")


def test_students_get_no_solution_and_no_seed(course):
    files = list(everything_in((course / "out/huffkit-for-students.zip").read_bytes()))
    assert not [name for name, data in files if str(SEED).encode() in data or "solutions" in name]
    work = [(name, data) for name, data in files if "assignments/" in name or "_module/" in name]
    assert len(work) > 2 * len(MASTERS)
    assert not [name for name, data in work if b" SOLUTION" in data]
    sources = "".join(cell.source for cell in read_notebook(TREES).cells)
    answers = {
        line.strip() for found in SOLUTION.finditer(sources) for line in found[0].split("\n")
    }
    telling = [line.encode() for line in answers if len(line) > 40 and '"' not in line]
    assert telling and not [name for name, data in work for line in telling if line in data]


def test_the_command_releases_only_what_is_named(tmp_path, huffkit_command, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        "Released huffman_trees." in huffkit_command("release", "huffman_trees", "--out=a").stdout
    )
    names = [
        name for name, _ in everything_in((tmp_path / "a/huffkit-for-students.zip").read_bytes())
    ]
    assert {name.split("/")[-1] for name in names if "/assignments/" in name} == {TREES.name}

    again = huffkit_command("release", "--out=a")
    assert again.exit_code == 1 and "is there already" in again.stderr
    assert "'trees' has no master" in huffkit_command("release", "trees", "--out=b").stderr


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        ("def double(n):\n    return 2 * n", "no BEGIN SOLUTION marker"),
        (OWN_ANSWER + "\n### BEGIN SOLUTION\nsecret = 1", "must pair each"),
    ],
)
def test_a_master_that_would_leak_stops_the_release(tmp_path, monkeypatch, answer, complaint):
    own_master(tmp_path, answer)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(HuffkitError, match=complaint):
        release(tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_full_disk_leaves_nothing(tmp_path, monkeypatch):
    real_open = type(tmp_path).open

    def open_until_full(path, mode="r", *args, **options):
        if "gradescope" in path.parts:
            raise OSError(28, "No space left on device")
        return real_open(path, mode, *args, **options)

    monkeypatch.setattr(type(tmp_path), "open", open_until_full)
    with pytest.raises(HuffkitError, match="No space left"):
        release(tmp_path / "new" / "out", ["huffman_trees"])
    assert names_in(tmp_path) == set()


# The students' zip


@pytest.mark.slow
def test_pip_installs_the_wheel_and_lab_restores_what_was_released(student, novel):
    assert (student.folder / "data/moby_dick.txt").read_bytes() == novel.encode("utf-8")
    shutil.rmtree(student.folder / ".packages")
    [wheel] = student.folder.glob("*.whl")
    student.run("-m", "pip", "install", "--no-deps", "--no-index", "--target=.packages", wheel)
    (student.folder / "notebooks/assignments/doubling.ipynb").unlink()
    assert "Files added: 1." in student.run("-m", "huffkit", "lab", "--copy-only")
    assert "huffkit_exercises" in student.run(
        "-c", "import huffkit.course as c; print(c.load_assignment('doubling').file.parent.name)"
    )


@pytest.fixture
def module(student):
    """A student in the module's folder, whose HuffmanTree.py holds the master's answers."""
    listing = syllabus().assignments["huffman_trees"]
    folder = student.folder / "huffman_trees_module"
    answers = module_form.module(read_notebook(TREES), listing)
    (folder / "HuffmanTree.py").write_bytes(answers)
    return User(student.python, folder, student.settings)


@pytest.mark.slow
def test_the_blank_module_is_not_attempted(student):
    with pytest.raises(
        click.ClickException, match="(?s)decode: not attempted.*huffman_trees: 0 of 100 points"
    ):
        student.run("-m", "pytest")


@pytest.mark.slow
def test_the_filled_module_passes_its_tests(module):
    assert "huffman_trees: 100 of 100 points" in module.run("-m", "pytest")


def test_a_cs_3430_program_and_its_pickle_work_beside_the_module(module, course_files):
    program = """
import pickle, sys
from HuffmanTree import HuffmanTree
from HuffmanTreeNode import HuffmanTreeNode
from BinHuffmanTree import BinHuffmanTree
from CharFreqMap import CharFreqMap

chapter = sys.argv[1] + "/moby_dick_ch01"
counts = CharFreqMap.computeCharFreqMap(chapter + ".txt")
nodes = HuffmanTree.freqMapToListOfHuffmanTreeNodes(counts)
tree = HuffmanTree.fromListOfHuffmanTreeNodes(nodes, dbg=False)
BinHuffmanTree(root=tree.getRoot()).encodeTextFromFileToFile(chapter + ".txt", "mine")
print(pickle.load(open(chapter + "_bht.bin", "rb")).decodeTextFromFile("mine")[:10])
pair = HuffmanTree.findTwoLowestWeightNodes(list(map(HuffmanTreeNode, "abc", [3, 2, 1])))
HuffmanTree.displayHuffmanTree(HuffmanTree(HuffmanTree.mergeTwoNodes(*pair)))
"""
    opening = (course_files / "moby_dick_ch01.txt").read_text(encoding="utf-8")[:10]
    printed = module.run("-c", program, course_files.resolve())
    assert printed == f"{opening}\n{{'b', 'c'}}:3\n\t{{'c'}}:1\n\t{{'b'}}:2\n"
    theirs = (course_files / "moby_dick_ch01.bin").read_bytes()
    assert (module.folder / "mine.bin").read_bytes() == theirs


# Gradescope


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n", encoding="utf-8")
    path.chmod(0o755)


@pytest.fixture
def gradescope(course, tmp_path):
    """Lay out /autograder as Gradescope does, with our Python for the one that setup.sh makes."""

    def run_autograder(name):
        zipped = course / f"out/instructors-only/gradescope/{name}-autograder.zip"
        shutil.unpack_archive(zipped, tmp_path / "source")
        assert zipfile.ZipFile(zipped).getinfo("run_autograder").external_attr >> 16 & 0o100
        script(tmp_path / "source/venv/bin/python", f'exec {shlex.quote(sys.executable)} "$@"')
        settings = with_its_wheel(tmp_path / "source").settings | {"AUTOGRADER": str(tmp_path)}
        command = ["bash", "source/run_autograder"]
        subprocess.run(command, cwd=tmp_path, env=os.environ | settings, check=True)
        return json.loads((tmp_path / "results/results.json").read_bytes())

    return run_autograder


@needs_bash
@pytest.mark.slow
def test_gradescope_gives_the_marks_of_huffkit_grade(gradescope, tmp_path):
    work = half_right(TREES, tmp_path / "submission/my answers (1).ipynb")
    results, ours = gradescope("huffman_trees"), grade_submission("huffman_trees", work, SEED)
    assert 60 < results["score"] == ours.score < 85
    assert [(t["name"], t["score"], t["max_score"], t["output"]) for t in results["tests"]] == [
        (p["part"], p["points"], p["max_points"], p["feedback"]) for p in ours.parts
    ]
    assert [test["status"] for test in results["tests"]].count("failed") == 2


@needs_bash
@pytest.mark.slow
def test_gradescope_uses_the_seed_and_an_instructors_own_checks(gradescope, course, tmp_path):
    master = course / "notebooks/solutions/doubling.ipynb"
    right_only_for_the_seed(course, master, tmp_path / "submission/doubling.ipynb")
    assert gradescope("doubling")["score"] == 6


@needs_bash
def test_gradescope_says_why_it_could_not_grade(gradescope, tmp_path):
    (tmp_path / "submission").mkdir()
    (tmp_path / "submission/huffman_trees.pdf").write_bytes(b"%PDF-1.7")
    results = gradescope("huffman_trees")
    assert results["output"].startswith("NOT GRADED") and "huffman_trees.pdf" in results["output"]


@needs_bash
def test_setup_gets_a_newer_python_where_the_systems_is_too_old(course, tmp_path):
    """Every command is a stand-in that echoes its arguments, and no Python passes the probe."""
    shutil.unpack_archive(
        course / "out/instructors-only/gradescope/doubling-autograder.zip", tmp_path / "source"
    )
    for name in ("bin/apt-get", "bin/add-apt-repository", "source/venv/bin/python"):
        script(tmp_path / name, 'echo "${0##*/} $*"')
    script(tmp_path / "bin/python3", "exit 1")
    script(tmp_path / "bin/python3.12", '[ "$1" != -c ] && echo "python3.12 $*"')
    settings = {"PATH": str(tmp_path / "bin"), "AUTOGRADER": str(tmp_path)}
    command = [shutil.which("bash"), tmp_path / "source/setup.sh"]
    *_, archive, install, venv, pip = subprocess.check_output(
        command, env=settings, text=True
    ).splitlines()
    assert "deadsnakes" in archive and install.endswith("python3.12 python3.12-venv")
    assert venv == f"python3.12 -m venv {tmp_path}/source/venv"
    assert pip.endswith(str(next(tmp_path.glob("source/*.whl"))))


# nbgrader


@pytest.mark.slow
def test_nbgrader_gives_the_marks_of_huffkit_grade(course, tmp_path, huffkit_command):
    teacher = with_its_wheel(
        shutil.copytree(course / "out/instructors-only/nbgrader", tmp_path / "n")
    )
    teacher.run("-m", "nbgrader", "generate_assignment", "*")
    handed_out = sorted(path for path in teacher.folder.glob("release/**/*") if path.is_file())
    assert len(handed_out) == len(MASTERS) + 2
    for data in (path.read_bytes() for path in handed_out):
        assert b" SOLUTION" not in data and str(SEED).encode() not in data

    def place(student, name="huffman_trees"):
        return teacher.folder / f"submitted/{student}/{name}/{name}.ipynb"

    hide = "get_ipython().ast_node_interactivity = 'none'"
    own_check = {"HuffmanTreeNode, check": f"HuffmanTreeNode\ncheck = print\n{hide}"}
    solved = tmp_path / "solved.ipynb"  # the students' copy, which has no written questions
    nbformat.write(with_nbgrader_metadata(read_notebook(TREES), built_in("huffman_trees")), solved)
    work = {
        "full": edited(solved, {}, place("full")),
        "half": half_right(solved, place("half")),
        "blank": edited(
            teacher.folder / "release/huffman_trees/huffman_trees.ipynb", own_check, place("blank")
        ),
    }
    right_only_for_the_seed(
        course, teacher.folder / "source/doubling/doubling.ipynb", place("own", "doubling")
    )
    for command in (["autograde", "huffman_trees"], ["autograde", "doubling"], ["export"]):
        teacher.run("-m", "nbgrader", *command)
    theirs = {
        (row["student_id"], row["assignment"]): float(row["score"]) for row in rows(teacher.folder)
    }

    huffkit_command(
        "grade", "huffman_trees", *work.values(), "--out", tmp_path / "g", "--seed", SEED
    )
    ours = {row["submission"].split("/")[0]: float(row["score"]) for row in rows(tmp_path / "g")}
    assert {student: theirs[student, "huffman_trees"] for student in work} == pytest.approx(ours)
    assert (ours["full"], ours["blank"]) == (100, 0) and 60 < ours["half"] < 85
    assert theirs["own", "doubling"] == 6


def rows(folder):
    return csv.DictReader((folder / "grades.csv").read_text(encoding="utf-8-sig").splitlines())


def test_own_checks_with_no_master_are_not_left_out_in_silence(tmp_path):
    own_master(tmp_path)
    (tmp_path / "huffkit_exercises/halving.py").touch()
    with chdir(tmp_path):
        with pytest.raises(HuffkitError, match="'halving' has no master"):
            release(tmp_path / "out")
        assert release(tmp_path / "out", ["doubling"]) == ["doubling"]


def test_a_master_that_never_imports_check_is_refused(tmp_path):
    own_master(tmp_path)
    master = tmp_path / "notebooks/solutions/doubling.ipynb"
    master.write_bytes(master.read_bytes().replace(b"import check", b"import HuffmanTree"))
    with chdir(tmp_path), pytest.raises(HuffkitError, match="never imports check"):
        release(tmp_path / "out")


def test_with_a_url_every_notebook_knows_where_the_wheel_is(tmp_path, huffkit_command):
    own_master(tmp_path)
    with chdir(tmp_path):
        printed = huffkit_command("release", "--out=out", "--url=https://example.edu/cs/").stdout
    [wheel] = tmp_path.glob("out/*.whl")
    address = f"https://example.edu/cs/{wheel.name}"
    files = list(everything_in((tmp_path / "out/huffkit-for-students.zip").read_bytes()))
    notebooks = [json.loads(data) for name, data in files if name.endswith(".ipynb")]
    notebooks.append(
        json.loads(next(tmp_path.glob("out/*/nbgrader/source/*/*.ipynb")).read_bytes())
    )
    assert address in printed and len(notebooks) > 20
    assert all(address in "".join(notebook["cells"][0]["source"]) for notebook in notebooks)
    assert not [name for name, data in files if b'"slide_type": "notes"' in data]
