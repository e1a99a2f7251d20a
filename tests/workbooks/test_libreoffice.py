"""A real spreadsheet program works the formulas out, and agrees with the engine."""

from decimal import Decimal

import openpyxl
import pytest

import tariffcheck
from support import FILINGS, at, case, check_one, edited
from support.office import converted, needs_office
from tariffcheck._model.figure_paths import general
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import AMOUNTS
from tariffcheck._run.registry import installed
from tariffcheck._run.single import opened
from tariffcheck._run.sources import source_of
from tariffcheck._testing.filer import recomputed
from tariffcheck._workbook.audit import STALE
from workbooks.books import cells_of, edit, write_workbook

pytestmark = [needs_office, pytest.mark.xdist_group("libreoffice")]
MANY = [{"name": f"A{n}", "value": 1_000_000 + n, "life_years": 10 + n % 7} for n in range(400)]
FILINGS_BY_NAME = {
    **{path.stem: path for path in sorted((FILINGS / "compliant").glob("*.json"))},
    **{
        f"published-{path.stem}": path
        for path in sorted((FILINGS / "published").glob("*.json"))
        if not path.stem.startswith("ro-")  # Prices alone, with no result to compute.
    },
    "in-thousands": edited(case("rs-clean"), {"amounts_in": "thousands"}),
    "many-rows": edited(case("rs-clean"), {"transmission.depreciation.activated": MANY}),
    "long-number": edited(
        case("rs-clean"), {"cost_of_capital.tax_rate": Decimal("0.10000000000000001")}
    ),
}
IDS = [
    *("al-distribution-2008", "nl-tariff-code-2026", "es-transmission-1998"),
    *("hr-transmission-2003", "rs-supply-2007", "rs-transmission-2006", "si-network-2003"),
    "xk-rtm-2008",
]


def input_to_change(filing):
    """The largest amount that revenue depends on."""
    with opened(source_of(filing)) as parsed:
        arithmetic = recomputed(parsed.methodology, parsed.data)
    layout, stated = arithmetic.graph.layout, arithmetic.readings.stated
    needed = {layout.revenue}
    for cell in reversed(arithmetic.graph.order):
        needed.update(arithmetic.operands(cell) if cell in needed else ())
    inputs = [
        c for c in layout.cells if c in needed and c not in arithmetic.formulas and c in stated
    ]
    amounts = (c for c in inputs if c.figure.unit.kind in AMOUNTS)
    cell = max(amounts, key=lambda c: (c.figure.unit.name == "money", stated[c]))
    return path_text(cell.path), [c for c in layout.cells if c.figure is cell.figure].index(cell)


def raise_an_input(id, book):
    path, position = input_to_change(FILINGS_BY_NAME[id])
    cell = cells_of(book, general(path))[position]
    cell.value = round(cell.value * 1.1)


def recategorise(book):
    cells_of(book, "costs[*].category")[0].value = "depreciation"


def rescale(book):
    cells_of(book, "amounts_in")[0].value = "thousands"


def add_a_row(book):
    cells_of(book, "costs[*].name")[-1].value = "New"


def own_formula(book):
    cells_of(book, "transmission.operating_costs.before_fee")[0].value = "=SUM(C6:C9)"
    cells_of(book, "transmission.assets.average")[0].value = '=""'


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Workbooks stripped of every saved result, some then edited, as LibreOffice saves them."""
    folder = tmp_path_factory.mktemp("books")
    jobs = {name: (filing, lambda book: None) for name, filing in FILINGS_BY_NAME.items()}
    for id in IDS:
        jobs[f"changed-{id}"] = FILINGS_BY_NAME[id], lambda book, id=id: raise_an_input(id, book)
    jobs |= {
        "recategorised": (case("al-clean"), recategorise),
        "longer": (case("al-clean"), add_a_row),
    }
    jobs["rescaled"] = case("al-clean"), rescale
    jobs["own-formula"] = case("rs-clean"), own_formula
    for name, (filing, change) in jobs.items():
        edit(write_workbook(filing, folder / f"{name}.xlsx"), change)
    converted(list(folder.glob("*.xlsx")), "xlsx", folder)
    return lambda name: folder / "xlsx" / f"{name}.xlsx"


def assert_agrees_with_the_engine(path):
    book = openpyxl.load_workbook(path, data_only=True)
    with opened(source_of(path)) as filing:
        arithmetic = recomputed(filing.methodology, filing.as_given()[0])
    computed = list(filter(arithmetic.is_computed, arithmetic.graph.layout.cells))
    assert computed
    for cell in computed:
        place = filing.document.locate(cell.path)
        sheet = book[place.cell.rpartition("!")[0]]
        scale = filing.scale if cell.figure.unit.name == "money" else 1
        expected = pytest.approx(
            float(arithmetic.values[cell] / scale),
            rel=1e-11,
            abs=1e-4 if cell.figure.unit.name == "money" else 1e-7,
        )
        assert sheet.cell(place.line, place.column + 1).value == expected, path_text(cell.path)
    assert not book["Filing"]["A2"].value
    assert not [
        c.coordinate for s in book for row in s.iter_rows() for c in row if c.data_type == "e"
    ]
    return book


@pytest.mark.parametrize("name", FILINGS_BY_NAME)
def test_the_formulas_alone_give_every_result(saved, name):
    assert_agrees_with_the_engine(saved(name))
    rules = [[f.rule for f in check_one(f).findings] for f in (saved(name), FILINGS_BY_NAME[name])]
    assert sorted(rules[0]) == sorted(rules[1])


@pytest.mark.parametrize("id", IDS)
def test_after_an_input_changes_they_still_agree_with_compute(saved, id):
    book = assert_agrees_with_the_engine(saved(f"changed-{id}"))
    revenue = installed().methodology(id).revenue.path
    before, after = (
        at(tariffcheck.compute(f), revenue) for f in (saved(id), saved(f"changed-{id}"))
    )
    shown = cells_of(book, revenue)[0].offset(column=1).value
    assert before != after
    assert shown == pytest.approx(float(after), abs=0.01)


@pytest.mark.parametrize("name", ["recategorised", "longer", "rescaled"])
def test_the_workbook_says_when_its_formulas_are_stale(saved, name):
    assert openpyxl.load_workbook(saved(name), data_only=True)["Costs"]["A2"].value == STALE


def test_a_filers_own_formulas_are_read_by_their_values(saved):
    assert check_one(saved("own-formula")).findings == ()


def test_a_solved_figure_says_so(tmp_path):
    book = openpyxl.load_workbook(
        write_workbook(FILINGS_BY_NAME["si-network-2003"], tmp_path / "f.xlsx")
    )
    noted = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.comment]
    assert noted
    assert all(
        "solved" in cell.number_format and "No formula" in cell.comment.text for cell in noted
    )
