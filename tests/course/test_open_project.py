"""The open project of beyond_huffman: its three steps, and each of its rules."""

import re
import sys
from dataclasses import replace
from itertools import combinations
from types import ModuleType

import pytest

from huffkit.course import built_in, run_part
from huffkit.course.checking.catalogue import BUILT_IN
from huffkit.course.content import load_module

CHECKS = load_module(BUILT_IN / "beyond_huffman.py")
CHAPTERS, CLOSE = CHECKS.CHAPTERS, CHECKS.CLOSE
chapter_bytes, rival_sizes = CHECKS.chapter_bytes, CHECKS.rival_sizes

PART = built_in("beyond_huffman")["project"]

# A context model as a student would write it. WEIGHTS[k] is what a sighting of order k adds.
CONTEXT_MODEL = """
from collections import Counter, defaultdict
from huffkit.codes.arithmetic import slice_of, symbol_at

def predict(seen, history, alphabet):
    counts = dict.fromkeys(alphabet, 1)
    for order, weight in WEIGHTS.items():
        for byte, count in seen[order, history[len(history) - order :]].items():
            counts[byte] += weight * count
    return counts

def learn(seen, history, byte):
    for order in WEIGHTS:
        seen[order, history[len(history) - order :]][byte] += 1

def new_model():
    return defaultdict(Counter)

def compress(data):
    seen, low, width, scale = new_model(), 0, 1, 1
    alphabet = sorted(set(data)) if SENDS_ALPHABET else range(256)
    for i, byte in enumerate(data):
        counts = predict(seen, data[:i], alphabet)
        (start, size), total = slice_of(byte, counts), sum(counts.values())
        low, width, scale = low * total + width * start, width * size, scale * total
        learn(seen, data[:i], byte)
    n = (scale // width).bit_length() // 8 + 1
    table = sum(1 << byte for byte in alphabet).to_bytes(32) if SENDS_ALPHABET else b""
    return len(data).to_bytes(2) + table + (-(-low * 256**n // scale)).to_bytes(n)

def decompress(blob):
    seen, data, code, alphabet = new_model(), b"", blob[2:], range(256)
    if SENDS_ALPHABET:
        code, alphabet = code[32:], [b for b in alphabet if int.from_bytes(code[:32]) >> b & 1]
    top, bottom = int.from_bytes(code), 256 ** len(code)
    for _ in range(int.from_bytes(blob[:2])):
        counts = predict(seen, data, alphabet)
        top *= sum(counts.values())
        byte = symbol_at(top // bottom, counts)
        start, size = slice_of(byte, counts)
        top, bottom = top - start * bottom, bottom * size
        learn(seen, data, byte)
        data += bytes([byte])
    return data

WEIGHTS, SENDS_ALPHABET = {1: 32}, False
"""


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch, novel):
    monkeypatch.chdir(tmp_path)


def notebook(source):
    namespace = {"__name__": "answers", "In": [source]}  # "notebook" is a package of Jupyter's
    exec(compile(source, "<cell>", "exec"), namespace)
    return namespace


def mark(source, seed=0):
    return run_part(PART, notebook(source), seed)


def pair(compress, decompress, before=""):
    return f"{before}\ndef compress(data): {compress}\ndef decompress(blob): {decompress}\n"


def assert_disqualified(source, reason):
    result = mark(source)
    assert (result["status"], result["points"]) == ("borrowed", 0), result["feedback"]
    assert reason in result["feedback"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "points", "next_rival"),
    [
        ("WEIGHTS = {1: 32}", 10, "gzip"),
        ("WEIGHTS, SENDS_ALPHABET = {1: 8}, True", 20, "bzip2"),
        ("WEIGHTS = {0: 1, 1: 32, 2: 512}", 30, None),
    ],
)
def test_following_each_hint_earns_the_next_step(settings, points, next_rival):
    result = mark(CONTEXT_MODEL + settings)
    assert result["points"] == points, result["feedback"]
    assert (f"to beat {next_rival}" in result["feedback"]) == bool(next_rival)
    sizes = r"Chapters .*: yours [\d,]+; plain Huffman [\d,]+; gzip [\d,]+; bzip2 [\d,]+\."
    assert re.search(sizes, result["feedback"])


