"""Questions on what comes after Huffman coding: LZ77, LZW and arithmetic coding."""

from fractions import Fraction
from random import Random

from huffkit.codes.arithmetic import interval
from huffkit.codes.lz77 import Match, lz77_parse
from huffkit.codes.lzw import lzw_encode
from huffkit.course.exam import Blank, Part, Question

from ._shared import by_letter


def lz77(rng: Random, practice: bool = False) -> Question | None:
    """Eighteen letters in nine tokens. Three are matches, and one of those overlaps itself.

    For practice, there are sixteen letters.
    """
    message = "".join(rng.choices("ABC", k=16 if practice else 18))
    tokens = lz77_parse(message.encode("ascii"))
    matches = [token for token in tokens if isinstance(token, Match)]
    overlapping = [match for match in matches if match.length > match.distance]
    if (len(tokens), len(matches), len(overlapping)) != (9, 3, 1):
        return None
    pieces, start = [], 0
    for token in tokens:
        end = start + (token.length if isinstance(token, Match) else 1)
        pieces.append(message[start:end])
        start = end
    parts = [
        Part(
            "Write the tokens.",
            list(map(_written, tokens)),
            [f"The text is cut as `{' '.join(pieces)}`."],
            {"one mark for each match": 3, "the literals": 1},
            lines=4,
            blanks=Blank("Tokens"),
        ),
        Part(
            "One match is longer than its distance. Which is it, and how can the decoder copy it?",
            _written(overlapping[0]),
            ["It copies one letter at a time, so it can read letters that it has just written."],
            {"the match": 1, "copies one letter at a time": 1},
            blanks={
                "Distance": Blank(value=overlapping[0].distance),
                "Length": Blank(value=overlapping[0].length),
            },
            short_task="One match is longer than its distance. Which is it?",
        ),
    ]
    text = (
        "LZ77 reads this text from left to right. At each step it writes the longest match as "
        "(distance, length), and takes the nearest if several are equally long. A match may run "
        "on into the letters that it produces. If no match has 3 letters or more, it writes one "
        "letter as a literal."
    )
    return Question("LZ77", text, {"Text": f"`{message}`"}, parts)


def _written(token: Match | int) -> str:
    return f"({token.distance}, {token.length})" if isinstance(token, Match) else chr(token)


def lzw(rng: Random, practice: bool = False) -> Question | None:
    """Two texts of ten letters in six phrases. The decoder meets a number that it lacks as yet.

    For practice, they have nine letters.
    """
    message, hidden = ("".join(rng.choices("AB", k=9 if practice else 10)) for _ in range(2))
    numbers, received = (lzw_encode(each.encode("ascii"), b"AB") for each in (message, hidden))
    is_early = any(number == place + 1 for place, number in enumerate(received[1:], start=1))
    if message == hidden or {len(numbers), len(received)} != {6} or not is_early:
        return None
    parts = [
        Part(
            "Encode the text. Which numbers are sent?",
            numbers,
            _lzw_working(message, numbers),
            {"the phrases": 1, "the dictionary": 1, "the numbers": 1},
            lines=6,
            blanks=Blank("Numbers"),
        ),
        Part(
            "The numbers are those of another text. Start with a new dictionary, and decode them.",
            f"`{hidden}`",
            [
                "A number that is not in the dictionary yet stands for the last phrase and its "
                "own first letter.",
                *_lzw_working(hidden, received),
            ],
            {"the dictionary": 1, "the number that comes early": 1, "the text": 1},
            lines=6,
            blanks=Blank("Text"),
        ),
    ]
    text = (
        "LZW starts with the dictionary A = 0, B = 1. At each step it sends the number of the "
        "longest phrase that is in the dictionary. That phrase with the next letter then gets the "
        "next free number."
    )
    return Question("LZW", text, {"Text": f"`{message}`", "Numbers": received}, parts)


def _lzw_working(message: str, numbers: list[int]) -> list[object]:
    """Say how LZW cuts a text, and what it adds to the dictionary."""
    known, phrases = ["A", "B"], []
    for number in numbers:
        phrases.append(phrase := known[number])
        message = message.removeprefix(phrase)
        known += [phrase + message[0]] if message else []
    return [f"The phrases are `{' '.join(phrases)}`. The dictionary is:", dict(enumerate(known))]


def arithmetic_coding(rng: Random, practice: bool = False) -> Question | None:
    """Three probabilities in tenths, and two messages of three symbols that do not start with A.

    For practice, two probabilities are equal.
    """
    tenths = rng.choices(range(1, 9), k=3) if practice else rng.sample(range(1, 8), 3)
    weights = by_letter(tenths)
    message, hidden = ("".join(rng.sample(list(weights), 3)) for _ in range(2))
    if sum(tenths) != 10 or {message[0], hidden[0]} != {"B", "C"}:
        return None
    if practice and len(set(tenths)) == 3:
        return None
    start, end = interval(message, weights)
    low, high = interval(hidden, weights)
    number = low + Fraction(rng.randrange(1, int(1000 * (high - low))), 1000)
    parts = [
        Part(
            "Find the interval of the message. Show the interval after each symbol.",
            _interval_text(message, weights),
            [{message[:end]: _interval_text(message[:end], weights) for end in (1, 2, 3)}],
            {"one mark for each interval": 3},
            lines=5,
            blanks={"Lower end": Blank(value=start), "Upper end": Blank(value=end)},
            short_task="Find the interval of the message.",
        ),
        Part(
            "The number lies in the interval of another message of three symbols. Decode it.",
            f"`{hidden}`",
            [
                "At each step, take the part that holds the number:",
                {hidden[:end]: _interval_text(hidden[:end], weights) for end in (1, 2, 3)},
            ],
            {"one mark for each symbol, with its working": 3},
            lines=5,
            blanks=Blank("Message"),
        ),
    ]
    text = (
        "An arithmetic coder starts with the interval [0, 1). For each symbol it divides the "
        "interval into parts for A, B and C, in that order and in proportion to the probabilities."
    )
    given = {
        "Probability": {symbol: weight / 10 for symbol, weight in weights.items()},
        "Message": f"`{message}`",
        "Number": float(number),
    }
    return Question("Arithmetic coding", text, given, parts)


def _interval_text(message: str, weights: dict[str, int]) -> str:
    low, high = interval(message, weights)
    return f"[{float(low):g}, {float(high):g})"
