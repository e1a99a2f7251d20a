"""The map that `init` writes: every figure, under our own labels, to be replaced by a form's."""

from __future__ import annotations

import json
from collections.abc import Iterator

from tariffcheck._maps.reader import FORMAT_VERSION
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import unit_symbol
from tariffcheck._model.scope import chain

_OPENING = """\
# Replace each label in quotation marks with the one in your form. A line that starts with # is
# optional: take the # away if your form has that figure. Join or delete parts as you need.
format_version = {version}
methodology = "{id}"
title = "Our form"

[[form]]
# sheet = "Cover"
[form.figures]
licensee = "Licensee"
year = "Year"
"""


def skeleton_of(methodology: Methodology) -> str:
    lines = [_OPENING.format(version=FORMAT_VERSION, id=methodology.id).rstrip()]
    lines += [_line(figure) for figure in _own(methodology) if figure is not methodology.year]
    for part in methodology.walk():
        if isinstance(part, Section) and _own(part):
            in_row = part.table is not None and not isinstance(part, Table)
            block = [] if in_row else list(_block(part))
            idle = _is_optional(part) or all(_line(f).startswith("#") for f in _own(part))
            lines += [f"# {line}" if line and idle else line for line in block]
    return "\n".join(lines) + "\n"


def _own(section: Section) -> list[Figure]:
    if isinstance(section, Table):
        return [figure for figure in section.figures() if figure.table is section]
    return [member for member in section.members.values() if isinstance(member, Figure)]


def _is_optional(part: Section | None) -> bool:
    return part is not None and (part.required is not True or _is_optional(part.parent))


def _block(part: Section) -> Iterator[str]:
    kind, listing = ("table", "columns") if isinstance(part, Table) else ("form", "figures")
    yield ""
    yield f"[[{kind}]]  # {part.label}" + f" ({part.clause})" * bool(part.clause)
    yield f'into = "{part.path.replace("[*]", "")}"'
    yield '# sheet = "Sheet 1"'
    yield '# until = "Total"' if isinstance(part, Table) else '# column = "{year}"'
    yield f"[{kind}.{listing}]"
    for outer in chain(part.table):
        if (name := outer.name_column) is not None:
            path = name.path.replace("[*]", "")
            yield f'"/{path}" = {_text(name.label)}  # which row of {outer.key} it belongs to'
    for figure in _own(part):
        yield _line(figure, ".".join(figure.keys) if isinstance(part, Table) else figure.key)


def _line(figure: Figure, key: str = "") -> str:
    unit = unit_symbol(figure.unit, "money")
    details = [
        " or ".join(figure.unit.choices) or unit,
        figure.clause,
        "a result" * figure.is_result,
    ]
    line = f"{key or figure.key} = {_text(figure.label)}  # {', '.join(filter(None, details))}"
    in_optional_part = "." in key and _is_optional(figure.parent)
    return "# " * (in_optional_part or not figure.required) + line.removesuffix("  # ")


def _text(label: str) -> str:
    return json.dumps(label, ensure_ascii=False)
