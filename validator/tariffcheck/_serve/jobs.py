"""Each request's work runs in a process and a folder of its own, and both go when it ends."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

_DIED = "The check stopped before it was done. Did it run out of memory?"


class Job:
    def __init__(self, root: str) -> None:
        self._home = tempfile.TemporaryDirectory(dir=root, ignore_cleanup_errors=True)
        self.files, self._answer = Path(self._home.name, "files"), Path(self._home.name, "answer")
        self.files.mkdir()
        self._process: subprocess.Popen[bytes] | None = None

    def events(self, **order: Any) -> Iterator[dict[str, Any]]:
        """Progress about once a second, and last an event with `name` or with `error`."""
        # -P keeps the current folder, and so any upload, out of the way of imports.
        command = [sys.executable, "-P", "-m", f"{__package__}.worker"]
        pipe = subprocess.PIPE
        process = self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe)
        assert process.stdin is not None and process.stdout is not None
        places = {"folder": os.fspath(self.files), "answer": os.fspath(self._answer)}
        with suppress(OSError):
            process.stdin.write(json.dumps(order | places).encode() + b"\n")
            process.stdin.flush()
        for event in map(json.loads, process.stdout):
            yield event
            if "name" in event or "error" in event:
                return
        yield {"error": _DIED}

    def answer(self) -> bytes:
        return self._answer.read_bytes()

    def close(self) -> None:
        if self._process is not None:
            with suppress(OSError), self._process:
                self._process.kill()
        self._home.cleanup()
