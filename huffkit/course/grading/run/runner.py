"""Run one program and all the checks, beginning again whenever it has to be stopped."""

import ast
import marshal
import os
import pickle
import sys
import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.isolation import isolated_io
from huffkit.course.checking.marking import Result
from huffkit.course.checking.platform_limits import IN_BROWSER
from huffkit.course.content import PACKAGE
from huffkit.course.grading.read import syntax
from huffkit.course.grading.read.program import Program, Statement
from huffkit.course.grading.read.repairs.statements import needed_for
from huffkit.course.grading.read.repairs.syntax_errors import BadSyntax
from huffkit.course.grading.run.execution import execute
from huffkit.course.grading.run.job import Job, Limits, Marking, Raised, Step, Stopped, Study
from huffkit.course.grading.run.scratch import on_scratch_disk, place_in
from huffkit.course.grading.run.shell import holding
from huffkit.datasets import FILE_NAME, NAME_AS_DOWNLOADED
from huffkit.disk import working_folders
from huffkit.errors import HuffkitError

MOST_RESTARTS = 6  # after top-level statements; each marking of a part may cause one more
SECONDS_TO_LOAD = 120  # a library's very first import may have to build a cache
STEPS_PER_SECOND = 500_000  # where there is no process to time, a statement's steps are counted
START = """
import sys
if sys.argv[1] not in sys.path:
    sys.path.insert(0, sys.argv[1])
from huffkit.course.grading.run.worker import main
main(sys.argv[2], int(sys.argv[3]))
"""


@dataclass(frozen=True)
class Settings:
    """What is the same for every submission of a run.

    `in_process` is for where there are no processes. It runs one submission at a time, and cannot
    outlast code that crashes Python or hangs in C.
    """

    assignment: Assignment
    seed: int
    limits: Limits
    cancel: threading.Event = field(default_factory=threading.Event)
    in_process: bool = IN_BROWSER
    study: Study | None = None


@dataclass
class Record:
    """What happened when a program was run."""

    notes: list[str]
    syntax_errors: list[BadSyntax]  # in the program, and in the modules that it imported
    results: dict[str, Result] = field(default_factory=dict)  # the best for each part
    raised: dict[str, list[Raised]] = field(default_factory=dict)  # by the checks of that result
    failures: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # see `Grade`
    failed: dict[Statement, Raised] = field(default_factory=dict)
    given_modules: set[str] = field(default_factory=set)  # imported, and not handed in
    studies: dict[str, Any] = field(default_factory=dict)  # by part
    stops: dict[str, str] = field(default_factory=dict)  # how the marking of a part was ended
    marked_after: dict[str, int] = field(default_factory=dict)  # statements, for the best result
    output: bytes = b""


def plan_for(statements: list[Statement], assignment: Assignment) -> Iterator[Statement | str]:
    """The statements, with the name of each part wherever it is to be marked.

    That is at the student's last `check` of it, where they saw its mark, and again at the end.
    So scratch work below that `check` cannot lower the mark, and an answer there can raise it.
    """
    checking = [each for each in statements if "check" in each.code.co_names]
    last_checks = {
        part.name: statement
        for statement in checking
        for part in assignment.parts
        if syntax.checks_part(statement.node, assignment.name, part.name)
    }
    for statement in statements:
        yield statement
        if statement is not statements[-1]:
            yield from (part for part, check in last_checks.items() if check is statement)
    yield from (part.name for part in assignment.parts)


