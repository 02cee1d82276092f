"""Set up the course in .venv, beside this file, and start it.

Usage: python run.py [COMMAND [ARGS...]]

With no command, it opens JupyterLab on the first notebook. `COMMAND --help` gives the details.

For students:
  lab         Copy the course into a folder, and open it in JupyterLab.
  progress    Show your points so far, and what to do next.
  test        Run the tests. ARGS go to pytest.
  tree        Print or draw the Huffman tree of a text.
  dice        Play the three-dice game.
  tictactoe   Play against minimax.
  judge       Say whether codes are optimal.
  ngrams      Search for the best code with n-grams as symbols.
  compress    Make a .huff or .gz file.
  decompress  Open a .huff file.

For instructors:
  new         Start a course of your own, or an exercise in it.
  copy        Copy one of huffkit's notebooks into your course, to edit it.
  release     Pack the course for students, Gradescope and nbgrader.
  site        Build a web site on which the course runs in a browser.
  grade       Mark a class.
  review      Read, mark and comment on a graded class, in a browser.
  slides      Export the lectures as slides and pages.
  exam        Write exam papers, and a key for each.
  quiz        Write a practice page, and a quiz for Moodle and Canvas.
  interview   Write questions for each student on their own code.
"""

# This file runs before anything is installed, so it uses the standard library alone.
# Its syntax is that of Python 3.6, so that an old Python gets as far as saying that it is old.

import hashlib
import json
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

TOO_OLD = "huffkit needs Python 3.11 or later, from https://www.python.org/downloads/. This is "
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(TOO_OLD + sys.version.split()[0])

ROOT: Path = Path(__file__).resolve().parent  # A SyntaxError here? Use Python 3.11 or later.
WINDOWS_PATH_LIMIT = 259
LONGEST_PATH_IN_ENV = 170  # one of JupyterLab's files, with a little to spare


def is_too_long(env: Path) -> bool:
    """Tell whether an environment in this folder would have paths that Windows cannot open."""
    return sys.platform == "win32" and len(str(env)) + LONGEST_PATH_IN_ENV > WINDOWS_PATH_LIMIT


def environment_folder() -> Path:
    """Return .venv, or a folder in the user's home if .venv is too long a path and not in use."""
    beside = ROOT / ".venv"
    record = beside / "huffkit.json"
    if not is_too_long(beside) or (record.exists() and record.stat().st_size):
        return beside
    return Path.home() / ".huffkit" / hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:8]


ENV = environment_folder()
PYTHON = ENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
RECORD = ENV / "huffkit.json"  # what is installed, and where; empty while pip is at work
LOG = ENV / "pip.log"
PROJECT = ROOT / "pyproject.toml"  # a checkout has this; the students' zip has a wheel instead

ALL_TESTS = [
    *("--numprocesses=logical", "--maxprocesses=4", "--dist=loadscope"),
    "--no-loadscope-reorder",  # or the files with a few long tests come last, and leave a core idle
    *("--doctest-modules", "--doctest-glob=*.md"),
    *("--nbval", "--nbval-current-env", "--nbval-sanitize-with=tests/nbval.cfg"),
]
FETCH_NOVEL = "from huffkit.course.lab import fetch_novel; fetch_novel()"


def main(args: list[str]) -> int:
    if args[:1] in (["--help"], ["-h"]):
        print(__doc__, end="")
        return 0
    if args[:1] != ["test"]:
        set_up(["site"] if args[:1] == ["site"] else [])
        return hand_over("huffkit", *(args or ["lab", str(ROOT)]))
    os.chdir(ROOT)
    set_up(["fast", "site", "test"] if PROJECT.exists() else [])
    subprocess.call([PYTHON, "-X", "utf8", "-c", FETCH_NOVEL], stdin=subprocess.DEVNULL)
    return hand_over("pytest", *(ALL_TESTS if PROJECT.exists() else []), *args[1:])


