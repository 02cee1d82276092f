"""`huffkit interview`: write questions for each student on their own code."""

from pathlib import Path

import click


@click.command()
@click.argument("marks", type=click.Path(path_type=Path))
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option("--seed", default=0, metavar="N", help="Draws other inputs, for a second sitting.")
@click.option("--assignment", metavar="FILE", help="The file of checks, if you graded with one.")
def command(marks: Path, out: Path, seed: int, assignment: str | None) -> None:
    """Write a sheet of three questions for each student, on their own code.

    MARKS is a folder from `huffkit grade`. A sheet shows a function that passed, and a small input
    to follow by hand. The keys come from running the students' code again. No mark is changed.
    """
    from tqdm import tqdm

    from huffkit.course.interview.sheets import KEYS, SHEETS, write_interviews
    from huffkit.text import counted, printable

    with tqdm(unit="student", leave=False, disable=None) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update()

        interviews = write_interviews(marks, out, seed, show, assignment)
    without = [each for each in interviews if not each.sheet]
    click.echo(f"Wrote {counted(len(interviews) - len(without), 'sheet')}.")
    click.echo(f"Print for students:  {out / SHEETS}")
    click.echo(f"Keep to yourself:    {out / KEYS}")
    if without:
        click.echo(f"Nothing suitable to ask {counted(len(without), 'student')}:")
    for each in without:
        click.echo(printable(f"  {each.name}: {each.reason}"))
