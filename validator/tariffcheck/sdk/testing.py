"""The checks that the bundled plugins pass, for any plugin. It needs pytest."""

from tariffcheck._testing.checks import MethodologyChecks, load
from tariffcheck._testing.filer import Put

__all__ = ["MethodologyChecks", "Put", "load"]
