from methodologies.hr_transmission import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestCroatianTransmission(MethodologyChecks):
    methodology = "hr-transmission-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
