import gc
import os

import pytest
from click.testing import CliRunner

from tariffcheck._cli.main import cli

# Each command that a test starts would otherwise compile the whole project again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# With glibc, workers and the programs that they start then take memory in huge pages, and so
# spend less time on page faults.
os.environ.setdefault("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1")
os.environ.setdefault("MALLOC_TOP_PAD_", str(2**24))


def pytest_collection_finish():
    """As the command does: by default, a third of the time goes to looking for garbage."""
    gc.freeze()
    gc.set_threshold(200_000, 10, 20)


@pytest.fixture
def command(tmp_path, monkeypatch):
    """The command line within this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TARIFFCHECK_CONFIG", raising=False)

    def invoke(*arguments, stdin=None, env=None):
        runner = CliRunner(catch_exceptions=False)
        return runner.invoke(cli, list(map(str, arguments)), input=stdin, env=env)

    return invoke


@pytest.fixture(scope="module")
def browser():
    from support.browser import chromium

    with chromium() as browser:
        yield browser
