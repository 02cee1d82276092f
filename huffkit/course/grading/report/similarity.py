"""Find answers that are unusually like another student's, or like code in the students' zip.

Each answer is the set of its k-grams: the runs of `K` tokens in its excerpt. This is the method
of MOSS, without winnowing, since an answer is too short to need sampling. The k-grams of the
handout are ignored, and so are those that many students have, because they are simply the usual
way to write something. That also bounds the work for each student, whatever the class's size.

Nothing here changes a mark.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.report.rows import Row

K = 12
MOST_OWNERS = 8  # a k-gram that more students have is usual

# Two answers are alike if they share this much of the shorter one's k-grams, and this many.
LEAST_SHARE, LEAST_SHARED = 0.6, 15
# Two students are listed if the answers that are alike share this many unusual k-grams in all.
LEAST_FOR_PAIR = 70
# The functions that ship are short and are what the lectures teach, so honest answers come close
# to them. Below `LONG` shared k-grams, only a nearly exact copy counts.
LONG, NEARLY_EXACT = 50, 0.9
LEAST_FOR_SHIPPED = 20  # k-grams, over all of a student's answers


@dataclass(frozen=True)
class Likeness:
    """Students whose code is alike, and the evidence."""

    rows: list[Row]  # on the left; several if their answers are the same but for names
    others: list[Row]  # on the right; empty if that is code that ships
    source: str  # the file that ships, if it is that
    pairs: list[tuple[Excerpt, Excerpt]]
    size: int  # the k-grams in common

    @property
    def students(self) -> list[Row]:
        return self.rows + self.others


def grams(excerpt: Excerpt) -> set[int]:
    """The hash of each run of K tokens. A name last used before the run counts as new in it."""
    tokens = [int(token) if token.isdigit() else token for token in excerpt.tokens.split()]
    return {
        hash(
            tuple(0 if isinstance(t, int) and t > n else t for n, t in enumerate(tokens[i : i + K]))
        )
        for i in range(len(tokens) - K + 1)
    }


class _Work:
    """The answers of one student, or of several if theirs are the same but for names."""

    def __init__(self, rows: list[Row], given: set[int]) -> None:
        self.rows = rows
        self.excerpts = {excerpt.name: excerpt for excerpt in rows[0].excerpts}
        self.grams = {name: grams(excerpt) - given for name, excerpt in self.excerpts.items()}


def find_likenesses(
    rows: list[Row], handout: list[Excerpt], shipped: list[tuple[str, Excerpt]]
) -> list[Likeness]:
    """Every likeness in a class, the largest first."""
    given = set[int]().union(*map(grams, handout))
    same = defaultdict(list)
    for row in (row for row in rows if row.excerpts):
        same[tuple(excerpt.tokens for excerpt in row.excerpts)].append(row)
    works = [_Work(group, given) for group in same.values()]
    found = [*_identical(works), *_between_students(works), *_from_shipped(works, shipped)]
    return sorted(found, key=lambda likeness: -likeness.size)


def _identical(works: list[_Work]) -> Iterator[Likeness]:
    """Students whose answers are all the same, unless they handed them in as a group."""
    for work in works:
        first, size = work.rows[0], sum(map(len, work.grams.values()))
        others = [row for row in work.rows if row.place != first.place]
        if others and size >= LEAST_FOR_PAIR:
            group = [row for row in work.rows if row.place == first.place]
            pairs = list(zip(first.excerpts, others[0].excerpts, strict=True))
            yield Likeness(group, others, "", pairs, size)


def _between_students(works: list[_Work]) -> Iterator[Likeness]:
    """Pairs of students. Only those that share an unusual k-gram are ever compared."""
    owners = defaultdict(list)
    for number, work in enumerate(works):
        for name, own in work.grams.items():
            for gram in own:
                owners[name, gram].append(number)
    unusual: defaultdict[tuple[int, int], Counter[str]] = defaultdict(Counter)
    for (name, _), numbers in owners.items():
        for pair in combinations(numbers, 2) if len(numbers) <= MOST_OWNERS else []:
            unusual[pair][name] += 1
    for (first, second), counts in unusual.items():
        one, other = works[first], works[second]
        names = [n for n in one.grams if n in counts and _are_alike(one.grams[n], other.grams[n])]
        if (size := sum(counts[name] for name in names)) >= LEAST_FOR_PAIR:
            pairs = [(one.excerpts[name], other.excerpts[name]) for name in names]
            yield Likeness(one.rows, other.rows, "", pairs, size)


def _from_shipped(works: list[_Work], shipped: list[tuple[str, Excerpt]]) -> Iterator[Likeness]:
    """Students whose answers hold functions that ship: a likeness for each file of those."""
    functions = [grams(excerpt) for _, excerpt in shipped]
    owners = defaultdict(list)
    for number, function in enumerate(functions):
        for gram in function:
            owners[gram].append(number)
    for work in works:
        pairs, sizes = defaultdict(list), Counter[str]()
        for name, own in work.grams.items():
            left = set(own)  # an answer and its helpers may be pasted from several functions
            for number, _ in Counter(n for gram in own for n in owners.get(gram, ())).most_common(
                5
            ):
                shared, shorter = (
                    len(left & functions[number]),
                    min(len(own), len(functions[number])),
                )
                share = LEAST_SHARE if shared >= LONG else NEARLY_EXACT
                if shared >= max(LEAST_SHARED, share * shorter):
                    file, excerpt = shipped[number]
                    pairs[file].append((work.excerpts[name], excerpt))
                    sizes[file] += shared
                    left -= functions[number]
        if sizes.total() >= LEAST_FOR_SHIPPED:
            yield from (Likeness(work.rows, [], file, pairs[file], sizes[file]) for file in pairs)


def _are_alike(one: set[int], other: set[int]) -> bool:
    return len(one & other) >= max(LEAST_SHARED, LEAST_SHARE * min(len(one), len(other)))
