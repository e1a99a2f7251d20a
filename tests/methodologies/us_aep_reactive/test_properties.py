from methodologies.us_aep_reactive import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestReactivePower(MethodologyChecks):
    methodology = "us-aep-reactive-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 8
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
