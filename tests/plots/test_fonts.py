"""Labels in a script that DejaVu Sans lacks, with a font of one character that is made here."""

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import get_data_path, rc_context
from matplotlib.font_manager import findSystemFonts, fontManager

from huffkit import HuffmanTree
from huffkit.plots import draw_lengths, draw_tree, fonts
from huffkit.plots.alt_text import alt_text
from huffkit.plots.lettering import text_width
from huffkit.plots.style import pixels, png

pytestmark = pytest.mark.filterwarnings("error")  # matplotlib warns of a missing glyph


@pytest.fixture
def install(monkeypatch):
    """A function that makes some files the machine's only fonts, unknown to matplotlib's list."""

    def forget():
        for function in vars(fonts).values():
            getattr(function, "cache_clear", lambda: None)()

    def install(*files):
        own = [font for font in fontManager.ttflist if font.fname.startswith(get_data_path())]
        monkeypatch.setattr(fontManager, "ttflist", own)
        monkeypatch.setattr(fonts, "findSystemFonts", lambda: list(map(str, files)))
        forget()

    yield install
    forget()


def font_file(folder, name, width, weight=400):
    """Make a font whose 你 is a triangle so many ems wide."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((1500, 700))
    pen.lineTo((3000, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "ni"])
    font.setupCharacterMap({ord("你"): "ni"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "ni": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (500, 0), "ni": (1000 * width, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": name, "styleName": "Regular"})
    font.setupOS2(usWeightClass=weight)
    font.setupPost()
    font.save(path := folder / f"{name}.ttf")
    return path


def test_an_installed_font_is_used_without_being_named(install, tmp_path, caplog):
    (tmp_path / "damaged.ttf").write_bytes(b"not a font")
    install(tmp_path / "damaged.ttf", font_file(tmp_path, "Medium Ni", 2, weight=500))
    tree = HuffmanTree.fromText("你你好a")
    assert text_width("你", 10) == pytest.approx(20, rel=0.1)
    for ax in [draw_tree(tree, highlight="你"), draw_lengths(tree, title="你")]:
        png(ax)
        labels = " ".join(text.get_text() for text in ax.texts)
        assert "你" in ax.get_title() and "你" in labels and r"\u597d" in labels
    assert caplog.text == ""


def test_with_no_font_a_character_is_an_escape_but_the_alt_text_is_the_same(install):
    install()
    ax = draw_tree(HuffmanTree.fromText("你你🐋"), highlight="你")
    png(ax)
    assert {r"\u4f60", r"\U0001f40b"} <= {text.get_text() for text in ax.texts}
    assert ax.get_title() == r"The codeword for \u4f60 is 1"
    assert alt_text(ax).startswith("The codeword for 你 is 1. 0 leads to 🐋 (1)")


def test_an_emoji_is_drawn_from_a_font_of_coloured_bitmaps(install):
    files = [file for file in findSystemFonts() if file.endswith("NotoColorEmoji.ttf")]
    if not files:
        pytest.skip("Noto Color Emoji is not installed")
    install(*files)
    image = pixels(draw_tree(HuffmanTree.fromText("🥦a")), dpi=100)
    counts = image.getcolors(image.width * image.height)
    assert sum(n for n, (red, green, blue, _) in counts if green > max(red, blue) + 20) > 100
    assert fonts.colour_emoji("你") is None


@pytest.mark.parametrize(
    "settings",
    [
        {"font.family": ["DejaVu Sans", "Wide Ni"]},
        {"font.sans-serif": ["Not Installed", "DejaVu Sans", "Wide Ni"]},
    ],
)
def test_a_configured_font_comes_first(settings, install, tmp_path):
    install(font_file(tmp_path, "Narrow Ni", 1))
    fontManager.addfont(font_file(tmp_path, "Wide Ni", 3))
    with rc_context(settings):
        assert text_width("你", 10) == pytest.approx(30, rel=0.1)
