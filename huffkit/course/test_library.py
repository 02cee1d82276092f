"""The assignments' checks, tried on huffkit itself: `pytest --pyargs huffkit.course.test_library`.

There is one test for each part that the library can answer. The other parts ask for a step beyond
the library, and have no test here.
"""

from dataclasses import replace

import pytest

from huffkit.course import load_assignment, run_part
from huffkit.course.checking.assignment import Assignment, Part
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import load_module
from huffkit.course.in_notebook import chosen_seed
from huffkit.course.testing import part_id, settle

COUNTERPARTS = load_module(BUILT_IN / "_counterparts.py").COUNTERPARTS
PARTS = [
    pytest.param(assignment, part, id=f"{assignment.name}-{part_id(part)}")
    for assignment in map(load_assignment, COUNTERPARTS)
    for part in assignment.parts
    if part.answer.partition(".")[0] in COUNTERPARTS[assignment.name]
]


@pytest.mark.parametrize(("assignment", "part"), PARTS)
def test_huffkit(assignment: Assignment, part: Part, request: pytest.FixtureRequest) -> None:
    """The library passes the part's checks, once nothing is forbidden and nothing stands in."""
    namespace = dict(COUNTERPARTS[assignment.name])
    unrestricted = replace(part, forbidden=(), stand_ins={}, given=list(namespace.values()))
    settle(request, assignment, run_part(unrestricted, namespace, chosen_seed()), [])
