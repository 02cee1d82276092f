"""An exam question as plain data.

A *kind* of question is a function that draws numbers from `rng` and returns a `Question`. It
returns None if the numbers do not suit, and is then called again. That is how versions are kept
equally hard: each kind accepts only numbers that need the same steps.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from random import Random
from typing import Any, TypeAlias

from huffkit.disk import FilePath

MOST_PARTS, MOST_LINES = 26, 35  # a letter for each part, and the room on one page


@dataclass(frozen=True)
class Markdown:
    """A text with Markdown and `$formulae$`. Its pictures are found beside `file`."""

    text: str
    file: FilePath = "question.md"


@dataclass(frozen=True)
class Tree:
    """A tree to draw. `labels` gives each node's text by its path of digits; the root's is ""."""

    labels: Mapping[str, str]
    show_digits: bool = True
    faded: Sequence[str] = ()  # the paths of nodes to draw in grey, with dashed lines


@dataclass(frozen=True)
class Blank:
    """A box in which an answer is typed, and what is accepted there.

    The right values are those of the part's answers: each a number, a text or a list of them.
    """

    label: str = ""  # by default, the answer's key
    within: float = 0  # how far a number may be from the right one
    choices: Sequence[str] = ()  # the texts to choose from
    any_order: bool = False  # of a list
    any_code: bool = False  # in place of a list of codewords, any prefix-free one of their lengths
    value: Any = None  # the right value, if the answer has it in a form that is not to be typed


@dataclass(frozen=True)
class Part:
    """One task of a question, with all that the key says about it.

    An answer, and each item of the working, is a number, a text, `Markdown`, a list, a dict or a
    `Tree`. In a plain text, only `backticks` are special.
    """

    task: str | Markdown
    answer: Any
    working: Sequence[Any]
    scheme: Mapping[str, float]  # what earns marks, and how many in all
    other_answers: Sequence[Any] = ()  # every other right answer, where they can be listed
    also_accept: str = ""  # the other right answers in words, where they are too many to list
    headings: tuple[str, str] = ("", "")  # what the keys and values are, if the answer is a dict
    lines: int = 3  # the least room that the paper leaves for the student's work
    # One for the answer, or for all the values of a dict, or else one for each key. A drawing or a
    # proof has none.
    blanks: Blank | Mapping[Any, Blank] | None = None
    short_task: str | Markdown = ""  # for an LMS, if the task asks for more than the blanks take

    @property
    def marks(self) -> float:
        return sum(self.scheme.values())

    def typed(self) -> list[tuple[Blank, list[Any]]]:
        """Each blank, with its label, and with its value in each of the right answers in turn."""
        answers, blanks = [self.answer, *self.other_answers], self.blanks or {}
        if not isinstance(self.answer, Mapping):
            answers = [{"Answer": answer} for answer in answers]
        if isinstance(blanks, Blank):
            blanks = dict.fromkeys(answers[0], blanks)
        return [
            (
                replace(blank, label=blank.label or f"{self.headings[0]} {key}".strip()),
                [answer[key] if blank.value is None else blank.value for answer in answers],
            )
            for key, blank in blanks.items()
        ]


@dataclass(frozen=True)
class Question:
    """A title, a text, the numbers of this version under their names, and the tasks."""

    title: str
    text: str | Markdown
    given: Mapping[str, Any]
    parts: Sequence[Part]

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)


Kind: TypeAlias = Callable[[Random], Question | None]


def problem_in(question: object) -> str:
    """Say why what a kind has returned cannot be printed, or return "" if it can."""
    if not isinstance(question, Question):
        return f"the question must return a Question or None, not {type(question).__name__}"
    parts = question.parts
    if not isinstance(parts, list | tuple) or not all(isinstance(each, Part) for each in parts):
        return "the parts must be a list of Part"
    if not 1 <= len(parts) <= MOST_PARTS:
        return f"a question has 1 to {MOST_PARTS} parts, not {len(parts)}"
    if not isinstance(question.given, Mapping):
        return "`given` must be a dict, such as {'Count': 3}"
    values = list(question.given.values())
    for part in parts:
        marks = list(part.scheme.values()) if isinstance(part.scheme, Mapping) else []
        if not marks or not all(isinstance(each, Real) and float(each) > 0 for each in marks):
            return "a part needs marks above 0. In Python, give a scheme such as {'the value': 2}"
        if not all(isinstance(each, list | tuple) for each in (part.working, part.other_answers)):
            return "`working` and `other_answers` must be lists"
        if part.lines not in range(MOST_LINES + 1):
            return f"a part has 0 to {MOST_LINES} lines, not {part.lines}"
        if problem := _problem_in_blanks(part):
            return problem
        values += [part.answer, *part.working, *part.other_answers]
    for paths in (value.labels for value in values if isinstance(value, Tree)):
        if len(paths) < 2 or any(str(path)[:-1] not in paths for path in paths):
            return 'a Tree needs a label for its root, "", for a child, and for every parent'
    return ""


def _problem_in_blanks(part: Part) -> str:
    try:
        typed = part.typed()
    except (AttributeError, KeyError, TypeError):
        return "`blanks` must be a Blank, or a dict of them whose keys every answer has"
    for blank, values in typed:
        for value in values:
            items = value if isinstance(value, list) else [value]
            if not items or not all(isinstance(each, Real | str) and each != "" for each in items):
                return f"a blank takes a number, a text or a list of them, not {value!r}"
            if blank.choices and value not in blank.choices:
                return f"the answer {value!r} is not one of its blank's choices"
    return ""
