"""Both error rates of the `similar` flag, on a class in which it is known who copied.

    python benchmarks/similarity.py [CLASS]

CLASS is a folder or a zip. The default, similarity_class.zip, was written by a language model, and
its README says how. It has a subfolder for each assignment, which holds a module or notebook for
each student: `honest_NN` for one who worked alone, and `copy_of_honest_NN_HOW` for a copy, where
HOW says how it was disguised. No student's code is run.

A false alarm is an honest student who is flagged when the class is graded without its copies. A
miss is a copy that is not listed with its original when the whole class is graded.
"""

import argparse
import re
import shutil
import tempfile
from collections import Counter
from pathlib import Path

from huffkit.course import load_assignment
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.pipeline import Grader
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.read.excerpts import answers_in
from huffkit.course.grading.report.rows import Row, new_row
from huffkit.course.grading.run.grade import Grade
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.run.supervisor import Limits

COPY = re.compile(r"copy_of_(honest_\d+)_(.+)")


def rows_in(folder: Path, grader: Grader) -> list[Row]:
    finder, rows = AnswerFinder(grader.handout), []
    for path in sorted(folder.glob("*honest_*.*")):
        submission = one_submission(path)
        [program] = finder.read(submission, path.stem).programs
        row = new_row(submission, program.upload, Grade(path.stem, 100), 0)
        row.grade.submission, row.excerpts = path.stem, answers_in(program, grader.handout.answers)
        rows.append(row)
    return rows


def groups(grader: Grader, rows: list[Row]) -> list[set[str]]:
    """The names in each group that is listed."""
    return [{row.name for row in each.students} for each in grader.compare(rows)]


def report(home: Path) -> None:
    copies, misses = Counter[str](), Counter[str]()
    print("| assignment | honest students flagged | copies missed |\n|---|--:|--:|")
    for folder in sorted(filter(Path.is_dir, home.iterdir())):
        grader = Grader(Settings(load_assignment(folder.name), 0, Limits()))
        rows = rows_in(folder, grader)
        honest = [row for row in rows if not COPY.fullmatch(row.name)]
        alarms, listed = set[str]().union(*groups(grader, honest)), groups(grader, rows)
        made = [copy for row in rows if (copy := COPY.fullmatch(row.name))]
        missed = [copy for copy in made if not any({copy[0], copy[1]} <= each for each in listed)]
        print(f"| {folder.name} | {len(alarms)} of {len(honest)} | {len(missed)} of {len(made)} |")
        copies.update(copy[2] for copy in made)
        misses.update(copy[2] for copy in missed)
    print("\n| disguise | copies missed |\n|---|--:|")
    for how, count in copies.items():
        print(f"| {how} | {misses[how]} of {count} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    default = Path(__file__).with_name("similarity_class.zip")
    parser.add_argument("path", metavar="CLASS", type=Path, nargs="?", default=default)
    path = parser.parse_args().path
    with tempfile.TemporaryDirectory() as scratch:
        if path.is_file():
            shutil.unpack_archive(path, scratch)
        report(Path(scratch) if path.is_file() else path)


if __name__ == "__main__":
    main()
