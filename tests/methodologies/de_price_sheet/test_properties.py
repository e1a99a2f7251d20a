from methodologies.de_price_sheet import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestGermanPriceSheet(MethodologyChecks):
    methodology = "de-price-sheet-2026"
    compliant = examples("compliant", methodology) + examples("published", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 12
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
