"""What every built-in assignment's notebooks must satisfy. Run those of one with `-k NAME`."""

import re
from pathlib import Path

from each_answer import each_assignment
from known_answers import namespace_of

from huffkit.course import built_in, run_part
from huffkit.course.checking.catalogue import with_all_written
from huffkit.course.content import course_folder
from huffkit.course.materials.copies import (
    SOLUTION,
    read_notebook,
    student_copy,
    with_nbgrader_metadata,
)

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def notebook(folder, name):
    return read_notebook(NOTEBOOKS / folder / f"{name}.ipynb")


@each_assignment
def test_has_four_or_more_parts_and_100_points(name):
    assignment = built_in(name)
    assert (assignment.name, assignment.points) == (name, 100)
    assert len(assignment.parts) >= 4
    assert all(any(check.draw for check in part.checks) for part in assignment.parts)


@each_assignment
def test_copy_has_not_drifted(name):
    master, advice = notebook("solutions", name), f"run: python tools/student_copies.py {name}"
    assert master == with_nbgrader_metadata(master, with_all_written(built_in(name))), advice
    without_questions = with_nbgrader_metadata(master, built_in(name))
    assert notebook("assignments", name) == student_copy(without_questions), advice
    if built_in(name).turned_off:
        assert notebook("written", name) == student_copy(master), advice


@each_assignment
def test_copy_holds_no_solution(name):
    copy = "\n".join(cell.source for cell in notebook("assignments", name).cells)
    master = "\n".join(cell.source for cell in notebook("solutions", name).cells)
    regions = [match.group().splitlines()[1:-1] for match in SOLUTION.finditer(master)]
    assert len(regions) >= len(built_in(name).parts)
    assert "SOLUTION" not in copy
    assert not [lines for lines in regions if "\n".join(lines) in copy]


@each_assignment
def test_points_shown_agree_with_the_checks(name):
    prose = "\n".join(cell.source for cell in notebook("assignments", name).cells)
    shown = re.findall(r"^## Part (\d+): .*\((\d+) points\)$", prose, re.MULTILINE)
    parts = enumerate(built_in(name).parts, start=1)
    assert shown == [(str(number), str(part.points)) for number, part in parts]
    assert f'check("{name}")' in prose


@each_assignment
def test_blank_copy_is_not_attempted(name):
    for part in built_in(name).parts:
        result = run_part(part, namespace_of("assignments", name))
        assert (result["status"], result["points"]) == ("not attempted", 0), result["feedback"]
        assert "not attempted" in result["feedback"]


def test_a_warm_up_leaves_the_answers_their_released_ids():
    copy = (course_folder() / "notebooks/assignments/dice_game.ipynb").read_text(encoding="utf-8")
    assert "## Warm-up" in copy
    assert re.findall(r"answer-cell-(\d+)", copy) == ["3", "8", "11", "14", "17"]
