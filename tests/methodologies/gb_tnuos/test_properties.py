from methodologies.gb_tnuos import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestBritishTariffs(MethodologyChecks):
    methodology = "gb-tnuos-2026"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 3
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
