"""`tariffcheck diff`."""

from __future__ import annotations

import click

from tariffcheck._cli import console, options
from tariffcheck._formats.diff import render_json, render_text
from tariffcheck._formats.text import plain_paint
from tariffcheck._run.run import Options, make_checker
from tariffcheck._run.single import chosen, compared


@click.command()
@click.argument("old")
@click.argument("new")
@options.text_or_json_option
@options.output_option
@options.config_option
@options.ignore_option
@options.map_option
@options.licensee_option
@click.option(
    "--year", "years", type=int, multiple=True, help="In such a table: OLD's year, then NEW's."
)
def diff(
    old: str,
    new: str,
    format_name: str,
    output: str | None,
    config: str | None,
    ignore: tuple[str, ...],
    map: str | None,
    licensee: str | None,
    years: tuple[int, ...],
) -> None:
    """Show what moved between two filings, and what drove the change in revenue.

    It exits with 0 whatever it finds: use check for a verdict.
    """
    policy = make_checker(Options(config, ignore=ignore)).policy
    first, last = (years[0], years[-1]) if years else (None, None)
    before, after = chosen(old, map, licensee, first), chosen(new, map, licensee, last)
    comparison = compared(before, after, policy)
    if format_name == "text" and output is None:
        console.show(render_text(comparison, console.painter()))
    else:
        is_json = format_name == "json"
        text = render_json(comparison) if is_json else render_text(comparison, plain_paint)
        emit = console.emit_json if is_json else console.emit
        emit(text, output, [old, new, config or "", map or "", *before.files, *after.files])
