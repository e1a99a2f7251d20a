"""The hooks through which plugins, bundled or not, extend tariffcheck."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable

import pluggy

from tariffcheck._declaring.links import Link
from tariffcheck._declaring.methodology import Methodology
from tariffcheck._records import record
from tariffcheck._report import Report

PROJECT = "tariffcheck"
hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@record(frozen=True, public=True)
class Format:
    """A way to write a report."""

    name: str
    render: Callable[[Report], str]
    suffix: str | None = None
    """The ending of an output file that implies this format."""
    detail: bool = False
    """Whether it needs every figure, derivations and the build-up of revenue."""
    render_in_colour: Callable[[Report], str] | None = None
    """What to use instead of `render` on a terminal."""


@record(frozen=True, public=True)
class Map:
    """A map that a plugin ships, for `--map NAME`. Start its name with the country's letters."""

    name: str
    path: str | os.PathLike[str]
    """Its TOML file."""

    def read(self) -> bytes:
        with open(self.path, "rb") as file:
            return file.read()


@hookspec
def tariffcheck_methodologies() -> Iterable[Methodology]:
    """The methodologies that this plugin implements."""
    raise NotImplementedError


@hookspec
def tariffcheck_links(methodology: Methodology) -> Iterable[Link]:
    """The rules that hold filings under `methodology` against other filings of the run."""
    raise NotImplementedError


@hookspec
def tariffcheck_formats() -> Iterable[Format]:
    """The report formats that this plugin adds."""
    raise NotImplementedError


@hookspec
def tariffcheck_maps() -> Iterable[Map]:
    """The maps that this plugin ships."""
    raise NotImplementedError
