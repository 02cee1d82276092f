"""Draw the versions of a question, so that an answer copied from another version is wrong.

Some parts have only a few possible answers. So each version is the draw that shares the fewest
answers with the versions before it, and an answer is repeated only when no other turns up.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, islice, tee
from random import Random
from typing import Any

from huffkit.course.content import place_in_content
from huffkit.course.exam.bank import Entry
from huffkit.course.exam.question import Part, Question, problem_in
from huffkit.errors import HuffkitError

MOST_DRAWS = 200_000  # far more than any kind needs; it keeps a faulty one from running for ever
ENOUGH_TO_COMPARE = 80  # suitable draws, unless all of them are versions already
MOST_TO_COMPARE = 500
FEW_VALUES = 3  # a dict of up to this many is several answers, and a larger one is one table
TOLERANCE = 0.015  # a decimal is rounded to two places, and is then accepted within 0.01


def versions_of(entry: Entry, seed: int | str, count: int) -> list[Question]:
    """The first `count` versions. Asking for more leaves these as they are."""
    versions: list[Question] = []
    for draws in tee(islice(_suitable_draws(entry, seed), MOST_TO_COMPARE), count):
        ranked: list[tuple[tuple[int, int], Question]] = []
        for question in draws:
            shared = [_shared(question.parts, other.parts) for other in versions]
            ranked.append(((sum(map(all, shared)), sum(map(sum, shared))), question))
            (twins, answers), best = min(ranked, key=lambda each: each[0])
            if not answers or (not twins and len(ranked) >= ENOUGH_TO_COMPARE):
                break
            if question is ranked[0][1] and len(ranked) > 1:  # it is a fixed question
                break
        versions.append(best)
    return versions


def practice_versions(entry: Entry, count: int) -> list[Question]:
    """Different versions of one of our kinds, with numbers that `versions_of` never gives.

    They depend on no seed, so that no seed can be worked out from them.
    """
    for_practice = replace(entry, kind=partial(entry.kind, **{"practice": True}))
    versions = {}
    for question in islice(_suitable_draws(for_practice, "practice"), MOST_TO_COMPARE):
        versions[repr(question.given)] = question
        if len(versions) == count:
            break
    return list(versions.values())


def repeated_parts(versions: Sequence[Question]) -> list[int]:
    """The indexes of the parts with an answer that some versions share, and others do not."""
    repeated = []
    for index, parts in enumerate(zip(*(each.parts for each in versions), strict=True)):
        shared = [_shared([a], [b]) for a, b in combinations(parts, 2)]
        if any(any(each) and not all(each) for each in zip(*shared, strict=False)):
            repeated.append(index)
    return repeated


def _suitable_draws(entry: Entry, seed: int | str) -> Iterator[Question]:
    """The questions that a kind returns. A fault in the kind is reported with its place."""
    rng, where, marks = Random(f"{seed}/{entry.name}"), entry.file or entry.name, None
    for _ in range(MOST_DRAWS):
        try:
            question = entry.kind(rng)
        except Exception as error:
            where = place_in_content(error) or where
            raise HuffkitError(f"{where}: {type(error).__name__}: {error}") from None
        if question is None:
            continue
        if problem := problem_in(question):
            raise HuffkitError(f"{where}: {problem}")
        marks = marks or [part.marks for part in question.parts]
        if marks != [part.marks for part in question.parts]:
            raise HuffkitError(f"{where}: every version must have the same parts and marks")
        yield question
    if not marks:
        raise HuffkitError(f"{where}: the question returned None in all of {MOST_DRAWS:,} draws")


def _shared(parts: Sequence[Part], others: Sequence[Part]) -> list[bool]:
    """For each answer that the parts ask for, whether the other version's would be right."""
    shared = []
    for part, other in zip(parts, others, strict=True):
        ours, theirs = ([each.answer, *each.other_answers] for each in (part, other))
        if isinstance(part.answer, Mapping) and len(part.answer) <= FEW_VALUES:
            for key in part.answer:
                mine, yours = (
                    [a[key] for a in each if isinstance(a, Mapping) and key in a]
                    for each in (ours, theirs)
                )
                shared.append(_overlap(mine, yours))
        else:
            shared.append(_overlap(ours, theirs))
    return shared


def _overlap(answers: list[Any], others: list[Any]) -> bool:
    return any(
        abs(a - b) <= TOLERANCE if isinstance(a, float) and isinstance(b, float) else a == b
        for a in answers
        for b in others
    )
