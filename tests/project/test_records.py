"""A public record does what the standard library's frozen dataclass does."""

import copy
import dataclasses
import inspect
import pickle

import pytest

from tariffcheck import Finding, Report
from tariffcheck._records import record

DECORATORS = {
    "standard": dataclasses.dataclass(frozen=True, kw_only=True),
    "ours": record(frozen=True, kw_only=True, public=True),
}


@pytest.fixture(params=DECORATORS)
def kind(request):
    @DECORATORS[request.param]
    class Bill:
        payer: str
        amount: int = 0
        lines: list = dataclasses.field(default_factory=list)

    return Bill


def test_defaults_are_filled_in_and_a_factory_runs_each_time(kind):
    first, second = kind(payer="A"), kind(amount=3, payer="B")
    assert [*vars(second).items()] == [("payer", "B"), ("amount", 3), ("lines", [])]
    assert (first.amount, first.lines) == (0, [])
    assert first.lines is not second.lines
    assert dataclasses.replace(first, lines=[1]) == kind(payer="A", lines=[1])


def test_the_signature_names_each_field_as_a_keyword(kind):
    parameters = inspect.signature(kind).parameters
    assert [*parameters] == ["payer", "amount", "lines"]
    assert {p.kind for p in parameters.values()} == {inspect.Parameter.KEYWORD_ONLY}
    assert parameters["amount"].default == 0


@pytest.mark.parametrize(
    ("arguments", "keywords", "complaint"),
    [((), {}, "payer"), ((), {"payer": "A", "amuont": 1}, "amuont"), (("A",), {}, "positional")],
)
def test_wrong_arguments_are_refused(kind, arguments, keywords, complaint):
    with pytest.raises(TypeError, match=complaint):
        kind(*arguments, **keywords)


@pytest.mark.parametrize("name", ["amount", "other"])
def test_nothing_can_be_set_or_deleted(kind, name):
    with pytest.raises(dataclasses.FrozenInstanceError, match=f"assign to field '{name}'"):
        setattr(kind(payer="A"), name, 1)
    with pytest.raises(dataclasses.FrozenInstanceError, match=f"delete field '{name}'"):
        delattr(kind(payer="A"), name)


def test_a_frozen_dataclass_can_extend_it(kind):
    @dataclasses.dataclass(frozen=True, kw_only=True)
    class Dated(kind):
        year: int

    expected = {"payer": "A", "amount": 0, "lines": [], "year": 2026}
    assert dataclasses.asdict(Dated(payer="A", year=2026)) == expected


def test_a_plain_subclass_can_change_only_what_is_its_own(kind):
    bill = type("Noted", (kind,), {})(payer="A")
    bill.note = "paid"
    assert bill.note == "paid"
    del bill.note
    assert not hasattr(bill, "note")
    with pytest.raises(dataclasses.FrozenInstanceError):
        bill.amount = 1


def test_a_report_and_its_findings_survive_copying_and_pickling():
    for value in (Report(version="1"), Finding(rule="r", severity="error", message="m")):
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value