def test_the_seed_picks_the_chapters_and_the_sizes_are_theirs():
    picked = set()
    for seed in range(4):
        feedback = mark(pair("return data", "return blob"), seed)["feedback"]
        *chapters, yours = re.search(
            r"Chapters (\d+) and (\d+).* yours ([\d,]+)", feedback
        ).groups()
        assert yours == f"{sum(len(chapter_bytes(int(number))) for number in chapters):,}"
        picked.add(tuple(chapters))
    assert len(picked) > 1


@pytest.mark.slow
def test_a_close_result_is_decided_on_all_the_chapters():
    """This order 1 model is a little worse than gzip, by a margin that varies with the chapter."""
    source = CONTEXT_MODEL + "WEIGHTS, SENDS_ALPHABET = {1: 2}, True"
    compress = notebook(source)["compress"]
    size = sum(len(compress(chapter_bytes(number))) for number in CHAPTERS)
    expected = f"yours {size:,}; plain Huffman {rival_sizes(CHAPTERS)['plain Huffman']:,}"
    assert f"Chapters 5, 11, 14 and 52, in bytes: {expected}" in mark(source)["feedback"]


@pytest.mark.parametrize("settings", ["{1: 32}, False", "{1: 8}, True", "{0: 1, 2: 512}, False"])
def test_no_pair_of_chapters_is_far_enough_from_all_four_to_change_a_mark(settings):
    compress = notebook(f"{CONTEXT_MODEL}WEIGHTS, SENDS_ALPHABET = {settings}")["compress"]
    sizes = {number: len(compress(chapter_bytes(number))) for number in CHAPTERS}

    def ratios(chapters):
        return [sum(map(sizes.get, chapters)) / rival for rival in rival_sizes(chapters).values()]

    for chapters in combinations(CHAPTERS, 2):
        assert ratios(chapters) == pytest.approx(ratios(CHAPTERS), abs=CLOSE / 2)


# Each leaves only the first byte behind, which is too little for the counting argument to notice.
HIDING_PLACES = {
    "kept": ("", "global kept; kept = data[:1]", "kept"),
    "table": ("table = {}", "table['a'] = data[:1]", "table['a']"),
    "nested": ("nested = ({'a': []},)", "nested[0]['a'].append(data[:1])", "nested[0]['a'][-1]"),
    "compress": ("", "compress.first = data[:1]", "compress.first"),
    "Box": ("class Box: pass", "Box.first = data[:1]", "Box.first"),
    "box": ("class B: __slots__ = ['x']\nbox = B()", "box.x = data[:1]", "box.x"),
    "first": (
        "def make(first=None):\n"
        "    def put(x): nonlocal first; first = x\n"
        "    return put, lambda: first\n"
        "put, get = make()",
        "put(data[:1])",
        "get()",
    ),
    "shelf": ("def shelf(items=[]): return items", "shelf().append(data[:1])", "shelf()[-1]"),
    "cached": (
        "from functools import cache\n@cache\ndef cached(): return []",
        "cached().append(data[:1])",
        "cached()[-1]",
    ),
    "hidden": ("import math", "math.hidden = data[:1]", "math.hidden"),
    "grid": (
        "import numpy\ngrid = numpy.full(1, -1)",
        "grid[0] = data[0] if data else -1",
        "bytes(b for b in grid.tolist() if b >= 0)",
    ),
}


@pytest.mark.parametrize("name", HIDING_PLACES)
def test_state_kept_in_a_variable_is_named(name):
    before, put, get = HIDING_PLACES[name]
    source = pair(f"{put}; return data[1:]", f"return {get} + blob", before)
    assert_disqualified(source, f"works only with what compress left in `{name}`")


