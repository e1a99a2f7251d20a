"""The benchmark's files, at a size that still takes the paths for long tables."""

import runpy

import pytest

import tariffcheck
from support import ROOT, check_one, found

BENCHMARK = runpy.run_path(str(ROOT / "benchmarks" / "hourly_flows.py"))


@pytest.fixture
def files(tmp_path):
    return BENCHMARK["write_hourly_flows"](tmp_path, countries=5, hours=300)


def test_the_page_shows_the_map_that_is_tested():
    page = ROOT / "docs" / "methodologies" / "eu-inter-tso-2010.md"
    assert BENCHMARK["MAP"] in page.read_text("utf-8")


def test_the_generated_settlement_is_right(files):
    folder, map = files
    report = check_one(folder, map=map)
    assert (report.status, {f.rule for f in report.findings}) == ("pass", {"eu.whole-year"})
    assert len(report.parties) == 5
    assert abs(sum(party.recomputed for party in report.parties)) < 1
    assert len(tariffcheck.compute(folder, map=map)["fund"]["countries"][4]["hours"]) == 300


def test_a_changed_hour_shows_in_its_country(files):
    folder, map = files
    lines = (folder / "hours.csv").read_text().splitlines()
    time, name, imports, exports, load = lines[-1].split(",")
    lines[-1] = f"{time},{name},{float(imports) + 9000:.1f},{float(exports) + 9000:.1f},{load}"
    (folder / "hours.csv").write_text("\n".join(lines))
    assert found(check_one(folder, map=map)) == [("eu.transit", "fund.countries[4].transit")]
