from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import STRETCH, column, frame
from tests.gui.user import LEFT


def test_a_long_paragraph_is_folded_until_it_is_clicked(look, qtbot):
    paragraph, text = Paragraph(), " ".join(["No portfolio beats these by more than 324 jobs."] * 8)
    paragraph.setText(text)
    window = frame(column(paragraph, STRETCH))
    qtbot.addWidget(window)
    window.resize(400, 400)
    window.show()
    QApplication.processEvents()
    assert paragraph.shown_text().endswith("(click for the rest)")
    assert paragraph.height() < 3 * paragraph.fontMetrics().height()
    QTest.mouseClick(paragraph, LEFT)
    QApplication.processEvents()
    assert paragraph.shown_text() == text
