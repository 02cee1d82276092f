"""`huffkit exam`: write exam papers and their keys."""

import re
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


lectures_option = click.option(
    "--lectures",
    metavar="1,2,4",
    callback=_lecture_numbers,
    help="The lectures to ask about. By default, all.",
)


def _number_or_names(ctx: click.Context, option: click.Parameter, text: str) -> int | list[str]:
    if not re.fullmatch(r"[-+\d\s]*", text):
        return [name.strip() for name in text.split(",") if name.strip()] or [text]
    return click.IntRange(min=1)(text, option, ctx)


def _list_questions(ctx: click.Context, option: click.Parameter, is_asked: bool) -> None:
    if not is_asked:
        return
    from huffkit.course.exam.bank import question_bank
    from huffkit.course.exam.versions import versions_of

    bank = question_bank()
    width = max(map(len, bank))
    click.echo(f"{'Name':{width}}  Lecture  Marks  Title")
    for name, entry in bank.items():
        [question] = versions_of(entry, seed=0, count=1)
        click.echo(
            f"{name:{width}}  {entry.lecture or '':>7}  {float(question.marks):>5g}  "
            f"{question.title}{' (yours)' if entry.file else ''}"
        )
    ctx.exit()


@click.command()
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option(
    "--versions", default=2, metavar="N", help="Different papers, up to 20. By default, 2."
)
@click.option("--seed", type=int, metavar="N", help="Draws the numbers. By default, a new one.")
@lectures_option
@click.option(
    "--questions",
    default="12",
    metavar="N|NAMES",
    callback=_number_or_names,
    help="The most questions in a paper, or their names with commas. By default, 12.",
)
@click.option("--title", default="", help="The heading. By default, the course's title.")
@click.option("--date", default="", help="The date, as it is to be printed.")
@click.option(
    "--duration",
    type=click.IntRange(min=1),
    metavar="MINUTES",
    help="The time allowed. By default, an estimate.",
)
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_questions,
    help="List the questions by name, and write nothing.",
)
def command(
    out: Path,
    versions: int,
    seed: int | None,
    lectures: list[int],
    questions: int | list[str],
    title: str,
    date: str,
    duration: int | None,
) -> None:
    """Write printable exam papers, and a key for each.

    Every version has the same kinds of question, with its own numbers. A key has the working and a
    marking scheme. The same seed and options give the same files. Your own questions go in
    notebooks/questions/, in your course folder.
    """
    from huffkit.course.checking.cases import new_seed
    from huffkit.course.exam.bank import by_lecture, by_name
    from huffkit.course.exam.pages import Cover, minutes_for
    from huffkit.course.exam.papers import KEYS, PAPERS, write_exam
    from huffkit.text import counted

    seed = new_seed() if seed is None else seed
    if isinstance(questions, int):
        entries = by_lecture(lectures, questions, seed)
    elif lectures:
        raise click.UsageError("give --lectures, or names in --questions, but not both.")
    else:
        entries = by_name(questions)
    written = write_exam(out, entries, seed, versions, Cover(title, date, duration))
    marks = sum(question.marks for question in written.questions)
    click.echo(
        f"Wrote {counted(versions, 'version')} with --seed {seed}: "
        f"{counted(len(entries), 'question')}, {float(marks):g} marks, "
        f"about {minutes_for(marks)} minutes."
    )
    click.echo(f"Questions:           {', '.join(entry.name for entry in entries)}")
    click.echo(f"Print for students:  {out / PAPERS}")
    click.echo(f"Keep to yourself:    {out / KEYS}")
    if written.repeated:
        click.echo(
            f"Some versions share an answer to {', '.join(written.repeated)}, "
            "as there are too few different ones."
        )
