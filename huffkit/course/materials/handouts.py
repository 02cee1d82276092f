"""Prepare a notebook for students: remove its speaker notes, and put the set-up cell first.

The notebook is handled as plain JSON. That leaves the rest of it exactly as it was saved, and
needs no nbformat, which the browser does not have.
"""

import hashlib
import json
from string import Template
from typing import Any

from huffkit.errors import HuffkitError
from huffkit.text import decode_text

Cell = dict[str, Any]

SETUP_TAG = "huffkit-setup"
HANDED_OUT = "huffkit_fingerprint"  # in a notebook's metadata: its `fingerprint` as students got it

# The cell only finds a wheel. The program that installs it is in the wheel: see installer/.
SETUP_CODE = Template("""\
# Set-up. This cell installs huffkit if it is missing, as on Colab, or if you have a newer one.
import pathlib as _pathlib

_address = $address
_wheels = [w for up in (".", "..", "../..") for w in _pathlib.Path(up).glob("huffkit*.whl")]
try:
    from huffkit.course.materials.newer_wheel import install_if_newer as _install_if_newer
except ImportError:
    import runpy, urllib.request

    try:
        wheels = sorted(_wheels, key=lambda wheel: wheel.stat().st_mtime)
        wheel = urllib.request.urlretrieve(_address)[0] if _address and not wheels else wheels[-1]
        runpy.run_path(f"{wheel}/huffkit/course/materials/installer", run_name="__main__")
    except (IndexError, OSError, ImportError):
        raise ModuleNotFoundError(
            "huffkit is missing or old, "
            f"and no usable wheel was found in {_address or 'this folder'}. "
            "Put the course's file huffkit-*.whl beside this notebook (on Colab, upload it under "
            "Files) and run this cell again, or choose a kernel that has huffkit."
        ) from None
else:
    _install_if_newer(_wheels, _address)""")


def handout(data: bytes, name: str, wheel_url: str | None = None) -> bytes:
    """The notebook file `data` as students get it. `name` is for error messages.

    The set-up cell downloads the wheel from `wheel_url` if there is none near the notebook. With
    no `wheel_url`, a notebook that has a set-up cell keeps it, and so keeps its address.
    """
    try:
        notebook = json.loads(decode_text(data))
        cells = [_tagged(cell) for cell in notebook["cells"] if not _is_speaker_note(cell)]
        if wheel_url or not any(map(_is_setup, cells)):
            setup = _setup_cell(wheel_url, has_id=notebook["nbformat_minor"] >= 5)
            cells = [setup, *(cell for cell in cells if not _is_setup(cell))]
        notebook["metadata"][HANDED_OUT] = fingerprint(cells)
    except (ValueError, KeyError, TypeError, AttributeError, HuffkitError):
        raise HuffkitError(f"{name} is not a Jupyter notebook") from None
    text = json.dumps(notebook | {"cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return f"{text}\n".encode()


def fingerprint(cells: list[Cell]) -> str:
    """A hash of the text of these cells. Running a notebook does not change it, and typing does."""
    texts = [text for cell in cells if (text := "".join(cell["source"]).strip())]
    return hashlib.sha256(ascii(texts).encode()).hexdigest()[:16]


def _setup_cell(wheel_url: str | None, has_id: bool) -> Cell:
    """JupyterLab shows only the cell's first line, and slides and pages leave it out."""
    cell: Cell = {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {
            "jupyter": {"source_hidden": True},
            "slideshow": {"slide_type": "skip"},
            "tags": [SETUP_TAG, "remove-input"],
        },
        "outputs": [],
        "source": SETUP_CODE.substitute(address=repr(wheel_url)).splitlines(keepends=True),
    }
    return cell | {"id": SETUP_TAG} if has_id else cell  # cell ids came with format 4.5


def _tagged(cell: Cell) -> Cell:
    """Tag an answer's cell, so that Run All goes on to the total after an error in it."""
    metadata = cell["metadata"]
    if not metadata.get("nbgrader", {}).get("solution"):
        return cell
    tags = sorted({*metadata.get("tags", []), "raises-exception"})
    return cell | {"metadata": metadata | {"tags": tags}}


def _is_setup(cell: Cell) -> bool:
    return SETUP_TAG in cell["metadata"].get("tags", [])


def _is_speaker_note(cell: Cell) -> bool:
    return bool(cell["metadata"].get("slideshow", {}).get("slide_type") == "notes")
