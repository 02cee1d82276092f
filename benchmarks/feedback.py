"""Show the card that `check` gives each of a set of wrong answers, and how long it takes.

python benchmarks/feedback.py [FOLDER] [--only ID ...] [--html OUT] [--times]

FOLDER holds a file ASSIGNMENT.toml for each assignment. In it, each [[answer]] has an `id`, a
`part`, its true `faults` and its `cells`. The cells are run in IPython in place of the master's
answer to that part, after the master's earlier cells. The time is the CPU time of `check` alone,
with the drawing of its pictures. Whether a card is good enough is for a reader to judge.
"""

import argparse
import json
import statistics
import time
import tomllib
from collections.abc import Iterator
from contextlib import chdir, redirect_stderr, redirect_stdout
from html import escape
from io import BytesIO, TextIOWrapper
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from uuid import uuid4

from IPython.core.displaypub import CapturingDisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

HERE = Path(__file__).resolve().parent
MASTERS = HERE.parent / "notebooks" / "solutions"
PROJECT = ("beyond_huffman", "project")  # it compresses whole chapters, so it is timed apart


class Answer(NamedTuple):
    assignment: str
    id: str
    part: str
    faults: list[str]
    cells: list[str]

    @property
    def name(self) -> str:
        """Two assignments can have parts of one name, so an id alone is not unique."""
        return f"{self.assignment}.{self.id}"


class Card(NamedTuple):
    text: str
    html: str
    seconds: float
    has_failed: bool


def answers_in(folder: Path) -> Iterator[Answer]:
    for path in sorted(folder.glob("*.toml")):
        for table in tomllib.loads(path.read_text(encoding="utf-8-sig"))["answer"]:
            yield Answer(path.stem, *(table[key] for key in Answer._fields[1:]))


def cells_before(answer: Answer) -> list[str]:
    """The master's cells before its answer to this part, apart from its checks and examples."""
    master = json.loads((MASTERS / f"{answer.assignment}.ipynb").read_bytes())
    cells = ["".join(cell["source"]) for cell in master["cells"] if cell["cell_type"] == "code"]
    call = f'check("{answer.assignment}", "{answer.part}")'
    end = next(place for place, cell in enumerate(cells) if call in cell)
    end = max(place for place in range(end) if "### BEGIN SOLUTION" in cells[place])
    return [c for c in cells[:end] if not c.startswith("check(") and "when_written()" not in c]


class Notebook:
    """IPython in this process, which `check` takes for a Jupyter kernel."""

    def __init__(self) -> None:
        config = Config(HistoryManager={"enabled": False})
        self.shell = InteractiveShell.instance(config=config)
        vars(self.shell)["kernel"] = None

    def run(self, cell: str) -> tuple[str, str]:
        """Run a new cell. Return its output as text and as HTML."""
        self.shell.display_pub = displays = CapturingDisplayPublisher()
        printed = TextIOWrapper(BytesIO(), encoding="utf-8")
        with redirect_stdout(printed), redirect_stderr(printed):
            self.shell.run_cell(cell, store_history=True, cell_id=uuid4().hex)
        printed.seek(0)
        shown = [output["data"] for output in displays.outputs]
        text = printed.read()
        html = "".join(each.get("text/html", "") for each in shown) + f"<pre>{escape(text)}</pre>"
        return "\n".join([*(each["text/plain"] for each in shown), text]).strip(), html

    def card_for(self, answer: Answer) -> Card:
        self.shell.reset()
        for cell in [*cells_before(answer), *answer.cells]:
            self.run(cell)
        start = time.process_time()
        text, html = self.run(f"_points = check({answer.assignment!r}, {answer.part!r})")
        seconds, points = time.process_time() - start, self.shell.user_ns.get("_points")
        return Card(text, html, seconds, points is None or points < points.out_of)


def print_times(cards: list[tuple[Answer, Card]]) -> None:
    failed = [(card.seconds, answer) for answer, card in cards if card.has_failed]
    print(f"{len(failed)} of {len(cards)} answers lose points.")
    for name, is_project in ("Failing checks", False), ("The open project", True):
        group = [
            (s, a.name) for s, a in failed if ((a.assignment, a.part) == PROJECT) == is_project
        ]
        if group:
            median, (most, slowest) = statistics.median(s for s, _ in group), max(group)
            print(f"{name} ({len(group)}): median {median:.2f} s, worst {most:.2f} s ({slowest})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", nargs="?", type=Path, default=HERE / "wrong_answers" / "corpus")
    parser.add_argument("--only", nargs="+", metavar="ID", help="these answers, or assignments")
    parser.add_argument("--html", type=Path, metavar="OUT", help="write each card to a file in OUT")
    parser.add_argument("--times", action="store_true", help="print only the times")
    options = parser.parse_args()
    answers = [
        answer
        for answer in answers_in(options.folder)
        if not options.only or {answer.id, answer.name, answer.assignment} & set(options.only)
    ]
    if not answers:
        parser.error(f"no such answers are in {options.folder}")
    notebook, cards = Notebook(), []
    for answer in answers:
        with TemporaryDirectory() as scratch, chdir(scratch):  # an answer may write files
            card = notebook.card_for(answer)
        cards.append((answer, card))
        print(f"== {answer.name}: {card.seconds:.2f} s")
        if not options.times:
            print(*(f"Fault: {fault}" for fault in answer.faults), card.text, "", sep="\n")
        if options.html:
            options.html.mkdir(parents=True, exist_ok=True)
            page = f'<!doctype html><meta charset="utf-8">{card.html}'
            (options.html / f"{answer.name}.html").write_text(page, encoding="utf-8")
    print_times(cards)


if __name__ == "__main__":
    main()
