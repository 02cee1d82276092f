"""`huffkit grade` with a grader that runs no code, so that a test can mark a class many times.

The assignment has two parts, and each student's file states the points that it earns.
"""

import csv
import io
import re
import zipfile
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from click.testing import CliRunner
from handing_in import lay_out, zipped

from huffkit.cli import main
from huffkit.course import Assignment, Result
from huffkit.course.grading import Grade
from huffkit.course.grading.collect.uploads import opened
from huffkit.course.grading.pipeline import Grader

PARTS = {"first": 40, "second": 60}
IDS = {"ada": "11", "王伟": "12", "zoë": "13", "ned": "14"}
PDF = "%PDF-1.4"


def work(first, second):
    return f"def first(): return {first}\ndef second(): return {second}\n"


def essay(answer, first=40, second=30):
    return f"{work(first, second)}# Your answer to why:\n# {answer}\n# End of your answer to why.\n"


def canvas_name(student, number=1, suffix=".py"):
    return f"{student}_{IDS[student]}_90{number}_work{suffix}"


def _grade(grader, submission, name):
    files = opened(submission.uploads)[0]
    earned = re.findall(rb"return ([\d.]+)", b"".join(file.read() for file in files))
    assignment = grader.settings.assignment
    grade = Grade(name, assignment.points)
    if assignment.written_parts:
        grade.written = grader._finder.read(submission, name).written_answers("")
    if not earned:
        grade.reason = "it is a PDF"
        return grade, None
    grade.parts = [
        Result(
            part=part,
            status="passed" if float(points) == most else "failed",
            points=float(points),
            max_points=most,
            feedback=f"{part}: checked",
        )
        for (part, most), points in zip(PARTS.items(), earned, strict=True)
    ]
    return grade, None


@contextmanager
def fake_grader(written=False):
    """With `written`, there is also a written part, `why`, which is worth 10 more."""
    assignment = Assignment("sums", "Sums")
    for part, points in PARTS.items():
        assignment.part(part, points)
    if written:
        rubric = {"Has an example": 4, "Has a reason": 6, "Too long": -1}
        assignment.written("why", 10, rubric=rubric)
    with (
        patch("huffkit.course.load_assignment", lambda name: assignment),
        patch.object(Grader, "grade", _grade),
        patch.object(Grader, "compare", lambda grader, rows: []),
    ):
        yield assignment


def csv_bytes(rows, encoding="utf-8-sig", **style):
    text = io.StringIO()
    csv.writer(text, **style).writerows(rows)
    return text.getvalue().encode(encoding, "replace")


def table_in(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def score_on(page):
    """The score that a feedback page shows, as a web page or as text."""
    found = re.search(r"([\d.]+) (?:<small>)?of 100 points", page.decode())
    return found[1] if found else ""


class Marker:
    """A person who runs the command in a folder, and reads and edits what it writes."""

    def __init__(self, folder, assignment="sums"):
        self.folder, self.out, self.assignment = Path(folder), Path(folder, "marks"), assignment

    def run(self, *words):
        words = ["grade", self.assignment, *map(str, words), "--out", str(self.out), "--jobs", "1"]
        return CliRunner().invoke(main, words, catch_exceptions=False)

    def grade(self, *words, status=0):
        """Run the command, and return what it said."""
        result = self.run(*words)
        assert result.exit_code == status, result.output
        return result.stderr if status else result.stdout

    def update(self, *words, status=0):
        return self.grade(*words, "--update", status=status)

    def file(self, name, content):
        return lay_out(self.folder, {name: content}) / name

    def download(self, files):
        return self.file("submissions.zip", zipped(files))

    def export(self, cells=None):
        """The words that give a Canvas gradebook, whose column is out of 10."""
        rows = [["Student", "ID", "Section", "Sums (1)"], ["Points Possible", "", "", "10"]]
        rows += [[name, id, "", (cells or {}).get(name, "")] for name, id in IDS.items()]
        return "--gradebook", self.file("gradebook.csv", csv_bytes(rows))

    def table(self, name="grades.csv"):
        return table_in((self.out / name).read_bytes())

    def save(self, rows, name="grades.csv", **style):
        (self.out / name).write_bytes(csv_bytes(rows, **style))

    def edit(self, student, cells, rows=None, name="grades.csv", **style):
        """Type in a student's row, of the sheet or of a copy of it, and save that."""
        rows = [list(row) for row in rows or self.table(name)]
        [row] = [row for row in rows[1:] if row[0].startswith(student)]
        for heading, value in cells.items():
            if heading not in rows[0]:
                for each in rows:
                    each.append(heading if each is rows[0] else "")
            row[rows[0].index(heading)] = value
        self.save(rows, name, **style)

    def column(self, heading, name="grades.csv"):
        """The cells of a column, by student."""
        header, *rows = self.table(name)
        return {re.split(r"[_.]", row[0])[0]: row[header.index(heading)] for row in rows}

    def uploaded(self):
        return {row[0]: row[3] for row in self.table("upload.csv")[2:] if row[3]}

    def page(self, student):
        [path] = (self.out / "feedback").glob(f"{student}*")
        return path.read_bytes()

    def returned(self, name="feedback.zip"):
        """The score in each student's file of the feedback zip."""
        with zipfile.ZipFile(self.out / name) as archive:
            return {each.split("_")[0]: score_on(archive.read(each)) for each in archive.namelist()}

    def scores(self):
        """Each student's score, once every sheet and page is seen to agree on it."""
        scores, statuses = self.column("score", "students.csv"), self.column("status")
        in_grades = self.column("score").items()
        assert scores == {
            name: "" if statuses[name] == "held" else cell for name, cell in in_grades
        }
        assert scores == {name: score_on(self.page(name)) for name in scores}
        assert len(list(self.out.glob("feedback/*"))) == len(scores)
        everyone = (self.out / "summary.html").read_text("utf-8").partition("<h2>Everyone")[2]
        assert re.findall(r"<b>(.*?)</b>", everyone) == list(filter(None, scores.values()))
        if (self.out / "feedback.zip").exists():
            assert self.returned().items() <= scores.items()
        return scores
