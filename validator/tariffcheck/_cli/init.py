"""`tariffcheck init`."""

from __future__ import annotations

import os

import click

from tariffcheck._cli import console, options
from tariffcheck._documents.json_writer import write_json
from tariffcheck._errors import TariffcheckError
from tariffcheck._filing.schema import schema_of
from tariffcheck._filing.template import template_of
from tariffcheck._model.methodology import Methodology
from tariffcheck._run.registry import installed


@click.command()
@click.argument("methodology")
@options.output_option
def init(methodology: str, output: str | None) -> None:
    """Write a filing to fill in.

    An --output that ends in .xlsx is a workbook, and one in .toml the skeleton of a map. Any other
    is JSON, and the schema that gives an editor its help is written beside it.
    """
    chosen = installed().methodology(methodology)
    if output not in (None, "-") and os.path.lexists(output or ""):
        raise TariffcheckError(f"{output}: this file exists, and init overwrites nothing.")
    if output is not None and output.lower().endswith(".xlsx"):
        from tariffcheck._workbook.template import template_workbook

        console.save(template_workbook(chosen), output)
    elif output is not None and output.lower().endswith(".toml"):
        from tariffcheck._maps.skeleton import skeleton_of

        console.emit(skeleton_of(chosen), output)
    else:
        _write_json_template(chosen, None if output == "-" else output)


def _write_json_template(methodology: Methodology, output: str | None) -> None:
    schema_name = f"{methodology.id}.schema.json"
    template = write_json({"$schema": f"./{schema_name}"} | template_of(methodology))
    console.emit_json(template, output)
    if output is None:
        console.tell(f"for an editor's help: tariffcheck schema {methodology.id} -o {schema_name}")
        return
    schema_path = os.path.join(os.path.dirname(output), schema_name)
    if not os.path.lexists(schema_path):
        console.emit(write_json(schema_of(methodology)), schema_path)
    console.tell(f"wrote {output}, with its schema in {schema_path}.")
