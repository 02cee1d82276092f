"""`huffkit review`: open the marking desk."""

from pathlib import Path

import click


@click.command()
@click.argument("marks", type=click.Path(path_type=Path))
@click.option("--assignment", metavar="FILE", help="The file of checks, if you graded with one.")
@click.option("--no-browser", is_flag=True, help="Print the address, and open no browser.")
@click.option("--port", default=8890, type=click.IntRange(0, 65535), help="The first port to try.")
def command(marks: Path, assignment: str | None, no_browser: bool, port: int) -> None:
    """Read, mark and comment on a graded class, in a browser.

    MARKS is the folder that `huffkit grade` wrote. Every change is saved in it at once.
    """
    from huffkit.course.review.desk import open_desk
    from huffkit.course.review.server import serve

    with open_desk(marks, assignment) as desk:
        serve(desk, port, browser=not no_browser)
        if desk.record.unwritten_step():
            click.echo(
                "Your changes are saved, but the upload and the feedback do not have them yet. "
                f"Run: huffkit grade {assignment or desk.run.assignment} --update --out {marks}"
            )
