from itertools import cycle, product

from methodologies.xk_rtm import calculation
from support import ROOT, examples
from tariffcheck.sdk.testing import MethodologyChecks


class TestKosovo(MethodologyChecks):
    methodology = "xk-rtm-2008"
    compliant = examples("compliant", methodology)
    faulty = examples("faulty", methodology)
    page = ROOT / "docs" / "methodologies" / f"{methodology}.md"
    seeds = 6
    calculate = staticmethod(calculation.calculate)

    def setup_method(self):
        """Every test meets each kind of filing. The smallest come first, to take most faults."""
        self.kinds = cycle(product(("annual", "three_year"), ("kostt", "kek", "both")))

    def generate(self, random):
        review, applicant = next(self.kinds)
        return calculation.generate(random, applicant, review)
