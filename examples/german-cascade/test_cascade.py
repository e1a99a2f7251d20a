from pathlib import Path

import tariffcheck
from tariffcheck.sdk.testing import MethodologyChecks

EXAMPLE = Path(__file__).with_name("example.json")


class TestCascade(MethodologyChecks):
    methodology = "de-cascade-2003"
    compliant = (EXAMPLE,)


def test_the_slides_charge_at_110_kv():
    assert round(tariffcheck.compute(EXAMPLE)["levels"][0]["charge"]) == 115
