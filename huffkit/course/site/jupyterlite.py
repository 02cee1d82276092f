"""Build the JupyterLite app: JupyterLab as static files, with the course in its file browser."""

import hashlib
import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path

from huffkit.course.materials.course_files import files_in, is_notebook
from huffkit.course.release.packing import Files, in_folder
from huffkit.course.site.pyodide import Runtime
from huffkit.course.syllabus import syllabus
from huffkit.disk import write_folder
from huffkit.errors import HuffkitError
from huffkit.version import __version__

KERNEL_EXTENSION = "@jupyterlite/pyodide-kernel-extension"
EXTENSIONS = [KERNEL_EXTENSION, "@jupyter-widgets/jupyterlab-manager"]
OWN_EXTENSION = "huffkit"  # extension/entry.js uses this name too

KERNEL = {"display_name": "Python (Pyodide)", "language": "python", "name": "python"}
SETTINGS = {
    # The first press of Tab fetches jedi, which takes longer than the usual one second.
    "@jupyterlab/completer-extension:manager": {"providerTimeout": 20_000},
    "@jupyterlab/notebook-extension:tracker": {
        "autoStartDefaultKernel": True,  # for a notebook from a desktop, which names another kernel
        "kernelShutdown": True,  # closing a notebook frees its kernel's memory
    },
    "@jupyterlab/filebrowser-extension:browser": {"showLastModifiedColumn": False},  # long names
}


def require_jupyterlite() -> None:
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        raise HuffkitError(
            "building the site needs JupyterLite. `python run.py site` installs it, and so does "
            "installing huffkit with its extra `site`"
        )


def build_app(app: Path, scratch: Path, course: Files, runtime: Runtime) -> None:
    """Build the app in the new folder `app`. `scratch` is a new folder for the builder's inputs."""
    contents = {
        name: _with_browser_kernel(data) if is_notebook(name) else data
        for name, data in course.items()
    }
    inputs = {"jupyter_lite_config.json": _build_options(app), "jupyter-lite.json": _page(runtime)}
    write_folder(scratch, in_folder("files", contents) | in_folder("extension", _extension(course)))
    write_folder(scratch, {name: json.dumps(value).encode() for name, value in inputs.items()})
    result = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", "jupyterlite_core", "build"],
        cwd=scratch,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        ending = "\n".join(result.stdout.splitlines()[-20:])
        raise HuffkitError(f"JupyterLite could not build the site. It said:\n{ending}")
    write_folder(app, runtime.files)


def _build_options(app: Path) -> dict[str, Any]:
    options = {
        "output_dir": str(app),
        "apps": ["lab"],
        "contents": ["files"],
        "ignore_contents": [],  # by default, any folder called lib or build is dropped
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        # Other extensions that are installed here, such as nbgrader's, need a server.
        "ignore_sys_prefix": True,
        "federated_extensions": [
            *(str(_extension_folder(name)) for name in EXTENSIONS),
            "extension",
        ],
    }
    return {"LiteBuildConfig": options}


def _extension_folder(name: str) -> Path:
    for folder in [f"{sys.prefix}/share/jupyter/labextensions", *jupyter_path("labextensions")]:
        if Path(folder, name).is_dir():
            return Path(folder, name)
    raise HuffkitError(f"JupyterLab's extension {name} is missing; install huffkit again")


def _extension(course: Files) -> Files:
    """Our own extension, with the headings by which it knows an uploaded copy of a notebook."""
    headings = {name: _headings(data) for name, data in course.items() if is_notebook(name)}
    files = files_in(Path(__file__).with_name("extension"), "*.js")
    files["headings.js"] = f"export default {json.dumps(headings)};".encode()
    # A browser keeps what it has fetched, so the scripts of a new site need new addresses.
    folder = f"static/{hashlib.sha256(b''.join(files.values())).hexdigest()[:8]}"
    build = {"load": f"{folder}/entry.js", "extension": "./extension"}
    package = {"name": OWN_EXTENSION, "version": __version__, "jupyterlab": {"_build": build}}
    return in_folder(folder, files) | {"package.json": json.dumps(package).encode()}


def _headings(notebook: bytes) -> list[str]:
    texts = [cell for cell in json.loads(notebook)["cells"] if cell["cell_type"] == "markdown"]
    lines = (line for cell in texts for line in "".join(cell["source"]).splitlines())
    return [line.strip() for line in lines if line.startswith("#")]


def _page(runtime: Runtime) -> dict[str, Any]:
    """The settings that the app reads in the browser."""
    settings = {
        "appName": syllabus().title,
        "exposeAppInBrowser": True,  # tools/try_site.py drives the app through `jupyterapp`
        "faviconUrl": "./icon-120x120.png",  # the usual icon has 319 kB
        "litePluginSettings": {f"{KERNEL_EXTENSION}:kernel": runtime.settings},
        "settingsOverrides": SETTINGS,
    }
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}


def _with_browser_kernel(data: bytes) -> bytes:
    notebook = json.loads(data)
    notebook["metadata"]["kernelspec"] = KERNEL
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode("utf-8")
