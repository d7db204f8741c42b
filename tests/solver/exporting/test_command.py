"""`mokp report`."""

import shutil
import subprocess
import sys

import pytest

from solver.exporting import pdf_out
from tests.support import EXAMPLES

EXAMPLE = (EXAMPLES / "worked-example.knp", "--weights", "1,1,1")


def test_a_pdf_needs_no_display_and_names_a_missing_letter(mokp, tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    run = mokp("report", *EXAMPLE, "-o", tmp_path / "board.pdf", "--title", "<b>Plan</b> \U000efffd")
    assert run.status == 0 and "U+EFFFD" in run.err
    assert (tmp_path / "board.pdf").read_bytes().startswith(b"%PDF")
    if shutil.which("pdftotext"):
        text = subprocess.run(["pdftotext", tmp_path / "board.pdf", "-"], capture_output=True, check=True).stdout
        assert text.decode().startswith("<b>Plan</b> ?") and "2 of 4" in text.decode()


def test_without_qt_a_pdf_is_refused_and_html_is_written(mokp, tmp_path, monkeypatch):
    (tmp_path / "PySide6.py").write_text("raise ImportError('not here')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    run = mokp("report", *EXAMPLE, "-o", tmp_path / "board.pdf")
    assert run.status == pdf_out.REFUSED and "Install PySide6-Essentials" in run.err and ".html" in run.err
    assert mokp("report", *EXAMPLE, "-o", tmp_path / "board.html").status == 0
    assert [path.name for path in tmp_path.glob("board*")] == ["board.html"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Fontconfig can be told that there are no fonts")
def test_without_any_font_a_pdf_is_refused(mokp, tmp_path, monkeypatch):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    run = mokp("report", *EXAMPLE, "-o", tmp_path / "board.pdf")
    assert run.status == 2 and "fonts-dejavu-core" in run.err and not (tmp_path / "board.pdf").exists()


def test_a_saved_choice_that_no_longer_fits_says_so(mokp, tmp_path):
    mokp("solve", *EXAMPLE, "--save", tmp_path / "plan.mokp")
    run = mokp("report", tmp_path / "plan.mokp", "--budget", "3", "-o", tmp_path / "board.html")
    warning = "The chosen plan does not fit. Over budget by 2."
    assert warning in run.err and f'<p class="warning">{warning}</p>' in (tmp_path / "board.html").read_text("utf-8")


@pytest.mark.parametrize(("name", "words"), [("x.docx", ".pdf or .html"), ("gone/x.pdf", "folder does not exist")])
def test_a_bad_name_is_refused(mokp, tmp_path, name, words):
    run = mokp("report", *EXAMPLE, "-o", tmp_path / name)
    assert run.status == 2 and words in run.err
