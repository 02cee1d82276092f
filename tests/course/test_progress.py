"""`huffkit progress`, on a desktop and as it runs in a browser."""

import json
import os
import shutil
from collections import Counter
from pathlib import Path

import pytest
from click.testing import CliRunner

from huffkit.cli import main
from huffkit.course.checking import platform_limits
from huffkit.course.progress import (
    Progress,
    _progress_html,
    course_progress,
    next_step,
    show_progress,
)
from huffkit.course.syllabus import syllabus

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
COURSE_ORDER = list(syllabus().assignments)
OWN_CHECKS = """
from huffkit.course import Assignment, expect
assignment = Assignment("bonus", "Bonus")
for name in "fg":
    @assignment.part(name, 5).check("a hint.", edges=[1])
    def doubles(function, n): expect(function(n), 2 * n)
"""


def write_notebook(path, *sources):
    cells = [{"cell_type": "code", "metadata": {}, "outputs": [], "source": s} for s in sources]
    path.write_text(json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}), encoding="utf-8")


@pytest.fixture
def course(tmp_path):
    shutil.copytree(NOTEBOOKS / "assignments", tmp_path / "notebooks" / "assignments")
    (tmp_path / "huffkit_exercises").mkdir()
    (tmp_path / "huffkit_exercises" / "bonus.py").write_text(OWN_CHECKS, encoding="utf-8")
    return tmp_path


def progress(folder):
    result = CliRunner().invoke(main, ["progress", str(folder)])
    assert result.exit_code == 0, result.output
    return [" ".join(line.split()) for line in result.output.splitlines()]


def test_a_new_course_folder(course):
    lines = progress(course / "notebooks" / "assignments")
    assert [line.split()[0] for line in lines[:10]] == COURSE_ORDER[:10]
    assert lines[0] == "prefix_codes 0 of 100 not started"
    assert lines[-1] == "Next: read lecture 1, and then start prefix_codes.ipynb."


@pytest.mark.parametrize("in_browser", [pytest.param(False, marks=pytest.mark.slow), True])
def test_saved_work_is_marked_and_an_endless_loop_is_stopped(course, in_browser, monkeypatch):
    monkeypatch.setattr(platform_limits, "IN_BROWSER", in_browser)
    monkeypatch.setattr("huffkit.course.checking.step_limit.memory_bytes", int)
    monkeypatch.setattr("huffkit.course.grading.run.runner.STEPS_PER_SECOND", 1000)
    folder = course / "notebooks" / "assignments"
    shutil.copy(NOTEBOOKS / "solutions" / "huffman_trees.ipynb", folder)
    cells = ["print('noise'); 1 / 0", "def f(n): return 2 * n", "def g(n):\n while True: pass"]
    write_notebook(folder / "bonus.ipynb", *cells, *(["g(1)"] if in_browser else []))
    lines = progress(course)
    assert lines[1] == "huffman_trees 100 of 100 done"
    assert lines[-3:] == [
        "bonus 5 of 10 still to do: g",
        "",
        "Next: open bonus.ipynb, and work on g.",
    ]
    assert "noise" not in "".join(lines)


def test_in_a_browser_a_notebook_that_asks_for_progress_is_run_only_once(course, monkeypatch):
    monkeypatch.setattr(platform_limits, "IN_BROWSER", True)
    monkeypatch.setattr("huffkit.course.checking.step_limit.memory_bytes", int)
    monkeypatch.chdir(course)
    asks = (
        "from huffkit.course.progress import show_progress\nfrom pathlib import Path\n"
        f"import os; os.chdir({str(course)!r})\n"
        "Path('second' if Path('first').exists() else 'first').touch()\n"
        "if not Path('second').exists(): show_progress()"
    )
    write_notebook(course / "notebooks/assignments/bonus.ipynb", "def f(n): return 2 * n", asks)
    progress(course)
    assert (course / "first").exists() and not (course / "second").exists()


def test_a_damaged_notebook_is_named_and_spares_the_rest(course):
    (course / "notebooks" / "assignments" / "dice_game.ipynb").write_bytes(b"")
    lines = progress(course)
    assert lines[2].startswith("dice_game") and "could not be marked" in lines[2]
    assert lines[3] == "moby_dick 0 of 100 not started"


