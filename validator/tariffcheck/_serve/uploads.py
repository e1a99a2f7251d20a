"""Uploaded files, laid out in a folder under names that cannot leave it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

from werkzeug.datastructures import FileStorage

_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|-", re.IGNORECASE)
_DEEPEST, _LONGEST = 8, 80


def saved(files: Iterable[FileStorage], folder: Path) -> list[str]:
    """Gives what to check: each loose file, and each folder that was dropped."""
    names, taken = [], dict[tuple[str, ...], bool]()
    for file in files:
        own = _parts(file.filename or "")
        apart = chain([()], ((f"copy {n}",) for n in count(2)))
        aside = next(aside for aside in apart if _is_free((*aside, *own), taken))
        parts = (*aside, *own)
        taken |= {_folded(parts[:n]): n == len(parts) for n in range(1, len(parts) + 1)}
        target = folder.joinpath(*parts)
        target.parent.mkdir(parents=True, exist_ok=True)
        file.save(target)
        names.append("/".join((*aside, own[0])))
    return list(dict.fromkeys(names))


def _parts(name: str) -> tuple[str, ...]:
    parts = (_UNSAFE.sub("_", part).rstrip(". ") for part in re.split(r"[/\\]", name))
    short = (part.encode()[-2 * _LONGEST :].decode(errors="ignore") for part in parts if part)
    safe = tuple(f"_{part}" if _DEVICE.fullmatch(part) else part for part in short)
    return safe[-_DEEPEST:] or ("upload",)


def _folded(parts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(part.casefold() for part in parts)


def _is_free(parts: tuple[str, ...], taken: dict[tuple[str, ...], bool]) -> bool:
    """`taken` says of each path whether it is a file."""
    above = (taken.get(_folded(parts[:n])) for n in range(1, len(parts)))
    return _folded(parts) not in taken and not any(above)
