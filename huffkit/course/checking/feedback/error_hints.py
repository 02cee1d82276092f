"""The hint for an exception that the student's code raised.

A hint here explains the exception, and never guesses at the algorithm. An exception that we know
nothing about gets no hint: its message and its line are still shown.
"""

import ast
import builtins
import inspect
import re
import sys

from huffkit.course.checking.calls import Call
from huffkit.course.checking.feedback.source import (
    UNKNOWN,
    names_in,
    reason_for,
    source_of,
    value_at,
)
from huffkit.course.checking.feedback.tracebacks import near_name, without_suggestion
from huffkit.course.checking.feedback.unwritten import (
    leftover_raise,
    method_that_holds,
    misspelt_init,
)
from huffkit.course.checking.step_limit import LOOP_HINT, RECURSION_HINT
from huffkit.course.checking.student_code import cells_run, innermost_frame, student_frames

# Names that students use without importing them, and the module of each.
HOMES = {
    name: module
    for module, names in {
        "collections": "Counter defaultdict deque",
        "fractions": "Fraction",
        "functools": "cache lru_cache reduce",
        "heapq": "heapify heappop heappush",
        "itertools": "accumulate combinations groupby pairwise permutations product",
        "math": "ceil floor inf isqrt log log2 prod sqrt",
    }.items()
    for name in names.split()
}

