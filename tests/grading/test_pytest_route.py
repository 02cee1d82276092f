"""The checks as tests, run as a student would: from a folder that is not the project's."""

import subprocess
import sys

import pytest
from handing_in import WRONG_DECODE, lay_out, module

TEST_FILE = """\
from huffkit.course.testing import checks_of

test_huffman_trees = checks_of("huffman_trees", "HuffmanTree.py")
"""


def python_in(folder, *words):
    command = [sys.executable, *words]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def pytest_in(folder, *words):
    return python_in(folder, "-m", "pytest", "-p", "no:cacheprovider", *words)


@pytest.mark.slow
def test_unittest_runs_every_part_and_ends_with_the_points(tmp_path):
    files = {"test_it.py": TEST_FILE, "HuffmanTree.py": module(decode=WRONG_DECODE)}
    run = python_in(lay_out(tmp_path, files), "-m", "unittest")
    assert run.returncode == 1 and "Ran 6 tests" in run.stderr and "failures=1" in run.stderr
    assert "Hint: " in run.stderr and "testing.py" not in run.stderr
    assert run.stdout.endswith("decode: 0 of 25 points\n\nhuffman_trees: 75 of 100 points\n")


@pytest.mark.slow
def test_the_file_runs_its_tests_once_all_are_defined(tmp_path):
    second = 'test_lost = checks_of("huffman_trees", "lost.py")\n'
    files = {"hw/test_it.py": TEST_FILE + second, "hw/HuffmanTree.py": module()}
    run = python_in(lay_out(tmp_path, files), "hw/test_it.py")
    assert run.returncode == 1 and "Ran 12 tests" in run.stderr and "failures=6" in run.stderr
    assert "Not graded: there is no file" in run.stderr
    assert run.stdout.endswith("huffman_trees: 100 of 100 points\n")


@pytest.mark.slow
def test_a_students_module(tmp_path):
    files = {"hw/test_it.py": TEST_FILE, "hw/HuffmanTree.py": module(decode=WRONG_DECODE)}
    run = pytest_in(lay_out(tmp_path, files | {"lost/test_lost.py": TEST_FILE}), "--junitxml=r.xml")
    assert "7 failed, 5 passed" in run.stdout
    assert "test_huffman_trees[decode-25-points]" in run.stdout
    assert "huffman_trees: 75 of 100 points" in run.stdout
    assert "Hint: " in run.stdout and "Not graded: there is no file" in run.stdout
    assert b'<property name="points" value="15.0"' in (tmp_path / "r.xml").read_bytes()


@pytest.mark.slow
def test_huffkit_itself(tmp_path):
    run = pytest_in(tmp_path, "--pyargs", "huffkit.course.test_library", "-k", "huffman_trees")
    assert run.returncode == 0
    assert "huffman_trees: 100 of 100 points" in run.stdout
