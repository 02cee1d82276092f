"""Run notebooks by themselves, on a Python that has Colab's versions and no huffkit.

python tools/try_colab.py python3.13 [NAME ...]

NAME is a part of a notebook's path, such as 02_ or solutions/. By default every lecture and master
is run. Each is alone in an empty folder, and the first one's set-up cell downloads the wheel from a
server on loopback. It fails if a cell fails or if a package was replaced. It needs the network.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

import click
import nbformat
from nbclient import NotebookClient
from static_host import hosted
from try_install import ROOT, User, new_user
from try_site import faults

from huffkit.course.materials.course_files import MASTERS, READING, as_handouts, files_in
from huffkit.course.release.addresses import PUBLISHED_WHEEL, wheel_url
from huffkit.course.release.packing import build_wheel, wheel_name
from huffkit.disk import write_folder

# Colab's versions in August 2026. It also has networkx and pooch, which here we leave to the cell.
COLAB = [
    *("ipykernel==6.17.1", "ipython==7.34.0", "ipywidgets==7.7.1", "psutil==5.9.5"),
    *("click==8.4.2", "matplotlib==3.10.0", "numpy==2.1.3"),
]


def packages(user: User) -> set[str]:
    return set(user.run("-m", "pip", "list", "--format=freeze").split())


def offer_kernel(user: User) -> None:
    """Make the user's Python the kernel called colab, for this process."""
    argv = [str(user.python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel = json.dumps({"argv": argv, "display_name": "Colab", "language": "python"})
    write_folder(user.folder, {"kernels/colab/kernel.json": kernel.encode()})
    os.environ["JUPYTER_PATH"] = str(user.folder)
    os.environ.pop("PYTHONPATH", None)


def run_alone(name: str, data: bytes) -> bool:
    """Run a notebook in an empty folder, report on it, and return whether all went well."""
    notebook = nbformat.reads(data.decode("utf-8"), as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(notebook, kernel_name="colab", allow_errors=True, timeout=900)
        client.execute(cwd=folder)
    found = faults(notebook.cells, is_master="solutions" in name)
    click.echo("\n".join([f"{name}: {'FAILED' if found else 'ok'}", *found]))
    return not found


@click.command(help=__doc__)
@click.argument("python")
@click.argument("names", nargs=-1)
def main(python: str, names: tuple[str, ...]) -> None:
    files = files_in(ROOT, *READING, MASTERS)
    chosen = {path: files[path] for path in files if not names or any(n in path for n in names)}
    if not chosen:
        raise click.UsageError(f"no notebook has {names[0]!r} in its path")
    with tempfile.TemporaryDirectory() as scratch, hosted(Path(scratch, "www")) as host:
        write_folder(Path(scratch, "www"), {PUBLISHED_WHEEL: build_wheel({})[wheel_name()]})
        user = new_user(python, Path(scratch, "colab"), {})
        user.run("-m", "pip", "install", *COLAB)
        before = packages(user)
        offer_kernel(user)
        passed = [run_alone(*each) for each in as_handouts(chosen, wheel_url(host.url)).items()]
        after = packages(user)
    click.echo(f"added: {' '.join(sorted(after - before))}")
    click.echo(f"replaced: {' '.join(sorted(before - after)) or 'nothing'}")
    sys.exit(not all(passed) or not before < after)


if __name__ == "__main__":
    main()