class SubmissionRunner:
    """Runs a program whose files are in `scratch / "work"`."""

    def __init__(self, program: Program, scratch: Path, settings: Settings) -> None:
        self._program, self._scratch, self._settings = program, scratch, settings
        self._record = Record(list(program.notes), list(program.syntax_errors))
        self._path = place_in(scratch / "work", program.upload.path)
        self._whole_plan = list(plan_for(program.statements, settings.assignment))
        # By number: the statements that are still run, and the parts that are still to be marked.
        self._plan = dict(enumerate(self._whole_plan))
        self._number = 0
        self._current: Statement | str | None = None  # a statement, a part, or starting up
        self._restarts = 0

    def run(self) -> Record:
        """Follow the plan, until no part is left to mark."""
        with on_scratch_disk():
            self._path.parent.mkdir(parents=True, exist_ok=True)
        run_job = self._run_here if self._settings.in_process else self._run_in_worker
        while any(isinstance(each, str) for each in self._plan.values()):
            self._current = None
            try:
                run_job(self._job())
            except Stopped as how:
                self._after_stop(str(how))
        return self._record

    def _job(self) -> Job:
        assignment, program = self._settings.assignment, self._program
        return Job(
            assignment=assignment.file or assignment.name,
            points={part.name: part.points for part in assignment.parts},
            seed=self._settings.seed,
            path=self._path,
            is_notebook=program.is_notebook,
            cells=program.cells,
            plan=[_action(number, each) for number, each in self._plan.items()],
            study=self._settings.study,
        )

    def _run_here(self, job: Job) -> None:
        steps = round(self._settings.limits.seconds * STEPS_PER_SECOND)
        with holding(os.environ, {"HUFFKIT_DATA": data_folder()}), isolated_io({}) as output:
            try:
                execute(job, self._settings.assignment, self._on_report, steps)
            except HuffkitError as error:
                self._on_report("fault", str(error))
            finally:
                self._record.output = self._record.output or output.take().encode(errors="replace")

    def _run_in_worker(self, job: Job) -> None:
        from huffkit.course.grading.run.supervisor import SupervisedProcess  # needs psutil

        with on_scratch_disk():
            (job_file := self._scratch / "job").write_bytes(pickle.dumps(job))
        python = [sys.executable, "-P", "-X", "utf8", "-c", START]
        arguments = [str(PACKAGE.parent), str(job_file), str(os.getpid())]
        process = SupervisedProcess(python + arguments, _environment(job.seed, self._scratch))
        try:
            with closing(process):
                while report := process.next_report(self._limits(), self._settings.cancel):
                    self._on_report(*report)
        finally:
            if self._current is None or not self._record.output:
                self._record.output = bytes(process.output)

    def _on_report(self, kind: str, detail: Any) -> None:
        """Record one of the reports that execution.py lists."""
        record = self._record
        match kind, self._current:
            case "begin", _:
                self._number, self._current = detail, self._plan[detail]
            case "given", _:
                record.given_modules.add(detail)
            case "syntax", _:
                record.syntax_errors.append(BadSyntax(**detail))
            case "error", Statement() as statement:
                record.failed[statement] = error = Raised(*detail)
                record.notes.append(f"{statement.where}: {error.text}")
            case "result", str():
                self._keep_better(detail[0], [Raised(*each) for each in detail[1]], detail[2])
            case "study", str(part):
                record.studies[part] = detail
            case "lost", str(part):
                self._fail_part(part, detail)
            case "fault", _:
                raise HuffkitError(f"the checks could not be run: {detail}")

    def _keep_better(
        self, result: Result, raised: list[Raised], names: dict[str, list[str]]
    ) -> None:
        """Take the marking that has just ended out of the plan, and keep the part's best result."""

        def rank(each: Result) -> tuple[float, bool]:
            return each["points"], each["status"] != "not attempted"

        part, results = result["part"], self._record.results
        if part not in results or rank(result) > rank(results[part]):
            results[part], self._record.raised[part] = result, raised
            self._record.failures[part] = names
            above = self._whole_plan[: self._number]
            self._record.marked_after[part] = sum(isinstance(each, Statement) for each in above)
        del self._plan[self._number]
        if result["status"] == "passed":
            self._plan = {number: each for number, each in self._plan.items() if each != part}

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

    def _after_stop(self, how: str) -> None:
        if isinstance(self._current, Statement):
            self._leave_out(self._current, how)
        elif self._current is None:
            lines = self._record.output.decode(errors="replace").strip().splitlines()
            last_line = "".join(f": {line}" for line in lines[-1:])
            raise HuffkitError(f"the grader could not start, as it {how}{last_line}")
        elif self._number in self._plan:
            self._record.stops[self._current] = how
            self._fail_part(self._current, how)

    def _leave_out(self, statement: Statement, how: str) -> None:
        """Drop this statement, and all others that the answers do not need.

        If one of a student's tests hangs, the next usually would too.
        """
        parts = self._settings.assignment.parts
        self._restarts += 1
        if self._restarts > MOST_RESTARTS:
            if len(self._record.results) < len(parts):
                raise HuffkitError(
                    f"it was stopped too often; the last time, {statement.where} {how}"
                )
            self._plan.clear()  # the marks that the student's own checks showed will stand
        self._record.failed[statement] = Raised(f"it {how}")
        self._record.notes.append(
            f"{statement.where}: {how}. Grading began again without it, and without any other "
            "statement that the answers do not need."
        )
        others = [e for e in self._plan.values() if isinstance(e, Statement) and e is not statement]
        needed = set(needed_for([part.answer.partition(".")[0] for part in parts], others))
        self._plan = {n: e for n, e in self._plan.items() if isinstance(e, str) or e in needed}

    def _fail_part(self, name: str, how: str) -> None:
        result = Result(
            part=name,
            status="failed",
            points=0.0,
            max_points=float(self._settings.assignment[name].points),
            feedback=f"{name}: no points\n  While this part was being checked, your code {how}.",
        )
        self._keep_better(result, [], {})


def _action(number: int, entry: Statement | str) -> Step | Marking:
    if isinstance(entry, str):
        return Marking(number, entry)
    return Step(number, entry.binds, ast.unparse(entry.node), marshal.dumps(entry.code))


def _environment(seed: int, scratch: Path) -> dict[str, str]:
    """A worker's environment: a fixed order of sets, no windows, and one thread for NumPy."""
    inherited = {name: value for name, value in os.environ.items() if name != "HUFFKIT_SEED"}
    return inherited | {
        "PYTHONHASHSEED": str(seed % 2**32),
        "MPLBACKEND": "Agg",
        "HUFFKIT_DATA": data_folder(),
        **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
        **dict.fromkeys(["TMPDIR", "TEMP", "TMP"], str(scratch)),
    }


def data_folder() -> str:
    """Where the instructor keeps the novel, which cannot be found from a scratch folder."""
    if chosen := os.environ.get("HUFFKIT_DATA"):
        return str(Path(chosen).resolve())
    near = (folder / "data" for folder in working_folders())
    return next((str(data) for data in near if _holds_the_novel(data)), "")


def _holds_the_novel(folder: Path) -> bool:
    return any(os.access(folder / name, os.R_OK) for name in (FILE_NAME, NAME_AS_DOWNLOADED))
