"""Run a student's statements, and mark the parts. This is the only code that runs their file.

It tells `report` of what happens, as a kind and some plain data:

    begin    the number of the step or marking that begins now
    error    that step raised this `Raised`
    result   that marking's `Result`, a `Raised` for each of its checks that ended in one, and
             the names of the checks that failed and of the hints
    study    what the job's `study` returned for that marking's part, which has passed
    lost     how the student's code ended that marking
    syntax   the fields of a `BadSyntax`, in a module that was imported
    given    the name of a module of huffkit's that took the place of one not handed in

A fault in a check raises a `HuffkitError`, which the caller reports as `fault`.
"""

import errno
import linecache
import marshal
import sys
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import asdict
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

from huffkit.course.checking.assignment import Assignment
from huffkit.course.checking.calls import error_text
from huffkit.course.checking.marking import mark_part
from huffkit.course.checking.platform_limits import IN_BROWSER
from huffkit.course.checking.step_limit import StepLimit
from huffkit.course.grading.read.repairs.at_run_time import (
    GivenModules,
    import_without_package,
    later_definition,
)
from huffkit.course.grading.read.repairs.syntax_errors import BadSyntax
from huffkit.course.grading.run.job import Job, Marking, Raised, Step, Stopped
from huffkit.course.grading.run.shell import NobodyTypes, as_in_jupyter
from huffkit.errors import HuffkitError

Report = Callable[[str, Any], None]


def execute(job: Job, assignment: Assignment, report: Report, steps: int | None = None) -> None:
    """Follow the job's plan, until no part is left to mark.

    Where no supervisor watches, give the `steps` that a statement may take. One that takes more
    raises `Stopped`.
    """
    with as_in_jupyter(job, GivenModules(partial(report, "given"))) as namespace:
        _Execution(job, assignment, namespace, report, steps).run()


class _Execution:
    def __init__(
        self,
        job: Job,
        assignment: Assignment,
        namespace: dict[str, Any],
        report: Report,
        steps: int | None,
    ) -> None:
        self._assignment, self._seed, self._waiting = assignment, job.seed, list(job.plan)
        self._namespace, self._report, self._steps = namespace, report, steps
        self._recursion_limit, self._study = sys.getrecursionlimit(), job.study

    def run(self) -> None:
        while any(isinstance(each, Marking) for each in reversed(self._waiting)):
            if isinstance(action := self._waiting.pop(0), Marking):
                self._mark(action)
            else:
                self._run(action)

    def _mark(self, marking: Marking) -> None:
        self._report("begin", marking.number)
        try:
            marked = mark_part(self._assignment[marking.part], self._namespace, self._seed)
        except HuffkitError:
            raise
        except BaseException as error:
            self._report("lost", f"raised {_described(error)}")
            return
        raised = []
        for failure in marked.failures:
            if isinstance(error_in_answer := failure.run.error, Exception):
                raised.append(self._raised(error_in_answer))
            elif failure.check_error and not failure.run.error:
                raised.append(Raised(error_text(failure.check_error), check=failure.run.check.name))
        checks = [failure.run.check.name for failure in marked.failures]
        names = {"checks": checks, "hints": [*marked.feedback.hints]}
        self._report("result", [marked.result, raised, names])
        if marked.result["status"] == "passed":
            self._waiting = [
                each for each in self._waiting if getattr(each, "part", None) != marking.part
            ]
            if self._study:
                self._report("study", self._study(self._assignment[marking.part], self._namespace))

    def _run(self, step: Step) -> None:
        """Run a step. If it needs a name that a later step defines, run that one and try again."""
        self._report("begin", step.number)
        error = self._error_from(step)
        if error is None or isinstance(error, NotImplementedError):  # the checks report a blank
            return
        later = [each for each in self._waiting if isinstance(each, Step)]
        if (index := later_definition(error, (each.binds for each in later))) is not None:
            self._waiting.remove(later[index])
            self._run(later[index])
            self._run(step)
        elif not (
            isinstance(error, ImportError) and import_without_package(step.source, self._namespace)
        ):
            self._report("error", self._raised(error))

    def _error_from(self, step: Step) -> BaseException | None:
        """Run a step, and return what it raised."""
        if isinstance(history := self._namespace.get("In"), list):  # borrowing is traced there
            history.append(step.source)
        code, limit = marshal.loads(step.code), self._steps and StepLimit(self._steps)
        try:
            with limit or nullcontext():
                if coroutine := eval(code, self._namespace):  # it has a top-level `await`
                    _event_loop().run_until_complete(coroutine)
        except BaseException as error:
            return error
        finally:
            if sys.getrecursionlimit() < self._recursion_limit:  # too low for the checks' own code
                sys.setrecursionlimit(self._recursion_limit)
            if limit and limit.stopped:
                raise Stopped(limit.stopped.why)
        return None

    def _raised(self, error: BaseException) -> Raised:
        """The facts of an exception. A syntax error in an imported file is reported as well."""
        raised = Raised(_described(error))
        match error:
            case NameError(name=str(name)):
                return raised._replace(undefined=name)
            case ModuleNotFoundError(name=str(name)):
                return raised._replace(missing_module=name)
            case ImportError(name=str(name)) if _is_standard(name):
                return raised._replace(missing_standard=name)
            case AttributeError(obj=ModuleType(__name__=name)) if _is_standard(name):
                return raised._replace(missing_standard=name)
            case FileNotFoundError(filename=str(name)):
                return raised._replace(missing_file=name)
            case OSError(errno=errno.ENOSPC | errno.EDQUOT):
                return raised._replace(is_disk_full=True)
            case SyntaxError(filename=str(file)) if code := "".join(linecache.getlines(file)):
                found = BadSyntax.of(error, Path(file).name, code)
                self._report("syntax", asdict(found))
                return Raised(found.description, syntax_error=found.summary)
            case SyntaxError(msg=str(summary)):  # the stand-in for a function that has one
                return raised._replace(syntax_error=summary)
        return raised


def _is_standard(module: str) -> bool:
    return module.partition(".")[0] in sys.stdlib_module_names


def _described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return "called exit(), which was ignored"
    return str(error) if isinstance(error, NobodyTypes) else error_text(error)


@cache
def _event_loop() -> Any:
    """One event loop for all the statements, as in a kernel. A browser has only its own."""
    import asyncio  # slow, and seldom needed

    return asyncio.get_event_loop() if IN_BROWSER else asyncio.new_event_loop()
