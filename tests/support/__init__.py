"""What tests share: places, editing a filing by path, and running the command."""

import copy
import os
import re
import subprocess
import sys
from decimal import Decimal
from enum import Enum
from pathlib import Path

import pytest

import tariffcheck
from tariffcheck._documents.json_writer import write_json
from tariffcheck.sdk.testing import load

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
FILINGS = ROOT / "filings"
REAL = ROOT.parent / "shared" / "real"
FAULTS = ROOT.parent / "shared" / "faults"
PUBLIC = ROOT.parent / "shared" / "public"
REMOVE = Enum("Edit", "REMOVE").REMOVE


def examples(kind, methodology=""):
    """The files under filings/<kind> that belong to a methodology."""
    return sorted((FILINGS / kind).glob(f"{methodology}*.json"))


def case(name):
    return load(CASES / f"{name}.json")


def _parts(path):
    return [int(part) if part.isdigit() else part for part in re.findall(r"[^.\[\]]+", path)]


def at(filing, path):
    for part in _parts(path):
        filing = filing[part]
    return filing


def edited(filing, changes):
    """A copy with the value at each path replaced, or taken out by REMOVE."""
    filing = copy.deepcopy(filing)
    for path, value in changes.items():
        *way, last = _parts(path)
        holder = filing
        for part in way:
            holder = holder[part]
        if value is REMOVE:
            del holder[last]
        else:
            holder[last] = value
    return filing


def recomputed(filing, changes):
    """A filing with other inputs and perfect arithmetic, to put a rule on inputs to the test."""
    return tariffcheck.compute(edited(filing, changes))


def check_one(filing, **options):
    (report,) = tariffcheck.check(filing, **options).filings
    return report


def found(report, severity="error"):
    """The rule and figure of each standing finding of a severity."""
    return [(f.rule, f.figure) for f in report.findings if f.severity == severity and not f.waived]


def save(path, filing):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(write_json(filing), encoding="utf-8")
    return path


def uniform(random, low, high, places=0):
    """A random Decimal with so many places."""
    unit = 10**places
    return Decimal(random.randint(int(Decimal(low) * unit), int(Decimal(high) * unit))) / unit


def run(*arguments, cwd=None, stdin=None, env=None):
    """The real command, in a process of its own."""
    environment = {k: v for k, v in os.environ.items() if k != "TARIFFCHECK_CONFIG"}
    return subprocess.run(
        [sys.executable, "-m", "tariffcheck", *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        env=environment | {"PYTHONIOENCODING": "utf-8"} | (env or {}),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def needs(program, name):
    """Skip where a program is not installed. `.ci/run` installs them all, and skips nothing."""
    missing = not program and not os.environ.get("TARIFFCHECK_TEST_ALL")
    return pytest.mark.skipif(missing, reason=f"{name} is not installed")


def needs_file(path):
    """Other people's files are not part of the project, so their tests skip without them."""
    return pytest.mark.skipif(not path.exists(), reason=f"{path.name} is not beside the project")
