"""`huffkit progress`: the points so far, and what to do next."""

from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(path_type=Path))
def command(folder: Path) -> None:
    """Show your points so far in every assignment, and what to do next.

    DIR is the course folder, or any folder inside it; by default, the current folder. Only work
    that has been saved counts, and no file is changed. A notebook is known by its answers, under
    any name. Of several copies, the one with the most points counts.
    """
    from huffkit.course.progress import course_progress, progress_text

    click.echo(progress_text(course_progress(folder)))
