"""Rules that hold a figure against another filing of the same run."""

from __future__ import annotations

from tariffcheck._declaring.expressions import Expr, as_expr, optional_expr
from tariffcheck._declaring.figures import Figure
from tariffcheck._declaring.methodology import methodology_of
from tariffcheck._declaring.origins import authors_frame, origin_of
from tariffcheck._errors import DeclarationError
from tariffcheck._model.rules import Relation


class Link:
    """`figure` must equal, or keep to, `source` in another filing.

    The other filing is an earlier one of the same licensee or, where the text figure `licensee`
    names one, that licensee's. The two figures meet where `key` (by default this filing's year)
    equals `source_key` (by default the year after the other filing's). With `exact`, two stated
    values are one and the same figure, and have no rounding allowance between them.

    A `source_key` may name the rows of a table that `source` stands outside of, such as the years
    of a period. The source then answers to each row's key.
    """

    def __init__(
        self,
        rule: str,
        figure: Figure,
        message: str,
        *,
        clause: str,
        source: Figure,
        relation: Relation = "equals",
        key: tuple[Expr, ...] = (),
        source_key: tuple[Expr, ...] = (),
        licensee: Figure | None = None,
        when: Expr | None = None,
        exact: bool = False,
    ) -> None:
        self._origin = origin_of(authors_frame())
        self._rule, self._message, self._clause = rule, message, clause
        self._figure, self._source, self._relation = figure, source, relation
        self._source_methodology = methodology_of(source)
        self._key = tuple(map(as_expr, key)) or (methodology_of(figure).year,)
        self._source_key = tuple(map(as_expr, source_key)) or (self._source_methodology.year + 1,)
        self._licensee, self._when, self._exact = licensee, optional_expr(when), exact
        if len(self._key) != len(self._source_key):
            raise DeclarationError(f"{rule}: key and source_key differ in length")
