"""Choose the hints that follow from what happened. Each has a name, by which tests know it.

First come the slips of Python that were seen in the call. Then comes one hint about its outcome:
it was stopped, it raised, its result has the wrong form, or its result has the wrong value.
"""

import inspect
from collections.abc import Mapping, Set
from numbers import Real
from typing import Any

from huffkit.course.checking.assignment import AnyHint, Hint, as_hint
from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import NO_VALUE, Failure
from huffkit.course.checking.feedback.error_hints import error_hint
from huffkit.course.checking.feedback.rerun import Rerun
from huffkit.course.checking.feedback.source import names_read, source_of
from huffkit.course.checking.feedback.unwritten import why_missing
from huffkit.course.checking.step_limit import LOOP_HINT, RECURSION_HINT, AnswerStopped
from huffkit.course.values import difference, same_kind

MAX_SLIPS = 2
LONG_INPUT = 300  # items; a right recursion may reach the limit on depth with a longer input
VAGUE = ("any_error", "none_used", "endless_loop")  # these are left out after an exact hint

Named = tuple[str, AnyHint]


def hints_for(failure: Failure, rerun: Rerun) -> dict[str, Hint]:
    """The hints for this failure by name, in the order in which they are shown."""
    hints: dict[str, AnyHint] = dict(list(rerun.slips.found.items())[:MAX_SLIPS])
    call = failure.call
    if rerun.leftovers:
        hints["leftovers"] = (
            f"{rerun.leftovers[0]} is made only once, so it still holds values from earlier "
            "calls. Make a new one inside your function, so that each call has its own."
        )
    if failure.endless and (stalled := rerun.slips.stalled_loop()):
        hints["stalled_loop"] = stalled
    if call and rerun.slips.missing_return and _is_about_none(failure, call):
        printing = " `print` only shows a value." if call.printed else ""
        hints["missing_return"] = rerun.slips.missing_return + printing
    is_explained = (rerun.leftovers and rerun.has_passed) or "missing_return" in hints
    name, hint = _outcome_hint(failure)
    if hint and not is_explained and not (hints and name in VAGUE):
        hints[name] = hint
    if call and list(hints) == ["check"] and (unused := _unused_parameter(call)):
        hints["unused_parameter"] = f"`{call.name}` never uses its parameter `{unused}`."
    return {name: as_hint(hint) for name, hint in hints.items()}


def _is_about_none(failure: Failure, call: Call) -> bool:
    """Did the call trip over a None, or give None although no case has passed with that?"""
    if call.error:
        return "NoneType" in str(call.error)
    is_allowed = failure.wanted_error or type(None) in failure.run.runner.accepted_types
    return call.result is None and not call.refusal and not is_allowed


def _outcome_hint(failure: Failure) -> Named:
    call, check = failure.call, failure.run.check
    if hint := _missing_method_hint(failure):
        return "missing_method", hint
    if call and not failure.sentence:
        if isinstance(call.error, AnswerStopped):
            return _stopped_hint(call.error, call, check.if_slow)
        if call.error:
            return _exception_hint(failure, call, call.error)
        if form := _form_hint(failure, call):
            return form
    return "check", failure.hint or check.hint


def _missing_method_hint(failure: Failure) -> str:
    """The hint for a method that the check needed, and that the student's class lacks."""
    error, runner = failure.check_error, failure.run.runner
    if isinstance(error, AttributeError) and runner.answer in (error.obj, type(error.obj)):
        reason = why_missing(f"{runner.name}.{error.name}", runner.namespace)
        return f"{reason}." if reason[-1:].isalpha() else reason
    return ""


def _stopped_hint(stop: AnswerStopped, call: Call, if_slow: AnyHint) -> Named:
    if stop.hint == LOOP_HINT:
        return ("if_slow", if_slow) if if_slow else ("endless_loop", LOOP_HINT)
    longest = max((len(arg) for arg in call.args if isinstance(arg, str | bytes | list)), default=0)
    if stop.hint == RECURSION_HINT and longest > LONG_INPUT:
        return "long_recursion", (
            f"this input is too long to make a call for each item: use a loop. Or {stop.hint}"
        )
    return "stopped", stop.hint


def _exception_hint(failure: Failure, call: Call, error: BaseException) -> Named:
    for kind, hint in failure.run.check.if_raises.items():
        if isinstance(error, kind):
            return "if_raises", hint
    if (wanted := failure.wanted_error) and not isinstance(error, NameError | NotImplementedError):
        return "wrong_exception", (
            f"this input is not valid, so your code must `raise {wanted.__name__}(...)`. It raised "
            f"{type(error).__name__} instead. Test the input before that line."
        )
    return error_hint(error, call)


def _form_hint(failure: Failure, call: Call) -> Named | None:
    """The hint for a result of the wrong type. One that has passed on another input is not."""
    if failure.wanted_error and isinstance(call.result, BaseException):
        return "exception_returned", "the exception was returned. Write `raise`, not `return`."
    if failure.check_error:
        return "wrong_form", "the result does not have the form that the notebook asks for."
    is_new_type = type(call.result) not in failure.run.runner.accepted_types
    if failure.wrong_type and is_new_type and call is failure.run.calls[-1]:
        has_own_hint = failure.hint and failure.wanted is NO_VALUE
        if call.result is not None and not has_own_hint:
            return "wrong_type", _type_hint("the result", call.result, failure.wanted)
    if failure.wanted is not NO_VALUE and not failure.hint:
        where, got, wanted = difference(failure.got, failure.wanted)
        if (where or failure.found) and got is not None and not same_kind(got, wanted):
            what = "that value" if failure.found else f"`result{where}`"
            return "wrong_type", _type_hint(what, got, wanted)
    return None


def _type_hint(what: str, got: Any, wanted: Any) -> str:
    """Say that a value has the wrong type, and how to convert it if that is plain."""
    if wanted is NO_VALUE:
        return f"{what} is of type {type(got).__name__}, which is not the type that is asked for."
    kind = "dict" if isinstance(wanted, Mapping) else type(wanted).__name__
    hint = f"{what} is of type {type(got).__name__}, but it should be of type {kind}."
    if isinstance(wanted, str) and isinstance(got, list):
        return f'{hint} `"".join(pieces)` makes one string of a list of strings.'
    if isinstance(wanted, Set) and isinstance(got, dict):
        return f"{hint} `{{}}` is an empty dict. An empty set is `set()`."
    if isinstance(wanted, Real) and isinstance(got, list) and what.startswith("`result["):
        return f"{hint} `a.append(b)` adds the list `b` as one item; `a.extend(b)` adds its items."
    return hint


def _unused_parameter(call: Call) -> str:
    """A parameter that the check gave a value, and that the function never reads, or ""."""
    code = getattr(inspect.unwrap(call.function), "__code__", None)
    if not (function := code and source_of(code).function_of(code)):
        return ""
    names = [each.arg for each in function.args.args if each.arg not in ("self", "cls")]
    return next((name for name in names[: len(call.args)] if name not in names_read(function)), "")
