"""Wait for what another process does, however loaded the machine is."""

import time

import psutil

PATIENCE = 120  # seconds


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_over(pid):
    """Whether a process has ended. One that is killed ends only when it next gets a core."""
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
