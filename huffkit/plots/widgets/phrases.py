"""Step through three ways to use repeated pieces of a text: pair merging, LZ77 and LZW."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from huffkit.codes.arguments import require_instance
from huffkit.codes.lz77 import MIN_LENGTH, Match, lz77_parse
from huffkit.codes.lzw import lzw_steps
from huffkit.codes.measures import optimal_cost
from huffkit.codes.ngrams import table_bits
from huffkit.plots.widgets.drawings import Cell, Rows
from huffkit.plots.widgets.inputs import read_text, read_whole
from huffkit.plots.widgets.stepping import Step, StepPanel
from huffkit.text import counted, label

LONGEST = 60


def pair_stepper(text: str = "the whale, the white whale") -> StepPanel:
    """Byte-pair encoding of up to 60 characters, until no pair occurs twice."""
    require_instance(text, str, "a string")
    return StepPanel(_pair_merges, {"Text": text}, "pair merging")


def _pair_merges(text: str) -> Iterator[Step]:
    """Two steps for each merge. Of equally common pairs, the first in the text is taken."""
    tokens, learnt = list(read_text(text, LONGEST)), list[str]()

    def step(sentence: str, lit: list[int]) -> Step:
        row = [Cell(label(token), lit=place in lit) for place, token in enumerate(tokens)]
        return Step(
            sentence, Rows({"text": row, "learnt": [Cell(label(t), "inner") for t in learnt]})
        )

    def sizes() -> str:
        bits = f"{optimal_cost(Counter(tokens))} bits, and the table {table_bits(set(tokens))}"
        return f"The payload of {counted(len(tokens), 'token')} takes {bits}."

    yield step(f"Each character starts as a token. {sizes()}", [])
    for _ in text:
        [(pair, count)] = Counter(pairwise(tokens)).most_common(1) or [(("", ""), 0)]
        if count < 2:
            break
        starts: list[int] = []  # from the left, and without overlaps
        for place, here in enumerate(pairwise(tokens)):
            if here == pair and place - 1 not in starts:
                starts.append(place)
        found = f"The commonest pair is {label(pair[0])} then {label(pair[1])}, {count} times."
        overlap = " Some of them overlap." if len(starts) < count else ""
        yield step(found + overlap, [*starts, *(place + 1 for place in starts)])
        learnt.append("".join(pair))
        for place in reversed(starts):
            tokens[place : place + 2] = [learnt[-1]]
        merged = [place - before for before, place in enumerate(starts)]
        yield step(f"It becomes the token {label(learnt[-1])}. {sizes()}", merged)
    yield step(f"No pair occurs twice, so we stop after {counted(len(learnt), 'merge')}.", [])


def lz77_stepper(
    text: str = "she sells seashells", window: int = 16, min_length: int = MIN_LENGTH
) -> StepPanel:
    """The window, and each literal or match, for up to 60 characters."""
    require_instance(text, str, "a string")
    inputs = {"Text": text, "Window": window, "Least match": min_length}
    return StepPanel(_matches, inputs, "LZ77")


def _matches(text: str, given_window: str | int, given_length: str | int) -> Iterator[Step]:
    """A step for each token of `lz77_parse`."""
    data, _ = _as_bytes(read_text(text, LONGEST))
    window = read_whole("the window", given_window, 1, 32_768)
    least = read_whole("the least match", given_length, 1, LONGEST)
    sent: list[str] = []

    def step(sentence: str, position: int, length: int = 0, distance: int = 0) -> Step:
        """The window is blue, what has left it is grey, and what is still to come is white."""

        def cell(place: int) -> Cell:
            look = (
                "inner" if place >= position else "leaf" if place >= position - window else "faint"
            )
            is_copied = place < position and 0 <= place - (position - distance) < length
            foot = "▲" if place == position else " "
            lit = is_copied or 0 <= place - position < length
            return Cell(label(text[place]), look, lit=lit, foot=foot)

        tokens = [
            Cell(token, "inner", lit=bool(length) and n == len(sent))
            for n, token in enumerate(sent, start=1)
        ]
        return Step(sentence, Rows({"text": list(map(cell, range(len(text)))), "sent": tokens}))

    yield step(f"The window, in blue, will hold the last {counted(window, 'character')}.", 0)
    position = 0
    for token in lz77_parse(data, window, least):
        distance, length = token if isinstance(token, Match) else (0, 1)
        piece = label(text[position : position + length])
        sent.append(f"({distance}, {length})" if distance else piece)
        sentence = f"No match of {least} or more starts in the window: send the literal {piece}."
        if distance:
            sentence = f"{piece} also starts {distance} back: send the match {sent[-1]}."
            sentence += " The copy runs on into itself." if length > distance else ""
        yield step(sentence, position, length, distance)
        position += length
    yield step(f"{counted(len(text), 'character')} became {counted(len(sent), 'token')}.", position)


def lzw_stepper(text: str = "abababab") -> StepPanel:
    """The dictionary, and each number that is sent, for up to 40 characters."""
    require_instance(text, str, "a string")
    return StepPanel(_phrases, {"Text": text}, "LZW")


def _phrases(text: str) -> Iterator[Step]:
    """A step for each of `lzw_steps`. The dictionary starts with the text's own characters."""
    data, alphabet = _as_bytes(read_text(text, longest=40))
    phrases, sent = list(alphabet), list[int]()

    def step(sentence: str, start: int, end: int, lit: tuple[int, ...] = ()) -> Step:
        rows = {
            "text": [
                Cell(label(char), "faint" if place < start else "inner", lit=start <= place < end)
                for place, char in enumerate(text)
            ],
            "dictionary": [
                Cell(label(p), note=str(n), lit=n in lit) for n, p in enumerate(phrases)
            ],
            "sent": [Cell(str(number), "inner") for number in sent],
        }
        return Step(sentence, Rows(rows))

    yield step("The dictionary starts with each different character.", 0, 0)
    start = 0
    for phrase, number, added in lzw_steps(data, bytes(range(len(alphabet)))):
        end = start + len(phrase)
        sent.append(number)
        sentence = f"The longest known phrase is {label(text[start:end])}: send {number}."
        if added:
            phrases.append(text[start : end + 1])
            sentence += f" Add {label(phrases[-1])} as number {len(phrases) - 1}."
        yield step(sentence, start, end, (number, len(phrases) - 1) if added else (number,))
        start = end
    summary = f"{counted(len(text), 'character')} became {counted(len(sent), 'number')}."
    yield step(f"{summary} The decoder builds the same dictionary from them.", start, start)


def _as_bytes(text: str) -> tuple[bytes, list[str]]:
    """Give each character one byte, its place in the sorted alphabet, and return both."""
    alphabet = sorted(set(text))
    return bytes(map(alphabet.index, text)), alphabet
