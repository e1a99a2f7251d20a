from methodologies.es_transmission import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestSpanishTransmission(MethodologyChecks):
    methodology = "es-transmission-1998"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 12
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
