"""The site never loses a student's work. None of this may need Python, so it never starts here."""

import json
import re
import zipfile
from contextlib import chdir, closing
from copy import copy
from io import BytesIO

import pytest
from page_through import find_chromium
from playwright.sync_api import expect
from static_host import hosted
from try_site import OFFLINE, ROOT, Visitor
from waiting import eventually

from huffkit.course.materials.course_files import files_in
from huffkit.course.release.packing import in_folder, zip_bytes
from huffkit.course.site.build import build_site
from huffkit.disk import write_folder

pytestmark = pytest.mark.slow
TREES = "notebooks/assignments/huffman_trees.ipynb"
CODES = "notebooks/assignments/prefix_codes.ipynb"
LECTURE = "notebooks/lectures/02_huffman_trees.ipynb"
COURSE = """lectures = ["01_codes", "02_huffman_trees"]
[assignments.prefix_codes]
[assignments.huffman_trees]
"""
# The sign that the kernel is starting would turn for ever, and take a whole core to draw.
NO_ANIMATION = """{
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(".jp-KernelStatus-spinner { display: none !important }");
    document.adoptedStyleSheets = [sheet];
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The address of a site whose Pyodide loads for ever."""
    folder = tmp_path_factory.mktemp("teaching")
    mirror = {"pyodide.mjs": b"await new Promise(() => {});", "pyodide-lock.json": b"{}"}
    write_folder(folder, {"course.toml": COURSE.encode()} | in_folder("www/mirror", mirror))
    with hosted(folder / "www") as host, chdir(folder):
        build_site(folder / "www/cs 1", pyodide_from=f"{host.url}/mirror")
        yield f"{host.url}/cs%201/"


class Student(Visitor):
    def visit(self, path):
        self.page.goto(f"{self.url}app/lab/index.html?path={path}")
        self.page.wait_for_url(re.compile(r"index\.html$"))  # the app has opened it
        self.page.evaluate("Promise.all([jupyterapp.started, jupyterapp.restored]).then(() => 0)")
        self.wait_for(path)
        return self

    def wait_for(self, path):
        """Wait until this file is in front, and its kernel has been asked for."""
        shown = """path => {
            const context = window.jupyterapp?.shell.currentWidget?.context;
            return context?.path === path && context.isReady && context.sessionContext.session;
        }"""
        self.page.wait_for_function(shown, arg=path)

    def new_tab(self):
        other = copy(self)
        other.page = self.context.new_page()
        return other

    @property
    def shown(self):
        return self.page.locator(".jp-NotebookPanel:visible .jp-Notebook")

    @property
    def dialog(self):
        return self.page.locator(".jp-Dialog")

    def put_cursor_in_code(self):
        self.shown.locator(".jp-CodeCell .cm-content").first.click()
        self.page.keyboard.press("Control+Home")

    def type(self, text):
        """Type at the top of the first cell of code."""
        self.put_cursor_in_code()
        self.page.keyboard.insert_text(f"# {text}\n")

    def write(self, text):
        """Type, and wait until it has been saved without being asked for."""
        self.type(text)
        path = self.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        eventually(lambda: f"# {text}" in self.text_of(path))

    def text_of(self, path):
        script = """async path => {
            const file = await jupyterapp.serviceManager.contents.get(path, {content: true});
            return JSON.stringify(file.content);
        }"""
        return self.page.evaluate(script, path)

    def names_in(self, folder):
        return sorted(file["name"] for file in json.loads(self.text_of(folder)))

    def choose(self, item):
        self.page.get_by_role("menuitem", name="File").click()
        self.page.locator(".lm-Menu").get_by_text(item, exact=True).click()

    def rename(self, name):
        self.page.evaluate("void jupyterapp.commands.execute('docmanager:rename')")
        self.dialog.get_by_role("textbox").fill(name)
        self.answer("Rename File", "Rename")

    def download(self, item):
        with self.page.expect_download() as download:
            self.choose(item)
        return download.value.suggested_filename, download.value.path().read_bytes()

    def give(self, click, name, data):
        with self.page.expect_file_chooser() as chooser:
            click()
        chooser.value.set_files({"name": name, "mimeType": "application/x", "buffer": data})

    def upload_file(self, name, data):
        self.give(self.page.get_by_title("Upload Files").first.click, name, data)

    def restore(self, data):
        self.give(lambda: self.choose("Restore My Work…"), "my-work.zip", data)

    def answer(self, words, button):
        expect(self.dialog).to_contain_text(words)
        self.dialog.get_by_role("button", name=button).click()


