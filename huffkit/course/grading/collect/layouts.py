"""One reader for each LMS's bulk download. docs/lms.md says where each layout was taken from.

A reader is given the files below one folder. It yields a `Claim` for each file that its LMS has
named, and ignores the others. To add an LMS, write a reader and put it in `READERS`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from os.path import commonprefix
from pathlib import PurePosixPath

from huffkit.course.grading.collect.handout import Handout
from huffkit.course.grading.collect.names import CanvasName, canvas_name, original_name
from huffkit.course.grading.collect.plain import personal_part
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.collect.uploads import Upload
from huffkit.errors import HuffkitError
from huffkit.text import decode_text

Claims = Iterator["Claim"]


@dataclass(frozen=True)
class Claim:
    """What an LMS's naming says about one file."""

    upload: Upload
    student: Student | None
    name: str = ""  # the path that the student gave the file
    attempt: tuple[int, ...] = ()  # a later attempt is greater; empty if the LMS does not say
    is_late: bool = False
    unused: str = ""  # why the file is not graded, if it is not


def _below(file: Upload, depth: int, first: str | None = None) -> str:
    """A file's path without its first `depth` parts, and with `first` in their place."""
    return str(PurePosixPath(first or "", *file.path.parts[depth:]))


def canvas(files: list[Upload], handout: Handout) -> Claims:
    """`lovelaceada_LATE_123_4567_tree.py`, with the student's id and then the file's."""
    named = [(file, name) for file in files if (name := canvas_name(file.path.parts[0]))]
    work = [(file, name) for file, name in named if handout.is_work(file)]
    # Names such as cs_3430_11_ada.py and cs_3430_12_alan.py only look like Canvas's: all have
    # the same "student", and it is the rest of the name that says whose each is.
    owners = {name.student for _, name in named}
    rivals = {personal_part(name.file, handout) for file, name in work if len(file.path.parts) == 1}
    distinct = {(name.id, name.file, file.path.parts[1:]) for file, name in work}
    if len(owners) == 1:  # and a lone folder such as cs_3430_2026_fall is no unpacked upload
        if len(rivals - {""}) > 1 or len(distinct) < len(work):
            return
        named = [(file, name) for file, name in named if len(file.path.parts) == 1]
    if not work and len(named) < len(files) / 2:  # a stray IMG_2026_1001_a.png
        return
    files_of = defaultdict(list)
    for file, name in named:
        files_of[name.student, name.id].append((file, name))
    for own in files_of.values():
        yield from _canvas_claims(own)


def _canvas_claims(own: list[tuple[Upload, CanvasName]]) -> Claims:
    """One student's files. A group's name may end in a number, as in `team_2_123_4567_tree.py`.

    That reads in two ways, since a file's own name may begin with a number too. The likelier id
    is the student's, and the other is their alias, so that a gradebook can settle it.
    """
    first = own[0][1]
    student = Student(first.student or first.id, first.id, "Canvas")
    others = [canvas_name(file.path.parts[0], f"{first.student}_{first.id}") for file, _ in own]
    if (second := others[0]) and all(other and other.id == second.id for other in others):
        student = replace(student, alias=second.id)
        if len(first.id) <= 2:  # there are few groups, and many users
            student = Student(second.student, second.id, "Canvas", alias=first.id)
            own = [(file, other or name) for (file, name), other in zip(own, others, strict=True)]
    for file, name in own:
        yield Claim(file, student, _below(file, 1, name.file.lstrip(".")), is_late=name.late)


# The folder of the students who are in no group has no number.
MOODLE = re.compile(
    r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z0-9]+(?:_(?P<file>.*))?", re.S
)


def moodle(files: list[Upload], handout: Handout) -> Claims:
    """`Ada Lovelace_123_assignsubmission_file/tree.py`, or flat, with `_` in place of `/`."""
    for file in files:
        if match := MOODLE.fullmatch(file.path.parts[0]):
            student = Student(match["name"], match["id"] or "", "Moodle")
            yield Claim(file, student, _below(file, 1, match["file"]))


BLACKBOARD = re.compile(
    r"(?P<stem>(?P<owner>.+?_.+?)_(?P<word>[^_]+)_(?P<date>\d{4}(?:-\d\d){5}))"
    r"(?:\.txt|_(?P<file>.+))",
    re.S,
)