def set_up(extras: list[str]) -> None:
    """Bring the environment up to date. SQLite provides a lock that works on every system."""
    with closing(sqlite3.connect(ROOT / ".venv.lock", timeout=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            sys.exit("Another run.py is setting up this folder. Try again when it has finished.")
        digest = hashlib.sha256(source().read_bytes()).hexdigest()
        installed = what_is_installed()
        wanted = {
            "folder": ROOT.as_uri(),
            "source": digest,
            "extras": sorted({*extras, *installed.get("extras", [])}),
        }
        if installed != wanted:
            update(installed, wanted)


def source() -> Path:
    """Return the file that says what to install: pyproject.toml, or the newest wheel."""
    wheels = sorted(ROOT.glob("huffkit-*.whl"), key=age_of)
    if not PROJECT.exists() and not wheels:
        sys.exit(f"run.py needs the rest of the course beside it in {ROOT}. Unpack the whole zip.")
    return PROJECT if PROJECT.exists() else wheels[-1]


def age_of(wheel: Path) -> tuple:
    """Return a sort key for wheels: the version, the time of the release, and the file's date."""
    try:
        with zipfile.ZipFile(wheel) as archive:
            released = json.loads(archive.read("huffkit/bundled/huffkit-course.json"))["released"]
    except (zipfile.BadZipFile, KeyError):
        released = ""
    version = [int(number) for number in re.findall(r"\d+", wheel.name.split("-")[1])]
    return version, released, wheel.stat().st_mtime


def what_is_installed() -> dict:
    """Return the environment's record. If it is broken or half made, make a new, empty one."""
    try:
        installed = json.loads(RECORD.read_bytes()) if RECORD.exists() else {}
        probe = f"import sys, {'huffkit' if installed else 'pip.__main__'}"
        probe += "; assert sys.version_info >= (3, 11)"
        subprocess.run([PYTHON, "-I", "-c", probe], check=True, capture_output=True)
    except (OSError, ValueError, subprocess.CalledProcessError):
        place = ".venv" if ENV.parent == ROOT else f"{ENV}, since this folder's path is long"
        say(f"Making an environment in {place}. This takes a few minutes, the first time only.")
        make_environment("--clear")
        return {}
    return installed


def make_environment(*options: str) -> None:
    base = getattr(sys, "_base_executable", sys.executable)  # not the Python that we may delete
    if subprocess.call([base, "-m", "venv", *options, ENV], stdout=sys.stderr):
        advice = "On Debian and Ubuntu, install python3-venv first."
        if sys.platform != "linux":
            advice = "Check that you may write there, and close any program that is using it."
        sys.exit(f"Could not make {ENV}. {advice}")


def update(installed: dict, wanted: dict) -> None:
    """Install what is wanted. If only the folder has changed, a failure is only a warning."""
    moved = installed.get("folder", wanted["folder"]) != wanted["folder"]
    say("This folder has moved; mending its environment." if moved else "Installing huffkit.")
    RECORD.write_bytes(b"")
    if moved:  # the environment's scripts name the old folder
        make_environment("--without-pip")
    if install(wanted["extras"], again=moved):
        RECORD.write_text(json.dumps(wanted), encoding="ascii")
        return
    if installed:  # pip fetches everything before it changes anything
        RECORD.write_text(json.dumps(installed), encoding="ascii")
    if {**installed, "folder": wanted["folder"]} != wanted:
        log = LOG.read_text(encoding="utf-8", errors="replace")
        say("\n".join(["", *log.splitlines()[-30:], "", f"The whole log is in {LOG}."]))
        sys.exit(f"Installing failed. {advice_on(log)}")
    say("That needs the network. The notebooks work meanwhile.")


def advice_on(log: str) -> str:
    """Say what to do about a failure of pip, going by the cause that its log shows."""
    if is_too_long(ENV):
        return "The path is too long for Windows. Move the course to a folder such as C:\\huffkit."
    if "No space left" in log or "not enough space" in log:
        return "The disk is full. Free about 1 GB, and run this again."
    if "Retrying" in log or "(from versions: none)" in log:
        return "pip could not fetch a package. Check the network, and run this again."
    return "pip says why above."


def install(extras: list[str], again: bool) -> bool:
    """Install huffkit with these extras, and tell whether that worked."""
    LOG.write_bytes(b"")
    options = ["--force-reinstall", "pip"] if again else []
    with_extras = f"[{','.join(extras)}]" if extras else ""
    if not PROJECT.exists():  # a new wheel may have the old one's version, which pip would skip
        wheel = wheel_for_pip()
        return pip(*options, wheel + with_extras) and pip("--force-reinstall", "--no-deps", wheel)
    succeeded = pip(*options, "--editable", "." + with_extras)
    # Python 3.11 reads this pointer to the checkout in the locale's encoding, so keep accents out.
    for pointer in ENV.glob("[Ll]ib/**/site-packages/*huffkit.pth"):
        if ENV.parent == ROOT:
            pointer.write_text(os.path.relpath(ROOT, pointer.parent), encoding="ascii")
        else:
            pointer.write_text(f"import sys; sys.path.append({str(ROOT)!a})", encoding="ascii")
    return succeeded


def wheel_for_pip() -> str:
    """Return the newest wheel under a name that pip accepts. A browser may have added " (1)"."""
    name = re.sub(r"-any\b.*\.whl$", "-any.whl", source().name)
    return name if name == source().name else str(shutil.copyfile(source(), ENV / name))


def pip(*args: str) -> bool:
    """Run `pip install`, add its output to the log, and show only a few lines of progress."""
    options = ["--disable-pip-version-check", "--prefer-binary", "--retries=2", "--no-input"]
    command = [str(PYTHON), "-u", "-m", "pip", "install", *options, *args]
    process = subprocess.Popen(
        command,
        cwd=ROOT,
        env={**os.environ, "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    fetched = 0
    with process, LOG.open("ab", buffering=0) as log:
        for line in process.stdout or ():
            log.write(line)
            if line.startswith((b"Collecting ", b"Processing ")):
                fetched += 1
                if fetched % 25 == 0:
                    say(f"  Found {fetched} packages so far...")
            elif line.startswith(b"Installing collected packages:") and b"," in line:
                say(f"  Unpacking {line.count(b',') + 1} packages. This is the slow step...")
    if process.returncode < 0:  # killed part-way
        raise KeyboardInterrupt
    return process.returncode == 0


def hand_over(module: str, *args: str) -> int:
    """Replace this process with `python -m module`, run in the environment."""
    for name, first in [("PATH", PYTHON.parent), ("JUPYTER_PATH", ENV / "share" / "jupyter")]:
        os.environ[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
    command = [str(PYTHON), "-P", "-m", module, *args]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows has no exec; Ctrl-C is for the child
    return subprocess.call(command)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Set-up was interrupted. Run this again to finish it.")
    except (OSError, sqlite3.Error) as error:
        sys.exit(f"Cannot set up in {ROOT}: {error}")
