"""The library's functions under the names that the assignments ask for, for `test_library`.

An entry may put arguments and results into another form, but the work must be the library's.
"""

from collections.abc import Callable
from typing import Any

from huffkit.codes.ambiguity import two_readings
from huffkit.codes.canonical import canonical_code
from huffkit.codes.measures import entropy
from huffkit.codes.nary import nary_huffman
from huffkit.codes.vocabulary import Bits, Code, Symbol
from huffkit.errors import HuffkitError
from huffkit.plots import tidy_layout, tree_graph
from huffkit.trees import BinHuffmanTree, HuffmanTree, HuffmanTreeNode

from .moby_dick import packed, unpacked
from .prefix_codes import canonical_or_none, has_no_clash


def tree_of_code(code: Code, path: Bits = "") -> HuffmanTreeNode | None:
    """A prefix code as the tree that the library's decoders take."""
    node = HuffmanTreeNode(symbol for symbol in code if code[symbol].startswith(path))
    if node.getSymbols() and path not in code.values():
        node.setLeftChild(tree_of_code(code, path + "0"))
        node.setRightChild(tree_of_code(code, path + "1"))
    return node if node.getSymbols() else None


def raising_value_error(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same function, raising ValueError where it would raise HuffkitError."""

    def call(*args: Any) -> Any:
        try:
            return function(*args)
        except HuffkitError as error:
            raise ValueError(error) from None

    return call


def jpeg_code(counts: list[int], symbols: list[Symbol]) -> Code:
    """The canonical code with `counts[i]` codewords of length i + 1, given to symbols in order."""
    lengths = [length for length, count in enumerate(counts, 1) for _ in range(count)]
    return {symbols[n]: word for n, word in canonical_code(dict(enumerate(lengths))).items()}


def compress_text(text: str) -> tuple[bytes, int, Code]:
    """(data, padding, code) for the text's Huffman code."""
    tree = BinHuffmanTree.fromText(text)
    data, _, padding = tree.encodeText(text)
    return bytes(data), padding, tree.getCodeTable()


def decompress_text(data: bytes, padding: int, code: Code) -> str:
    """The text that `compress_text` was given."""
    return BinHuffmanTree(tree_of_code(code)).decode(data, padding)


COUNTERPARTS: dict[str, dict[str, Any]] = {
    "prefix_codes": {
        "is_prefix_code": has_no_clash,
        "entropy": entropy,
        "decode": raising_value_error(
            lambda bits, code: HuffmanTree(tree_of_code(code)).decode(bits)
        ),
        "code_with_lengths": canonical_or_none,
        "code_for": lambda text: HuffmanTree.fromText(text).getCodeTable(),
    },
    "huffman_trees": {"HuffmanTree": HuffmanTree},
    "moby_dick": {
        "pack": packed,
        "unpack": unpacked,
        "compress_text": compress_text,
        "decompress_text": decompress_text,
    },
    "drawing_trees": {"to_graph": tree_graph, "layout": tidy_layout, "boxed_layout": tidy_layout},
    "judging_codes": {
        "ambiguous_message": lambda code: getattr(two_readings(code), "message", None),
    },
    "relatives": {"nary_code": nary_huffman},
    "canonical_codes": {"jpeg_code": raising_value_error(jpeg_code)},
}
