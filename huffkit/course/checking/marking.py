"""Mark one part. `check` in a notebook and every way of grading all come through `mark_part`."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from types import CodeType
from typing import Literal, NamedTuple, TypedDict

from huffkit.course.checking.assignment import Case, Check, Namespace, Part, as_hint
from huffkit.course.checking.borrowing.variables import borrowed_variable, names_used
from huffkit.course.checking.case_run import AnswerRunner, CaseRun, Failure
from huffkit.course.checking.cases import Sample, samples, shrink
from huffkit.course.checking.feedback.explain import Feedback, explain
from huffkit.course.checking.feedback.unwritten import why_blank, why_missing
from huffkit.course.checking.isolation import Output, isolated_io
from huffkit.course.checking.platform_limits import cpu_seconds
from huffkit.course.checking.stand_ins import clear_caches, standing_in
from huffkit.errors import HuffkitError
from huffkit.text import listed

Status = Literal["passed", "failed", "not attempted", "borrowed"]
SECONDS_TO_SHRINK = 0.2
BORROWED_HINT = "write it yourself; to compare with the library, import it by another name."


class Result(TypedDict):
    """The verdict on a part, as plain data. `feedback` is what `check` prints in a terminal."""

    part: str
    status: Status
    points: float
    max_points: float
    feedback: str


class MarkedPart(NamedTuple):
    """A `Result`, with its feedback still in pieces, and the student's functions that ran."""

    result: Result
    feedback: Feedback
    code_run: list[CodeType]
    failures: Sequence[Failure] = ()  # one for each check that failed, if the status is "failed"


def run_part(part: Part, namespace: Namespace, seed: int = 0) -> Result:
    """Try the answer in `namespace` on the part's checks. The same seed gives the same inputs.

    Nothing that the answer does is raised from here, and nothing is printed. For a notebook,
    `namespace["In"]` should list the sources of the cells that have run, as it does in IPython.
    """
    return mark_part(part, namespace, seed).result


def mark_part(part: Part, namespace: Namespace, seed: int = 0) -> MarkedPart:
    """Do the work of `run_part`, and also return what a notebook needs in order to show it."""
    with isolated_io(namespace) as output:
        if reason := why_missing(part.answer, namespace):
            feedback = Feedback(f"not attempted ({reason})")
            return MarkedPart(_result(part, "not attempted", 0, feedback), feedback, [])
        own = _Attempt(part, namespace, seed, output)
        if own.passed == len(part.checks) or own.is_blank:
            return own.marked()
        return _with_stand_ins(own) or own.marked()


class _FailedCheck(NamedTuple):
    """The first case on which a check failed, and what went wrong."""

    sample: Sample
    failure: Failure


