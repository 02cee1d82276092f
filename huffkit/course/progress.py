"""The points so far in every assignment of a course folder, and what to do next.

Each notebook is marked by the grader's own code, so these are the points that it would earn.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from html import escape
from os.path import relpath
from pathlib import Path
from urllib.parse import quote

from huffkit.course import Assignment, Result
from huffkit.course.checking import platform_limits
from huffkit.course.checking.catalogue import as_set_in, as_written, check_files
from huffkit.course.checking.examples import being_graded
from huffkit.course.checking.feedback import card
from huffkit.course.grading.collect.download import one_submission
from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.run.grade import grade_work
from huffkit.course.grading.run.job import Limits
from huffkit.course.grading.run.runner import Settings
from huffkit.course.in_notebook import chosen_seed
from huffkit.course.syllabus import Syllabus, syllabus
from huffkit.disk import FilePath, working_folders
from huffkit.errors import HuffkitError


@dataclass
class Progress:
    """How far one assignment has got. It has no `results` if it is blank or has a `problem`."""

    name: str
    path: Path
    max_points: float = 0
    results: list[Result] = field(default_factory=list)
    problem: str = ""  # why it could not be marked
    written: dict[str, str | None] = field(default_factory=dict)  # as in a `Grade`
    course: Syllabus = field(default_factory=syllabus)

    @property
    def points(self) -> float:
        """The points so far."""
        return round(sum(result["points"] for result in self.results), 2)

    @property
    def unfinished(self) -> list[str]:
        """The parts that do not pass yet, and the written parts that have no answer."""
        failing = [result["part"] for result in self.results if result["status"] != "passed"]
        return failing + [name for name, answer in self.written.items() if not answer]

    @property
    def is_started(self) -> bool:
        """Has any answer been written?"""
        tried = any(result["status"] != "not attempted" for result in self.results)
        return tried or any(self.written.values())

    @property
    def is_optional(self) -> bool:
        """Does the assignment follow an optional lecture?"""
        lecture = self.course.lecture_for(self.name)
        return lecture is not None and lecture.optional

    @property
    def state(self) -> str:
        """A few words on where the assignment stands."""
        if self.problem:
            return f"could not be marked: {self.problem}"
        listing = self.course.assignments.get(self.name)
        due = f"; due {listing.due}" if listing and listing.due else ""
        if not self.is_started:
            return f"not started{' (optional)' if self.is_optional else ''}{due}"
        state = f"still to do: {', '.join(self.unfinished)}{due}" if self.unfinished else "done"
        answered = ", ".join(name for name, answer in self.written.items() if answer)
        return f"{state}; answered, for a person to mark: {answered}" if answered else state


def show_progress(folder: FilePath = ".") -> None:
    """Show the points so far in each saved assignment, and what to do next."""
    if being_graded.get():  # or else a notebook that calls this would be run again and again
        return
    try:
        rows = course_progress(folder)
    except HuffkitError as error:
        print(f"There is no progress to show: {error}.")
    else:
        card.show(progress_text(rows), _progress_html(rows))


def course_progress(folder: FilePath = ".") -> list[Progress]:
    """Mark every assignment of the course folder that is, or that holds, this folder."""
    notebooks = _assignments_folder(Path(*working_folders()[:1], folder))
    course, checks = syllabus(notebooks), check_files(notebooks)
    paths = [path for path in sorted(notebooks.glob("*.ipynb")) if path.stem in checks]
    if not paths:
        raise HuffkitError(f"{notebooks} holds no assignment under its original name")
    paths.sort(key=lambda path: course.place_of(path.stem))
    seed = chosen_seed()

    def progress(path: Path) -> Progress:
        return _best_form(course, checks[path.stem], path, seed)

    if platform_limits.IN_BROWSER:
        return list(map(progress, paths))
    with ThreadPoolExecutor(4) as pool:  # each thread only waits for a process
        return list(pool.map(progress, paths))


def next_step(rows: list[Progress]) -> str:
    """What to do next: finish what is started, then start the first assignment that is not."""
    for row in rows:
        if row.problem:
            return f"open {row.path.name}, and see why it could not be marked."
        if row.is_started and row.unfinished:
            return f"open {row.path.name}, and work on {row.unfinished[0]}."
    waiting = sorted((row for row in rows if not row.is_started), key=lambda r: r.is_optional)
    if not waiting:
        return "nothing. Every assignment has full points."
    row = waiting[0]
    step = f"start {row.path.name}"
    if lecture := row.course.lecture_for(row.name):
        step = f"read lecture {lecture.number}, and then {step}"
    return f"all that is left is optional: {step}." if row.is_optional else f"{step}."


def progress_text(rows: list[Progress]) -> str:
    """The progress as a table in plain text."""
    width = max(len(row.name) for row in rows)
    lines = [f"{row.name:{width}}  {_score(row):>12}  {row.state}" for row in rows]
    return "\n".join([*lines, "", f"Next: {next_step(rows)}"])


def _progress_html(rows: list[Progress]) -> str:
    """The progress as a table with a link and a bar for each assignment."""
    html, left = "<table>", 'style="text-align:left"'
    for row in rows:
        link = quote(Path(relpath(row.path, *working_folders()[:1])).as_posix())
        share = row.points / row.max_points if row.max_points else 0
        html += (
            f'<tr><td {left}><a href="{link}">{escape(row.name)}</a></td>'
            f'<td><div style="width:8em;background:{card.GREY_TINT}">'
            f'<div style="width:{share:.0%};height:0.9em;background:{card.BLUE}"></div></div></td>'
            f'<td style="white-space:nowrap">{_score(row)}</td>'
            f"<td {left}>{escape(row.state)}</td></tr>"
        )
    advice = f"<p><b>Next:</b> {escape(next_step(rows))}</p>"
    return f'<div class="{card.NO_MATHS}">{html}</table>{advice}</div>'


def _score(row: Progress) -> str:
    return "" if row.problem else f"{row.points:g} of {row.max_points:g}"


def _assignments_folder(start: Path) -> Path:
    """The folder of assignments in, beside or above this folder."""
    if not start.is_dir():
        raise HuffkitError(f"there is no folder called {start}")
    for folder in (start, *start.parents, start / "huffkit-course"):  # where `huffkit lab` copies
        for inside in ("notebooks/assignments", "assignments"):
            if any((folder / inside).glob("*.ipynb")):
                return folder / inside
    raise HuffkitError(f"there is no course folder, with notebooks/assignments, at {start}")


def _best_form(course: Syllabus, checks: Path, notebook: Path, seed: int) -> Progress:
    """Mark the notebook, and the assignment's plain Python form if it has one. The best counts."""
    paths = [notebook]
    if (listing := course.assignments.get(notebook.stem)) and listing.module:
        paths += notebook.parent.parent.parent.glob(f"{listing.module_folder}/{listing.module}")
    rows = []
    for path in paths:
        rows.append(row := Progress(notebook.stem, path, course=course))
        try:
            _mark(row, as_set_in(course, as_written(checks)), seed)
        except HuffkitError as error:
            row.problem = str(error).removesuffix(".")
    return max(rows, key=lambda row: (row.points, row.is_started))


def _mark(row: Progress, assignment: Assignment, seed: int) -> None:
    """Fill in the row's results. A file whose answers are all still blank is not run at all."""
    row.max_points = sum(part.points for part in assignment.parts)
    handout = Handout(assignment)
    work = AnswerFinder(handout).read(one_submission(row.path), row.path.name)
    row.written = work.written_answers(row.path.name)
    is_blank = work.programs and work.programs[0].leaves_blank(handout.globals)
    if any(row.written.values()) or not is_blank:
        settings = Settings(assignment, seed, Limits(), in_process=platform_limits.IN_BROWSER)
        grade = grade_work(work, settings)
        row.results, row.problem = grade.parts, grade.reason
