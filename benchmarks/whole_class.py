"""What a Blackboard download, a gradebook and the similarity pass add to the time of marking.

    python benchmarks/whole_class.py [--students 300] [--large 3000] [--against PYTHON]

Each student is the huffman_trees master with seeded statements added to its answers, so that no
two are the same, except that one in twenty is a copy. One in five has two attempts.

"Marking alone" reads and runs the submissions, already sorted, and writes nothing. It is timed
against the whole `huffkit grade --gradebook` command. CPU time includes every process that is
started, and is not available on Windows.

With --against, the whole command is instead timed against the same command of another checkout,
given by the Python of its virtual environment. The two take turns, in the order A B B A, so that a
drift in the machine's speed falls on both alike. They must write the same grades.csv.

Then the stages whose work could grow with the square of the class are timed by themselves, on a
quarter of the large class and on all of it. Linear growth gives a ratio of 4, and quadratic 16.

The exit status is 1 if a target is missed.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from huffkit.course import load_assignment
from huffkit.course.grading.collect.download import collect
from huffkit.course.grading.pipeline import Grader, cores
from huffkit.course.grading.read.answers import AnswerFinder
from huffkit.course.grading.read.excerpts import answers_in
from huffkit.course.grading.report.gradebook import read_gradebook
from huffkit.course.grading.report.rows import new_row
from huffkit.course.grading.report.upload import fill_in
from huffkit.course.grading.run.grade import Grade
from huffkit.course.grading.run.runner import Settings
from huffkit.course.grading.run.supervisor import Limits

ASSIGNMENT, SEED = load_assignment("huffman_trees"), 2718
MASTER = Path(__file__).resolve().parents[1] / "notebooks/solutions/huffman_trees.ipynb"
MOST_OVERHEAD, MOST_SLOWDOWN, MOST_GROWTH = 1.25, 1.1, 6


def student_notebook(seed: int) -> str:
    rng, notebook = Random(seed), json.loads(MASTER.read_bytes())

    def own_statement(marker: re.Match[str]) -> str:
        terms = (f"{rng.randrange(99)} {rng.choice('+-*')}" for _ in range(6))
        return f"unused = {' '.join(terms)} 1"

    for cell in notebook["cells"]:
        cell["source"] = re.sub("### BEGIN SOLUTION", own_statement, "".join(cell["source"]))
    return json.dumps(notebook)


def make_class(folder: Path, size: int) -> tuple[Path, Path]:
    """A download and its gradebook."""
    download, sheet = folder / f"{size}.zip", folder / f"{size}.csv"
    rows = [["Last Name", "First Name", "Username", "Huffman trees [Total Pts: 10 Score] |1"]]
    with zipfile.ZipFile(download, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(size):
            rows.append([f"Number{number}", "Student", login := f"s{number}", ""])
            for day in (1, 2) if number % 5 == 0 else (1,):
                stem = f"Huffman trees_{login}_attempt_2026-10-0{day}-14-05-33"
                archive.writestr(f"{stem}.txt", f"Name: Student Number{number} ({login})\n")
                notebook = student_notebook(number - 1 if number % 20 == 1 else number)
                archive.writestr(f"{stem}_huffman_trees.ipynb", notebook)
    with sheet.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return download, sheet


def timed(work: Callable[[], Any]) -> tuple[float, float, Any]:
    """Seconds by the clock, seconds of CPU, and the result."""
    wall, cpu = time.perf_counter(), sum(os.times()[:4])
    result = work()
    return time.perf_counter() - wall, sum(os.times()[:4]) - cpu, result


def grade(python: str, download: Path, sheet: Path, out: Path) -> None:
    """Run the whole command, from a folder where `-m huffkit` finds only that Python's own."""
    command = [python, "-m", "huffkit", "grade", ASSIGNMENT.name, str(download)]
    command += ["--gradebook", str(sheet), "--out", str(out), "--seed", str(SEED)]
    subprocess.run(command, capture_output=True, check=True, cwd=download.parent)


