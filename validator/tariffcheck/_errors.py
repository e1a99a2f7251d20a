"""The errors that tariffcheck raises on purpose."""

from __future__ import annotations

from collections.abc import Iterable


class TariffcheckError(Exception):
    """Something could not be done. The message names the file, the place and the cause."""


class DeclarationError(Exception):
    """A plugin declared something that cannot work."""

    def __init__(self, cause: str, origin: tuple[str, int] | None = None) -> None:
        super().__init__(cause)
        self.origin = origin
        """The author's file and line, where the traceback does not lead there."""


class NoSolutionError(Exception):
    """Raised by a plugin's computed step. Its message completes "... has no solution, as"."""


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word most like `word`, if any is close enough."""
    from difflib import get_close_matches

    matches = get_close_matches(word[:200], list(known), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def did_you_mean(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """A sentence to append to a refusal, or nothing."""
    match = nearest(word, known, cutoff)
    return f' Did you mean "{match}"?' if match else ""
