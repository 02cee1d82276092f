import math
from fractions import Fraction
from functools import cache
from itertools import product

from on_paper import question_says, solution_says

from huffkit.codes.arithmetic import interval, interval_codeword
from huffkit.codes.lz77 import lz77_expand, lz77_parse
from huffkit.codes.lzw import lzw_decode, lzw_encode, lzw_steps


def written(tokens):
    return [chr(token) if isinstance(token, int) else tuple(token) for token in tokens]


def sorted_rotations(word):
    return sorted(word[i:] + word[:i] for i in range(len(word)))


def bwt(word):
    return "".join(row[-1] for row in sorted_rotations(word))


def test_1_lz77_by_hand():
    text, tokens = "abaababaababb", [*b"no", (2, 3), *b"e", (4, 5)]
    question_says("11.1", text, written(tokens))
    solution_says("11.1", written(lz77_parse(text.encode())), lz77_expand(tokens).decode())


def test_2_the_transform_and_its_inverse():
    question_says("11.2", "cocoa$", bwt("salsa$"))
    solution_says("11.2", sorted_rotations("cocoa$"), bwt("cocoa$"), "spells salsa$")
    for columns in (2, 3):
        solution_says("11.2", [row[:columns] for row in sorted_rotations("salsa$")])


def test_3_intervals():
    weights = {"a": Fraction(1, 2), "b": Fraction(1, 3), "c": Fraction(1, 6)}
    question_says("11.3", *(f"{p} for {symbol}" for symbol, p in weights.items()), "0.3")
    for message in ("b", "bc", "bca"):
        low, high = interval(message, weights)
        solution_says("11.3", f"[{low}, {high})")
    solution_says("11.3", f"width {high - low}", f"from {64.0 * low:.1f} to {64.0 * high:.1f}")
    codeword = interval_codeword(low, high)
    solution_says("11.3", f"{int(codeword, 2)} in {len(codeword)} bits: {codeword}")
    intervals = {"".join(m): interval(m, weights) for m in product("abc", repeat=3)}
    [message] = [m for m, (low, high) in intervals.items() if low <= Fraction("0.3") < high]
    solution_says("11.3", f"The message is {message}")


def adaptive_probabilities(message):
    return [Fraction(message[:i].count(s) + 1, i + 2) for i, s in enumerate(message)]


def test_4_an_adaptive_model():
    steps = adaptive_probabilities("aaba")
    solution_says("11.4", steps, f"their product is {math.prod(steps)}")
    for message in product("ab", repeat=6):
        i, j = message.count("a"), message.count("b")
        formula = Fraction(math.factorial(i) * math.factorial(j), math.factorial(i + j + 1))
        assert math.prod(adaptive_probabilities(message)) == formula
    probability = math.prod(adaptive_probabilities("a" * 1023))
    solution_says("11.4", probability, f"costs {-math.log2(probability):g} bits")


def cheapest_parse(data, literal, match, min_length):
    @cache
    def cost_from(position):
        if position == len(data):
            return 0
        ends = range(position + min_length, len(data) + 1)
        matches = [match + cost_from(end) for end in ends if data[position:end] in data[: end - 1]]
        return min([literal + cost_from(position + 1), *matches])

    return cost_from(0)


def test_5_when_greedy_is_cheapest():
    data = b"abcbcdefabcdef"
    question_says("11.5", data.decode())
    tokens = lz77_parse(data)
    greedy = sum(9 if isinstance(token, int) else 17 for token in tokens)
    assert lz77_expand([*data[:9], (6, 5)]) == data
    solution_says("11.5", written(tokens[8:]), f"for {greedy} bits")
    solution_says("11.5", f"for {cheapest_parse(data, 9, 17, 3)} bits")
    for data in map(bytes, product(b"ab", repeat=8)):
        assert len(lz77_parse(data, min_length=1)) == cheapest_parse(data, 1, 1, 1)


def test_6_lzw_by_hand():
    data, numbers = b"abcabcabcc", [2, 0, 3, 5, 1]
    question_says("11.6", data.decode(), numbers)
    steps = list(lzw_steps(data, b"abc"))
    solution_says("11.6", [step.phrase.decode() for step in steps], lzw_encode(data, b"abc"))
    solution_says("11.6", [step.added.decode() for step in steps[:-1]])
    text = lzw_decode(numbers, b"abc")
    assert lzw_encode(text, b"abc") == numbers
    ca, ac, cac, *_ = (step.added for step in lzw_steps(text, b"abc"))
    solution_says("11.6", f"{ca.decode()} phrase 3", f"{ac.decode()} phrase 4")
    solution_says("11.6", f"symbol: {cac.decode()}", f"The text is {text.decode()}")
