"""A mistake in one part is never charged again in a later part that calls it."""

import inspect
from types import FunctionType
from unittest.mock import patch

import pytest
from known_answers import NAMES, namespace_of

from huffkit.course import built_in, run_part

# For each part, the earlier answers for which it has no use. It must have a stand-in for the rest.
# "all" means that no earlier answer takes or gives the kind of value that this part works on.
NO_USE = {
    "prefix_codes": {
        "entropy": "all",
        "decode": "entropy",
        "code_with_lengths": "entropy decode",
        "code_for": "decode",
        "saving": "all",  # it is given its code
    },
    "huffman_trees": {
        "mergeTwoNodes": "all",
        "encodeSymbol": "mergeTwoNodes fromListOfHuffmanTreeNodes",  # it is given its tree
        "encodeText": "mergeTwoNodes fromListOfHuffmanTreeNodes",
        "decode": "mergeTwoNodes fromListOfHuffmanTreeNodes",
    },
    "dice_game": {
        "expected_profit": "all",
        "best_plan": "sum_weights",
        "best_ordered_plan": "sum_weights best_plan",  # which may ask any question
        "fewest_questions": "sum_weights best_plan",
    },
    "moby_dick": {
        "decompress_text": "compress_text",  # which may choose another code
        "write_code": "all",
        "read_code": "pack unpack compress_text decompress_text",
    },
    "drawing_trees": {
        "read_code": "all",
        "count_overlaps": "all",
        "layout": "to_graph read_code",  # its graphs have no labels
        "boxed_layout": "to_graph read_code",
    },
    "judging_codes": {
        "clashing_symbols": "tightened",  # which needs a prefix code
        "could_be_huffman": "clashing_symbols",  # its codes have no clash
        "ambiguous_message": "tightened could_be_huffman",
    },
    "relatives": {
        "shannon_code": "all",
        "window_encode": "all",
        "window_decode": "block_bits shannon_code",
        "nary_code": "all",
    },
    "canonical_codes": {
        "expand": "all",
        "two_level_table": "all",
        "read_header": "two_level_table",
    },
    "longer_symbols": {
        "read_table": "all",
        "total_bits": "all",  # it is given a parse, and measures a table without reading one
        "cheapest_parse": "all",  # a greedy parse says nothing of the cheapest
        "prune": "longest_match read_table cheapest_parse",  # it only splits into characters
    },
    "game_trees": {
        "leaves_seen": "all",
        "best_first": "leaves_seen",
        "distinct_moves": "all",
        "game_length": "leaves_seen best_first distinct_moves",
    },
    "beyond_huffman": {"arithmetic_encode": "all", "arithmetic_decode": "all"},
}

# An earlier answer, a later one, and a fact on which the later might rely. The fact can name the
# later answer's arguments, and its right `result`.
USES = {
    "prefix_codes": [
        ("is_prefix_code", "decode", "is_prefix_code(list(code.values()))"),
        ("is_prefix_code", "code_with_lengths", "not result or is_prefix_code(result.values())"),
        ("is_prefix_code", "code_for", "is_prefix_code(list(result.values()))"),
        ("entropy", "code_for", 'entropy({"a": 1, "b": 1}) == 1'),
        ("code_with_lengths", "code_for", 'code_with_lengths(dict.fromkeys("abc", 1)) is None'),
    ],
    "dice_game": [
        ("expected_profit", "best_plan", "expected_profit(result, weights, 9, 0) == 9"),
        ("expected_profit", "best_ordered_plan", "expected_profit(result, weights, 0, 1) <= 0"),
        ("best_ordered_plan", "fewest_questions", "best_ordered_plan({1: 1, 2: 1}) == ({2}, 1, 2)"),
        (
            "expected_profit",
            "fewest_questions",
            "expected_profit(({2}, 1, 2), {1: 1, 2: 3}, 8, 5) == 3",
        ),
    ],
    "moby_dick": [
        ("pack", "unpack", "pack(result)[1] == padding"),
        ("unpack", "compress_text", "unpack(*result[:2])"),
        ("pack", "decompress_text", 'pack("01011") == (bytes([26]), 3)'),
        ("write_code", "read_code", "write_code(result[0]) + result[1] == bits"),
    ],
    "drawing_trees": [
        ("count_overlaps", "layout", "count_overlaps({1: (0, 0), 2: (0.5, 0)}, {1: 1, 2: 1})"),
        (
            "count_overlaps",
            "boxed_layout",
            "count_overlaps({1: (0, 0), 2: (1, 0)}, {1: 1, 2: 1}) == 0",
        ),
        ("layout", "boxed_layout", "layout(graph).keys() == result.keys()"),
    ],
    "judging_codes": [
        ("verdict", "tightened", 'verdict(code, dict.fromkeys(code, 1)) in ("waste", "optimal")'),
        ("verdict", "clashing_symbols", 'verdict({1: "0", 2: "01"}, {1: 1, 2: 1}) == "clash"'),
        ("verdict", "could_be_huffman", 'verdict(code, weights) == "optimal" or not result'),
        ("tightened", "could_be_huffman", "tightened(code) == code or not result"),
        (
            "verdict",
            "ambiguous_message",
            'verdict(code, dict.fromkeys(code, 1)) == "clash" or not result',
        ),
        ("clashing_symbols", "ambiguous_message", "clashing_symbols(code) or not result"),
    ],
    "relatives": [
        ("window_encode", "window_decode", "window_encode(result, alphabet, window) == bits"),
    ],
    "game_trees": [
        ("best_line", "best_first", "best_line([[3, 5], [2, 9]]) == [0, 0]"),
        ("best_line", "game_length", "best_line([[5, 3], [2, 9]]) == [0, 1]"),
    ],
}
CALLER = """
def {later}({arguments}):
    result = right({arguments})
    assert {fact}
    return result
"""
DECODE_BY_TABLE = """
def decode(self, bits):
    table, text, word = {self.%s(s): s for s in self.getRoot().getSymbols()}, "", ""
    for bit in bits:
        word += bit
        if word in table:
            text, word = text + table[word], ""
    return text
"""
WITH_TRIPLES = """
def compress(data):
    triples = lz77_encode(data[:300], 20)
    assert lz77_decode(triples) == data[:300]
    return right(data)
"""


