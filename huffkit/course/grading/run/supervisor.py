"""Run a process that reports its progress, and stop it when it goes over a limit.

Time is measured as the process's own: what it spends computing, and what it spends asleep.
Waiting for a turn on a busy machine is neither. The limits are enforced by polling from outside,
which works on every system, and also when the process is stuck in C code.
"""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import IO, Any

import psutil

from huffkit.course.grading.run.job import MOST_OUTPUT, Cancelled, Limits, Stopped

POLL_SECONDS = 0.05
SECONDS_TO_END = 5  # for a process's exit status and last output to reach us on a busy machine


class SupervisedProcess:
    """A process that writes a line of JSON to standard output as it begins each step."""

    def __init__(self, command: list[str], environment: Mapping[str, str]) -> None:
        self.output = bytearray()
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._popen = subprocess.Popen(
            command,
            env=environment,
            stdin=subprocess.DEVNULL if psutil.WINDOWS else subprocess.PIPE,  # see worker._end_with
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for us, and must not fail a student's check
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._processes = ProcessTree(psutil.Process(self._popen.pid))
        self._readers = [
            threading.Thread(target=self._read_lines, args=[self._popen.stdout], daemon=True),
            threading.Thread(target=self._read_output, args=[self._popen.stderr], daemon=True),
        ]
        for reader in self._readers:
            reader.start()

    def _read_lines(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                self._lines.put(line)
        self._lines.put(b"")

    def _read_output(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 65536):
                self.output += chunk[: MOST_OUTPUT + 1 - len(self.output)]

    def next_report(self, limits: Limits, cancel: threading.Event) -> Any:
        """Wait for the current step to end, and return the next report, or raise if none comes."""
        for _ in self._processes.watch(limits):
            if cancel.is_set():
                raise Cancelled
            has_ended = self._popen.poll() is not None
            try:
                line = self._lines.get(timeout=SECONDS_TO_END if has_ended else POLL_SECONDS)
            except queue.Empty:
                if has_ended:  # and its children hold the pipe open
                    break
                continue
            with suppress(ValueError):
                return json.loads(line)
            if not line:
                break
        with suppress(subprocess.TimeoutExpired):
            self._popen.wait(SECONDS_TO_END)
        raise Stopped(_describe_exit(self._popen.returncode))

    def close(self) -> None:
        """Kill the process, and all that it started."""
        self._processes.kill()
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._popen.pid, signal.SIGKILL)
        self._popen.wait()
        if self._popen.stdin:
            self._popen.stdin.close()
        self._readers[1].join(SECONDS_TO_END)


def _describe_exit(status: int | None) -> str:
    if status is not None and 0 <= status <= 255:
        return f"ended Python (exit status {status})"
    with suppress(ValueError):
        return f"crashed Python ({signal.Signals(-(status or 0)).name})"
    return "crashed Python"


class ProcessTree:
    """A process and its descendants. On Windows, the real interpreter is a descendant."""

    def __init__(self, parent: psutil.Process) -> None:
        self._parent = parent
        self._seconds = {parent: 0.0}  # of the processor, by member, as last seen
        self._last_search = 0.0

    def watch(self, limits: Limits) -> Iterator[None]:
        """Yield for as long as the step that begins now keeps within the limits."""
        yield  # most steps are over before a first look
        start = before = self._measure()[0]
        since, asleep = time.monotonic(), 0.0
        while True:
            yield
            seconds, memory, is_queued = self._measure()
            if (passed := time.monotonic() - since) >= 0.5:
                is_idle = seconds - before < 0.02 * passed and not is_queued
                asleep += min(passed, 1) if is_idle else 0  # capped: the machine may have slept
                since, before = since + passed, seconds
            if memory > limits.megabytes * 1e6:
                raise Stopped(f"was stopped for using over {limits.megabytes:,} MB of memory")
            if seconds - start + asleep > limits.seconds:
                doing = "waiting" if asleep > seconds - start else "computing"
                raise Stopped(f"was stopped after {limits.seconds:g} seconds of {doing}")

    def _measure(self) -> tuple[float, int, bool]:
        """Processor time so far, memory now, and whether any member is waiting for a core."""
        if time.monotonic() - self._last_search > 0.25:
            self._find_children()
        memory, is_queued = 0, False
        for member in self._seconds:
            with suppress(psutil.Error), member.oneshot():
                self._seconds[member] = max(self._seconds[member], sum(member.cpu_times()[:2]))
                memory += member.memory_info().rss
                # Elsewhere, a sleeping process counts as running too.
                is_queued |= psutil.LINUX and member.status() == psutil.STATUS_RUNNING
        return sum(self._seconds.values()), memory, is_queued

    def _find_children(self) -> None:
        """Add any new descendants to the members."""
        self._last_search = time.monotonic()
        with suppress(psutil.Error):
            for child in self._parent.children(recursive=True):
                self._seconds.setdefault(child, 0.0)

    def kill(self) -> None:
        """Kill every member that was ever seen. psutil notices if its number has been reused."""
        self._find_children()
        for member in self._seconds:
            with suppress(psutil.Error):
                member.kill()
