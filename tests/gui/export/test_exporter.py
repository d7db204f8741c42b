"""The exports, by clicks and keys, with each file read back."""

import json
import os
import shutil
import subprocess
import threading
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QDesktopServices, QImage
from PySide6.QtWidgets import QApplication

from mokp_gui.export import exporter
from mokp_gui.widgets.theme import LIGHT
from solver.choice.filters import Filters
from tests.solver.exporting.plans import CELLS, JOBS, plan, solved
from tests.support import points


@pytest.fixture
def planner(user):
    user.document.open(solved(), "Plan")
    user.settle()
    return user


def choosing(user, kind, scope=None):
    return lambda dialog: user.choose_export(dialog, kind, scope)


def when_ready(user, button="leave"):
    def answer(dialog):
        user.qtbot.waitUntil(dialog.open_file.isVisible, timeout=60_000)
        user.click(getattr(dialog, button))

    return answer


def held_up(user, monkeypatch, step):
    """For a dialog that closes by itself: the step waits until the user has seen it."""
    seen, real = threading.Event(), getattr(exporter, step)
    monkeypatch.setattr(exporter, step, lambda *arguments: seen.wait(20) and real(*arguments))

    def answer(dialog):
        closed = []
        dialog.finished.connect(closed.append)
        seen.set()
        user.qtbot.waitUntil(lambda: bool(closed))

    return answer


def previewed(user, dialog):
    user.qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)
    return [" ".join(page.lines) for page in dialog.preview.report.pages]


def untick(user, listed, text):
    (item,) = (listed.item(at) for at in range(listed.count()) if listed.item(at).text() == text)
    listed.scrollToItem(item)
    user.click(listed.viewport(), QPoint(10, listed.visualItemRect(item).center().y()))


def test_a_report_is_composed_in_its_preview_saved_and_remembered(planner, tmp_path):
    def compose(dialog):
        before = " ".join(previewed(planner, dialog))
        assert all(
            text in before for text in ("Funding proposal", "What another budget would buy", "Team", "Ring road")
        )
        planner.fill(dialog.title, "<i>Plan</i> 2027")
        planner.fill(dialog.note, "Both were promised.")
        planner.click(dialog.more)
        untick(planner, dialog.sections, "Projects not funded")
        untick(planner, dialog.sections, "Where the money goes")
        untick(planner, dialog.columns, "Jobs")
        first, *rest = previewed(planner, dialog)
        assert first.startswith("<i>Plan</i> 2027") and "Both were promised." in first and "$4,000" in first
        assert "Projects not funded" not in " ".join(rest) and "ID Name Option Team Cost Risk" in rest[-1]
        planner.click(dialog.ok)

    def reopened(dialog):
        assert (dialog.title.text(), dialog.note.toPlainText()) == ("<i>Plan</i> 2027", "Both were promised.")
        assert JOBS not in dialog.contents.columns
        planner.press("Esc")

    planner.through(lambda: planner.press("Ctrl+P"), compose, tmp_path / "board.pdf", when_ready(planner))
    assert planner.document.decision.marked.note == "Both were promised."
    planner.through(lambda: planner.press("Ctrl+P"), reopened)
    if shutil.which("pdftotext"):
        text = subprocess.run(["pdftotext", tmp_path / "board.pdf", "-"], capture_output=True, check=True).stdout
        first, *rest = text.decode().split("\f")
        assert all(words in first for words in ("<i>Plan</i> 2027", "Both were promised.", "$4,200", "Page 1 of"))
        assert "Large pool" in "".join(rest) and "plans compared" in "".join(rest)


def test_a_reason_for_a_portfolio_that_was_only_selected_is_kept(user):
    def write(dialog):
        user.fill(dialog.note, "Even")
        user.press("Esc")

    user.document.open(solved(choice=None), "Plan")
    user.through(lambda: user.press("Ctrl+P"), write)
    (entry,) = user.document.decision.shortlist
    assert (entry.note, entry.funding) == ("Even", user.document.decision.selected)


