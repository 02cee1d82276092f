"""Put nbgrader's metadata on the masters, and derive the student copies from them.

python tools/student_copies.py [NAME ...]
"""

from pathlib import Path

import click

from huffkit.course import built_in
from huffkit.course.checking.catalogue import with_all_written
from huffkit.course.content import WITH_QUESTIONS
from huffkit.course.materials.copies import (
    notebook_bytes,
    read_notebook,
    student_copy,
    with_nbgrader_metadata,
)
from huffkit.disk import write_together
from huffkit.errors import HuffkitError

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"


def derive(name: str) -> Path:
    source, copy = (NOTEBOOKS / folder / f"{name}.ipynb" for folder in ("solutions", "assignments"))
    assignment = built_in(name)
    master = with_nbgrader_metadata(read_notebook(source), with_all_written(assignment))
    notebooks = {source: master, copy: student_copy(with_nbgrader_metadata(master, assignment))}
    if assignment.turned_off:
        notebooks[NOTEBOOKS.parent / WITH_QUESTIONS / copy.name] = student_copy(master)
    write_together({path: notebook_bytes(notebook) for path, notebook in notebooks.items()})
    return copy


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
def main(names: tuple[str, ...]) -> None:
    for name in names or sorted(path.stem for path in NOTEBOOKS.glob("solutions/*.ipynb")):
        try:
            click.echo(derive(name).relative_to(NOTEBOOKS.parent))
        except HuffkitError as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
