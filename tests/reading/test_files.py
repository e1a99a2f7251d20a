"""JSON files as people save them."""

import json
import re
from datetime import date
from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from support import CASES, PUBLIC, check_one, examples, found
from support.mutations import damaged, mutated
from tariffcheck._documents import document
from tariffcheck._documents.json_reader import read_json
from tariffcheck._filing.spelling import SpellingError, read_date, read_number
from tariffcheck._run.registry import installed
from tariffcheck.sdk.testing import load

TEXT = (CASES / "rs-fee-on-itself.json").read_text()
FEE = [("rs.regulatory-fee", "transmission.regulatory_fee")]


@pytest.fixture
def check(tmp_path):
    def check(content):
        path = tmp_path / "filing.json"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return check_one(path)

    return check


def assert_the_fee_alone(report):
    assert found(report) == FEE
    assert (report.findings[0].line, report.findings[0].column) == (56, 23)
    assert round(report.findings[0].impact) == 702_474


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(check, encoding, newline):
    report = check(TEXT.replace("Example", "Mreža").replace("\n", newline).encode(encoding))
    assert_the_fee_alone(report)
    assert (report.licensee, len(report.findings)) == ("Mreža Transmission", 1)


@pytest.mark.parametrize(("page", "name"), [("1250", "Čačak mreža"), ("1251", "Електромрежа")])
def test_a_code_page_is_guessed_with_a_note(check, page, name):
    report = check(TEXT.replace("Example Transmission", name).encode(f"cp{page}"))
    assert_the_fee_alone(report)
    assert report.licensee == name
    assert (report.findings[1].severity, page in report.findings[1].message) == ("note", True)


def test_one_line(check):
    text = json.dumps(json.loads(TEXT))
    (finding,) = check(text).findings
    assert (finding.line, finding.column) == (1, text.index("70247462") + 1)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("2008", "2008.0"),
        ("2008", '"2008"'),
        ("1505712000", "1.505712E+9"),
        ("1505712000", '"1.505.712.000"'),
        ("1505712000", '"1,505,712,000.00"'),
        ("0.1382", '"13,82 %"'),
        ('"transmission"', '" Transmission "'),
        ('"regulatory_fee"', '"Regulatory Fee"'),
        ('"RSD"', '"rsd "'),
        ('"methodology": "rs-transmission-2006"', '"Methodology": " RS-Transmission-2006"'),
    ],
)
def test_loose_spellings_give_the_same_finding_on_the_same_line(check, clean, typed):
    assert_the_fee_alone(check(TEXT.replace(clean, typed)))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 505 712,50", "1505712.5"),
        ("1\u00a0505\u202f712", "1505712"),
        ("1.505.712,5", "1505712.5"),
        ("1'505'712.50", "1505712.5"),
        ("(1,200.50)", "-1200.5"),
        ("−24 135", "-24135"),
        ("0.085", "0.085"),
        ("0,085", "0.085"),
        ("1234.567", "1234.567"),
        ("8.125%", "0.08125"),
        ("1,5E+3", "1500"),
    ],
)
def test_numbers_as_text(text, value):
    assert read_number(text, is_rate=True) == Decimal(value)


@pytest.mark.parametrize(
    "text", ["1.234", "1,234", "1.234.56", "1,2,3", "12 34", ".", "NaN", "1_0", "٣"]
)
def test_what_is_no_single_number(text):
    with pytest.raises(SpellingError):
        read_number(text, is_rate=False)


@pytest.mark.parametrize(
    "text", ["2009-12-31", "31.12.2009", "31. 12. 2009.", "31/12/2009", "12/31/2009", "2009/12/31"]
)
def test_regional_dates(text):
    assert read_date(text) == date(2009, 12, 31)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("03/04/2010", "2010-04-03 or 2010-03-04"), ("30.02.2010", "no day"), ("31.12.09", "such as")],
)
def test_what_is_no_single_date(text, cause):
    with pytest.raises(SpellingError, match=cause):
        read_date(text)