def test_each_scope(planner):
    planner.document.set_filters(Filters().with_range(0, "14", None))
    everything = [[float(value) for value in values] for values in points(planner.front)]
    shown = [values for values in everything if values[0] >= 14]
    assert 1 < len(shown) < len(everything)
    scopes = {"front": everything, "shown": shown, "shortlist": [[22, 0.5]], "choice": [[22, 0.5]]}
    for scope, expected in scopes.items():
        result = json.loads(planner.export("json", f"{scope}.json", scope).read_text())
        assert [portfolio["values"] for portfolio in result["portfolios"]] == expected


def test_the_clipboard(planner, monkeypatch):
    planner.through(
        lambda: planner.press("Ctrl+E"), choosing(planner, "clipboard"), held_up(planner, monkeypatch, "as_csv")
    )
    assert QApplication.clipboard().text().splitlines()[1].startswith("P-1\tTown library\tCulture\t\t1000\t500\t10")


def test_a_workbook_ends_with_an_offer_to_open_it(planner, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    planner.through(lambda: planner.menu("File", "Workbook"), tmp_path / "out.xlsx", when_ready(planner, "open_file"))
    book = openpyxl.load_workbook(*opened)
    assert "Front" not in book.sheetnames
    assert [row[-1] for row in book["All projects"].values] == ["Funded", "yes", "no", "yes", "no", "no", "no"]


def test_the_extension_is_always_the_formats(planner, tmp_path):
    planner.export("json", "x.csv")
    planner.export("json", "plan v1.2")
    assert sorted(path.name for path in tmp_path.glob("*.*")) == ["plan v1.2.json", "x.json"]
    (tmp_path / "x.json").write_text("mine")
    said = planner.through(lambda: planner.press("Ctrl+E"), choosing(planner, "json"), tmp_path / "x.mokp", "Cancel")
    assert "x.json" in said[0] and (tmp_path / "x.json").read_text() == "mine"


def test_cancelling_writes_nothing_while_the_window_stays_alive(planner, tmp_path, monkeypatch):
    started = threading.Event()

    def endless(export, kind, point):
        while True:
            started.set()
            export.watch(0.5)

    def cancel(dialog):
        planner.qtbot.waitUntil(lambda: started.is_set() and dialog.bar.value() == 50)
        planner.click(dialog.leave)
        planner.qtbot.waitUntil(lambda: not dialog.isVisible())

    monkeypatch.setattr(exporter, "file_content", endless)
    planner.through(lambda: planner.press("Ctrl+E"), choosing(planner, "csv"), tmp_path / "out.csv", cancel)
    assert not (tmp_path / "out.csv").exists()


def test_pictures_are_valid_whatever_the_names_and_say_when_stale(user):
    table = plan([("P-1", "<b>\x01x</b>", *CELLS[0][2:]), *CELLS[1:]])
    columns = tuple(replace(each, name="Jo\x02bs & <co>") if each.id == JOBS else each for each in table.columns)
    user.document.open(solved(replace(table, columns=columns)), "Plan")
    user.document.edit("Budget", replace(user.document.table, budget="5000"))
    for kind in ("scatter.svg", "parallel.svg"):
        words = "".join(ElementTree.parse(user.export(kind, kind)).getroot().itertext())
        assert "Out of date" in words and "& <co>" in words
    image = QImage(str(user.export("scatter.png", "plot.png"))).scaledToWidth(500)
    colours = {image.pixel(x, y) for x in range(image.width()) for y in range(image.height())}
    assert QColor(LIGHT.accent).rgb() in colours
    for kind in ("csv", "json", "knp"):
        assert "Out of date" in user.export(kind, f"out.{kind}").read_text(encoding="utf-8-sig")


def test_a_failed_export_says_why(planner, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    wait = held_up(planner, monkeypatch, "file_content")
    monkeypatch.setattr(os, "fsync", full)
    said = planner.through(lambda: planner.menu("File", "Workbook"), tmp_path / "out.xlsx", wait, "OK")
    assert "No space left" in said[0] and not (tmp_path / "out.xlsx").exists()
