from methodologies.no_revenue_cap import calculation
from methodologies.no_revenue_cap.examples import generate
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestNorwegianRevenueCaps(MethodologyChecks):
    methodology = "no-revenue-cap-2025"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 1
    generate = staticmethod(generate)
    calculate = staticmethod(calculation.calculate)
