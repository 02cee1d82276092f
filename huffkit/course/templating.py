"""How every tool fills in its Jinja templates. A tool is named by its folder in huffkit/course."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

# For templates whose tags stand on lines of their own, which then leave no blank lines.
TRIMMED: dict[str, Any] = {"trim_blocks": True, "lstrip_blocks": True}


def templates_of(*tools: str, autoescape: bool = True, **options: Any) -> Environment:
    """The templates of these tools. A name that a template is not given is an error."""
    loader = _loader(*tools)
    return Environment(loader=loader, autoescape=autoescape, undefined=StrictUndefined, **options)


def templates_like(other: Environment, *tools: str) -> Environment:
    """The templates of these tools, with the filters and settings of another's."""
    return other.overlay(loader=_loader(*tools))


def _loader(*tools: str) -> FileSystemLoader:
    return FileSystemLoader([Path(__file__).parent / tool / "templates" for tool in tools])
