from methodologies.rs_transmission import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestSerbianTransmission(MethodologyChecks):
    methodology = "rs-transmission-2006"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 30
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
