"""`dataclass`, at half the cost of starting up.

Python 3.11 compiles each method of each dataclass on import, which was a fifth of checking one
filing. Here all classes share their `__repr__`, `__eq__` and `__hash__`.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["record", "replace"]
_T = TypeVar("_T")

if TYPE_CHECKING:
    from dataclasses import replace
else:

    def replace(old, /, **changes):
        """`dataclasses.replace` at a tenth of the cost, for records that cache nothing."""
        new = object.__new__(type(old))
        vars(new).update(vars(old), **changes)
        return new


@dataclass_transform(field_specifiers=(dataclasses.field,))
def record(
    *,
    frozen: bool = False,
    kw_only: bool = False,
    eq: bool = True,
    repr: bool = True,
    public: bool = False,
) -> Callable[[type[_T]], type[_T]]:
    """A frozen record refuses changes at run time only if it is `public`. mypy guards the rest."""

    def decorate(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # Or it would be worked out from the signature.
        dataclasses.dataclass(cls, frozen=frozen and public, kw_only=kw_only, eq=False, repr=False)
        if repr and "__repr__" not in vars(cls):
            cls.__repr__ = _repr
        if eq:
            values = attrgetter(*(field.name for field in dataclasses.fields(cls) if field.compare))
            cls.__eq__ = lambda a, b: (
                values(a) == values(b) if type(b) is type(a) else NotImplemented
            )
            if vars(cls).get("__hash__") is None:
                cls.__hash__ = (lambda self: hash(values(self))) if frozen else None
        return cls

    return decorate


def _repr(self: Any) -> str:
    shown = (f"{f.name}={getattr(self, f.name)!r}" for f in dataclasses.fields(self) if f.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
