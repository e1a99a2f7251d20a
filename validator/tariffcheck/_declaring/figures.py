"""Figures, and the sections and tables that hold them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeVar

from tariffcheck._declaring.expressions import (
    Expr,
    Fixed,
    Formula,
    Term,
    as_expr,
    optional_expr,
    optional_node,
)
from tariffcheck._declaring.ledger import Ledger
from tariffcheck._errors import DeclarationError
from tariffcheck._model import units
from tariffcheck._model.expressions import Const
from tariffcheck._model.figures import Derivation, Fold, OverRows, Position
from tariffcheck._model.units import AMOUNTS, COUNT, LABELS, Domain, Number, Unit, domain_for

_KEY = re.compile(r"[a-z][a-z0-9_]*")
_M = TypeVar("_M", bound="Member")


class Member:
    """Something with a place in the filing: a figure, a section or a table."""

    def __init__(self, parent: Section | Ledger, key: str, label: str, clause: str) -> None:
        self._parent = None if isinstance(parent, Ledger) else parent
        self._ledger: Ledger = parent if isinstance(parent, Ledger) else parent._ledger
        self._stamp = self._ledger.stamp()
        self.key = key
        self.label = label
        self.clause: str = clause or (self._parent.clause if self._parent else "")
        self._options: dict[str, Any] = {}
        self._formulas: dict[str, Expr] = {}
        """Both by the names of the frozen member's fields."""

    @property
    def path(self) -> str:
        """Its place in any filing, as in `costs[*].base_year`."""
        outer = self._parent.path if self._parent else ""
        return f"{outer}{'[*]' * isinstance(self._parent, Table)}.{self.key}".lstrip(".")

    @property
    def _top(self) -> Member:
        return self._parent._top if self._parent else self

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.path}>"


class Figure(Member, Expr):
    """One value of a filing: an input, a result, or an input that can be derived."""

    def __init__(
        self, parent: Section, key: str, unit: Unit, label: str, clause: str, symbol: str
    ) -> None:
        Member.__init__(self, parent, key, label, clause)
        Expr.__init__(self, lambda frozen: frozen.figure(self))
        self.unit = unit
        self.symbol = symbol
        self._is_derived = False

    def __hash__(self) -> int:
        if self.unit.kind in LABELS:
            self._ledger.doubts.hashed(self.path)
        return id(self)

    def _is(self, other: object) -> bool:
        if not isinstance(other, Figure):
            return super()._is(other)
        self._ledger.doubts.compared(same=other is self)
        return other is self

    def bill_on(self, quantity: Expr, *, payer: str = "") -> None:
        """The same as declaring `billed_on`, for a quantity that is declared later.

        With a `payer`, such as "a household of 3,500 kWh", it is that one customer's quantity.
        """
        self._ledger.stamp()
        self._formulas["billed_on"], self._options["payer"] = as_expr(quantity), payer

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
        if self._is_derived:
            raise DeclarationError(f"{self.path} already has a formula")
        if self.unit.kind in LABELS:
            raise DeclarationError(f"{self.path}: only numbers can be computed")
        slug, derived = rule or self.key.replace("_", "-"), as_expr(formula)
        id = self._ledger.rule_id(slug)
        if not rule and self._ledger.labels.get(id, set()) - {self.label}:
            raise DeclarationError(f"{self.path}: {id} is taken, so name a `rule`")
        self._is_derived = True
        self._ledger.add(
            slug,
            message or f"{self.label} must follow from the figures it is computed from.",
            clause or self.clause,
            self,
            when,
            slips,
            lambda frozen, common: Derivation(
                **common, figure=common["at"], formula=frozen.node(derived)
            ),
        )


class Section(Member):
    """A JSON object of figures, sections and tables."""

    def __init__(
        self,
        parent: Section | Ledger,
        key: str,
        label: str,
        clause: str,
        required: bool | Expr,
        may_be_absent: bool = False,
    ) -> None:
        super().__init__(parent, key, label, clause)
        self._members: dict[str, Member] = {}
        self._options["may_be_absent"] = may_be_absent
        if isinstance(required, Expr):
            self._formulas["required"] = required
        else:
            self._options["required"] = required and not may_be_absent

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
        series: bool = False,
    ) -> Table:
        """Declare a list of rows.

        A table without rows is *unknown*, so what depends on it is not checked, unless
        `may_be_empty` says that no rows is an answer: then it is never required and sums to zero.
        A `series` holds only exact inputs that formulas only add up, and may be very long.
        """
        table = Table(self, key, label, clause, False if may_be_empty else required, may_be_absent)
        table._options.update(may_be_empty=may_be_empty, series=series)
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
        exact: bool = False,
        billed_on: Expr | None = None,
    ) -> Figure:
        """Declare a figure that the filer supplies. `docs/sdk.md` describes the options."""
        figure = self._figure(key, unit, label, clause, symbol, billed_on)
        figure._options.update(
            domain=domain_for(unit, domain, is_result=False),
            required=default is None and not optional,
            default=units.exact(default) if unit.step and default is not None else default,
            rounded=measured or (unit.kind in AMOUNTS and not exact),
            exact=exact,
            regulated=regulated,
            unique=unique,
        )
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
        figure._options.update(
            domain=domain_for(unit, domain, is_result=True),
            is_result=True,
            required=headline,
            regulated=regulated,
        )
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
        if not _KEY.fullmatch(member.key):
            raise DeclarationError(f"{member.key!r}: a key is lower_case_with_underscores")
        if member.key in self._members:
            raise DeclarationError(f"{member.path} is declared twice")
        self._members[member.key] = member
        return member


class Table(Section):
    """A JSON array of like rows. Its figures mean "in this row" inside the table's own formulas.

    From inside a row of an enclosing table, the methods below see only that row's rows.
    """

    @property
    def position(self) -> Expr:
        """The current row's number, from 1."""
        return Formula(lambda frozen: Position(frozen.table(self)))

    def sum(self, term: Term, *, where: Expr | None = None) -> Expr:
        """The sum of `term` over the rows that meet `where`."""
        return self._over("sum", term, where)

    def product(self, term: Term, *, where: Expr | None = None) -> Expr:
        """The product of `term` over the rows that meet `where`."""
        return self._over("product", term, where)

    def count(self, *, where: Expr | None = None) -> Expr:
        """The number of rows that meet `where`."""
        return self._over("sum", Fixed(Const(Decimal(1), COUNT)), where)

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

    def column(self, term: Term, *, where: Expr | None = None) -> Expr:
        """`term` in each row that meets `where`, as an argument of a `Step`."""
        return self._over("column", term, where)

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
        body, test, otherwise = as_expr(term), optional_expr(where), optional_expr(default)
        return Formula(
            lambda frozen: OverRows(
                fold,
                frozen.table(self),
                frozen.node(body),
                optional_node(frozen, test),
                optional_node(frozen, otherwise),
            )
        )
