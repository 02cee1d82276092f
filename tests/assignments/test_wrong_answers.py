"""Every known wrong answer loses marks, whatever the seed."""

import re
from dataclasses import replace

import pytest
from each_answer import each_answer, each_assignment
from known_answers import result_of
from sweep_seeds import OPEN_PROJECTS, edge_failure, failure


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
                describes_the_result = re.search(r"; expected .*\b(but|yours?)\b", feedback)
                assert not describes_the_result, f"{label}\n{feedback}"
            elif check.draw:
                drawn = failure(name, part, replace(check, edges=[]), answer, seed=number)
                assert not drawn, f"{check.name} needs an edge case for {label}\n{drawn}"