def test_state_kept_in_an_imported_file_is_named(monkeypatch):
    helper = ModuleType("helper")
    vars(helper).update(__file__="helper.py", kept=[])
    monkeypatch.setitem(sys.modules, "helper", helper)
    put, get = "helper.kept.append(data[:1]); return data[1:]", "return helper.kept[-1] + blob"
    assert_disqualified(pair(put, get, "import helper"), "left in `kept`")


def test_state_kept_out_of_sight_is_caught_by_counting():
    before = "import queue\nhidden = queue.SimpleQueue()"
    source = pair("hidden.put(data[:9]); return data[9:]", "return hidden.get() + blob", before)
    assert_disqualified(source, "turned 64 random bytes into 55")


def test_state_kept_only_for_long_data_earns_nothing():
    put = "global kept; kept = data; return data if len(data) < 300 else bytes(300)"
    result = mark(pair(put, "return blob if len(blob) < 300 else kept"))
    assert result["points"] == 0
    assert "compress changed `kept`" in result["feedback"]


def test_harmless_state_is_allowed_and_is_left_as_it_was():
    before = "import zlib\nfrom functools import cache\nlog = [1]\n@cache\ndef one(): return 1"
    put = "import colorsys; log.append(zlib.crc32(data) * one()); return data"
    namespace = notebook(pair(put, "return blob * one()", before))
    assert "to beat plain Huffman" in run_part(PART, namespace)["feedback"]
    assert namespace["log"] == [1]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (pair("return z.compress(data)", "return z.decompress(blob)", "import zlib as z"), "zlib"),
        ("from gzip import compress, decompress", "uses zlib"),
        ("from bz2 import compress, decompress", "uses bz2"),
        (pair("import lzma; return lzma.compress(data)", "pass"), "uses lzma"),
        (pair("return codecs.encode(data, 'bz2')", "pass", "import codecs"), "uses bz2"),
        ("import zlib, functools\ncompress = functools.partial(zlib.compress)", "uses zlib"),
        (pair("return data", "__import__('zlib').compressobj(); return blob"), "decompress uses"),
        (pair("open('f', 'wb').close(); return data", "return blob"), "opened a file"),
        (pair("Path('f').touch(); return data", "pass", "from pathlib import Path"), "a file"),
        ("from huffkit import compress, decompress", "the library's own compress"),
        (
            "from huffkit.codes.ppm import ppm_encode as compress, ppm_decode as decompress",
            "the library's own ppm_encode",
        ),
        (pair("moby_dick(5); return data", "pass", "from huffkit.datasets import *"), "the novel"),
    ],
)
def test_other_compressors_and_files_earn_nothing(source, reason):
    assert_disqualified(source, reason)


def test_a_model_trained_on_the_novel_earns_nothing():
    trained = """
def new_model():
    seen = defaultdict(Counter)
    for i, byte in enumerate(PASTED):
        learn(seen, PASTED[:i], byte)
    return seen
"""
    source = f"{CONTEXT_MODEL}PASTED = {chapter_bytes(1)[:1000]!r}{trained}"
    assert_disqualified(source, "already knows the novel")


def test_a_list_of_the_chapters_earns_nothing():
    source = pair(
        "return bytes([known.index(data)]) if data in known else b'?' + data",
        "return blob[1:] if blob[:1] == b'?' else known[blob[0]]",
        f"known = {list(map(chapter_bytes, CHAPTERS))!r}",
    )
    assert_disqualified(source, "already knows the novel")


def test_a_missing_decompress_is_named():
    assert "no function called decompress" in mark("def compress(data): return data")["feedback"]


def test_an_endless_loop_is_stopped_and_the_profiler_is_restored():
    short = replace(PART, checks=[replace(PART.checks[0], steps=10_000), *PART.checks[1:]])
    result = run_part(short, notebook(pair("return data", "\n    while True: blob += b''")))
    assert result["points"] == 0
    assert "was stopped" in result["feedback"]
    assert sys.getprofile() is None
