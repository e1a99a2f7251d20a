"""Places in a filing, as in `costs[3].base_year`."""

from __future__ import annotations

from functools import lru_cache
from typing import TypeAlias

Path: TypeAlias = tuple[str | int, ...]


@lru_cache(maxsize=4096)
def path_text(path: Path) -> str:
    return "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in path).removeprefix(".")


def fold_key(key: str) -> str:
    """A key or category without the case and spacing in which it happened to be typed."""
    return "_".join(key.casefold().replace("-", " ").split())


def fold_name(name: str) -> str:
    """A name without the case and spacing in which it happened to be typed."""
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name)
    return " ".join(name.casefold().split())