def against(folder: Path, size: int, other: str) -> bool:
    pythons = {"the other checkout": other, "this checkout": sys.executable}
    for turn, python in enumerate(pythons.values()):  # so that neither is timed while it compiles
        grade(python, *make_class(folder, 2), folder / f"first{turn}")
    download, sheet = make_class(folder, size)
    seconds, sheets = dict.fromkeys(pythons, 0.0), set()
    print(f"| {size} students, {cores()} cores | seconds | CPU seconds |\n|---|--:|--:|")
    for turn, name in enumerate([*pythons, *reversed(pythons)]):
        wall, cpu, _ = timed(partial(grade, pythons[name], download, sheet, folder / str(turn)))
        seconds[name] += wall
        sheets.add((folder / str(turn) / "grades.csv").read_bytes())
        print(f"| {name} | {wall:.1f} | {cpu:.1f} |", flush=True)
    ratio = seconds["this checkout"] / seconds["the other checkout"]
    marks = "are the same" if len(sheets) == 1 else "differ"
    print(
        f"\nRatio: {ratio:.2f}. Target: at most {MOST_SLOWDOWN}. The marks {marks}.\n", flush=True
    )
    return ratio <= MOST_SLOWDOWN and len(sheets) == 1


def overhead(folder: Path, size: int) -> bool:
    download, sheet = make_class(folder, size)
    grader = Grader(Settings(ASSIGNMENT, SEED, Limits()))
    submissions = collect([download], grader.handout).submissions
    with ThreadPoolExecutor(cores()) as pool:
        alone = timed(lambda: list(pool.map(lambda s: grader.grade(s, s.name)[0], submissions)))
    whole = timed(lambda: grade(sys.executable, download, sheet, folder / "out"))
    uploaded = (folder / "out/upload.csv").read_text(encoding="utf-8").count(",10\n")
    similar = (folder / "out/students.csv").read_text(encoding="utf-8").count("similar")

    print(f"| {size} students, {cores()} cores | seconds | CPU seconds |\n|---|--:|--:|")
    print(f"| marking alone | {alone[0]:.1f} | {alone[1]:.1f} |")
    print(f"| `huffkit grade --gradebook` | {whole[0]:.1f} | {whole[1]:.1f} |")
    print(f"| ratio | {whole[0] / alone[0]:.2f} | {whole[1] / alone[1]:.2f} |")
    print(f"\nTarget: {MOST_OVERHEAD}. {uploaded} marks uploaded; {similar} similar.\n", flush=True)
    return whole[0] <= MOST_OVERHEAD * alone[0] and uploaded == size


def stage_times(folder: Path, size: int) -> dict[str, float]:
    """CPU seconds for each stage that looks at the whole class. No student's code is run."""
    download, sheet = make_class(folder, size)
    grader = Grader(Settings(ASSIGNMENT, SEED, Limits()))
    _, collecting, found = timed(lambda: collect([download], grader.handout))
    finder, rows = AnswerFinder(grader.handout), []
    for submission in found.submissions:
        [program] = finder.read(submission, submission.name).programs
        rows.append(new_row(submission, program.upload, Grade(submission.name, 100), 0))
        rows[-1].excerpts = answers_in(program, grader.handout.answers)
    grader.compare(rows[:1])  # reads the code that ships, which is done once whatever the size
    return {
        "collecting": collecting,
        "comparing": timed(lambda: grader.compare(rows))[1],
        "the gradebook": timed(lambda: fill_in(read_gradebook(sheet, ASSIGNMENT, None), rows))[1],
    }


def growth(folder: Path, size: int) -> bool:
    small, large = stage_times(folder, size // 4), stage_times(folder, size)
    print(f"| CPU seconds | {size // 4} students | {size} students | ratio |\n|---|--:|--:|--:|")
    ratios = {stage: large[stage] / max(small[stage], 0.01) for stage in large}
    for stage, ratio in ratios.items():
        print(f"| {stage} | {small[stage]:.2f} | {large[stage]:.2f} | {ratio:.1f} |")
    return max(ratios.values()) <= MOST_GROWTH


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=300, help="0 leaves out the marking")
    parser.add_argument("--large", type=int, default=3000, help="0 leaves out the large class")
    parser.add_argument("--against", metavar="PYTHON", type=Path, help="of another checkout")
    sizes = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        if sizes.against:
            met = [against(Path(scratch), sizes.students, str(sizes.against.absolute()))]
        else:
            met = [overhead(Path(scratch), sizes.students)] if sizes.students else []
        met += [growth(Path(scratch), sizes.large)] if sizes.large else []
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
