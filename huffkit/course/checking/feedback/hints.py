"""Choose the one hint that follows from what happened.

- A call that was stopped gets a hint about its loop or its recursion.
- A call that fails only because of values kept from earlier calls gets a hint about those.
- A call that raised gets a hint about a slip of Python on the way there, or else the exception.
- A call that returned gets the first of these that applies: a slip of Python that we can point
  to; a missing `return` or a result of the wrong type; the check's hint for this one failure; and
  last the check's own hint, which is about the algorithm.
"""

import inspect
import re
from collections.abc import Mapping, Set
from numbers import Real
from typing import Any, NamedTuple

from huffkit.course.checking.calls import Call
from huffkit.course.checking.case_run import NO_VALUE, Failure
from huffkit.course.checking.feedback.error_hints import attribute_hint, error_hint, is_about_a_name
from huffkit.course.checking.feedback.replay import Replay, leftover_hint, may_keep_values
from huffkit.course.checking.feedback.source import source_of, unused_variables
from huffkit.course.checking.step_limit import LOOP_HINT, RECURSION_HINT, AnswerStopped
from huffkit.course.values import difference, same_kind

LONG_INPUT = 300  # items; a right recursion may reach the limit on depth with a longer input
NO_RETURN_HINT = "a function that ends without `return` gives None. Does every path reach one?"


class Hint(NamedTuple):
    """A hint. Its text is "" if we know nothing that would help."""

    text: str
    names_the_fault: bool = False  # so there is no need to work the input by hand


def hint_for(failure: Failure) -> Hint:
    """The hint for this failure."""
    call, check = failure.call, failure.run.check
    if failure.sentence or call is None:
        return Hint(_missing_member_hint(failure) or failure.hint or check.hint)
    replay = Replay(failure)
    if isinstance(call.error, AnswerStopped):
        hint = replay.slip or _stopped_hint(call.error, call, check.if_slow, replay)
        return Hint(hint, bool(replay.slip))
    if leftover := leftover_hint(failure):
        return Hint(leftover, True)
    if call.error:
        is_misnamed = is_about_a_name(call.error)
        if replay.slip and not is_misnamed:  # the slip came first, and led to the error
            return Hint(replay.slip, True)
        return Hint(_exception_hint(failure, call, call.error), is_misnamed)
    hint = replay.slip or _form_hint(failure, call, replay) or _value_hint(failure, call, replay)
    return Hint(hint, bool(replay.slip))


def _stopped_hint(stop: AnswerStopped, call: Call, if_slow: str, replay: Replay) -> str:
    """The hint for a call that we had to stop."""
    if stop.hint == LOOP_HINT:
        return replay.stuck_loop or if_slow or replay.growing_loop or LOOP_HINT
    longest = max((len(arg) for arg in call.args if isinstance(arg, str | bytes | list)), default=0)
    if stop.hint == RECURSION_HINT and longest > LONG_INPUT:
        return f"this input is too long to make a call for each item: use a loop. Or {stop.hint}"
    return stop.hint


def _exception_hint(failure: Failure, call: Call, error: BaseException) -> str:
    """The hint for a call that raised."""
    for kind, hint in failure.run.check.if_raises.items():
        if isinstance(error, kind):
            return hint
    if (wanted := failure.wanted_error) and not isinstance(error, NameError | NotImplementedError):
        return (
            f"this input is not valid, and must be refused with `raise {wanted.__name__}(...)`. "
            f"Your code raised {type(error).__name__} instead: look at the line where it did."
        )
    return error_hint(error, call, failure.run.runner.answer)