# Pairs of a pattern and a hint. The first pattern that matches the start of "KeyError: 'a'" wins,
# and \1 in the hint is the pattern's first group.
BY_MESSAGE = [
    (
        r"(Type|Attribute)Error: .*\b(method|function|builtin_function_or_method)'? "
        r"?(object|and|$)|TypeError: .*(and|not) '(method|builtin_function_or_method)'",
        "a function or method was used as a value, without being called. Is a `()` missing, or "
        "did you write `[ ]` for `( )`?",
    ),
    (
        r"TypeError: 'type' object is not (subscriptable|iterable)"
        r"|TypeError: type '\w+' is not subscriptable",
        "the name of a type, such as `list` or `range`, was used as a value. Call it with `( )`.",
    ),
    (
        r"(Type|Attribute|Huffkit)Error: .*NoneType",
        "a value on this line is None. Find the line that gave it that value. A function that ends "
        "without `return` gives None, and so does `.get()` of a missing key.",
    ),
    (
        r"TypeError: '[<>]=?' not supported between instances of '(str|int|float)' and "
        r"'(?!\1)(str|int|float)'",
        "this line compares a string with a number. Which of the two did you mean to use?",
    ),
    (
        r"TypeError: '[<>]=?' not supported between instances of '(\w+)' and '(\w+)'",
        r"Python cannot tell whether a \1 is less than a \2. Compare a number from each "
        "instead; `sort`, `min` and `max` take a `key=` for that. In a heap of tuples a tie makes "
        "Python compare the next items, so put a unique number second: `(weight, number, thing)`.",
    ),
    (
        r"TypeError: .*unhashable type: 'HuffmanTreeNode'",
        "a HuffmanTreeNode cannot be a key of a dict, an item of a set or a node of a graph. Use a "
        "name for it instead, such as a number or its path from the root.",
    ),
    (
        r"TypeError: .*unhashable type: '(\w+)'",
        r"a \1 cannot be a key of a dict, an item of a set, or an argument of a function under "
        r"`@cache`, because it can change. If you did not mean to have a \1 here, find where it "
        "came from. If you did, use a tuple or a frozenset instead.",
    ),
    (
        r"TypeError: 'set' object is not subscriptable",
        "a set has no order, so it has no `[0]`. `next(iter(s))` gives an item of the set `s`.",
    ),
    (
        r"TypeError: '(dict_\w+|map|filter|zip|generator|enumerate|\w+iterator)' object is not sub"
        r"|TypeError: object of type '(map|filter|zip|generator|\w+iterator)' has no len",
        "this value is not a list yet. Put it inside `list(...)` first.",
    ),
    (
        r"TypeError: '(\w+)' object is not subscriptable",
        r"this line uses `[ ]` on a value of type \1, which has no items. Where did it come from?",
    ),
    (
        r"TypeError: (?:cannot unpack non-iterable (\w+) object|'(\w+)' object is not iterable"
        r"|argument of type '(\w+)' is not|object of type '(\w+)' has no len)",
        r"this line needs a collection, such as a list or a tuple, but got a single \1\2\3\4.",
    ),
    (
        r"TypeError: '(\w+)' object is not callable",
        r"this line uses `( )` on a value of type \1, which is not a function. Did you mean `[ ]`, "
        "or has a variable taken the name of a function?",
    ),
    (
        r"TypeError: '(str|tuple|bytes)' object does(n't| not) support item",
        r"a \1 cannot be changed. Build a new one, or work on a list.",
    ),
    (
        r"TypeError: .*(indices must be .*float|slice indices must|'float' object cannot be int"
        r"|non-int of type 'float'|(<<|>>|&): .*'float')|ValueError: Unknown format code .*'float'",
        "a whole number is needed here, but this is a float. `/` always gives a float, and so do "
        "`log2` and `2 ** -n`; `//`, `int()` and `math.ceil()` give whole numbers.",
    ),
    (
        r"TypeError: (\w+) indices must be integers.* not '?(\w+)",
        r"an index into a \1 must be a whole number, but this one is a \2. A `for` loop gives the "
        "items themselves, not their positions.",
    ),
    (
        r"TypeError: sequence item \d+: expected str instance, (\w+) found",
        r"`join` needs strings, but one of the items is of type \1.",
    ),
    (
        r"TypeError: unsupported operand type\(s\) for \+=?: 'set' and 'set'",
        "sets cannot be added. `a | b` is the union of two sets.",
    ),
    (
        r"TypeError: can only concatenate list \(not \"int\"\)",
        "this line adds a number to a list. To add one item, use `.append(x)`. To repeat an item, "
        "put the count in brackets, as in `[0] * (n + 1)`: `*` is done before `+`.",
    ),
    (
        r"TypeError: (?:unsupported operand type\(s\) for .*: '(\w+)' and '(\w+)'"
        r"|can only concatenate (\w+) \(not \"(\w+)\"\))",
        r"this line combines a value of type \1\3 with one of type \2\4. Which of the two is not "
        "what you meant it to be?",
    ),
    (
        r"TypeError: \w+\.(append|add)\(\) takes exactly one argument",
        r"`\1` takes one item. To add a tuple, write two pairs of round brackets: `\1((a, b))`.",
    ),
    (
        r"TypeError: (?:\S+\.)?(\w+)\(\) (missing \d+ required|takes .* argument|got )",
        r"this call gives `\1` too many or too few arguments, or one with a wrong name. Compare "
        r"the call with the `def` line of `\1`, or with its help.",
    ),
    (
        r"AttributeError: '(\w+)' object has no attribute '(\w+)'",
        r"the value before `.\2` is of type \1, which has no `\2`. Is it the value that you meant?",
    ),
    (
        r"UnboundLocalError: .*variable '(\w+)'",
        r"`\1` is used before it has a value: no line that assigns to it has run in this call. "
        "Find out why not. If a loop had no items, are the arguments of this call right?",
    ),
    (
        r"IndexError: pop from (an )?empty",
        "this line takes an item from a collection that is empty. Were too few items put in, "
        "or too many taken out?",
    ),
    (
        r"IndexError",
        "this line asks for a position that does not exist. A sequence of n items has the "
        "positions 0 to n - 1, and an empty one has none.",
    ),
    (
        r"KeyError: 'pop from an empty set'",
        "`set.pop()` removes the item that it returns, so this set may have been emptied by an "
        "earlier `pop()`. `next(iter(s))` reads an item and leaves it there.",
    ),
    (
        r"KeyError: (.*)",
        r"this line looks up `\1`, which is not a key of that dict (or an item of that set). Find "
        "where that value came from. If it is the key that you meant, it has not been added yet.",
    ),
    (r"ZeroDivisionError", "this line divides by zero. Which input makes the divisor 0?"),
    (
        r"ValueError: (math domain error|expected a (positive|nonnegative) input)",
        "a logarithm needs a number above 0. Which value does this line give it?",
    ),
    (
        r"ValueError: (too many|not enough) values to unpack",
        "this line splits one value into several variables, but the value has more or fewer "
        "items than that. Print the value to see them. (A loop over a dict gives keys; `.items()` "
        "gives pairs.)",
    ),
    (
        r"ValueError: (min|max)\(\) (arg is an empty|iterable argument is empty)",
        r"`\1` was given nothing to choose from. Should your code ever get here with these "
        "values? If not, find the line that made them. If so, deal with the empty case first.",
    ),
    (
        r"ValueError: invalid literal for int\(\) with base \d+: (.*)",
        r"`int` was given `\1`, which is not a number in that base.",
    ),
    (
        r"ValueError: bytes? must be in range",
        "a byte is a whole number from 0 to 255. `n.to_bytes(2)` holds a larger `n`.",
    ),
    (
        r"OverflowError: (int too big|can't convert negative int)",
        "`k.to_bytes(n)` needs a `k` from 0 to 256**n - 1. Calculate both by hand for this input, "
        "and find the line where yours first differ.",
    ),
    (
        r"ValueError: .*(not in list|substring not found)",
        "this line looks for an item that is not there. Has it been removed already?",
    ),
    (
        r"RuntimeError: \w+ (changed size|keys changed|mutated) during iteration",
        "the loop changes the collection that it is going through, perhaps under another name: "
        "after `a = b`, both are one collection. Did you mean to fill a new one? If you do mean to "
        "change this one, loop over a copy: `list(...)`.",
    ),
    (
        r"HuffkitError",
        "this line gives a wrong value to one of huffkit's functions, and the message says what is "
        "wrong with it. Find the earlier line that made that value.",
    ),
    (r"StopIteration", "`next` was called on something that has no items left."),
    (r"AssertionError", "one of your own `assert` lines failed. Is it true of every input?"),
    (r"RecursionError", RECURSION_HINT),
    (r"MemoryError", f"it used up all the memory. {LOOP_HINT.capitalize()}"),
    (r"SyntaxError", "Python could not read this function, so mend that line first."),
    (r"(ModuleNotFound|Import)Error", "check the spelling of this import."),
    (r"SystemExit", "exit() ends the whole program; `return` ends the function."),
]


