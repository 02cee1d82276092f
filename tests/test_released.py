"""Every name, parameter and flag in released.txt still works. docs/api.md states the promise."""

import inspect
import re
from functools import partial
from pathlib import Path
from pkgutil import resolve_name

import pytest

from huffkit.cli import main

LINES = Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()
NAMES = [line for line in LINES if line.startswith("huffkit")]
COMMANDS = [line.split()[1:] for line in LINES if line.startswith("$")]


def find(name):
    """The object with this name, as `from module import name` would find it."""
    try:
        return resolve_name(name)
    except AttributeError:
        return resolve_name(name.replace(":", "."))  # a submodule that is not imported yet


def require_accepts(function, listed):
    """Raise TypeError unless `function` takes every call that the listed parameters allowed."""
    parameters = listed.split(", ") if listed else []
    if parameters[:1] == ["self"]:
        function, parameters = partial(function, None), parameters[1:]
    by_name = {p.rstrip("="): p.rstrip("=") for p in parameters if p != "*"}
    positional = [p.rstrip("=") for p in parameters[: [*parameters, "*"].index("*")]]
    signature = inspect.signature(function)
    signature.bind(**by_name)
    signature.bind(**{name: name for name in by_name if name in parameters})
    bound = signature.bind_partial(*positional).arguments
    if list(bound) != positional:
        raise TypeError(f"the positional parameters are now {list(bound)}")


def test_every_line_is_understood():
    assert len(NAMES) + len(COMMANDS) == len([line for line in LINES if line[:1] != "#"])


def test_every_released_name_takes_the_calls_that_it_took():
    broken = {}
    for line in NAMES:
        name, parameters = re.fullmatch(r"([\w.:]+)(?:\((.*)\))?", line).groups()
        try:
            thing = find(name)
            if parameters is not None:
                require_accepts(thing, parameters)
        except (AttributeError, ImportError, TypeError) as error:
            broken[line] = str(error)
    assert broken == {}


@pytest.mark.parametrize(
    "changed",
    [
        lambda a, *, c=0: None,
        lambda a, renamed=0, *, c=0: None,
        lambda a, b, *, c=0: None,
        lambda a, new=0, b=0, *, c=0: None,
        lambda a, *, b=0, c=0: None,
        lambda a, b=0: None,
        lambda a, b=0, *, c=0, new: None,
    ],
)
def test_a_changed_signature_is_noticed(changed):
    require_accepts(lambda a, b=0, new=0, c=0: None, "a, b=, *, c=")
    with pytest.raises(TypeError):
        require_accepts(changed, "a, b=, *, c=")


@pytest.mark.parametrize("words", COMMANDS, ids=lambda words: words[0])
def test_every_released_command_keeps_its_flags(words):
    name, *flags = words
    options = main.get_command(None, name).params
    assert set(flags) <= {
        flag for option in options for flag in option.opts + option.secondary_opts
    }
