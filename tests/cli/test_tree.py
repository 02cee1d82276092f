import pytest
from matplotlib.figure import Figure

PRINTED = r"""symbol  weight  codeword  length
a            3  0              1
␣            1  10             2
\n           2  11             2

(6)
├─0─ a (3)
└─1─ (3)
     ├─0─ ␣ (1)
     └─1─ \n (2)

characters      6 (3 different)
cost in bits    9
average length  1.500
entropy         1.459
"""


@pytest.fixture
def text(tmp_path):
    (tmp_path / "text.txt").write_bytes(b"a a\na\n")
    return tmp_path / "text.txt"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_it_prints_the_table_and_the_tree(huffkit_command, text, encoding, newline):
    text.write_text("a a\na\n", encoding=encoding, newline=newline)
    assert huffkit_command("tree", text).stdout == PRINTED
    assert huffkit_command("tree", "-", stdin=text.read_bytes()).stdout == PRINTED


def test_an_encoding_can_be_named(huffkit_command, text):
    text.write_text("кит", encoding="koi8-r")
    assert "─ к (1)" in huffkit_command("tree", text, "--encoding", "koi8-r").stdout


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("t.png", b"\x89PNG"),
        ("t.SVG", b"<?xml"),
        ("t.pdf", b"%PDF"),
        ("t.tex", b"% Needs"),
        ("t.dot", b"digraph"),
    ],
)
def test_it_draws(huffkit_command, text, name, mark):
    assert huffkit_command("tree", text, "-o", text.with_name(name)).exit_code == 0
    assert text.with_name(name).read_bytes().startswith(mark)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--highlight", r"\n"], r"The codeword for \n is 11"),
        (["--highlight", " "], "The codeword for ␣ is 10"),
        (["--max-leaves", 2], ">2 symbols<"),
        (["--max-depth", 1], ">2 symbols<"),
    ],
)
def test_options_change_the_picture(huffkit_command, text, options, words):
    huffkit_command("tree", text, "-o", text.with_name("t.svg"), *options)
    assert words in text.with_name("t.svg").read_text(encoding="utf-8")


def test_a_failed_drawing_leaves_the_old_picture(huffkit_command, text, monkeypatch):
    def fill_the_disk(figure, file, **options):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Figure, "savefig", fill_the_disk)
    picture = text.with_name("t.png")
    picture.write_bytes(b"old")
    assert "No space left" in huffkit_command("tree", text, "-o", picture).stderr
    assert picture.read_bytes() == b"old"
    assert sorted(text.parent.iterdir()) == [picture, text]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("missing.txt", 1, "cannot read missing.txt"),
        ("empty.png", 1, "empty.png is empty"),
        ("empty.png -o empty.png", 1, "would replace"),
        ("text.txt -o t.bmp", 1, "must end in .png"),
        ("text.txt -o nowhere/t.png", 1, "cannot write"),
        ("text.txt -o t.png --highlight z", 1, "'z' is not in the tree"),
        ("text.txt --max-depth 2", 2, "needs -o"),
    ],
)
def test_bad_input_gets_one_line(huffkit_command, text, monkeypatch, words, status, message):
    monkeypatch.chdir(text.parent)
    text.with_name("empty.png").touch()
    result = huffkit_command("tree", *words.split())
    assert (result.exit_code, result.stdout) == (status, "")
    [line] = result.stderr.splitlines()
    assert message in line
