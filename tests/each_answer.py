"""Go through the built-in assignments, and the known answers in tests/course/answers."""

import pytest
from known_answers import NAMES, known_answers

each_assignment = pytest.mark.parametrize("name", NAMES)


def each_answer(name, kind, fewest):
    """The part, number and function of each known answer, and a label for messages."""
    for part, answers in known_answers(name, kind):
        assert len(answers) >= fewest(part), f"{part.name} needs more {kind} answers"
        for number, answer in enumerate(answers):
            yield part, number, answer, f"{kind}[{part.name!r}][{number}]"
