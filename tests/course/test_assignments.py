"""What every built-in assignment must satisfy. Run those of one with `-k NAME`."""

import json
import re
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import pytest
from known_answers import NAMES, known_answers, marked_with, namespace_of, result_of
from sweep_seeds import OPEN_PROJECTS, edge_failure, failure

from huffkit.course import built_in, run_part
from huffkit.course.checking.assignment import as_hint
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.checking.feedback import explain
from huffkit.course.content import load_module
from huffkit.course.materials.copies import (
    SOLUTION,
    read_notebook,
    student_copy,
    with_nbgrader_metadata,
)
from huffkit.course.test_library import COUNTERPARTS

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
each_assignment = pytest.mark.parametrize("name", NAMES)


def notebook(folder, name):
    return read_notebook(NOTEBOOKS / folder / f"{name}.ipynb")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def feedback_may_not_fail(monkeypatch):
    """A student would only lose some feedback, so an error there is otherwise never seen."""
    monkeypatch.setattr(explain, "suppress", nullcontext)


def each_answer(name, kind, fewest):
    """The part, number and function of each known answer, and a label for messages."""
    for part, answers in known_answers(name, kind):
        assert len(answers) >= fewest(part), f"{part.name} needs more {kind} answers"
        for number, answer in enumerate(answers):
            yield part, number, answer, f"{kind}[{part.name!r}][{number}]"


@each_assignment
def test_has_four_or_more_parts_and_100_points(name):
    assignment = built_in(name)
    assert (assignment.name, assignment.points) == (name, 100)
    assert len(assignment.parts) >= 4
    assert all(any(check.draw for check in part.checks) for part in assignment.parts)


@each_assignment
def test_copy_has_not_drifted(name):
    master, advice = notebook("solutions", name), f"run: python tools/student_copies.py {name}"
    assert master == with_nbgrader_metadata(master, built_in(name)), advice
    assert notebook("assignments", name) == student_copy(master), advice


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


@pytest.mark.slow
@each_assignment
def test_master_scores_full_marks(name):
    for part in built_in(name).parts:
        result = run_part(part, namespace_of("solutions", name))
        assert (result["status"], result["points"]) == ("passed", part.points), result["feedback"]
        assert "in place of yours" not in result["feedback"]


@pytest.mark.slow
@each_assignment
def test_right_answers_lose_nothing(name):
    for part, number, answer, label in each_answer(name, "RIGHT", lambda part: 2):
        result = result_of(name, part, answer, seed=number)
        assert result["points"] == result["max_points"], f"{label}\n{result['feedback']}"


@pytest.mark.slow
@each_assignment
def test_wrong_answers_lose_marks_and_only_on_edge_cases(name):
    """So their marks do not depend on the seed. tools/sweep_seeds.py tries many more seeds."""
    for part, number, answer, label in each_answer(name, "WRONG", lambda part: 3):
        if (name, part.name) in OPEN_PROJECTS:
            result = result_of(name, part, answer, seed=number)
            assert (result["status"], result["points"]) == ("failed", 0), label
            continue
        failures = [edge_failure(name, part, check, answer) for check in part.checks]
        assert any(failures), f"{label} passes every edge case"
        print(label, next(filter(None, failures)))  # read all the feedback with `pytest -s`
        for check, feedback in zip(part.checks, failures, strict=True):
            if feedback:
                assert re.match(r".* checks passed.*\n  .+\.", feedback), f"{label}\n{feedback}"
            elif check.draw:
                drawn = failure(name, part, replace(check, edges=[]), answer, seed=number)
                assert not drawn, f"{check.name} needs an edge case for {label}\n{drawn}"


@each_assignment
def test_a_common_slip_gets_the_hint_about_it(name):
    """A hint is named by its rule, by the check that has it, or by its constant in that file."""
    constants = vars(load_module(BUILT_IN / f"{name}.py"))
    for part, _, (answer, wanted), label in each_answer(name, "HINTED", lambda part: 0):
        result, feedback, *_ = marked_with(name, part, answer)
        if wanted not in feedback.hints:
            hints = constants | {check.name: check.hint for check in part.checks}
            key, _, item = wanted.partition(":")
            hint = as_hint(hints[key][item] if item else hints[key])
            assert hint in feedback.hints.values(), f"{label}\n{result['feedback']}"
        assert json.loads(json.dumps(result)) == result


@each_assignment
def test_huffkits_own_implementation_earns_nothing(name):
    for part, _, answer, label in each_answer(name, "BORROWED", lambda part: bool(part.forbidden)):
        result = result_of(name, part, answer)
        assert (result["status"], result["points"]) == ("borrowed", 0), label


@pytest.mark.slow
@each_assignment
def test_a_constant_earns_under_half(name):
    for part in built_in(name).parts:
        for constant in (None, True, False, "", [], {}):
            result = result_of(name, part, lambda *args, constant=constant, **named: constant)
            assert result["points"] < part.points / 2, f"always {constant!r}: {result['feedback']}"


def test_every_counterpart_in_the_library_answers_some_part():
    for name, namespace in COUNTERPARTS.items():
        assert namespace.keys() <= {part.answer.partition(".")[0] for part in built_in(name).parts}
