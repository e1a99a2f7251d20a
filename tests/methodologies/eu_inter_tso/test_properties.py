from methodologies.eu_inter_tso import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestInterTso(MethodologyChecks):
    methodology = "eu-inter-tso-2010"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 5
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
