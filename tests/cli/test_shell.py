"""Output under a shell's redirections and faults: it is whole, or the status is 2."""

import json
import os
import shlex
import subprocess
import sys

import pytest

from support import case, save

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a Linux shell")


@pytest.fixture
def shell(tmp_path):
    save(tmp_path / "f.json", case("rs-clean"))

    def shell(line):
        line = line.replace("tariffcheck", f"{shlex.quote(sys.executable)} -m tariffcheck")
        command = ["bash", "-o", "pipefail", "-c", line]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return shell


@pytest.mark.parametrize(
    "line",
    [
        "ulimit -f 1; tariffcheck check f.json --format html > out",
        "ulimit -f 1; PYTHONUNBUFFERED=1 tariffcheck check f.json --format html > out",
        "tariffcheck check f.json > /dev/full",
        "tariffcheck check f.json >&-",
        "tariffcheck --help > /dev/full",
        "tariffcheck check --help > /dev/full",
    ],
)
def test_output_that_is_cut_short(shell, line):
    result = shell(line)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert result.stderr.startswith("tariffcheck: standard output: ")


@pytest.mark.parametrize("redirection", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_a_log_is_added_to(shell, tmp_path, redirection):
    assert shell(f"echo earlier > log; tariffcheck check f.json -o {redirection}").returncode == 0
    assert (tmp_path / "log").read_text().startswith("earlier\nf.json  PASS")


@pytest.mark.parametrize("end", ["cat > report.json", "tee report.json"])
def test_a_scan_passes_over_its_own_empty_output_and_no_other(shell, tmp_path, end):
    assert shell(f"tariffcheck check . --format json | {end}").returncode == 0
    assert json.loads((tmp_path / "report.json").read_text())["summary"]["filings"] == 1
    assert shell(f"touch empty.json; tariffcheck check . --format json | {end}").returncode == 2
