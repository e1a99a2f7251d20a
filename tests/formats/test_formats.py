"""Every format gives the same verdict, and keeps a filer's text inert."""

import csv
import io
import json
import re
import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from jsonschema import Draft4Validator
from markdown_it import MarkdownIt

from support import CASES, PUBLIC, case, edited, save

FORMATS = ("text", "json", "html", "markdown", "csv", "sarif", "junit", "github", "gitlab")
HOSTILE = [
    "<script>alert(1)</script><img src=x>&amp;",
    "=HYPERLINK(1)",
    " @SUM(1)",
    "\x1b[2J\x9b31m\x00\x07\u202e\ud800",
    "a\n::error::forged\r\n##[error]forged",
    "::warning::forged",
    "[link](https://example.org) ![i](x) **b** `c` | # www.example.org {0}",
    "]]></failure>%0A",
]


def junit_status(text):
    root = ElementTree.fromstring(text)
    return (
        "unchecked" if int(root.get("errors")) else "fail" if int(root.get("failures")) else "pass"
    )


def sarif_status(text):
    (run,) = json.loads(text)["runs"]
    assert run["invocations"][0]["executionSuccessful"]  # Or GitHub refuses the upload.
    hashes = [r["partialFingerprints"]["primaryLocationLineHash"] for r in run["results"]]
    assert len(set(hashes)) == len(hashes)
    if run["invocations"][0]["exitCode"] == 2:
        return "unchecked"
    return "fail" if any(result["level"] == "error" for result in run["results"]) else "pass"


def worst(statuses):
    return max(["pass", *statuses], key=["pass", "fail", "unchecked"].index)


STATUS_IN = {
    "text": lambda text: text.splitlines()[-1].split()[0].lower(),
    "github": lambda text: text.splitlines()[-1].split()[0].lower(),
    "json": lambda text: json.loads(text)["summary"]["status"],
    "html": lambda text: re.search(r'id="verdict"[^>]*>(\w+)', text)[1].lower(),
    "markdown": lambda text: re.search(r"\*\*(\w+)\*\*", text)[1].lower(),
    "csv": lambda text: worst(row["status"] for row in csv.DictReader(io.StringIO(text))),
    "junit": junit_status,
    "sarif": sarif_status,
    "gitlab": lambda text: worst(
        {"blocker": "unchecked", "major": "fail"}[issue["severity"]] for issue in json.loads(text)
    ),
}


@pytest.mark.parametrize("format", FORMATS)
def test_the_same_verdict_and_exit_status(command, tmp_path, format):
    (tmp_path / "broken.json").write_text("{")
    paths = [CASES / "rs-clean.json", CASES / "rs-two-faults.json", "broken.json"]
    for exit_status, status in enumerate(("pass", "fail", "unchecked")):
        result = command("check", *paths[: exit_status + 1], "--format", format)
        assert (result.exit_code, STATUS_IN[format](result.stdout)) == (exit_status, status)


def test_several_reports_from_one_run(command, tmp_path):
    extras = [f"--report={format}=out.{format}" for format in FORMATS]
    result = command("check", CASES / "rs-two-faults.json", "-o", "page.html", *extras)
    assert (result.exit_code, result.stdout, "FAIL" in result.stderr) == (1, "", True)
    assert STATUS_IN["html"]((tmp_path / "page.html").read_text("utf-8")) == "fail"
    for format in FORMATS:
        alone = command("check", CASES / "rs-two-faults.json", "--format", format).stdout_bytes
        assert (tmp_path / f"out.{format}").read_bytes() == alone


@pytest.fixture(params=HOSTILE, ids=range(len(HOSTILE)))
def hostile(request, command, tmp_path):
    """A report on a filing with the same hostile text as licensee, row name and unknown key."""
    text = request.param
    changes = {"licensee": text, "costs[7].name": text}
    save(tmp_path / "f.json", edited(case("al-fine-in-costs"), changes) | {text: 1})

    def report(format):
        result = command("check", "f.json", "--ignore", "core.incomplete", "--format", format)
        assert result.exit_code == 1
        assert all(c.isprintable() or c in "\r\n" for c in result.stdout)
        return result.stdout

    report.text = text
    return report


def tags_in(html):
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append(tag)
    parser.feed(html)
    return tags


