"""A compiled formula gives what the interpreter gives, or has no value for the same reason."""

from decimal import Decimal
from random import Random

import pytest

from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._engine.cells import Cell, Gap, Missing, UnavailableError, Values, Why
from tariffcheck._engine.kernels import INTERPRETED, compiled
from tariffcheck._model.expressions import Const, Op

CELLS = [Cell(None, None) for _ in range(7)]
NUMBERS = [*map(Decimal, ("0", "1", "-1", "0.25", "-7.5", "3", "12345.678", "9e999990"))]
ARITIES = {"+": 2, "-": 2, "*": 2, "/": 2, "neg": 1, "abs": 1, "sum": 3, "max": 2, "min": 9}


def amount(random, depth):
    if not depth:
        leaves = [*CELLS * 6, *map(Const, NUMBERS), Missing(Gap(Why.ABSENT, "missing"))]
        return random.choice(leaves)
    if random.random() < 0.1:
        return Op("choose", (condition(random, depth - 1), amount(random, 0), amount(random, 0)))
    name = random.choice(list(ARITIES))
    return Op(name, tuple(amount(random, random.randrange(depth)) for _ in range(ARITIES[name])))


def condition(random, depth):
    sign = random.choice(["<", "<=", "=", ">=", ">"])
    return Op(sign, (amount(random, depth), amount(random, depth)))


def outcome(kernel, track):
    try:
        return kernel(track)
    except UnavailableError as error:
        return error.gap.reason


@pytest.mark.parametrize("dialect", ["points", "spans"])
def test_random_formulas(dialect):
    random, kinds = Random(dialect), set()
    fast, plain = (getattr(kernels, dialect) for kernels in (compiled(), INTERPRETED))
    with exact_arithmetic():
        for _ in range(400):
            formula = random.choice([amount, condition])(random, random.randrange(4))
            for _ in range(8):
                track = Values({CELLS[0]: Gap(Why.ABSENT, "absent")})
                for cell in CELLS[1:]:
                    ends = tuple(sorted(random.choices(NUMBERS, k=2)))
                    track[cell] = ends if dialect == "spans" else random.choice(ends)
                expected = outcome(plain[formula], track)
                assert outcome(fast[formula], track) == expected
                kinds.add(expected if isinstance(expected, str) else "a value")
    assert len(kinds) == 5, kinds  # Absent, missing, a zero divisor, out of range, or a value.
