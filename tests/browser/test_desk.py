"""The marking desk in a real browser, by keyboard alone, through a server that is killed."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from fake_grading import Marker, canvas_name
from handing_in import METHODS, cells, notebook
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

PATIENCE = 60_000  # milliseconds, for a loaded machine
QUESTION, POINTS = "why_ties_are_harmless", "#points-why_ties_are_harmless"
SCRIPT = "<img src=x onerror=\"document.title='run'\">"
NO_RESET = METHODS["decode"].replace(
    "text, node = text + min(node.getSymbols()), self.root", "pass"
)


def work(answer):
    whole = json.loads(notebook(cells(decode=NO_RESET)))
    source = f"Your answer to {QUESTION}:\n{answer} {SCRIPT}\nEnd of your answer to {QUESTION}."
    whole["cells"].append({"cell_type": "markdown", "metadata": {}, "source": source})
    return json.dumps(whole)


class Server:
    """`huffkit review`, for a marker whose own Jupyter settings would turn the XSRF check off."""

    def __init__(self, folder):
        self.folder, self.port = folder, 0
        settings = {"ServerApp": {"disable_check_xsrf": True}}
        (folder / "jupyter_server_config.json").write_text(json.dumps(settings))
        self.start()

    def start(self):
        command = [sys.executable, "-m", "huffkit", "review", "marks", "--no-browser"]
        own = dict.fromkeys(["JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"], str(self.folder))
        self.process = subprocess.Popen(
            [*command, "--port", str(self.port)],
            cwd=self.folder,
            env=os.environ | own,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.address = next(line.strip() for line in self.process.stdout if "://" in line)
        self.port = urlsplit(self.address).port
        self.root = f"http://127.0.0.1:{self.port}"

    def stop(self, number):
        self.process.send_signal(number)
        return self.process.communicate(timeout=60)[0]


@pytest.fixture(scope="module")
def marker(tmp_path_factory):
    """Two students whose `decode` fails in the same way, and who have one written part."""
    marker = Marker(tmp_path_factory.mktemp("desk"), "huffman_trees")
    course = '[assignments.huffman_trees]\nwritten = true\ndrop = ["why_one_bit_matters"]\n'
    marker.file("course.toml", course)
    download = marker.download(
        {canvas_name(n, suffix=".ipynb"): work(n[::-1]) for n in ("ada", "ned")}
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(marker.folder)
        marker.grade(download, *marker.export(), "--column", "Sums", "--seed", 1)
    return marker


@pytest.fixture(scope="module")
def server(marker):
    server = Server(marker.folder)
    yield server
    server.process.kill()
    server.process.communicate()


@pytest.fixture
def context(browser):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(PATIENCE)
        yield context


def shows(page, text, where="body"):
    expect(page.locator(where)).to_contain_text(text, use_inner_text=True, timeout=PATIENCE)


def type_and_see(page, keys, text, where="body"):
    """Type without waiting between the keys."""
    for key in keys:
        page.keyboard.press("Tab" if key == "\t" else key)
    shows(page, text, where)


def holds(page, field, value):
    expect(page.locator(field)).to_have_value(value, timeout=PATIENCE)


def photograph(page, name):
    for scheme in ("dark", "light") if (folder := os.environ.get("HUFFKIT_SHOTS")) else ():
        page.emulate_media(color_scheme=scheme)
        page.screenshot(path=Path(folder, f"desk-{name}-{scheme}.png"))


def test_nothing_answers_without_the_token_and_only_the_desk_with_it(server, context):
    def status(path, **options):
        return context.request.fetch(server.root + path, max_redirects=0, **options).status

    ours = ["/", "/class", "/student?key=1", "/desk.js", "/download?attempt=1&name=work.ipynb"]
    jupyters = ["/api", "/api/kernels", "/api/contents", "/api/terminals", "/login", "/lab"]
    jupyters += ["/files/course.toml", "/static/favicon.ico", "/favicon.ico", "/metrics"]
    assert {status(path) for path in [*ours, *jupyters, "/class?token=wrong"]} == {403}
    assert status("/save", method="POST", form={"action": "write"}) == 403

    assert context.request.get(server.address).ok  # which sets the cookie
    assert {*map(status, ours)} == {200} and {*map(status, jupyters)} == {404}
    assert status("/download?attempt=1&name=../course.toml") == 404
    assert status("/save", method="POST", form={"action": "write"}) == 403  # with no XSRF value
    assert status("/class", headers={"Host": "elsewhere.invalid"}) == 403


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
def test_a_class_is_marked_through_a_restart(marker, server, context):
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(server.address)
    shows(page, "written, 2 unmarked")
    assert "token" not in page.url
    photograph(page, "class")

    type_and_see(page, "71cSay why, and use numbers.\n", "Saved: answer 1, a comment")
    shows(page, SCRIPT, ".answer")
    expect(page.locator("h2 .name")).to_be_hidden()
    type_and_see(page, "r", "The answer of ")
    photograph(page, "answer")
    type_and_see(page, "wam11\n", "“11” is not a number from 0 to 10")
    page.keyboard.press("Backspace")
    type_and_see(page, "\n", "none unmarked")
    holds(page, "textarea", "Say why, and use numbers.")

    other = context.new_page()
    other.goto(page.url)
    type_and_see(other, "m2\n", "Saved: answer 2, 1 → 2")
    type_and_see(page, "m4\n", "it is now “2”")
    holds(page, POINTS, "4")
    type_and_see(page, "\n", "Saved: answer 2, 2 → 4")

    server.stop(signal.SIGKILL)
    type_and_see(page, "3c Kept.\n", "Not saved: the desk is not running")
    holds(page, "textarea", "Say why, and use numbers. Kept.")
    server.start()
    type_and_see(page, "\n", "Saved: answer 2, a comment")
    page.reload()
    holds(page, POINTS, "4")
    holds(page, "textarea", "Say why, and use numbers. Kept.")

    type_and_see(page, "q6iNearly right\t5\n", "Saved: 2 students, 0 → 5, “Nearly right”")
    photograph(page, "groups")
    type_and_see(page, "vs", "Seen, no action.", "nav.stays")
    photograph(page, "similar")
    type_and_see(page, "q/ned\n15\n", "Saved: ned, 10 → 5")
    type_and_see(page, "u", "Undone: ned, 10 → 5")
    holds(page, "#points-getRoot", "10")
    type_and_see(page, "15\tTyped while that is saved.\t", "Typed while that is saved.", "#history")
    photograph(page, "student")
    score = page.locator("#score").input_value()

    type_and_see(page, "W", "2 marks")
    photograph(page, "written")
    assert marker.column("score") == {"ada": f"{float(score) + 5:g}", "ned": score}
    assert b"Nearly right" in marker.page("ada") and b"Typed while" in marker.page("ned")
    assert not errors

    type_and_see(page, "u", "(out of date)")
    assert "do not have them yet" in server.stop(signal.SIGINT)
