"""Running the engine on a filing, and putting its cells into words."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from itertools import islice

from tariffcheck._config.model import Config
from tariffcheck._documents.document import HIDDEN_SHEET, Location, Problem
from tariffcheck._engine.arithmetic import recompute
from tariffcheck._engine.cells import Cell, Leaf, Quoted, Row, figure_cells_in
from tariffcheck._engine.deviations import FiledValues
from tariffcheck._engine.following import Laxity, follow
from tariffcheck._engine.layout import Readings
from tariffcheck._engine.points import point_or
from tariffcheck._engine.pricing import Pricing
from tariffcheck._engine.reuse import Graphs
from tariffcheck._engine.rounding import Steps, tidy
from tariffcheck._engine.slopes import slopes_of_bills
from tariffcheck._engine.tracks import Tracks
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.approved import Approval
from tariffcheck._findings.catalogue import CORE_RULES
from tariffcheck._findings.links import Offers, link_limits
from tariffcheck._model.expressions import Const, Node, Op, Unknown, Value
from tariffcheck._model.figures import Place
from tariffcheck._model.notation import (
    bare_number,
    in_words,
    readable,
    render,
    unit_of,
    unit_symbol,
)
from tariffcheck._model.paths import Path, path_text
from tariffcheck._model.rules import Link
from tariffcheck._model.units import MONEY, Unit
from tariffcheck._records import replace
from tariffcheck._report import Finding, Move, Shown

_MOST_TERMS_SHOWN = 8
_MOST_OPERANDS_LOOKED_AT = 100
_in_words = lru_cache(maxsize=1024)(in_words)


class Evaluation:
    """A filing after the engine. Create and use it inside `exact_arithmetic()`."""

    def __init__(
        self,
        filing: Filing,
        config: Config,
        links: Sequence[Link] = (),
        offers: Offers | None = None,
        graphs: Graphs | None = None,
    ) -> None:
        self.filing = filing
        self.config = config
        self.methodology = methodology = filing.methodology
        self.steps = Steps(methodology, config.steps.get(methodology.id, {}))
        self.approval = Approval(filing, config)
        settings = config.settings.get(methodology.id)
        graphs = graphs or Graphs()
        self.of: Callable[[Filing], Evaluation] = lambda other: Evaluation(
            other, config, links, offers, graphs
        )
        """Evaluates a variant of the filing."""
        self.graph, self.readings = graphs.of(filing, settings, self.approval.figures)
        self.layout, self.stated = self.graph.layout, self.readings.stated
        arithmetic = recompute(self.graph, self.readings)
        limits, refusals = self.approval.limits(self.readings)
        linked = link_limits(arithmetic, links, offers or {})
        for cell, more in linked.limits.items():
            limits[cell] = limits.get(cell, ()) + more
        self.outside_limits, self._before_tracks = limits, arithmetic
        self.tracks = follow(arithmetic, self.steps, limits)
        self.arithmetic = self.tracks.arithmetic
        self.skips = self.tracks.skips + linked.skips
        self.problems = filing.problems + arithmetic.problems + refusals + linked.strangers
        impossible = self.tracks.impossible
        for cell, computed in impossible.items():
            if impossible.keys().isdisjoint(figure_cells_in(self.arithmetic.formulas.get(cell))):
                self.problems.append(self._outside_its_domain(cell, computed))

    def _outside_its_domain(self, cell: Cell, computed: Decimal) -> Problem:
        assert cell.figure is not None
        unit, domain = cell.figure.unit, cell.figure.domain
        too_high = domain.high is not None and computed > domain.high
        value, bound = (
            readable(self.shown(number, unit), self.symbol(unit))
            for number in (computed, domain.high if too_high else domain.low)
        )
        cause = f"comes to {value}, and cannot be {'above' if too_high else 'below'} {bound}."
        return Problem(cell.path, f"{path_text(cell.path)} is not stated, but {cause}")

    @cached_property
    def filed(self) -> FiledValues:
        return FiledValues(self.tracks)

    @cached_property
    def pricing(self) -> Pricing:
        return Pricing(self.tracks)

    @cached_property
    def bill_slopes(self) -> dict[Cell, Decimal]:
        return slopes_of_bills(self.tracks)

    def if_lax(self, steps: Steps, laxity: Laxity) -> Tracks:
        return follow(self._before_tracks, steps, self.outside_limits, laxity)

    @property
    def billed(self) -> Decimal | None:
        if self.methodology.billed is None:
            return None
        amount = point_or(
            self.tracks.bind(self.methodology.billed, self.layout.top), self.filed.stated
        )
        return None if amount is None else self.money(amount)

    def party(self, revenue: Cell) -> str:
        assert self.methodology.parties is not None
        name = self.methodology.parties.name
        stated = self.stated.get(revenue.row.context[name.table].cells[name])
        return path_text(revenue.row.path) if stated is None else str(stated).strip()

    def moves(self, amounts: Mapping[Cell, Decimal]) -> tuple[Move, ...] | None:
        if self.methodology.parties is None:
            return None
        found = (Move(name=self.party(c), amount=self.money(a)) for c, a in amounts.items())
        return tuple(sorted((move for move in found if move.amount), key=lambda m: -abs(m.amount)))

    @property
    def revenue(self) -> tuple[Decimal | None, Decimal | None]:
        """As filed, and as recomputed from the inputs, where that is possible."""
        cell = self.layout.revenue
        if cell is None:
            return None, None
        right = None if cell in self.arithmetic.assumed else self.tracks.right.get(cell)
        parties = self.layout.parties
        if (
            parties
            and cell in self.arithmetic.values
            and all(map(self.stated.__contains__, parties))
        ):
            return self.filed.stated(cell), right  # The parties' revenues state their total too.
        return self.stated.get(cell), right

    def label(self, place: Place, row: Row) -> str:
        return label_of(place, row, self.readings)

    def is_stated(self, node: Node, value: Value) -> bool:
        """Whether a value is just what the filing says, and so keeps all its digits."""
        return isinstance(node, Cell) and value == self.stated.get(node)

    def symbol(self, unit: Unit | None) -> str | None:
        return unit_symbol(unit, self.methodology.currency)

    def shown(self, value: Value, unit: Unit | None, *, stated: bool = False) -> Shown:
        """A value for a report. A stated one keeps every digit."""
        if isinstance(value, Decimal):
            return tidy(value) if stated else self.steps.shown(value, unit)
        return None if value is None else readable(value)

    def money(self, value: Decimal) -> Decimal:
        """An amount for a report, to the cent."""
        return self.steps.shown(value, MONEY)

    def words(self, declared: Node, row: Row) -> str:
        """A declared formula in words, as it applies to one row."""
        applied = self.graph.binder.as_applied(declared, row)
        return _in_words(declared) if applied is declared else in_words(applied)

    def working(self, formula: Node, leaf: Leaf) -> str | None:
        """A bound formula with values in it, unless that is no more than its result."""
        formula, number = branches_taken(formula, leaf), partial(self._number, leaf)
        text = number(formula, outer=False) if _short_sum(formula) else render(formula, number)
        return text if " " in text else None

    def _number(self, leaf: Leaf, node: Node, outer: bool = True) -> str:
        if isinstance(node, Unknown):
            return "x"
        if terms := _short_sum(node):
            number = partial(self._number, leaf)
            return render(branches_taken(terms, leaf), number, 5 if outer else 0)
        value, unit = point_or(node, leaf), bound_unit(node)
        if value is None:
            return "?"
        if isinstance(node, Const) and unit is None:
            return bare_number(value)
        exact = isinstance(node, Const | Quoted) or self.is_stated(node, value)
        return readable(self.shown(value, unit, stated=exact), self.symbol(unit), bare=True)

    def finding(self, finding: Finding, path: Path, at: Location | None = None) -> Finding:
        """The finding, pointed at a place in the file."""
        finding = replace(finding, figure=path_text(path) or None)
        return pointed(finding, at or self.filing.document.locate(path))

    def core_finding(self, problem: Problem) -> Finding:
        severity = CORE_RULES[problem.rule].severity
        finding = Finding(rule=problem.rule, severity=severity, message=problem.message)
        return self.finding(finding, problem.path, problem.location)

    def out_of_view(self, formula: Node, own: Cell) -> str:
        """A sentence on the first operand that a reader would overlook, having found `own`."""
        locate = self.filing.document.locate
        if locate(()).cell is None:
            return ""
        operands = islice(figure_cells_in(formula), _MOST_OPERANDS_LOOKED_AT)
        places = (locate(cell.path) for cell in operands if cell in self.stated)
        sheet = (locate(own.path).cell or "").rpartition("!")[0]
        for at in places:
            is_said = at.remark == HIDDEN_SHEET and (at.cell or "").rpartition("!")[0] == sheet
            if at.remark and not is_said:
                return f" It rests on {at.cell}, whose {at.remark}."
        return ""


def joint_moves(findings: list[Finding]) -> tuple[Move, ...] | None:
    """What several findings together move between parties."""
    amounts: dict[str, Decimal] = {}
    for move in (move for f in findings if not f.in_doubt for move in f.moves or ()):
        amounts[move.name] = amounts.get(move.name, 0) + move.amount
    moves = (Move(name=name, amount=amount) for name, amount in amounts.items() if amount)
    has_parties = any(finding.moves is not None for finding in findings)
    return tuple(sorted(moves, key=lambda move: -abs(move.amount))) if has_parties else None


def pointed(finding: Finding, at: Location) -> Finding:
    message = f"{finding.message} Its {at.remark}." if at.remark else finding.message
    return replace(
        finding, message=message, line=at.line, column=at.column, cell=at.cell, file=at.file
    )


def branches_taken(formula: Node, leaf: Leaf) -> Node:
    """A bound formula with only the branches that its values take."""
    if not isinstance(formula, Op):
        return formula
    if formula.name == "choose" and (holds := point_or(formula.args[0], leaf)) is not None:
        return branches_taken(formula.args[1 if holds else 2], leaf)
    return Op(formula.name, tuple(branches_taken(arg, leaf) for arg in formula.args))


def _short_sum(node: Node) -> Op | None:
    return node.terms if isinstance(node, Cell) and node.length <= _MOST_TERMS_SHOWN else None


def bound_unit(node: Node) -> Unit | None:
    """The unit of a bound formula, where it is plain."""
    if isinstance(node, Cell):
        if node.figure is not None:
            return node.figure.unit
        return bound_unit(node.terms.args[0]) if node.terms else None
    return unit_of(node, bound_unit)


def label_of(place: Place, row: Row, readings: Readings) -> str:
    """What a figure is called, with the names of the rows that it stands in."""
    names = [name for outer in row.context.values() if (name := readings.name(outer))]
    return f"{place.label} ({', '.join(names)})" if names else place.label