@pytest.fixture(scope="module")
def offline(browser):
    with closing(browser.browser_type.launch(executable_path=find_chromium(), args=OFFLINE)) as it:
        yield it


@pytest.fixture
def computer(offline, site):
    """Makes a student at a computer that has never visited the site."""
    students = []

    def new():
        students.append(Student(offline, site))
        students[-1].context.add_init_script(NO_ANIMATION)
        return students[-1]

    yield new
    for student in students:
        student.context.close()
        assert not student.refused


def test_a_download_is_continued_on_another_computer_and_back_on_the_first(computer):
    home = computer().visit(TREES)
    home.type("Monday")
    name, monday = home.download("Download")
    assert name == "huffman_trees.ipynb"

    lab = computer().visit(LECTURE)
    as_notepad_saves_it = monday.decode().replace("\n", "\r\n").encode("utf-16")
    lab.upload_file("notebooks_assignments_huffman_trees (1).ipynb", as_notepad_saves_it)
    lab.wait_for(TREES)
    expect(lab.shown).to_contain_text("# Monday")
    lab.type("Tuesday")
    name, tuesday = lab.download("Download")
    assert name == "huffman_trees.ipynb" and lab.names_in("notebooks/lectures") == [
        "01_codes.ipynb",
        "02_huffman_trees.ipynb",
    ]

    dragged = """text => {
        const data = new DataTransfer();
        data.items.add(new File([text], "mine.ipynb"));
        return data;
    }"""
    data = home.page.evaluate_handle(dragged, tuesday.decode())
    home.shown.dispatch_event("drop", {"dataTransfer": data})
    home.answer("already has other work in huffman_trees.ipynb", "The Uploaded Version")
    home.answer("kept as huffman_trees (replaced).ipynb", "Ok")
    expect(home.shown).to_contain_text("# Tuesday")
    earlier = home.text_of(TREES.replace(".ipynb", " (replaced).ipynb"))
    assert "Monday" in earlier and "Tuesday" not in earlier

    for _ in range(2):  # the second time makes no second copy
        home.upload_file("mine.ipynb", monday)
        home.answer("only in this browser: 1. Lines that are only in the upload: 0", "Browser's")
        home.answer("kept as huffman_trees (uploaded).ipynb", "Ok")
    assert "Tuesday" in home.text_of(TREES)
    assert len(home.names_in("notebooks/assignments")) == 4

    home.upload_file("half.ipynb", monday[:500])
    home.answer("half.ipynb is not a whole notebook", "Close")


def test_a_rename_never_replaces_a_file(computer):
    student = computer().visit(TREES)
    student.write("my trees")
    student.visit(CODES).write("my codes")
    student.rename("100% done.ipynb")
    student.answer("A name cannot have %", "Close")
    student.rename("huffman_trees.ipynb")
    student.answer("There is already something called huffman_trees.ipynb", "Close")

    student.command("filebrowser:go-to-path", path=CODES)
    for new_name in ["huffman_trees.ipynb", "mine.ipynb"]:
        student.page.locator(".jp-DirListing-item", has_text="prefix_codes").click(button="right")
        student.page.locator(".lm-Menu").get_by_text("Rename", exact=True).click()
        student.page.locator(".jp-DirListing-editor").fill(new_name)
        student.page.keyboard.press("Enter")
        if new_name != "mine.ipynb":
            student.answer("There is already something called huffman_trees.ipynb", "Close")
    student.wait_for("notebooks/assignments/mine.ipynb")
    student.write("renamed")
    assert "# my trees" in student.text_of(TREES)

    student.command("docmanager:open", path=CODES)
    student.page.get_by_role("button", name="Open mine.ipynb").click()
    student.wait_for("notebooks/assignments/mine.ipynb")
    student.rename("prefix_codes.ipynb")  # where the blank original has come back
    student.wait_for(CODES)
    assert "# renamed\\n# my codes" in student.text_of(CODES)


