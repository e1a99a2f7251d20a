"""Small methodologies made up in a test, and a host with nothing else installed."""

from types import ModuleType

from tariffcheck._run.registry import Registry
from tariffcheck._run.run import Options, Run
from tariffcheck._run.single import computed
from tariffcheck._run.sources import source_of
from tariffcheck.sdk import Edition, Methodology, hookimpl

ENVELOPE = {
    "format_version": 1,
    "methodology": "zz-toy-2000",
    "licensee": "Example",
    "year": 2010,
    "currency": "EUR",
}


def toy(**options):
    edition = Edition(text="A test", first_year=2000, later_changes="None.")
    methodology = Methodology(
        "zz-toy-2000", title="Toy", citation="Toy text", currency="EUR", edition=edition, **options
    )
    methodology.clause = "1"
    return methodology


def registry_of(methodology):
    registry = Registry([])
    plugin = ModuleType("toy")
    plugin.tariffcheck_methodologies = hookimpl(lambda: [methodology])
    registry.add(plugin, "toy")
    return registry


def run_toy(methodology, figures, **options):
    return Run([ENVELOPE | figures], Options(**options), registry_of(methodology)).report()


def check_toy(methodology, figures, **options):
    (report,) = run_toy(methodology, figures, **options).filings
    return report


def compute_toy(methodology, figures):
    return computed(source_of(ENVELOPE | figures), registry_of(methodology))[0]
