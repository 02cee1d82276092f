"""Find groups of students whose answers are unusually alike, or like code in the students' zip.

Each answer is the set of its k-grams: the runs of `K` tokens in its excerpt, without those of the
handout. This is the method of MOSS, without winnowing, since an answer is too short to need it.

Two students match if they share much code that is not the usual way to write it, or if nearly all
of their code is the same. Students who are joined by matches form one group.

If whatever many students have were taken as usual, a large ring of copiers would hide itself. But
the usual way to write one answer turns up beside all kinds of other answers, whereas a copied
answer turns up beside the rest of the copy. So a student is a witness that a k-gram is usual only
if they have it without the rest of the code that the two share.

Each student is compared with a fixed number of others, so the cost is linear in the class's size.
Nothing here changes a mark.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice

from huffkit.course.grading.read.excerpts import Excerpt
from huffkit.course.grading.report.record import digest_of
from huffkit.course.grading.report.rows import Row

K = 12
LEAST_FOR_MATCH = 70  # k-grams, over all of two students' answers
WITNESSES = 4  # this many make a k-gram usual
TOO_MUCH_FOR_WITNESS = 100  # k-grams of the shared code, even if all are in one long answer

# Two answers are alike if they share this much of the shorter one's k-grams, and this many.
LEAST_SHARE, LEAST_SHARED = 0.6, 15
# The functions that ship are short and are what the lectures teach, so honest answers come close
# to them. Below `LONG` shared k-grams, only a nearly exact copy counts.
LONG, NEARLY_EXACT = 50, 0.9
LEAST_FOR_SHIPPED = 20  # k-grams, over all of a student's answers

# These keep the work for each student from growing with the class.
NEAREST = 20  # owners of a k-gram on each side of a student, who are candidates for a match
MOST_COMPARED = 8  # candidates
MOST_ASKED = 200  # owners of a k-gram, in the search for its witnesses

Grams = dict[str, set[int]]  # the k-grams of each answer, by its name


@dataclass(frozen=True)
class Match:
    """One piece of evidence: a student's answers beside the code that they are like."""

    rows: list[Row]  # on the left; several if a team handed in one file
    others: list[Row]  # on the right; empty if that is code that ships
    pairs: list[tuple[Excerpt, Excerpt]]
    size: int  # the k-grams in common


@dataclass(frozen=True)
class Likeness:
    """A group of students whose code is alike. Each of them is in at least one of the matches."""

    matches: list[Match]  # the largest first
    source: str = ""  # the file that ships, if their code is like that

    @property
    def students(self) -> list[Row]:
        rows = {row.name: row for match in self.matches for row in match.rows + match.others}
        return sorted(rows.values(), key=lambda row: (row.student.name.casefold(), row.name))

    @property
    def note(self) -> str:
        """What the marker has said about it at the desk."""
        return self.students[0].notes.get(self.key, "")

    @property
    def key(self) -> str:
        """What a note is about. It changes when a student joins, or hands in other work."""
        work = sorted((row.key, row.digest) for row in self.students)
        return digest_of(repr((self.source, work)).encode())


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
    """The answers in one file, which a student or a team handed in."""

    def __init__(self, rows: list[Row], given: set[int]) -> None:
        self.rows = rows
        self.excerpts = {excerpt.name: excerpt for excerpt in rows[0].excerpts}
        self.grams = {name: grams(excerpt) - given for name, excerpt in self.excerpts.items()}

    def named_grams(self) -> Iterator[tuple[str, int]]:
        return ((name, gram) for name, own in self.grams.items() for gram in own)


def find_likenesses(
    rows: list[Row], handout: list[Excerpt], shipped: list[tuple[str, Excerpt]]
) -> list[Likeness]:
    """Every likeness in a class, those with the most code in common first."""
    given = set[int]().union(*map(grams, handout))
    teams = defaultdict(list)
    for row in (row for row in rows if row.excerpts):
        teams[tuple(excerpt.tokens for excerpt in row.excerpts), row.place].append(row)
    # Sorting by the code brings copies close together, and makes the rows' order irrelevant.
    works = [_Work(teams[key], given) for key in sorted(teams)]
    groups = [("", matches) for matches in _Class(works).groups()]
    found = [
        Likeness(sorted(matches, key=lambda match: -match.size), source)
        for source, matches in [*groups, *_from_shipped(works, shipped).items()]
    ]
    return sorted(found, key=lambda likeness: -sum(match.size for match in likeness.matches))


