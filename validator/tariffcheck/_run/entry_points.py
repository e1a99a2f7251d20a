"""The installed entry points of a group.

Importing `importlib.metadata` is a tenth of checking one filing. So what pip installs is read
directly, and that module is asked only where something else may be installed.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from importlib import metadata


class _Distribution(NamedTuple):
    name: str
    version: str


class _Entry(NamedTuple):
    name: str
    value: str
    dist: _Distribution

    def load(self) -> Any:
        module, _, inner = self.value.partition("[")[0].replace(" ", "").partition(":")
        return reduce(getattr, filter(None, inner.split(".")), import_module(module))


EntryPoint: TypeAlias = "_Entry | metadata.EntryPoint"


def entry_points(group: str) -> Iterable[EntryPoint]:
    try:
        if not any(hasattr(f, "find_distributions") for f in sys.meta_path if f is not PathFinder):
            return list(_from_pip(group))
    except (OSError, ValueError):
        pass
    from importlib import metadata

    return metadata.entry_points(group=group)


def _from_pip(group: str) -> Iterator[_Entry]:
    """Raises on an archive, an egg, or anything else that is unusual."""
    seen = set()
    for folder in filter(os.path.exists, (entry or "." for entry in sys.path)):
        for child in os.listdir(folder):
            stem, _, ending = child.lower().rpartition(".")
            if ending in ("egg-info", "egg") or child == "EGG-INFO":
                raise ValueError(child)
            if ending == "dist-info":
                name, version = stem.split("-")
                path = os.path.join(folder, child, "entry_points.txt")
                if (name := re.sub(r"[_.]+", "-", name)) not in seen and os.path.exists(path):
                    yield from _entries(path, group, _Distribution(name, version))
                seen.add(name)


def _entries(path: str, group: str, dist: _Distribution) -> Iterator[_Entry]:
    with open(path, encoding="utf-8") as file:
        section = None
        for line in map(str.strip, file):
            if line.startswith("["):
                section = line.strip("[]")
            elif section == group and line and not line.startswith("#"):
                name, value = line.split("=", 1)
                yield _Entry(name.strip(), value.strip(), dist)