def error_hint(error: BaseException, call: Call, answer: object) -> str:
    """The hint for this exception, or "". `answer` is the student's function or class."""
    if isinstance(error, NotImplementedError):
        return _unwritten_hint(error)
    hint = _own_raise_hint(error)
    if isinstance(error, TypeError) and not student_frames(error):
        hint = _signature_hint(error, call)
    elif isinstance(error, TypeError) and "not callable" in str(error):
        hint = _hidden_function_hint(error)
    elif isinstance(error, KeyError):
        hint = hint or _new_key_hint(error)
    elif isinstance(error, UnboundLocalError):
        hint = _outer_variable_hint(error)
    elif isinstance(error, NameError):
        hint = _name_hint(error, answer)
    elif isinstance(error, AttributeError):
        hint = attribute_hint(error, answer)
    return hint or message_hint(error)


def is_about_a_name(error: BaseException) -> bool:
    """Is the fault only that a name is misspelt, or has not been defined yet?"""
    is_misspelt = isinstance(error, AttributeError) and bool(near_name(error))
    if isinstance(error, UnboundLocalError):
        return bool(student_frames(error) and _outer_variable_hint(error))
    return is_misspelt or isinstance(error, NameError | ImportError | NotImplementedError)


def message_hint(error: BaseException) -> str:
    """The hint from BY_MESSAGE, which needs nothing but the exception's type and message."""
    text = without_suggestion(error)
    for pattern, hint in BY_MESSAGE:
        if match := re.match(pattern, text):
            return match.expand(hint)
    return ""


