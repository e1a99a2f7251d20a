"""The page in Chromium. Screenshots are left in each test's folder."""

import openpyxl
import pytest
from playwright.sync_api import expect

from support import CASES, FILINGS, check_one, found
from support.browser import needs_chromium
from support.server import serving
from tariffcheck._run.single import as_given, as_workbook
from tariffcheck._run.sources import source_of

pytestmark = [needs_chromium, pytest.mark.xdist_group("browser")]
FEE = [("rs.regulatory-fee", "transmission.regulatory_fee")]
DROP = """bytes => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "Захтев 2009.xlsx"));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(temporary=tmp_path_factory.mktemp("server")) as port:
        yield f"http://127.0.0.1:{port}/"


@pytest.fixture
def page(browser, address, tmp_path):
    page, trouble = browser.new_page(viewport={"width": 1200, "height": 1000}), []
    page.set_default_timeout(120_000)
    expect.set_options(timeout=120_000)
    page.on("request", lambda r: address in r.url or r.url[:5] == "data:" or trouble.append(r.url))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.goto(address)
    yield page
    page.screenshot(path=tmp_path / "page.png")
    page.close()
    assert trouble == []


@pytest.fixture
def workbook(tmp_path):
    filing = as_given(source_of(FILINGS / "faulty" / "rs-transmission-2006-fee-on-itself.json"))
    (tmp_path / "faulty.xlsx").write_bytes(as_workbook(filing, "faulty"))
    return tmp_path / "faulty.xlsx"


def is_marked(download, tmp_path):
    download.value.save_as(tmp_path / "marked.xlsx")
    report = check_one(tmp_path / "marked.xlsx")
    sheet, cell = report.findings[0].cell.split("!")
    note = openpyxl.load_workbook(tmp_path / "marked.xlsx")[sheet][cell].comment
    return found(report) == FEE and "rs.regulatory-fee" in note.text


def test_from_a_dropped_workbook_to_its_marked_copy(page, workbook, tmp_path):
    page.evaluate(DROP, list(workbook.read_bytes()))
    expect(page.get_by_role("status")).to_have_text("FAIL: Захтев 2009.xlsx")
    report = page.frame_locator("iframe")
    expect(report.locator(".item .cell")).to_have_text(check_one(workbook).findings[0].cell)
    expect(report.locator(".filters")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="marked workbook").click()
    assert download.value.suggested_filename == "Захтев 2009.marked.xlsx"
    assert is_marked(download, tmp_path)


def test_by_keyboard_alone(page, workbook, tmp_path):
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
    chooser.value.set_files(workbook)
    expect(page.get_by_role("button", name="marked workbook")).to_be_focused()
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert is_marked(download, tmp_path)


def test_the_example_is_one_click_away(page):
    page.get_by_role("button", name="Try an example").click()
    expect(page.frame_locator("iframe").locator("#verdict")).to_have_text("FAIL")


def test_two_filings_are_compared(page, workbook):
    page.get_by_text("Compare two filings").click()
    page.get_by_label("Earlier").set_input_files(workbook)
    page.get_by_label("Later").set_input_files(CASES / "rs-clean.json")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#comparison")).to_contain_text("rs.regulatory-fee")
