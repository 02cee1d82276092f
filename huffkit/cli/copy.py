"""`huffkit copy`: take one of huffkit's notebooks into your course, to edit it."""

import click


@click.command()
@click.argument("name")
def command(name: str) -> None:
    """Copy one of huffkit's notebooks into your course, to edit it.

    NAME is a lecture, an assignment, start_here or glossary. Your copy then goes out in its place.
    If huffkit's own changes later, a release says so until you give this command again. A copy of
    yours is never replaced.
    """
    from huffkit.course.release.own_files import copy_notebook

    path, is_new = copy_notebook(name)
    if is_new:
        click.echo(f"Edit {path}. It now goes out in place of huffkit's own.")
    else:
        click.echo(f"Kept your {path}, which now counts as up to date with huffkit's own.")
