"""Pages: nothing is cut, lost or split, and page one stays one page."""

import random
from decimal import Decimal
from itertools import pairwise

import pytest
from PySide6.QtCore import QSizeF

from mokp_gui.export.fonts import legible
from mokp_gui.export.layout import lay_out
from mokp_gui.export.marks import Ruler, Words
from mokp_gui.export.paper import typeset
from solver.exporting.blocks import Amount, Report, Section, TableBlock, Text
from solver.text.units import Unit

SIZE = QSizeF(660, 990)
WORDS = "Łódź \U0001f600 long words "
pytestmark = pytest.mark.usefixtures("look")


def pages_of(first, *blocks):
    return lay_out([Section("", first), Section("Detail", blocks)], SIZE, lambda share: None)


@pytest.mark.parametrize("seed", range(4))
def test_every_row_is_whole_on_one_page_under_its_header(seed):
    r = random.Random(seed)
    count = (2, 5, 9, 21)[seed]
    numbers = [[r.randrange(10 ** r.randint(1, 13)) for _ in range(count)] for _ in range(60)]
    names = [f"start{at} {WORDS * r.randint(0, 7)}end{at}" for at in range(60)]
    rows = [
        [name, *(Amount(Decimal(n), Unit("$"), 0) for n in line)] for name, line in zip(names, numbers, strict=True)
    ]
    _, *pages = pages_of([Text("Title", "title")], TableBlock(["Name", *(f"C{at}" for at in range(count))], rows))
    ruler, written = Ruler(), []
    for page in pages:
        words = " ".join(page.lines).split()
        assert page.bottom <= SIZE.height() + 8 and "Name" in words[:2]
        assert [word[5:] for word in words if "start" in word] == [word[3:] for word in words if "end" in word]
        written += [word for word in words if word.startswith("$")]
        for _, strip in page.strips:
            texts = sorted((mark.y, mark.x, mark) for mark in strip.marks if isinstance(mark, Words))
            edges = [(y, x, x + ruler.width(mark.text, mark.style)) for y, x, mark in texts]
            assert all(left >= 0 and right <= SIZE.width() for _, left, right in edges)
            assert all(a[0] != b[0] or a[2] < b[1] for a, b in pairwise(edges))
    assert sorted(written) == sorted(f"${number:,}" for line in numbers for number in line)


@pytest.mark.parametrize(("rows", "length"), [(10, 1), (55, 1), (150, 3)])
def test_page_one_shrinks_to_fit_and_points_to_the_sections(rows, length):
    pages = pages_of([TableBlock(["Criterion", "Total"], [(f"c{at}", at) for at in range(rows)])], Text("Words"))
    assert [page.lines[0] for page in pages].index("Detail") == len(pages) - 1 >= length
    assert (pages[0].scale < 1) == (rows == 55)
    assert pages[-2].lines[-1].split() == ["Detail,", "page", str(len(pages))]


def test_a_long_note_runs_over_pages_whole():
    note = " ".join(f"word{at}" for at in range(3000))
    _, *pages = pages_of([Text("Title", "title")], Text(note, "quote"))
    assert len(pages) > 2 and " ".join(line for page in pages for line in page.lines) == f"Detail {note}"


def test_long_reasons_go_under_their_rows():
    rows = [(f"P{at}", at, f"why{at} " + "for a reason " * 30) for at in range(40)]
    _, *pages = pages_of([Text("Title")], TableBlock(["Name", "Cost", "Why"], rows, of_projects=True))
    for page in pages:
        words = " ".join(page.lines).split()
        assert [word[1:] for word in words if word[0] == "P"] == [word[3:] for word in words if word[:3] == "why"]
    assert " ".join(line for page in pages for line in page.lines).split().count("reason") == 30 * 40


def test_appendices_start_a_page():
    sections = [Section("", [Text("Title")]), Section("One", [Text("a")]), Section("Two", [Text("b")], appendix=True)]
    assert [page.lines[0] for page in lay_out(sections, SIZE, lambda share: None)] == ["Title", "One", "Two"]


def test_a_letter_that_no_font_has_is_named_and_not_boxed():
    def pages_with(text):
        return typeset(Report("T", "T", [Section("", [Text(text * 200)])]))

    assert pages_with("plain \u2068words\u2069").font_problem == ""
    pages = pages_with("a\U000efffd ")  # Unicode has assigned nothing there
    assert "U+EFFFD" in pages.font_problem and pages.footer.startswith('"?" stands for')
    assert "".join(map(legible, pages.pages[0].lines)).replace(" ", "") == "a?" * 200
