"""Standard output and standard error, on any console."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Iterable
from typing import TextIO

from tariffcheck._documents.output import refuse_overwriting, write_whole
from tariffcheck._formats.text import Paint, colour_paint, plain_paint
from tariffcheck._formats.wording import inert

_PLAIN = {"×": "x", "−": "-", "–": "-", "…": "...", "≤": "<=", "≥": ">=", "→": "->"}
_PLAIN |= {"│": "|", "├": "+", "└": "`", "─": "-"}


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    characters = error.object[error.start : error.end]
    return "".join(
        _PLAIN.get(c) or c.encode("unicode_escape").decode() for c in characters
    ), error.end


codecs.register_error("tariffcheck", _spell_out)


def wants_colour() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return sys.stdout is not None and sys.stdout.isatty()


def painter() -> Paint:
    return colour_paint if wants_colour() else plain_paint


def show(text: str) -> None:
    """Write for a person, in the console's own encoding."""
    _write(sys.stdout, text, None)


def emit(text: str, output: str | None = None, inputs: Iterable[str] = ()) -> None:
    """Write for a program: UTF-8 whatever the console, to standard output or whole to a file."""
    if output is None or output == "-":
        _write(sys.stdout, text, "utf-8")
    else:
        save(text.encode("utf-8", "tariffcheck"), output, inputs)


def save(content: bytes, output: str, inputs: Iterable[str] = ()) -> None:
    refuse_overwriting(output, inputs)
    write_whole(output, content)


def tell(message: str) -> None:
    """One line on standard error."""
    _write(sys.stderr, f"tariffcheck: {inert(message)}\n", None)


def _write(stream: TextIO | None, text: str, encoding: str | None) -> None:
    if stream is None:
        return
    try:
        stream.flush()
        stream.buffer.write(text.encode(encoding or stream.encoding or "ascii", "tariffcheck"))
        stream.buffer.flush()
    except BrokenPipeError:
        # The reader has seen enough. The verdict still decides the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
