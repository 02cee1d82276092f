"""Compare what a student's code gave with what was expected, and put either into words."""

import math
import re
import reprlib
from array import array
from collections import deque
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from typing import Any

from huffkit.course.subject.nodes import is_node, node_text
from huffkit.text import in_order

BYTES = bytes | bytearray | array
KINDS: tuple[Any, ...] = (Real, Mapping, list | tuple, BYTES, str, Set)
MAX_ITEMS = 300  # a value with more items, at all its levels, is shown by its type alone
COLLECTIONS = (list, tuple, set, frozenset, deque)
TRUSTED_PACKAGES = ("builtins", "collections", "fractions", "huffkit")


def same(got: Any, wanted: Any) -> bool:
    """Are the two equal, apart from rounding and the kind of container?

    >>> same([0.1 + 0.2, {"a": bytearray(1)}], (0.3, {"a": bytes(1)})), same(None, False)
    (True, False)
    """
    if isinstance(wanted, Real):
        got = got.item() if type(got).__module__ == "numpy" and got.ndim == 0 else got
        if not isinstance(got, Real):
            return False
        rounded = isinstance(got, float) or isinstance(wanted, float)
        return math.isclose(got, wanted, rel_tol=1e-9, abs_tol=1e-9) if rounded else got == wanted
    if isinstance(wanted, Mapping):
        alike = isinstance(got, Mapping) and set(got) == set(wanted)
        return alike and all(same(got[key], wanted[key]) for key in wanted)
    if isinstance(wanted, list | tuple):
        alike = isinstance(got, list | tuple) and len(got) == len(wanted)
        return alike and all(map(same, got, wanted))
    if isinstance(wanted, BYTES):
        return isinstance(got, BYTES) and list(got) == list(wanted)
    kinds = (kind for kind in (str, Set, type(None)) if isinstance(wanted, kind))
    return isinstance(got, next(kinds, object)) and bool(got == wanted)


def same_kind(got: Any, wanted: Any) -> bool:
    """Could some value of this type be the `same` as what is wanted?

    >>> same_kind(1, 0.5), same_kind([], (1,)), same_kind(["0"], "0")
    (True, True, False)
    """
    kinds = (kind for kind in KINDS if isinstance(wanted, kind))
    return isinstance(got, next(kinds, object)) or type(got).__module__ == "numpy"


def first_difference(got: Any, wanted: Any) -> str:
    """Say where two long texts first differ. It is "" for short texts and for other values."""
    if type(got) is not type(wanted) or not isinstance(got, str | bytes) or len(wanted) <= 24:
        return ""
    places = (i for i, (a, b) in enumerate(zip(got, wanted, strict=False)) if a != b)
    return f" (they first differ at index {next(places, min(len(got), len(wanted))):,})"


def difference(got: Any, wanted: Any) -> tuple[str, Any, Any]:
    """Go down into two lists, tuples or dicts to their first difference: (where, got, wanted).

    >>> difference([1, {"a": 2}], [1, {"a": 3}])
    ("[1]['a']", 2, 3)
    """
    keys: Iterable[Any] = ()
    if isinstance(got, Mapping) and isinstance(wanted, Mapping):
        keys = [key for key in wanted if key in got]
    elif isinstance(got, list | tuple) and isinstance(wanted, list | tuple):
        keys = range(min(len(got), len(wanted)))
    for key in keys:
        if not same(got[key], wanted[key]):
            where, got, wanted = difference(got[key], wanted[key])
            return f"[{shown(key)}]{where}", got, wanted
    return "", got, wanted


class _ShortRepr(reprlib.Repr):
    """A `repr` that is short, the same in every run, and cannot fail."""

    def __init__(self) -> None:
        super().__init__()
        self.maxlist = self.maxtuple = self.maxdict = self.maxarray = 16
        self.maxstring = self.maxother = self.maxlong = 90
        self.items_left = 2000  # or a list that holds itself many times would take minutes

    def repr1(self, value: Any, level: int) -> str:
        self.items_left -= 1
        try:
            return self._describe(value, level) if self.items_left > 0 else "..."
        except Exception:
            return _type_with_article(value)

    def _describe(self, value: Any, level: int) -> str:
        if is_node(value):
            return node_text(value, lambda held: self.repr1(held, level - 1))
        if isinstance(value, Mapping) and level > 0:  # reprlib would sort it
            pairs = [self.repr1(key, 1) + ": " + self.repr1(value[key], level - 1) for key in value]
            if len(pairs) > self.maxdict:
                pairs[self.maxdict :] = ["..."]
            return "{" + ", ".join(pairs) + "}"
        if isinstance(value, Set) and value:
            return "{" + self.repr1(in_order(value), level)[1:-1] + "}"
        if type(value).__repr__ is object.__repr__:
            return _type_with_article(value)
        return re.sub(r" at 0x\w+", "", super().repr1(value, level))


def _type_with_article(value: object) -> str:
    """Describe a value by its type alone: "a list", or "an object"."""
    name = type(value).__name__
    return f"{'an' if name[:1].lower() in 'aeiou' else 'a'} {name}"


def shown(value: Any) -> str:
    """A value as feedback shows it.

    >>> print(shown({"b": {2, 1}, "a": object()}), shown(list(range(100)))[-12:])
    {'b': {1, 2}, 'a': an object} 14, 15, ...]
    """
    return clipped(_ShortRepr().repr(value), 400)


def safely_shown(value: Any) -> str:
    """The value as text, or only its type if it is large or holds an object of the student's.

    No step limit applies inside a trace function, so a student's `__repr__` must not run here.
    """
    waiting = [value]
    for _ in range(MAX_ITEMS):
        item = waiting.pop()
        if type(item).__module__.partition(".")[0] not in TRUSTED_PACKAGES:
            break
        if isinstance(item, dict):
            waiting += item.items()
        elif isinstance(item, COLLECTIONS):
            waiting += item
        if not waiting:
            return shown(value)
    return f"<{type(value).__name__}>"


def clipped(text: str, most: int) -> str:
    """The text as one printable line, with its middle cut out if it is longer than `most`."""
    line = text if len(text) <= most else f"{text[: most - 20]}...{text[-17:]}"
    return "".join(c if c.isprintable() else " " if c.isspace() else ascii(c)[1:-1] for c in line)
