"""The shipped examples, as starting points."""

from support import FILINGS
from tariffcheck.sdk.testing import load

BOTH_FILE = FILINGS / "compliant" / "xk-rtm-2008.json"
BOTH = load(BOTH_FILE)
"""An annual review with an entered reactive charge."""
KOSTT = load(FILINGS / "compliant" / "xk-rtm-2008-kostt.json")
KEK = load(FILINGS / "compliant" / "xk-rtm-2008-kek.json")
"""The two parts of one approved three-year review."""
