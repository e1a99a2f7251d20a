"""Bound formulas in Excel's language. What is too long for one cell goes to the workings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from tariffcheck._engine.arithmetic import Arithmetic
from tariffcheck._engine.cells import Cell, Missing, UnavailableError, figure_cells_in
from tariffcheck._engine.points import point
from tariffcheck._findings.evaluation import label_of
from tariffcheck._model.expressions import Const, Node, Op, Solve, Unknown, Value
from tariffcheck._model.notation import plain
from tariffcheck._model.units import Kind
from tariffcheck._workbook.layout import HEADER_ROW, WORKINGS, Address

_LONGEST = 2000
"""Excel allows 8,192 characters, and a reader far fewer."""
_MOST_TERMS = 12
_HALVINGS = 50
_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(1, 6)
_LEVELS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_LEVELS |= dict.fromkeys(("<", "<=", ">", ">=", "="), _COMPARISON)
_FUNCTIONS = {"add_months": "EDATE", "year_of": "YEAR", "choose": "IF"}
_KEEP_SCALE = ("sum", "min", "max", "abs", "neg", "+", "-", "<", "<=", ">", ">=", "=")


class Code(NamedTuple):
    """Part of a formula. Its true value is what it gives, times `amounts_in` to the `power`."""

    text: str
    level: int = _ATOM
    power: int = 0
    address: Address | None = None
    """If it is no more than a reference."""

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


class Working(NamedTuple):
    description: str
    formula: str
    value: Value


def reference(address: Address, seen_from: str, last: Address | None = None) -> str:
    cells = [xl_rowcol_to_cell(at.row, at.column) for at in (address, last) if at is not None]
    sheet = "" if address.sheet == seen_from else f"{quote_sheetname(address.sheet)}!"
    return sheet + ":".join(dict.fromkeys(cells))


def fits_a_cell(number: Decimal) -> bool:
    """Whether a spreadsheet's number keeps every digit. If not, it is stored as text."""
    return abs(number.adjusted()) < 100 and Decimal(f"{float(number):.15g}") == number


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
        return "=" + self._at_power(code, self._power_of(cell)).text

    def _code(self, node: Node, sheet: str) -> Code:
        if isinstance(node, Cell):
            return self._shared(node, sheet) if node.figure is None else self._figure(node, sheet)
        if isinstance(node, Const):
            return _constant(node.value)
        if isinstance(node, Unknown) and self._unknown is not None:
            return Code(reference(self._unknown[0], sheet))
        if isinstance(node, Solve):
            return self._solve(node, sheet)
        if not isinstance(node, Op):
            assert isinstance(node, Missing)
            return Code("NA()")
        if node.name == "output":
            value = self._evaluate(node)
            return Code("NA()") if value is None else _constant(value)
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
            return Code(f"IF(ISBLANK({text}),{_constant(default).text},{text})", power=power)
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
        name, codes = node.name, [self._code(arg, sheet) for arg in node.args]
        if name in ("*", "/", "product"):
            powers = [code.power for code in codes]
            power = powers[0] - powers[1] if name == "/" else sum(powers)
        else:
            sized = codes[1:] if name == "choose" else codes if name in _KEEP_SCALE else []
            power = max((code.power for code in sized), default=0)
            start = int(name == "choose")
            codes[start:] = [self._at_power(code, power) for code in codes[start:]]
        level = _LEVELS.get(name)
        if level is not None:
            text = codes[0].within(level if level in (_SUM, _PRODUCT) else level + 1) + name
            return Code(text + codes[1].within(level + 1), level, power * (level != _COMPARISON))
        if name == "neg":
            return Code(f"-{codes[0].within(_ATOM)}", _SUM, power)
        if name == "days_between":
            return Code(f"{codes[1].within(_SUM)}-{codes[0].within(_PRODUCT)}", _SUM)
        if name in ("sum", "product", "min", "max", "and", "or"):
            if len(codes) == 1:
                return codes[0]
            arguments = self._arguments(node.args, codes, sheet, same_power=name != "product")
        else:
            arguments = ",".join(code.text for code in codes)
        return Code(f"{_FUNCTIONS.get(name, name.upper())}({arguments})", power=power)

    def _arguments(
        self, nodes: Sequence[Node], codes: list[Code], sheet: str, *, same_power: bool
    ) -> str:
        """Neighbouring cells as ranges. Many other terms get a line of the workings each."""
        parts = _ranges(codes, sheet)
        if len(parts) <= _MOST_TERMS and sum(map(len, parts)) <= _LONGEST:
            return ",".join(parts)
        terms = [self._code(node, WORKINGS) for node in nodes]
        if same_power:
            terms = [self._at_power(t, c.power) for t, c in zip(terms, codes, strict=True)]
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

    def _at_power(self, code: Code, power: int) -> Code:
        if code.power == power or code.text == "0":
            return code._replace(power=power)
        factor = plain(self._scale ** abs(code.power - power))
        sign = "*" if code.power > power else "/"
        return Code(f"{code.within(_PRODUCT)}{sign}{factor}", _PRODUCT, power)


def _sign(value: Value) -> int:
    return 0 if not value else 1 if value > 0 else -1


def _constant(value: Value) -> Code:
    if isinstance(value, bool):
        return Code("TRUE" if value else "FALSE")
    if isinstance(value, str):
        return Code('"' + value.replace('"', '""') + '"')
    if isinstance(value, date):
        return Code(f"DATE({value.year},{value.month},{value.day})")
    return Code(plain(value), _SUM if value < 0 else _ATOM)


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
