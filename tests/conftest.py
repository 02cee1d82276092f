import os
import signal
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from huffkit.cli import main
from huffkit.datasets import moby_dick

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# A background job inherits an ignored Ctrl-C, and would pass that on to the commands under test.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """Count every notebook and every test in a browser as slow."""
    for item in items:
        if item.path.suffix == ".ipynb" or "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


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
