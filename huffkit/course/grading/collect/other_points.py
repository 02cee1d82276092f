"""Notice a class whose notebooks were handed out with other parts or points than will be marked.

That happens when `huffkit grade` is run outside the course folder, or after course.toml changed.
"""

import json
from collections import Counter
from contextlib import suppress

from huffkit.course import Assignment
from huffkit.course.grading.collect.students import Submission
from huffkit.course.grading.collect.uploads import MOST_BYTES
from huffkit.errors import HuffkitError

SAMPLE = 9  # notebooks; a few are enough, since all of a class had the same handout


def doubts_about_points(submissions: list[Submission], assignment: Assignment) -> list[str]:
    """A sentence for the marker, if most of the notebooks promise something else."""
    stated = Counter(filter(None, map(_points_stated, submissions[:SAMPLE])))
    ours = {part.name: part.points for part in assignment.parts}
    for points, _ in stated.most_common(1):
        if (theirs := dict(points)) != ours and theirs.keys() & ours.keys():
            return [
                f"The notebooks have {_listed(theirs)}, but they are marked on {_listed(ours)}. "
                "If that is not what you want, run this in the folder of your course.toml."
            ]
    return []


def _points_stated(submission: Submission) -> tuple[tuple[str, float], ...]:
    """Each part's points, as a release recorded them on the cell that checks it."""
    file = submission.main_file
    with suppress(HuffkitError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        if file.path.suffix == ".ipynb" and file.size <= MOST_BYTES:
            tags = [c["metadata"].get("nbgrader", {}) for c in json.loads(file.read())["cells"]]
            tests = [each for each in tags if each.get("grade_id", "").startswith("check-")]
            return tuple((t["grade_id"].removeprefix("check-"), float(t["points"])) for t in tests)
    return ()


def _listed(points: dict[str, float]) -> str:
    return ", ".join(f"{name} {each:g}" for name, each in points.items())