@pytest.fixture
def bonus(tmp_path, monkeypatch):
    """A course of one blank assignment, as in a browser, and a function that adds a notebook."""
    monkeypatch.setattr(platform_limits, "IN_BROWSER", True)
    monkeypatch.setattr("huffkit.course.checking.step_limit.memory_bytes", int)
    (tmp_path / "huffkit_exercises").mkdir()
    (tmp_path / "huffkit_exercises" / "bonus.py").write_text(OWN_CHECKS, encoding="utf-8")

    def add(path, *sources):
        (path := tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        write_notebook(path, *sources)
        return path

    add(HANDED_OUT, BLANK_F, BLANK_G)
    monkeypatch.chdir(tmp_path / "notebooks")
    return add


HANDED_OUT = "notebooks/assignments/bonus.ipynb"
F, G = (f"def {name}(n): return 2 * n" for name in "fg")
BLANK_F, BLANK_G = (f"def {name}(n): raise NotImplementedError()" for name in "fg")


@pytest.mark.parametrize(
    ("path", "link"),
    [
        ("notebooks/assignments/bonus (1).ipynb", "assignments/bonus%20%281%29.ipynb"),
        ("notebooks/notebooks_assignments_bonus.ipynb", "notebooks_assignments_bonus.ipynb"),
        ("notebooks/lectures/mine.ipynb", "lectures/mine.ipynb"),
        ("bonus.ipynb", "../bonus.ipynb"),
    ],
)
def test_work_is_found_under_any_name_and_its_link_opens_it(bonus, path, link):
    name = bonus(path, F, BLANK_G).name
    row, _, step = progress(".")
    assert row == f"bonus 5 of 10 still to do: g (in {path.removeprefix('notebooks/assignments/')})"
    assert step == f"Next: open {name}, and work on g."
    assert f'href="{link}"' in _progress_html(course_progress())


def test_of_several_copies_the_best_counts_and_then_the_latest(bonus):
    bonus("notebooks/assignments/bonus (1).ipynb", BLANK_F, BLANK_G)
    assert progress(".")[0] == "bonus 0 of 10 not started"
    first, second = bonus(HANDED_OUT, F, BLANK_G), bonus("mine.ipynb", BLANK_F, G)
    os.utime(first, (0, 1000))
    assert progress(".")[0].endswith("to do: f (in mine.ipynb, the best of 2 copies)")
    os.utime(second, (0, 999))
    assert progress(".")[0].endswith("to do: g (in bonus.ipynb, the best of 2 copies)")
    os.utime(bonus("old.ipynb", F, G), (0, 1))
    assert progress(".")[0] == "bonus 10 of 10 done (in old.ipynb, the best of 3 copies)"


def test_other_notebooks_are_neither_counted_nor_run(bonus, tmp_path):
    trace = f"open({str(tmp_path / 'was run')!r}, 'w').close()"
    for path in (
        "notebooks/solutions/bonus.ipynb",
        "notebooks/assignments/.ipynb_checkpoints/bonus-checkpoint.ipynb",
        "notebooks/assignments/._bonus.ipynb",
        f"notebooks/lectures/{next(iter(syllabus().lectures))}.ipynb",
    ):
        bonus(path, F, G, trace)
    bonus("notebooks/assignments/Untitled.ipynb", F, "check('bonus', 'f')", trace)
    (tmp_path / "empty.ipynb").touch()
    (tmp_path / "folder.ipynb").mkdir()
    assert progress(".")[0] == "bonus 0 of 10 not started"
    assert not (tmp_path / "was run").exists()


def test_a_renamed_copy_that_is_cut_short_is_named(bonus):
    path = bonus("mine.ipynb", F, G)
    path.write_bytes(path.read_bytes()[:-9])
    assert "could not be marked: mine.ipynb is damaged" in progress(".")[0]


def test_each_file_is_read_once_and_is_a_copy_of_one_assignment(course, monkeypatch):
    shutil.copy(NOTEBOOKS / "lectures" / "01_codes.ipynb", course / "my notes.ipynb")
    for path in list(course.glob("notebooks/assignments/*")):
        path.rename(path.with_name(f"my {path.name}"))
    reads, really_open = Counter(), Path.open

    def counting_open(path, *args, **kwargs):
        reads[path] += path.is_relative_to(course) and path.suffix == ".ipynb"
        return really_open(path, *args, **kwargs)

    monkeypatch.setattr(Path, "open", counting_open)
    monkeypatch.setattr(platform_limits, "IN_BROWSER", True)
    rows = course_progress(course)
    assert [row.note for row in rows] == [f" (in my {name}.ipynb)" for name in COURSE_ORDER]
    assert max(reads.values()) == 1


def test_optional_assignments_come_last():
    rows = [Progress(name, Path(f"{name}.ipynb")) for name in ("drawing_trees", "judging_codes")]
    assert next_step(rows) == "read lecture 6, and then start judging_codes.ipynb."
    assert next_step(rows[:1]).startswith("all that is left is optional: read lecture 5")


def test_outside_a_course_folder(tmp_path, capsys):
    result = CliRunner().invoke(main, ["progress", str(tmp_path)])
    assert result.exit_code == 1 and "there is no course folder" in result.output
    show_progress(tmp_path)
    assert "there is no course folder" in capsys.readouterr().out