def test_an_uploaded_text_file_is_saved_after_it_is_renamed(computer):
    student = computer().visit(TREES)
    student.command("filebrowser:go-to-path", path="/")
    student.upload_file("my%20notes.py", "\ufeffone = 1\r\n".encode())
    editor = student.page.locator(".jp-FileEditor .cm-content")
    expect(editor).to_have_text("one = 1")
    assert "my_20notes.py" in student.names_in("")
    editor.click()
    student.rename("notes.py")
    expect(student.page.get_by_role("tab", name="notes.py", exact=True)).to_be_visible()
    editor.fill("two = 2")
    eventually(lambda: "two = 2" in student.text_of("notes.py"))
    assert [name for name in student.names_in("") if "notes" in name] == ["notes.py"]


def test_two_tabs_follow_each_other_and_a_clash_keeps_both(computer):
    first = computer().visit(TREES)
    second = first.new_tab().visit(TREES)
    second.page.evaluate("document.hasFocus = () => false")  # Playwright focuses every tab
    second.put_cursor_in_code()
    first.add_cell("a_new_cell")
    first.command("notebook:move-cell-up")
    first.write("one")
    second.page.evaluate("delete document.hasFocus; dispatchEvent(new Event('focus'))")
    expect(second.shown).to_contain_text("# one")
    assert second.cells() == first.cells()
    second.page.keyboard.insert_text("# two\n")  # the cursor is still in its cell
    expect(first.shown).to_contain_text("# two")
    assert len(first.names_in("notebooks/assignments")) == 2

    # Neither tab can save until both have an edit.
    first.page.evaluate("""() => new Promise(held => navigator.locks.request(
        `huffkit ${jupyterapp.serviceManager.serverSettings.baseUrl}`,
        () => new Promise(release => held(void (window.release = release)))))""")
    first.type("left")
    second.type("right")
    first.page.evaluate("release()")
    kept = TREES.replace(".ipynb", " (other version).ipynb")
    eventually(lambda: kept.rpartition("/")[2] in first.names_in("notebooks/assignments"))
    lost, won, teller = ("left", "right", second)
    if "# right" in first.text_of(kept):
        lost, won, teller = ("right", "left", first)
    expect(teller.page.get_by_text("kept as huffman_trees (other version).ipynb")).to_be_visible()
    assert f"# {lost}" in first.text_of(kept)
    for tab in (first, second):
        expect(tab.shown).to_contain_text(f"# {won}")
        expect(tab.dialog).to_have_count(0)
    first.write("saving goes on")

    second.rename("mine.ipynb")
    first.wait_for("notebooks/assignments/mine.ipynb")


