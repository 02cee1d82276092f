"""Every right answer earns full marks."""

import pytest
from each_answer import each_answer, each_assignment
from known_answers import namespace_of, result_of

from huffkit.course import built_in, run_part
from huffkit.course.test_library import COUNTERPARTS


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


def test_every_counterpart_in_the_library_answers_some_part():
    for name, namespace in COUNTERPARTS.items():
        assert namespace.keys() <= {part.answer.partition(".")[0] for part in built_in(name).parts}
