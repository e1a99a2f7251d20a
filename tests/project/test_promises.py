"""What has been released keeps working. The files in released/ are never regenerated."""

import json
import re
import zipfile
from decimal import Decimal

import tariffcheck
from project import surface
from support import CASES, FILINGS, ROOT, check_one, found

RELEASED = surface.RECORD.parent


def test_nothing_released_has_gone():
    assert sorted(surface.released() - surface.current()) == []


def test_everything_public_is_on_record():
    assert sorted(surface.current() - surface.released()) == [], surface.__doc__


def test_workbooks_of_format_1_open_whole():
    for name in ("rs-fee-on-itself", "al-fine-in-costs"):
        assert tariffcheck.compute(RELEASED / f"{name}.xlsx") == tariffcheck.compute(
            CASES / f"{name}.json"
        )


def test_a_filled_template_and_a_marked_workbook_open_whole():
    for name, filing in (
        ("rs-template-filled.xlsx", FILINGS / "compliant" / "rs-transmission-2006.json"),
        ("rs-fee-on-itself.marked.xlsx", CASES / "rs-fee-on-itself.json"),
    ):
        saved, own = (tariffcheck.check(path).filings[0] for path in (RELEASED / name, filing))
        assert (found(saved), saved.revenue.recomputed) == (found(own), own.revenue.recomputed)


def test_a_released_map_still_reads_its_form():
    (form,) = RELEASED.glob("serbian-form.x*")
    report = check_one(form, map=RELEASED / "serbian-form.map.toml")
    assert found(report) == [("rs.regulatory-fee", "transmission.regulatory_fee")]


def test_released_filings_still_pass():
    with zipfile.ZipFile(RELEASED / "filings.zip") as archive:
        filings = [
            json.loads(archive.read(name), parse_float=Decimal) for name in archive.namelist()
        ]
    assert {
        filing["methodology"] for filing in filings if check_one(filing).status != "pass"
    } == set()


def test_configuration_of_format_1_still_applies():
    config, filing = RELEASED / "tariffcheck.toml", RELEASED / "rs-fee-on-itself.xlsx"
    (report,) = tariffcheck.check(filing, config=config).filings
    assert found(report) == []
    assert found(report, "warning") == [("core.approved-value", "cost_of_capital.return_on_equity")]
    assert [finding.rule for finding in report.findings if finding.waived] == ["rs.regulatory-fee"]


def test_links_in_the_docs_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_readme_shows_a_real_finding(command):
    readme = (ROOT / "README.md").read_text("utf-8")
    path = re.search(r"\$ \S*tariffcheck check (\S+)", readme)[1]
    shown = readme.partition(f"check {path}\n")[2].partition("```")[0]
    output = command("check", ROOT / path).stdout.replace(f"{ROOT}/", "").splitlines()
    assert len(shown.splitlines()) > 8
    assert [line for line in shown.splitlines() if line not in [*output, "…"]] == []
