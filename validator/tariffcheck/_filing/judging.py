"""jsonschema's verdict on a tidied filing, in plain words."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError, validators
from jsonschema.protocols import Validator

from tariffcheck._documents.document import BROKEN, Problem
from tariffcheck._errors import did_you_mean, nearest
from tariffcheck._filing.envelope import members_of
from tariffcheck._filing.schema import schema_of
from tariffcheck._filing.spelling import quoted
from tariffcheck._filing.tidying import Tidier
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import WIDE, lower_first, plain
from tariffcheck._model.paths import Path, fold_key, path_text
from tariffcheck._model.units import WHOLE, Kind

_BOUNDS = {
    "minimum": "cannot be below",
    "exclusiveMinimum": "must be above",
    "maximum": "cannot be above",
    "exclusiveMaximum": "must be below",
}


def _is_integer(_checker: object, value: object) -> bool:
    return isinstance(value, Decimal) and value == value.to_integral_value()


@cache
def validator_for(methodology: Methodology) -> Validator:
    types = Draft202012Validator.TYPE_CHECKER.redefine("integer", _is_integer)
    in_decimal = validators.extend(Draft202012Validator, type_checker=types)  # type: ignore[no-untyped-call]
    validator: Validator = in_decimal(schema_of(methodology))
    return validator


def _sparing(validator: Validator, fine_rows: set[int]) -> Validator:
    """One bad value among 300,000 rows is no reason to judge them all."""
    if not fine_rows:
        return validator

    def items(judging: Any, schema: Any, rows: Any, _: Any) -> Iterator[ValidationError]:
        for index, row in enumerate(rows) if isinstance(rows, list) else ():
            if id(row) not in fine_rows:
                yield from judging.descend(row, schema, path=index)

    kind = validators.extend(type(validator), {"items": items})  # type: ignore[no-untyped-call]
    sparing: Validator = kind(validator.schema)
    return sparing


def judge(methodology: Methodology, data: dict[str, Any], tidier: Tidier) -> list[Problem]:
    """The schema's objections. Each value that it objects to is replaced with BROKEN.

    A missing section is left to the engine, which also knows the conditions for needing one.
    """
    problems: list[Problem] = []
    objects: dict[Path, Any] = {}
    for error in list(_sparing(validator_for(methodology), tidier.fine_rows).iter_errors(data)):
        path = tuple(error.absolute_path)
        if error.validator in ("required", "additionalProperties"):
            objects[path] = error.instance
            continue
        holder = data
        for part in path[:-1]:
            holder = holder[part]  # type: ignore[index]
        if holder[path[-1]] is not BROKEN:  # type: ignore[index]
            holder[path[-1]] = BROKEN  # type: ignore[index]
            member = _member_at(methodology, path)
            problems.append(Problem(path, f"{path_text(path)} {_cause(member, path, error)}"))
            if isinstance(member, Figure) and not isinstance(error.instance, dict | list):
                tidier.rejected[path] = error.instance
    for path, values in objects.items():
        section = _member_at(methodology, path)
        assert isinstance(section, Section)
        problems += _wrong_keys(section, values, path, tidier)
    return problems


def _member_at(methodology: Methodology, path: Path) -> Figure | Section:
    member: Figure | Section = methodology
    for part in path:
        if isinstance(part, str) and isinstance(member, Section):
            member = members_of(member)[part]
    return member


def _wrong_keys(
    section: Section, values: dict[str, Any], path: Path, tidier: Tidier
) -> Iterator[Problem]:
    members = members_of(section)
    known = [*members, *([] if path else ["metadata"])]
    for key in [key for key in values if key not in known]:
        del values[key]
        meant = nearest(fold_key(key), [name for name in known if name not in values])
        if meant in members:
            # One mistake: the key that was meant is broken, not missing as well.
            values[str(meant)] = BROKEN
        advice = did_you_mean(fold_key(key), [meant] if meant else known)
        where = f"in {path_text(path)}" if path else "at the top of a filing"
        yield Problem((*path, key), f"{quoted(key)} is not a known key {where}.{advice}")
    for key, member in members.items():
        if key not in values and isinstance(member, Figure) and member.always_required:
            values[key] = BROKEN
            tidier.rejected[*path, key] = None
            state = "is left to fill in" if (*path, key) in tidier.blanks else "is missing"
            message = f"{path_text((*path, key))} {state}: {lower_first(member.label)}."
            yield Problem((*path, key), message)


def _cause(member: Figure | Section, path: Path, error: ValidationError) -> str:
    value: Any = error.instance
    if isinstance(member, Section):
        is_list = isinstance(member, Table) and isinstance(path[-1], str)
        shape = "a list of rows, in [ ]" if is_list else "an object, in { }"
        return f"must be {shape}, not {_describe(value)}."
    kind, choices = member.unit.kind, member.unit.choices
    if kind is Kind.CATEGORY:
        wanted = quoted(choices[0]) if len(choices) == 1 else f"one of {', '.join(choices)}"
        advice = did_you_mean(value, choices) if isinstance(value, str) and choices[1:] else ""
        return f"must be {wanted}, not {_describe(value)}.{advice}"
    if str(error.validator) in _BOUNDS:
        return _out_of_domain(member, value, str(error.validator), error.validator_value)
    labels = {Kind.TEXT: "text", Kind.FLAG: "true or false", Kind.DATE: "a date such as 2009-12-31"}
    wanted = labels.get(kind, "a whole number" if kind in WHOLE else "a number")
    return f"must be {wanted}, not {_describe(value)}."


def _out_of_domain(figure: Figure, value: Decimal, keyword: str, bound: Any) -> str:
    cause = f"is {plain(value)}, and {_BOUNDS[keyword]} {plain(bound)}."
    fraction = value.scaleb(-2, WIDE)
    if figure.unit.kind is Kind.RATE and value.copy_abs() > 1:
        cause += " A rate is a fraction, or text with a percent sign"
        if figure.domain.admits(fraction):
            cause += f': for {plain(value)}% write {plain(fraction)} or "{plain(value)}%"'
        return cause + "."
    if value < 0 and bound == 0:
        cause += " Give its size: the formulas supply the sign."
    return cause


def _describe(value: Any) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return "null" if value is None else str(value).lower()[:60]