class _Class:
    """The works of a class, each known by its place in the list, and who has each k-gram."""

    def __init__(self, works: list[_Work]) -> None:
        self.works = works
        self.owners: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
        for number, work in enumerate(works):
            for gram in work.named_grams():
                self.owners[gram].append(number)

    def groups(self) -> list[list[Match]]:
        """For each group, just enough matches to join its members. This is union-find."""
        parents = list(range(len(self.works)))

        def root(number: int) -> int:
            while parents[number] != number:
                parents[number] = parents[parents[number]]
                number = parents[number]
            return number

        joins = []
        for one in range(len(self.works)):
            outside = (other for other in self._candidates(one) if root(other) != root(one))
            for other in islice(outside, MOST_COMPARED):
                if match := self._match(self.works[one], self.works[other]):
                    parents[root(one)] = root(other)
                    joins.append((one, match))
        groups = defaultdict(list)
        for number, match in joins:
            groups[root(number)].append(match)
        return list(groups.values())

    def _candidates(self, number: int) -> list[int]:
        """The works that may match this one, the likeliest first.

        Each of its k-grams votes for the nearest other owners, which for a rare one is them all.
        """
        votes = Counter[int]()
        for gram in self.works[number].named_grams():
            owners = self.owners[gram]
            place = bisect_left(owners, number)
            votes.update(owners[max(place - NEAREST, 0) : place + NEAREST + 1])
        return sorted(votes, key=lambda other: (-votes[other], other))

    def _match(self, one: _Work, other: _Work) -> Match | None:
        """What two students have in common, if it is enough for a match."""
        common = {
            name: own & other.grams[name] for name, own in one.grams.items() if name in other.grams
        }
        shared = {
            name: both
            for name, both in common.items()
            if _are_alike(one.grams[name], other.grams[name])
        }
        size = _size(common)
        apart = _size(one.grams) + _size(other.grams) - 2 * size
        is_nearly_same = size - apart >= LEAST_FOR_MATCH
        if not (is_nearly_same or self._is_unusual(shared, {one, other})):
            return None
        pairs = [(one.excerpts[name], other.excerpts[name]) for name in shared or common]
        return Match(one.rows, other.rows, pairs, size)

    def _is_unusual(self, shared: Grams, pair: set[_Work]) -> bool:
        """Whether enough of the k-grams that a pair shares have too few witnesses to be usual."""
        size = _size(shared)

        @cache
        def witness_for(number: int) -> set[str]:
            """The answers for which this work is a witness: it lacks the rest of what is shared."""
            work = self.works[number]
            has = {name: len(shared[name] & work.grams.get(name, set())) for name in shared}
            total = sum(has.values())
            if work in pair or total >= TOO_MUCH_FOR_WITNESS:
                return set()
            return {name for name in has if total - has[name] <= (size - len(shared[name])) / 2}

        def is_usual(name: str, gram: int) -> bool:
            owners = self.owners[name, gram]
            asked = owners[:: 1 + len(owners) // MOST_ASKED]
            return _has_at_least(WITNESSES, (each for each in asked if name in witness_for(each)))

        to_spare = size - LEAST_FOR_MATCH
        usual = (gram for name in shared for gram in shared[name] if is_usual(name, gram))
        return to_spare >= 0 and not _has_at_least(to_spare + 1, usual)


def _has_at_least(count: int, numbers: Iterator[int]) -> bool:
    """Whether there are this many. It looks no further than it must."""
    return len(list(islice(numbers, count))) == count


def _size(grams: Grams) -> int:
    return sum(map(len, grams.values()))


def _are_alike(one: set[int], other: set[int]) -> bool:
    return len(one & other) >= max(LEAST_SHARED, LEAST_SHARE * min(len(one), len(other)))


def _from_shipped(works: list[_Work], shipped: list[tuple[str, Excerpt]]) -> dict[str, list[Match]]:
    """For each file that ships, the students whose answers hold its functions."""
    functions = [grams(excerpt) for _, excerpt in shipped]
    owners = defaultdict(list)
    for number, function in enumerate(functions):
        for gram in function:
            owners[gram].append(number)
    matches = defaultdict(list)
    for work in works:
        pairs, sizes = defaultdict(list), Counter[str]()
        for name, own in work.grams.items():
            left = set(own)  # an answer and its helpers may be pasted from several functions
            votes = Counter(sorted(number for gram in own for number in owners.get(gram, ())))
            for number, _ in votes.most_common(5):
                shared = len(left & functions[number])
                share = LEAST_SHARE if shared >= LONG else NEARLY_EXACT
                if shared >= max(LEAST_SHARED, share * min(len(own), len(functions[number]))):
                    file, excerpt = shipped[number]
                    pairs[file].append((work.excerpts[name], excerpt))
                    sizes[file] += shared
                    left -= functions[number]
        if sizes.total() >= LEAST_FOR_SHIPPED:
            for file in pairs:
                matches[file].append(Match(work.rows, [], pairs[file], sizes[file]))
    return matches
