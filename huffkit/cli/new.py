"""`huffkit new`: start a course of your own, or an exercise in it."""

from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
@click.option("--exercise", metavar="NAME", help="Start an exercise in the course that you are in.")
def command(folder: Path | None, exercise: str | None) -> None:
    """Start a course of your own in DIR, or an exercise in it.

    A course is one file, course.toml, which says what differs from huffkit's own course. The
    other commands follow it when you run them in DIR.
    """
    from huffkit.course.content import IS_CHECKOUT, course_folder
    from huffkit.course.release.own_files import new_course, new_exercise
    from huffkit.course.syllabus import syllabus

    if folder and exercise is None:
        click.echo(f"Wrote {new_course(folder)}. Edit it, and then run this in its folder:\n")
        click.echo("    huffkit release --out autumn")
        if IS_CHECKOUT:
            run_py = course_folder() / "run.py"
            click.echo(f'\nIf there is no such command, write python "{run_py}" for huffkit.')
    elif exercise is not None and not folder:
        checks, master = new_exercise(exercise)
        click.echo(f"The checks:  {checks}\nThe master:  {master}")
        if exercise not in syllabus().assignments:
            click.echo(f"To send it out, add the line [assignments.{exercise}] to course.toml.")
    else:
        raise click.UsageError("Give either DIR or --exercise NAME.")
