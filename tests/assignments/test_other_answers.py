"""A common slip gets its hint, and a borrowed or constant answer earns little or nothing."""

import json

import pytest
from each_answer import each_answer, each_assignment
from known_answers import marked_with, result_of

from huffkit.course import built_in
from huffkit.course.checking.assignment import as_hint
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import load_module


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
