"""Whether each formula of a methodology comes out in the unit that is declared for it.

A plugin's numbers carry no unit: `/ 100` turns cents into euros, `* 12` months into a year, and
`* 8760` kW into kWh. So a formula has a set of readings, and is wrong only if none of them fits.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import reduce

from tariffcheck._model import expressions as ex
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.figures import (
    Derivation,
    Figure,
    Given,
    IsApproved,
    Origin,
    Output,
    OverRows,
    Rule,
)
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import in_words
from tariffcheck._model.rules import Limit, Link, Requirement
from tariffcheck._model.units import MONEY as MONEY_UNIT
from tariffcheck._model.units import Kind, Unit, is_power_of_ten
from tariffcheck._testing.dimensions import ELECTRIC, HOURS, MONEY, PLAIN, Dimension, dimension_of

_SORTS = {Kind.FLAG: "a condition", Kind.DATE: "a date", Kind.TEXT: "text", Kind.CATEGORY: "text"}
_NUMBER, _CONDITION, _ANY = "a number", _SORTS[Kind.FLAG], "anything"
_LARGEST_PLAIN_LITERAL = 12


class _MistakeError(Exception):
    pass


@dataclass(frozen=True)
class _Term:
    sort: str = _NUMBER
    dimension: Dimension = PLAIN
    scales: frozenset[int] | None = frozenset({0})
    """The powers of ten that it may be in, by which of its constants convert a unit."""
    bare: bool = False
    """Whether it is constants alone, which take the unit of whatever they meet."""
    may_hide: frozenset[str] = frozenset()
    """What a factor without a unit could stand for: `hours`, a `phase` angle, or `anything`."""
    may_be_percent: bool = False
    choices: tuple[str, ...] = ()
    text: str | None = None


def unit_mistakes(
    methodology: Methodology, links: Iterable[Link]
) -> Iterator[tuple[Origin | None, str]]:
    checker = _Checker(methodology.currency)
    for origin, owner, formula, wanted in _demands(methodology, links):
        try:
            checker.agree(checker.term(formula), checker.term(wanted), formula, wanted)
        except _MistakeError as error:
            yield origin, f"{owner}: {error}."


def _demands(
    methodology: Methodology, links: Iterable[Link]
) -> Iterator[tuple[Origin | None, str, Node, Node]]:
    """Each formula, beside something that has the unit that it must have."""
    money, truth = Const(None, MONEY_UNIT, "money"), Const(True)
    rule: Rule
    for rule in (*methodology.rules, *(link.rule for link in links)):
        pairs: list[tuple[Node | None, Node]] = [(rule.when, truth)]
        if isinstance(rule, Derivation | Limit):
            pairs.append(
                (rule.formula if isinstance(rule, Derivation) else rule.bound, rule.figure)
            )
        elif isinstance(rule, Requirement):
            pairs.append((rule.condition, truth))
            if rule.stake is not None and isinstance(rule.at, Figure):
                pairs.append((rule.stake, rule.at))
            if rule.billed_on is not None and isinstance(rule.condition, Op):
                pairs.append((Op("*", (rule.condition.args[0], rule.billed_on)), money))
        yield from ((rule.origin, rule.id, f, wanted) for f, wanted in pairs if f is not None)
    for member in methodology.walk():
        if isinstance(member, Figure) and member.billed_on is not None:
            yield (
                member.origin,
                f"billed_on of {member.path}",
                Op("*", (member, member.billed_on)),
                money,
            )
        elif isinstance(member.required, Node):
            yield member.origin, member.path, member.required, truth
    origin = methodology.revenue.origin if methodology.revenue else None
    yield from ((origin, label, block, money) for label, block in methodology.build_up.items())
    if methodology.billed is not None:
        yield origin, "set_billed", methodology.billed, money


class _Checker:
    def __init__(self, currency: str) -> None:
        self._currency = currency
        self._known: dict[Node, _Term] = {}

    def term(self, node: Node) -> _Term:
        if node not in self._known:
            self._known[node] = self._operator(node) if isinstance(node, Op) else self._leaf(node)
        return self._known[node]

    def _of_unit(self, unit: Unit) -> _Term:
        dimension = dimension_of(unit, self._currency)
        is_factor = unit.kind in (Kind.RATE, Kind.NUMBER) and not dimension.powers
        return _Term(
            _SORTS.get(unit.kind, _NUMBER),
            dimension,
            None if dimension.scale is None else frozenset({dimension.scale}),
            may_hide=frozenset({"phase", "factor"} if is_factor else ()),
            may_be_percent=unit.name == "factor",
            choices=unit.choices,
        )

    def _leaf(self, node: Node) -> _Term:
        if isinstance(node, ex.TakenAs):
            return self._of_unit(node.unit)
        if isinstance(node, Figure | ex.Elsewhere | Const | ex.Dated | ex.Setting) and node.unit:
            return self._of_unit(node.unit)
        if isinstance(node, ex.Dated | ex.Setting):
            return _constant(
                next(iter(node.values.values())) if isinstance(node, ex.Dated) else node.default
            )
        if isinstance(node, Const):
            return _constant(node)
        if isinstance(node, ex.Here):
            return self.term(node.body)
        if isinstance(node, Given | IsApproved):
            return _Term(_CONDITION)
        if isinstance(node, OverRows):
            if node.where is not None:
                self._demand(node.where, _CONDITION)
            if node.fold in ("sum", "product", "and", "or"):
                self._demand(node.body, _CONDITION if node.fold in ("and", "or") else _NUMBER)
            return self._common([node.body, *([] if node.default is None else [node.default])])
        if isinstance(node, ex.Solve):
            self.term(node.residual)
        if isinstance(node, ex.Unknown | ex.Solve):
            return _Term(scales=None, bare=True, may_hide=frozenset({_ANY}))
        for argument in node.step.arguments.values() if isinstance(node, Output) else ():
            self.term(argument)
        return _Term(_ANY, bare=True) if isinstance(node, ex.Undefined | Output) else _Term()

    def _operator(self, node: Op) -> _Term:
        name, args = node.name, node.args
        if name in ("and", "or", "not"):
            for arg in args:
                self._demand(arg, _CONDITION)
            return _Term(_CONDITION)
        if name == "choose":
            self._demand(args[0], _CONDITION)
            return self._common(args[1:])
        if name in ("=", "<", "<=", ">", ">="):
            self._common(args)
            return _Term(_CONDITION)
        if name in ("min", "max"):
            return self._common(args)
        if name in ("add_months", "date", "year_of", "days_between"):
            return _Term(_SORTS[Kind.DATE] if name in ("add_months", "date") else _NUMBER)
        terms = [self._demand(arg, _NUMBER) for arg in args]
        if name in ("*", "/"):
            if _ANY in (terms[0].sort, terms[1].sort):
                return _Term(_ANY, bare=True)
            return _product(terms[0], terms[1], Fraction(1 if name == "*" else -1))
        if name == "round":
            return terms[0]
        if name != "^":
            return self._common(args)
        if isinstance(args[1], Const):
            power = _product(_Term(bare=True), terms[0], Fraction(args[1].value))
            return replace(power, may_hide=power.may_hide | {"phase"})
        self.agree(terms[0], _Term(), args[0], Const(None, None, "the base of a power"))
        return _Term(
            bare=terms[0].bare,
            may_hide=terms[0].may_hide,
            scales=None if terms[0].bare else frozenset({0}),
        )

    def _demand(self, node: Node, sort: str) -> _Term:
        term = self.term(node)
        if term.sort not in (sort, _ANY):
            raise _MistakeError(f"{_words(node)} is {term.sort}, where {sort} is needed")
        return term

    def _common(self, nodes: Iterable[Node]) -> _Term:
        """The unit of things that are added, compared or chosen between."""
        first, *others = nodes
        return reduce(
            lambda t, node: self.agree(t, self.term(node), first, node), others, self.term(first)
        )

    def agree(self, a: _Term, b: _Term, left: Node, right: Node) -> _Term:
        if _ANY in (a.sort, b.sort):
            return b if a.sort == _ANY else a
        if a.sort != b.sort:
            raise _MistakeError(f"{_words(left)} is {a.sort}, and {_words(right)} is {b.sort}")
        for category, word in ((a, b), (b, a)):
            if category.choices and word.text is not None and word.text not in category.choices:
                raise _MistakeError(f'"{word.text}" is not one of {", ".join(category.choices)}')
        if a.sort != _NUMBER:
            return _Term(a.sort, choices=a.choices and b.choices and a.choices + b.choices)
        if a.bare or b.bare:
            return (
                replace(b if a.bare else a, may_hide=a.may_hide | b.may_hide)
                if a.bare == b.bare
                else b
                if a.bare
                else a
            )
        if a.dimension.powers != b.dimension.powers:
            return self._reconciled(a, b, left, right)
        scales = (
            b.scales if a.scales is None else a.scales if b.scales is None else a.scales & b.scales
        )
        if a.scales and b.scales and not scales:
            off = min((x - y for x in a.scales for y in b.scales), key=abs)
            size = f"{10 ** abs(off):,} times too {'small' if off > 0 else 'large'}"
            raise _MistakeError(f"the number for {_words(left)} is {size} beside {_words(right)}")
        return replace(
            a,
            scales=scales,
            may_hide=a.may_hide & b.may_hide,
            may_be_percent=a.may_be_percent or b.may_be_percent,
        )

    def _reconciled(self, a: _Term, b: _Term, left: Node, right: Node) -> _Term:
        """Two dimensions differ. A constant or an unknown word may make up the difference."""
        gap = dict(a.dimension.times(b.dimension, Fraction(-1)).powers)
        is_phase = gap.keys() <= set(ELECTRIC) and not sum(gap.values())
        kind = "hours" if gap.keys() == {HOURS} else "phase" if is_phase else _ANY
        loose = [
            bool({kind, _ANY} & t.may_hide) or (t.dimension.vague and MONEY not in gap)
            for t in (a, b)
        ]
        if all(loose):
            return _Term(scales=None, bare=True, may_hide=frozenset({_ANY}))
        if any(loose):
            return b if loose[0] else a
        raise _MistakeError(
            f"{_words(left)} is in {a.dimension}, and {_words(right)} in {b.dimension}"
        )


def _constant(node: Const) -> _Term:
    value = node.value
    if not isinstance(value, Decimal):
        sort = (
            _CONDITION
            if isinstance(value, bool)
            else "a date"
            if isinstance(value, date)
            else "text"
        )
        return _Term(
            _NUMBER if value is None else sort, text=value if isinstance(value, str) else None
        )
    size, scales, hides = abs(value), {0}, set()
    if size != 1 and is_power_of_ten(size):
        always_converts = not node.label and size.adjusted() in (2, 3, 6, 9, -3, -6)
        scales = {-size.adjusted()} | (set() if always_converts else scales)
    elif size:
        is_small = size <= _LARGEST_PLAIN_LITERAL and size % Decimal("0.5") == 0
        hides = {_ANY} if node.label or not is_small else {"hours"} if size > 2 else set()
        # 1,200 may be 12 months and 100 cents at once.
        scales |= {-places for places in range(int(size.normalize().as_tuple().exponent) + 1)}
    return _Term(scales=frozenset(scales), bare=True, may_hide=frozenset(hides))


def _product(a: _Term, b: _Term, power: Fraction) -> _Term:
    scales = None
    if a.scales is not None and b.scales is not None:
        scales = {int(x + y * power) for x in a.scales for y in b.scales}
        for constant, other, sign in ((a, b, power), (b, a, Fraction(1))):
            if constant.bare and other.may_be_percent:  # Nothing says whether 8.5 is 8.5%.
                scales |= {int(scale * sign) for scale in other.scales or ()}
    dimension, hidden = a.dimension.times(b.dimension, power), a.may_hide | b.may_hide
    electric = [exponent for base, exponent in dimension.powers if base in ELECTRIC]
    if any(base == MONEY for term in (a, b) for base, _ in term.dimension.powers):
        # A share of revenue turns no kWh into kvarh, though a factor on the kWh may have.
        quantities = (t for t in (a, b) if any(base in ELECTRIC for base, _ in t.dimension.powers))
        hidden = hidden - {"phase"} | frozenset().union(*(t.may_hide for t in quantities))
    # Reactive energy may be charged at a share of the price of active energy.
    if (
        electric
        and not sum(electric)
        and ("factor" in hidden or MONEY not in dict(dimension.powers))
    ):
        hidden |= {"phase"}
    return _Term(
        dimension=dimension,
        scales=None if scales is None else frozenset(scales),
        bare=a.bare and b.bare,
        may_hide=hidden,
        may_be_percent=a.may_be_percent or b.may_be_percent,
    )


def _words(node: Node) -> str:
    if isinstance(node, Const) and not isinstance(node.value, Decimal | str | date):
        return node.label or "what is needed"
    words = in_words(node)
    return f"«{words if len(words) < 160 else words[:160] + '…'}»"