def faulty(*args):
    return 1 / 0


def defined_in(namespace, source, name):
    scope = {}
    exec(compile(source, "<answer>", "exec"), namespace, scope)
    return scope[name]


@pytest.mark.parametrize("name", NAMES)
def test_every_earlier_answer_has_a_stand_in_or_is_of_no_use(name):
    parts = built_in(name).parts
    for place, part in enumerate(parts):
        earlier = {each.answer.rpartition(".")[2] for each in parts[:place]}
        lent = {each.rpartition(".")[2] for each in part.stand_ins}
        unused = NO_USE[name].get(part.name, "")
        assert lent == (set() if unused == "all" else earlier - set(unused.split())), part.name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "earlier", "later", "fact"), [(name, *use) for name in USES for use in USES[name]]
)
def test_a_right_answer_that_calls_a_faulty_one_has_all_its_points(name, earlier, later, fact):
    namespace = namespace_of("solutions", name)
    parameters = inspect.signature(namespace[later]).parameters.values()
    arguments = ", ".join(each.name for each in parameters if each.default is each.empty)
    caller = defined_in(
        namespace, CALLER.format(later=later, arguments=arguments, fact=fact), later
    )
    master = namespace[later]  # with its own globals, it calls itself and the right earlier answer
    right = FunctionType(master.__code__, dict(namespace), None, master.__defaults__)
    with patch.dict(namespace, {earlier: faulty, later: caller, "right": right}):
        result = run_part(built_in(name)[later], namespace)
    assert result["status"] == "passed", result["feedback"]
    assert f"with a working {earlier} in place of yours" in result["feedback"]


@pytest.mark.parametrize("earlier", ["encodeSymbol", "encodeText"])
def test_decoding_by_a_table_from_a_faulty_encoder(earlier):
    namespace = namespace_of("solutions", "huffman_trees")
    methods = {
        "decode": defined_in(namespace, DECODE_BY_TABLE % earlier, "decode"),
        earlier: faulty,
    }
    with patch.multiple(namespace["HuffmanTree"], **methods):
        assert run_part(built_in("huffman_trees")["decode"], namespace)["points"] == 25


@pytest.mark.slow
def test_the_project_with_faulty_coders():
    namespace = namespace_of("solutions", "beyond_huffman")
    answers = {"compress": defined_in(namespace, WITH_TRIPLES, "compress")}
    broken = dict.fromkeys(["lz77_encode", "arithmetic_encode", "ArithmeticDecoder"], faulty)
    with patch.dict(namespace, answers | broken, right=namespace["compress"]):
        result = run_part(built_in("beyond_huffman")["project"], namespace)
    assert result["points"] == 30, result["feedback"]
