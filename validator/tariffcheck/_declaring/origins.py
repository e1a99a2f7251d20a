"""Finding the author's own file and line, so that a mistake is reported where it was made."""

from __future__ import annotations

import sys
from types import FrameType

from tariffcheck._errors import DeclarationError
from tariffcheck._model.figures import Origin

_MACHINERY = {"tariffcheck", "pluggy", "importlib", *sys.stdlib_module_names}


def _is_authors(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] not in _MACHINERY


def authors_frame() -> FrameType:
    frame = sys._getframe(1)
    while frame.f_back is not None and not _is_authors(frame):
        frame = frame.f_back
    return frame


def origin_of(frame: FrameType) -> Origin:
    return Origin(frame.f_code.co_filename, frame.f_lineno)


def chapter_of(frame: FrameType) -> str:
    """The module whose top level is running, though a function of another may be declaring."""
    while frame.f_back is not None and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    return str(frame.f_globals.get("__name__"))


def blamed(error: BaseException) -> Origin | None:
    """The last line of a plugin that an error passed through."""
    from traceback import walk_tb

    if isinstance(error, DeclarationError) and error.origin is not None:
        return Origin(*error.origin)
    lines = [(frame, line) for frame, line in walk_tb(error.__traceback__) if _is_authors(frame)]
    return Origin(lines[-1][0].f_code.co_filename, lines[-1][1]) if lines else None
