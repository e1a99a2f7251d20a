from methodologies.ro_transmission import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestRomanianTransmission(MethodologyChecks):
    methodology = "ro-transmission-2019"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
