"""A simulated filer, who works a filing out with some habit of rounding, and perhaps one slip."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache, reduce
from operator import getitem
from random import Random
from typing import Any, TypeAlias

from tariffcheck._documents.json_reader import read_json
from tariffcheck._documents.json_writer import write_json
from tariffcheck._engine.arithmetic import Arithmetic, arithmetic_of, exact_arithmetic
from tariffcheck._engine.points import point
from tariffcheck._engine.rounding import Steps
from tariffcheck._filing.envelope import SCALES
from tariffcheck._filing.filing import validate
from tariffcheck._filing.tidying import Tidier
from tariffcheck._model.figure_paths import general
from tariffcheck._model.figures import Figure
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import Path, path_text
from tariffcheck._model.units import WHOLE, Kind

Json: TypeAlias = dict[str, Any]
Put: TypeAlias = Callable[[Json, str, Decimal], Decimal]
"""States a result under a key of an object, and returns the value to go on with."""
Calculation: TypeAlias = Callable[[Json, Put], None]
Habit: TypeAlias = Callable[[str, Decimal], tuple[Decimal, Decimal]]
"""From a result's path and value: what the filer writes, and what the filer goes on with."""

_WRITTEN = Context(prec=24)
_general = lru_cache(maxsize=2**14)(general)


class Filer:
    def __init__(self, methodology: Methodology, calculation: Calculation, inputs: Json) -> None:
        self._methodology = methodology
        self._calculation = calculation
        self._inputs = canonical(methodology, inputs)
        self._figures = {figure.path: figure for figure in methodology.figures()}
        self._steps = Steps(methodology, {})
        self.scale = SCALES[self._inputs.get("amounts_in", "units")]
        self.results: dict[str, Decimal] = {}
        """The true value of every result that the calculation states, by path."""
        self.true = self.work(self._record)

    def _record(self, path: str, value: Decimal) -> tuple[Decimal, Decimal]:
        self.results[path] = value
        return value, value

    def figure(self, path: str) -> Figure:
        return self._figures[_general(path)]

    def step(self, path: str) -> Decimal:
        """A figure's coarsest step, in the filing's own scale."""
        unit = self.figure(path).unit
        return (self._steps[unit] / (self.scale if unit.kind is Kind.MONEY else 1)).normalize()

    def work(self, habit: Habit) -> Json:
        filing = copy.deepcopy(self._inputs)
        places = _Places(filing)

        def put(holder: Json, key: str, value: Decimal) -> Decimal:
            written, used = habit(path_text((*places.of(holder), key)), Decimal(value))
            holder[key] = _WRITTEN.plus(written) if abs(written) > Decimal("1e-20") else Decimal(0)
            return used

        with exact_arithmetic():
            self._calculation(filing, put)
        for holder, key, _ in self._numbers(filing):
            holder[key] = _WRITTEN.plus(holder[key])
        return filing

    def rounding(self, random: Random, carries: float, *, coarsest: bool) -> Habit:
        """Rounds each result, and with probability `carries` goes on from the rounded value."""

        def habit(path: str, value: Decimal) -> tuple[Decimal, Decimal]:
            finer = 0 if coarsest or self.figure(path).unit.kind in WHOLE else random.randrange(4)
            rounded = value.quantize(self.step(path).scaleb(-finer), ROUND_HALF_UP)
            return rounded, rounded if random.random() < carries else value

        return habit

    def slipping(
        self, at: str, size: Decimal, *, carried: bool, rounding: Habit | None = None
    ) -> Habit:
        def habit(path: str, value: Decimal) -> tuple[Decimal, Decimal]:
            written, used = rounding(path, value) if rounding else (value, value)
            slip = size if path == at else 0
            return written + slip, used + slip * carried

        return habit

    def slip_size(self, path: str, random: Random) -> Decimal:
        """Well beyond any rounding, and within the figure's domain."""
        figure, value = self.figure(path), self.results[path]
        size = abs(value) * random.randint(3, 9) / 100 + 100 * self.step(path)
        size = size.quantize(self.step(path))
        return size if figure.domain.admits(value + size) else -size

    def round_inputs(self, filing: Json) -> None:
        """An amount that would round to zero is left, since a zero is exact."""
        for holder, key, path in self._numbers(filing):
            if path not in self.results and self.figure(path).rounded:
                holder[key] = holder[key].quantize(self.step(path), ROUND_HALF_UP) or holder[key]

    def drop_optional_results(
        self, filing: Json, random: Random, share: float, keep: str = ""
    ) -> None:
        for holder, key, path in self._numbers(filing):
            optional = path in self.results and not self.figure(path).always_required
            if optional and path != keep and random.random() < share:
                del holder[key]

    def revenue(self, filing: Json) -> Decimal | None:
        figure, found = self._methodology.revenue, filing
        for key in figure.keys if figure is not None else ():
            found = found.get(key, {})
        return found * self.scale if isinstance(found, Decimal) else None

    def _numbers(self, filing: Json) -> list[tuple[Json, str, str]]:
        return [
            (holder, key, text)
            for path, holder in _objects(filing, ())
            for key, value in holder.items()
            if isinstance(value, Decimal)
            and _general(text := path_text((*path, key))) in self._figures
        ]


class _Places:
    """The path of each object in a filing that a calculation is still adding to."""

    def __init__(self, filing: Json) -> None:
        self._filing = filing
        self._known: dict[int, tuple[Path, Json]] = {}
        self._last: Path = ()

    def of(self, holder: Json) -> Path:
        """A new one is looked for near the last one first."""
        for length in range(len(self._last), -1, -1):
            if id(holder) in self._known:
                break
            start = self._last[:length]
            around = reduce(getitem, start, self._filing)  # type: ignore[arg-type]
            self._known |= {id(found): (path, found) for path, found in _objects(around, start)}
        self._last = self._known[id(holder)][0]
        return self._last


def _objects(value: Any, path: Path) -> Iterator[tuple[Path, Json]]:
    if isinstance(value, dict):
        yield path, value
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(member, (dict, list)) and key != "metadata":
            yield from _objects(member, (*path, key))


def canonical(methodology: Methodology, data: Json) -> Json:
    """A filing with every number a Decimal, and every rate a fraction."""
    tidier = Tidier()
    tidy: Json = tidier.section(methodology, read_json(write_json(data).encode()).data, ())
    assert not tidier.problems, tidier.problems
    return tidy


def recomputed(methodology: Methodology, data: Json) -> Arithmetic:
    with exact_arithmetic():
        return arithmetic_of(validate(read_json(write_json(data).encode()), methodology))


def by_declarations(methodology: Methodology, filing: Json, put: Put) -> None:
    """A calculation from the plugin's own formulas. It tests the tolerances, not the formulas."""
    arithmetic = recomputed(methodology, filing)
    values = arithmetic.copy().values
    for cell in filter(arithmetic.is_computed, arithmetic.graph.order):
        value = point(arithmetic.formulas[cell], values.__getitem__)
        if cell.figure is not None:
            holder: Any = filing
            for part in cell.path[:-1]:
                holder = holder[part] if isinstance(part, int) else holder.setdefault(part, {})
            scale = (
                (arithmetic.readings.filing.scale or 1)
                if cell.figure.unit.kind is Kind.MONEY
                else 1
            )
            value = put(holder, cell.figure.key, value / scale) * scale
        values[cell] = value