def test_hostile_text_stays_text(hostile):
    assert json.loads(hostile("json"))["filings"][0]["licensee"] == hostile.text.strip()
    assert not re.search(r"^\s*::|##\[", hostile("text"), re.MULTILINE)

    annotations = hostile("github")
    assert len(re.findall(r"^\s*::", annotations, re.MULTILINE)) == 2
    assert "##[" not in annotations

    rows = list(csv.DictReader(io.StringIO(hostile("csv"))))
    assert len(rows) == 2
    assert not [cell for row in rows for cell in row.values() if re.match(r"\s*[=+@-]", cell)]

    page = tags_in(hostile("html"))
    assert (page.count("script"), page.count("img")) == (1, 0)

    letter = tags_in(MarkdownIt("gfm-like").render(hostile("markdown")))
    assert set(letter) == {"h1", "h2", "h3", "p", "ul", "ol", "li", "strong", "code"}
    assert (letter.count("h1"), letter.count("h2"), letter.count("ol")) == (1, 1, 1)

    assert len(ElementTree.fromstring(hostile("junit")).findall(".//failure")) == 2
    for result in json.loads(hostile("sarif"))["runs"][0]["results"]:
        assert not re.search(r"\]\(|(?<!\{)\{\d", result["message"]["text"])
    assert len(json.loads(hostile("gitlab"))) == 2


@pytest.fixture
def repository(command, tmp_path):
    """Faulty filings under awkward names, one finding waived, and a file that cannot be read."""
    (tmp_path / "2008").mkdir()
    shutil.copy(CASES / "rs-two-faults.json", tmp_path / "2008" / "a, b: 5% č.json")
    shutil.copy(CASES / "rs-debt-grossed-up.json", tmp_path / "2008" / "big.json")
    shutil.copy(CASES / "rs-fee-on-itself.json", tmp_path / "2008" / "waived.json")
    (tmp_path / "2008" / "z.json").write_text("{")
    (tmp_path / "c.toml").write_text(
        '[[waivers]]\nrule = "rs.regulatory-fee"\nfiling = "waived.json"\nreason = "Known"\n'
        'figure = "transmission.regulatory_fee"\nfiled = 70247462\n'
    )
    return lambda format: (
        command("check", tmp_path / "2008", "--config", "c.toml", "--format", format).stdout
    )


def test_sarif(repository):
    (run,) = json.loads(repository("sarif"))["runs"]
    rules = run["tool"]["driver"]["rules"]
    assert run["columnKind"] == "unicodeCodePoints"
    assert all(rule["help"]["text"] and rule["fullDescription"]["text"] for rule in rules)
    assert [(rules[r["ruleIndex"]]["id"], r["ruleId"]) for r in run["results"]] == [
        (rule, rule)
        for rule in (
            "core.unreadable",
            "rs.wacc",
            "rs.activated-depreciation",
            "rs.voltage-support",
        )
    ]
    place = run["results"][2]["locations"][0]["physicalLocation"]
    assert place["artifactLocation"]["uri"] == "2008/a%2C%20b%3A%205%25%20%C4%8D.json"
    assert place["region"] == {"startLine": 37, "startColumn": 27}


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the SARIF schema is not at hand")
def test_sarif_meets_its_schema(repository):
    schema = json.loads((PUBLIC / "sarif-schema-2.1.0.json").read_text("utf-8"))
    Draft4Validator(schema).validate(json.loads(repository("sarif")))


def test_names_and_fingerprints_are_unique_and_survive_an_edit(repository, tmp_path):
    def identities():
        cases = ElementTree.fromstring(repository("junit")).iter("testcase")
        results = json.loads(repository("sarif"))["runs"][0]["results"]
        return [
            [(case.get("classname"), case.get("name")) for case in cases],
            [result["partialFingerprints"]["tariffcheck/v1"] for result in results],
            [issue["fingerprint"] for issue in json.loads(repository("gitlab"))],
        ]

    before = identities()
    path = tmp_path / "2008" / "big.json"
    path.write_text("\n\n" + path.read_text().replace("0.1102", '"11.02%"'))
    assert identities() == before
    assert all(len(set(names)) == len(names) > 3 for names in before)


def test_github_annotations_are_escaped_and_worst_first(repository):
    unreadable, big, smaller, _, settings, _ = repository("github").splitlines()
    assert unreadable.startswith(
        "::error file=2008/z.json,line=1,col=2,title=core.unreadable (unch"
    )
    assert big.startswith("::error file=2008/big.json,line=13,col=13,title=rs.wacc::")
    assert "%0Afiled: 11.02%25%0A" in big
    assert smaller.startswith("::error file=2008/a%2C b%3A 5%25 č.json,line=37,")
    assert settings == "Configuration: c.toml."


def test_gitlab(repository):
    issue = json.loads(repository("gitlab"))[1]
    assert (issue["check_name"], issue["severity"]) == ("rs.wacc", "major")
    assert issue["location"] == {"path": "2008/big.json", "lines": {"begin": 13}}


def test_a_waived_finding_is_visible_to_people(repository):
    assert "### Waived" in repository("markdown")
    assert "error, waived" in repository("text")
    (row,) = (r for r in csv.DictReader(io.StringIO(repository("csv"))) if r["waived"] == "true")
    assert (row["waiver"], row["filed"], row["config"]) == ("Known", "70247462", "c.toml")
