from methodologies.si_network import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestSlovenianNetwork(MethodologyChecks):
    methodology = "si-network-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 5
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
