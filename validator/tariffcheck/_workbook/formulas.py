"""Bound formulas in Excel's language. What is too long for one cell goes to the workings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine.arithmetic import Arithmetic
from tariffcheck._engine.cells import Cell, Missing, UnavailableError, cells_in, figure_cells_in
from tariffcheck._engine.points import point
from tariffcheck._findings.evaluation import label_of
from tariffcheck._model.expressions import Const, Node, Op, Solve, Unknown, Value
from tariffcheck._model.notation import plain
from tariffcheck._model.units import Kind
from tariffcheck._sheets.writing import fits_a_cell
from tariffcheck._workbook.code import Code, applied, balanced, constant, reference
from tariffcheck._workbook.layout import HEADER_ROW, WORKINGS, Address

_LONGEST = 2000
"""Excel allows 8,192 characters, and a reader far fewer."""
_MOST_TERMS = 12
_MOST_LISTED = 100
"""A longer sum does not get a line of the workings for each term, if it can do without."""
_HALVINGS = 50


class Working(NamedTuple):
    description: str
    formula: str
    value: Value


def as_number(at: str) -> str:
    """The number in a cell that may hold it as text, whatever the reader's decimal mark."""
    return f'IF(ISNUMBER({at}),{at},_xlfn.NUMBERVALUE({at},"."))'


