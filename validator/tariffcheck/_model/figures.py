"""Figures, and the sections and tables that hold them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import (
    Const,
    Expr,
    Fold,
    OverRows,
    Position,
    Term,
    Value,
    as_expr,
    optional_expr,
)
from tariffcheck._model.units import (
    AMOUNTS,
    COUNT,
    LABELS,
    Domain,
    Kind,
    Number,
    Unit,
    domain_for,
    exact,
)

if TYPE_CHECKING:
    from tariffcheck._model.methodology import Methodology
    from tariffcheck._model.rules import Derivation

_KEY = re.compile(r"[a-z][a-z0-9_]*")
_M = TypeVar("_M", bound="Member")


class Member:
    """Something with a place in the filing: a figure, a section or a table."""

    def __init__(self, parent: Section | None, key: str, label: str, clause: str) -> None:
        self.key = key
        self.label = label
        self.clause = clause
        self._parent = parent
        self._table: Table | None = parent._scope if parent else None
        """The table in whose rows this stands; None at the top of the filing."""
        inherited = () if parent is None or parent is self._table else parent._keys
        self._keys: tuple[str, ...] = (*inherited, key) if parent else ()
        """The way here from that row."""

    @cached_property
    def path(self) -> str:
        """Its place in any filing, as in `costs[*].base_year`."""
        prefix = f"{self._table.path}[*]." if self._table else ""
        return prefix + ".".join(self._keys)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.path}>"


class Figure(Member, Expr):
    """One value of a filing: an input, a result, or an input that can be derived."""

    _parent: Section

    def __init__(
        self, parent: Section, key: str, unit: Unit, label: str, clause: str, symbol: str
    ) -> None:
        super().__init__(parent, key, label, clause or parent.clause)
        self.unit = unit
        self.symbol = symbol
        self._domain = Domain()
        self._is_result = False
        self._required = False
        self._default: Value = None
        self._rounded = False
        """Whether it may have been rounded when it is an input."""
        self._regulated = False
        self._unique = False
        self._billed_on: Expr | None = None
        self._payer = ""
        self._derivation: Derivation | None = None

    @property
    def _always_required(self) -> bool:
        """Whether the schema can demand it. A derived input is demanded only where it is one."""
        return self._required and (self._is_result or self._derivation is None)

    def bill_on(self, quantity: Expr, *, payer: str = "") -> None:
        """The same as declaring `billed_on`, for a quantity that is declared later.

        With a `payer`, such as "a household of 3,500 kWh", it is that one customer's quantity.
        """
        self._parent._root._check_scope(quantity, self)
        self._billed_on, self._payer = quantity, payer

    def derive(
        self,
        formula: Term,
        *,
        when: Expr | None = None,
        clause: str = "",
        rule: str = "",
        message: str = "",
        slips: Mapping[str, Term] | None = None,
    ) -> None:
        """Make this input a result wherever `when` holds and the filing has what `formula` needs.

        It serves an input with optional workings (the cost of debt, where loans are listed), and
        a formula that looks back at a figure declared later (an opening balance).
        """
        if self._derivation is not None:
            raise DeclarationError(f"{self.path} already has a formula")
        if self.unit.kind in LABELS:
            raise DeclarationError(f"{self.path}: only numbers can be computed")
        self._derivation = self._parent._root._derive(
            self, as_expr(formula), when, clause or self.clause, rule, message, slips or {}
        )


class Section(Member):
    """A JSON object of figures, sections and tables."""

    _root: Methodology

    def __init__(
        self,
        parent: Section | None,
        key: str,
        label: str,
        clause: str,
        required: bool | Expr,
        may_be_absent: bool = False,
    ) -> None:
        super().__init__(parent, key, label, clause or (parent.clause if parent else ""))
        self._required = False if may_be_absent and required is True else required
        self._may_be_absent = may_be_absent
        self._members: dict[str, Figure | Section] = {}
        self._scope: Table | None = self._table
        """The table in whose rows its members stand."""
        if parent:
            self._root = parent._root

    def section(
        self,
        key: str,
        label: str,
        *,
        clause: str = "",
        required: bool | Expr = True,
        may_be_absent: bool = False,
    ) -> Section:
        """Declare a section. If `required` (it may be a condition), a filing must hold it.

        The rules of an absent section are listed as not checked, unless `may_be_absent` says that
        its absence is an answer: then they do not apply, and only a condition can require it.
        """
        return self._add(Section(self, key, label, clause, required, may_be_absent))

    def table(
        self,
        key: str,
        label: str,
        *,
        clause: str = "",
        required: bool | Expr = True,
        may_be_absent: bool = False,
        may_be_empty: bool = False,
    ) -> Table:
        """Declare a list of rows.

        A table without rows is *unknown*, so what depends on it is not checked, unless
        `may_be_empty` says that no rows is an answer: then it is never required and sums to zero.
        """
        table = Table(self, key, label, clause, False if may_be_empty else required, may_be_absent)
        table._may_be_empty = may_be_empty
        return self._add(table)

    def input(
        self,
        key: str,
        unit: Unit,
        label: str,
        *,
        clause: str = "",
        symbol: str = "",
        domain: Domain | None = None,
        default: Number | bool | None = None,
        optional: bool = False,
        measured: bool = False,
        regulated: bool = False,
        unique: bool = False,
        billed_on: Expr | None = None,
    ) -> Figure:
        """Declare a figure that the filer supplies. `docs/sdk.md` describes the options."""
        figure = self._figure(key, unit, label, clause, symbol, billed_on)
        figure._domain = domain_for(unit, domain, is_result=False)
        figure._required = default is None and not optional
        figure._default = exact(default) if unit.step and default is not None else default
        figure._rounded = measured or unit.kind in AMOUNTS
        figure._regulated = regulated
        figure._unique = unique
        return figure

    def result(
        self,
        key: str,
        unit: Unit,
        label: str,
        *,
        formula: Term,
        clause: str = "",
        symbol: str = "",
        rule: str = "",
        message: str = "",
        slips: Mapping[str, Term] | None = None,
        headline: bool = False,
        domain: Domain | None = None,
        regulated: bool = False,
        billed_on: Expr | None = None,
    ) -> Figure:
        """Declare a figure that follows from others. `docs/sdk.md` describes the options."""
        figure = self._figure(key, unit, label, clause, symbol, billed_on)
        figure._domain = domain_for(unit, domain, is_result=True)
        figure._is_result = True
        figure._required = headline
        figure._regulated = regulated
        figure.derive(formula, rule=rule, message=message, slips=slips)
        return figure

    def _figure(
        self, key: str, unit: Unit, label: str, clause: str, symbol: str, billed_on: Expr | None
    ) -> Figure:
        figure = self._add(Figure(self, key, unit, label, clause, symbol))
        if billed_on is not None:
            figure.bill_on(billed_on)
        return figure

    def _add(self, member: _M) -> _M:
        assert isinstance(member, Figure | Section)
        if not _KEY.fullmatch(member.key):
            raise DeclarationError(f"{member.key!r}: a key is lower_case_with_underscores")
        if member.key in self._members:
            raise DeclarationError(f"{member.path} is declared twice")
        self._members[member.key] = member
        return member

    def _walk(self) -> Iterator[Figure | Section]:
        """Everything below, in the order declared."""
        for member in self._members.values():
            yield member
            if isinstance(member, Section):
                yield from member._walk()

    def _figures(self) -> Iterator[Figure]:
        return (member for member in self._walk() if isinstance(member, Figure))

    @cached_property
    def _holds_inputs(self) -> bool:
        """Whether a filer must supply anything here. If not, it can be computed when left out."""
        return any(
            (m._required and not m._is_result)
            if isinstance(m, Figure)
            else (m._required is True and m._holds_inputs)
            for m in self._members.values()
        )

    @cached_property
    def _demanded(self) -> bool:
        """Whether it holds anything that a filing must state."""
        return any(
            m._required if isinstance(m, Figure) else (m._required is not False and m._demanded)
            for m in self._members.values()
        )


class Table(Section):
    """A JSON array of like rows. Its figures mean "in this row" inside the table's own formulas.

    From inside a row of an enclosing table, the methods below see only that row's rows.
    """

    def __init__(
        self,
        parent: Section,
        key: str,
        label: str,
        clause: str,
        required: bool | Expr,
        may_be_absent: bool,
    ) -> None:
        super().__init__(parent, key, label, clause, required, may_be_absent)
        self._scope = self
        self._may_be_empty = False

    @property
    def position(self) -> Expr:
        """The current row's number, from 1."""
        return Position(self)

    def sum(self, term: Term, *, where: Expr | None = None) -> Expr:
        """The sum of `term` over the rows that meet `where`."""
        return self._over("sum", term, where)

    def product(self, term: Term, *, where: Expr | None = None) -> Expr:
        """The product of `term` over the rows that meet `where`."""
        return self._over("product", term, where)

    def count(self, *, where: Expr | None = None) -> Expr:
        """The number of rows that meet `where`."""
        return self._over("sum", Const(Decimal(1), COUNT), where)

    def min(self, term: Term, *, where: Expr | None = None, default: Term | None = None) -> Expr:
        """The least `term` among the rows that meet `where`."""
        return self._over("min", term, where, default)

    def max(self, term: Term, *, where: Expr | None = None, default: Term | None = None) -> Expr:
        """The greatest `term` among the rows that meet `where`."""
        return self._over("max", term, where, default)

    def any(self, condition: Expr) -> Expr:
        """The condition that some row meets `condition`."""
        return self._over("or", condition, None)

    def all(self, condition: Expr) -> Expr:
        """The condition that every row meets `condition`."""
        return self._over("and", condition, None)

    def lookup(self, term: Term, *, where: Expr, default: Term | None = None) -> Expr:
        """`term` in the one row that meets `where`. Two such rows, or none, is a finding."""
        return self._over("lookup", term, where, default)

    def first(self, term: Term, *, where: Expr | None = None, default: Term | None = None) -> Expr:
        """`term` in the first row that meets `where`."""
        return self._over("first", term, where, default)

    def last(self, term: Term, *, where: Expr | None = None, default: Term | None = None) -> Expr:
        """`term` in the last row that meets `where`."""
        return self._over("last", term, where, default)

    def previous(self, term: Term, *, default: Term | None = None) -> Expr:
        """`term` in the row above. Without a default, it does not apply to the first row."""
        return self._over("previous", term, None, default)

    def next(self, term: Term, *, default: Term | None = None) -> Expr:
        """`term` in the row below. Without a default, it does not apply to the last row."""
        return self._over("next", term, None, default)

    def _over(
        self, fold: Fold, term: Term, where: Expr | None, default: Term | None = None
    ) -> Expr:
        return OverRows(fold, self, as_expr(term), optional_expr(where), optional_expr(default))

    @cached_property
    def _name_column(self) -> Figure | None:
        """The figure by which people know a row: its first text, category or year."""
        naming = (Kind.TEXT, Kind.CATEGORY, Kind.YEAR)
        figures = (m for m in self._members.values() if isinstance(m, Figure))
        return next((figure for figure in figures if figure.unit.kind in naming), None)