def _unwritten_hint(error: NotImplementedError) -> str:
    if line := leftover_raise(error):
        return f"line {line} still says `raise NotImplementedError()`. Remove it once you finish."
    names = [entry.tb_frame.f_code.co_name for entry in student_frames(error)]
    return f"write `{names[-1]}` first, and run its cell." if names else ""


def _own_raise_hint(error: BaseException) -> str:
    """The hint for a `raise` of the student's own, on an input that has an answer."""
    entries = student_frames(error)
    for entry in entries[-1:]:
        source = source_of(entry.tb_frame.f_code)
        statement = source.statement_at(entry.tb_lineno)
        if isinstance(statement, ast.Raise) and not isinstance(
            error, NameError | TypeError | SyntaxError
        ):
            reason = reason_for(source, statement)
            because = f", because {reason}" if reason else ""
            caller, raiser = entries[0].tb_frame.f_code.co_name, entry.tb_frame.f_code.co_name
            advice = "Either that test is wrong, or an earlier line gave it a wrong value."
            if caller != raiser:
                advice = (
                    f"If `{raiser}` is right, then `{caller}` gave it a wrong value. Print the "
                    "arguments of that call, and find where each came from."
                )
            return (
                f"this input is valid, but your code reached its own `raise` on line "
                f"{statement.lineno}{because}. {advice}"
            )
    return ""


def _signature_hint(error: TypeError, call: Call) -> str:
    """The hint for a TypeError that came before any line of the student's had run."""
    function = call.function
    if "unhashable" in str(error):
        return (
            f"`@cache` needs arguments that cannot change, and `{call.name}` is given a list, dict "
            "or set. Put `@cache` on a helper function that takes tuples or numbers."
        )
    if (
        isinstance(function, type)
        and inspect.getattr_static(function, "__init__") is object.__init__
    ):
        near = misspelt_init(function)
        advice = f"You have `{near}`: write" if near else "Write it first, and run its cell. It has"
        return f"the class has no `__init__` yet. {advice} two underscores on each side."
    parameters = getattr(getattr(function, "__code__", None), "co_varnames", ())
    if isinstance(call.owner, type) and parameters[:1] == ("self",):
        return f"`{call.name}` is a static method: it has `@staticmethod` above it, and no `self`."
    if inspect.ismethod(function) and parameters[:1] not in (("self",), ("cls",)):
        return f"the first parameter of the method `{call.name}` must be `self`."
    return "keep the `def` line that you were given, and any decorator above it."


def _hidden_function_hint(error: TypeError) -> str:
    """The hint for a call such as `sum(...)`, after a variable has been named `sum`."""
    entry = student_frames(error)[-1]
    frame = entry.tb_frame
    for node in source_of(frame.f_code).on_line[entry.tb_lineno]:
        match node:
            case ast.Call(ast.Name(name) as called):
                if (value := value_at(called, frame)) is UNKNOWN or callable(value):
                    continue
                is_local = name in frame.f_locals
                cells = "\n".join(cells_run(frame.f_globals))
                if hasattr(builtins, name) or re.search(rf"(def|import .*) ?\b{name}\b", cells):
                    hint = f"a variable named `{name}` hides the function `{name}`. Rename it."
                    if is_local:
                        return hint
                    return (
                        f"{hint} Look for `{name} =` in all your cells. Then choose Kernel > "
                        "Restart Kernel and Run All Cells, to get the function back."
                    )
    return ""


def _new_key_hint(error: KeyError) -> str:
    """The hint for `counts[key] += 1`, where the dict does not have that key yet."""
    for entry in student_frames(error)[-1:]:
        match source_of(entry.tb_frame.f_code).statement_at(entry.tb_lineno):
            case ast.AugAssign(ast.Subscript(table, key)):
                if (
                    value_at(table, entry.tb_frame) == {}
                    and value_at(key, entry.tb_frame) in error.args
                ):
                    name = ast.unparse(table)
                    return (
                        f"this line reads the old value before it changes it, but `{name}` does "
                        f"not have this key yet. `{name}.get(key, 0)` gives 0 for a new key."
                    )
    return ""


