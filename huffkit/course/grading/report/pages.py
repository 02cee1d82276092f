"""The pages of a marks folder. Each is one file, with nothing to fetch or run."""

import re
import statistics
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from os.path import commonprefix
from textwrap import dedent
from typing import Any

from markupsafe import Markup

from huffkit.course.checking.assignment import Assignment, WrittenPart
from huffkit.course.checking.marking import Result
from huffkit.course.grading.collect.students import describe_layouts
from huffkit.course.grading.report.changes import checklist, total
from huffkit.course.grading.report.feedback_zip import zipped
from huffkit.course.grading.report.record import Run
from huffkit.course.grading.report.rows import Item, Row, number
from huffkit.course.grading.report.similarity import Likeness
from huffkit.course.grading.report.upload import FilledSheet
from huffkit.course.grading.report.work import shown_files
from huffkit.course.grading.run.scratch import portable_name
from huffkit.course.materials.written_cells import Question
from huffkit.course.templating import TRIMMED, templates_of

BANDS = 10


@dataclass(frozen=True)
class PartSummary:
    """How the class did on one part."""

    name: str
    results: list[Result]

    @property
    def counts(self) -> Counter[str]:
        return Counter(map(outcome, self.results))

    @property
    def missed(self) -> int:
        return len(self.results) - self.counts["full"]

    @property
    def mean(self) -> float:
        return statistics.fmean(result["points"] for result in self.results)

    @property
    def commonest_hint(self) -> tuple[str, int] | None:
        failed = (result for result in self.results if result["status"] == "failed")
        said = (each for result in failed for each in sections(result["feedback"])[1:])
        hints = Counter(each.removeprefix("Hint: ") for each in said if each.startswith("Hint: "))
        return next(iter(hints.most_common(1)), None)


def outcome(result: Result) -> str:
    """One of four words, which are also classes in the style sheet."""
    if result["points"] >= result["max_points"]:
        return "full"
    return (
        "some" if result["points"] else "blank" if result["status"] == "not attempted" else "none"
    )


def sections(feedback: str) -> list[str]:
    """A part's feedback as its headline and what follows. A section's body is indented further."""
    return re.split(r"\n  (?!  )", feedback)


def results_of(assignment: Assignment, row: Row) -> list[Result]:
    """Each part's result, with the points that count. There are none unless each has points."""
    points = row.points[: len(assignment.parts)]
    if None in points:
        return []
    results = row.grade.parts or [
        Result(part=part.name, status="failed", points=0, max_points=part.points, feedback="")
        for part in assignment.parts
    ]
    return [{**each, "points": now or 0} for each, now in zip(results, points, strict=True)]


def written_results(assignment: Assignment, row: Row) -> list[Result]:
    """The result of each written part that has been marked."""
    points = row.points[len(assignment.parts) :]
    return [
        Result(part=part.name, status="passed", points=given, max_points=part.points, feedback="")
        for part, given in zip(assignment.written_parts, points, strict=True)
        if given is not None
    ]


def missed_items(part: WrittenPart, points: float, row: Row, rubric: list[Item]) -> list[Item]:
    """The items that a written answer lacks. A number that was only typed does not say which.

    If the marker has added items for partial credit, the assignment's own are still the checklist.
    """
    given, items = row.items.get(part.name, []), [i for i in rubric if i.part == part.name]
    if points >= part.points or (points and not given):
        return []
    own = [item for item in items if item.text in part.rubric]
    wanted = checklist(items, part.points) or checklist(own, part.points)
    return [item for item in wanted if item not in given]


def feedback(
    assignment: Assignment, row: Row, sheet: FilledSheet | None, rubric: list[Item]
) -> bytes:
    """A student's page. It shows neither the seed, nor a model answer, nor any other student."""
    marked = {result["part"]: result for result in written_results(assignment, row)}
    code = {excerpt.name: excerpt.text for excerpt in row.excerpts}
    return _filled_in(
        "feedback.html",
        assignment=assignment,
        grade=row.grade,
        row=row,
        sheet=sheet,
        results=results_of(assignment, row),
        marked=marked,
        missed={
            part.name: missed_items(part, marked[part.name]["points"], row, rubric)
            for part in assignment.written_parts
            if part.name in marked
        },
        code={part.name: code.get(part.answer) for part in assignment.parts},
        total=total(row.points),
    )


