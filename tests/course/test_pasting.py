"""Students can read the checks, so a helper that is pasted from them must not be an answer."""

import ast
import inspect
from dataclasses import replace

import pytest
from known_answers import NAMES, ROOT, namespace_of

from huffkit.course import built_in, run_part

# These stand in for the student's own function in a later part, so they have to be right, and the
# library has nothing that does their work and could fairly be forbidden. The guide lists them.
STAND_INS = {
    "huffman_trees": {"getRoot"},
    "moby_dick": {"write_code"},
    "judging_codes": {"clashing_symbols"},
    "relatives": {"window_encode"},
    "game_trees": {"best_line"},
    "canonical_codes": {"expand"},
    "longer_symbols": {"total_bits"},
}


def pasted_helpers(name):
    """The file's functions, but for its checks, as if the whole file were a student's."""
    source = (ROOT / f"notebooks/checks/{name}.py").read_text(encoding="utf-8")
    exec(compile(source, "pasted.py", "exec"), namespace := {"__name__": "pasted"})
    checks = {check.name for part in namespace["assignment"].parts for check in part.checks}
    defined = (node.name for node in ast.parse(source).body if isinstance(node, ast.FunctionDef))
    return [namespace[each] for each in defined if each not in checks]


def takes(function, count):
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(NAMES) - {"beyond_huffman"}))
def test_no_pasted_helper_passes_the_first_check_of_a_part(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    helpers, passed = pasted_helpers(name), set()
    for part in built_in(name).parts:
        owner, _, method = part.answer.partition(".")
        given = namespace_of("assignments", name)[owner]
        count = len(inspect.signature(getattr(given, method) if method else given).parameters)
        first = replace(part, checks=[replace(part.checks[0], draw=None)], stand_ins={})
        for helper in (helper for helper in helpers if takes(helper, count)):
            members = {"__init__": lambda self, root=None: setattr(self, "root", root)}
            answer = type(owner, (), members | {method: helper}) if method else helper
            if run_part(first, {owner: answer})["status"] == "passed":
                passed.add(part.name)
    assert passed == STAND_INS.get(name, set())