def _outer_variable_hint(error: UnboundLocalError) -> str:
    """The hint for a function that assigns to a variable of an outer function or of the cell."""
    name, frame = re.findall(r"'(\w+)'", str(error))[0], student_frames(error)[-1].tb_frame
    source = source_of(frame.f_code)
    inner = source.function_of(frame.f_code)
    outer = inner and source.enclosing(source.parent[inner], ast.FunctionDef)
    if outer and any(name in names_in(each) for each in outer.body if each is not inner):
        word = "nonlocal"
    elif name in frame.f_globals and not callable(frame.f_globals[name]):
        word = "global"
    else:
        return ""
    return (
        f"`{frame.f_code.co_name}` assigns to `{name}`, so Python makes a new, local `{name}`, "
        f"which has no value yet. If you mean the outer one, start the function with "
        f"`{word} {name}`."
    )


def _name_hint(error: NameError, answer: object) -> str:
    """The hint for a name that does not exist."""
    name, is_class = error.name or "", isinstance(answer, type)
    frame = innermost_frame(error)
    has_self = frame is not None and "self" in frame.f_locals
    class_name = getattr(answer, "__name__", "")
    if name == "self" and is_class:
        return f"a static method has no `self`. To call another, write `{class_name}.name(...)`."
    if is_class and name in dir(answer):
        return f"inside the class too, write `{'self' if has_self else class_name}.{name}`."
    if frame and has_self and name in getattr(frame.f_locals["self"], "__dict__", ()):
        return f"`{name}` is stored on the object, so write `self.{name}`."
    if name in HOMES:
        return f"`{name}` has to be imported first: `from {HOMES[name]} import {name}`."
    if name in (*HOMES.values(), "copy", "re", "sys"):
        return f"the module `{name}` has to be imported first: `import {name}`."
    if near := near_name(error):
        return f"nothing is called `{name}`, but there is `{near}`. Capital letters matter too."
    if name in sys.stdlib_module_names:
        return f"`{name}` has no value here. Give it one first, or import it if it is the module."
    return f"`{name}` has no value here. Is it spelt right, and have you run the cell that sets it?"


def attribute_hint(error: AttributeError, answer: object) -> str:
    """The hint for an attribute that does not exist, or "" if the message says it all."""
    name, owner = error.name or "", error.obj
    if not name or owner is None or inspect.isroutine(owner):
        return ""
    plain_name = re.sub(r"^_[A-Z]\w*?__", "", name).lstrip("_")
    start = f"get{plain_name.replace('_', '').lower()}"
    getter = next((each for each in dir(owner) if each.lower().startswith(start)), "")
    if getter and type(owner) is not answer:
        return f"this object has no `{plain_name}` that you can read. Call `.{getter}()`."
    if (near := near_name(error)) and not (type(owner) is answer and near == getter):
        return f"there is no `{name}`, but there is `{near}`. Capital letters matter too."
    if answer in (owner, type(owner)) and (outer := method_that_holds(name, answer)):
        return f"`{name}` is inside `{outer}`. Move it left, so that the two `def`s line up."
    outside = getattr(sys.modules.get(getattr(answer, "__module__", "")), name, None)
    if answer in (owner, type(owner)) and inspect.isfunction(outside):
        return f"`def {name}` is outside the class. Indent it as far as the other methods."
    if type(owner) is answer:
        stored = ", ".join(f"`{each}`" for each in getattr(owner, "__dict__", ())) or "nothing"
        return (
            f"your object has no `{name}`. `__init__` stored {stored} on `self`. To keep a value "
            f"there, write `self.{name} = ...`. A method needs `def {name}` in the class."
        )
    if owner is answer:
        return f"your class has no `{name}` yet. Write it first, and run its cell."
    return ""