def files(row: Row, handed_in: Mapping[str, bytes]) -> dict[str, bytes]:
    """The page that shows a student's files, and a zip of any that it cannot show in full."""
    shown, made = shown_files(handed_in, row.grade.file), {}
    if originals := [file.path for file in shown if file.has_pictures]:
        named = {"/".join(map(portable_name, p.split("/"))): handed_in[p] for p in originals}
        made[row.files_page.removesuffix("html") + "zip"] = zipped(named)
    others = sorted(handed_in.keys() - {file.path for file in shown})
    page = _filled_in(
        "files.html", row=row, files=shown, others=others, originals=next(iter(made), "")
    )
    return made | {row.files_page: page}


def written(
    assignment: Assignment,
    rows: list[Row],
    questions: Mapping[str, Question],
    rubric: Collection[Item],
) -> bytes:
    """The marker's page of all the answers to each written part."""
    return _filled_in(
        "written.html", assignment=assignment, rows=rows, questions=questions, rubric=rubric
    )


@dataclass(frozen=True)
class Summary:
    """What the instructor's page shows."""

    assignment: Assignment
    run: Run
    rows: list[Row]
    waiting: list[str]
    likenesses: list[Likeness]
    sheet: FilledSheet | None
    notes: list[str]  # on the upload and the feedback
    renamed: dict[str, str]

    def page(self) -> bytes:
        assignment, unused = self.assignment, self.run.unused
        scores = [row.score for row in self.rows if row.score is not None]
        results: dict[str, dict[str, Result]] = {name: {} for name in assignment.columns}
        for row in self.rows:
            for result in results_of(assignment, row) + written_results(assignment, row):
                results[result["part"]][row.name] = result
        parts = [PartSummary(name, [*found.values()]) for name, found in results.items() if found]
        shared = len(re.sub(r"[^/\\]*$", "", commonprefix([*unused])))
        return _filled_in(
            "summary.html",
            **vars(self),
            unused={place[shared:]: why for place, why in unused.items()},
            results=results,
            layouts=describe_layouts([row.student for row in self.rows]),
            scores=scores,
            median=statistics.median(scores) if scores else None,
            bands=_bands(scores, assignment.points),
            part_summaries=sorted(parts, key=lambda each: -each.missed),
        )


def _bands(scores: list[float], points: float) -> list[tuple[float, int]]:
    """Where each tenth of the scale begins, and its count. Full marks are a band of their own."""
    counts = Counter(min(int(BANDS * score / points + 1e-9), BANDS) for score in scores)
    return [(points * band / BANDS, counts[band]) for band in range(BANDS + 1)]


def _ticks_as_code(hint: str) -> Markup:
    """Hints mark code as Markdown does. `Markup.format` escapes what it is given."""
    pieces = enumerate(hint.split("`"))
    return Markup().join(Markup("<code>{}</code>").format(p) if n % 2 else p for n, p in pieces)


def _breakable(name: str) -> Markup:
    """Let a long name wrap between its words, whether in snake_case or in camelCase."""
    return Markup("<wbr>").join(re.split(r"(?<=[_/])|(?<=[a-z])(?=[A-Z])", name))


TEMPLATES = templates_of("grading/report", **TRIMMED)
TEMPLATES.filters |= {"number": number, "outcome": outcome, "sections": sections, "dedent": dedent}
TEMPLATES.filters |= {"ticks_as_code": _ticks_as_code, "breakable": _breakable}


def _filled_in(template: str, **values: Any) -> bytes:
    page = TEMPLATES.get_template(template).render(**values)
    return page.encode("utf-8", "backslashreplace")
