from methodologies.gb_icrp import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestInvestmentCostRelatedPricing(MethodologyChecks):
    methodology = "gb-icrp-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 3
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
