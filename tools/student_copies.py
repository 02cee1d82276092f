"""Put nbgrader's metadata on the masters, derive the student copies, and mark the masters.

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
from huffkit.course.release.masters import read_masters
from huffkit.course.release.self_check import FULL_MARKS, lost_marks, mark_line
from huffkit.course.syllabus import built_in_syllabus
from huffkit.disk import write_bytes, write_together
from huffkit.errors import HuffkitError
from huffkit.text import read_text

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


def record_full_marks(name: str) -> None:
    """Mark the master if it or its checks have changed, so that no release has to."""
    [master] = read_masters(built_in_syllabus(), [name])
    if faults := list(lost_marks(master)):
        raise HuffkitError(f"{master.path}: {faults[0]}")
    lines = [line for line in read_text(FULL_MARKS).splitlines() if line.split()[0] != name]
    write_bytes(FULL_MARKS, "\n".join([*sorted([*lines, mark_line(master)]), ""]).encode())


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
def main(names: tuple[str, ...]) -> None:
    for name in names or sorted(path.stem for path in NOTEBOOKS.glob("solutions/*.ipynb")):
        try:
            click.echo(derive(name).relative_to(NOTEBOOKS.parent))
            record_full_marks(name)
        except HuffkitError as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    main()
