"""Answers to try on the checks. Each takes the place of the master's answer to its part."""

import heapq
from functools import reduce

import huffkit
from huffkit import HuffmanTreeNode
from huffkit.trees import merge_steps, walk


def weight(node):
    return node.getWeight()


def parent(symbols, total, left=None, right=None):
    node = HuffmanTreeNode(symbols, total)
    node.setLeftChild(left)
    node.setRightChild(right)
    return node


def union(x, y):
    return x.getSymbols() | y.getSymbols()


def code_of(tree):
    return {min(node.getSymbols()): path for path, node in walk(tree.getRoot()) if node.isLeaf()}


def child(node, bit):
    return node.getLeftChild() if bit == "0" else node.getRightChild()


def grows_the_left_set(x, y):
    symbols = x.getSymbols()
    symbols |= y.getSymbols()
    return parent(symbols, weight(x) + weight(y), x, y)


def with_a_heap(cls, nodes):
    heap = [(weight(node), -place, node) for place, node in enumerate(nodes)]
    heapq.heapify(heap)
    for place in range(len(nodes), 2 * len(nodes) - 1):
        node = cls.mergeTwoNodes(heapq.heappop(heap)[2], heapq.heappop(heap)[2])
        heapq.heappush(heap, (weight(node), -place, node))
    return cls(heap[0][2])


def recursive_and_heavier_left(cls, nodes):
    if len(nodes) == 1:
        return cls(root=nodes.pop())
    nodes.sort(key=weight, reverse=True)
    nodes.append(cls.mergeTwoNodes(nodes.pop(-2), nodes.pop()))
    return recursive_and_heavier_left(cls, nodes)


def sorts_only_once(cls, nodes):
    return cls(reduce(cls.mergeTwoNodes, sorted(nodes, key=weight)))


def heap_without_tie_breaker(cls, nodes):
    heap = sorted((weight(node), node) for node in nodes)
    while len(heap) > 1:
        node = cls.mergeTwoNodes(heapq.heappop(heap)[1], heapq.heappop(heap)[1])
        heapq.heappush(heap, (weight(node), node))
    return cls(heap[0][1])


def one_node_a_weight(cls, nodes):
    forest = {weight(node): node for node in nodes}
    while len(forest) > 1:
        node = cls.mergeTwoNodes(forest.pop(min(forest)), forest.pop(min(forest)))
        forest[weight(node)] = node
    return cls(*forest.values())


def never_removes(cls, nodes):
    while len(nodes) > 1:
        nodes.append(cls.mergeTwoNodes(*sorted(nodes, key=weight)[:2]))
    return cls(nodes[0])


def recursive_path(self, s, node=None):
    node = node or self.getRoot()
    if node.isLeaf():
        return {min(node.getSymbols()): ""}[s]
    bit = "1" if s in node.getRightChild().getSymbols() else "0"
    return bit + recursive_path(self, s, child(node, bit))


def moves_the_root(self, s):
    codeword = code_of(self)[s]
    self.__init__(reduce(child, codeword, self.getRoot()))
    return codeword


def adds_in_a_loop(self, txt):
    bits = ""
    for symbol in txt:
        print(symbol)
        bits += self.encodeSymbol(symbol)
    return bits


def gives_the_lighter_child_0(self, s):
    node, bits = self.getRoot(), ""
    while not node.isLeaf():
        children = sorted([node.getLeftChild(), node.getRightChild()], key=lambda n: n.getWeight())
        bit = int(s in children[1].getSymbols())
        node, bits = children[bit], bits + str(bit)
    return bits


def keeps_old_bits(self, txt):
    self.bits = getattr(self, "bits", "") + adds_in_a_loop(self, txt)
    return self.bits


def by_table(self, bits):
    symbols, text, word = {path: s for s, path in code_of(self).items()}, "", ""
    for bit in bits:
        word += bit
        if word in symbols:
            text, word = text + symbols[word], ""
    return text


def recursive_walk(self, bits, node=None):
    node = node or self.getRoot()
    if node.isLeaf():
        return min(node.getSymbols()) + recursive_walk(self, bits)
    return recursive_walk(self, bits[1:], child(node, bits[0])) if bits else ""


def drops_the_last_symbol(self, bits):
    node, text = self.getRoot(), ""
    for bit in bits:
        if node.isLeaf():
            node, text = self.getRoot(), text + min(node.getSymbols())
        node = child(node, bit)
    return text


