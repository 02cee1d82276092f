"""The hint for an exception that the student's code raised.

A hint here explains the exception, and never guesses at the algorithm. Add one only if it improves
a card of benchmarks/feedback.py: most messages are clear beside their line and its values.
"""

import ast
import builtins
import re

from huffkit.course.checking.calls import Call, error_text
from huffkit.course.checking.feedback.source import names_in, source_of
from huffkit.course.checking.feedback.unwritten import misspelt_init
from huffkit.course.checking.student_code import student_frames

# For each name, a pattern and its hint. The first pattern that matches the start of
# "KeyError: 'a'" wins, and \1 in the hint is the pattern's first group.
BY_MESSAGE = {
    "none_used": (
        r"\w+Error: .*NoneType",
        "a value on this line is None. Find the line that gave it that value.",
    ),
    "no_order": (
        r"TypeError: '[<>]=?' not supported between instances of '(\w+)' and '(\w+)'",
        r"Python cannot use `<` or `>` between the types \1 and \2. `sort`, `min` and `max` take a "
        "`key=` that says what to compare. If the first items of two tuples are equal, Python "
        "compares the next items. In a heap, put a different number second in each tuple.",
    ),
    "unhashable": (
        r"TypeError: .*unhashable type: '(\w+)'",
        r"a \1 can change, so it cannot be a key of a dict, an item of a set, or an argument of a "
        "function under `@cache`. A number, a string, a tuple or a frozenset can.",
    ),
    "not_a_list": (
        r"TypeError: '(set|dict_\w+|map|filter|zip|generator|\w+iterator)' object is not subscr",
        "this line uses `[ ]` on a value that is not a list. Put that value inside `list(...)`.",
    ),
    "immutable": (
        r"TypeError: '(str|tuple|bytes)' object does(n't| not) support item",
        r"a \1 cannot be changed. Build a new one, or work on a list.",
    ),
    "not_whole": (
        r"TypeError: .*(indices must be .*float|slice indices must|'float' object cannot be int"
        r"|non-int of type 'float')|ValueError: Unknown format code .*'float'",
        "a whole number is needed here. `/` always gives a float, even in `4 / 2`. `//`, `int()` "
        "and `math.ceil()` give whole numbers.",
    ),
    "sets_added": (
        r"TypeError: unsupported operand type\(s\) for \+=?: 'set' and 'set'",
        "sets cannot be added. `a | b` is the union of two sets.",
    ),
    "set_emptied": (
        r"KeyError: 'pop from an empty set'",
        "this set is empty. `pop()` removes the item that it returns. `next(iter(s))` reads an "
        "item of the set `s`, and leaves it there.",
    ),
    "not_there": (
        r"(Index|Key)Error",
        "this line asks for an index or a key that is not there. A list or string of n items has "
        "the indexes 0 to n - 1, and an empty one has none. A dict has only the keys put into it.",
    ),
    "logarithm": (
        r"ValueError: (math domain error|expected a positive input)",
        "a logarithm needs a number above 0. Which value does this line give it?",
    ),
    "changed_in_loop": (
        r"RuntimeError: \w+ (changed size|keys changed|mutated) during iteration",
        "the loop changes the collection that it is going through. Note that `a = b` makes no "
        "copy: both names are then one collection. Fill a new one, or loop over a copy.",
    ),
}
ANY_ERROR = (
    "the error is on this line, but its cause may be on an earlier one. Is each value on this line "
    "what you meant? If not, find the line that made it."
)


def error_hint(error: BaseException, call: Call) -> tuple[str, str]:
    """The name and the text of the hint for this exception. The text may be ""."""
    if not student_frames(error):
        return "signature", _signature_hint(call) if isinstance(error, TypeError) else ""
    if isinstance(error, NotImplementedError | SystemExit):
        return "", ""  # the description of the call says it all
    if isinstance(error, UnboundLocalError):
        return "no_value_yet", _local_variable_hint(error)
    if isinstance(error, NameError):
        return "unknown_name", _name_hint(error)
    if isinstance(error, SyntaxError):  # the grader puts this `raise` in such a function
        return "syntax", "Python could not read this function, so correct that line first."
    if hint := _own_raise_hint(error):
        return "own_raise", hint
    for name, (pattern, hint) in BY_MESSAGE.items():
        if match := re.match(pattern, error_text(error)):
            return name, match.expand(hint)
    return "any_error", ANY_ERROR


def _signature_hint(call: Call) -> str:
    """The hint for a TypeError that came before any line of the student's had run."""
    if isinstance(call.function, type) and (reason := misspelt_init(call.function)):
        return f"{reason}."
    return (
        f"`{call.name}` cannot take these arguments. Keep the `def` line that you were given, and "
        "neither add nor remove a line with `@` above it."
    )


def _own_raise_hint(error: BaseException) -> str:
    """The hint for a `raise` of the student's own, on an input that has an answer."""
    entries = student_frames(error)
    caller, raiser = entries[0].tb_frame.f_code, entries[-1].tb_frame.f_code
    if not isinstance(source_of(raiser).statement_at(entries[-1].tb_lineno), ast.Raise):
        return ""
    advice = "Either the test before it is wrong, or an earlier line gave that test a wrong value."
    if caller.co_name != raiser.co_name:
        advice = f"If `{raiser.co_name}` is right, then `{caller.co_name}` gave it a wrong value."
    line = entries[-1].tb_lineno
    return f"this input is valid, but your code reached its own `raise` on line {line}. {advice}"


def _local_variable_hint(error: UnboundLocalError) -> str:
    """The hint for a local variable with no value yet, which may hide one outside its function."""
    name, frame = re.findall(r"'(\w+)'", str(error))[0], student_frames(error)[-1].tb_frame
    source = source_of(frame.f_code)
    inner = source.function_of(frame.f_code)
    outer = inner and source.enclosing(source.parent[inner], ast.FunctionDef)
    outside = frame.f_globals.get(name, vars(builtins).get(name))
    if outer and any(name in names_in(each) for each in outer.body if each is not inner):
        advice = f"If you mean the outer `{name}`, start the function with `nonlocal {name}`."
    elif callable(outside):
        advice = f"It hides the function `{name}`, so give your variable another name."
    elif name in frame.f_globals:
        advice = f"If you mean the global `{name}`, start the function with `global {name}`."
    else:
        advice = f"No line `{name} = ...` has run in this call."
    return (
        f"`{frame.f_code.co_name}` assigns to `{name}`, so `{name}` is a local variable in all of "
        f"that function. On this line it has no value yet. {advice}"
    )


def _name_hint(error: NameError) -> str:
    """The hint for a name that does not exist."""
    name, frame = error.name or "", student_frames(error)[-1].tb_frame
    class_name = frame.f_code.co_qualname.partition(".")[0]
    if isinstance(kind := frame.f_globals.get(class_name), type):
        owner = "self" if "self" in frame.f_locals else class_name
        if name == "self":
            return f"this method has no `self`. A static method calls `{class_name}.other(...)`."
        if name in dir(frame.f_locals.get("self", kind)):
            return f"`{name}` belongs to the object or its class, so write `{owner}.{name}`."
    return (
        f"`{name}` has no value here. Is it spelt right? Have you run the line that defines or "
        "imports it?"
    )
