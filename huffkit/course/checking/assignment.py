"""The vocabulary of marking: an assignment has parts, and a part has checks."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from random import Random
from typing import Any, TypeAlias, TypeVar

from huffkit.errors import HuffkitError

Namespace: TypeAlias = dict[str, Any]  # the names that a notebook or a module defines
Case: TypeAlias = dict[str, Any]  # one set of inputs for a check, by parameter name
Property = TypeVar("Property", bound=Callable[..., None])

DEFAULT_STEPS = 200_000
GRADEBOOK_COLUMNS = ("submission", "status", "score", "max_score")
COMMENT_COLUMN = "comment"


@dataclass(frozen=True)
class Hint:
    """A hint in two pieces. A plain string will do for a hint that gives nothing away.

    text: shown at once. It must be true whatever else is wrong with the answer.
    method: how to solve the part. A card shows it only after a click.
    """

    text: str
    method: str = ""


AnyHint: TypeAlias = str | Hint


def as_hint(hint: AnyHint) -> Hint:
    return hint if isinstance(hint, Hint) else Hint(hint)


@dataclass(frozen=True)
class Check:
    """A property of the answer, and the inputs on which it is tried. See `Part.check`."""

    holds: Callable[..., None]
    hint: AnyHint
    edges: Sequence[Any]
    draw: Callable[[Random], Any] | None
    draws: int
    steps: int
    if_slow: AnyHint = ""
    if_raises: Mapping[type[Exception], AnyHint] = field(default_factory=dict)
    shrink: bool = True

    @property
    def name(self) -> str:
        """The name of the function that tests the property."""
        return self.holds.__name__

    @property
    def inputs(self) -> list[str]:
        """The property's parameters, after the answer."""
        return list(inspect.signature(self.holds).parameters)[1:]


@dataclass
class Part:
    """One column of the gradebook. Its checks share its points equally."""

    name: str
    points: float
    answer: str
    forbidden: Sequence[object] = ()
    given: Sequence[object] = ()
    stand_ins: Mapping[str, Any] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    if_borrowed: str = ""
    time_factor: float = 1
    stand_ins_only_at_zero: bool = False

    def check(
        self,
        hint: AnyHint,
        *,
        edges: Iterable[Any] = (),
        draw: Callable[[Random], Any] | None = None,
        draws: int = 25,
        steps: int = DEFAULT_STEPS,
        if_slow: AnyHint = "",
        if_raises: Mapping[type[Exception], AnyHint] | None = None,
        shrink: bool = True,
    ) -> Callable[[Property], Property]:
        """Add the decorated function, which takes the student's answer and then its inputs.

        It is tried on each of `edges` and on `draws` results of `draw(rng)`; several inputs come
        as a tuple. One call of the answer may run `steps` lines of the student's code.

        hint: shown when the answer runs and gives a wrong value.
        if_slow: the hint for a call that runs out of steps, in place of the one about loops.
        if_raises: hints by kind of exception, in place of the general ones.
        shrink: False for a slow check. A failing case is then run again only if it was short.
        """

        def add(holds: Property) -> Property:
            check = Check(
                holds, hint, list(edges), draw, draws, steps, if_slow, if_raises or {}, shrink
            )
            if check.inputs and not (check.edges or (draw and draws > 0)):
                raise HuffkitError(f"the check {check.name} needs edges= or draw= for its inputs")
            if check.name in (other.name for other in self.checks):
                raise HuffkitError(f"the part {self.name} already has a check called {check.name}")
            self.checks.append(check)
            return holds

        return add


@dataclass(frozen=True)
class WrittenPart:
    """A column of the gradebook that a person marks. See `Assignment.written`."""

    name: str
    points: float
    rubric: Mapping[str, float]

    def out_of(self, points: float) -> "WrittenPart":
        """The part with other points, and its rubric scaled so that it adds up as before."""
        rubric, before, after = {}, 0.0, 0.0
        for text, worth in self.rubric.items():
            before += worth
            rubric[text] = round(before * points / self.points - after, 2)
            after += rubric[text]
        return WrittenPart(self.name, points, rubric)


