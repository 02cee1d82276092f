"""What Gradescope's `run_autograder` runs: grade one submission, and write results.json."""

import json
import sys
from pathlib import Path
from typing import Any

from huffkit.course.checking.marking import Result
from huffkit.course.checking.written import state_of
from huffkit.course.grading import Grade, Limits, grade_submission
from huffkit.disk import write_folder

# Gradescope gives a container 768 MB by default. At our usual limit of 1,000 it would kill the
# whole run, and the student would get no results at all.
LIMITS = Limits(megabytes=500)


def results(grade: Grade) -> dict[str, Any]:
    """A grade in Gradescope's form. All of it is marked as text, so none is taken for HTML."""
    remarks = [f"Graded {grade.file}.", *grade.doubts, *grade.notes]
    for name, answer in grade.written.items():
        remarks.append(
            f"{name}: {state_of(answer)}. A person marks it, so it is not in this score."
        )
    if grade.reason:  # Gradescope has no empty score, so this zero must explain itself
        remarks = [f"NOT GRADED: {grade.reason}.", "Please mend that and submit again."]
    return {
        "score": grade.score or 0,
        "output": "\n".join(remarks),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": [_test(part) for part in grade.parts],
    }


def _test(part: Result) -> dict[str, Any]:
    return {
        "name": part["part"],
        "score": part["points"],
        "max_score": part["max_points"],
        "status": "passed" if part["status"] == "passed" else "failed",
        "output": part["feedback"],
    }


if __name__ == "__main__":
    assignment, submission, folder, seed = sys.argv[1:]
    verdict = results(grade_submission(assignment, submission, int(seed), LIMITS))
    write_folder(Path(folder), {"results.json": json.dumps(verdict, indent=2).encode("ascii")})
