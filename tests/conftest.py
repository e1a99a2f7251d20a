import pytest
from click.testing import CliRunner

from tariffcheck._cli.main import cli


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
