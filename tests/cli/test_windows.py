"""Windows, by imitation: its shells, consoles, pipes and spawned processes."""

import codecs
import ctypes
import errno
import io
import json
import subprocess
import sys
from types import SimpleNamespace

import pytest

import tariffcheck
from support import CASES, case, edited, run, save
from tariffcheck._cli import console
from tariffcheck._run import pool

CLEAN, FAULTY = case("rs-clean"), edited(case("rs-clean"), {"allowed_revenue": 1})
AS_WINDOWS = """
import click.core, os, sys, types
click.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
from tariffcheck._cli.main import main
main()
"""


def on_windows(*arguments, cwd):
    command = [sys.executable, "-c", AS_WINDOWS, "check", "--format", "json", *arguments]
    result = subprocess.run(command, cwd=cwd, capture_output=True, check=False)
    return [(f["path"], f["status"]) for f in json.loads(result.stdout)["filings"]]


def test_only_stars_and_question_marks_in_paths_are_wildcards(tmp_path):
    save(tmp_path / "filing1.json", CLEAN)
    save(tmp_path / "filing[1].json", FAULTY)
    for name in ("~$filing1.json", "rs.notes"):
        (tmp_path / name).write_text("no filing")
    assert on_windows("filing[1].json", cwd=tmp_path) == [("filing[1].json", "fail")]
    assert on_windows("*.json", "--select", "rs.*", cwd=tmp_path) == [
        ("filing1.json", "pass"),
        ("filing[1].json", "fail"),
    ]


def test_json_survives_the_redirection_of_powershell_5(command, tmp_path):
    save(tmp_path / "f.json", CLEAN | {"licensee": "Електромрежа Čačak 𝔸"})
    redirected = command("compute", "f.json").stdout_bytes.decode("cp852").encode("utf-16")
    (tmp_path / "g.json").write_bytes(redirected)
    assert tariffcheck.check(tmp_path / "g.json").filings[0].licensee == "Електромрежа Čačak 𝔸"


@pytest.mark.parametrize(
    ("one", "other", "warns"),
    [
        ("Elektromreža", "Elektromreža".encode().decode("cp850"), True),
        ("Мрежа", "Мрежа".encode().decode("cp866"), True),
        ("Elektromreža", "Elektromreza", True),
        ("Example Grid a.d.", "Example Grid AD", True),
        ("Example Grid", "Exmaple Grid", True),
        ("Example Grid", "EXAMPLE  grid", False),
        ("Example Grid 1", "Example Grid 2", False),
        ("Example Grid A", "Example Grid B", False),
        ("Example North", "Example South", False),
    ],
)
def test_licensees_that_are_spelt_almost_alike(tmp_path, one, other, warns):
    for number, name in enumerate((one, other)):
        save(tmp_path / f"{number}.json", CLEAN | {"licensee": name})
    notices = [(n.rule, n.severity) for n in tariffcheck.check(tmp_path).notices]
    assert notices == [("core.similar-licensee", "warning")] * warns


def test_excel_gets_its_csv_with_a_byte_order_mark(command):
    plain, marked = (
        command("check", CASES / "rs-clean.json", "--format", name).stdout_bytes
        for name in ("csv", "csv-excel")
    )
    assert plain.startswith(b"path,") and marked == codecs.BOM_UTF8 + plain


@pytest.mark.parametrize("can_switch", [True, False])
def test_a_classic_console_gets_colour_only_if_it_can_show_it(monkeypatch, can_switch):
    modes = []
    kernel = SimpleNamespace(
        GetStdHandle=lambda _: 7,
        GetConsoleMode=lambda *_: 1,
        SetConsoleMode=lambda _, mode: modes.append(mode) or can_switch,
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    terminal = SimpleNamespace(isatty=lambda: True)
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="win32", stdout=terminal))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.delenv("TERM", raising=False)
    assert (console.wants_colour(), modes) == (can_switch, [4])


def test_a_closed_pipe_is_einval_only_on_windows(monkeypatch):
    class Closed(io.BytesIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    fake = SimpleNamespace(platform="win32", stdout=io.TextIOWrapper(Closed()))
    monkeypatch.setattr(console, "sys", fake)
    console.show("report")
    fake.platform = "linux"
    with pytest.raises(OSError, match="Invalid argument"):
        console.show("report")


def test_an_unguarded_script_may_use_spawned_workers(tmp_path):
    names = [str(save(tmp_path / f"{n}.json", CLEAN)) for n in range(2)]
    (tmp_path / "script.py").write_text(
        "import threading, time, tariffcheck\n"
        "threading.Thread(target=time.sleep, args=[99], daemon=True).start()  # So it spawns.\n"
        f"print(tariffcheck.check({names}, jobs=2).status)\n"
    )
    result = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True
    )
    assert (result.stdout, result.stderr) == ("pass\n", "")


def test_no_more_than_61_workers(monkeypatch):
    asked = []
    idle = SimpleNamespace(map=lambda _, batches: ([] for _ in batches), shutdown=lambda **_: None)
    monkeypatch.setattr(pool, "_pool", lambda _, jobs: asked.append(jobs) or idle)
    list(pool.run_tasks(None, None, [(SimpleNamespace(opened=None), None)] * 500, 128))
    assert asked == [61]


def test_one_unwritable_report_stops_no_other(tmp_path):
    reports = ("--report", "csv=missing/a.csv", "--report", "json=b.json")
    result = run("check", CASES / "rs-clean.json", *reports, cwd=tmp_path)
    assert (result.returncode, "missing/a.csv: cannot write it" in result.stderr) == (2, True)
    assert json.loads((tmp_path / "b.json").read_text())["summary"]["status"] == "pass"
