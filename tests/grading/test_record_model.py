"""A marker does things in any order, and each student's mark is what a plain model says."""

import tempfile
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import count
from unittest.mock import patch

import pytest
from fake_grading import IDS, PARTS, PDF, Marker, canvas_name, fake_grader, work
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from huffkit.course.grading.pipeline import Grader

STUDENTS = st.sampled_from([*IDS])
POINTS = st.sampled_from([(40, 60), (40, 30), (10, 30), (0, 5), None])  # None is a PDF
CLASSES = st.dictionaries(STUDENTS, POINTS, min_size=1)
STYLES = st.sampled_from(
    [
        {},
        {"delimiter": ";", "encoding": "cp1252"},
        {"delimiter": "\t", "encoding": "utf-16"},
        {"encoding": "utf-8", "lineterminator": "\n", "quoting": 1},
    ]
)


@dataclass
class Mark:
    """The model of one student: the points for each part, and what is added to their sum."""

    automatic: dict | None
    parts: dict = field(default_factory=dict)  # those that were changed by hand
    added: float | None = None
    mistyped: set = field(default_factory=set)

    @property
    def total(self):
        return sum((self.automatic | self.parts).values()) if self.automatic else 0

    @property
    def score(self):
        score = round(self.total + (self.added or 0), 2)
        is_marked = self.automatic or self.added is not None
        return score if is_marked and not self.mistyped and 0 <= score <= 100 else None

    def take(self, cells):
        for heading in (each for each in (*PARTS, "score") if each in cells):
            self.mistyped.discard(heading)
            if not 0 <= (value := cells[heading]) <= 100:
                self.mistyped.add(heading)
            elif heading == "score":
                self.added = value - self.total
            else:
                self.parts[heading] = value


