"""`huffkit tree`: the Huffman tree of a text file, as text or as a picture."""

from pathlib import Path
from typing import Any

import click

from huffkit.cli.inputs import encoding_option, is_input, name_of, read_input
from huffkit.codes.measures import average_length, cost, entropy
from huffkit.errors import HuffkitError
from huffkit.text import label
from huffkit.trees import HuffmanTree


@click.command()
@click.argument("file")
@click.option(
    "-o",
    "--out",
    "picture",
    type=click.Path(path_type=Path),
    metavar="PICTURE",
    help="Draw the tree in this .png, .svg, .pdf, .tex (TikZ) or .dot (Graphviz) file instead.",
)
@click.option("--highlight", metavar="CHAR", help=r"Light one character's path; \n is a newline.")
@click.option(
    "--max-leaves",
    type=click.IntRange(1, 300),
    help="Collapse the lightest subtrees until this many ends are left. By default, a tree of "
    "over 128 leaves collapses to 20.",
)
@click.option("--max-depth", type=click.IntRange(0), help="Collapse subtrees below this depth.")
@encoding_option
def command(file: str, picture: Path | None, encoding: str | None, **drawing: Any) -> None:
    """Print the code table and Huffman tree of a text, or draw the tree.

    The symbols are the characters of FILE; give - for standard input.
    """
    options = {name: value for name, value in drawing.items() if value is not None}
    if picture is not None:
        _draw(file, encoding, picture, options)
    elif options:
        option = "--" + next(iter(options)).replace("_", "-")
        raise click.UsageError(f"{option} changes a picture, so it needs -o PICTURE.")
    else:
        _print(_read_tree(file, encoding))


def _read_tree(file: str, encoding: str | None) -> HuffmanTree:
    """Read the input, and return the Huffman tree of its characters."""
    if not (text := read_input(file, encoding)):
        raise HuffkitError(f"{name_of(file)} is empty, so it has no tree")
    return HuffmanTree.fromText(text)


def _print(tree: HuffmanTree) -> None:
    """Print the code table, the tree, and its cost beside the entropy."""
    code, weights = tree.getCodeTable(), tree.getFreqMap()
    click.echo(f"{code}\n\n{tree}\n")
    click.echo(f"characters      {sum(weights.values()):,} ({len(weights):,} different)")
    click.echo(f"cost in bits    {cost(code, weights):,}")
    click.echo(f"average length  {average_length(code, weights):.3f}")
    click.echo(f"entropy         {entropy(weights):.3f}")


def _draw(file: str, encoding: str | None, picture: Path, options: dict[str, Any]) -> None:
    """Save the input's tree in the format that the name of `picture` gives."""
    from huffkit.plots.saving import format_of, save_tree

    format_of(picture)  # a wrong name is refused before a long text is read
    if is_input(picture, file):
        raise HuffkitError(f"the picture would replace {file}, the text that it is drawn from")
    tree = _read_tree(file, encoding)
    if "highlight" in options:
        options["highlight"] = _typed_symbol(options["highlight"], tree)
    save_tree(tree, picture, **options)
    click.echo(f"Drew the tree in {picture}")


def _typed_symbol(typed: str, tree: HuffmanTree) -> str:
    """Return the symbol that `--highlight` names, either itself or by its label in the table."""
    typed = typed.encode("utf-8", "surrogateescape").decode("utf-8", "replace")  # in a C locale
    symbols = tree.getFreqMap()
    return typed if typed in symbols else {label(s): s for s in symbols}.get(typed, typed)
