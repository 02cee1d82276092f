"""Step through a text as it becomes bits, bytes and padding."""

from collections import Counter
from collections.abc import Iterator, Mapping

from huffkit.codes.arguments import require_instance
from huffkit.codes.vocabulary import Code, Weights
from huffkit.plots.widgets.drawings import Cell, Rows
from huffkit.plots.widgets.inputs import by_label, read_text, read_weights
from huffkit.plots.widgets.stepping import Step, StepPanel
from huffkit.text import counted, label
from huffkit.trees import BinHuffmanTree, HuffmanTree


def packing_stepper(text: str = "ABRACADABRA", other: str | Weights = "") -> StepPanel:
    """Up to 30 characters as bits, bytes and padding, and their cost under the tree of `other`."""
    require_instance(text, str, "a string")
    require_instance(other, str | Mapping, "a string or a dict of weights")
    return StepPanel(_packing, {"Text": text, "Other text": other}, "the packing of a text")


def _packing(text: str, other: str | Weights) -> Iterator[Step]:
    """A step for each character, for the padding, for each byte and for the other tree."""
    tree = BinHuffmanTree.fromText(read_text(text, longest=30))
    code, (data, size, padding) = tree.getCodeTable(), tree.encodeText(text)
    bits = "".join(code[char] for char in text)
    padded = bits + "0" * padding
    groups = [padded[start : start + 8] for start in range(0, len(padded), 8)]

    def step(sentence: str, chars: int, made: int = 0, lit: str = "") -> Step:
        """Show so many characters encoded, and so many bytes made. `lit` names what is newest."""
        sent = "".join(code[char] for char in text[:chars])
        letters = [Cell(label(char), foot=code[char]) for char in text[:chars]]
        eights = [Cell(sent[start : start + 8], "inner") for start in range(0, len(sent), 8)]
        values = [Cell(str(byte), foot=f"{byte:08b}") for byte in data[:made]]
        if lit == "text":
            letters[-1].lit = True
        elif padding and chars:
            eights.append(Cell("0" * padding, "faint", foot="padding", lit=lit == "padding"))
        if lit == "byte":
            eights[made - 1].lit = values[-1].lit = True
        letters += [Cell(label(char), "faint", foot=code[char]) for char in text[chars:]]
        return Step(sentence, Rows({"text": letters, "bits": eights, "bytes": values}))

    yield step("The text's own Huffman tree gives each character a codeword.", 0)
    for count, char in enumerate(text, start=1):
        so_far = counted(sum(len(code[each]) for each in text[:count]), "bit")
        yield step(f"{label(char)} becomes {code[char]}, which makes {so_far}.", count, lit="text")
    fill = f"so the last byte needs {counted(padding, 'bit') if padding else 'no bits'} of padding"
    yield step(f"A byte holds 8 bits and there are {len(bits)}, {fill}.", len(text), lit="padding")
    for count, (group, byte) in enumerate(zip(groups, data, strict=True), start=1):
        made = f"The first bit is worth 1, so {group} is read backwards: {byte:08b} is {byte}."
        yield step(made, len(text), count, lit="byte")
    before = counted(len(text.encode("utf-8", "surrogatepass")), "byte")
    yield step(f"{before} of UTF-8 became {size}, not counting the tree.", len(text), size)
    if other:
        yield _under_another_tree(text, code, other)


def _under_another_tree(text: str, own: Code, other: str | Weights) -> Step:
    weights = Counter(by_label(read_weights(other, most=300, longest=100_000, least=1), own))
    remark = ""
    if missing := [char for char in own if char not in weights]:
        weights.update([*weights, *missing])
        remark = f" It lacks {' '.join(map(label, missing))}, so 1 was added to every count."
    codes = {"own tree": own, "other tree": HuffmanTree.fromFreqMap(weights).getCodeTable()}
    mine, theirs = (sum(len(code[char]) for char in text) for code in codes.values())
    rows = {
        name: [Cell(label(c), foot=code[c], lit=len(code[c]) > len(own[c])) for c in text]
        for name, code in codes.items()
    }
    costs = f"The other text's tree needs {counted(theirs, 'bit')}, and the text's own {mine}."
    return Step(costs + remark, Rows(rows))
