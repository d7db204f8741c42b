"""The HTML report, in a real browser."""

from dataclasses import replace

import pytest

from solver.exporting.export import export_of
from solver.exporting.html_out import as_html
from solver.exporting.report import Contents, Press
from tests import browser
from tests.solver.exporting.plans import CELLS, JOBS, plan, solved

MARKUP = "</td><b id=own>\"R&D\" <img src=x.png> <!-- 'Żuławy'"
FIELD = "document.querySelector('input')"
pytestmark = pytest.mark.skipif(browser.PROGRAM is None, reason="Chromium is not installed")


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    table = plan([("P-1", MARKUP, MARKUP, *CELLS[0][3:]), *CELLS[1:]])
    columns = tuple(replace(each, name=MARKUP) if each.id == JOBS else each for each in table.columns)
    press = Press(export_of(solved(replace(table, columns=columns), note=MARKUP), "choice"))
    press.search(Contents())
    path = tmp_path_factory.mktemp("html") / "report.html"
    path.write_bytes(as_html(press.report(Contents(MARKUP))))
    return path


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with browser.browser(tmp_path_factory.mktemp("profile")) as opened:
        yield opened


def ids_shown(page):
    rows = "[...document.querySelectorAll('.projects tbody tr')].filter(row => row.checkVisibility())"
    return page.value(f"{rows}.map(row => row.cells[0].textContent)")


def test_it_fetches_nothing_and_the_users_text_stays_text(page, report):
    page.open(report)
    assert page.value("[document.title, document.querySelector('h1').textContent]") == [MARKUP, MARKUP]
    assert page.value("document.querySelectorAll('#own, img').length") == 0
    assert page.value("document.querySelector('.projects tbody tr').cells[1].textContent") == MARKUP
    assert page.value("document.querySelector('svg').getBBox().width") > 300
    requests = [each["request"]["url"] for each in page.heard("Network.requestWillBeSent")]
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert page.heard("Runtime.exceptionThrown", "Log.entryAdded") == []


@pytest.mark.parametrize("width", [1200, 360])
def test_projects_are_searched_and_sorted_on_any_screen(page, report, width):
    page.open(report, width)
    assert page.value("document.documentElement.scrollWidth") <= width
    assert page.value("[...document.querySelectorAll('.table')].every(box => box.scrollWidth <= box.clientWidth)")
    assert ids_shown(page) == ["P-1", "P-3", "P-4", "P-5"]
    page.fill(FIELD, "ROAD ring")
    assert ids_shown(page) == ["P-4"] and "more than the whole budget" in page.value("document.body.innerText")
    assert not page.value("document.querySelector('.projects tfoot').checkVisibility()")
    page.fill(FIELD, "zulawy p-1")
    assert ids_shown(page) == ["P-1"]
    page.fill(FIELD, " ")
    cost = "[...document.querySelectorAll('th button')].findLast(button => button.textContent == 'Cost')"
    for order in (["P-4", "P-5"], ["P-5", "P-4"]):  # $9,000 and $750
        page.click(cost)
        assert ids_shown(page)[2:] == order
