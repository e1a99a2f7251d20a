from methodologies.rs_2012 import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestTransmission(MethodologyChecks):
    methodology = "rs-transmission-2012"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.transmission_inputs)
    calculate = staticmethod(calculation.transmission)


class TestDistribution(MethodologyChecks):
    methodology = "rs-distribution-2012"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 4
    generate = staticmethod(calculation.distribution_inputs)
    calculate = staticmethod(calculation.distribution)
