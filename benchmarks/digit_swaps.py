"""Swap two digits in a random input of each example, and count how many slips give one error.

    python benchmarks/digit_swaps.py [--swaps N] [ID...]

Only swaps that give several errors without the search for a suspect input are counted. Exits with
1 if under 95% of them become one error, at the figure or with it among `suspects`.
"""

from __future__ import annotations

import argparse
import json
import re
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import Any

import tariffcheck

EXAMPLES = Path(__file__).resolve().parents[1] / "filings" / "compliant"
TARGET = 0.95


def swapped(value: object, random: Random) -> Decimal | None:
    text = f"{Decimal(str(value)):f}"
    places = [m.start() for m in re.finditer(r"(?=(\d)(?!\1)\d)", text)]
    if not places:
        return None
    at = random.choice(places)
    return Decimal(text[:at] + text[at + 1] + text[at] + text[at + 2 :])


def outcomes(path: Path, swaps: int) -> Iterator[tuple[str, bool]]:
    """Each mistyped figure that gave several errors, and whether it became one."""
    filing: Any = json.loads(path.read_text("utf-8"), parse_float=Decimal)
    figures = tariffcheck.check(filing, detail=True).filings[0].figures
    inputs = [f.figure for f in figures if f.role == "input" and isinstance(f.filed, Decimal)]
    random = Random(path.name)
    for figure in random.choices(inputs, k=swaps):
        *way, key = (int(p) if p.isdigit() else p for p in re.findall(r"[^.\[\]]+", figure))
        holder = filing
        for part in way:
            holder = holder[part]
        right = holder[key]
        if "year" in str(key).split("_") or isinstance(right, str):
            continue
        holder[key] = swapped(right, random) or right
        errors = [f for f in tariffcheck.check(filing).filings[0].findings if f.severity == "error"]
        holder[key] = right
        if len(errors) > 1 or any(error.rule == "core.suspect-input" for error in errors):
            first = errors[0]
            yield figure, len(errors) == 1 and figure in (first.figure, *(first.suspects or ()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--swaps", type=int, default=200)
    parser.add_argument("ids", nargs="*")
    options, missed = parser.parse_args(), False
    for path in sorted(EXAMPLES.glob("*[0-9].json")):
        if path.stem in options.ids or not options.ids:
            found = list(outcomes(path, options.swaps))
            left = [figure for figure, is_one in found if not is_one]
            missed |= len(left) > (1 - TARGET) * len(found)
            print(f"{path.stem}: {len(found) - len(left)} of {len(found)}", *left, flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
