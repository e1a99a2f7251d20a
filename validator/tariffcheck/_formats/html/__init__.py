"""One self-contained page, for reading on a screen or on paper."""

from __future__ import annotations

import base64
import hashlib
from decimal import Decimal
from importlib import resources
from itertools import groupby

import jinja2

from tariffcheck._formats import wording
from tariffcheck._formats.html.charts import bridge, build_up
from tariffcheck._report import FigureValue, FilingReport, Report


def render(report: Report) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=_printable,
    )
    known: dict[int, dict[str, str]] = {}

    def labels(filing: FilingReport, paths: tuple[str, ...]) -> list[str]:
        if id(filing) not in known:
            known[id(filing)] = {value.figure: value.label for value in filing.figures}
        return [wording.inert(known[id(filing)].get(path, path)) for path in paths]

    environment.globals["labels"] = labels
    environment.globals.update(
        wording=wording, bridge=bridge, build_up=build_up, sections=_sections, share=_share
    )
    return environment.get_template("report.html").render(
        report=report,
        ranked=_ranked(report),
        style=_asset("report.css"),
        script=_asset("report.js"),
        script_hash=script_hash(),
    )


def script_hash() -> str:
    """By which a content security policy lets the report's one script run."""
    return base64.b64encode(hashlib.sha256(_asset("report.js").encode()).digest()).decode()


def _asset(name: str) -> str:
    return resources.files(__name__).joinpath(name).read_text("utf-8")


def _printable(value: object) -> object:
    """Escaping disarms markup, but lets control characters and direction overrides through."""
    return wording.inert(value) if type(value) is str else value


def _share(filing: FilingReport) -> Decimal:
    revenue = filing.revenue.recomputed or filing.revenue.filed
    return round(filing.at_stake / abs(revenue), 5) if revenue else Decimal(0)


def _ranked(report: Report) -> list[tuple[int, FilingReport]]:
    """By money at stake. Currencies cannot be compared, so each is ranked on its own."""
    worst: dict[str | None, Decimal] = {}
    for filing in report.filings:
        worst[filing.currency] = max(_share(filing), worst.get(filing.currency, Decimal(0)))

    def rank(numbered: tuple[int, FilingReport]) -> tuple[object, ...]:
        filing = numbered[1]
        currency = -worst[filing.currency], filing.currency or ""
        if not filing.at_stake:
            return True, ["fail", "unchecked", "pass"].index(filing.status)
        return False, currency, -filing.at_stake

    return sorted(enumerate(report.filings, 1), key=rank)


def _sections(filing: FilingReport) -> list[tuple[str, list[FigureValue]]]:
    """Figures by the filing's top sections, in order."""

    def top(figure: FigureValue) -> str:
        return figure.section.partition(" / ")[0]

    sections: dict[str, list[FigureValue]] = {}
    for name, figures in groupby(filing.figures, top):
        sections.setdefault(name, []).extend(figures)
    return list(sections.items())
