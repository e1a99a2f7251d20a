"""Declared formulas in Excel's language, for a template that has no rows yet.

A sum or lookup becomes an array formula over whole columns, so it takes in rows that are added
later. A result stays empty until all that it needs is filled in.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, reduce

from tariffcheck._model import expressions as ex
from tariffcheck._model.expressions import Const, Node, Op, walk
from tariffcheck._model.figures import (
    Figure,
    Given,
    IsApproved,
    OverRows,
    Place,
    Position,
    Section,
    Table,
)
from tariffcheck._model.scope import chain, tables_needed
from tariffcheck._model.units import Kind
from tariffcheck._workbook.code import ATOM, COMPARISON, Code, applied, balanced, constant
from tariffcheck._workbook.columns import Columns, Cursor, RowNumber, anchor_of, typed_inputs
from tariffcheck._workbook.layout import SCALE, Sheet

_LONG, _LONGEST = 2000, 8000
_FOLDS = {"sum": "SUM", "product": "PRODUCT", "min": "MIN", "max": "MAX"}
_MISSING = Code("NA()")


class NotLiveError(Exception):
    """No formula can say this for a table of any length."""


@dataclass(frozen=True)
class _Scope:
    sheet: str
    owner: Node
    rows: Mapping[Table, Cursor]
    home: Mapping[Table, Cursor]
    spread: Table | None = None
    """The table whose rows are all in hand at once, as arrays."""
    needs: list[str] = field(default_factory=list)
    """The cells that must hold numbers."""
    arrays: list[Table] = field(default_factory=list)
    brief: bool = False
    """Whether sums rely on each row's own formulas, to stay within Excel's limit."""

    def varies(self, node: Node) -> bool:
        open_tables = [table for table in chain(self.spread) if table not in self.rows]
        return bool(open_tables) and not _tables_seen(node).isdisjoint(open_tables)


@cache
def _tables_seen(node: Node) -> frozenset[Table]:
    tables = {node.table} if isinstance(node, RowNumber) else set(tables_needed(node))
    for part in walk(node):  # A nested table is seen from its parent's row.
        over = part.table if isinstance(part, OverRows) else getattr(part, "target", None)
        tables |= set(chain(over.table)) if over is not None else set()
    return frozenset(tables)


class LiveFormulas:
    def __init__(self, columns: Columns, year: Figure) -> None:
        self._columns, self._year = columns, year

    def formula(self, line: Node, sheet: Sheet, record: int) -> str:
        """For a figure or a working. It is in braces if it is an array formula."""
        rows = self._columns.cursors(sheet.table, record, sheet.name)
        for brief in (False, True):
            text = self._formula(line, sheet, _Scope(sheet.name, line, rows, rows, brief=brief))
            if len(text) <= (_LONGEST if brief else _LONG):
                return text
        raise NotLiveError

    def _formula(self, line: Node, sheet: Sheet, scope: _Scope) -> str:
        body, parts = line, list[Section]([sheet.table] if sheet.table else [])
        if isinstance(line, Figure) and line.derivation and line.table is sheet.table:
            body, when = line.derivation.formula, line.derivation.when
            body = body if when is None else Op("choose", (when, body, ex.Undefined("")))
            parts += _optional_around(line)
        tests = [test for part in parts if (test := self._unused(part, scope))]
        code = self._code(body, scope)
        if isinstance(line, Figure):
            code = code.at_power(_power_of(line), _factor)
        text = code.text
        if "NA()" in text or "/" in text or "MATCH(" in text:
            text = f'IFERROR({text},"")'
        tests = list(dict.fromkeys(tests + [_lacking(scope.needs)] * bool(scope.needs)))
        if tests:
            text = f'IF({tests[0] if len(tests) == 1 else "OR(" + ",".join(tests) + ")"},"",{text})'
        return f"{{={text}}}" if scope.arrays else f"={text}"

    def _code(self, node: Node, scope: _Scope) -> Code:
        varies = scope.varies(node)
        match node:
            case Const():
                return constant(node.value)
            case ex.Setting():
                return constant(node.default.value)
            case ex.TakenAs():
                return self._code(node.body, scope)
            case ex.Here():
                return self._code(node.body, replace(scope, rows=scope.home, spread=None))
            case ex.Undefined():
                return _MISSING
            case IsApproved():
                return constant(False)
            case ex.Dated():
                return self._dated(node, scope)
            case Op() if not (varies and node.name == "add_months"):
                return self._operator(node, scope, elementwise=varies)
            case Figure() if not varies or node.table is scope.spread:
                return self._column(node, scope) if varies else self._figure(node, scope)
            case RowNumber() if not varies or self._columns.shows(node, scope.spread):
                return Code(self._columns.number(node, scope.rows, scope.sheet, scope.spread))
            case Given(target=Figure() as figure) if varies and figure.table is scope.spread:
                return Code(f'{self._span(figure, scope)}<>""', COMPARISON)
        if varies:
            return self._working(node, scope)
        scope = replace(scope, spread=None)
        match node:
            case Given():
                return self._given(node.target, scope)
            case Position():
                place = self._columns.place(node.table, scope.rows[node.table], scope.sheet)
                fits, inner = self._fits(node.table, None, scope)
                return Code(f"SUM({fits}*({self._places(inner)}<={place}))")
            case OverRows(fold="lookup" | "first" | "last" | "previous" | "next"):
                return self._pick(node, scope)
            case OverRows() if node.fold != "column":
                return self._fold(node, scope)
        raise NotLiveError

    def _guarded(self, node: Node, scope: _Scope) -> Code:
        """A branch, whose cells are needed only if it is taken."""
        scope = replace(scope, needs=[])
        code = self._code(node, scope)
        if not scope.needs:
            return code
        return Code(f"IF({_lacking(scope.needs)},NA(),{code.text})", power=code.power)

    def _operator(self, node: Op, scope: _Scope, *, elementwise: bool) -> Code:
        name, lazy = node.name, node.name in ("choose", "and", "or")
        first, *rest = node.args
        codes = [self._code(first, scope)]
        codes += [(self._guarded if lazy else self._code)(arg, scope) for arg in rest]
        if name in ("and", "or"):
            shape = "IF({},{},FALSE)" if name == "and" else "IF({},TRUE,{})"
            return reduce(lambda a, b: Code(shape.format(a.text, b.text)), codes)
        if name == "round":
            value, step = codes[0].at_power(0, _factor), codes[1].text
            return Code(f"(ROUND({value.within(ATOM)}/{step},0)*{step})")
        codes, power = balanced(name, codes, _factor)
        if elementwise and name in ("sum", "product"):
            return reduce(lambda a, b: applied("+*"[name == "product"], [a, b], power), codes)
        if elementwise and name in ("min", "max"):
            sign = "<" if name == "min" else ">"
            return reduce(
                lambda a, b: applied("choose", [applied(sign, [a, b], power), a, b], power), codes
            )
        return applied(name, codes, power)

    def _cell(self, figure: Figure, scope: _Scope) -> str:
        cursor = scope.rows[figure.table] if figure.table else 0
        return self._columns.cell(figure.table, figure, cursor, scope.sheet)

    def _figure(self, figure: Figure, scope: _Scope) -> Code:
        at, power = self._cell(figure, scope), _power_of(figure)
        if figure.default is None:
            scope.needs.extend([at] * _is_number(figure))
            return Code(at, power=power)
        for anchor in filter(None, map(anchor_of, _optional_around(figure))):
            if _is_number(anchor):
                scope.needs.append(self._cell(anchor, scope))
        if not figure.default and figure.derivation is None and figure.unit.kind is not Kind.FLAG:
            return Code(at, power=power)
        default = constant(figure.default).at_power(power, _factor)
        return Code(f'IF({at}="",{default.text},{at})', power=power)

    def _span(self, line: Node, scope: _Scope) -> str:
        """A whole column. A cell that feeds it cannot use it, as Excel would call that a circle."""
        assert scope.spread is not None
        if _figures_in(scope.owner) & _behind(line) and isinstance(scope.owner, Figure):
            raise NotLiveError
        return self._columns.span(scope.spread, line, scope.sheet)

    def _column(self, figure: Figure, scope: _Scope) -> Code:
        """A row that was added without its formulas is worked out on the spot, if that is plain."""
        span, power, rule = self._span(figure, scope), _power_of(figure), figure.derivation
        blank = _MISSING if figure.default is None else constant(figure.default)
        if (
            rule
            and figure.is_result
            and rule.when is None
            and _is_plain(figure)
            and not scope.brief
        ):
            blank = self._guarded(rule.formula, scope)
        if (blank.text == "0" and rule is None) or (blank is _MISSING and not _is_number(figure)):
            return Code(span, power=power)
        return Code(f'IF({span}="",{blank.at_power(power, _factor).text},{span})', power=power)

    def _working(self, node: Node, scope: _Scope) -> Code:
        """What no array can say is worked out in each row, in a column of its own."""
        table = scope.spread
        assert table is not None
        is_own = isinstance(node, RowNumber) or tables_needed(node) <= set(chain(table))
        if not is_own or any(isinstance(part, ex.Here) for part in walk(node)):
            raise NotLiveError
        rows = self._columns.cursors(table, 0, scope.sheet)
        power = self._code(node, _Scope(scope.sheet, scope.owner, rows, rows)).power
        self._columns.add_working(table, node)
        span = self._span(node, scope)
        return Code(f'IF({span}="",NA(),{span})', power=power)

    def _places(self, scope: _Scope) -> str:
        assert scope.spread is not None
        return self._columns.places(scope.spread, scope.sheet)

    def _fits(self, table: Table, where: Node | None, scope: _Scope) -> tuple[str, _Scope]:
        """An array that is 1 in the rows that are in use and meet `where`, and its scope."""
        around = next((t for t in reversed(chain(table.table)) if t in scope.rows), None)
        fixed = {t: c for t, c in scope.rows.items() if t is not table}
        inner = replace(scope, rows=fixed, spread=table)
        scope.arrays.append(table)
        tests = []
        if around is not None:
            theirs = self._code(RowNumber.of(around), replace(inner, rows={}))
            tests.append(f"{theirs.text}={self._code(RowNumber.of(around), scope).text}")
        tests += [] if where is None else [self._code(where, inner).text]
        used = self._columns.in_use(table, scope.sheet)
        if used is None:
            raise NotLiveError
        nested = reduce(lambda then, test: f"IF({test},{then},0)", reversed([used, *tests]), "1")
        return nested if tests else f"1*{used}", inner

    def _fold(self, node: OverRows, scope: _Scope) -> Code:
        table, body = node.table, node.body
        fits, inner = self._fits(table, node.where, scope)
        if node.fold in ("and", "or"):
            test = self._code(body if node.fold == "or" else Op("not", (body,)), inner).text
            sign = ">" if node.fold == "or" else "="
            return Code(f"SUM(IF({fits},IF({test},1,0),0)){sign}0", COMPARISON)
        term = self._guarded(body, inner)
        if node.fold == "product":
            term = term.at_power(0, _factor)
        rest = {"sum": ",0", "product": ",1"}.get(node.fold, "")
        text = f"{_FOLDS[node.fold]}(IF({fits.removeprefix('1*')},{term.text}{rest}))"
        if fits.startswith("1*") and body is anchor_of(table):
            text = f"{_FOLDS[node.fold]}({self._span(body, inner)})"
        if not rest or not table.may_be_empty:
            some = self._fits(table, None, scope)[0] if rest else fits
            empty = _MISSING if rest or node.default is None else self._guarded(node.default, scope)
            text = f"IF({_count(some)}=0,{empty.at_power(term.power, _factor).text},{text})"
        return Code(text, power=term.power)

    def _pick(self, node: OverRows, scope: _Scope) -> Code:
        table = node.table
        fits, inner = self._fits(table, node.where, scope)
        places = self._places(inner)
        if node.fold in ("previous", "next"):
            own = self._columns.place(table, scope.rows[table], scope.sheet)
            fits += f"*({places}{'<' if node.fold == 'previous' else '>'}{own})"
        is_last = node.fold in ("last", "previous")
        place = f"MAX({fits}*{places})" if is_last else f"MATCH(1,{fits},0)"
        rows = self._columns.cursors(table, place, scope.sheet) | dict(inner.rows)
        found = self._guarded(node.body, replace(scope, rows=rows))
        other = _MISSING if node.default is None else self._guarded(node.default, scope)
        codes, power = balanced("choose", [Code(f"{_count(fits)}=0"), other, found], _factor)
        return applied("choose", codes, power)

    def _dated(self, node: ex.Dated, scope: _Scope) -> Code:
        year, code = self._figure(self._year, scope).text, _MISSING
        for start, value in node.values.items():
            code = Code(f"IF({year}>={start},{constant(value.value).text},{code.text})")
        last = node.last_year
        return code if last is None else Code(f"IF({year}>{last},NA(),{code.text})")

    def _given(self, target: Place, scope: _Scope) -> Code:
        if isinstance(target, Figure):
            return Code(f'{self._cell(target, scope)}<>""', COMPARISON)
        if isinstance(target, Table):
            return Code(f"{_count(self._fits(target, None, scope)[0])}>0", COMPARISON)
        unused = self._unused(target, scope)
        return constant(True) if unused is None else Code(f"NOT({unused})")

    def _unused(self, part: Section, scope: _Scope) -> str | None:
        """The test that a row or section is left blank, if it has anything to fill in."""
        if anchor := anchor_of(part):
            return f'{self._cell(anchor, scope)}=""'
        cells = [self._cell(figure, scope) for figure in typed_inputs(part)]
        counts = [f"COUNTA({','.join(cells)})"] * bool(cells)
        for member in part.walk():
            if isinstance(member, Table) and member.table is part.scope:
                counts.append(_count(self._fits(member, None, scope)[0]))
            elif _is_derived_input(member, part) and member is not scope.owner:
                assert isinstance(member, Figure)
                counts.append(f"NOT(_xlfn.ISFORMULA({self._cell(member, scope)}))")
        return f"{'+'.join(counts)}=0" if counts else None


def _is_derived_input(member: Place, part: Section) -> bool:
    if not isinstance(member, Figure) or member.derivation is None:
        return False
    return member.required and not member.is_result and member.table is part.scope


def _optional_around(figure: Figure) -> list[Section]:
    """The sections around a figure, within its row, that a filing may leave out."""
    found: list[Section] = []
    part: Section | None = figure.parent
    while part is not None and not isinstance(part, Table):
        if part.required is not True and (part.holds_inputs or part.may_be_absent):
            found.append(part)
        part = part.parent
    return found


def _figures_in(node: Node) -> set[Figure]:
    return {part for part in walk(node) if isinstance(part, Figure)}


@cache
def _behind(node: Node) -> frozenset[Figure]:
    """The figures of a formula, and all that they are computed from."""
    found, stack = set[Figure](), list(_figures_in(node))
    while stack:
        figure = stack.pop()
        if figure not in found:
            found.add(figure)
            stack += _figures_in(figure.derivation.formula) if figure.derivation else ()
    return frozenset(found)


def _is_plain(figure: Figure) -> bool:
    """Whether a result is short arithmetic on its own row and on figures outside any."""
    assert figure.derivation is not None
    nodes = list(walk(figure.derivation.formula))
    return len(nodes) <= 24 and all(
        node.table in (None, figure.table)
        if isinstance(node, Figure)
        else isinstance(node, Const) or (isinstance(node, Op) and node.name != "add_months")
        for node in nodes
    )


def _is_number(figure: Figure) -> bool:
    return figure.unit.step is not None or figure.unit.kind is Kind.DATE


def _count(fits: str) -> str:
    plain = re.fullmatch(r"1\*ISNUMBER(\([^()]*\))", fits)
    return f"COUNT{plain[1]}" if plain else f"SUM({fits})"


def _lacking(cells: list[str]) -> str:
    distinct = list(dict.fromkeys(cells))
    return f"COUNT({','.join(distinct)})<{len(distinct)}"


def _power_of(figure: Figure) -> int:
    return int(figure.unit.kind is Kind.MONEY)


def _factor(power: int) -> str:
    return SCALE if power == 1 else f"{SCALE}^{power}"
