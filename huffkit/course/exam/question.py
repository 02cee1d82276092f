"""An exam question as plain data.

A *kind* of question is a function that draws numbers from `rng` and returns a `Question`. It
returns None if the numbers do not suit, and is then called again. That is how versions are kept
equally hard: each kind accepts only numbers that need the same steps.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, TypeAlias


@dataclass(frozen=True)
class Tree:
    """A tree to draw. `labels` gives each node's text by its path of digits; the root's is ""."""

    labels: Mapping[str, str]
    show_digits: bool = True
    faded: Sequence[str] = ()  # the paths of nodes to draw in grey, with dashed lines


@dataclass(frozen=True)
class Part:
    """One task of a question, with all that the key says about it.

    An answer, and each item of the working, is a number, a text, a list, a dict or a `Tree`.
    """

    task: str
    answer: Any
    working: Sequence[Any]
    scheme: Mapping[str, int]  # what earns marks, and how many
    other_answers: Sequence[Any] = ()  # every other right answer, where they can be listed
    also_accept: str = ""  # the other right answers in words, where they are too many to list
    headings: tuple[str, str] = ("", "")  # what the keys and values are, if the answer is a dict
    lines: int = 3  # the room that the paper leaves for the student's work

    @property
    def marks(self) -> int:
        return sum(self.scheme.values())


@dataclass(frozen=True)
class Question:
    """A title, a text, the numbers of this version under their names, and the tasks."""

    title: str
    text: str
    given: Mapping[str, Any]
    parts: Sequence[Part]

    @property
    def marks(self) -> int:
        return sum(part.marks for part in self.parts)


Kind: TypeAlias = Callable[[Random], Question | None]
