"""A course on Huffman coding, and the small library behind it.

>>> tree = HuffmanTree.fromText("abracadabra")
>>> tree.encodeText("bard")
'1100111101'
>>> tree.decode("1100111101")
'bard'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from huffkit.errors import HuffkitError
from huffkit.trees import BinHuffmanTree, CharFreqMap, HuffmanTree, HuffmanTreeNode

if TYPE_CHECKING:
    from huffkit.course import check
    from huffkit.course.quiz.in_notebook import practice
    from huffkit.files import compress, decompress

__all__ = [
    "BinHuffmanTree",
    "CharFreqMap",
    "HuffkitError",
    "HuffmanTree",
    "HuffmanTreeNode",
    "check",
    "compress",
    "decompress",
    "practice",
]

# These load on first use, so that a program that only wants a tree starts at once.
_HOMES = {
    "check": "huffkit.course",
    "compress": "huffkit.files",
    "decompress": "huffkit.files",
    "practice": "huffkit.course.quiz.in_notebook",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'huffkit' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
