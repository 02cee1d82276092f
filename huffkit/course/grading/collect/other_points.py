"""Notice a class whose notebooks were handed out with other parts or points than will be marked.

That happens when `huffkit grade` is run outside the course folder, or after course.toml changed.
"""

import json
import re
from collections import Counter
from contextlib import suppress

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.written import ANSWER_ID
from huffkit.course.grading.collect.students import Submission
from huffkit.course.grading.collect.uploads import MOST_BYTES
from huffkit.errors import HuffkitError

PART_ID = re.compile(rf"(?:check-|{ANSWER_ID.format('')})(\w+)")  # nbgrader's, for a graded cell
SAMPLE = 9  # notebooks; a few are enough, since all of a class had the same handout


def doubts_about_points(submissions: list[Submission], assignment: Assignment) -> list[str]:
    """A sentence for the marker, if most of the notebooks promise something else."""
    stated = Counter(filter(None, map(_points_stated, submissions[:SAMPLE])))
    ours = assignment.columns
    for points, _ in stated.most_common(1):
        if (theirs := dict(points)) != ours and theirs.keys() & ours.keys():
            return [
                f"The notebooks have {_listed(theirs)}, but they are marked on {_listed(ours)}. "
                "If that is not what you want, run this in the folder of your course.toml."
            ]
    return []


def _points_stated(submission: Submission) -> tuple[tuple[str, float], ...]:
    """Each part's points, as a release recorded them on its cell."""
    file = submission.main_file
    with suppress(HuffkitError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        if file.path.suffix == ".ipynb" and file.size <= MOST_BYTES:
            tags = [c["metadata"].get("nbgrader", {}) for c in json.loads(file.read())["cells"]]
            named = [(PART_ID.fullmatch(each.get("grade_id", "")), each) for each in tags]
            return tuple((name[1], float(each["points"])) for name, each in named if name)
    return ()


def _listed(points: dict[str, float]) -> str:
    return ", ".join(f"{name} {each:g}" for name, each in points.items())
