"""Everything that a program or a saved file may rely on, a line each.

To add what is new to the record: PYTHONPATH=tests python -m project.surface
"""

import dataclasses
import inspect
from pathlib import Path

import click

import tariffcheck
from tariffcheck import sdk
from tariffcheck._cli.main import cli
from tariffcheck._formats.csv_report import COLUMNS
from tariffcheck._run.registry import installed
from tariffcheck.sdk import testing

RECORD = Path(__file__).parent / "released" / "surface.txt"


def _python(name, thing):
    yield f"python {name}"
    if inspect.isfunction(thing):
        yield from (
            f"python {name}({p})" for p in inspect.signature(thing).parameters if p != "self"
        )
    elif inspect.isclass(thing):
        if dataclasses.is_dataclass(thing):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(thing))
        for key, member in vars(thing).items():
            if not key.startswith("_") or (
                key == "__init__" and thing in (sdk.Methodology, sdk.Link)
            ):
                yield from _python(f"{name}.{key}", member)


def _lines():
    for module in (tariffcheck, sdk, testing):
        for name in module.__all__:
            yield from _python(f"{module.__name__}.{name}", getattr(module, name))
    context = click.Context(cli)
    for name in cli.list_commands(context):
        options = (o for param in cli.get_command(context, name).params for o in param.opts)
        yield from (f"command {name} {option}" for option in options)
    yield from (f"format {name}" for name in installed().formats)
    yield from (f"csv {column}" for column in COLUMNS)
    yield from (f"rule {rule.id}" for rule in installed().rules())
    for m in installed().methodologies():
        yield from (f"setting {m.id} {key}" for key in m.settings)
        for figure in m.figures():
            yield f"figure {m.id} {figure.path} {figure.unit.name}"
            yield from (f"choice {m.id} {figure.path} {choice}" for choice in figure.unit.choices)


def current():
    return set(_lines())


def released():
    return set(RECORD.read_text("utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(current() | released())), "utf-8")
