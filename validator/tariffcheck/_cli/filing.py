"""`tariffcheck compute` and `tariffcheck explain`."""

from __future__ import annotations

import click

from tariffcheck._cli import console, options
from tariffcheck._documents.json_writer import write_json
from tariffcheck._formats.tree import render_tree
from tariffcheck._run.run import Options, make_checker
from tariffcheck._run.single import computed, explained
from tariffcheck._run.sources import source_of


@click.command()
@click.argument("file")
@options.output_option
def compute(file: str, output: str | None) -> None:
    """Print a filing as JSON with every result recomputed.

    Arithmetic only: no input changes, so a breached cap stays a finding.
    """
    data, remarks = computed(source_of(file))
    console.emit(write_json(data), output, [file])
    for remark in remarks:
        console.tell(remark)


@click.command()
@click.argument("file")
@click.argument("figure")
@click.option(
    "--depth",
    type=click.IntRange(min=0),
    help="How many levels of the derivation to show. By default, all.",
)
@options.config_option
def explain(file: str, figure: str, depth: int | None, config: str | None) -> None:
    """Show how one figure is derived, as a tree.

    FIGURE is a path such as transmission.regulatory_fee. A row is named by its index or its
    name: costs[3].base_year, or costs[Staff].base_year.
    """
    settings = make_checker(Options(config)).policy.config
    explanations = explained(source_of(file), figure, depth, settings)
    console.show("\n".join(render_tree(tree, console.painter()) for tree in explanations))
