from itertools import product
from random import Random

import pytest

from huffkit.codes.lzw import first_phrases, lzw_decode, lzw_encode, lzw_steps
from huffkit.errors import HuffkitError


def test_an_example_worked_by_hand():
    steps = list(lzw_steps(b"banana_bandana", b"abdn_"))
    assert b" ".join(step.phrase for step in steps) == b"b a n an a _ ba n d ana"
    assert [step.number for step in steps] == [1, 0, 3, 6, 0, 4, 5, 3, 2, 8]
    assert [step.added for step in steps] == [*b"ba an na ana a_ _b ban nd da".split(), None]


def test_a_number_can_be_used_as_soon_as_it_is_made():
    assert lzw_encode(b"a" * 10) == [97, 256, 257, 258]
    assert lzw_decode([97, 256, 257, 258]) == b"a" * 10
    assert lzw_decode([0, 1, 2, 4, 1], b"ab") == b"abababab"


def test_each_phrase_is_the_longest_in_the_dictionary():
    for data in map(bytes, product(b"ab", repeat=8)):
        phrases, rest = first_phrases(b"ab"), data
        for phrase, number, added in lzw_steps(data, b"ab"):
            assert phrase == phrases[number] == max(filter(rest.startswith, phrases), key=len)
            rest = rest.removeprefix(phrase)
            assert added == (phrase + rest[:1] if rest else None)
            phrases.append(added)
        assert lzw_decode(lzw_encode(data, b"ab"), b"ab") == data


@pytest.mark.parametrize(
    "data", [b"", b"\0", "鯨é".encode() * 9, Random(1).randbytes(3000)], ids=len
)
def test_any_bytes_come_back(data):
    assert lzw_decode(lzw_encode(data)) == data
    assert lzw_decode(lzw_encode(data, alphabet=data), alphabet=data) == data


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lzw_encode("abc"), r"text.encode\(\)"),
        (lambda: lzw_encode(b"abc", b"ab"), "b'c' is not in the alphabet"),
        (lambda: lzw_decode(None), "list of phrase numbers"),
        (lambda: lzw_decode([256]), "from 0 to 255, not 256"),
        (lambda: lzw_decode([97, 257]), "from 0 to 256, not 257"),
        (lambda: lzw_decode([97, -1]), "not -1"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(HuffkitError, match=message):
        call()