def blackboard(files: list[Upload], handout: Handout) -> Claims:
    """`Title_login_attempt_2026-10-01-14-05-33_tree.py`, and a `.txt` receipt for each attempt."""
    named = [(file, match) for file in files if (match := BLACKBOARD.fullmatch(file.path.parts[0]))]
    receipts = {match["stem"]: _text(file) for file, match in named if not match["file"]}
    # The word "attempt" may be translated. A receipt then shows that the name is Blackboard's.
    named = [each for each in named if each[1]["word"] == "attempt" or each[1]["stem"] in receipts]
    students = _blackboard_students([match for _, match in named], receipts)
    for file, match in named:
        student, date = students[match["owner"]], tuple(map(int, match["date"].split("-")))
        if match["file"]:
            listed = rf"^\t[^:]+: (.+)\n\t[^:]+: {re.escape(match[0])}$"
            receipt = receipts.get(match["stem"], "")
            original = re.search(listed, receipt, re.M) if "\n\t" in receipt else None
            name = original[1] if original else match["file"]
            yield Claim(file, student, _below(file, 1, re.split(r"[/\\]", name)[-1]), date)
        else:
            yield Claim(file, student, file.path.name, date, unused="a receipt")


def _blackboard_students(
    names: list[re.Match[str]], receipts: dict[str, str]
) -> dict[str, Student]:
    """The student for each `Title_login`. Both may hold underscores, so ask the receipts first."""
    students, titles = {}, set()
    for name in names:
        receipt = receipts.get(name["stem"], "")
        who = re.match(r"\s*[^:\n]+: *(.+) \((.+)\) *$", receipt, re.M)
        if who and name["owner"].endswith(f"_{who[2]}"):
            students[name["owner"]] = Student(who[1], who[2], "Blackboard")
            titles.add(name["owner"].removesuffix(f"_{who[2]}"))
    owners = {name["owner"] for name in names}
    shared = commonprefix([*titles] or [*owners])
    title = shared if len(titles) == 1 else shared.rpartition("_")[0]
    for owner in owners - students.keys():
        has_title = title and owner.startswith(f"{title}_")
        login = owner[len(title) + 1 :] if has_title else owner.rpartition("_")[2]
        students[owner] = Student(login, login, "Blackboard")
    return students


BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- "
    r"(?P<date>(?:(?!- ).)*\b20\d\d\b(?=\D{1,4}\d)(?:(?! - ).)*)(?: - (?P<file>.+))?",
    re.S,
)
# How the months begin in English, French, Spanish, Portuguese, Dutch and German.
MONTHS = ["jan|ene", "f[eé][bv]", "m[aä]r|mrt|maa", "a[pvb]r", "ma[yi]|mei", "jun|juin"]
MONTHS += ["jul|juil", "aug|ao|ago", "se[pt]", "o[cku]t", "nov", "d[eéi][cz]"]


def brightspace(files: list[Upload], handout: Handout) -> Claims:
    """`123-45 - Ada Lovelace - Oct 1, 2026 205 PM/tree.py`, or flat, with ` - ` in place of `/`.

    Some sites put the student's own id or login before the name.
    """
    for file in files:
        if match := BRIGHTSPACE.fullmatch(file.path.parts[0]):
            login, _, name = match["name"].partition(" - ")
            login, name = (login, name) if name and " " not in login else ("", match["name"])
            student = Student(name, match["id"], "Brightspace", login)
            yield Claim(file, student, _below(file, 1, match["file"]), _date(match["date"]))


def _date(text: str) -> tuple[int, ...]:
    """Year, month, day, hour and minute, or nothing if the text is in a form not known here.

    >>> _date("Oct 1, 2026 1205 AM"), _date("1 octobre 2026 14h05"), _date("2026-10-01 205 PM")
    ((2026, 10, 1, 0, 5), (2026, 10, 1, 14, 5), (2026, 10, 1, 14, 5))
    """
    text = text.lower()
    time = re.fullmatch(r"(.*)\s(\d\d?)\W?[h_]?\W?(\d\d)\s*(?:([ap])\.?\s?m\.?)?", text)
    if not time:
        return ()
    hour = int(time[2]) % 12 + (12 if time[4] == "p" else 0) if time[4] else int(time[2])
    numbers = [int(number) for number in re.findall(r"\d+", time[1])]
    months = [n for n, month in enumerate(MONTHS, 1) if re.search(rf"\b({month})", time[1])]
    if len(numbers) == 2 and len(months) == 1:
        numbers = [max(numbers), months[0], min(numbers)]
    return (*numbers, hour, int(time[3])) if len(numbers) == 3 and numbers[0] > 2000 else ()


