"""Time tariffcheck against check-jsonschema, in turns, on the same files and our own schema.

    python benchmarks/run.py [--rounds N] [--only PART]

Both must be installed beside this Python. Prints the table in docs/performance.md, and exits with
1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import growth
from german_register import german_register
from hourly_flows import write_hourly_flows

BIN = Path(sys.executable).parent
ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
REAL = ROOT.parent / "shared" / "real"
METHODOLOGY = "rs-transmission-2006"
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
"""An installed package has its bytecode, so an editable one may write its own."""
MOST_GROWTH, MOST_MEGABYTES = 12, 500


Line = tuple[str, str, str, float, float | None]
"""What was measured, our figure, theirs, the result and its limit."""


class Timing(NamedTuple):
    seconds: float
    megabytes: float


class Race(NamedTuple):
    ours: Timing
    theirs: Timing

    @property
    def ratio(self) -> float:
        return self.ours.seconds / self.theirs.seconds


def measure(command: list[str | Path], statuses: tuple[int, ...]) -> Timing:
    """Wall time and peak memory of a whole process."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=ENVIRONMENT)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        sys.exit(f"{command[0]} exited with {process.returncode}")
    return Timing(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def race(schema: Path, files: list[Path], rounds: int) -> Race:
    """Medians, after a first round that only warms the caches."""
    ours: list[str | Path] = [BIN / "tariffcheck", "check", *files]
    theirs: list[str | Path] = [BIN / "check-jsonschema", "--schemafile", schema, *files]
    turns = [(measure(ours, (0, 1)), measure(theirs, (0,))) for _ in range(rounds + 1)][1:]
    return Race(*(median(side) for side in zip(*turns, strict=True)))


def median(timings: tuple[Timing, ...]) -> Timing:
    return Timing(*(statistics.median(column) for column in zip(*timings, strict=True)))


def filings(folder: Path, count: int, unlike: tuple[str, ...] = ()) -> list[Path]:
    """The five Serbian cases, three of them faulty, with various licensees, years and rows.

    If `unlike` in "results", each leaves out other optional ones. If in "rows", each has tables of
    other lengths, so that they cannot share a graph. If in "years", few can either, but they stay
    short: they are for years beyond the edition, each of which is bound anew and draws a warning.
    """
    folder.mkdir()
    random = Random(count)
    texts = [path.read_text() for path in sorted(CASES.glob("rs-*.json"))]
    paths = [folder / f"{number:04}.json" for number in range(count)]
    for number, path in enumerate(paths):
        filing = json.loads(texts[number % len(texts)])
        filing |= {"licensee": f"Example {number}", "year": random.randint(2008, 2012)}
        lengths = divmod(number, math.isqrt(count) + 1)
        if "years" in unlike:
            filing["year"], lengths = 2013 + number // 25, divmod(number % 25, 5)
        for activity, length in zip(("transmission", "system_operation"), lengths, strict=True):
            spare = {"name": "Not built", "value": 0, "life_years": 20}
            more = length if {"rows", "years"}.intersection(unlike) else random.randrange(3)
            filing[activity]["depreciation"]["activated"] += [spare] * more
        if "results" in unlike:
            for bit, (holder, key) in enumerate(optional_results(filing)):
                holder.pop(key if number >> bit & 1 else None, None)
        path.write_text(json.dumps(filing, indent=2))
    return paths


def optional_results(filing: Any) -> Iterator[tuple[Any, str]]:
    """Eleven that are not the wrong one in any case."""
    yield filing["system_operation"]["depreciation"], "total"
    for activity in (filing["transmission"], filing["system_operation"]):
        yield from ((activity["assets"], key) for key in ("opening", "closing", "average"))
        yield from ((activity["operating_costs"], "before_fee"), (activity, "revenue_before_fee"))


def register(path: Path, rows: int) -> list[Path]:
    """A correct filing with a long list of activated assets."""
    random = Random(rows)
    filing: Any = json.loads((CASES / "rs-clean.json").read_text())
    filing["transmission"]["depreciation"]["activated"] = [
        {
            "name": f"Asset {number}",
            "value": random.randint(10_000, 90_000),
            "life_years": random.choice([12, 20, 30, 40]),
        }
        for number in range(rows)
    ]
    path.write_text(json.dumps(filing))
    path.write_bytes(subprocess.check_output([BIN / "tariffcheck", "compute", path]))
    return [path]


def alone(arguments: list[str | Path], rounds: int) -> Timing:
    command: list[str | Path] = [BIN / "tariffcheck", "check", *arguments]
    return median(tuple(measure(command, (0, 1)) for _ in range(rounds + 1))[1:])


def within(
    name: str, arguments: list[str | Path], rounds: int, seconds: float, megabytes: float = 0
) -> Iterator[Line]:
    timing = alone(arguments, rounds)
    yield f"{name}, in s", f"{timing.seconds:.2f} s", "", timing.seconds, seconds
    if megabytes:
        yield (
            "Its peak memory, in MB",
            f"{timing.megabytes:.0f} MB",
            "",
            timing.megabytes,
            megabytes,
        )


def real_files(folder: Path, rounds: int) -> Iterator[Line]:
    """Other people's files are not part of the project, so these run only where they are."""
    if (sheets := REAL / "de-price-sheets.csv").exists():
        yield from within(
            "103 German price sheets", ["--map", "de-price-table", sheets], rounds, 1.5
        )
    if (norway := REAL / "no-2026").exists():
        yield from within("Norway's 83 caps", ["--map", "no-rme", norway], rounds, 10, 500)


def large_filings(folder: Path, rounds: int) -> Iterator[Line]:
    """They are made in other processes, as a child's peak memory starts from its parent's."""
    assets, flows = folder / "assets.json", folder / "flows"
    flows.mkdir()
    with ProcessPoolExecutor(1) as pool:
        pool.submit(german_register, assets, 50_000).result()
        hours, map = pool.submit(write_hourly_flows, flows).result()
    yield from within("A German register of 50,000 assets", [assets], rounds, 5, 500)
    yield from within("A year's hours of 35 countries", ["--map", map, hours], rounds, 15, 1000)
    book = folder / "register.xlsx"
    subprocess.check_call([BIN / "tariffcheck", "convert", *register(assets, 50_000), book])
    yield from within("A workbook of 50,000 rows", [book], rounds, 3)
    clean = ROOT / "filings" / "compliant" / "xk-rtm-2008.json"
    faulty = CASES / "verdicts" / "xk-lending-rate-mistyped.json"
    right, wrong = (alone([path], 3 * rounds).seconds for path in (clean, faulty))
    times = f"{wrong:.2f} s over {right:.2f} s"
    yield "A mistyped Kosovan filing over a clean one", times, "", wrong / right, 3


def long_tables(folder: Path, rounds: int) -> Iterator[Line]:
    """Ten times the rows, right and wrong. The hourly plugin is installed by its entry point."""
    installed = folder / "zz_hourly-1.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text("Name: zz-hourly\nVersion: 1\n")
    (installed / "entry_points.txt").write_text("[tariffcheck]\nzz-hourly-2026 = zz_hourly\n")
    ENVIRONMENT["PYTHONPATH"] = os.pathsep.join(
        [str(folder), str(Path(__file__).parent / "hourly")]
    )
    for name, (make, rows) in growth.CASES.items():
        for wrong in (False, True):
            paths = (growth.write(folder / f"{n}.json", make(n, wrong)) for n in (rows // 10, rows))
            small, large = (alone([path], rounds) for path in paths)
            title = f"Growth to {rows:,} {name}, {'wrong' if wrong else 'right'}"
            sizes = " to ".join(f"{t.seconds:.2f} s, {t.megabytes:.0f} MB" for t in (small, large))
            yield (
                title,
                sizes,
                "",
                max(b / a for a, b in zip(small, large, strict=True)),
                MOST_GROWTH,
            )
            if make is growth.hours and not wrong:
                yield "Those joined hours, in s", f"{large.seconds:.2f} s", "", large.seconds, 3


def races(folder: Path, rounds: int) -> Iterator[Line]:
    schema = folder / "schema.json"
    subprocess.check_call([BIN / "tariffcheck", "schema", METHODOLOGY, "-o", schema])

    def line(name: str, result: Race, limit: float | None) -> Line:
        ours, theirs = (f"{timing.seconds:.3f} s" for timing in result)
        return name, ours, theirs, result.ratio, limit

    yield line("One filing", race(schema, [CASES / "rs-clean.json"], 5 * rounds), 0.45)
    few, many = (race(schema, filings(folder / str(n), n), rounds) for n in (200, 2000))
    yield line("2,000 filings", many, 0.8)
    for unlike in (("results",), ("results", "rows")):
        result = race(schema, filings(folder / unlike[-1], 2000, unlike), rounds)
        yield line(f"2,000 filings, no two with the same {' or '.join(unlike)}", result, 0.8)
    result = race(schema, filings(folder / "years", 2000, ("years",)), rounds)
    yield line("2,000 short filings, nearly each with its own graph", result, None)
    short, long = (race(schema, register(folder / f"{n}.json", n), rounds) for n in (5000, 50000))
    yield line("A register of 50,000 rows", long, 2.0)
    ours, theirs = (f"{timing.megabytes:.0f} MB" for timing in long)
    yield "Its peak memory, in MB", ours, theirs, long.ours.megabytes, MOST_MEGABYTES
    for name, small, large in (
        ("200 to 2,000 filings", few, many),
        ("5,000 to 50,000 rows", short, long),
    ):
        times = f"{small.ours.seconds:.3f} s to {large.ours.seconds:.3f} s"
        yield f"Growth, {name}", times, "", large.ours.seconds / small.ours.seconds, MOST_GROWTH


PARTS = (races, large_filings, real_files, long_tables)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", choices=[part.__name__ for part in PARTS])
    options, missed = parser.parse_args(), False
    parts = [part for part in PARTS if options.only in (None, part.__name__)]
    print("| Case | tariffcheck | check-jsonschema | Result | Target |\n" + "| --- " * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        lines = (line for part in parts for line in part(Path(folder), options.rounds))
        for name, ours, theirs, result, limit in lines:
            missed |= limit is not None and result > limit
            target = "none" if limit is None else f"at most {limit}"
            print(f"| {name} | {ours} | {theirs} | {result:.3g} | {target} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
