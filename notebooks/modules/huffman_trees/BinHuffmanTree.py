"""BinHuffmanTree is given. It is your HuffmanTree, with the bits packed eight to a byte.

It calls your `encodeText` and `decode`, so it works only when they do.
"""

from HuffmanTree import HuffmanTree

import huffkit

BITS = huffkit.BinHuffmanTree.fromText("01")  # each bit is its own codeword, so this only packs


class BinHuffmanTree(HuffmanTree, huffkit.BinHuffmanTree):
    """What your class does not define, such as reading and writing files, comes from huffkit."""

    def __init__(self, root=None):
        HuffmanTree.__init__(self, root)
        huffkit.BinHuffmanTree.__init__(self, root)

    def encodeText(self, txt):
        """The encoded bytes, their number, and the number of padding bits at the end."""
        return BITS.encodeText(self._plain_tree().encodeText(txt))

    def decode(self, bin_array, padded_bits):
        """The text that the bytes encode."""
        return self._plain_tree().decode(BITS.decode(bin_array, padded_bits))

    def _plain_tree(self):
        """Your HuffmanTree, unless there are fewer than two leaves, which it need not handle."""
        root = self.getRoot()
        if root is None or root.isLeaf():
            return huffkit.HuffmanTree(root)
        return HuffmanTree(root)

    @staticmethod
    def load(fp):
        """The tree that `persist` saved."""
        return BinHuffmanTree(huffkit.BinHuffmanTree.load(fp).getRoot())

    def __setstate__(self, state):
        """Let `pickle.load` set the root, whatever your `__init__` calls it."""
        huffkit.BinHuffmanTree.__setstate__(self, state)
        self.__init__(huffkit.BinHuffmanTree.getRoot(self))
