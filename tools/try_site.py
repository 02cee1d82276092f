"""Build the site, and run notebooks on it in headless Chromium with no other host in reach.

python tools/try_site.py                  every notebook that students read, and every master
python tools/try_site.py NOTEBOOK...      only these
python tools/try_site.py --tests PATH...  these tests of the library, with pytest in the browser

It fails if a cell raises an error, or a master scores less than full marks. It ends with the size
of all that the browser has downloaded.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import assemble_pyodide
import click
from page_through import QUIET, find_chromium
from playwright.sync_api import Browser, ConsoleMessage, Route, sync_playwright
from static_host import hosted

from huffkit.course.materials.course_files import FIRST_NOTEBOOK, MASTERS, READING, files_in
from huffkit.course.release.packing import zip_bytes
from huffkit.course.site.build import build_site
from huffkit.course.site.jupyterlite import KERNEL

ROOT = Path(__file__).resolve().parents[1]
PATIENCE = 300  # seconds for any one step, enough for a busy machine

# The second option also stops the requests of workers, which Playwright's routes may not see.
OFFLINE = [*QUIET, "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

TEST_PACKAGES = ["pytest", "hypothesis", "click", "tqdm"]
RUN_PYTEST = """
import os, shutil, sys
if not os.path.exists("/checkout"):
    shutil.unpack_archive("/drive/tests.zip", "/checkout")
os.chdir("/checkout")
os.environ["HUFFKIT_DATA"] = "/drive/data"
sys.path.insert(0, "/checkout")
import huffkit.course, pytest
options = ["-q", "--tb=short", "--color=no", "--capture=sys", "-p", "no:faulthandler"]
print("exit status", int(pytest.main([*options, "--continue-on-collection-errors", {path!r}])))
"""

Cell = dict[str, Any]


class Visitor:
    """A browser with storage of its own, on the site at `url`."""

    def __init__(self, browser: Browser, url: str) -> None:
        self.url = url
        self.refused: list[str] = []  # what was asked of any other host
        self.crashed = False  # a kernel that has crashed never answers
        self.context = browser.new_context(viewport={"width": 1280, "height": 900})
        self.context.set_default_timeout(PATIENCE * 1000)
        self.context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), self._refuse)
        self.page = self.context.new_page()
        self.page.on("console", self._notice_crash)
        self.page.on("dialog", lambda dialog: dialog.accept())  # "Leave this page?"

    def _refuse(self, route: Route) -> None:
        self.refused.append(route.request.url)
        route.abort()

    def _notice_crash(self, message: ConsoleMessage) -> None:
        self.crashed |= "Pyodide has suffered a fatal error" in message.text

    def start(self) -> None:
        """Go from the front page to the first notebook."""
        self.page.goto(self.url)
        self.page.get_by_role("link", name="Start the course").click()
        self.wait_for_kernel(FIRST_NOTEBOOK)

    def open(self, path: str, cells: list[Cell] | None = None) -> None:
        """Open a notebook in place of the open ones. With `cells`, upload it first."""
        # The site saves under this lock. Closing a notebook half way through would show an error.
        self.page.evaluate("""async () => {
            const lock = `huffkit ${jupyterapp.serviceManager.serverSettings.baseUrl}`;
            await navigator.locks.request(lock, () => {
                for (const widget of [...jupyterapp.shell.widgets("main")]) widget.dispose();
            });
            await jupyterapp.serviceManager.sessions.shutdownAll();
        }""")
        if cells is not None:
            metadata = {"kernelspec": KERNEL}
            notebook = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
            self.upload(path, {"type": "notebook", "format": "json", "content": notebook})
        self.command("docmanager:open", path=path)
        self.wait_for_kernel(path)

    def upload(self, path: str, model: dict[str, Any]) -> None:
        script = "async args => { await jupyterapp.serviceManager.contents.save(...args) }"
        self.page.evaluate(script, [path, model])

    def wait_for_kernel(self, path: str) -> None:
        ready = """path => {
            const panel = window.jupyterapp?.shell.currentWidget;
            return panel?.context?.path === path
                && panel.sessionContext.session?.kernel?.status === "idle";
        }"""
        self.page.wait_for_function(ready, arg=path, polling=200)

    def command(self, name: str, **args: Any) -> None:
        """Run one of JupyterLab's commands, as its menus do, and wait until it has finished."""
        script = """([name, args]) => {
            window.finished = false;
            jupyterapp.commands.execute(name, args).finally(() => { window.finished = true });
        }"""
        self.page.evaluate(script, [name, args])
        self.crashed, deadline = False, time.monotonic() + PATIENCE
        while not self.page.evaluate("window.finished"):
            if self.crashed or time.monotonic() > deadline:
                raise RuntimeError(f"{name} {'crashed the kernel' if self.crashed else 'hangs'}")
            self.page.wait_for_timeout(200)

    def cells(self) -> list[Cell]:
        """The cells of the open notebook, with their outputs."""
        script = "JSON.stringify(jupyterapp.shell.currentWidget.model.toJSON().cells)"
        return list(json.loads(self.page.evaluate(script)))

    def run_all(self) -> list[Cell]:
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        return self.cells()

    def add_cell(self, source: str) -> None:
        """Put a cell of code at the end of the open notebook, and select it."""
        script = """source => {
            const notebook = jupyterapp.shell.currentWidget.content;
            notebook.model.sharedModel.addCell({cell_type: "code", source});
            notebook.activeCellIndex = notebook.widgets.length - 1;
            notebook.deselectAll();
        }"""
        self.page.evaluate(script, source)

    def run(self, source: str, keep: bool = False) -> str:
        """Run code in a new cell, and return its output as text. With `keep`, the cell stays."""
        self.add_cell(source)
        self.command("notebook:run-cell")
        printed = output_text(self.cells()[-1:])
        if not keep:
            self.command("notebook:delete-cell")
        return printed


