"""When a process that only checks filings collects its garbage.

A check makes millions of objects and next to no cycles, so looking for some while it runs is a
fifth of its time for nothing. Between checks there may be a large filing's rows to let go of.
"""

from __future__ import annotations

import gc

_WORTH_COLLECTING = 500_000
_NEVER = 2**30


def only_between_checks() -> None:
    gc.set_threshold(_NEVER)
    gc.freeze()


def collect_if_due() -> None:
    """Does nothing in a process that collects by itself."""
    if gc.isenabled() and gc.get_count()[0] > _WORTH_COLLECTING:
        gc.collect()
