"""Give a student a course folder of their own, and open JupyterLab in it."""

import os
import secrets
import sys
import sysconfig
from pathlib import Path

from huffkit.course.materials.course_files import FIRST_NOTEBOOK, student_files
from huffkit.datasets import moby_dick
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError


def copy_course(folder: Path) -> list[str]:
    """Copy out the files that `folder` lacks, and name them. One that is there is never touched."""
    files = student_files()
    missing = {name: data for name, data in files.items() if not os.path.lexists(folder / name)}
    write_folder(folder, missing)
    return list(missing)


def fetch_novel() -> None:
    """Get the novel ahead of need. Most of the course runs without it, so a failure only warns."""
    try:
        moby_dick()
    except HuffkitError as error:
        print(f"Warning: {error} Until then, the cells that read it will fail.", file=sys.stderr)


def open_lab(folder: Path, port: int, browser: bool) -> None:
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
        "LabApp.default_url": f"/lab/tree/{FIRST_NOTEBOOK}",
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