def output_text(cells: list[Cell]) -> str:
    """All that these cells printed, showed or raised, as plain text."""
    pieces = []
    for output in (output for cell in cells for output in cell.get("outputs", [])):
        text = output.get("text") or output.get("data", {}).get("text/plain")
        pieces.append("".join(text) if text else "\n".join(output.get("traceback", [])))
    return re.sub(r"\x1b\[[\d;]*m", "", "\n".join(pieces))


def faults(cells: list[Cell], is_master: bool = False) -> list[str]:
    """What is wrong with a notebook that has been run."""
    found = []
    for cell in cells:
        outputs = cell.get("outputs", [])
        if any(out["output_type"] == "error" or out.get("name") == "stderr" for out in outputs):
            found.append(output_text([cell]))
    code = [cell for cell in cells if cell["cell_type"] == "code" and cell["source"]]
    if not found and not all(cell["execution_count"] for cell in code):
        found.append("not every cell was run")
    full_marks = r"Total: (\d+) of \1 points.*\s+The grader gives \1 "
    if is_master and not re.search(full_marks, output_text(code[-1:])):
        found.append(f"the master does not get full marks:\n{output_text(code[-1:])}")
    return found


def try_notebook(visitor: Visitor, notebook: Path) -> bool:
    """Run a notebook of the checkout, report on it, and return whether all went well."""
    is_master = notebook.parent.name == "solutions"
    if is_master:
        cells = json.loads(notebook.read_bytes())["cells"]
        visitor.open(f"notebooks/assignments/master_{notebook.name}", cells)
    else:
        visitor.open(notebook.resolve().relative_to(ROOT).as_posix())
    start = time.perf_counter()
    found = faults(visitor.run_all(), is_master)
    verdict = "FAILED" if found else "ok"
    click.echo(
        "\n".join([f"{notebook.name}: {verdict}, {time.perf_counter() - start:.0f} s", *found])
    )
    return not found


def try_tests(visitor: Visitor, paths: Sequence[Path]) -> list[bool]:
    """Run pytest in the browser on each path of the checkout, and return whether each passed."""
    files = files_in(ROOT, "tests/**/*", "notebooks/**/*", "docs/*", "data/*", "pyproject.toml")
    with tempfile.TemporaryDirectory() as folder:
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "-t", folder]
        subprocess.run([*pip, *assemble_pyodide.FOR_PYODIDE, *TEST_PACKAGES], check=True)
        files |= files_in(Path(folder), "**/*")
    content = b64encode(zip_bytes(files)).decode("ascii")
    visitor.upload("tests.zip", {"type": "file", "format": "base64", "content": content})
    passed = []
    for path in (path.resolve().relative_to(ROOT).as_posix() for path in paths):
        try:
            printed = visitor.run(RUN_PYTEST.format(path=path))
        except RuntimeError as error:
            printed = f"{output_text(visitor.cells()[-1:])}\n{error}"
            visitor.open(FIRST_NOTEBOOK)  # with a new kernel
        click.echo(f"{path}:\n{printed}")
        passed.append(printed.rstrip().endswith("exit status 0"))
    return passed


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--tests", is_flag=True, help="The paths are tests, and not notebooks.")
def main(paths: tuple[Path, ...], tests: bool) -> None:
    chosen = paths or [ROOT / name for name in files_in(ROOT, *READING, MASTERS)]
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        build_site(Path(scratch, "course"), pyodide_from=str(assemble_pyodide.assembled()))
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=OFFLINE)
        with hosted(Path(scratch)) as host:
            visitor = Visitor(browser, f"{host.url}/course/")
            visitor.start()
            if tests:
                passed = try_tests(visitor, paths)
            else:
                passed = [try_notebook(visitor, notebook) for notebook in chosen]
    click.echo(f"downloaded: {sum(host.sizes.values()) / 1e6:.1f} MB in {len(host.sizes)} files")
    for url in visitor.refused:
        click.echo(f"asked another host for {url}")
    sys.exit(not all(passed) or bool(visitor.refused))


if __name__ == "__main__":
    main()