def gradescope(files: list[Upload], handout: Handout) -> Claims:
    """`submission_123/tree.py`, beside a `submission_metadata.yml` that names the students."""
    metadata = next((file for file in files if str(file.path) == "submission_metadata.yml"), None)
    if not metadata:
        return
    submitters = _gradescope_submitters(metadata)
    yield Claim(metadata, None, unused="Gradescope's list of the students")
    for file in files:
        if re.fullmatch(r"submission_\d+", folder := file.path.parts[0]):
            for student in submitters.get(folder) or [Student(folder, "", "Gradescope", folder)]:
                yield Claim(file, student, _below(file, 1))


def _gradescope_submitters(metadata: Upload) -> dict[str, list[Student]]:
    """The students of each submission's folder. A group's submission has several."""
    import yaml

    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # builds only strings, lists and dicts
    try:
        return {
            folder: [
                Student(who[":name"], _given(who, ":sid"), "Gradescope", _given(who, ":email"))
                for who in details[":submitters"]
            ]
            for folder, details in yaml.load(_text(metadata), loader).items()
        }
    except (yaml.YAMLError, AttributeError, KeyError, TypeError):
        raise HuffkitError(f"{metadata.place} is damaged: export it again") from None


def _given(details: dict[str, str], key: str) -> str:
    return "" if details.get(key) in (None, "null", "~") else details[key].strip()


def github_classroom(files: list[Upload], handout: Handout) -> Claims:
    """`title-submissions/title-login/tree.py`, as `gh classroom clone student-repos` makes it."""
    for file in files:
        if match := re.match(r"([^/]+)-submissions/\1-([^/]+)/", str(file.path)):
            yield Claim(file, Student(match[2], match[2], "GitHub Classroom"), _below(file, 2))


TEAMS = re.compile(
    r"(?:Submitted files/)?(?P<name>[^/]+)/(?P<task>[^/]+)/Vers\w+ (?P<number>\d+)/(?P<file>.+)"
)


def teams(files: list[Upload], handout: Handout) -> Claims:
    """`Ada Lovelace/Title/Version 2/tree.py`. Each student's folder has all their assignments."""
    named = [(file, match) for file in files if (match := TEAMS.fullmatch(str(file.path)))]
    work = {(match["task"], match["name"]) for file, match in named if handout.is_work(file)}
    if not work:
        return
    counts = Counter(task for task, _ in work)
    answered = {match["task"] for file, match in named if handout.is_defined_in(file)}
    title = max(sorted(counts), key=lambda t: (t in answered, _names_it(t, handout), counts[t]))
    if counts[title] == 1 and personal_part(title, handout):  # more likely class/ada/Version 1
        return
    for file, match in named:
        if match["task"] == title:
            student = Student(match["name"], "", "Microsoft Teams")
            yield Claim(file, student, match["file"], (int(match["number"]),))
        else:
            yield Claim(file, None, unused=f'not in the assignment "{title}"')
    for file in files:
        if file.path.parts[0] == "Working files":
            yield Claim(file, None, unused="not handed in")


def _names_it(title: str, handout: Handout) -> bool:
    return handout.name in re.sub(r"\W+", "_", title.lower())


def google_classroom(files: list[Upload], handout: Handout) -> Claims:
    """`Ada Lovelace - tree.py`, as Classroom names the copy that it makes for each student."""
    pattern = r"([^/]+?) - (?!Copy\b)([^/]+)"
    named = [(file, match) for file in files if (match := re.fullmatch(pattern, str(file.path)))]
    named = [(file, match) for file, match in named if personal_part(match[1], handout)]
    owners = defaultdict(set)
    for file, match in named:
        if handout.is_work(file):
            owners[original_name(match[2])].add(match[1])
    # In `CS 3430 - Ada.py` the student comes second. Classroom's titles repeat, or name nobody.
    titles = [name for name in owners if len(owners[name]) > 1 or not personal_part(name, handout)]
    if titles and 2 * sum(len(owners[name]) for name in titles) >= sum(map(len, owners.values())):
        for file, match in named:
            yield Claim(file, Student(match[1], "", "Google Classroom"), match[2])


def _text(file: Upload) -> str:
    with suppress(HuffkitError):
        return decode_text(file.read(), file.path.name)
    return ""


# A file goes to the first reader that claims it, so the loosest patterns come last.
READERS = [moodle, blackboard, brightspace, gradescope, github_classroom, teams]
READERS += [canvas, google_classroom]


def read_layouts(files: list[Upload], handout: Handout) -> tuple[list[Claim], list[Upload]]:
    """What the readers claim among the files below a folder, and the files that none claims."""
    claims: list[Claim] = []
    for reader in READERS:
        claims += reader(files, handout)
        claimed = {claim.upload.place for claim in claims}
        files = [file for file in files if file.place not in claimed]
    return claims, files
