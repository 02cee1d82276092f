"""`huffkit lab`: copy out the course and open it."""

from pathlib import Path

import click


@click.command()
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
@click.option("--copy-only", is_flag=True, help="Copy the files, and do not start JupyterLab.")
@click.option("--no-browser", is_flag=True, help="Print the address, and open no browser.")
@click.option("--port", default=8888, type=click.IntRange(0, 65535), help="The first port to try.")
def command(folder: Path | None, copy_only: bool, no_browser: bool, port: int) -> None:
    """Copy the course into DIR and open it in JupyterLab.

    Nothing that you have typed is ever changed; delete a file to get a fresh copy. DIR is the
    current folder if that holds the course, and otherwise huffkit-course.

    In an instructor's course folder, JupyterLab opens on that folder, and what students will get
    is in huffkit-course inside it.
    """
    from huffkit.course.lab import open_lab
    from huffkit.course.release.for_lab import prepare

    folder, first, copied = prepare(folder)
    place = click.format_filename(folder.resolve())
    click.echo(f"The course is in {place}. Files added: {len(copied.added)}.")
    if copied.renewed:
        click.echo(f"Files brought up to date: {len(copied.renewed)}.")
    for name in copied.kept:
        click.echo(f"Kept your {name}. For the course's, which differs, rename it and start again.")
    if not copy_only:
        open_lab(folder, port, not no_browser, first)
