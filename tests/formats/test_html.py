"""The HTML report in a real browser."""

from decimal import Decimal

import pytest

import tariffcheck
from support import CASES, FILINGS, case, edited
from support.browser import needs_chromium
from tariffcheck._formats.html import render

pytestmark = [needs_chromium, pytest.mark.xdist_group("browser")]


@pytest.fixture
def show(browser, tmp_path):
    """Open a report, and afterwards see that it fetched nothing and raised nothing."""
    page, trouble = browser.new_page(offline=True), []
    path = tmp_path / "report.html"
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: trouble.append(dialog.message))

    def show(*filings):
        path.write_text(render(tariffcheck.check(*filings, detail=True)), "utf-8")
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


def amounts(page, chart):
    texts = page.locator(f".{chart} .step .number").all_inner_texts()
    return [Decimal(text.replace(",", "")) for text in texts]


def test_the_charts_add_up(show):
    page = show(CASES / "rs-two-faults.json")
    *blocks, total = amounts(page, "build-up")
    assert (total, len(blocks)) == (12_808_409_420, 8)
    assert abs(sum(blocks) - total) <= 4  # each is shown to the dinar
    *steps, filed = amounts(page, "bridge")
    assert (steps[0], filed) == (12_808_409_420, 12_853_081_393)
    assert abs(sum(steps) - filed) <= 2
    assert all(bar.bounding_box()["width"] >= 2 for bar in page.locator(".track i").all())


def test_findings_can_be_filtered_and_opened(show):
    page = show(edited(case("rs-two-faults"), {"year": 2006}))
    visible = page.locator(".item:visible")
    assert visible.count() == 3
    page.get_by_label("2 errors").uncheck()
    assert ["this edition" in text for text in visible.all_inner_texts()] == [True]
    page.get_by_label("2 errors").check()
    page.get_by_label("Filter the findings").fill("17%")
    assert visible.count() == 1
    visible.locator("summary").first.click()
    visible.get_by_text("Derivation from the inputs").click()
    text = visible.inner_text()
    assert "AERS transmission methodology, V" in text
    assert "System services: 935,680,000 RSD" in text


def test_every_figure_stands_filed_beside_recomputed(show):
    page = show(CASES / "rs-fee-on-itself.json")
    cells = page.locator("tr.finding td").all_text_contents()
    assert cells[-2:] == ["70,247,462 RSD", "69,544,988 RSD"]
    assert page.locator("tr.consequence").count() == 6


def test_the_overview_ranks_by_money_at_stake(show):
    page = show(*sorted(CASES.glob("rs-*.json")))
    names = [path.rpartition("/")[2] for path in page.locator("#overview code").all_inner_texts()]
    assert names[:3] == ["rs-debt-grossed-up.json", "rs-two-faults.json", "rs-fee-on-itself.json"]


def test_it_fits_a_phone(show):
    page = show(*sorted((FILINGS / "faulty").glob("[ahr]*.json"))[::3])
    page.set_viewport_size({"width": 360, "height": 740})
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_printing_opens_everything(show):
    page = show(CASES / "rs-two-faults.json")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert page.locator("details:not([open])").count() == 0
    assert not page.locator(".filters").is_visible()


def test_markup_in_a_name_is_shown_as_it_is(show):
    name = "</h2><img src=x onerror=alert(1)><script>alert(2)</script>"
    page = show(case("rs-two-faults") | {"licensee": name})
    assert name in page.locator("article h2").inner_text()
