"""The process that does one request's work. It reads an order, and writes events as JSON lines."""

from __future__ import annotations

import gc
import io
import json
import os
import signal
import sys
import threading
import time
import zipfile
from collections.abc import Iterator
from importlib import resources
from pathlib import Path
from typing import Any

from tariffcheck._errors import TariffcheckError
from tariffcheck._run.checker import Outcome
from tariffcheck._run.registry import describe, installed
from tariffcheck._run.run import Options, Run, make_checker
from tariffcheck._run.sources import Source

_Answer = tuple[str, bytes]
"""A file's name and content."""
_progress: dict[str, Any] = {}


def check(inputs: list[str], format: str, config: str | None, map: str | None) -> _Answer:
    writer = installed().formats.get(format)
    options = Options(config, detail=bool(writer and writer.detail), map=map)
    run = Run(inputs, options)
    if run.opener.map and run.opener.map.files and any(os.path.isfile(name) for name in inputs):
        run = Run(["."], options)  # The files of one folder were picked singly.
    report = run.report(1, _counted)
    _progress["status"] = report.status
    if writer is not None:
        text = writer.render(report)
        return f"report{writer.suffix or '.txt'}", text.encode("utf-8", "backslashreplace")
    from tariffcheck._run.marking import marked_files

    books = marked_files(run, report)
    if len(books) == 1:
        return next(iter(books.items()))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, book in books.items():
            archive.writestr(name, book)
    return "marked.zip", content.getvalue()


def diff(inputs: list[str], config: str | None, map: str | None) -> _Answer:
    from tariffcheck._formats.diff import render_text
    from tariffcheck._formats.text import plain_paint
    from tariffcheck._run.single import chosen, compared

    old, new = (chosen(name, map) for name in inputs)
    text = render_text(compared(old, new, make_checker(Options(config)).policy), plain_paint)
    return "comparison.txt", text.encode("utf-8", "backslashreplace")


def template(id: str) -> _Answer:
    from tariffcheck._workbook.template import template_workbook

    return f"{id}.xlsx", template_workbook(installed().methodology(id))


def example() -> _Answer:
    from tariffcheck._run.single import as_given, as_workbook

    content = resources.files(__package__).joinpath("example.json").read_bytes()
    return "example.xlsx", as_workbook(as_given(Source("example", content)), "example")


def _counted(outcomes: Iterator[Outcome], total: int) -> Iterator[Outcome]:
    for done, outcome in enumerate(outcomes, 1):
        _progress.update(done=done, total=total)
        yield outcome


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(50_000, 50, 50)
    order, events, sys.stdout = json.loads(sys.stdin.readline()), sys.stdout.fileno(), sys.stderr
    lock = threading.Lock()

    def say(**event: str) -> None:
        try:
            with lock:
                os.write(events, json.dumps(_progress | event).encode() + b"\n")
        except OSError:  # The server has gone.
            os._exit(1)

    def beat() -> None:
        while True:
            time.sleep(0.7)
            say()

    threading.Thread(target=beat, daemon=True).start()
    os.chdir(order.pop("folder"))
    target, work = Path(order.pop("answer")), order.pop("work")
    try:
        name, content = {f.__name__: f for f in _WORK}[work](**order)
        target.write_bytes(content)
        say(name=name)
    except TariffcheckError as error:
        say(error=str(error))
    except Exception as error:
        say(error=f"The {work} failed: {describe(error)}.")


_WORK: tuple[Any, ...] = (check, diff, template, example)

if __name__ == "__main__":
    main()
