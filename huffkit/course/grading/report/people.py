"""The index that finds a student among people: the rows of a sheet, or those marked earlier.

A wrong match gives one student another's mark, and a missing match only needs a person's help.
So an id or login comes first, a name is used only if nobody else has it, and if the two disagree
there is no match.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from huffkit.course.grading.collect.students import PLAIN, Student

BY_NAME = "Guessed from the name, for lack of an id or login"
BY_GITHUB = "Guessed from a GitHub login, which may be another student's login in the sheet"
BY_PART = "Guessed from a part of a file's name or of an email address"


@dataclass(frozen=True)
class Person:
    """A student as a gradebook, or an earlier download, knows them."""

    row: int  # an index into the rows that they came from
    name: str
    system: str  # the LMS that gave them their `id`
    id: str  # what that LMS's download calls them, if it is known
    logins: tuple[str, ...]  # other ids, logins and email addresses
    group: str = ""  # the group with which they handed in
    is_draft: bool = False  # they uploaded their work, and did not submit it
    is_locked: bool = False  # the LMS will not change their mark

    @property
    def login(self) -> str:
        """The first of their logins and ids. It stays the same from one export to the next."""
        return next(filter(None, [*self.logins, self.id]), "").lstrip("#")

    def __str__(self) -> str:
        return (
            f"{self.name} ({self.login})" if self.name and self.login else self.name or self.login
        )


class Match(NamedTuple):
    """Who a student is, or else why that cannot be told."""

    people: tuple[Person, ...] = ()  # one person, or each member of a group
    guess: str = ""  # unless the match is certain, a heading that says what it rests on
    problem: str = ""
    is_ambiguous: bool = False  # the student fits more than one person


class People:
    """People by id, by login and by name."""

    def __init__(self, people: Iterable[Person]) -> None:
        self._index = defaultdict[tuple[str, str], set[Person]](set)
        for person in people:
            # An email address also stands for its part before the `@`.
            logins = {*person.logins, *(login.partition("@")[0] for login in person.logins)}
            keys = [(person.system, login_key(person.id))]
            keys += [("login", login_key(login)) for login in logins]
            keys += [("name", key) for key in name_keys(person.name)]
            for kind, key in keys:
                if key:
                    self._index[kind, key].add(person)

    def with_id(self, system: str, id: str) -> set[Person]:
        return self._index.get((system, login_key(id)), set())

    def with_login(self, login: str) -> set[Person]:
        return self._index.get(("login", login_key(login)), set())

    def with_name(self, name: str) -> set[Person]:
        """Its words may begin at any of them. A long number in it, such as a year, is ignored."""
        keys = name_keys(re.sub(r"(?<![^\W_])\d{3,}(?![^\W_])", "", name))
        return {person for key in keys for person in self._index.get(("name", key), ())}

    def find(self, student: Student, may_be: Callable[[Person], bool] = lambda _: True) -> Match:
        """The person that a student is. `may_be` can rule people out on other grounds."""
        if people := self.with_id(student.layout, student.id):
            named = self.with_name(student.name)
            return the_one(people if people & named else people | named)

        def possible(people: set[Person]) -> set[Person]:
            """Two ids from one system are two people."""
            own = student.layout if student.id else None
            return {
                each for each in people if may_be(each) and not (each.id and each.system == own)
            }

        named = possible(self.with_name(student.name)) or possible(self.with_name(student.alias))
        for login, guess in _logins(student):
            people = possible(self.with_login(login))
            if student.layout != PLAIN and login.isdigit():  # another system's number, perhaps
                people = {each for each in people if may_be_named(each, student.name)}
            if people & named:
                return the_one(people & named, guess if guess == BY_GITHUB else "")
            if people:
                return the_one(people | named, guess)
        return the_one(named, BY_NAME)


def _logins(student: Student) -> Iterator[tuple[str, str]]:
    """What may be a student's login in another system, and why it is a guess if it is one.

    The numbers that Canvas, Moodle and Brightspace put in a download mean nothing outside them.
    """
    if student.layout == "GitHub Classroom":
        yield student.id, BY_GITHUB
    elif student.layout == PLAIN:
        yield from ((student.name, ""), (student.alias, ""))
        for number in re.findall(r"\b(?!20\d\d\b)\d{3,}\b", student.alias):
            yield number, BY_PART
    elif student.layout in ("Blackboard", "Gradescope"):
        yield from ((student.id, ""), (student.alias, ""))
        yield (student.alias or student.id).partition("@")[0], BY_PART
    elif student.layout == "Brightspace":
        yield student.alias, ""
    yield student.name, BY_NAME


def the_one(people: Collection[Person], guess: str = "") -> Match:
    """A match if there is exactly one person."""
    if len(people) > 1:
        return Match(problem=f"could be {' or '.join(sorted(map(str, people)))}", is_ambiguous=True)
    return Match((*people,), guess) if people else Match(problem="not in the sheet")


def may_be_named(person: Person, name: str) -> bool:
    """False if a person's name and this name have no word in common."""
    own, other = words(person.name), words(name)
    return not own or not set(own).isdisjoint(other) or "".join(other) in name_keys(person.name)


def login_key(login: str) -> str:
    """A login or id without Brightspace's `#`, or the zeros that Excel drops or adds."""
    login = login.strip().lstrip("#'").casefold()
    number = re.fullmatch(r"0*(\d+?)([.,]0+)?", login)
    return number[1] if number else login


def words(name: str) -> list[str]:
    """A name's words in lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def name_keys(name: str) -> list[str]:
    """A name run together, beginning at each of its words. Canvas writes names in this way.

    >>> name_keys("Zoë King")
    ['zoeking', 'kingzoe']
    """
    parts = words(name)
    return ["".join(parts[start:] + parts[:start]) for start in range(len(parts))]
