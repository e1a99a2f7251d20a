"""The command as a process: terminals, pipes, signals, workers and strangers' plugins."""

import contextlib
import json
import os
import pty
import shutil
import signal
import subprocess
import sys
from importlib import metadata

import pytest

from support import CASES, case, run, save
from tariffcheck._run.entry_points import entry_points

CLEAN, FEE = CASES / "rs-clean.json", CASES / "rs-fee-on-itself.json"
COMMAND = [sys.executable, "-m", "tariffcheck"]


def on_a_terminal(*arguments, env):
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {"TERM": "xterm"} | env
    with subprocess.Popen([*COMMAND, *arguments], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        output = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 65536):
                output += chunk
    os.close(ours)
    return output


def test_colour_on_a_terminal_unless_no_color():
    assert b"\x1b[1;31merror" in on_a_terminal("check", FEE, env={})
    assert b"\x1b" not in on_a_terminal("check", FEE, env={"NO_COLOR": "1"})


def test_a_progress_bar_only_on_a_terminal(tmp_path):
    for number in range(25):
        shutil.copy(CLEAN, tmp_path / f"{number}.json")
    assert b"25/25" in on_a_terminal("check", tmp_path, env={})
    assert run("check", tmp_path).stderr == ""


def test_a_console_that_is_not_utf8(tmp_path):
    path = save(tmp_path / "f.json", case("rs-fee-on-itself") | {"licensee": "Мрежа"})
    result = run("check", path, env={"PYTHONIOENCODING": "ascii"})
    assert (result.returncode, result.stderr, result.stdout.isascii()) == (1, "", True)
    assert "= 1% x 6,954,498,757" in result.stdout
    computed = run("compute", path, env={"PYTHONIOENCODING": "ascii"})
    assert json.loads(computed.stdout)["licensee"] == "Мрежа"


@pytest.mark.parametrize(("arguments", "status"), [(("check", FEE), 1), (("rules",), 0)])
def test_a_closed_pipe(arguments, status):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE, check=False
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (status, b"")


def test_one_filing_loads_one_plugin_and_no_heavy_library():
    code = (
        f"import sys, tariffcheck; assert tariffcheck.check({str(FEE)!r}).status == 'fail';"
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert {n.split(".")[1] for n in loaded if n.startswith("tariffcheck_bundled.")} == {"rs"}
    assert not loaded & {"jsonschema", "python_calamine", "xlsxwriter", "jinja2", "multiprocessing"}


DECLARATION = """
from tariffcheck.sdk import *
edition = Edition(text="T", first_year=2000, later_changes="None.")
m = Methodology({id!r}, title="Stranger", citation="T", currency="RSD", edition=edition)
@hookimpl
def tariffcheck_methodologies():
    return [m]
"""


@pytest.fixture
def install(tmp_path):
    """Put a distribution with one entry point on the path, and write a filing for it."""

    def install(entry_point, code):
        site = tmp_path / "site"
        (site / "stranger-1.0.dist-info").mkdir(parents=True)
        (site / "stranger-1.0.dist-info" / "METADATA").write_text("Name: stranger\nVersion: 1.0\n")
        (site / "stranger-1.0.dist-info" / "entry_points.txt").write_text(
            f"[tariffcheck]\n{entry_point} = stranger\n"
        )
        (site / "stranger.py").write_text(code)
        save(tmp_path / "strange.json", case("rs-clean") | {"methodology": "zz-strange-2000"})
        return {"PYTHONPATH": str(site)}

    return install


def when_checked(action):
    hook = f"@hookimpl\ndef tariffcheck_links(methodology):\n    if methodology is m: {action}\n"
    return "import os, sys, time\n" + DECLARATION.format(id="zz-strange-2000") + hook


def statuses(result):
    assert "Traceback" not in result.stderr
    return [filing["status"] for filing in json.loads(result.stdout)["filings"]]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import no_such_module", "zz-strange-2000 (stranger) failed to load: ModuleNotFoundError"),
        ("raise SystemExit(0)", "failed to load: SystemExit"),
        (when_checked("1 / 0"), "The plugin for zz-strange-2000 failed: ZeroDivisionError"),
    ],
    ids=["import", "exit", "hook"],
)
def test_a_plugin_that_fails_leaves_its_filing_unchecked(install, tmp_path, code, cause):
    env = install("zz-strange-2000", code)
    result = run("check", tmp_path / "strange.json", FEE, "--format", "json", env=env)
    assert (result.returncode, statuses(result)) == (2, ["unchecked", "fail"])
    assert result.stdout.count(cause) == 1


