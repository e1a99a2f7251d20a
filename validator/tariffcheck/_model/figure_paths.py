"""Finding the figure that a typed path names, such as `groups[Low voltage].energy_kwh`."""

from __future__ import annotations

import re
from typing import NamedTuple

from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._model.figures import Figure
from tariffcheck._model.methodology import Methodology

_ROW = re.compile(r"\[([^\]]*)\]")
_MOST_OFFERED = 6


class FigurePath(NamedTuple):
    """A figure, and for each table around it a row's index, a row's name, or None for all."""

    figure: Figure
    rows: tuple[int | str | None, ...]
    text: str


def general(text: str) -> str:
    """A path with every row as `[*]`."""
    return _ROW.sub("[*]", text.strip())


def find_figure(methodology: Methodology, text: str) -> FigurePath:
    figures = {figure.path: figure for figure in methodology.figures()}
    wanted = general(text)
    if wanted not in figures:
        advice = _advice(text.strip(), wanted.lower(), figures)
        raise TariffcheckError(f'{methodology.id} has no figure "{text}".{advice}')
    rows = tuple(_row(selector.strip()) for selector in _ROW.findall(text))
    return FigurePath(figures[wanted], rows, text.strip())


def _advice(text: str, wanted: str, figures: dict[str, Figure]) -> str:
    inside = [path.removeprefix(wanted) for path in figures if path.startswith(f"{wanted}.")]
    if inside:
        inside.sort(key=lambda ending: ending.count("."))
        names = ", ".join(text + ending for ending in inside[:_MOST_OFFERED])
        return f" Name a figure in it: {names}{', …' if inside[_MOST_OFFERED:] else '.'}"
    endings = [path for path in figures if path.endswith(f".{wanted}")]
    return did_you_mean(wanted, endings or figures, cutoff=0)


def _row(selector: str) -> int | str | None:
    """A name in quotation marks is a name, even if it is a number: `years["2009"]`."""
    if selector in ("*", ""):
        return None
    return int(selector) if re.fullmatch(r"[0-9]{1,9}", selector) else selector.strip("\"'")