@dataclass
class Assignment:
    """Parts, in the order of the notebook. `assignment["decode"]` finds one by name."""

    name: str
    title: str = ""  # by default, the one in course.toml, or else the name
    parts: list[Part] = field(default_factory=list)
    file: Path | None = None  # where `load_assignment` found it, if it is an instructor's own
    written_parts: list[WrittenPart] = field(default_factory=list)  # these are not in `parts`
    turned_off: Sequence[WrittenPart] = ()  # those that the course drops, or has not asked for

    @property
    def points(self) -> float:
        """The points of all the parts together, the written ones included."""
        return sum(self.columns.values())

    @property
    def columns(self) -> dict[str, float]:
        """The points of each part by name: first those with checks, and then the written ones."""
        checked = {part.name: part.points for part in self.parts}
        return checked | {part.name: part.points for part in self.written_parts}

    def part(
        self,
        name: str,
        points: float,
        *,
        answer: str | None = None,
        forbidden: Sequence[object] = (),
        given: Sequence[object] = (),
        stand_ins: Mapping[str, Any] | None = None,
        if_borrowed: str = "",
        time_factor: float = 1,
        stand_ins_only_at_zero: bool = False,
    ) -> Part:
        """Add a part.

        answer: the function, class or `Class.method` that the student writes; by default, `name`.
        forbidden: the functions, classes or modules that would do the student's work for them.
        given: tools that the student may use, even though they run something forbidden.
        stand_ins: right answers to earlier parts, by name, so that one mistake costs only once.
        if_borrowed: the hint for an answer that uses something forbidden, in place of the usual.
        time_factor: multiplies the grader's time limit for this part, if its checks need seconds.
        stand_ins_only_at_zero: for such a slow part; it is tried again only if it earned nothing.
        """
        self._refuse_bad_column(name, points)
        if not 0 < time_factor < inf:
            raise HuffkitError(f"the time_factor of {name} must be above 0, not {time_factor}")
        part = Part(name, points, answer or name, forbidden, given, stand_ins or {})
        part.if_borrowed, part.time_factor = if_borrowed, time_factor
        part.stand_ins_only_at_zero = stand_ins_only_at_zero
        self.parts.append(part)
        return part

    def written(
        self, name: str, points: float, *, rubric: Mapping[str, float] | None = None
    ) -> WrittenPart:
        """Add a part that is answered in words, and that a person marks.

        rubric: the points that each thing in an answer earns, or loses if they are negative.
            Students can read it, as they can the checks. The model answer goes in the master.
        """
        self._refuse_bad_column(name, points)
        if not name.isidentifier() or name == COMMENT_COLUMN:
            raise HuffkitError(f"a written part needs a name like why_shorter, not {name!r}")
        if not isinstance(rubric := rubric or {}, Mapping):
            raise HuffkitError(f'the rubric of {name} must be a dict, like {{"Gives a reason": 2}}')
        for text, worth in rubric.items():
            if not (isinstance(text, str) and isinstance(worth, int | float)) or not (
                abs(worth) <= points
            ):
                raise HuffkitError(
                    f"the rubric of {name} must give each text a number from {-points} to "
                    f"{points}, and it has {text!r}: {worth!r}"
                )
        self.turned_off = [part for part in self.turned_off if part.name != name]  # it is replaced
        self.written_parts.append(WrittenPart(name, points, dict(rubric)))
        return self.written_parts[-1]

    def _refuse_bad_column(self, name: str, points: float) -> None:
        if name in (*GRADEBOOK_COLUMNS, *self.columns):
            raise HuffkitError(f"the gradebook of {self.name} already has a column called {name}")
        if not points > 0:
            raise HuffkitError(f"the part {name} must be worth more than 0 points, not {points}")

    def __getitem__(self, name: str) -> Part:
        for part in self.parts:
            if part.name == name:
                return part
        if name in self.columns:
            raise HuffkitError(f"{name} is a written part of {self.name}, and has no checks")
        names = ", ".join(self.columns)
        raise HuffkitError(f"{self.name} has no part called {name!r}; its parts are {names}")
