"""Notebooks as decks and as pages to read. Each is one HTML file that needs no network."""

from huffkit.course.slides.folder import SiteLinks, export, html_files

__all__ = ["SiteLinks", "export", "html_files"]
