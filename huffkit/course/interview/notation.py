"""Write a value in full, or refuse it. Feedback may shorten a value, but a sheet may not."""

from collections import Counter, defaultdict, deque
from fractions import Fraction
from math import isinf
from typing import Any

from huffkit.course.checking.student_code import is_students
from huffkit.course.subject.nodes import is_node, node_labels, node_text
from huffkit.text import in_order

LARGEST_NUMBER = 100_000
DEEPEST = 6  # of values inside values
BRACKETS: dict[type, tuple[str, str]] = {
    list: ("[", "]"),
    tuple: ("(", ")"),
    deque: ("deque([", "])"),
    set: ("{", "}"),
    frozenset: ("{", "}"),
}

Picture = dict[str, str]  # the label of each node of a tree, by its path


class Unsuitable(Exception):
    """This call cannot be put on a sheet. The message ends a sentence that begins "It ..."."""


def require_easy(number: Any) -> None:
    """Refuse a number that takes a calculator, or that Python has rounded."""
    if isinstance(number, float) and isinf(number):
        return
    is_short = not isinstance(number, float) or round(number, 2) == number or number * 64 % 1 == 0
    if abs(number) > LARGEST_NUMBER or not is_short:
        raise Unsuitable("needs a calculator")


def written(value: Any, pictures: list[Picture] | None = None, depth: int = 0) -> str:
    """The value as text. A picture of each tree in it is added to `pictures`.

    >>> print(written([{"b": {2, 1}}, (0.5,), Counter("aa")]))
    [{'b': {1, 2}}, (0.5,), Counter({'a': 2})]
    """

    def inner(item: Any) -> str:
        return written(item, pictures, depth + 1)

    kind = type(value)
    if depth > DEEPEST:
        raise Unsuitable("has a value that is too deeply nested")
    if kind in (int, float, Fraction):
        require_easy(value)
        return repr(value)
    if kind in (str, bool, range, type(None)):
        return repr(value)
    if kind in (bytes, bytearray):
        return repr(value) if value.isalpha() else f"{kind.__name__}({list(value)})"
    if is_node(value):
        if pictures is not None and len(labels := node_labels(value)) > 1:
            pictures.append(labels)
        return node_text(value, inner)
    if kind in BRACKETS:
        is_set, (start, end) = kind in (set, frozenset), BRACKETS[kind]
        items = ", ".join(map(inner, in_order(value) if is_set else value))
        comma = "," if kind is tuple and len(value) == 1 else ""
        return "set()" if is_set and not value else f"{start}{items}{comma}{end}"
    if kind in (dict, Counter, defaultdict):
        pairs = "{" + ", ".join(f"{inner(key)}: {inner(item)}" for key, item in value.items()) + "}"
        return pairs if kind is dict else f"{kind.__name__}({pairs})"
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        fields = zip(value._fields, value, strict=True)
        return f"{kind.__name__}({', '.join(f'{name}={inner(item)}' for name, item in fields)})"
    if is_students(kind) and hasattr(value, "__dict__") and not callable(value):
        private = f"_{kind.__name__}__"  # what Python makes of the __ in `self.__root`
        held = [f"{n.replace(private, '__')} = {inner(item)}" for n, item in vars(value).items()]
        return f"<{kind.__name__}{' with ' if held else ''}{', '.join(held)}>"
    raise Unsuitable(f"has a value of the type {kind.__name__}, which a sheet cannot show")
