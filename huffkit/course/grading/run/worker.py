"""The process that runs one student's file and then the checks.

It reports on a copy of standard output that it takes before any of the student's code runs. What
that code prints goes elsewhere, so printed text cannot pass for a result.
"""

import io
import json
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from huffkit.course.checking.catalogue import as_written, built_in, with_points
from huffkit.course.grading.run.execution import execute
from huffkit.course.grading.run.job import MOST_OUTPUT
from huffkit.errors import HuffkitError

LARGEST_FILE = 200_000_000


class Channel:
    """Sends reports to the grader, and sends whatever is printed to standard error instead."""

    def __init__(self) -> None:
        self._file, self._pid = os.fdopen(os.dup(1), "w", encoding="ascii"), os.getpid()
        os.dup2(2, 1)
        sys.stdout = sys.stderr = LimitedOutput(
            os.fdopen(2, "wb", closefd=False), "utf-8", "replace"
        )

    def report(self, kind: str, detail: Any) -> None:
        self._send([kind, detail])

    def finish(self) -> None:
        self._send(None)

    def _send(self, report: Any) -> None:
        if os.getpid() != self._pid:  # the student's code has forked
            os._exit(0)
        self._file.write(json.dumps(report) + "\n")
        self._file.flush()


class LimitedOutput(io.TextIOWrapper):
    """Standard output that drops text once the grader has as much as it will keep."""

    written = 0

    def write(self, text: str) -> int:
        if self.written <= MOST_OUTPUT:
            self.written += super().write(text)
            self.flush()
        return len(text)


def main(job_file: str, grader: int) -> None:
    """Do a job, then wait to be killed, so that the grader can still find our children."""
    channel, job = Channel(), pickle.loads(Path(job_file).read_bytes())
    os.environ.pop("PYTHONHASHSEED", None)  # it is the run's seed, and Python has read it by now
    _end_with(grader)
    _limit_files()
    load = built_in if isinstance(job.assignment, str) else as_written
    try:
        execute(job, with_points(load(str(job.assignment)), job.points), channel.report)
    except HuffkitError as error:
        channel.report("fault", str(error))
    channel.finish()
    threading.Event().wait()


def _end_with(grader: int) -> None:
    """See that this process and its children end if the grader dies, and so cannot end them.

    Standard input is a pipe that closes when the grader ends. A shell waits for that and kills our
    process group, since a thread would never get its turn while an answer is stuck in C code.
    Windows has no such shell, but it ends every process of a terminal that is closed.
    """

    def wait_and_kill() -> None:
        with suppress(psutil.Error):
            psutil.Process(grader).wait()
        for process in [*psutil.Process().children(recursive=True), psutil.Process()]:
            with suppress(psutil.Error):
                process.kill()

    if sys.platform == "win32":
        threading.Thread(target=wait_and_kill, daemon=True).start()
    else:
        subprocess.Popen(["/bin/sh", "-c", "read line; kill -s KILL 0"])
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)


def _limit_files() -> None:
    """Limit the size of files, since a loop could fill a disk within the time limit."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError):  # there is a lower limit already
            resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_FILE, LARGEST_FILE))