class _Attempt:
    """One run of all a part's checks. Each check stops at its first failure.

    The mark is fixed when this is made. Shrinking and hints run the answer again, but cannot
    change the mark.
    """

    def __init__(
        self, part: Part, namespace: Namespace, seed: int, output: Output, looped: bool = False
    ) -> None:
        self.part, self.namespace, self.seed = part, namespace, seed
        self.runner = AnswerRunner(part, namespace, output, looped)
        clear_caches(namespace)
        self.failed = list(filter(None, map(self._first_failure, part.checks)))
        self.borrowed = self._borrowing()
        self.passed = 0 if self.borrowed else len(part.checks) - len(self.failed)

    def _first_failure(self, check: Check) -> _FailedCheck | None:
        """Try the check's cases, smallest first, until one fails."""
        for sample in samples(check, f"{self.seed}/{self.part.name}"):
            if self.runner.watcher.borrowed or self.runner.disqualified:
                break
            if failure := CaseRun(check, sample.case, self.runner).run():
                return _FailedCheck(sample, failure)
        return None

    def _borrowing(self) -> Feedback | None:
        """The feedback for a borrowed answer, or None if the answer is the student's own."""
        watcher, name = self.runner.watcher, self.runner.watcher.borrowed
        if failure := self.runner.disqualified:
            return Feedback("no points", failure.sentence, {"rule": as_hint(failure.hint)})
        if not name and len(self.failed) < len(self.part.checks):
            ran = watcher.student_code.values()
            name = borrowed_variable(watcher.rules, self.runner.name, self.namespace, ran)
        if not name:
            return None
        why = f"Your answer leaves the work of this part to the library's own {name}."
        hint = as_hint(self.part.if_borrowed or BORROWED_HINT)
        return Feedback("no points", why, {"borrowed": hint})

    @property
    def is_blank(self) -> bool:
        """Did every check fail, and each that made a call because it is not written yet?"""
        calls = [each.failure.call for each in self.failed if each.failure.call]
        all_failed = len(self.failed) == len(self.part.checks) and not self.borrowed
        return all_failed and bool(calls) and all(call.unwritten for call in calls)

    @property
    def may_gain_from_stand_ins(self) -> bool:
        """Could an earlier answer be at fault?

        Any method could, since the check itself may call it. A function could only if it ran, or
        if code that ran names it.
        """
        if self.passed and self.part.stand_ins_only_at_zero:
            return False
        ran = self.runner.watcher.code_run
        names = {name for code in ran for name in (code.co_name, *names_used(code))}
        return any("." in name or name in names for name in self.part.stand_ins)

    def marked(self, lent: Sequence[str] = (), why_lent: str = "") -> MarkedPart:
        """The points, and feedback on the first check that failed. `lent` names any stand-ins."""
        headline = f"{self.passed} of {len(self.part.checks)} checks passed"
        if names := listed(name.rpartition(".")[2] for name in lent):
            headline += f", with a working {names} in place of yours"
        reports = list(self.runner.reports)
        status: Status
        if self.borrowed:
            status, feedback = "borrowed", self.borrowed
        elif not self.failed:
            status, feedback = "passed", Feedback(headline, reports=reports)
            if lent:
                advice = why_lent or f"your own {names} did not work. Run its check to see why."
                feedback.sentence = f"Your code for this part is right, but {advice}"
        elif self.is_blank:
            reason = why_blank(self.failed[0].failure)
            status = "not attempted"
            feedback = Feedback(f"not attempted ({reason})" if reason else "not attempted")
        else:
            failure = self._smallest(*self.failed[0])
            status, feedback = "failed", explain(headline, failure)
            feedback.reports = reports
        failures = [each.failure for each in self.failed if status == "failed"]
        result = _result(self.part, status, self.passed, feedback)
        return MarkedPart(result, feedback, self.runner.watcher.code_run, failures)

    def lend(self, names: Sequence[str]) -> AbstractContextManager[None]:
        """Inside the block, these stand-ins take the place of the student's own functions."""
        stand_ins = {name: self.part.stand_ins[name] for name in names}
        return standing_in(stand_ins, self.part.answer, self.namespace)

    def _smallest(self, sample: Sample, failure: Failure) -> Failure:
        """Shrink the failing case for a short while, and return the smallest failure found."""
        check, failures = failure.run.check, [failure]
        steps, deadline = self.runner.steps + check.steps, cpu_seconds() + SECONDS_TO_SHRINK

        def fails(case: Case) -> bool:
            if (found := CaseRun(check, case, self.runner).run()) and not found.endless:
                failures.append(found)
            return failures[-1] is found

        def out_of_budget() -> bool:
            return self.runner.steps > steps or cpu_seconds() > deadline

        if check.shrink and not failure.endless:
            with suppress(HuffkitError):  # the check has a fault on a case that no mark rests on
                shrink(check, sample, fails, out_of_budget)
        return failures[-1]


def _with_stand_ins(own: _Attempt) -> MarkedPart | None:
    """Mark the part again with stand-ins, using as few as give the best result.

    Return None if they gain the student nothing.
    """
    part, namespace = own.part, own.namespace

    def attempt(names: list[str]) -> _Attempt:
        with own.lend(names):
            return _Attempt(part, namespace, own.seed, own.runner.output, own.runner.has_looped)

    needed = list(part.stand_ins)
    if not own.may_gain_from_stand_ins or (best := attempt(needed)).passed <= own.passed:
        return None
    for name in part.stand_ins:
        fewer = [other for other in needed if other != name]
        if fewer and (other := attempt(fewer)).passed >= best.passed:
            needed, best = fewer, other
    reasons = [why_missing(name, namespace) for name in needed if name.split(".")[0] in namespace]
    with own.lend(needed):
        return best.marked(needed, next(filter(None, reasons), ""))


def _result(part: Part, status: Status, passed: int, feedback: Feedback) -> Result:
    """The `Result` for this many checks passed."""
    return Result(
        part=part.name,
        status=status,
        points=min(round(part.points * passed / len(part.checks), 2), float(part.points)),
        max_points=float(part.points),
        feedback=f"{part.name}: {feedback.text()}",
    )
