"""Give a student a course folder of their own, and open JupyterLab in it."""

import json
import os
import secrets
import sys
import sysconfig
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from huffkit.course.content import OWN_FOLDER, RECORDED_SYLLABUS
from huffkit.course.materials.course_files import FIRST_NOTEBOOK, files_in, is_notebook
from huffkit.course.materials.handouts import HANDED_OUT, fingerprint
from huffkit.datasets import moby_dick
from huffkit.disk import read_bytes, write_folder
from huffkit.errors import HuffkitError


@dataclass
class Copied:
    """The paths of the files that were added, replaced by newer ones, or kept in spite of those."""

    added: list[str] = field(default_factory=list)
    renewed: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)


def copy_course(folder: Path, files: dict[str, bytes], renew_data: bool = False) -> Copied:
    """Bring a student's folder up to date with these files. Nothing that they typed is lost."""
    copied = Copied()
    for name, data in files.items():
        if not os.path.lexists(folder / name):
            copied.added.append(name)
        elif not (folder / name).is_file() or (theirs := read_bytes(folder / name)) == data:
            continue
        elif name.startswith((RECORDED_SYLLABUS, OWN_FOLDER)):  # these are for the tools
            copied.renewed.append(name)
        elif not is_notebook(name):
            (copied.renewed if renew_data else copied.kept).append(name)
        elif (old := _fingerprints(theirs)) and (new := _fingerprints(data)) and old[0] != new[0]:
            is_untouched = old[0] == old[1]
            (copied.renewed if is_untouched else copied.kept).append(name)
    write_folder(folder, {name: files[name] for name in copied.added + copied.renewed})
    return copied


def remove_all_but(folder: Path, names: Collection[str]) -> None:
    """Remove the other notebooks that were handed out here, if nothing was typed in them."""
    for name, data in files_in(folder, "notebooks/**/*.ipynb").items():
        if name not in names and (prints := _fingerprints(data)) and prints[0] == prints[1]:
            (folder / name).unlink()


def _fingerprints(notebook: bytes) -> tuple[str, str] | None:
    """A notebook's fingerprint as it was handed out, and as it is now, if both can be read."""
    try:
        table = json.loads(notebook)
        return table["metadata"][HANDED_OUT], fingerprint(table["cells"])
    except (ValueError, KeyError, TypeError):
        return None


def fetch_novel() -> None:
    """Get the novel ahead of need. Most of the course runs without it, so a failure only warns."""
    try:
        moby_dick()
    except HuffkitError as error:
        print(f"Warning: {error} Until then, the cells that read it will fail.", file=sys.stderr)


def open_lab(folder: Path, port: int, browser: bool, first: str = FIRST_NOTEBOOK) -> None:
    """Serve `folder` until Ctrl-C: to this computer alone, and only to whoever has the token."""
    from jupyterlab.labapp import LabApp

    os.chdir(folder)
    fetch_novel()
    _put_first("PATH", sysconfig.get_path("scripts"))
    _put_first("JUPYTER_PATH", str(Path(sys.prefix, "share", "jupyter")))  # our kernel has huffkit
    token = secrets.token_hex(24)
    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.port": port,
        "ServerApp.log_level": "WARN",  # so that the address is not lost in chatter
        "ServerApp.root_dir": ".",
        "ServerApp.allow_root": True,  # in a container there may be no other user
        "ServerApp.open_browser": browser and has_screen(),
        "IdentityProvider.token": token,
        "LabApp.log_level": "WARN",
        "LabApp.news_url": None,  # or else a pop-up asks whether to fetch Jupyter's news
        "LabApp.default_url": f"/lab/tree/{first}",
    }
    if _can_encrypt_kernels():
        settings["MappingKernelManager.transport_encryption"] = "auto"
    server = LabApp.initialize_server([f"--{name}={value}" for name, value in settings.items()])
    address = f"http://127.0.0.1:{server.port}{server.default_url}?token={token}"
    news = f"JupyterLab is running. Press Ctrl-C twice to stop it. Its address is\n\n{address}\n"
    server.io_loop.add_callback(print, news, flush=True)  # once it is listening
    server.start()


def _can_encrypt_kernels() -> bool:
    """Tell whether this Jupyter can encrypt its messages to kernels. If not, ipykernel warns."""
    import zmq
    from jupyter_server.services.kernels.kernelmanager import MappingKernelManager

    return hasattr(MappingKernelManager, "transport_encryption") and zmq.has("curve")


def _put_first(variable: str, folder: str) -> None:
    """Put a folder at the front of a search path."""
    os.environ[variable] = os.pathsep.join(filter(None, [folder, os.environ.get(variable)]))


def has_screen() -> bool:
    """Tell whether there is a screen. Without one, a text browser could hide the address."""
    signs = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, signs))
