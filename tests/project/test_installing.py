"""tariffcheck as others get it: a wheel, a git URL, a pre-commit hook, an action, a plugin."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv

import pytest
import yaml

from support import CASES, FILINGS, REAL, ROOT, needs, recomputed, run, save
from support.server import ask, serving
from tariffcheck._run.registry import installed
from tariffcheck._sheets.opening import READ
from tariffcheck.sdk.testing import load

GIT = shutil.which("git")
CLEAN, FEE = CASES / "rs-clean.json", CASES / "rs-fee-on-itself.json"
TUTORIAL = ROOT / "examples" / "german-cascade"
pytestmark = pytest.mark.xdist_group("installing")


def call(*command, cwd=None, env=None, check=True):
    outside = {k: v for k, v in os.environ.items() if not k.startswith(("GIT_", "PYTHONPATH"))}
    result = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=outside | (env or {}),
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0 or not check, result.stdout + result.stderr
    return result


def git(folder, *arguments, **options):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    return call(GIT, *identity, "-c", "commit.gpgsign=false", *arguments, cwd=folder, **options)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the working tree's distribution files."""
    folder = tmp_path_factory.mktemp("source")
    for name in ("validator", "plugins"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def repository(source):
    git(source, "init")
    git(source, "add", "--all")
    git(source, "commit", "-m", "Release")
    return source


REAL_FILES = {
    "de-price-table": REAL / "de-price-sheets.csv",
    "gb-neso": REAL / "gb-2026" / "tnuos_2026_27_tables.xlsx",
    "no-rme": REAL / "no-2026",
}


@pytest.fixture(scope="module")
def libraries(tmp_path_factory):
    """What the project says that it depends on, and no more, installed once for all."""
    folder = tmp_path_factory.mktemp("libraries")
    wanted = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    call(sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--target", folder, *wanted)
    return {"PYTHONPATH": str(folder), "PIP_COMPILE": "false"}


def assert_it_works_once_installed(requirement, folder, libraries):
    """The libraries become part of the new environment, as if pip had just put them there."""
    venv.create(folder / "env")
    site = next((folder / "env").glob("lib/*/site-packages"))
    (site / "libraries.pth").write_text(libraries["PYTHONPATH"])
    pip = [sys.executable, "-m", "pip", "--python", folder / "env"]
    call(*pip, "install", "--quiet", "--no-compile", requirement)
    command = folder / "env" / "bin" / "tariffcheck"
    result = call(command, "check", FEE, "--report", "html=out.html", cwd=folder, check=False)
    assert (result.returncode, "rs.regulatory-fee" in result.stdout) == (1, True), result.stderr
    assert "70,247,462" in (folder / "out.html").read_text("utf-8")
    for listing, own in (
        ("methodologies", installed().methodologies()),
        ("maps", installed().maps()),
    ):
        listed = json.loads(call(command, listing, "--format", "json", cwd=folder).stdout)
        assert len(listed) == len(own)
    call(command, "schema", "report", cwd=folder)
    call(command, "convert", CLEAN, "out.xlsx", cwd=folder)
    call(command, "check", "out.xlsx", cwd=folder)
    with serving(temporary=folder, program=[command]) as port:
        assert [ask(port, route)[0] for route in ("/", "/static/page.js", "/example")] == [200] * 3
    for map, real in REAL_FILES.items():
        path = real if real.exists() else CLEAN  # A map is loaded even for our own format.
        assert call(command, "check", "--map", map, path, cwd=folder, check=False).returncode < 2


def test_from_a_wheel(source, libraries, tmp_path):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
    assert_it_works_once_installed(next(tmp_path.glob("*.whl")), tmp_path, libraries)


@needs(GIT, "git")
def test_from_a_git_url(repository, libraries, tmp_path):
    assert_it_works_once_installed(f"git+{repository.as_uri()}", tmp_path, libraries)


@needs(GIT, "git")
def test_pre_commit_blocks_a_faulty_filing_and_lets_a_good_one_through(
    repository, libraries, tmp_path
):
    filings, env = tmp_path / "filings", libraries | {"PRE_COMMIT_HOME": str(tmp_path / "cache")}
    filings.mkdir()
    revision = git(repository, "rev-parse", "HEAD").stdout.strip()
    hooks = {
        "repos": [{"repo": str(repository), "rev": revision, "hooks": [{"id": "tariffcheck"}]}]
    }
    (filings / ".pre-commit-config.yaml").write_text(yaml.safe_dump(hooks))
    (filings / "rs.schema.json").write_text("{}")
    git(filings, "init")
    call(sys.executable, "-m", "pre_commit", "install", cwd=filings, env=env)

    def commit(filing):
        shutil.copy(filing, filings / "2008.json")
        git(filings, "add", "--all")
        return git(filings, "commit", "-m", "File", env=env, check=False)

    blocked = commit(FEE)
    assert (blocked.returncode, "2008.json:56:23  error" in blocked.stderr) == (1, True), (
        blocked.stderr
    )
    assert commit(CLEAN).returncode == 0

    first = FILINGS / "compliant" / "rs-transmission-2006.json"
    assert commit(first).returncode == 0
    opens_higher = {"year": 2010, "transmission.assets.opening": 90_000_000_000}
    save(filings / "2010.JSON", recomputed(load(first), opens_higher))
    blocked = commit(first)
    assert (blocked.returncode, "rs.assets-carried-over" in blocked.stderr) == (1, True)


def python_of_a_runner(folder):
    """Without setup-python's variables, it starts only if LD_LIBRARY_PATH names its libpython."""
    python = folder / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    require_libraries(python, folder)
    return python


def require_libraries(program, folder):
    inner = program.rename(program.with_name(f"{program.name}-itself"))
    inner.chmod(0o755)
    test = f'case ":$LD_LIBRARY_PATH:" in *":{folder}/lib:"*) ;; *) exit 127 ;; esac'
    program.write_text(f'#!/bin/sh\n{test}\nexec "{inner}" "$@"\n')
    program.chmod(0o755)


def test_the_actions_own_steps(source, libraries, tmp_path):
    (tmp_path / "my filings").mkdir()
    shutil.copy(FEE, tmp_path / "my filings" / "2008.json")
    action = yaml.safe_load((ROOT / "action.yml").read_text())
    inputs = {name: spec["default"] for name, spec in action["inputs"].items()}
    inputs |= {"paths": "my filings\n", "reports": "sarif=out.sarif\n"}
    inputs["plugins"] = f"{TUTORIAL}\n"
    shutil.copy(TUTORIAL / "example.json", tmp_path / "my filings")
    context = {f"${{{{ inputs.{name} }}}}": value for name, value in inputs.items()}
    context["${{ steps.python.outputs.python-path }}"] = str(python_of_a_runner(tmp_path / "tool"))
    runner = libraries | {
        "RUNNER_TEMP": str(tmp_path),
        "GITHUB_ACTION_PATH": str(source),
        "GITHUB_STEP_SUMMARY": str(tmp_path / "summary"),
    }

    def take(step):
        env = runner | {name: context[value] for name, value in step["env"].items()}
        return call(
            "bash", "-eo", "pipefail", "-c", step["run"], cwd=tmp_path, env=env, check=False
        )

    install = take(action["runs"]["steps"][1])
    require_libraries(tmp_path / "tariffcheck" / "bin" / "tariffcheck", tmp_path / "tool")
    check = take(action["runs"]["steps"][2])
    assert (install.returncode, check.returncode) == (0, 1), install.stderr + check.stderr
    assert check.stdout.startswith("::error file=my filings/2008.json,line=56,col=23,")
    assert "### Deficiencies" in (tmp_path / "summary").read_text("utf-8")
    assert json.loads((tmp_path / "out.sarif").read_text())["runs"][0]["results"]


def test_the_recipes_pattern_leaves_out_no_format_that_the_hook_checks():
    recipe = (ROOT / "docs" / "ci.md").read_text("utf-8").split("```")[1].removeprefix("yaml")
    narrowed = yaml.safe_load(recipe)["repos"][0]["hooks"][0]["files"]
    default = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())[0]["files"]
    names = [f"filings/2008{ending}" for ending in (".json", *READ)]
    for pattern in (default, narrowed):
        assert [name for name in names if not re.search(pattern, name)] == []


@pytest.fixture(scope="module")
def with_tutorial(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--target", site]
    call(sys.executable, "-m", "pip", "install", *options, TUTORIAL)
    return {"PYTHONPATH": str(site)}


def test_the_tutorials_plugin_passes_the_kit(with_tutorial, tmp_path):
    for name in ("test_cascade.py", "example.json"):
        shutil.copy(TUTORIAL / name, tmp_path)
    assert " passed" in call(sys.executable, "-m", "pytest", cwd=tmp_path, env=with_tutorial).stdout


def test_the_tutorials_plugin_gets_every_command_and_format(with_tutorial, tmp_path):
    def command(*arguments, status=0):
        result = run(*arguments, cwd=tmp_path, env=with_tutorial)
        assert result.returncode == status, result.stderr
        return result.stdout

    example, id = TUTORIAL / "example.json", "de-cascade-2003"
    (tmp_path / "wrong.json").write_text(
        example.read_text().replace('"charge": 115', '"charge": 120.5')
    )
    formats = ("text", "json", "html", "markdown", "csv", "sarif", "junit", "github", "gitlab")
    command("check", "wrong.json", *(f"--report={name}=out.{name}" for name in formats), status=1)
    for name in formats:
        assert "without the coincidence factor" in (tmp_path / f"out.{name}").read_text("utf-8")
    assert '"charge": 114.7' in command("compute", "wrong.json")
    assert "Charge at 380 kV: 58" in command("explain", example, "levels[110 kV].charge")
    assert "1 fixed" in command("diff", "wrong.json", example)
    assert id in command("methodologies")
    assert "de.charge" in command("rules", id)
    assert "transformer_cost" in command("schema", id)
    assert "transformer_cost" in command("init", id)
    command("init", id, "-o", "blank.xlsx")
    command("convert", example, "example.xlsx")
    command("check", "example.xlsx")


def test_the_tutorial_is_short_and_shows_the_real_code():
    code = (TUTORIAL / "tariffcheck_de.py").read_text("utf-8")
    page = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    blocks = [block.partition("```")[0] for block in page.split("```python\n")[1:]]
    assert len(code.splitlines()) < 100
    assert blocks
    assert [b for b in blocks if b not in code + (TUTORIAL / "test_cascade.py").read_text()] == []
