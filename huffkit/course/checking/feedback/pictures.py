"""A drawing for the card, as plain data. `subject.pictures` makes these from a result."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any


@dataclass
class Picture:
    """A tree as plain data. `nodes` holds the attributes that `plots.draw_graph` knows."""

    title: str
    nodes: dict[Any, dict[str, Any]] = field(default_factory=dict)
    edges: list[tuple[Any, Any, str]] = field(default_factory=list)
    marks_mean: str = "where the check found the fault"
    boxes: dict[Any, tuple[float, float, float]] | None = None  # a layout's x, y and width

    @property
    def marked(self) -> list[str]:
        """The labels of the marked nodes."""
        return [node["label"] for node in self.nodes.values() if node.get("lit")]

    @property
    def structure(self) -> str:
        """The tree in words, for a screen reader."""
        from huffkit.plots.faults import picture_words

        return picture_words(self.nodes, self.edges)

    @cached_property
    def png(self) -> bytes:
        """The picture, drawn."""
        from huffkit.plots.faults import picture_png

        return picture_png(self.title, self.nodes, self.edges, self.boxes)
