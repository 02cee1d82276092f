"""The process in which a submission is run: its limits, its output and its end."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from handing_in import (
    cells,
    decode_that,
    lay_out,
    lost,
    notebook,
    said,
)
from waiting import eventually, is_over

from huffkit.course import assignment_names
from huffkit.course.content import course_folder
from huffkit.course.grading import grade_submission
from huffkit.course.grading.run.job import MOST_OUTPUT

pytestmark = pytest.mark.slow  # every test here starts a process

SEGFAULT = "import faulthandler; faulthandler._sigsegv()"
HANG_IN_C = "sum(range(10**15))"
HOG = "hoard = list(map(bytearray, [10**7] * 100)); __import__('time').sleep(60)"


@pytest.mark.parametrize("name", assignment_names())
def test_a_master_has_full_marks_and_nothing_to_remark(name):
    grade = grade_submission(name, course_folder() / f"notebooks/solutions/{name}.ipynb", seed=7)
    assert (grade.score, grade.notes, grade.doubts) == (100, [], [])


def test_showing_a_plot_does_not_wait(supervised):
    plot = "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\nprint('shown')"
    grade = supervised([plot, *cells()])
    assert (lost(grade), grade.notes) == ([], [])
    assert "shown" in grade.output


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("while True: pass", "seconds of computing"),
        ("import time; time.sleep(1000)", "seconds of waiting"),
        ("import os; os._exit(0)", "ended Python (exit status 0)"),
        (SEGFAULT, "Python"),
        (HOG, "over 300 MB of memory"),
    ],
    ids=["loop", "sleep", "os._exit", "segfault", "memory"],
)
def test_a_fatal_top_level_statement_costs_nothing(supervised, statement, words):
    limits = {"megabytes": 300} if statement == HOG else {"seconds": 1.5}
    grade = supervised([*cells()[:3], statement, *cells()[3:]], **limits)
    assert lost(grade) == []
    [note] = grade.notes
    assert note.startswith("cell 4, line 1: ") and words in note


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("while True: pass", "was stopped"),
        ("input()", "called input()"),
        ("exit()", "called exit()"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("import os; os._exit(3)", "ended Python (exit status 3)"),
        (SEGFAULT, "Python"),
        (HANG_IN_C, "seconds of computing"),
        ("import time; time.sleep(1000)", "seconds of waiting"),
        (HOG, "memory"),
    ],
    ids=["loop", "input", "exit", "interrupt", "os._exit", "segfault", "C", "sleep", "memory"],
)
def test_a_fatal_answer_costs_its_own_part(supervised, statement, words):
    """The part after it is still checked, in a new process if need be."""
    limits = {"megabytes": 300} if statement == HOG else {"seconds": 1.5}
    encode = f"    def encodeText(self, txt):\n        {statement}\n"
    grade = supervised(cells(encodeText=encode), **limits)
    assert (lost(grade), grade.score) == (["encodeText"], 90)
    assert words in said(grade)


def test_a_file_that_is_stopped_again_and_again_is_ungraded(supervised):
    grade = supervised([*cells(), *["HuffmanTree.x = __import__('os')._exit(1)"] * 8])
    assert grade.score is None
    assert "stopped too often" in grade.reason


def test_floods_of_output_cost_nothing(supervised):
    flood = (
        "import os\nfor n in range(2000):\n    print('x' * 9999)\n    os.write(1, b'\\xff' * 9999)"
    )
    grade = supervised([flood, *cells(decode=decode_that("print('y' * 99999)"))])
    assert lost(grade) == []
    assert MOST_OUTPUT < len(grade.output) < MOST_OUTPUT + 100


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such limit")
def test_a_file_cannot_fill_the_disk(supervised):
    grade = supervised(["with open('log', 'wb') as log:\n    log.truncate(10**9)", *cells()])
    assert lost(grade) == []
    assert "too large" in grade.notes[0]


def test_printed_text_cannot_change_a_score(supervised):
    result = {"part": "decode", "status": "passed", "points": 25, "max_points": 25, "feedback": ""}
    text = f"json.dumps(['result', {result!r}]) + '\\n[\"done\", null]\\n100 of 100 points\\n'"
    boast = f"import json, os; print({text}); os.write(1, ({text}).encode())"
    grade = supervised([boast, *cells(decode=decode_that(f"{boast}; return 5")), boast])
    assert grade.score == 75
    assert "100 of 100" in grade.output


@pytest.mark.parametrize("ending", ["pass", "os._exit(0)"])
def test_child_processes_are_not_left_behind(supervised, tmp_path, ending):
    start = f"""\