@pytest.mark.parametrize(
    ("clean", "typed", "line", "cause"),
    [
        ('"year": 2008,', '"year": 2008, // next year', 5, "no comments"),
        ('"year": 2008,', '/* x */ "year": 2008,', 5, "no comments"),
        ("0.1044", "0.1044,", 13, "no comma may follow"),
        ("0.1044", "NaN", 13, "NaN is not a number"),
        ("0.1044", "-Infinity", 13, "not a number"),
        ("0.1044", "10.44%", 13, "put it in quotation marks"),
        ("0.1044", "0,1044", 13, "put it in quotation marks"),
        ("0.1044", "1e" + "9" * 30, 13, "exponent"),
        ('"RSD"', "'RSD'", 6, "double quotation marks"),
        ('"RSD",', '"RSD"', 7, "comma or a closing bracket is missing"),
        ('"RSD"', '"RSD', 6, "closing quotation mark"),
        ("0.1044", "[" * 101 + "]" * 101, 13, "more than 100 levels"),
        ("0.1044", "[" * 100_000, 13, "more than 100 levels"),
        (TEXT, "", 1, "empty"),
        (TEXT, TEXT[:150], 7, "closing quotation mark|cut short"),
        (TEXT, "[]", 1, "one JSON object"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_json_is_explained_and_located(check, clean, typed, line, cause):
    report = check(TEXT.replace(clean, typed))
    (finding,) = report.findings
    assert (report.status, finding.line) == ("unchecked", line)
    assert re.search(cause, finding.message)


@pytest.mark.parametrize("again", ['"tax_rate": 0.1', '"Tax_Rate": 0.2'])
def test_a_repeated_key_is_an_error_at_the_second(check, again):
    report = check(TEXT.replace('"wacc"', f'{again},\n"wacc"'))
    (finding,) = (finding for finding in report.findings if finding.rule == "core.schema")
    assert (finding.line, "more than once" in finding.message) == (13, True)


def test_a_file_over_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "huge.json").open("wb") as file:
        file.truncate(document.MAX_BYTES + 1)
    assert "limit of 64 MB" in check_one(tmp_path / "huge.json").findings[0].message


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the JSONTestSuite samples are not at hand")
def test_any_json_works_as_metadata(check):
    samples = sorted((PUBLIC / "json-must-accept").glob("y_*.json"))
    assert samples
    for sample in samples:
        value = sample.read_bytes()
        report = check(b'{"metadata": ' + value + b"," + TEXT[1:].encode())
        if "duplicated_key" in sample.name:
            assert {rule for rule, _ in found(report)} == {"core.schema", FEE[0][0]}
        else:
            (finding,) = report.findings
            assert (finding.line, finding.column) == (56 + value.count(b"\n"), 23), sample.name


def assert_no_crash(report):
    assert not [f.message for f in report.findings if f.rule == "core.plugin-failure"]


def test_damaged_bytes_never_crash(check):
    random = Random(8)
    for _ in range(400):
        encoded = TEXT.encode(random.choice(["utf-8", "utf-8", "utf-16"]))
        assert_no_crash(check(damaged(encoded, random)))


@pytest.mark.parametrize("id", [methodology.id for methodology in installed().methodologies()])
def test_damaged_values_never_crash(id):
    random = Random(id)
    for _ in range(6 if examples("compliant", id)[-1].stat().st_size > 30_000 else 20):
        filing = load(random.choice(examples("compliant", id) + examples("faulty", id)))
        for _ in range(random.randint(1, 4)):
            mutated(filing, random)
        assert_no_crash(check_one(filing, detail=True))
        try:
            tariffcheck.compute(filing)
        except tariffcheck.TariffcheckError as error:
            assert error.__cause__ is None, error  # noqa: PT017


@pytest.mark.parametrize(
    ("text", "path", "column"),
    [
        ('{"a": {"b": 1}, "b": 2}', ("b",), 22),
        ('{"a": "b", "b": 2}', ("b",), 17),
        ('{"a": {"b": 1}, "\\u0062": 2}', ("b",), 27),
        ('{"b": 1, "b": 2}', ("b",), 15),
        ('{"a": {"c": 1}, "b": 2}', ("a", "b"), 7),
        ('{"a": [{"b" : 1}]}', ("a", 0, "b"), 15),
    ],
)
def test_a_key_is_located_at_its_own_level(text, path, column):
    assert read_json(text.encode()).locate(path)[:2] == (1, column)
