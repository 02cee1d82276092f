"""`huffkit slides`: the lectures as decks and as pages."""

from contextlib import nullcontext
from pathlib import Path

import click


@click.command()
@click.argument("notebooks", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option("--no-notes", is_flag=True, help="Leave out the speaker notes, for students.")
def command(notebooks: tuple[Path, ...], out: Path, no_notes: bool) -> None:
    """Export slide decks and pages to read, with an index.

    With no NOTEBOOKS it exports the whole course. The saved outputs are used, so run and save
    a notebook after editing it. Nothing that is exported needs the network.
    """
    from huffkit.course.release.for_students import own_notebooks
    from huffkit.course.slides import export

    with nullcontext(notebooks) if notebooks else own_notebooks() as paths:
        written = export(out, paths, notes=not no_notes)
    click.echo(f"Wrote {len(written)} files. Open {written[0]}")
