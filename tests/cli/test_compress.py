import gzip
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from huff_files import TEXT, framed

import huffkit

HUFFKIT = [sys.executable, "-m", "huffkit"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX terminals and signals")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_bytes(TEXT)
    Path("b.huff").write_bytes(huffkit.compress(TEXT))


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize("mode", ["bytes", "chars", "tokens"])
def test_there_and_back(huffkit_command, mode):
    result = huffkit_command("compress", "a.txt", "--symbols", mode)
    assert (result.exit_code, result.output) == (0, "")
    assert Path("a.txt.huff").read_bytes() == huffkit.compress(TEXT, mode)
    Path("a.txt").rename("kept.txt")
    assert huffkit_command("decompress", "a.txt.huff").exit_code == 0
    assert contents().keys() == {"a.txt", "a.txt.huff", "b.huff", "kept.txt"}
    assert contents()["a.txt"] == contents()["kept.txt"] == TEXT


def test_gzip(huffkit_command):
    assert huffkit_command("compress", "--gzip", "a.txt").exit_code == 0
    assert gzip.decompress(Path("a.txt.gz").read_bytes()) == TEXT


@pytest.mark.parametrize("words", [[], ["-"], ["a.txt", "-c"], ["a.txt", "-o", "-"]])
def test_standard_output(huffkit_command, words):
    assert huffkit_command("compress", *words, stdin=TEXT).stdout_bytes == huffkit.compress(TEXT)
    assert contents().keys() == {"a.txt", "b.huff"}


@pytest.mark.slow
def test_real_pipes():
    data = (TEXT + b"\r\n\x1a") * 5000  # two blocks, with what a text-mode pipe would alter
    blob = subprocess.check_output([*HUFFKIT, "compress"], input=data)
    assert subprocess.check_output([*HUFFKIT, "decompress"], input=blob) == data


def test_force_replaces(huffkit_command):
    Path("b").write_bytes(b"old")
    assert huffkit_command("decompress", "b.huff", "--force").exit_code == 0
    assert huffkit_command("compress", "b.huff", "--force").exit_code == 0
    assert contents()["b"] == TEXT and "b.huff.huff" in contents()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("compress a.txt -o b.huff", 1, "b.huff already exists; pass --force"),
        ("decompress b.huff -o a.txt", 1, "a.txt already exists"),
        ("compress a.txt -f -o ./a.txt", 1, "same file as the input"),
        ("decompress b.huff -f -o b.huff", 1, "same file as the input"),
        ("compress b.huff", 1, "already ends in .huff"),
        ("decompress a.txt", 1, "name the output with -o"),
        ("decompress a.txt -o out", 1, "a.txt: not a .huff file"),
        ("decompress cut.huff", 1, "cut.huff: the .huff data ends too soon"),
        ("decompress cut.huff -f -o a.txt", 1, "ends too soon"),
        ("decompress -o out", 1, "standard input: not a .huff file: it is empty"),
        ("compress missing", 1, "cannot read missing"),
        ("decompress missing", 1, "cannot read missing"),
        ("compress .", 1, "cannot read ."),
        ("compress a.txt -f -o .", 1, "is a folder"),
        ("compress a.txt -o no/where", 1, "cannot write no/where"),
        ("compress a.txt --gzip --symbols chars", 2, "--gzip codes bytes"),
        ("compress a.txt -c -o out", 2, "cannot be used together"),
    ],
)
def test_a_refusal_is_one_line_and_changes_nothing(huffkit_command, words, status, message):
    Path("cut.huff").write_bytes(framed((1, 1, b"a"), (1, 1, b"b"))[:-5])
    before, result = contents(), huffkit_command(*words.split())
    assert result.exit_code == status
    assert message in result.stderr and result.stderr.count("\n") == 1
    assert contents() == before


@posix_only
@pytest.mark.parametrize(("closing", "name"), [("<&-", b"input"), (">&-", b"output")])
def test_a_closed_pipe_is_named(closing, name):
    command = ["sh", "-c", f'"$@" {closing}', "sh", *HUFFKIT, "compress"]
    done = subprocess.run(command, input=b"", capture_output=True)
    assert done.stderr == b"Error: standard %b is closed; name a file\n" % name


def test_appending_to_the_input_is_refused():
    with Path("a.txt").open("ab") as same:
        done = subprocess.run([*HUFFKIT, "compress", "-c", "a.txt"], stdout=same, stderr=-1)
    assert b"same file" in done.stderr and contents()["a.txt"] == TEXT


@posix_only
def test_the_output_takes_the_permissions_and_time_of_the_input(huffkit_command):
    Path("a.txt").chmod(0o600)
    os.utime("a.txt", (10**9, 10**9))
    huffkit_command("compress", "a.txt")
    status = Path("a.txt.huff").stat()
    assert (status.st_mode & 0o777, status.st_mtime) == (0o600, 10**9)


@posix_only
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_nothing(interruption):
    before = contents()
    command = [sys.executable, "-m", "huffkit", "compress"]
    with subprocess.Popen([*command, "-o", "out"], stdin=-1, stderr=-1) as process:
        process.stdin.write(TEXT * 5000)
        process.stdin.flush()
        while not any(contents()[name] for name in contents().keys() - before.keys()):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(interruption)
        time.sleep(0.2)
        process.stdin.close()
        assert process.wait(timeout=60) != 0 and b"Traceback" not in process.stderr.read()
    assert contents() == before


@posix_only
@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        ("compress a.txt", 0, b"100%"),
        ("compress a.txt -c", 1, b"not written to a terminal"),
        ("compress a.txt -c --force", 0, b"HUFF"),
        ("decompress", 1, b"not read from a terminal"),
        ("decompress b.huff -c", 0, b"The keeper"),
    ],
)
def test_on_a_terminal(words, status, shown):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with os.fdopen(screen, "rb", 0) as output, os.fdopen(terminal, "r+b", 0) as tty:
        done = subprocess.run([*HUFFKIT, *words.split()], stdin=tty, stdout=tty, stderr=tty)
        tty.write(b"<end>")
        seen = b""
        while not seen.endswith(b"<end>"):
            seen += output.read(10_000)
    assert done.returncode == status and shown in seen
