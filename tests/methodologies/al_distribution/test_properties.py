from methodologies.al_distribution import calculation, inputs
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestAlbanianDistribution(MethodologyChecks):
    methodology = "al-distribution-2008"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(inputs.generate)
    calculate = staticmethod(calculation.calculate)