def compares_bits_with_numbers(self, bits):
    node, text = self.getRoot(), ""
    for bit in bits:
        node = node.getLeftChild() if bit == 0 else node.getRightChild()
        if node.isLeaf():
            node, text = self.getRoot(), text + min(node.getSymbols())
    return text


def pops_the_symbol(self, bits):
    node, text = self.getRoot(), ""
    for bit in bits:
        if (node := child(node, bit)).isLeaf():
            node, text = self.getRoot(), text + node.getSymbols().pop()
    return text


def ours(tree):
    return huffkit.HuffmanTree(tree.getRoot())


def from_merge_steps(cls, nodes):
    steps = merge_steps({min(node.getSymbols()): weight(node) for node in nodes})
    return cls(steps[-1].parent if steps else nodes[0])


RIGHT = {
    "getRoot": [
        lambda self: self._HuffmanTree__root,
        lambda self: next(iter(vars(self).values())),
    ],
    "mergeTwoNodes": [
        staticmethod(lambda x, y: parent(union(x, y), weight(x) + weight(y), y, x)),
        lambda x, y: parent([*x.getSymbols(), *y.getSymbols()], sum(map(weight, (x, y))), x, y),
    ],
    "fromListOfHuffmanTreeNodes": [
        classmethod(with_a_heap),
        classmethod(recursive_and_heavier_left),
    ],
    "encodeSymbol": [recursive_path, lambda self, s: code_of(self)[s]],
    "encodeText": [adds_in_a_loop, lambda self, txt: txt.translate(str.maketrans(code_of(self)))],
    "decode": [by_table, recursive_walk],
}

WRONG = {
    "getRoot": [
        lambda self: self,
        lambda self: self.root,
        lambda self: print(self._HuffmanTree__root),
        lambda self: self._HuffmanTree__root or HuffmanTreeNode(),
    ],
    "mergeTwoNodes": [
        grows_the_left_set,
        lambda x, y: parent(union(x, y), weight(x) + weight(y)),
        lambda x, y: parent(union(x, y), max(weight(x), weight(y)), x, y),
        lambda x, y: parent(x.getSymbols() & y.getSymbols(), weight(x) + weight(y), x, y),
    ],
    "fromListOfHuffmanTreeNodes": [
        classmethod(sorts_only_once),
        classmethod(heap_without_tie_breaker),
        classmethod(one_node_a_weight),
        classmethod(never_removes),
        classmethod(lambda cls, nodes: with_a_heap(cls, nodes).getRoot()),
    ],
    "encodeSymbol": [
        moves_the_root,
        gives_the_lighter_child_0,
        lambda self, s: code_of(self)[s][::-1],
        lambda self, s: code_of(self)[s].lstrip("0"),
        lambda self, s: [int(bit) for bit in code_of(self)[s]],
    ],
    "encodeText": [
        keeps_old_bits,
        lambda self, txt: " ".join(map(self.encodeSymbol, txt)),
        lambda self, txt: adds_in_a_loop(self, txt.strip()),
        lambda self, txt: adds_in_a_loop(self, txt.lower()),
    ],
    "decode": [
        drops_the_last_symbol,
        pops_the_symbol,
        compares_bits_with_numbers,
        lambda self, bits: list(by_table(self, bits)),
        lambda self, bits: by_table(self, bits)[:1],
    ],
}

BORROWED = {
    "getRoot": [huffkit.HuffmanTree.getRoot],
    "mergeTwoNodes": [huffkit.HuffmanTree.mergeTwoNodes],
    "fromListOfHuffmanTreeNodes": [
        huffkit.HuffmanTree.fromListOfHuffmanTreeNodes,
        classmethod(from_merge_steps),
    ],
    "encodeSymbol": [
        lambda self, s: ours(self).encodeSymbol(s),
        lambda self, s: ours(self).getCodeTable()[s],
    ],
    "encodeText": [lambda self, txt: ours(self).encodeText(txt)],
    "decode": [
        lambda self, bits: ours(self).decode(bits),
        lambda self, bits: "".join(ours(self).decodeSymbols(bits)),
    ],
}

HINTED = {"decode": [(compares_bits_with_numbers, "digit_compared_with_number")]}
