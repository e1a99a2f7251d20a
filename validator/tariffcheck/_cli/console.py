"""Standard output and standard error, on any console."""

from __future__ import annotations

import codecs
import errno
import json
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from tariffcheck._documents.output import refuse_overwriting, write_whole
from tariffcheck._errors import TariffcheckError
from tariffcheck._formats.text import Paint, colour_paint, plain_paint
from tariffcheck._formats.wording import inert

_STANDARD_OUTPUT, _VIRTUAL_TERMINAL = -11, 4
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
    is_terminal = sys.stdout is not None and sys.stdout.isatty()
    return is_terminal and (sys.platform != "win32" or _switch_colour_on())


def _switch_colour_on() -> bool:
    """A classic Windows console prints colour codes as text, unless it is asked not to."""
    import ctypes

    kernel = getattr(ctypes, "windll").kernel32  # noqa: B009
    kernel.GetStdHandle.restype = ctypes.c_void_p
    handle, mode = ctypes.c_void_p(kernel.GetStdHandle(_STANDARD_OUTPUT)), ctypes.c_ulong()
    is_console = kernel.GetConsoleMode(handle, ctypes.byref(mode))
    return bool(is_console and kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL))


def painter() -> Paint:
    return colour_paint if wants_colour() else plain_paint


def show(text: str) -> None:
    """Write for a person, in the console's own encoding."""
    _write(sys.stdout, _encoded(text, sys.stdout))


def emit(text: str, output: str | None = None, inputs: Iterable[str] = ()) -> None:
    """Write for a program: UTF-8 whatever the console, to standard output or whole to a file."""
    save(text.encode("utf-8", "tariffcheck"), output, inputs)


def emit_json(text: str, output: str | None = None, inputs: Iterable[str] = ()) -> None:
    """On standard output it is ASCII, which alone survives the `>` of PowerShell 5."""
    if output in (None, "-") and not text.isascii():
        text = re.sub(r"[^\0-\x7f]+", lambda run: json.dumps(run[0])[1:-1], text)
    emit(text, output, inputs)


def save(content: bytes, output: str | None, inputs: Iterable[str] = ()) -> None:
    if output is None or output == "-":
        _write(sys.stdout, content)
        return
    refuse_overwriting(output, inputs)
    if stream := next((s for s in (sys.stdout, sys.stderr) if _leads_to(s, output)), None):
        _write(stream, content)
    else:
        write_whole(output, content)


def _leads_to(stream: TextIO | None, path: str) -> bool:
    """As `/dev/stdout` does. Opening it anew would empty a log that the shell appends to."""
    try:
        return stream is not None and os.path.samestat(os.stat(path), os.fstat(stream.fileno()))
    except (OSError, ValueError):
        return False


def tell(message: str) -> None:
    """One line on standard error."""
    with suppress(OSError):
        _write(sys.stderr, _encoded(f"tariffcheck: {inert(message)}\n", sys.stderr))


def tell_failure(error: TariffcheckError | OSError) -> None:
    if isinstance(error, OSError):
        tell(f"{error.filename or 'standard output'}: {error.strerror}.")
        if error.filename is None and sys.stdout is not None:
            _give_up(sys.stdout)
    else:
        for line in getattr(error, "lines", [str(error)]):
            tell(line)


def _encoded(text: str, stream: TextIO | None) -> bytes:
    return text.encode(getattr(stream, "encoding", None) or "ascii", "tariffcheck")


def _write(stream: TextIO | None, content: bytes) -> None:
    """All of it, or an OSError."""
    if stream is None:
        raise OSError(errno.EBADF, "it is closed")
    try:
        stream.flush()
        rest = memoryview(content)
        while rest:  # An unbuffered stream may take only a part, and say no more than that.
            rest = rest[stream.buffer.write(rest) or 0 :]
        stream.buffer.flush()
    except OSError as error:
        _give_up(stream)
        # A reader that has closed its pipe has seen enough, and the verdict decides the status.
        closed = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        if error.errno not in closed:
            raise


def _give_up(stream: TextIO) -> None:
    """So that Python's own flush at exit does not fail on what is left in the buffer."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