def test_asking_for_a_broken_plugins_rules_says_why_there_are_none(install):
    result = run("rules", "zz-strange-2000", env=install("zz-strange-2000", "import no_such"))
    assert (result.returncode, "failed to load: ModuleNotFoundError" in result.stderr) == (2, True)


@pytest.mark.parametrize("entry_point", ["rs-transmission-2006", "a-stranger"])
def test_a_plugin_that_takes_an_id_in_use_is_named_and_changes_nothing(install, entry_point):
    env = install(entry_point, DECLARATION.format(id="rs-transmission-2006"))
    result = run("check", FEE, "--format", "json", env=env)
    report = json.loads(result.stdout)
    assert [finding["rule"] for finding in report["filings"][0]["findings"]] == [
        "rs.regulatory-fee"
    ]
    assert f"{entry_point} (stranger) takes the methodology id" in report["notices"][0]["message"]
    listing = run("methodologies", env=env)
    assert ("(stranger)" in listing.stderr, "xk-rtm-2008" in listing.stdout) == (True, True)


def test_a_stranger_can_add_a_format(install):
    code = (
        "from tariffcheck.sdk import *\n@hookimpl\ndef tariffcheck_formats():\n"
        "    return [Format('word', lambda report: report.status)]\n"
    )
    result = run("check", FEE, "--format", "word", env=install("word", code))
    assert (result.returncode, result.stdout) == (1, "fail")


def test_a_strangers_json_is_ascii_on_standard_output_too(install):
    code = (
        "from tariffcheck.sdk import *\n@hookimpl\ndef tariffcheck_formats():\n"
        "    return [Format('names', lambda report: '[\"' + chr(382) + '\"]')]\n"
    )
    result = run("check", FEE, "--format", "names", env=install("names", code))
    assert (result.stdout.isascii(), json.loads(result.stdout)) == (True, ["ž"])


def test_a_dead_worker_costs_one_filing(install, tmp_path):
    env = install("zz-strange-2000", when_checked("os._exit(9)"))
    good = [shutil.copy(CLEAN, tmp_path / f"{number}.json") for number in range(20)]
    paths = [*good[:9], tmp_path / "strange.json", *good[9:]]
    result = run("check", *paths, "--jobs", 2, "--format", "json", env=env)
    assert (result.returncode, statuses(result)) == (
        2,
        ["pass"] * 9 + ["unchecked"] + ["pass"] * 11,
    )


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c(install, tmp_path, jobs):
    env = install("zz-strange-2000", when_checked("print('busy', flush=True); time.sleep(60)"))
    with subprocess.Popen(
        [
            *COMMAND,
            "check",
            CLEAN,
            tmp_path / "strange.json",
            "-j",
            jobs,
            "-o",
            tmp_path / "out.txt",
        ],
        env=os.environ | env,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"busy\n"
        os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate()
    assert (process.returncode, errors) == (130, b"tariffcheck: interrupted.\n")
    assert not (tmp_path / "out.txt").exists()


def test_a_scan_does_not_check_the_file_that_its_own_report_goes_to(tmp_path):
    shutil.copy(CLEAN, tmp_path)
    with (tmp_path / "report.json").open("w") as report:
        assert (
            subprocess.call([*COMMAND, "check", ".", "--format=json"], cwd=tmp_path, stdout=report)
            == 0
        )


def test_entry_points_are_those_that_importlib_finds(install, monkeypatch):
    monkeypatch.syspath_prepend(install("zz-strange-2000", "")["PYTHONPATH"])
    ours, theirs = (
        sorted((entry.name, entry.value, entry.dist.name, entry.dist.version) for entry in entries)
        for entries in (entry_points("tariffcheck"), metadata.entry_points(group="tariffcheck"))
    )
    assert ours == theirs and ("zz-strange-2000", "stranger", "stranger", "1.0") in ours
