"""Run one program and all the checks, starting a new worker process whenever one is stopped."""

import ast
import marshal
import os
import pickle
import sys
import threading
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from huffkit.course import Assignment, Result
from huffkit.course.content import PACKAGE
from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.program import Program, Statement
from huffkit.course.grading.read.repairs.statements import needed_for
from huffkit.course.grading.run.job import Job, Step
from huffkit.course.grading.run.scratch import place_in
from huffkit.course.grading.run.supervisor import Limits, ProcessStopped, SupervisedProcess
from huffkit.datasets import FILE_NAME, NAME_AS_DOWNLOADED
from huffkit.disk import write_bytes
from huffkit.errors import HuffkitError

MOST_RESTARTS = 6  # after top-level statements; each part may cause one more
SECONDS_TO_LOAD = 120  # a library's very first import may have to build a cache
START = """
import sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from huffkit.course.grading.run.worker import main
main(sys.argv[2], int(sys.argv[3]))
"""


@dataclass(frozen=True)
class Settings:
    """What is the same for every submission of a run."""

    assignment: Assignment
    seed: int
    limits: Limits
    cancel: threading.Event = field(default_factory=threading.Event)


class SubmissionRunner:
    """Runs a program whose files are in `scratch / "work"`, and keeps its results and output."""

    def __init__(self, program: Program, scratch: Path, settings: Settings) -> None:
        self.results: dict[str, Result] = {}
        self.notes = list(program.notes)
        self.output = b""
        self.given_modules: set[str] = set()  # imported, and not among the student's files
        self._program, self._scratch, self._settings = program, scratch, settings
        self._path = place_in(scratch / "work", program.upload.path)
        self._statements = list(program.statements)
        self._current: Statement | str | None = None  # a statement, a part, or starting up
        self._restarts = 0

    def run(self) -> None:
        """Start workers until every part has a result."""
        self._path.parent.mkdir(parents=True, exist_ok=True)
        while len(self.results) < len(self._settings.assignment.parts):
            with closing(self._start()) as process:
                stopped = self._follow(process)
            self.output = self.output or bytes(process.output)
            if stopped:
                self._after_stop(stopped, process.output.decode(errors="replace"))

    def _start(self) -> SupervisedProcess:
        assignment, program, self._current = self._settings.assignment, self._program, None
        job = Job(
            assignment=assignment.file or assignment.name,
            parts=[part.name for part in assignment.parts if part.name not in self.results],
            seed=self._settings.seed,
            path=self._path,
            is_notebook=program.is_notebook,
            cells=program.cells,
            steps=[_step(number, each) for number, each in enumerate(self._statements)],
        )
        write_bytes(job_file := self._scratch / "job", pickle.dumps(job))
        python = [sys.executable, "-P", "-X", "utf8", "-c", START]
        arguments = [str(PACKAGE.parent), str(job_file), str(os.getpid())]
        return SupervisedProcess(
            python + arguments, _environment(self._settings.seed, self._scratch)
        )

    def _follow(self, process: SupervisedProcess) -> str:
        """Record a worker's reports until it is done. Return how it was stopped, if it was."""
        try:
            while True:
                kind, detail = process.next_report(self._limits(), self._settings.cancel)
                if kind == "done":
                    return ""
                self._record(kind, detail)
        except ProcessStopped as how:
            return str(how)

    def _record(self, kind: str, detail: Any) -> None:
        match kind, self._current:
            case "step", _:
                self._current = self._statements[detail]
            case "part", _:
                self._current = detail
            case "given", _:
                self.given_modules.add(detail)
            case "error", Statement(where=where):
                self.notes.append(f"{where}: {detail}")
            case "result", str(part):
                self.results[part] = detail
            case "lost", str(part):
                self._fail_part(part, detail)
            case "fault", _:
                raise HuffkitError(f"the checks could not be run: {detail}")

    def _limits(self) -> Limits:
        """The limits for the current step. Starting up and importing a library get longer."""
        limits = self._settings.limits
        if self._current is None:
            return Limits(SECONDS_TO_LOAD, max(limits.megabytes, Limits().megabytes))
        if isinstance(self._current, str):
            factor = self._settings.assignment[self._current].time_factor
            return replace(limits, seconds=limits.seconds * factor)
        if self._imports_a_library(self._current.node):
            return replace(limits, seconds=max(limits.seconds, SECONDS_TO_LOAD))
        return limits

    def _imports_a_library(self, node: ast.stmt) -> bool:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            return False
        own = {path.stem for path in self._path.parent.glob("*")}
        return own.isdisjoint(syntax.modules_imported(node))

    def _after_stop(self, how: str, output: str) -> None:
        if isinstance(self._current, Statement):
            self._leave_out(self._current, how)
        elif self._current is None:
            last_line = "".join(f": {line}" for line in output.strip().splitlines()[-1:])
            raise HuffkitError(f"the grader could not start, as it {how}{last_line}")
        elif self._current not in self.results:
            self._fail_part(self._current, how)

    def _leave_out(self, statement: Statement, how: str) -> None:
        """Drop this statement, and all others that the answers do not need.

        If one of a student's tests hangs, the next usually would too.
        """
        self._restarts += 1
        if self._restarts > MOST_RESTARTS:
            raise HuffkitError(f"it was stopped too often; the last time, {statement.where} {how}")
        self.notes.append(
            f"{statement.where}: {how}. Grading began again without it, and without any other "
            "statement that the answers do not need."
        )
        self._statements.remove(statement)
        answers = [part.answer.partition(".")[0] for part in self._settings.assignment.parts]
        self._statements = needed_for(answers, self._statements)

    def _fail_part(self, name: str, how: str) -> None:
        self.results[name] = Result(
            part=name,
            status="failed",
            points=0.0,
            max_points=float(self._settings.assignment[name].points),
            feedback=f"{name}: no points\n  While this part was being checked, your code {how}.",
        )


def _step(number: int, statement: Statement) -> Step:
    source, code = ast.unparse(statement.node), marshal.dumps(statement.code)
    return Step(number, statement.binds, source, code)


def _environment(seed: int, scratch: Path) -> dict[str, str]:
    """A worker's environment: a fixed order of sets, no windows, and one thread for NumPy."""
    return os.environ | {
        "PYTHONHASHSEED": str(seed % 2**32),
        "MPLBACKEND": "Agg",
        "HUFFKIT_DATA": _data_folder(),
        **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
        **dict.fromkeys(["TMPDIR", "TEMP", "TMP"], str(scratch)),
    }


def _data_folder() -> str:
    """Where the instructor keeps the novel, which cannot be found from a scratch folder."""
    if chosen := os.environ.get("HUFFKIT_DATA"):
        return str(Path(chosen).resolve())
    near = (folder / "data" for folder in (Path.cwd(), *Path.cwd().parents))
    return next((str(data) for data in near if _holds_the_novel(data)), "")


def _holds_the_novel(folder: Path) -> bool:
    return any(os.access(folder / name, os.R_OK) for name in (FILE_NAME, NAME_AS_DOWNLOADED))
