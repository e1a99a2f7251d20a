"""Writing files whole or not at all, and never over an input."""

from __future__ import annotations

import contextlib
import os
import stat
from collections.abc import Iterable

from tariffcheck._errors import TariffcheckError


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    """Raise if `output` is one of `inputs`, by whatever name or link."""
    if not os.path.exists(output):
        return
    for path in inputs:
        if os.path.exists(path) and os.path.samefile(output, path):
            raise TariffcheckError(f"{output}: this is an input of the run; choose another name.")


def write_whole(path: str, content: bytes) -> None:
    """Write beside the target and rename, so that a failure leaves what was there."""
    try:
        is_descriptor = os.path.abspath(path).startswith(("/dev/fd/", "/proc/"))
        if is_descriptor or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path, "ab") as device:  # /dev/null or a pipe cannot be replaced.
                device.write(content)
        else:
            _replace(os.path.realpath(path), content)
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and os.path.isfile(path)
        advice = " Is it open in another program?" * is_locked
        raise TariffcheckError(f"{path}: cannot write it: {error.strerror}.{advice}") from None


def _replace(target: str, content: bytes) -> None:
    folder, name = os.path.split(target)
    draft = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)