class Translator:
    def __init__(
        self, arithmetic: Arithmetic, addresses: Mapping[Cell, Address], scale: Decimal
    ) -> None:
        self._arithmetic, self._readings = arithmetic, arithmetic.readings
        self._addresses = addresses
        self._scale = scale
        self._sums: dict[Cell, Code] = {}
        self._unknown: tuple[Address, Decimal] | None = None
        self._purpose = ""
        self.workings: list[Working] = []

    def formula(self, cell: Cell) -> str:
        """The formula that recomputes a result, in the scale of the filing."""
        assert cell.figure is not None
        self._purpose = label_of(cell.figure, cell.row, self._readings)
        code = self._code(self._arithmetic.formulas[cell], self._addresses[cell].sheet)
        return "=" + code.at_power(self._power_of(cell), self._factor).text

    def _code(self, node: Node, sheet: str) -> Code:
        if isinstance(node, Cell):
            return self._shared(node, sheet) if node.figure is None else self._figure(node, sheet)
        if isinstance(node, Const):
            return constant(node.value)
        if isinstance(node, Unknown) and self._unknown is not None:
            return Code(reference(self._unknown[0], sheet))
        if isinstance(node, Solve):
            return self._solve(node, sheet)
        if not isinstance(node, Op):
            assert isinstance(node, Missing)
            return Code("NA()")
        if node.name == "output":
            value = self._evaluate(node)
            return Code("NA()") if value is None else constant(value)
        if node.name == "round":
            code, step = self._code(node.args[0], sheet), self._evaluate(node.args[1])
            places = (self._scale**code.power / step).adjusted()
            return Code(f"ROUND({code.text},{places})", power=code.power)
        code = self._operator(node, sheet)
        if len(code.text) > _LONGEST and sheet != WORKINGS:
            return self._seen_from(self._work_out(node), sheet)
        return code

    def _figure(self, cell: Cell, sheet: str) -> Code:
        assert cell.figure is not None
        if cell not in self._addresses or cell not in self._arithmetic.values:
            return Code("NA()")
        address, power = self._addresses[cell], self._power_of(cell)
        is_computed, stated = self._arithmetic.is_computed(cell), self._readings.stated.get(cell)
        if is_computed:
            address = address._replace(column=address.column + 1)
        text, default = reference(address, sheet), cell.figure.default
        if not is_computed and type(stated) is Decimal and not fits_a_cell(stated):
            return Code(as_number(text), power=power)
        if not is_computed and stated is None and default is not None:
            default = default / self._scale if power else default
            return Code(f"IF(ISBLANK({text}),{constant(default).text},{text})", power=power)
        return Code(text, power=power, address=address)

    def _shared(self, cell: Cell, sheet: str) -> Code:
        """A sum over rows: written out if it is short, else worked out once."""
        assert cell.terms is not None
        operands = self._arithmetic.operands(cell)
        if len(operands) <= _MOST_TERMS and all(c.figure is not None for c in operands):
            return self._code(cell.terms, sheet)
        if cell not in self._sums:
            self._sums[cell] = self._work_out(cell.terms)
        return self._seen_from(self._sums[cell], sheet)

    def _operator(self, node: Op, sheet: str) -> Code:
        name = node.name
        is_long = name == "sum" and len(node.args) > _MOST_LISTED and isinstance(node.args[0], Op)
        varies = is_long and cells_in(node.args[0]) != cells_in(node.args[1])
        if varies and (terms := self._over_ranges(node.args, sheet)):
            return Code(f"SUMPRODUCT({terms.text})", power=terms.power)
        codes, power = balanced(name, [self._code(arg, sheet) for arg in node.args], self._factor)
        if name not in ("sum", "product", "min", "max", "and", "or"):
            return applied(name, codes, power)
        if len(codes) == 1:
            return codes[0]
        arguments = self._arguments(node.args, codes, sheet, same_power=name != "product")
        return applied(name, codes, power, arguments)

    def _over_ranges(self, nodes: Sequence[Node], sheet: str) -> Code | None:
        """Terms of one form as that form over ranges, if each of its figures fills one."""
        first = nodes[0]
        if not isinstance(first, Op):
            is_plain = all(isinstance(n, Const) or getattr(n, "figure", None) for n in nodes)
            return self._range([self._code(n, sheet) for n in nodes], sheet) if is_plain else None
        alike = [node.args for node in nodes if isinstance(node, Op) and node.name == first.name]
        if first.name not in ("+", "-", "*", "/", "neg") or len(alike) < len(nodes):
            return None
        columns = [self._over_ranges(column, sheet) for column in zip(*alike, strict=True)]
        if None in columns:
            return None
        codes, power = balanced(first.name, [code for code in columns if code], self._factor)
        return applied(first.name, codes, power)

    def _range(self, codes: list[Code], sheet: str) -> Code | None:
        ranges = _ranges(codes, sheet)
        if not ranges[1:]:
            return Code(ranges[0], power=codes[0].power)
        return codes[0] if len(set(codes)) == 1 else None

    def _arguments(
        self, nodes: Sequence[Node], codes: list[Code], sheet: str, *, same_power: bool
    ) -> str:
        """Neighbouring cells as ranges. Many other terms get a line of the workings each."""
        parts = _ranges(codes, sheet)
        if len(parts) <= _MOST_TERMS and sum(map(len, parts)) <= _LONGEST:
            return ",".join(parts)
        terms = [self._code(node, WORKINGS) for node in nodes]
        if same_power:
            terms = [t.at_power(c.power, self._factor) for t, c in zip(terms, codes, strict=True)]
        lines = [self._add(term, node) for term, node in zip(terms, nodes, strict=True)]
        return ",".join(_ranges([self._seen_from(line, sheet) for line in lines], sheet))

    def _solve(self, node: Solve, sheet: str) -> Code:
        """No formula gives a root, but halving its range step by step does, and stays live."""
        outer, purpose = self._unknown, self._purpose

        def residual_at(line: Code, value: Decimal) -> tuple[str, Value]:
            assert line.address is not None
            self._unknown = line.address, value
            return self._code(node.residual, WORKINGS).text, self._evaluate(node.residual)

        def note(what: str, text: str, value: Value) -> Code:
            return self._append(Working(f"{purpose}: {what}", f"={text}", value))

        signs = []
        for what, end in (("lower end", node.low), ("upper end", node.high)):
            text, value = residual_at(note(what, plain(end), end), end)
            signs.append((note(f"sign at the {what}", f"SIGN({text})", _sign(value)), _sign(value)))
        (low, _), (high, rising) = signs
        x, width = (node.low + node.high) / 2, (node.high - node.low) / 2
        line = note("first guess", plain(x), x)
        for step in range(1, _HALVINGS + 1):
            text, value = residual_at(line, x)
            x -= rising * _sign(value) * width / 2**step
            move = f"{high.text}*SIGN({text})*{plain(width)}/2^{step}"
            line = note(f"step {step}", f"{line.text}-{move}", x)
        self._unknown = outer
        line = note("solution", f"IF({low.text}={high.text},NA(),{line.text})", x)
        return self._seen_from(line, sheet)

    def _work_out(self, node: Node) -> Code:
        return self._add(self._code(node, WORKINGS), node, whole=True)

    def _add(self, code: Code, node: Node, *, whole: bool = False) -> Code:
        names = () if whole else (self._readings.name(cell.row) for cell in figure_cells_in(node))
        part = next((f"term for {name}" for name in names if name), "subtotal" if whole else "term")
        value = self._evaluate(node)
        value = value / self._scale**code.power if type(value) is Decimal else value
        line = self._append(Working(f"{self._purpose}: {part}", f"={code.text}", value))
        return line._replace(power=code.power)

    def _append(self, working: Working) -> Code:
        address = Address(WORKINGS, HEADER_ROW + 1 + len(self.workings), 1)
        self.workings.append(working)
        return Code(reference(address, WORKINGS), address=address)

    def _evaluate(self, node: Node) -> Value:
        try:
            return point(
                node,
                self._arithmetic.values.__getitem__,
                self._unknown[1] if self._unknown else None,
            )
        except UnavailableError:
            return None

    def _seen_from(self, line: Code, sheet: str) -> Code:
        assert line.address is not None
        return line._replace(text=reference(line.address, sheet))

    def _power_of(self, cell: Cell) -> int:
        is_money = cell.figure is not None and cell.figure.unit.kind is Kind.MONEY
        return int(is_money and self._scale != 1)

    def _factor(self, power: int) -> str:
        return plain(self._scale**power)


def _sign(value: Value) -> int:
    return 0 if not value else 1 if value > 0 else -1


def _ranges(codes: Iterable[Code], sheet: str) -> list[str]:
    runs: list[list[Code]] = []
    for code in codes:
        above = runs[-1][-1].address if runs else None
        if above is not None and code.address == above._replace(row=above.row + 1):
            runs[-1].append(code)
        else:
            runs.append([code])
    return [
        run[0].text if run[0].address is None else reference(run[0].address, sheet, run[-1].address)
        for run in runs
    ]
