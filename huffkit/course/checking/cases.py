"""The inputs of a check: draw them from a seed, and shrink one that fails.

A drawn case is a function of the random numbers that went into it: its *tape*. To shrink a case
we edit its tape and draw again, so a smaller case is always one that the check's author could
have drawn, and keeps every promise that the notebook makes about inputs. Hypothesis works this
way too; it is not used here because its inputs for a seed change from one release to the next.
"""

from collections.abc import Callable, Iterator
from random import Random, SystemRandom
from typing import Any, NamedTuple

from huffkit.course.checking.assignment import Case, Check

MAX_PLACES = 200


class Sample(NamedTuple):
    """A case, the length of its `repr`, and its tape. An edge case has an empty tape."""

    case: Case
    size: int
    tape: list[int]

    @property
    def rank(self) -> tuple[int, int, list[int]]:
        """The sort key: shorter cases first, then lower random numbers, which give a, b and 1."""
        return self.size, len(self.tape), self.tape


class _OutOfTape(BaseException):
    """An edited tape asks for far more numbers than the original did."""


class _TapedRandom(Random):
    """A random generator that records its numbers in `used`. With `replay`, it gives those."""

    def __init__(self, seed: str = "", replay: list[int] | None = None) -> None:
        super().__init__(seed)  # a string seeds alike on every platform, under any hash seed
        self.replay = replay
        self.used: list[int] = []

    def getrandbits(self, k: int, /) -> int:
        place = len(self.used)
        if self.replay is None:
            number = super().getrandbits(k)
        elif place > len(self.replay) + 20:
            raise _OutOfTape
        else:
            number = self.replay[place] % 2**k if place < len(self.replay) else 0
        self.used.append(number)
        return number

    def random(self) -> float:
        return self.getrandbits(53) / 2**53


def new_seed() -> int:
    """A seed of nine digits, which no student can predict."""
    return SystemRandom().randrange(10**8, 10**9)


def samples(check: Check, seed: str) -> list[Sample]:
    """The edge cases and the drawn ones, smallest first."""
    found = [_sample(check, edge, []) for edge in check.edges]
    if check.draw:
        tapes = [_TapedRandom(f"{seed}/{check.name}/{number}") for number in range(check.draws)]
        found += [_sample(check, check.draw(tape), tape.used) for tape in tapes]
    return sorted(found, key=lambda sample: sample.rank) or [Sample({}, 0, [])]


def shrink(
    check: Check,
    failing: Sample,
    fails: Callable[[Case], bool],
    out_of_budget: Callable[[], bool],
) -> None:
    """Call `fails` on ever smaller cases. The last for which it returns True is the smallest.

    We go round the tape, trying edits at each place, until a whole round has gained nothing.
    """
    tried, place, last_gain = {tuple(failing.tape)}, 0, 0
    while place - last_gain < len(failing.tape) and place < MAX_PLACES and not out_of_budget():
        for tape in _edits(failing.tape, place % len(failing.tape)):
            sample = _redraw(check, tape)
            if sample and sample.rank < failing.rank and tuple(sample.tape) not in tried:
                tried.add(tuple(sample.tape))
                if fails(sample.case):
                    failing, last_gain = sample, place
                    break
        else:
            place += 1


def _edits(tape: list[int], place: int) -> Iterator[list[int]]:
    """Simpler tapes that differ from this one at one place, the largest change first."""
    before, number, after = tape[:place], tape[place], tape[place + 1 :]
    for lower in dict.fromkeys([0, number // 2, number - 1]) if number else ():
        yield [*before, lower, *after]
    for skipped in (1, 2, 3) if number else ():  # if it was a length, drop one of its items
        yield [*before, number - 1, *after[skipped:]]
    yield [*before, *after]


def _redraw(check: Check, numbers: list[int]) -> Sample | None:
    """The case that these random numbers give, or None if they give none."""
    assert check.draw is not None
    tape = _TapedRandom(replay=numbers)
    try:
        return _sample(check, check.draw(tape), tape.used)
    except (_OutOfTape, Exception):  # the check's author never planned for so unlikely a tape
        return None


def _sample(check: Check, value: Any, tape: list[int]) -> Sample:
    """Name the inputs in `value` after the check's parameters."""
    names = check.inputs
    case = dict(zip(names, [value] if len(names) == 1 else value, strict=True))
    return Sample(case, len(repr(case)), tape)
