"""`huffkit release`: hand out the course."""

from pathlib import Path

import click


@click.command()
@click.argument("assignments", nargs=-1)
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option("--seed", type=click.IntRange(min=1), help="The grading seed. By default, a new one.")
@click.option(
    "--url", metavar="URL", help="Where you will put the wheel, so that notebooks on Colab find it."
)
def command(assignments: tuple[str, ...], out: Path, seed: int | None, url: str | None) -> None:
    """Pack the course for students, Gradescope and nbgrader.

    It takes the ASSIGNMENTS that you name, or else all that your course.toml lists. With no
    such file, it takes all that have a master in notebooks/solutions.
    """
    from huffkit.course.release.addresses import PUBLISHED_WHEEL, wheel_url
    from huffkit.course.release.build import INSTRUCTORS_FOLDER, write_release
    from huffkit.course.release.for_students import STUDENTS_ZIP

    click.echo("Checking the course, and packing it...")
    summaries = write_release(out, assignments, seed, url)
    click.echo(f"Released {', '.join(summaries) or 'the lectures alone'}.")
    for summary in summaries.values():
        click.echo(f"  {summary}")
    click.echo(f"Give to students:  {out / STUDENTS_ZIP}")
    if url:
        click.echo(f"Publish:           {out / PUBLISHED_WHEEL}, at {wheel_url(url)}")
    click.echo(f"Keep to yourself:  {out / INSTRUCTORS_FOLDER}")
