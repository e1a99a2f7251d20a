"""What `serve` answers, what it refuses, and that it keeps nothing."""

import io
import json
import zipfile

import pytest

from support import CASES, FILINGS, ROOT
from support.server import ask, form, serving

pytestmark = pytest.mark.xdist_group("server")
FAULTY = (FILINGS / "faulty" / "rs-transmission-2006-fee-on-itself.json").read_bytes()
CLEAN = (CASES / "rs-clean.json").read_bytes()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def port(home):
    with serving(temporary=home) as port:
        yield port
    assert list(home.iterdir()) == []


def check(port, *files, **fields):
    status, body = ask(port, "/check", *form([("file", *file) for file in files], **fields))
    return status, json.loads(body)


def test_check_gives_the_json_report_and_keeps_nothing(port, home):
    status, report = check(port, ("a.json", FAULTY), ("a.json", CLEAN), ("b.xlsx", b"PK\x03\x04"))
    verdicts = [(filing["path"], filing["status"]) for filing in report["filings"]]
    assert status == 200
    assert verdicts == [("a.json", "fail"), ("copy 2/a.json", "pass"), ("b.xlsx", "unchecked")]
    assert report["filings"][0]["findings"][0]["rule"] == "rs.regulatory-fee"
    assert [path for path in home.rglob("*") if path.is_file()] == []


def test_a_name_is_never_a_path_and_an_upload_is_never_code(port, home):
    names = ["../../up.json", "/abs/x.json", "-", "nul.json"]
    code = [("folder/click.py", b"raise SystemExit"), ("folder/tariffcheck.toml", b"broken")]
    _, report = check(port, *[(name, CLEAN) for name in names], *code, ("folder/f.json", CLEAN))
    paths = [filing["path"] for filing in report["filings"]]
    assert paths == ["up.json", "abs/x.json", "_-", "_nul.json", "folder/f.json"]
    assert (report["summary"]["status"], report["config"]["path"]) == ("pass", None)


def test_a_request_cannot_name_a_map_file(port):
    (map,) = (ROOT / "examples" / "serbian-form").glob("*.toml")
    status, answer = check(port, ("a.json", CLEAN), map=str(map))
    assert (status, answer["error"][:20]) == (400, "There is no such map")


@pytest.mark.parametrize(
    "header", [{"Host": "example.test"}, {"Origin": "http://example.test"}, {"Origin": "null"}]
)
def test_other_sites_are_refused(port, header):
    body, headers = form([("file", "a.json", CLEAN)])
    assert ask(port, "/check", body, headers | header)[0] == 403


def test_too_large_an_upload_is_refused_before_it_is_sent(port):
    assert ask(port, "/check", b"", {"Content-Length": str(2**30)})[0] == 413


def test_several_files_are_marked_into_an_archive(port):
    files = [("file", "a.json", FAULTY), ("file", "b.json", CLEAN)]
    _, body = ask(port, "/check", *form(files, format="xlsx"))
    assert zipfile.ZipFile(io.BytesIO(body)).namelist() == ["a.marked.xlsx", "b.marked.xlsx"]


def test_a_template_and_a_comparison(port):
    _, blank = ask(port, "/template?methodology=rs-supply-2007")
    assert check(port, ("t.xlsx", blank))[1]["filings"][0]["methodology"] == "rs-supply-2007"
    status, text = ask(port, "/diff", *form([("old", "f.json", CLEAN), ("new", "f.json", FAULTY)]))
    assert status == 200 and b"rs.regulatory-fee" in text