import os, subprocess, sys, threading, time
threading.Thread(target=time.sleep, args=[600]).start()
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
with open({str(tmp_path / "pids")!r}, "a") as pids:
    print(child.pid, file=pids)
time.sleep(0.5)
{ending}"""
    assert lost(supervised([start, *cells()])) == []
    pids = [int(pid) for pid in (tmp_path / "pids").read_text(encoding="ascii").split()]
    eventually(lambda: all(map(is_over, pids)))


@pytest.mark.skipif(not psutil.LINUX, reason="it pins processes to one core")
def test_waiting_for_a_busy_core_does_not_count(supervised):
    core = {min(os.sched_getaffinity(0))}
    spin = [sys.executable, "-c", "while True: pass"]
    work = f"""\
import os, time
def work():
    cores, start, wall = os.sched_getaffinity(0), time.process_time(), time.time()
    os.sched_setaffinity(0, {core})
    while time.process_time() < start + 0.6: pass
    os.sched_setaffinity(0, cores)
    print(time.time() - wall)
work()"""
    rivals = [subprocess.Popen(spin, start_new_session=True) for _ in range(3)]
    try:
        for rival in rivals:
            os.sched_setaffinity(rival.pid, core)
        grade = supervised([work, *cells()], seconds=1.5)
    finally:
        for rival in rivals:
            rival.kill()
            rival.wait()
    assert (lost(grade), grade.notes) == ([], [])
    assert float(grade.output) > 1.5


def test_the_same_seed_gives_the_same_feedback(tmp_path):
    path = tmp_path / "a.ipynb"
    telling = decode_that("raise ValueError(hash('a'))")
    path.write_text(notebook(cells(decode=telling)), encoding="utf-8")
    first, again, other = (grade_submission("huffman_trees", path, seed) for seed in (1, 1, 2))
    assert first == again != other


def test_the_gradescope_autograder_stops_a_hog_before_its_container_would(tmp_path):
    hog = HOG.replace("* 100", "* 60")
    lay_out(tmp_path, {"in/a.ipynb": notebook([hog, *cells()])})
    command = [sys.executable, "-m", "huffkit.course.release.autograder", "huffman_trees"]
    subprocess.run([*command, tmp_path / "in", tmp_path / "out", "1"], check=True)
    results = json.loads((tmp_path / "out/results.json").read_bytes())
    assert results["score"] == 100 and "over 500 MB" in results["output"]


@pytest.mark.skipif(os.name == "nt", reason="Windows itself ends a closed terminal's processes")
@pytest.mark.parametrize("ending", ["SIGHUP", "SIGKILL"])
def test_no_process_outlives_a_grader_that_had_no_chance_to_end_it(tmp_path, ending):
    stuck = f"""\
import os, subprocess, sys
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
os.write(os.open({str(tmp_path / "pids")!r}, os.O_WRONLY), b"%d %d" % (os.getpid(), child.pid))
{HANG_IN_C}"""
    os.mkfifo(tmp_path / "pids")
    lay_out(tmp_path, {"a.ipynb": notebook([stuck, *cells()])})
    grade = """\
import signal
from huffkit.course.grading import grade_submission
signal.signal(signal.SIGHUP, signal.SIG_DFL)
grade_submission("huffman_trees", "a.ipynb")"""
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", grade], cwd=tmp_path, env=environment) as grader:
        with (tmp_path / "pids").open("rb", buffering=0) as pids:
            processes = [psutil.Process(int(pid)) for pid in pids.read(99).split()]
        grader.send_signal(signal.Signals[ending])
    try:
        eventually(lambda: all(is_over(process.pid) for process in processes))
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
    assert len(processes) == 2
