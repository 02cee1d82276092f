import gc
import os
import signal
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from huffkit.cli import main
from huffkit.datasets import moby_dick

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
    max_examples=60,
)
settings.load_profile("seeded")

# A background job inherits an ignored Ctrl-C, and would pass that on to the commands under test.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """Count every notebook and every test in a browser as slow."""
    for item in items:
        if item.path.suffix == ".ipynb" or "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    """Hide pytest's own objects from the garbage collector.

    One pass over them takes longer than a check may spend on shrinking, and comes at any moment.
    """
    gc.collect()
    gc.freeze()


@pytest.fixture
def stopped_clocks(monkeypatch):
    """No time passes in a check, so only the count of steps can stop a loop, on any machine."""
    for clock in ("cpu_seconds", "wall_seconds"):
        monkeypatch.setattr(f"huffkit.course.checking.step_limit.{clock}", lambda: 0.0)


@pytest.fixture(scope="session")
def novel():
    return moby_dick()


@pytest.fixture(scope="session")
def course_files():
    """The real files of Utah State's CS 3430, which are not ours to ship."""
    folder = os.environ.get("HUFFKIT_COURSE_FILES")
    if not folder:
        pytest.skip("HUFFKIT_COURSE_FILES does not name a folder of CS 3430 files")
    return Path(folder)


@pytest.fixture
def huffkit_command():
    """Run `huffkit ARGS...`. The result has exit_code, stdout and stderr; a crash is raised."""

    def run(*args, stdin=None):
        words = [str(arg) for arg in args]
        return CliRunner().invoke(main, words, stdin, catch_exceptions=False, prog_name="huffkit")

    return run
