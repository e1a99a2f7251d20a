"""Sharing a graph between filings changes no report."""

import copy
from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from support import examples
from support.mutations import mutated
from tariffcheck._engine.binding import Binder
from tariffcheck._engine.reuse import Graphs
from tariffcheck._run.registry import installed
from tariffcheck.sdk.testing import load


def nudged(value, random):
    """The same shape, with some numbers changed and some rows swapped."""
    if isinstance(value, dict):
        return {
            k: v if k in ("year", "format_version") else nudged(v, random) for k, v in value.items()
        }
    if isinstance(value, list):
        return [nudged(row, random) for row in (value[::-1] if random.random() < 0.05 else value)]
    if isinstance(value, Decimal) and value > 3000 and random.random() < 0.04:
        return value * random.choice([0, 2, 3])
    return value


@pytest.mark.parametrize("id", [methodology.id for methodology in installed().methodologies()])
def test_a_filing_checked_among_others_gets_the_report_that_it_gets_alone(id, monkeypatch):
    random, original = Random(id), load(examples("compliant", id)[-1])
    del original["metadata"]
    is_large = len(str(original)) > 25_000
    filings = [nudged(original, random) for _ in range(2 if is_large else 8)]
    filings += [mutated(copy.deepcopy(original), random) for _ in range(1 if is_large else 4)]
    filings += [original, original, original | {"amounts_in": "units"}]
    filings += [original | {"amounts_in": "thousands"}] * (not is_large)
    with monkeypatch.context() as patch:
        patch.setattr("tariffcheck._run.run.lasting_graphs", Graphs)
        alone = [tariffcheck.check(filing, detail=True).filings[0] for filing in filings]

    reused, for_another = [], Binder.for_another
    monkeypatch.setattr(
        Binder, "for_another", lambda *args: reused.append(for_another(*args)) or reused[-1]
    )
    assert list(tariffcheck.check(filings, detail=True).filings) == alone
    assert any(reused)
