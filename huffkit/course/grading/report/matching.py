"""Decide which rows of a gradebook are each student's: their own, or each member's of a group."""

import html
import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import replace

from huffkit.course.grading.collect.students import PLAIN, Student
from huffkit.course.grading.report.gradebook import Gradebook
from huffkit.course.grading.report.people import (
    BY_PART,
    Match,
    People,
    Person,
    login_key,
    the_one,
    words,
)


def match_people(students: list[Student], gradebook: Gradebook) -> list[Match]:
    """A match for each student. No person is matched twice, and a guess gives way to a fact."""
    matches = match_each(students, gradebook)
    certain = Counter(person for match in matches if not match.guess for person in match.people)
    in_all = Counter(person for match in matches for person in match.people)
    found = []
    for student, match in zip(students, matches, strict=True):
        counts = in_all if match.guess else certain
        option = f'--match "{student.id or student.name}=LOGIN"'
        if shared := next((person for person in match.people if counts[person] > 1), None):
            match = Match(problem=f"another submission also matches {shared}")
            option += ", or empty the score that should not count"
        if match.problem:
            match = match._replace(problem=f"{match.problem} (say who it is with {option})")
        found.append(match)
    return found


def match_each(students: list[Student], gradebook: Gradebook) -> list[Match]:
    """A match for each student, even if several are the same person."""
    people, has_names = People(gradebook.people), any(each.name for each in gradebook.people)
    groups = defaultdict[str, list[Person]](list)
    for person in gradebook.people:
        if person.group:
            groups[_in_a_moodle_download(person.group)].append(person)

    def find(student: Student) -> Match:
        for key in map(login_key, (student.id, student.name)):
            if key in gradebook.matches:
                return Match(gradebook.matches[key])
        if student.layout == gradebook.lms == "Moodle":
            if members := groups.get(_spaced(student.name)):
                return _the_group(members)
            # A group's number, or one from another assignment, may also be some student's.
            numbered = people.with_id("Moodle", student.id)
            is_anonymous = student.name == gradebook.anonymous_name
            return the_one(
                [each for each in numbered if is_anonymous or _is_in(each, student.name)]
            )
        if student.layout == gradebook.lms == "Canvas" and student.alias:
            # The files' names can be read in two ways, and the alias is the id in the second.
            first, second = (people.with_id("Canvas", id) for id in (student.id, student.alias))
            named = (first | second) & people.with_name(student.name.rstrip("0123456789"))
            return the_one(named or first | second, "" if named or first else BY_PART)
        match = people.find(student)
        if match.people or match.is_ambiguous or has_names:
            return match
        return Match(problem="no id or login fits; export the sheet with names")

    return [find(student) for student in _without_shared_words(students, gradebook)]


def _in_a_moodle_download(group: str) -> str:
    """A group's name after Moodle's `format_string` and `clean_filename`.

    >>> [_in_a_moodle_download(name) for name in ["Ash & Elm", "Mon_10:00", "C#"]]
    ['Ash amp; Elm', 'Mon 1000', 'C#']
    """
    escaped = html.escape(html.unescape(re.sub(r"</?\w[^<>]*>", "", group)), quote=False)
    return _spaced(re.sub(r"""[\x00-\x1f&<>"`|':\\/]""", "", escaped.replace("_", " ")))


def _spaced(name: str) -> str:
    """A name in one form, even if unpacking it on macOS took the accents off their letters."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def _the_group(members: list[Person]) -> Match:
    names = sorted({member.group for member in members})
    if len(names) > 1:
        return Match(problem=f"could be the group {' or '.join(names)}", is_ambiguous=True)
    return Match(tuple(members))


def _is_in(person: Person, name: str) -> bool:
    """Whether a folder has a person's name. Either may have more, such as a login in front."""
    one, other = words(person.name), words(name)
    return all(word in "".join(other) for word in one) or set(other) <= set(one)


def _without_shared_words(students: list[Student], gradebook: Gradebook) -> list[Student]:
    """Take out what most plain files' names have in common, as in `CS3430_ada.py`."""
    aliases = [student.alias.split() for student in students if student.layout == PLAIN]
    counts = Counter(word for alias in aliases for word in set(alias))
    shared = {word for word, count in counts.items() if count > max(2, len(aliases) / 2)}
    shared -= {word for person in gradebook.people for word in words(person.name)}
    return [
        replace(each, alias=" ".join(word for word in each.alias.split() if word not in shared))
        for each in students
    ]
