from methodologies.nl_tariff_code import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestDutchTariffCode(MethodologyChecks):
    methodology = "nl-tariff-code-2026"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.generate)
    calculate = staticmethod(calculation.calculate)
