"""`huffkit quiz`: write a practice page, and a quiz for Moodle and for Canvas."""

from pathlib import Path

import click

from huffkit.cli.exam import lectures_option


@click.command()
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option(
    "--versions",
    default=10,
    metavar="N",
    help="Versions of each question in the LMS files, up to 20. By default, 10.",
)
@click.option("--seed", type=int, metavar="N", help="Draws their numbers. By default, a new one.")
@lectures_option
def command(out: Path, versions: int, seed: int | None, lectures: list[int]) -> None:
    """Write questions that mark themselves: a practice page, and a quiz for Moodle and Canvas.

    The page is for students. Its numbers never occur in a quiz or an exam, and it has none of your
    own questions. The other two files hold the answers of the quiz.
    """
    from huffkit.course.checking.cases import new_seed
    from huffkit.course.quiz.files import CANVAS, MOODLE, PRACTICE_PAGE, write_quiz
    from huffkit.text import counted

    seed = new_seed() if seed is None else seed
    written = write_quiz(out, lectures, seed, versions)
    kinds = counted(len(written.kinds), "question")
    click.echo(f"Wrote {kinds} in {counted(versions, 'version')}, with --seed {seed}.")
    if PRACTICE_PAGE in written.files:
        click.echo(f"Give to students:    {out / PRACTICE_PAGE}")
    click.echo(f"Import into Moodle:  {out / MOODLE}")
    click.echo(f"Import into Canvas:  {out / CANVAS}")
    if written.left_out:
        click.echo(f"Left out, with no blank that an LMS can mark: {', '.join(written.left_out)}")