def _form_hint(failure: Failure, call: Call, replay: Replay) -> str:
    """The hint for a result that is missing or of the wrong type. It is "" for any other.

    A type that has passed on another input is not wrong in itself. That includes None.
    """
    run = failure.run
    if failure.wanted_error:
        was_returned = isinstance(call.result, BaseException)
        return "the exception was returned. Write `raise`, not `return`." if was_returned else ""
    if hint := _missing_member_hint(failure):
        return hint
    if call is run.calls[-1] and type(call.result) not in run.runner.accepted_types:
        if call.result is None and not call.refusal:
            return _none_hint(failure, call, replay)
        if failure.wrong_type and failure.wanted is NO_VALUE:
            return failure.hint or _type_hint("the result", call.result, NO_VALUE)
        if failure.wrong_type:
            return _type_hint("the result", call.result, failure.wanted)
    if re.search(r"'[01]*0b[01]", failure.result_text):
        return "`bin(5)` is '0b101', with '0b' in front. `format(5, 'b')` is '101'."
    if failure.check_error:
        return "the result does not have the form that is asked for. Compare it with the example."
    if failure.wanted is NO_VALUE or failure.hint:
        return ""
    where, got, wanted = difference(failure.got, failure.wanted)
    if (where or failure.found) and got is not None and not same_kind(got, wanted):
        return _type_hint("that value" if failure.found else f"`result{where}`", got, wanted)
    return ""


def _value_hint(failure: Failure, call: Call, replay: Replay) -> str:
    """The hint for a result that has the right form and the wrong value."""
    has_changed = replay.failure is None or replay.failure.result_text != failure.result_text
    if has_changed and may_keep_values(failure.run.runner):  # or else a tie was broken by chance
        return (
            "the same call gave another result when it was made again. Does your code keep a "
            "value from one call to the next, in a global variable or a default argument?"
        )
    if call.result is None and not (failure.hint or failure.wanted_error) and replay.none_test:
        return _none_hint(failure, call, replay)
    return f"{failure.hint or failure.run.check.hint} {_unused_variable(call)}".strip()


def _missing_member_hint(failure: Failure) -> str:
    """The hint for a method that the check needed, and that the student's class lacks."""
    error, answer = failure.check_error, failure.run.runner.answer
    if isinstance(error, AttributeError) and answer in (error.obj, type(error.obj)):
        return attribute_hint(error, answer)
    return ""


def _none_hint(failure: Failure, call: Call, replay: Replay) -> str:
    """The hint for a result of None: which line gave it, and which test led there."""
    because = f", because {replay.none_test}" if replay.none_test else ""
    if replay.none_reason and not replay.fell_off_the_end:  # the student meant to return this
        return failure.hint or f"{replay.none_reason}{because}. Should it, for this input?"
    if call.printed and (failure.expected.strip("'") in call.printed or replay.ends_with_print):
        return "it printed something, but only what it returns is checked. Use `return`."
    if replay.none_reason:
        return f"{replay.none_reason}{because}, and so gives None. Does every path reach one?"
    return NO_RETURN_HINT


def _type_hint(what: str, got: Any, wanted: Any) -> str:
    """Say that a value has the wrong type, and how to convert it if that is plain."""
    if wanted is NO_VALUE:
        return f"{what} is of type {type(got).__name__}, which is not the type that is asked for."
    kind = "dict" if isinstance(wanted, Mapping) else type(wanted).__name__
    hint = f"{what} is of type {type(got).__name__}, but it should be of type {kind}."
    if isinstance(wanted, str) and isinstance(got, list) and all(type(x) is str for x in got):
        return f'{hint} `"".join(pieces)` makes one string of a list of strings.'
    if isinstance(wanted, str | Real) and isinstance(got, Set) and len(got) == 1:
        return f"{hint} `next(iter(s))` gives the one item of the set `s`."
    if isinstance(wanted, Set) and isinstance(got, dict) and not got:
        return f"{hint} `{{}}` is an empty dict. An empty set is `set()`."
    if isinstance(wanted, Real) and isinstance(got, list) and what.startswith("`result["):
        return f"{hint} `a.append(b)` adds the list `b` as one item; `a.extend(b)` adds its items."
    if isinstance(wanted, bytes) and isinstance(got, list):
        return f"{hint} `bytes(numbers)` makes bytes of a list of numbers."
    return hint


def _unused_variable(call: Call) -> str:
    """Point out a parameter or a variable that the function never reads, if there is one."""
    code = getattr(inspect.unwrap(call.function), "__code__", None)
    function = code and source_of(code).function_of(code)
    unused = unused_variables(function) if function else []
    return f"Note that your function never uses the value of `{unused[0]}`." if unused else ""
