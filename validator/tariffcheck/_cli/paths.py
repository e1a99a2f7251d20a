"""The paths of a command line, as Windows shells and pre-commit hand them over."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable, Iterator

from tariffcheck._errors import TariffcheckError


def expanded(paths: Iterable[str]) -> Iterator[str]:
    """Windows shells leave `*` and `?` to us. A bracket is only ever part of a name."""
    for path in paths:
        matches = []
        if ("*" in path or "?" in path) and not os.path.lexists(path):
            found = sorted(glob.glob(path.replace("[", "[[]"), recursive=True))
            matches = [name for name in found if not os.path.basename(name).startswith("~$")]
        yield from matches or [path]


def tracked() -> list[str]:
    """Every file of the current git repository."""
    import subprocess

    try:
        listed = subprocess.run(["git", "ls-files", "-z", ":/"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        raise TariffcheckError("--with-tracked needs git, and a folder in a repository.") from None
    return [os.fsdecode(name) for name in listed.stdout.split(b"\0") if name]
