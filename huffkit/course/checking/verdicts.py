"""The functions with which a check judges what the student's code gave.

Each fails the case if the latest call raised an exception. `hint` replaces the check's own hint
for that one failure, and `at` lists the nodes to mark if the result is drawn.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from huffkit.course.checking.assignment import AnyHint
from huffkit.course.checking.case_run import NO_VALUE, Failure, current_run, unwrapped
from huffkit.course.values import same, same_kind, shown


def expect(
    got: Any, wanted: Any, what: str = "", *, hint: AnyHint = "", at: Sequence[Any] = ()
) -> None:
    """Fail unless `got` is `wanted`. If `got` is only an aspect of the result, say `what` it is."""
    run, got = current_run.get(), unwrapped(got)
    if run.error:
        run.fail(Failure("" if what else shown(wanted), exact=not what))
    if not same(got, wanted):
        failure = Failure(shown(wanted), hint=hint, at=at, got=got, wanted=wanted)
        if what:
            failure.found = f"{what} is {shown(got)}"
        else:
            failure.exact, failure.wrong_type = True, not same_kind(got, wanted)
        run.fail(failure)


def require(
    condition: object, expected: str, found: str = "", *, hint: AnyHint = "", at: Sequence[Any] = ()
) -> None:
    """Fail unless the condition holds: "f(...) gave ..., and `found`; expected `expected`."."""
    if (run := current_run.get(None)) is None:  # a stand-in was given to a student, who called it
        if not condition:
            raise ValueError(f"expected {expected}")
    elif run.error or not condition:
        run.fail(Failure(expected, found, hint, at))


def require_type(condition: object, expected: str, *, hint: AnyHint = "") -> None:
    """`require`, of the result's type alone. The hint is then about that, and not the check's."""
    run = current_run.get()
    if run.error or not condition:
        run.fail(Failure(expected, hint=hint, wrong_type=True))


def expect_error(result: Any, kind: type[Exception] = Exception, *, hint: AnyHint = "") -> None:
    """Fail unless the call that gave `result` raised this kind of exception instead."""
    run = current_run.get()
    refused = isinstance(run.error, kind) and not isinstance(run.error, NotImplementedError)
    if result is not NO_VALUE or not refused:
        name = "an exception" if kind is Exception else kind.__name__
        run.fail(Failure(f"it to raise {name}", hint=hint, exact=True, wanted_error=kind))
    call = run.calls[-1]
    call.error, call.refusal = None, call.error


def by_hand(lines: Callable[[], Iterable[str]]) -> None:
    """If the case fails from here on, show these lines, which work its input through by hand.

    They are not shown when `expect_error` fails, because that call had another, invalid input.
    """
    current_run.get().by_hand = lines


def defined(name: str, default: Any = None) -> Any:
    """Whatever else the student has given this name. Call it through `Answer(...)`."""
    return current_run.get().runner.namespace.get(name, default)


# For a part whose checks share one long measurement, as an open project's do


def shared() -> dict[str, Any]:
    """A dict that all the checks of this part share. It is empty each time the part is marked."""
    return current_run.get().runner.shared


def report(line: str) -> None:
    """Add a line to the part's feedback, whether the part passes or fails."""
    reports = current_run.get().runner.reports
    if line not in reports:
        reports.append(line)


def fail(sentence: str, hint: AnyHint = "") -> NoReturn:
    """Fail in these words, with no description of a call. The hint is the check's by default."""
    current_run.get().fail(Failure(sentence=sentence, hint=hint))


def disqualify(sentence: str, hint: str) -> NoReturn:
    """Like `fail`, but the whole part counts as borrowed, and its other checks are not run."""
    run = current_run.get()
    run.runner.disqualified = Failure(sentence=sentence, hint=hint)
    run.fail(run.runner.disqualified)
