"""Part of a JSON file as a grid, so that a map reads it as it reads a sheet."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tariffcheck._documents.document import Document
from tariffcheck._maps.labels import folded
from tariffcheck._model.paths import Path
from tariffcheck._sheets.grid import Grid

_Values = dict[str, tuple[Any, Path]]


def json_grid(document: Document, at: str, *, is_table: bool) -> Grid | None:
    """What stands at a dotted path, if anything does.

    A form has a row for each value, labelled by its dotted key. A table has a row for each member
    of a list or an object, with the columns `key` and `value` where it has no keys of its own.
    """
    found = list(_descend(document.data, (), at.split(".") if at else [], "", {}))
    if not found:
        return None
    grid = Grid(None, {})
    if is_table:
        records = [outer | own for node, path, outer in found for own in _members(node, path)]
        names = list(dict.fromkeys(name for record in records for name in record))
        headings = [(name, found[0][1]) for name in names or ["key", "value"]]
        lines = [headings]
        for record in records:
            start = next(iter(record.values()), (None, ()))[1]
            lines.append([record.get(name, (None, start[:-1])) for name in names])
    else:
        leaves = (leaf for node, path, _ in found for leaf in _leaves(node, path, "").items())
        lines = [[(name, path), (value, path)] for name, (value, path) in leaves]
    for row, line in enumerate(lines, 1):
        for column, (value, path) in enumerate(line, 1):
            grid.positions[row, column] = document.locate(path)[:2]
            if value is not None and not (type(value) is str and not value.strip()):
                grid.rows.setdefault(row, {})[column] = value
    return grid


def _descend(
    node: Any, path: Path, keys: list[str], name: str, outer: _Values
) -> Iterator[tuple[Any, Path, _Values]]:
    """Through a list on the way, each member hands its own values down, as in `companies.id`."""
    if not keys:
        yield node, path, outer
    elif isinstance(node, list):
        for index, member in enumerate(node):
            own = _leaves(member, (*path, index), name)
            yield from _descend(member, (*path, index), keys, name, outer | own)
    elif isinstance(node, dict):
        for key in node:
            if folded(key) == folded(keys[0]):
                yield from _descend(node[key], (*path, key), keys[1:], key, outer)


def _members(node: Any, path: Path) -> Iterator[_Values]:
    if isinstance(node, dict):
        for key, member in node.items():
            yield {"key": (key, (*path, key))} | _leaves(member, (*path, key), "")
    elif isinstance(node, list):
        yield from (_leaves(member, (*path, index), "") for index, member in enumerate(node))
    elif node is not None:
        yield _leaves(node, path, "")


def _leaves(node: Any, path: Path, name: str) -> _Values:
    if isinstance(node, list):
        return {}
    if not isinstance(node, dict):
        return {name or "value": (node, path)}
    parts = (_leaves(v, (*path, key), f"{name}.{key}".lstrip(".")) for key, v in node.items())
    return {name: leaf for part in parts for name, leaf in part.items()}
