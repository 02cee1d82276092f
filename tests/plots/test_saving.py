"""Trees in files. TikZ and Graphviz are run, and what they print is read back."""

import os
import shutil
import string
import subprocess
from xml.etree import ElementTree

import pytest

from huffkit import HuffkitError, HuffmanTree
from huffkit.plots import draw_tree, save_tree

# Each would end a label, or run a command, if it were not escaped.
COMMANDS = [r"\input{x}", r"\N", "&amp;", "[1cm]", "^^M", '"];x[y="', "<b>", "--", "%s"]
AWKWARD = [*string.punctuation, *COMMANDS]
SVG = "{http://www.w3.org/2000/svg}"


def tree_of(symbols):
    return HuffmanTree.fromFreqMap(dict.fromkeys(symbols, 1))


def run(folder, program, *arguments):
    if not shutil.which(program):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"there is no {program}")
    done = subprocess.run([program, *arguments], cwd=folder, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b""), done.stdout.decode(errors="replace")
    return done.stdout.decode()


def places(svg):
    """The x of each text in an SVG file."""
    texts = ElementTree.fromstring(svg).iter(f"{SVG}text")
    return {text.text: float(text.get("x", 0)) for text in texts}


@pytest.mark.slow
def test_pdflatex_prints_every_symbol_as_itself(tmp_path):
    trees = {
        "signs": tree_of(AWKWARD),
        "letters": tree_of([*"éçñßøœ“—…鯨🐋\u0301 \n\0\udc80", "", 1, "1"]),
        "bytes": tree_of(map(chr, range(256))),
        "lone": tree_of("a"),
        "empty": HuffmanTree(),
    }
    for name, tree in trees.items():
        save_tree(tree, tmp_path / f"{name}.tex", max_leaves=None)
    pictures = "".join(rf"\input{{{name}}}\newpage" for name in trees)
    (tmp_path / "all.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\pagestyle{empty}"
        rf"\begin{{document}}\pdfpagewidth=100cm {pictures}\end{{document}}",
        encoding="ascii",
    )
    run(tmp_path, "pdflatex", "-interaction=nonstopmode", "all")
    assert "Missing character" not in (tmp_path / "all.log").read_text(encoding="latin-1")
    words = run(tmp_path, "pdftotext", "-raw", "-enc", "UTF-8", "all.pdf", "-").split()
    assert {*AWKWARD, "'U+9BE8'", "'U+1F40B'", r"'\n'", "'ß'", "'1'"} - set(words) == set()


def test_dot_prints_every_symbol_as_itself_with_0_on_the_left(tmp_path):
    tree = tree_of([*AWKWARD, "é", "鯨", " ", "\n"])
    save_tree(tree, tmp_path / "tree.dot", highlight="é")
    x = places(run(tmp_path, "dot", "-Tsvg", "tree.dot"))
    assert {*AWKWARD, "é", "鯨", "␣", r"\n"} - set(x) == set()
    code = tree.getCodeTable()
    deepest = [symbol for symbol in AWKWARD if len(code[symbol]) == 6]
    assert sorted(deepest, key=x.get) == sorted(deepest, key=code.get)


@pytest.mark.parametrize("suffix", [".tex", ".dot"])
def test_the_options_of_draw_tree_apply(tmp_path, suffix):
    file = tmp_path / f"tree{suffix}"
    save_tree(tree_of("abcdefgh"), file, highlight="a", max_depth=1, title="Unused")
    source = file.read_text(encoding="utf-8").replace("\\ ", " ")
    assert "4 symbols" in source and "2 symbols" in source
    assert source.count(r"\draw[lit]") + source.count('" 0", color') == 3


def test_svg_keeps_its_text_as_text(tmp_path):
    tree = tree_of(["<b>", "&", "$x$"])
    save_tree(tree, tmp_path / "saved.svg")
    draw_tree(tree).figure.savefig(tmp_path / "drawn.svg")
    for name in ("drawn.svg", "saved.svg"):
        svg = (tmp_path / name).read_text(encoding="utf-8")
        assert {"<b>", "&", "$x$", "3 symbols, with codewords of 1 to 2 bits"} <= set(places(svg))
        assert svg.count("sans-serif") == svg.count("<text")
    assert "leads to ampersand (1)" in ElementTree.fromstring(svg).find(f"{SVG}title").text


@pytest.mark.parametrize(
    ("name", "symbols", "cause"),
    [
        ("tree.gif", "ab", r"must end in \.png, \.svg, \.pdf, \.tex or \.dot"),
        ("tree.dot", range(400), "at most 600 nodes"),
        ("tree.tex", [f"{n}{'鯨' * 20}" for n in range(64)], "too large for TeX"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, name, symbols, cause):
    (tmp_path / name).write_bytes(b"old")
    with pytest.raises(HuffkitError, match=cause):
        save_tree(tree_of(symbols), tmp_path / name, max_leaves=None)
    assert (tmp_path / name).read_bytes() == b"old"
