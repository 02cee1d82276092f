"""`huffkit exam`: write exam papers and their keys."""

import re
import secrets
from pathlib import Path

import click


def _lecture_numbers(ctx: click.Context, option: click.Parameter, text: str | None) -> list[int]:
    """Read a list such as `1,2,4` or `1-4,8`. No list gives no numbers."""
    numbers: list[int] = []
    for item in [] if text is None else text.split(","):
        match = re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", item.strip())
        if not match or not (span := range(int(match[1]), int(match[2] or match[1]) + 1)):
            raise click.BadParameter(
                f"write numbers with commas, as in 1,2,4 or 1-4,8, not {text!r}."
            )
        numbers += span
    return numbers


@click.command()
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option(
    "--versions", default=2, metavar="N", help="Different papers, up to 20. By default, 2."
)
@click.option("--seed", type=int, metavar="N", help="Draws the numbers. By default, a new one.")
@click.option(
    "--lectures",
    metavar="1,2,4",
    callback=_lecture_numbers,
    help="The lectures to ask about. By default, all.",
)
@click.option(
    "--questions",
    default=12,
    type=click.IntRange(min=1),
    metavar="N",
    help="The most questions in a paper. By default, 12.",
)
def command(
    out: Path, versions: int, seed: int | None, lectures: list[int], questions: int
) -> None:
    """Write printable exam papers, and a key for each.

    Every version has the same kinds of question, with its own numbers. A key has the working and a
    marking scheme. The same seed and options give the same files.
    """
    from huffkit.course.exam.pages import minutes_for
    from huffkit.course.exam.papers import KEYS, PAPERS, kinds_by_lecture, write_exam
    from huffkit.text import counted

    seed = 1 + secrets.randbelow(10**9) if seed is None else seed
    paper = write_exam(out, seed, versions, lectures or list(kinds_by_lecture()), questions)
    marks = sum(question.marks for question in paper)
    click.echo(
        f"Wrote {counted(versions, 'version')} with --seed {seed}: "
        f"{counted(len(paper), 'question')}, {marks} marks, about {minutes_for(marks)} minutes."
    )
    click.echo(f"Print for students:  {out / PAPERS}")
    click.echo(f"Keep to yourself:    {out / KEYS}")
