from contextlib import nullcontext

import pytest

from huffkit.course.checking.feedback import explain


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def feedback_may_not_fail(monkeypatch):
    """A student would only lose some feedback, so an error there is otherwise never seen."""
    monkeypatch.setattr(explain, "suppress", nullcontext)
