"""HuffmanTreeNode is given. You may write `from HuffmanTreeNode import HuffmanTreeNode`."""

from huffkit import HuffmanTreeNode

__all__ = ["HuffmanTreeNode"]
