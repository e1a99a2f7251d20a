from methodologies.rs_supply import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestSerbianSupply(MethodologyChecks):
    methodology = "rs-supply-2007"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 10
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
