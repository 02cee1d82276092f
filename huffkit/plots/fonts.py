"""Find a font for each character: DejaVu Sans if it has it, and otherwise one that is installed."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import get_data_path, rcParams
from matplotlib.font_manager import (
    FontEntry,
    FontProperties,
    findfont,
    findSystemFonts,
    fontManager,
    get_font,
)
from PIL import Image

FONT = "DejaVu Sans"  # it comes with matplotlib, so a figure is the same on every machine
GENERIC_FAMILIES = {"serif", "sans-serif", "cursive", "fantasy", "monospace"}
REGULAR = 400  # the weight of a font that is neither light nor bold
EMOJI_SIZES = (109, 160)  # a bitmap font opens only at its own sizes; these are Noto's and Apple's
UNREADABLE = (OSError, RuntimeError, ValueError)  # what a damaged or unsupported font raises


def fonts_for(text: str) -> list[str]:
    """FONT, followed by the fonts that supply the characters that it lacks."""
    return list(dict.fromkeys([FONT, *filter(None, map(font_with, text.replace("\n", "")))]))


def font_with(char: str) -> str | None:
    """The first font that has this character: FONT, one in matplotlib's rcParams, or any other.

    A generic family in `font.family`, such as sans-serif, stands for its own list of fonts.
    """
    if ord(char) in _glyphs(FONT):
        return FONT
    installed = {font.name.lower() for font in fontManager.ttflist}
    settings: dict[Any, Any] = rcParams
    for family in settings["font.family"]:
        for name in settings[f"font.{family}"] if family in GENERIC_FAMILIES else [family]:
            if name.lower() in installed and ord(char) in _glyphs(name):
                return name
    return _installed_font_with(char) if char.isprintable() else None


@cache
def colour_emoji(char: str) -> Image.Image | None:
    """The picture of an emoji in a font of bitmaps, which matplotlib cannot use but Pillow can."""
    for file in _font_files():
        for size in EMOJI_SIZES if "emoji" in Path(file).name.lower() else ():
            with suppress(*UNREADABLE):
                image, missing = _rendered(char, file, size), _rendered("\U0010ffff", file, size)
                if image != missing and image.getbbox():
                    return image.crop(image.getbbox())
    return None


def _rendered(char: str, file: str, size: int) -> Image.Image:
    from PIL import ImageDraw, ImageFont  # the web site would download these for every figure

    image, font = Image.new("RGBA", (2 * size, 2 * size)), ImageFont.truetype(file, size)
    ImageDraw.Draw(image).text((0, 0), char, "black", font, embedded_color=True)
    return image


@cache
def _installed_font_with(char: str) -> str | None:
    for font in _installed_fonts():
        if ord(char) in _glyphs_in(font.fname):
            if font.weight != REGULAR:  # or matplotlib would warn that the weight is missing
                fontManager.ttflist.append(replace(font, weight=REGULAR))
            if ord(char) in _glyphs(font.name):  # a family's other files may have fewer
                return font.name
    return None


@cache
def _installed_fonts() -> list[FontEntry]:
    """One upright font of each family, those without serifs first.

    matplotlib lists the fonts only when it first runs, so we add any that were installed since.
    """
    for file in sorted(set(_font_files()) - {font.fname for font in fontManager.ttflist}):
        with suppress(*UNREADABLE):
            fontManager.addfont(file)

    def is_usable(font: FontEntry) -> bool:
        is_boxes = "lastresort" in font.name.lower().replace(" ", "")  # a box for every character
        return font.style == "normal" and not (is_boxes or font.fname.startswith(get_data_path()))

    def rank(font: FontEntry) -> tuple[int, bool, str]:
        weight = font.weight if isinstance(font.weight, int) else REGULAR
        return abs(weight - REGULAR), "Sans" not in font.name, font.name

    families: dict[str, FontEntry] = {}
    for font in sorted(filter(is_usable, fontManager.ttflist), key=rank):
        families.setdefault(font.name, font)
    return list(families.values())


@cache
def _font_files() -> list[str]:
    return sorted(findSystemFonts())


@cache
def _glyphs(family: str) -> set[int]:
    """The code points that a family has. Those of FONT must be in its bold form too."""
    weights = ["normal", "bold"] if family == FONT else ["normal"]
    files = {findfont(FontProperties(family=[family], weight=w)) for w in weights}
    return set.intersection(*map(_glyphs_in, files))


@cache
def _glyphs_in(file: str) -> set[int]:
    try:
        return set(get_font(file).get_charmap())
    except UNREADABLE:  # such as a font that has been removed since matplotlib listed it
        return set()
