"""A check of the whole assignment says what the notebook's file earns."""

import json
import os
import sys
import time
from types import SimpleNamespace

import matplotlib.pyplot as plt
import pytest
from jupyter_client.manager import start_new_kernel
from nbformat.v4 import new_code_cell
from small_notebooks import save

from huffkit.course.checking import platform_limits
from huffkit.course.checking.feedback import card, stale

CHECKS = """
from huffkit.course import Assignment, expect
assignment = Assignment("bonus", "Bonus")
for name in "fg":
    @assignment.part(name, 5).check("a hint.", edges=[1])
    def doubles(function, n): expect(function(n), 2 * n)
"""
CELLS = {
    "start": "from huffkit import check",
    "import": "from operator import mul",
    "constant": "TWO = 2",
    "helper": "def twice(n): return mul(TWO, n)",
    "f": "f_of = twice\ndef f(n): return f_of(n)",
    "g": "def g(n): return n + n",
    "check": "points = check('bonus')",
}
SAME = (
    "The grader gives 10 of 10 points to mine.ipynb, as it was last saved. "
    "Later changes are not counted.\n"
)
LESS = "Warning: the grader gives 5 of 10 points to mine.ipynb"
UNSAVED = "mine.ipynb does not have your latest changes"


@pytest.fixture
def file(tmp_path, monkeypatch):
    (tmp_path / "huffkit_exercises").mkdir()
    (tmp_path / "huffkit_exercises" / "bonus.py").write_text(CHECKS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "mine.ipynb"


def write(file, cells, seconds_from_now):
    """Save these cells, but for the empty ones. No test may depend on the clock's resolution."""
    save(file, *(new_code_cell(text, id=id) for id, text in cells.items() if text))
    os.utime(file, (when := time.time() + seconds_from_now, when))


@pytest.fixture
def run(file, monkeypatch, capsys):
    """A function that runs a cell as an editor would, in a kernel that has run all the cells."""
    monkeypatch.setattr(platform_limits, "IN_BROWSER", True)  # so the grader needs no process
    monkeypatch.setattr("huffkit.course.checking.step_limit.memory_bytes", int)
    monkeypatch.setattr(card, "is_notebook", lambda: True)
    monkeypatch.setattr(card, "show", lambda text, html="": print(text))
    for record in ("_latest_text", "_texts_run", "_run_at", "_deleted_at"):
        monkeypatch.setattr(stale, record, type(getattr(stale, record))())
    request = {}
    shell = SimpleNamespace(transform_cell=str, kernel=SimpleNamespace(get_parent=lambda: request))
    monkeypatch.setattr(stale, "_shell", lambda: shell)

    def run(text=CELLS["check"], **metadata):
        request["metadata"] = metadata
        stale._record(shell, text)
        exec(text, run.names)
        return capsys.readouterr().out

    run.names = {"__name__": "notebook", "__session__": str(file)}
    for text in list(CELLS.values())[:-1]:
        run(text)
    return run


def test_a_file_that_earns_the_same_gets_no_warning(run, file):
    write(file, CELLS | {"g": "def g(n): return 2 * n  # edited, and not run"}, +60)
    assert run().endswith(f"Total: 10 of 10 points\n{SAME}")
    assert run.names["points"]._repr_markdown_() == "**10 of 10 points**"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"helper": ""}, "twice"),
        ({"constant": ""}, "TWO"),
        ({"import": ""}, "mul"),
        ({"constant": "TWO = 3"}, "f(1) gave 3"),
        ({"helper": "def twice(n): return mul(TWO, n"}, "SyntaxError"),
        ({"g": f"{CELLS['g']}\ndef f(n): return 0"}, "f(1) gave 0"),
        ({"f": "def f(n):\n    raise NotImplementedError()"}, "not attempted"),
    ],
)
def test_a_file_that_earns_less_gets_a_warning_whatever_the_cause(run, file, change, cause):
    write(file, CELLS | change, +60)
    warning = run().splitlines()[-1]
    assert warning.startswith(LESS) and "loses points in `f`." in warning and cause in warning
    assert (points := run.names["points"]) == 10 and repr(points) == "10.0"
    assert "but read the warning" in points._repr_markdown_()
    write(file, CELLS, +60)
    assert run().endswith(SAME)


