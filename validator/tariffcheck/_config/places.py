"""Lines in a TOML file, which the standard parser does not keep."""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from typing import Any

from tariffcheck._model.paths import Path

_KEY = r"""(?:[\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def lines_of(text: str) -> dict[Path, int]:
    """The line of each table and key in valid TOML. What is inside `{ }` has its key's line."""
    lines: dict[Path, int] = {}
    table: Path = ()
    seen: Counter[Path] = Counter()
    in_long_text = False
    for number, line in enumerate(text.split("\n"), 1):
        if in_long_text:
            pass
        elif header := _HEADER.match(line):
            *outer, own = _parts(header[2]) or ("",)
            table = ()
            for part in outer:  # [a.b] after [[a]] belongs to the latest a.
                table = (*table, part)
                table += (seen[table] - 1,) if table in seen else ()
            table = (*table, own)
            if header[1] == "[[":
                seen[table] += 1
                table = (*table, seen[table] - 1)
            _note(lines, table, number)
        elif assignment := _ASSIGNMENT.match(line):
            _note(lines, table + _parts(assignment[1]), number)
        in_long_text ^= (line.count('"""') + line.count("'''")) % 2 == 1
    return lines


def line_of(lines: dict[Path, int], path: Path) -> int:
    return next((lines[path[:n]] for n in range(len(path), 0, -1) if path[:n] in lines), 1)


def _note(lines: dict[Path, int], path: Path, number: int) -> None:
    for length in range(1, len(path) + 1):
        lines.setdefault(path[:length], number)


def _parts(dotted: str) -> Path:
    try:
        level: Any = tomllib.loads(f"{dotted} = 0")
    except tomllib.TOMLDecodeError:
        return ()
    parts: list[str] = []
    while isinstance(level, dict):
        ((key, level),) = level.items()
        parts.append(key)
    return tuple(parts)
