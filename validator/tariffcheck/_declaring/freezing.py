"""From what a plugin declared to the frozen model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tariffcheck._declaring import figures as declared
from tariffcheck._declaring.expressions import Expr, optional_node
from tariffcheck._declaring.ledger import Draft, Stamp
from tariffcheck._declaring.links import Link
from tariffcheck._declaring.methodology import Methodology
from tariffcheck._errors import DeclarationError
from tariffcheck._model import methodology as model
from tariffcheck._model import rules
from tariffcheck._model.expressions import Elsewhere, Node
from tariffcheck._model.figures import Derivation, Figure, Origin, Place, Rule, Section, Table
from tariffcheck._model.scope import chain, check_scope, tables_needed

_T = TypeVar("_T")


def _tie(frozen: object, **fields: object) -> None:
    """A figure's formula names figures, so it is filled in once they all exist."""
    for name, value in fields.items():
        object.__setattr__(frozen, name, value)


@contextmanager
def _written_at(origin: Origin | None) -> Iterator[None]:
    try:
        yield
    except DeclarationError as error:
        error.origin = error.origin or origin
        raise


class Frozen:
    """A methodology as it has been declared so far. The host reads `model`."""

    def __init__(self, methodology: Methodology) -> None:
        self._declared = methodology
        self._ledger = ledger = methodology._ledger
        self._size = len(ledger.stamps)
        self._nodes: dict[int, tuple[Expr, Node]] = {}
        self._members: dict[int, Place] = {}
        members: dict[str, Place] = {}
        self.model = top = model.Methodology(
            key="",
            label=methodology.title,
            clause=methodology.clause,
            members=members,
            id=methodology.id,
            title=methodology.title,
            citation=methodology.citation,
            currency=methodology.currency,
            edition=methodology.edition,
            money_step=methodology._money_step,
            settings=dict(methodology._settings),
        )
        self._members[id(methodology)] = top
        for member in list(self._fill(methodology, top, members)):
            with _written_at(member._stamp.origin):
                self._tie_member(member)
        drafts = self._in_order((draft.stamp, draft) for draft in ledger.drafts)
        _tie(top, rules=tuple(map(self._rule, drafts)))
        for name, (stamp, make) in methodology._headlines.items():
            with _written_at(stamp.origin):
                _tie(top, **{name: make(self)})

    @property
    def is_current(self) -> bool:
        return self._size == len(self._ledger.stamps)

    def doubts(self) -> Iterator[tuple[Origin, str]]:
        return self._ledger.doubts.mistakes()

    def node(self, expr: Expr) -> Node:
        """A formula that is used twice stays one node, so that its sums are computed once."""
        if id(expr) not in self._nodes:
            self._nodes[id(expr)] = expr, expr._build(self)
        return self._nodes[id(expr)][1]

    def place(self, member: object) -> Place:
        if id(member) not in self._members:
            raise DeclarationError(f"{member!r} is no figure or section of {self.model.id}")
        return self._members[id(member)]

    def figure(self, figure: object) -> Figure:
        return self._of_kind(figure, Figure)

    def table(self, table: object) -> Table:
        return self._of_kind(table, Table)

    def _of_kind(self, member: object, kind: type[_T]) -> _T:
        place = self.place(member)
        if not isinstance(place, kind):
            raise DeclarationError(f"{place.path} is no {kind.__name__.lower()}")
        return place

    def _in_order(self, items: Iterable[tuple[Stamp, _T]]) -> list[_T]:
        """By chapter, so that the order of a plugin's imports does not matter."""
        chapters = self._ledger.chapters or {}
        return [item for _, item in sorted(items, key=lambda p: chapters.get(p[0].chapter, 0))]

    def _fill(
        self, section: declared.Section, parent: Section, members: dict[str, Place]
    ) -> Iterator[declared.Member]:
        for member in self._in_order((m._stamp, m) for m in section._members.values()):
            inner: dict[str, Place] = {}
            common: dict[str, Any] = {
                "key": member.key,
                "label": member.label,
                "clause": member.clause,
                "parent": parent,
                "table": parent.scope,
                "origin": member._stamp.origin,
                "keys": (member.key,) if isinstance(parent, Table) else (*parent.keys, member.key),
                **member._options,
            }
            frozen: Place
            if isinstance(member, declared.Figure):
                frozen = Figure(**common, unit=member.unit, symbol=member.symbol)
            else:
                frozen = (Table if isinstance(member, declared.Table) else Section)(
                    **common, members=inner
                )
            members[member.key] = self._members[id(member)] = frozen
            yield member
            if isinstance(member, declared.Section) and isinstance(frozen, Section):
                yield from self._fill(member, frozen, inner)

    def _tie_member(self, member: declared.Member) -> None:
        frozen = self.place(member)
        for name, formula in member._formulas.items():
            check_scope(self.node(formula), frozen.table, frozen.path)
            _tie(frozen, **{name: self.node(formula)})

    def _rule(self, draft: Draft) -> Rule:
        with _written_at(draft.stamp.origin):
            common = {
                "id": draft.id,
                "clause": draft.clause,
                "message": draft.message,
                "at": None if draft.at is None else self.place(draft.at),
                "when": optional_node(self, draft.when),
                "slips": {name: self.node(slip) for name, slip in draft.slips.items()},
                "origin": draft.stamp.origin,
            }
            rule = draft.finish(self, common)
            for formula in (*vars(rule).values(), *rule.slips.values()):
                if isinstance(formula, Node) and formula is not rule.at:
                    check_scope(formula, rule.table, rule.id)
        if isinstance(rule, Derivation):
            _tie(rule.figure, derivation=rule)
        return rule

    def owns(self, link: Link) -> bool:
        return link._figure._ledger is self._ledger

    def link(self, link: Link) -> rules.Link:
        with _written_at(link._origin):
            figure, source = self.figure(link._figure), link._source
            rule = rules.Limit(
                id=self._ledger.rule_id(link._rule),
                clause=link._clause,
                message=link._message,
                at=figure,
                when=optional_node(self, link._when),
                origin=link._origin,
                figure=figure,
                relation=link._relation,
                bound=Elsewhere(source.label, source.unit),
            )
            key = tuple(map(self.node, link._key))
            licensee = None if link._licensee is None else self.figure(link._licensee)
            for part in (*key, licensee, rule.when):
                check_scope(part, figure.table, link._rule)
        return rules.Link(self.model.id, rule, key, licensee, link._source_methodology.id)

    def offering(self, link: Link) -> rules.Offering:
        """Call it on the methodology of the link's source."""
        with _written_at(link._origin):
            figure, key = self.figure(link._source), tuple(map(self.node, link._source_key))
            tables = set().union(*map(tables_needed, (figure, *key)))
            table = max(tables, key=lambda one: (len(chain(one)), one.path), default=None)
            for part in (figure, *key):
                check_scope(part, table, link._rule)
        return rules.Offering(figure, key, link._exact, table)
