"""Put a submission that has just been graded into the record, as an attempt of its student."""

from contextlib import suppress
from dataclasses import replace

from huffkit.course.grading.collect.students import PLAIN, Submission
from huffkit.course.grading.collect.uploads import Upload, opened, within_limits
from huffkit.course.grading.report.changes import DROPPED, Change
from huffkit.course.grading.report.record import Attempt, Record, counted_attempt, digest_of
from huffkit.course.grading.report.rows import Remarks, Row, number
from huffkit.errors import HuffkitError

GRADING = "grading"  # the source of the changes that no person made
ADDED, REPLACED = "Rows added", "Rows replaced"
OLDER = "Later work counts instead of these (to go back to one, give it by itself)"
NOT_REGRADED = "Could not be graded again, so the earlier mark stays"


def add_attempt(
    record: Record, submission: Submission, row: Row, earlier: list[Row], is_alone: bool
) -> tuple[int, Remarks]:
    """Record a grade, and return its student's key. `earlier` are the rows that they had.

    The same files given again are the same attempt, so a download does not undo later work. Only
    a submission that `is_alone` on the command line does.
    """
    work, remarks = _contents(submission.uploads), Remarks(list)
    digest, files = _digest(work), _contents(submission.helpers) | work
    with record.transaction():
        record.remove_waiting(map(submission.name_of, submission.uploads))
        # Release 1.0 gave some students a row for each file. The one that matters most goes on.
        earlier = [record.row(each.key) for each in earlier]
        old = max(earlier, key=lambda each: (each.has_work_by_hand, each.has_answers), default=None)
        key = old.key if old else record.add_student()
        for other in (each for each in earlier if each is not old):
            record.merge(other.key, key)
        from_lms = [each for each in earlier if each.student.layout != PLAIN]
        row = _with_known_student(row, from_lms if submission.is_told else earlier)
        if old and old.place == row.place and old.name.endswith(f"/{row.name}"):
            row.grade.submission = old.name  # its folders tell it from a namesake's
        while record.is_name_taken(row.name, key):
            row.grade.submission = f"{row.student.name}/{row.name}"

        attempts = record.attempts(key)
        same = next((each for each in reversed(attempts) if _is_same(each, row, digest)), None)
        if same and row.score is None and same.row.score is not None:
            remarks[NOT_REGRADED].append(f"{row.name}: {row.grade.reason}")
            return key, remarks
        if same and same.id < counted_attempt(attempts).id:
            if is_alone:
                same = None
            else:
                remarks[OLDER].append(row.name)
        saved = record.save_attempt(key, row, digest, same.id if same else None)
        record.save_files(saved, files)

        counted = counted_attempt(record.attempts(key))
        if old and counted.row.automatic != old.automatic:
            # Any changes were made to other points, and may be wrong for these.
            is_changed = old.is_edited or old.items.keys() - old.written
            was = f"{old.name} had {number(old.so_far) or 'no score'}"
            record.add_change(key, Change(DROPPED, was if is_changed else ""), GRADING)
        if not old:
            remarks[ADDED].append(row.name)
        elif counted.id == saved and not (same and row.automatic == old.automatic):
            now = number(record.row(key).score) or "no score"
            remarks[REPLACED] += [
                f"{each.name} ({number(each.score) or 'no score'}, now {now})" for each in earlier
            ]
        return key, remarks


def digest_of_work(submission: Submission) -> str:
    """What `Row.digest` is for these files, whatever they are called."""
    return _digest(_contents(submission.uploads))


def _digest(files: dict[str, bytes]) -> str:
    return digest_of("".join(sorted(map(digest_of, files.values()))).encode())


def _is_same(attempt: Attempt, row: Row, digest: str) -> bool:
    """Earlier releases kept no files, so their attempts are known by their name and points."""
    if attempt.digest:
        return attempt.digest == digest
    return (attempt.row.name, attempt.row.automatic) == (row.name, row.automatic)


def _with_known_student(row: Row, earlier: list[Row]) -> Row:
    """An emailed file says less about its student than their earlier row does.

    That is not so if the row has no place, since its student was then taken from its name alone.
    """
    known = next((old for old in earlier if old.place or old.student.layout != PLAIN), None)
    if known and row.student.layout == PLAIN:
        return replace(row, student=known.student, canvas_file=known.canvas_file)
    return row


def _contents(uploads: list[Upload]) -> dict[str, bytes]:
    """The files that grading could use: zips are opened, and the same limits hold."""
    contents = {}
    for file in within_limits(opened(uploads)[0]):
        with suppress(HuffkitError):  # the grade says what could not be read
            contents[str(file.path)] = file.read()
    return contents
