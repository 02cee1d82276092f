"""How long the marking desk takes to show the next answer, for a small and a large class.

    python benchmarks/review.py [--small 100] [--large 1000] [--answers 40]

The rows are made without running any code. Each student hands in the huffman_trees master with an
answer of their own. One answer in ten is not found, so that the whole notebook is shown, and half
of the class has been marked already, each with a different comment.

Both desks are real servers in one Chromium, and take turns. A time runs from the key's event to the
first frame after the page has changed. The exit status is 1 if a target is missed.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from contextlib import ExitStack, chdir
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from huffkit.course import Result, load_assignment
from huffkit.course.grading.collect.students import Student
from huffkit.course.grading.report.changes import COMMENT, RUBRIC, Change
from huffkit.course.grading.report.marks_folder import open_marks
from huffkit.course.grading.report.outputs import OutputWriter
from huffkit.course.grading.report.record import Run, now
from huffkit.course.grading.report.rows import Row
from huffkit.course.grading.run.grade import Grade
from huffkit.course.grading.run.supervisor import Limits

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tools"))
from page_through import QUIET, find_chromium  # noqa: E402

MOST_MILLISECONDS, MOST_GROWTH = 200, 1.25
QUESTION = "why_ties_are_harmless"
KEYS = {"2": "a rubric item is saved", "n": "the next answer", "w": "the next unmarked answer"}
TIMED_KEY = """(key) => new Promise((done) => {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    const watcher = new MutationObserver((changes) => {
        if (changes.every((change) => change.target.id === "message")) return;
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    });
    watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
})"""


def make_marks(folder: Path, size: int) -> None:
    assignment = load_assignment("huffman_trees")
    notebook = (ROOT / "notebooks/solutions/huffman_trees.ipynb").read_bytes()
    results = [
        Result(part=p.name, status="passed", points=p.points, max_points=p.points, feedback="")
        for p in assignment.parts
    ]
    with open_marks(folder) as record, record.transaction():
        record.begin_run(Run(assignment.name, assignment.columns, 1, Limits(), now()))
        record.set_questions(assignment)
        for n in range(size):
            answer = f"This is a sentence of answer {n}. " * 25 if n % 10 else None
            grade = Grade(f"s{n}.ipynb", assignment.points, results, written={QUESTION: answer})
            row = Row(Student(f"s{n}"), grade, grade.score, [None] * len(assignment.columns))
            attempt = record.save_attempt(key := record.add_student(), row, str(n))
            record.save_files(attempt, {"work.ipynb": notebook.replace(b"node", b"node%d" % n)})
            if n % 2:
                record.add_change(key, Change(QUESTION, "1", kind=RUBRIC), "the desk")
                record.add_change(key, Change(QUESTION, f"Comment {n}.", kind=COMMENT), "the desk")
        OutputWriter(folder, record, assignment).write()


def open_question(page: Page, folder: Path, stack: ExitStack) -> Page:
    command = [sys.executable, "-m", "huffkit", "review", str(folder), "--no-browser"]
    server = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
    stack.callback(server.terminate)
    address = next(line.strip() for line in server.stdout or () if "://" in line)
    page.goto(address.replace("/class?", f"/answer?part={QUESTION}&"))
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for option, default in {"--small": 100, "--large": 1000, "--answers": 40}.items():
        parser.add_argument(option, type=int, default=default)
    options = parser.parse_args()
    small, large = options.small, options.large
    times = defaultdict[tuple[str, int], list[float]](list)
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(chdir(home))
        course = "[assignments.huffman_trees]\nwritten = true\n"
        (home / "course.toml").write_text(course, encoding="utf-8")
        chromium = stack.enter_context(sync_playwright()).chromium
        browser, pages = chromium.launch(executable_path=find_chromium(), args=QUIET), {}
        for size in (small, large):
            make_marks(home / str(size), size)
            pages[size] = open_question(browser.new_page(), home / str(size), stack)
        for turn in range(options.answers):
            for size, page in pages.items():
                for key in "2" + "nw"[turn % 2]:
                    times[key, size].append(page.evaluate(TIMED_KEY, key))

    print(f"| Median (slowest), in ms | {small} students | {large} students | Ratio |")
    print("|---|--:|--:|--:|")
    is_met = True
    for key, what in KEYS.items():
        few, many = (statistics.median(times[key, size]) for size in (small, large))
        slowest = max(times[key, large])
        cells = f"{few:.0f} ({max(times[key, small]):.0f}) | {many:.0f} ({slowest:.0f})"
        print(f"| {what} | {cells} | {many / few:.2f} |")
        is_met &= slowest <= MOST_MILLISECONDS and many / few <= MOST_GROWTH
    print(f"\nTargets: at most {MOST_MILLISECONDS} ms, and a ratio of at most {MOST_GROWTH}.")
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
