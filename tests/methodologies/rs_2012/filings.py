from support import FILINGS
from tariffcheck.sdk.testing import load

TRANSMISSION = load(FILINGS / "compliant" / "rs-transmission-2012.json")
DISTRIBUTION = load(FILINGS / "compliant" / "rs-distribution-2012.json")
BELGRADE = load(FILINGS / "published" / "rs-distribution-2012-belgrade.json")


def rules(report):
    return {(finding.severity, finding.rule.removeprefix("rs.")) for finding in report.findings}