class Marking(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.stack, self.numbers = ExitStack(), count(1)
        self.stack.enter_context(fake_grader())
        self.marker = Marker(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.marks, self.notes, self.typed = {}, {}, {}  # `typed` is saved, and not yet taken
        self.in_lms, self.exported, self.given_in_lms = {}, {}, set()
        self.copies = []  # of grades.csv, each with the automatic points of its time

    def teardown(self):
        self.stack.close()

    def files(self, points_by_student):
        """New files, none of them the same as an earlier one."""
        number = next(self.numbers)
        return {
            canvas_name(student, 1 + number % 2, ".py" if points else ".pdf"): (
                f"{work(*points) if points else PDF}\n# {number}"
            )
            for student, points in points_by_student.items()
        }

    def hand_in(self, student, points):
        automatic = points and dict(zip(PARTS, points, strict=True))
        if student not in self.marks or automatic not in (None, self.marks[student].automatic):
            self.marks[student] = Mark(automatic)

    def take_edits(self):
        for student, cells in self.typed.items():
            self.marks[student].take(cells)
        self.typed = {}

    def check(self):
        """Every sheet and page shows the model's marks."""
        scores = {student: mark.score for student, mark in self.marks.items()}
        shown = {name: float(cell) if cell else None for name, cell in self.marker.scores().items()}
        assert shown == scores
        upload = {name: float(cell) for name, cell in self.exported.items()}
        for student, score in scores.items():
            if score is not None and self.exported.get(student) not in self.given_in_lms:
                upload[student] = pytest.approx(score / 10, abs=0.0051)
        assert {name: float(cell) for name, cell in self.marker.uploaded().items()} == upload
        if self.notes:
            assert self.marker.column("note") == dict.fromkeys(scores, "") | self.notes
        automatic = {student: mark.automatic for student, mark in self.marks.items()}
        if not any(mark.mistyped for mark in self.marks.values()):
            self.copies.append((self.marker.table(), automatic))

    def new_value(self, whole):
        """A mark that no cell has held, so that the edit is not a return to an older copy."""
        return whole + next(self.numbers) / 100

    @initialize(work=CLASSES)
    def grade(self, work):
        self.first_download = self.files({"ada": (40, 30), "王伟": (10, 30)} | work)
        self.marker.grade(self.marker.download(self.first_download), *self.marker.export())
        for student, points in ({"ada": (40, 30), "王伟": (10, 30)} | work).items():
            self.hand_in(student, points)
        self.check()

    @rule(is_exported=st.booleans(), is_downloaded=st.booleans())
    def update(self, is_exported=False, is_downloaded=False):
        words = [self.marker.download(self.first_download)] if is_downloaded else []
        if is_exported:
            self.exported = dict(self.in_lms)
            words += self.marker.export(self.exported)
        self.marker.update(*words)
        self.take_edits()
        self.check()

    @rule(work=CLASSES, interrupted_at=st.none() | st.integers(0, 2))
    def grade_late_work(self, work, interrupted_at):
        calls, grade = count(), Grader.grade

        def interrupted(*args):
            if next(calls) == interrupted_at:
                raise KeyboardInterrupt
            return grade(*args)

        with patch.object(Grader, "grade", interrupted):
            paths = [self.marker.file(*each) for each in self.files(work).items()]
            result = self.marker.run(*paths, "--update")
        is_whole = interrupted_at is None or interrupted_at >= len(work)
        assert result.exit_code == (0 if is_whole else 1), result.output
        self.take_edits()
        for student, points in work.items():
            if is_whole or f"] {student}_" in result.stderr:
                self.hand_in(student, points)
        self.check()

    @rule(
        student=STUDENTS,
        heading=st.sampled_from(["score", *PARTS]),
        whole=st.sampled_from([0, 20, 35, 875, -6]),
        style=STYLES,
    )
    def edit(self, student, heading, whole, style):
        if student not in self.marks or not (heading == "score" or self.marks[student].automatic):
            return
        value = self.new_value(whole)
        cell = f"{value:.2f}".replace(".", "," if style.get("delimiter") == ";" else ".")
        self.marker.edit(student, {heading: cell}, self.sheet())
        self.typed.setdefault(student, {})[heading] = value
        self.save_again(style, is_sorted=False)

    @rule(student=STUDENTS)
    def type_the_sum_of_the_parts_again(self, student):
        self.update()
        if (mark := self.marks.get(student)) and mark.automatic and not mark.mistyped:
            self.marker.edit(student, {"score": f"{mark.total:.2f}"})
            self.marker.update("--current-copy")
            mark.added = None
            self.check()

    @rule(student=STUDENTS)
    def add_a_note(self, student):
        if student in self.marks:
            self.notes[student] = f"seen on day {next(self.numbers)}"
            self.marker.edit(student, {"note": self.notes[student]}, self.sheet())

    def sheet(self):
        """The rows that the marker's spreadsheet holds."""
        data = (self.marker.out / "grades.csv").read_bytes()
        saved, rows = getattr(self, "saved", (None, None))
        return rows if data == saved else self.marker.table()

    @rule(style=STYLES, is_sorted=st.booleans())
    def save_again(self, style, is_sorted):
        header, *rows = self.sheet()
        rows = [header, *(sorted(rows, reverse=True) if is_sorted else rows)]
        self.marker.save(rows, **style)
        self.saved = (self.marker.out / "grades.csv").read_bytes(), rows

    @precondition(lambda self: not any(mark.mistyped for mark in self.marks.values()))
    @rule(age=st.integers(0, 5), student=STUDENTS)
    def save_an_older_copy(self, age, student):
        self.update()
        if any(
            mark.score is None and mark.automatic or mark.mistyped for mark in self.marks.values()
        ):
            return
        rows, automatic = self.copies[max(0, len(self.copies) - 1 - age)]
        self.marker.save(rows)
        if student in automatic:
            self.marker.edit(student, {"score": f"{(value := self.new_value(50)):.2f}"})
            if automatic[student] == self.marks[student].automatic:
                self.typed[student] = {"score": value}
        if (result := self.marker.run("--update")).exit_code:
            assert "may be an older copy" in result.stderr
            self.marker.update("--older-copy")
        self.take_edits()
        self.check()

    @rule()
    def import_the_upload(self):
        self.in_lms |= self.marker.uploaded()

    @rule(student=STUDENTS)
    def change_in_the_lms(self, student):
        self.in_lms[student] = str(10 + next(self.numbers))
        self.given_in_lms.add(self.in_lms[student])


@pytest.mark.slow
def test_every_mark_is_the_models():
    """A failure is not shrunk, since that takes minutes. Hypothesis prints its steps."""
    limits = settings(max_examples=20, stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(Marking, settings=limits)
