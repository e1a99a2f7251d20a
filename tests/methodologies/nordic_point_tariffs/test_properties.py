from methodologies.nordic_point_tariffs import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestNorway(MethodologyChecks):
    methodology = "no-point-tariff-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.generate_norway)
    calculate = staticmethod(calculation.calculate_norway)


class TestSweden(MethodologyChecks):
    methodology = "se-point-tariff-2003"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.generate_sweden)
    calculate = staticmethod(calculation.calculate_sweden)
