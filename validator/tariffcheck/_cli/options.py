"""Options that several commands share."""

from __future__ import annotations

import os

import click

from tariffcheck._cli.console import tell

CONFIG_NAME = "tariffcheck.toml"


def _mention_unused(
    _context: click.Context, _option: click.Parameter, path: str | None
) -> str | None:
    """A submitted folder could bring its own configuration, so none is ever picked up."""
    used = path is not None and os.path.realpath(path) == os.path.realpath(CONFIG_NAME)
    if os.path.isfile(CONFIG_NAME) and not used:
        tell(f"{CONFIG_NAME} in this folder is not used. Pass --config if you trust it.")
    return path


def _split(
    _context: click.Context, option: click.Parameter, lists: tuple[str, ...]
) -> tuple[str, ...]:
    rules = tuple(dict.fromkeys(part.strip() for text in lists for part in text.split(",")))
    if "" in rules:
        raise click.BadParameter("a rule's name is empty")
    return rules


config_option = click.option(
    "--config",
    metavar="FILE",
    envvar="TARIFFCHECK_CONFIG",
    show_envvar=True,
    callback=_mention_unused,
    help="The regulator's approved values, severities, steps and waivers.",
)
select_option = click.option(
    "--select",
    metavar="RULES",
    multiple=True,
    callback=_split,
    help="Report only these rules: ids, prefixes or patterns with *, separated by commas.",
)
ignore_option = click.option(
    "--ignore",
    metavar="RULES",
    multiple=True,
    callback=_split,
    help="Leave these rules out. For a draft: core.incomplete.",
)
map_option = click.option(
    "--map",
    metavar="NAME|FILE",
    help="Read other people's files through this map. `tariffcheck maps` lists the installed ones.",
)
licensee_option = click.option(
    "--licensee", metavar="NAME", help="Whose filing is meant, where a table holds several."
)
year_option = click.option("--year", type=int, help="Which year is meant, in such a table.")
output_option = click.option(
    "-o", "--output", metavar="FILE", help="Write to this file instead of standard output."
)
text_or_json_option = click.option(
    "--format", "format_name", type=click.Choice(["text", "json"]), default="text"
)
