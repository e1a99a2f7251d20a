"""`tariffcheck compute`, `convert` and `explain`."""

from __future__ import annotations

import os
from typing import Any

import click

from tariffcheck._cli import console, options
from tariffcheck._documents.json_writer import write_json
from tariffcheck._documents.output import refuse_overwriting
from tariffcheck._errors import TariffcheckError
from tariffcheck._formats.tree import render_tree
from tariffcheck._run.run import Options, make_checker
from tariffcheck._run.single import as_given, as_workbook, chosen, computed, explained


@click.command()
@click.argument("file")
@options.output_option
@options.map_option
@options.licensee_option
@options.year_option
def compute(
    file: str, output: str | None, map: str | None, licensee: str | None, year: int | None
) -> None:
    """Print a filing as JSON with every result recomputed.

    Arithmetic only: no input changes, so a breached cap stays a finding. With an --output
    that ends in .xlsx, it writes a workbook.
    """
    source = chosen(file, map, licensee, year)
    data, remarks = computed(source)
    _write(data, output, [file, map or "", *source.files])
    for remark in remarks:
        console.tell(remark)


@click.command()
@click.argument("source", metavar="IN")
@click.argument("output", metavar="OUT")
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
@options.map_option
@options.licensee_option
@options.year_option
def convert(
    source: str, output: str, force: bool, map: str | None, licensee: str | None, year: int | None
) -> None:
    """Turn a filing into our workbook, or into JSON.

    OUT ends in .xlsx or .json. A workbook shows each result's recomputation as a live formula.
    """
    if output != "-" and not output.lower().endswith((".xlsx", ".json")):
        raise TariffcheckError(f"{output}: the name must end in .xlsx or .json.")
    refuse_overwriting(output, [source])
    if output != "-" and os.path.lexists(output) and not force:
        raise TariffcheckError(f"{output}: this file exists. Pass --force to replace it.")
    filing = chosen(source, map, licensee, year)
    _write(as_given(filing), output, [source, map or "", *filing.files])


def _write(data: dict[str, Any], output: str | None, inputs: list[str]) -> None:
    if output is not None and output.lower().endswith(".xlsx"):
        console.save(as_workbook(data, inputs[0]), output, inputs)
    else:
        console.emit_json(write_json(data), output, inputs)


@click.command()
@click.argument("file")
@click.argument("figure")
@click.option(
    "--depth",
    type=click.IntRange(min=0),
    help="How many levels of the derivation to show. By default, all.",
)
@options.config_option
@options.map_option
@options.licensee_option
@options.year_option
def explain(
    file: str,
    figure: str,
    depth: int | None,
    config: str | None,
    map: str | None,
    licensee: str | None,
    year: int | None,
) -> None:
    """Show how one figure is derived, as a tree.

    FIGURE is a path such as transmission.regulatory_fee. A row is named by its index or its
    name: costs[3].base_year, or costs[Staff].base_year.
    """
    settings = make_checker(Options(config)).policy.config
    explanations = explained(chosen(file, map, licensee, year), figure, depth, settings)
    console.show("\n".join(render_tree(tree, console.painter()) for tree in explanations))
