"""The name column stays in view, and acts where it is seen."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable
from tests.gui.user import LEFT, PLAIN

NAMES = [f"Energy retrofit and accessibility upgrade of {place}" for place in ("Riverside", "Eastgate", "Harbour")]


class Wide(FlatModel):
    shape, name_column = (3, 12), 1

    def cell(self, row, column):
        return Cell(NAMES[row] if column == 1 else f"{row}:{column}")


@pytest.fixture
def table(look, qtbot):
    table = FlatTable(Wide(), "Wide")
    qtbot.addWidget(table)
    table.resize(420, 200)
    table.setColumnWidth(1, 150)
    table.show()
    return table


def test_the_names_look_the_same_when_scrolled(table):
    before = table.viewport().grab(table.visualRect(table.model().index(1, 1)).adjusted(0, 0, -2, 0)).toImage()
    table.horizontalScrollBar().setValue(500)
    place = table.visualRect(table.model().index(1, 1))
    assert place.left() == 0
    assert table.viewport().grab(place.adjusted(0, 0, -2, 0)).toImage() == before
    assert [table.text_within(name, 1, 139).split()[-1] for name in NAMES] == ["Riverside", "Eastgate", "Harbour"]


def test_clicks_reach_the_names_and_not_what_lies_under_them(table, qtbot):
    table.horizontalScrollBar().setValue(500)
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, QPoint(40, 5))
    assert (table.currentIndex().data(), table.horizontalScrollBar().value()) == (NAMES[0], 500)
    header = table.horizontalHeader()
    with qtbot.waitSignal(header.sectionClicked) as clicked:
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(40, 5))
    assert (clicked.args, header.logicalIndexAt(QPoint(40, 5))) == ([1], 1)


def test_the_arrow_keys_never_hide_the_current_cell(table):
    table.setCurrentIndex(table.model().index(0, 11))
    for _ in range(9):
        QTest.keyClick(table, Qt.Key.Key_Left)
        assert table.visualRect(table.currentIndex()).left() >= 150


def test_search_ignores_order_case_and_accents(look):
    field = SearchField()
    field.setText("BRIDGE etienne")
    assert field.matches("CIP-104", "Saint-Étienne footbridge")
    assert not field.matches("Saint-Étienne library")
