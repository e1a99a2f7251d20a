"""Units and domains: what kind of value a figure holds, and which values it may take."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from enum import Enum
from typing import TypeAlias

from tariffcheck._errors import DeclarationError
from tariffcheck._records import record

Number: TypeAlias = Decimal | int | str
"""An exact number in a declaration: `12`, `"0.35"`, `"35%"` or a Decimal. Never a float."""


def exact(value: Number) -> Decimal:
    """The Decimal that a declared number stands for."""
    if isinstance(value, str) and value.endswith("%"):
        return Decimal(value[:-1]).scaleb(-2)
    if isinstance(value, float | bool):
        raise DeclarationError(f'{value!r} is not an exact number: write Decimal("{value}")')
    return Decimal(value)


def is_power_of_ten(value: Decimal) -> bool:
    return value > 0 and value.normalize().as_tuple().digits == (1,)


class Kind(Enum):
    MONEY = "money"
    QUANTITY = "quantity"
    RATE = "rate"
    PRICE = "price"
    NUMBER = "number"
    COUNT = "count"
    YEAR = "year"
    DATE = "date"
    TEXT = "text"
    CATEGORY = "category"
    FLAG = "flag"

    __hash__ = object.__hash__  # An enum's own is written in Python.


AMOUNTS = (Kind.MONEY, Kind.QUANTITY)
"""The kinds that a filer may round even as inputs."""
WHOLE = (Kind.COUNT, Kind.YEAR)
LABELS = (Kind.YEAR, Kind.DATE, Kind.TEXT, Kind.CATEGORY, Kind.FLAG)
"""The kinds that identify or classify, and are never computed."""


@record(frozen=True, eq=False, public=True)
class Unit:
    """A figure's unit. `name` is how reports and configuration refer to it."""

    name: str
    kind: Kind
    step: Decimal | None = None
    """The coarsest rounding allowed. Every numeric unit has one."""
    choices: tuple[str, ...] = ()

    def with_step(self, step: Number) -> Unit:
        """The same unit with another coarsest step."""
        return replace(self, step=coarsest_step(step))


def coarsest_step(step: Number) -> Decimal:
    value = exact(step)
    if not is_power_of_ten(value):
        raise DeclarationError(f"a coarsest step is a power of ten, not {step}")
    return value.normalize()


def quantity(name: str, *, step: Number) -> Unit:
    """A physical amount, such as energy or power. Inputs may be rounded to `step`."""
    return Unit(name, Kind.QUANTITY, coarsest_step(step))


def price(name: str, *, step: Number) -> Unit:
    """Money per something. `amounts_in` never scales it, and inputs are exact."""
    return Unit(name, Kind.PRICE, coarsest_step(step))


def number(name: str, *, step: Number) -> Unit:
    """A life, a rating or a factor. Inputs are exact; results may be rounded to `step`."""
    return Unit(name, Kind.NUMBER, coarsest_step(step))


def category(*choices: str) -> Unit:
    """One of a fixed list of words."""
    return Unit("category", Kind.CATEGORY, choices=choices)


MONEY = Unit("money", Kind.MONEY, coarsest_step(1000))
RATE = Unit("rate", Kind.RATE, coarsest_step("0.0001"))
FACTOR = number("factor", step="0.0001")
YEARS = number("years", step="0.1")
COUNT = Unit("count", Kind.COUNT, Decimal(1))
YEAR = Unit("year", Kind.YEAR, Decimal(1))
DATE = Unit("date", Kind.DATE)
TEXT = Unit("text", Kind.TEXT)
FLAG = Unit("flag", Kind.FLAG)


@record(frozen=True, public=True)
class Domain:
    """The values a figure may take. A value outside is a schema error."""

    low: Decimal | None = None
    high: Decimal | None = None
    low_open: bool = False
    high_open: bool = False

    def admits(self, value: Decimal) -> bool:
        low, high = self.low, self.high
        if low is not None and (value <= low if self.low_open else value < low):
            return False
        return high is None or (value < high if self.high_open else value <= high)

    def reaches(self, low: Decimal, high: Decimal) -> bool:
        """Whether an interval touches the domain."""
        return (self.low is None or high >= self.low) and (self.high is None or low <= self.high)


def between(
    low: Number | None, high: Number | None, *, low_open: bool = False, high_open: bool = False
) -> Domain:
    """A domain with the given ends. `None` leaves an end unbounded."""
    ends = [None if end is None else exact(end) for end in (low, high)]
    return Domain(ends[0], ends[1], low_open, high_open)


SIGNED = Domain()
"""Either sign. A rate stays within ±100%, so that a bare `8.5` is still caught."""
POSITIVE = between(0, None, low_open=True)
"""Above zero. A rate stays within 100%."""
_NOT_NEGATIVE = between(0, None)


def domain_for(unit: Unit, declared: Domain | None, *, is_result: bool) -> Domain:
    """The domain in force: inputs are not negative unless declared so, and rates are fractions."""
    if declared is not None and declared is not SIGNED and declared is not POSITIVE:
        return declared
    if unit.kind is Kind.YEAR:
        return between(1900, 2200)
    domain = declared or (SIGNED if is_result else _NOT_NEGATIVE)
    if unit.kind is Kind.RATE:
        return replace(domain, low=Decimal(-1) if domain.low is None else domain.low, high=exact(1))
    return domain
