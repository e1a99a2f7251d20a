from methodologies.de_revenue_cap import calculation, inputs
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestGermanRevenueCap(MethodologyChecks):
    methodology = "de-revenue-cap-2024"
    compliant = sorted(examples("compliant", methodology), key=lambda path: len(path.name))
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 2
    generate = staticmethod(inputs.generate)
    calculate = staticmethod(calculation.calculate)
