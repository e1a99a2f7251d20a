"""The built-in report formats. They register through the same hook as anyone else's."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

from tariffcheck._hooks import Format, hookimpl
from tariffcheck._report import Report


def _lazily(module: str, function: str = "render") -> Callable[[Report], str]:
    """A format's module is imported only when a report is written in it."""
    return lambda report: str(getattr(import_module(f"{__name__}.{module}"), function)(report))


@hookimpl
def tariffcheck_formats() -> list[Format]:
    in_colour = _lazily("text", "render_in_colour")
    return [
        Format("text", _lazily("text"), ".txt", render_in_colour=in_colour),
        Format("json", _lazily("json_report"), ".json"),
        Format("html", _lazily("html"), ".html", detail=True),
        Format("markdown", _lazily("markdown"), ".md"),
        Format("csv", _lazily("csv_report"), ".csv"),
        Format("csv-excel", _lazily("csv_report", "render_for_excel"), ".csv"),
        Format("sarif", _lazily("sarif"), ".sarif"),
        Format("junit", _lazily("junit"), ".xml"),
        Format("github", _lazily("github")),
        Format("gitlab", _lazily("gitlab")),
    ]
