"""Checking many filings on several cores, in order, whatever happens to a worker."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import TYPE_CHECKING

from tariffcheck._run import garbage
from tariffcheck._run.checker import MOST_TOGETHER, Checker, Outcome, Task, unchecked

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

_WORTH_A_POOL = 48
"""Fewer filings than this are checked sooner than workers start."""
_MOST_WORKERS = 61
"""Windows allows no more."""
_checker: Checker


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_tasks(
    checker: Checker, remake: Callable[[], Checker], tasks: Sequence[Task], jobs: int | None
) -> Iterator[Outcome]:
    """Each task's outcome, in order. `remake` gives a worker its checker, and must pickle."""
    if jobs is None:
        jobs = cores() if len(tasks) >= _WORTH_A_POOL else 1
    if jobs == 1 or len(tasks) < 2 or any(source.opened for source, _ in tasks):
        yield from checker.check_all(tasks)
        return
    batches = list(_batches(tasks, jobs))
    while batches:
        done = 0
        for outcomes in _until_a_death(remake, batches, jobs):
            done += 1
            yield from outcomes
        for task in batches[done] if done < len(batches) else ():
            yield _alone(remake, task)
        batches = batches[done + 1 :]


def _batches(tasks: Sequence[Task], jobs: int) -> Iterator[Sequence[Task]]:
    """They get shorter towards the end, so that the workers finish together."""
    start = 0
    while start < len(tasks):
        size = max(1, min(MOST_TOGETHER, (len(tasks) - start) // (3 * jobs)))
        yield tasks[start : start + size]
        start += size


def _alone(remake: Callable[[], Checker], task: Task) -> Outcome:
    """A worker died near this task. In a worker of its own, it shows whether it is the cause."""
    for (outcome,) in list(_until_a_death(remake, [[task]], 1)):
        return outcome
    message = "The process that was checking this filing died. Did it run out of memory?"
    return unchecked(task[0].name, "core.plugin-failure", message)


def _until_a_death(
    remake: Callable[[], Checker], batches: Sequence[Sequence[Task]], jobs: int
) -> Iterator[list[Outcome]]:
    from concurrent.futures import BrokenExecutor

    pool = _pool(remake, min(jobs, len(batches), _MOST_WORKERS))
    try:
        with _without_main():
            outcomes = pool.map(_work, batches)
        yield from outcomes
    except BrokenExecutor:
        return
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _without_main() -> Iterator[None]:
    """A spawned worker would run the caller's script again, though it needs nothing from it."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _pool(remake: Callable[[], Checker], jobs: int) -> ProcessPoolExecutor:
    import multiprocessing
    import threading
    from concurrent.futures import ProcessPoolExecutor

    may_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if may_fork else "spawn")
    return ProcessPoolExecutor(jobs, context, initializer=_start, initargs=(remake,))


def _start(remake: Callable[[], Checker]) -> None:
    global _checker
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker at once, and in silence.
    _checker = remake()
    garbage.only_between_checks()


def _work(batch: Sequence[Task]) -> list[Outcome]:
    return list(_checker.check_all(batch))