def test_a_module_beside_the_notebook_is_not_handed_in_with_it(run, file, monkeypatch):
    file.with_name("my_tools.py").write_text("TWO = 2", encoding="utf-8")
    monkeypatch.syspath_prepend(file.parent)
    run(line := "from my_tools import TWO")
    sys.path.remove(str(file.parent))  # a kernel has only "", the working folder
    write(file, CELLS | {"constant": line}, +60)
    assert LESS in (said := run()) and "No module named 'my_tools'" in said
    assert sys.modules.pop("my_tools").TWO == 2


def test_a_figure_that_the_file_draws_is_not_left_for_the_kernel_to_show(run, file):
    own = plt.figure()
    before = plt.get_fignums()
    write(file, {"plot": "import matplotlib.pyplot as plt; plt.figure()"} | CELLS, +60)
    assert run().endswith(SAME) and plt.get_fignums() == before
    plt.close(own)


def test_a_file_with_no_answers_gets_a_warning(run, file):
    write(file, {"start": "x = 1"}, +60)
    assert "Warning: the grader cannot mark mine.ipynb" in run()


def test_work_that_is_not_saved_yet_is_no_alarm(run, file):
    write(file, CELLS | {"g": "def g(n): raise NotImplementedError()"}, -60)
    assert UNSAVED in (said := run()) and "Warning" not in said
    write(file, CELLS, -60)
    assert run().endswith(SAME)


def test_a_file_that_still_has_a_deleted_cell_is_not_called_good(run, file):
    write(file, CELLS, -60)
    assert UNSAVED in run(deletedCells=["constant"]) and UNSAVED in run()
    write(file, CELLS, +60)  # the deletion was undone
    assert run().endswith(SAME)


def test_no_other_file_is_taken_for_this_notebook(run, file):
    write(file.with_name("bonus.ipynb"), CELLS | {"helper": ""}, +60)
    assert "not marked: mine.ipynb cannot be found" in (renamed := run())
    file.write_text('{"cells": [', encoding="utf-8")
    assert "not marked: mine.ipynb is damaged" in (damaged := run())
    del run.names["__session__"]
    assert "not marked: this editor does not say" in (untold := run())
    assert "Warning" not in renamed + damaged + untold
    write(file, CELLS, +60)
    run.names["__vsc_ipynb_file__"] = str(file)
    assert run().endswith(SAME)


def test_on_the_site_the_cells_on_the_screen_are_marked(run, file):
    write(file, CELLS, +60)
    cells = [{"cell_type": "code", "source": text} for text in (CELLS | {"helper": ""}).values()]
    sent = {"name": "mine.ipynb", "text": json.dumps({"cells": cells})}
    assert f"{LESS}, as it is now" in run(notebook=sent)


def test_the_file_is_run_only_for_a_total_that_a_student_reads(run, file, monkeypatch):
    trace = file.with_name("was run")
    write(file, {"first": f"open({str(trace)!r}, 'a'); open('near', 'w')"} | CELLS, +60)
    said = run("check('bonus', 'f')")
    with monkeypatch.context() as patch:
        patch.setenv("NBGRADER_EXECUTION", "autograde")
        said += run()
    said += run("f = g = None; check('bonus')")
    assert "mine.ipynb" not in said and not trace.exists()
    run(f"{CELLS['g']}\ncheck('bonus')")
    assert trace.exists() and not file.with_name("near").exists()


@pytest.mark.slow
def test_in_a_real_kernel(file):
    manager, client = start_new_kernel(env={**os.environ, "JPY_SESSION_NAME": str(file)})

    def run(text):
        shown = []

        def keep(message):
            content = message["content"]
            shown.append(content.get("text") or content.get("data", {}).get("text/plain", ""))

        client.execute_interactive(text, output_hook=keep, timeout=300)
        return "".join(shown)

    try:
        write(file, CELLS, -60)
        first, *others = CELLS.values()
        assert UNSAVED in "".join(map(run, [f"{first}  # edited", *others]))
        write(file, CELLS | {"constant": ""}, +600)
        assert LESS in run(CELLS["check"])
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