def test_all_work_goes_to_another_computer_in_one_zip(computer):
    home = computer().visit(LECTURE)  # which is only read, and so is not in the zip
    home.visit(TREES).write("日本語")
    home.upload("mine", {"type": "directory"})
    home.upload("mine/é.bin", {"type": "file", "format": "base64", "content": "AP8NCg=="})
    home.page.evaluate("localStorage['huffkit-practice-1/packing'] = '{\"solved\": [3]}'")
    home.type("just typed")
    name, data = home.download("Download All My Work")
    assert re.fullmatch(r"my-work-\d{4}-\d\d-\d\d-\d{4}\.zip", name)
    with zipfile.ZipFile(BytesIO(data)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert set(files) == {TREES, "mine/é.bin", "huffkit-work.json"}
    assert files["mine/é.bin"] == b"\0\xff\r\n"

    lab = computer()
    lab.page.goto(lab.url)
    lab.page.evaluate("localStorage['huffkit-practice-1/packing'] = '{\"solved\": [5]}'")
    lab.page.get_by_role("link", name="download or restore your work").click()
    packed_again = zip_bytes(in_folder("my-work", files | {".DS_Store": b""}))
    lab.give(lambda: lab.answer("none of your work yet", "Restore My Work"), "a.zip", packed_again)
    lab.answer("You can continue with é.bin and huffman_trees.ipynb", "Ok")
    assert not lab.page.workers
    assert lab.text_of("mine/é.bin") == '"AP8NCg=="'
    practice = lab.page.evaluate("localStorage['huffkit-practice-1/packing']")
    assert json.loads(practice) == {"solved": [3, 5]}
    expect(lab.visit(TREES).shown).to_contain_text("# just typed# 日本語")

    lab.upload_file(name, data)
    lab.answer("already the same", "Ok")
    lab.type("newer")
    lab.restore(data)
    lab.dialog.get_by_text("Which version").wait_for()
    lab.page.keyboard.press("Escape")
    lab.answer("kept as huffman_trees (uploaded).ipynb", "Ok")
    expect(lab.shown).to_contain_text("# newer")


def test_a_bad_zip_is_named_and_changes_nothing(computer):
    student = computer().visit(TREES)
    index = {"huffkit-work.json": b'{"version": 1, "practice": {}}'}
    good = zip_bytes({"first.txt": b"1", "notes.txt": bytes(range(256))} | index)
    for data, cause in [
        (good[:-30], "it is not a zip file, or only part"),
        (good.replace(b"\x05\x06\x07", b"abc"), "notes.txt in it is damaged"),
        (zip_bytes({"first.txt": b"1"}), "it was not made by Download All My Work"),
        (zip_bytes({"first.txt": b"1", "../x": b""} | index), "../x in it is not a path inside"),
        (zip_bytes({"huffkit-work.json": b'{"version": 2}'}), "it was saved from a newer site"),
        (zip_bytes({"first.txt": bytes(200_000_001)} | index), "it holds more than 200 MB"),
    ]:
        student.restore(data)
        student.answer(f"Nothing was changed, because {cause}", "Close")
    assert "first.txt" not in student.names_in("")


def test_work_can_be_saved_to_a_file_when_the_storage_is_full(computer):
    student = computer().visit(TREES)
    student.page.evaluate("""() => {
        const put = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = function (value, key) {
            if (!JSON.stringify(value).includes("precious")) return put.call(this, value, key);
            throw new DOMException("The disk is full", "QuotaExceededError");
        };
    }""")
    student.type("precious")
    student.answer("The disk is full", "Close")
    with zipfile.ZipFile(BytesIO(student.download("Download All My Work")[1])) as archive:
        assert b"# precious" in archive.read(TREES)


def test_the_last_edits_before_a_reload_are_kept(computer):
    student = computer().visit(TREES)
    for word in ("first", "second"):
        student.page.evaluate("void (navigator.locks.request = () => new Promise(() => {}))")
        student.type(word)  # which now cannot be saved
        expect(student.visit(TREES).shown).to_contain_text(f"# {word}")
    assert len(student.names_in("notebooks/assignments")) == 2


def test_on_a_phone_a_notebook_has_the_screen_and_leads_to_the_front_page(computer):
    student = computer()
    student.page.set_viewport_size({"width": 390, "height": 800})
    student.visit(TREES)
    eventually(lambda: student.shown.bounding_box()["width"] > 300)
    with student.page.expect_popup() as popup:
        student.choose("Open the Course's Front Page")
    expect(popup.value.get_by_role("link", name="Start the course")).to_be_visible()


def test_lasting_storage_is_asked_for_once_there_is_work(computer):
    student = computer()
    student.page.add_init_script("navigator.storage.persist = async () => (window.asked = true)")
    student.visit(TREES).command("docmanager:save")
    assert not student.page.evaluate("window.asked")
    student.write("work")
    student.page.wait_for_function("window.asked")


def test_on_return_only_the_notebook_in_front_starts_a_kernel(computer):
    student = computer().visit(TREES)
    student.command("docmanager:open", path=LECTURE)
    student.wait_for(LECTURE)
    layout = (
        "async () => JSON.stringify(await jupyterapp.serviceManager.workspaces.fetch('default'))"
    )
    eventually(lambda: f'"current":"notebook:{LECTURE}"' in student.page.evaluate(layout))

    student.visit(CODES)
    expect(student.page.locator(".jp-NotebookPanel")).to_have_count(3)
    student.page.wait_for_function(
        "[...jupyterapp.shell.widgets()].every(w => w.context?.isReady ?? 1)"
    )
    running = "[...jupyterapp.serviceManager.sessions.running()].map(each => each.path).sort()"
    student.write("and some time passes")
    assert student.page.evaluate(running) == [CODES]
    student.page.get_by_role("tab", name="huffman_trees.ipynb", exact=True).click()
    student.wait_for(TREES)
    eventually(lambda: student.page.evaluate(running) == [TREES, CODES])

    # This one has the name of a notebook in another folder, and names a desktop's kernel.
    from_a_desktop = json.loads((ROOT / TREES).read_bytes())
    student.upload("huffman_trees.ipynb", {"format": "json", "content": from_a_desktop})
    student.command("docmanager:open", path="huffman_trees.ipynb")
    student.wait_for("huffman_trees.ipynb")
    eventually(lambda: student.page.evaluate(running) == ["huffman_trees.ipynb", TREES, CODES])
    expect(student.dialog).to_have_count(0)


def test_a_saved_output_of_several_lines_has_no_commas(computer):
    cells = json.loads(files_in(ROOT, LECTURE)[LECTURE])["cells"]
    outputs = [out for cell in cells for out in cell.get("outputs", [])]
    printed = next(out["text"] for out in outputs if len(out.get("text", [])) > 1)
    student = computer().visit(LECTURE)
    expect(student.shown.locator(".jp-OutputArea", has_text=printed[0])).to_contain_text(
        "".join(printed)
    )
    assert "\\n," not in json.dumps(student.cells())


def test_a_notebook_that_was_only_read_follows_a_new_site(computer):
    student = computer().visit(TREES)
    student.page.evaluate("jupyterapp.shell.currentWidget.model.setMetadata('language_info', {})")
    student.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")
    corrected = (ROOT / TREES).read_text("utf-8").replace("Assignment: ", "Corrected: ")
    student.context.route(f"**/files/{TREES}", lambda route: route.fulfill(body=corrected))
    expect(student.visit(TREES).shown).to_contain_text("Corrected: Huffman trees")


def test_work_that_an_earlier_release_stored_opens(computer):
    """The database's name, and the form of a record, are those of release 1.0.0."""
    cell = {"cell_type": "code", "id": "cell-4", "metadata": {"trusted": True}, "outputs": []}
    notebook = {
        "metadata": {"kernelspec": {"display_name": "Python (Pyodide)", "name": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
        "cells": [cell | {"source": "last_term = 1", "execution_count": None}],
    }
    record = {"name": "huffman_trees.ipynb", "path": TREES, "content": notebook, "size": 300}
    record |= {"type": "notebook", "format": "json", "mimetype": "application/x-ipynb+json"}
    record |= dict.fromkeys(["created", "last_modified"], "2026-11-02T09:00:00.000Z")
    student = computer()
    student.page.goto(student.url)
    store = """record => new Promise(done => {
        const request = indexedDB.open("JupyterLite Storage - /cs%201/app/");
        request.onupgradeneeded = () =>
            request.result.createObjectStore("files").put(record, record.path);
        request.onsuccess = () => done(request.result.close());
    })"""
    student.page.evaluate(store, record | {"writable": True})
    expect(student.visit(TREES).shown).to_contain_text("last_term = 1")
    student.write("this term")
    assert len(student.names_in("notebooks/assignments")) == 2
