"""Join the stages: grade one submission, or a class of them in parallel."""

import os
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.catalogue import load_assignment
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.students import Submission
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.read.excerpts import answers_in
from huffkit.course.grading.read.program import Program
from huffkit.course.grading.read.shipped import handout_functions, shipped_functions
from huffkit.course.grading.report.rows import Row, new_row
from huffkit.course.grading.report.similarity import Likeness, find_likenesses
from huffkit.course.grading.run.grade import Grade, grade_work
from huffkit.course.grading.run.job import Cancelled, Limits
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.run.scratch import DiskFull
from huffkit.disk import FilePath
from huffkit.errors import HuffkitError


def grade_submission(
    assignment: Assignment | str, path: FilePath, seed: int = 0, limits: Limits | None = None
) -> Grade:
    """Grade one student's file, zip or folder, in a process and a scratch folder of its own.

    `assignment` is a name, or what `load_assignment` gave. Only a wrong name or a missing path
    raises: whatever is wrong with the submission itself is told in the grade.
    """
    found = assignment if isinstance(assignment, Assignment) else load_assignment(assignment)
    if not (path := Path(path).absolute()).exists():
        raise HuffkitError(f"there is no file or folder called {path}")
    submission, grader = one_submission(path), Grader(Settings(found, seed, limits or Limits()))
    return grader.grade(submission, submission.student.name)[0]


class Grader:
    """Takes submissions for one assignment through the `read` and `run` stages."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.handout = settings, Handout(settings.assignment)
        self._finder = AnswerFinder(self.handout)

    def grade(self, submission: Submission, name: str) -> tuple[Grade, Program | None]:
        """A grade, and the program that earned it. An unexpected error costs only this grade."""
        try:
            work = self._finder.read(submission, name)
            grade = grade_work(work, self.settings)
        except (Cancelled, DiskFull):
            raise
        except Exception as error:
            reason = f"the grader met {type(error).__name__}: {error}"
            return Grade(name, self.settings.assignment.points, reason=reason), None
        graded = (each for each in work.programs if str(each.upload.path) == grade.file)
        return grade, next(graded, None)

    def grade_all(
        self, submissions: list[Submission], jobs: int
    ) -> Generator[tuple[Submission, Row], None, None]:
        """Yield rows as they are finished. Closing the generator stops every worker process.

        Threads are enough, because each spends its time waiting for a process.
        """
        pool = ThreadPoolExecutor(jobs)
        try:
            futures = {pool.submit(self._row, each): each for each in submissions}
            for future in as_completed(futures):
                yield futures[future], future.result()
        finally:
            self.settings.cancel.set()
            pool.shutdown(cancel_futures=True)

    def _row(self, submission: Submission) -> Row:
        grade, program = self.grade(submission, submission.name)
        file = program.upload if program else submission.main_file
        row = new_row(submission, file, grade, len(self.settings.assignment.columns))
        if program:
            with suppress(RecursionError, ValueError):  # code too deep, or a number too long
                row.excerpts = answers_in(program, self.handout.answers, grade.marked_after)
        return row

    def compare(self, rows: list[Row]) -> list[Likeness]:
        """The answers that are unusually like each other, or like code that the students have."""
        assignment = self.settings.assignment
        shipped = shipped_functions(assignment.name, assignment.file)
        return find_likenesses(rows, handout_functions(self._finder.blank), shipped)


def cores() -> int:
    """How many cores this process may use. In a container, that is fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
