"""`dataclass`, at half the cost of starting up.

Python 3.11 compiles each method of each dataclass on import, which was a fifth of checking one
filing. Here all classes share their `__repr__`, `__eq__` and `__hash__`, and those of a report
compile nothing at all.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from inspect import Parameter, Signature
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
        refuses = frozen and public
        if refuses and kw_only and not hasattr(cls, "__post_init__"):
            dataclasses.dataclass(cls, init=False, kw_only=True, eq=False, repr=False)
            cls.__init__, cls.__setattr__, cls.__delattr__ = _initialiser(cls), _refuse, _refuse
            cls.__dataclass_params__.frozen = True  # Or no frozen dataclass could extend it.
        else:
            dataclasses.dataclass(cls, frozen=refuses, kw_only=kw_only, eq=False, repr=False)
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


def _initialiser(cls: Any) -> Callable[..., None]:
    """What a frozen dataclass of keywords would compile."""
    fields, missing = dataclasses.fields(cls), dataclasses.MISSING
    factories = {f.name: f.default_factory for f in fields if f.default_factory is not missing}
    defaults = {f.name: Parameter.empty if f.default is missing else f.default for f in fields}
    defaults |= {name: make() for name, make in factories.items()}
    required = {name for name, default in defaults.items() if default is Parameter.empty}
    keywords = [
        Parameter(f.name, Parameter.KEYWORD_ONLY, default=defaults[f.name], annotation=f.type)
        for f in fields
    ]
    signature = Signature([Parameter("self", Parameter.POSITIONAL_OR_KEYWORD), *keywords])

    def initialise(self: Any, **given: Any) -> None:
        values = defaults | given
        if len(values) > len(defaults) or not given.keys() >= required:
            signature.bind(self, **given)  # Raises the usual TypeError.
        for name, make in factories.items():
            values[name] = given[name] if name in given else make()
        vars(self).update(values)

    initialise.__name__, initialise.__qualname__ = "__init__", f"{cls.__qualname__}.__init__"
    vars(initialise)["__signature__"] = signature
    return initialise


def _refuse(self: Any, name: str, *value: Any) -> None:
    """Sets or deletes an attribute, which only a plain subclass may do, and only to its own."""
    if "__dataclass_fields__" in vars(type(self)) or name in self.__dataclass_fields__:
        verb = "assign to" if value else "delete"
        raise dataclasses.FrozenInstanceError(f"cannot {verb} field {name!r}")
    (object.__setattr__ if value else object.__delattr__)(self, name, *value)


def _repr(self: Any) -> str:
    shown = (f"{f.name}={getattr(self, f.name)!r}" for f in dataclasses.fields(self) if f.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
