"""The points so far in every assignment of a course folder, and what to do next.

Each notebook is marked by the grader's own code, so these are the points that it would earn.

A notebook is a copy of an assignment if it has the assignment's name, or defines more than half of
its answers, blank or not. Of several copies, the one with the most points counts, and of equals
the one that was saved last.
"""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import cache
from html import escape
from io import BytesIO
from os.path import relpath
from pathlib import Path
from urllib.parse import quote

from huffkit.course import Assignment, Result
from huffkit.course.checking import platform_limits
from huffkit.course.checking.catalogue import as_set_in, as_written, check_files
from huffkit.course.checking.examples import being_graded
from huffkit.course.checking.feedback import card
from huffkit.course.grading.collect.handout import Handout, rough_text
from huffkit.course.grading.collect.students import Student, Submission
from huffkit.course.grading.collect.uploads import Upload, is_clutter, on_disk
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
    note: str = ""  # which file this is, if it is not simply the one that was handed out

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
    seed, folders = chosen_seed(), _folders_near(notebooks)
    files = [file for folder in folders for file in _code_in(folder, course)]

    def progress(name: str) -> Progress | None:
        usual = Progress(name, notebooks / f"{name}.ipynb", course=course)
        try:
            assignment = as_set_in(course, as_written(checks[name]))
        except HuffkitError as error:
            return replace(usual, problem=str(error).removesuffix("."))
        copies, near = [file for file in files if _is_copy(file, assignment)], files
        if (listing := course.assignments.get(name)) and listing.module:
            near = files + (module := _code_in(folders[-1] / listing.module_folder, course))
            copies += [file for file in module if file.path.name == listing.module]
        rows = [_marked(usual, file, near, assignment, seed) for file in copies]
        return _best(rows, usual.path, folders[-1]) if rows else None

    names = sorted(checks, key=course.place_of)
    if platform_limits.IN_BROWSER:
        found = list(map(progress, names))
    else:
        with ThreadPoolExecutor(4) as pool:  # each thread only waits for a process
            found = list(pool.map(progress, names))
    if not any(found):
        raise HuffkitError(f"{notebooks} holds no assignment")
    return [row for row in found if row]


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
    lines = [f"{row.name:{width}}  {_score(row):>12}  {row.state}{row.note}" for row in rows]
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
            f"<td {left}>{escape(row.state + row.note)}</td></tr>"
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


def _folders_near(assignments: Path) -> list[Path]:
    """The folders in which an uploaded notebook may have landed. The last is the course's top."""
    above = assignments.parent
    top = [above.parent] if above.name == "notebooks" else []
    return [assignments, above / "lectures", above, *top]


def _code_in(folder: Path, course: Syllabus) -> list[Upload]:
    """A folder's notebooks and modules, but for the lectures.

    Each is read at most once, because in a browser every read is a round trip to the page.
    """

    def read_once(file: Upload) -> Upload:
        content = cache(file.read)
        return replace(file, read=lambda size=-1: BytesIO(content()).read(size))

    return [
        read_once(on_disk(path, path.name))
        for path in sorted(folder.glob("*"))
        if path.suffix in (".ipynb", ".py")
        if not (is_clutter(path.name) or path.stem in course.lectures)
    ]


def _is_copy(file: Upload, assignment: Assignment) -> bool:
    """Is this a notebook with the assignment's name, or with most of its answers?"""
    if file.path.suffix != ".ipynb":
        return False
    answers = {part.answer.rpartition(".")[2] for part in assignment.parts}
    defined = answers.intersection(re.findall(r"(?:def|class) +(\w+)", rough_text(file)))
    return file.path.stem == assignment.name or len(defined) > len(answers) / 2


def _marked(
    usual: Progress, file: Upload, files: list[Upload], assignment: Assignment, seed: int
) -> Progress:
    """The row for one copy. A file whose answers are all still blank is not run at all."""
    row = replace(usual, path=Path(file.place))
    row.max_points = sum(part.points for part in assignment.parts)
    handout, name = Handout(assignment), file.path.name
    beside = [each for each in files if each.place.parent == file.place.parent]
    try:
        work = AnswerFinder(handout).read(Submission(Student(name), [file], beside), name)
        row.written = work.written_answers(name)
        is_blank = work.programs and work.programs[0].leaves_blank(handout.globals)
        if any(row.written.values()) or not is_blank:
            settings = Settings(assignment, seed, Limits(), in_process=platform_limits.IN_BROWSER)
            grade = grade_work(work, settings)
            row.results, row.problem = grade.parts, grade.reason
    except HuffkitError as error:
        row.problem = str(error).removesuffix(".")
    return row


def _best(rows: list[Progress], usual: Path, top: Path) -> Progress:
    """The copy that counts, with a note that names it if there could be any doubt."""
    begun = [row for row in rows if row.is_started or row.problem]
    best = min(begun or rows, key=lambda row: row.path != usual)
    if len(begun) > 1:
        best = max(begun, key=lambda row: (row.points, row.is_started, row.path.stat().st_mtime))
    if len(begun) > 1 or best.path != usual:
        among = f", the best of {len(begun)} copies" if len(begun) > 1 else ""
        home = usual.parent if best.path.parent == usual.parent else top
        best.note = f" (in {Path(relpath(best.path, home)).as_posix()}{among})"
    return best
