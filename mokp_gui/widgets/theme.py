"""The light and dark looks: blue for data, and one orange accent for the selection."""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from mokp_gui import places

CHOICES = ("System", "Light", "Dark")


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    primary: str
    tint: str  # behind selected rows and chips
    data: str
    faded: str
    accent: str
    warning: str  # behind a caveat
    error: str
    error_tint: str
    ramp: tuple[str, ...]  # worst to best, in steps of lightness that survive colour blindness


LIGHT = Colours(
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f7f8fa",
    line="#d3d8df",
    text="#1c2430",
    muted="#5d6878",
    primary="#1f5fa8",
    tint="#dbe9f9",
    data="#2b6cb0",
    faded="#dde1e7",
    accent="#e66100",
    warning="#fff3d6",
    error="#b3261e",
    error_tint="#fde3e1",
    ramp=("#b5dd8f", "#5fbfa8", "#2b93bd", "#2859a6", "#1b2160"),
)
DARK = Colours(
    window="#22262d",
    base="#191c21",
    stripe="#1e2228",
    line="#3c434e",
    text="#e4e8ee",
    muted="#9aa5b4",
    primary="#2f74c4",
    tint="#27405e",
    data="#6cb0f5",
    faded="#353b45",
    accent="#ff9d3b",
    warning="#4a3c14",
    error="#ff8a80",
    error_tint="#542420",
    ramp=("#454fa3", "#3579c0", "#35a7c4", "#7fd1ad", "#e6f5b0"),
)
_current = LIGHT


def current() -> Colours:
    return _current


def chosen() -> str:
    return str(places.settings().value("theme", "System"))


def is_chosen(choice: str) -> bool:
    return chosen() == choice


def choose(choice: str) -> None:
    places.settings().setValue("theme", choice)
    apply()


def translucent(colour: str, alpha: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(alpha)
    return result


def apply() -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if chosen() == "Dark" or (chosen() == "System" and system_dark) else LIGHT
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(_current))
    application.setStyleSheet(_style_sheet(_current))


def _palette(c: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(c.window), QColor(c.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    fills = {role.Base: c.base, role.AlternateBase: c.stripe, role.Highlight: c.tint, role.ToolTipBase: c.base}
    others = {role.PlaceholderText: c.muted, role.Link: c.data, role.Accent: c.primary}
    for part, colour in (dict.fromkeys(texts, c.text) | fills | others).items():
        palette.setColor(part, QColor(colour))
    for part in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, part, translucent(c.text, 0.4))
    return palette


def _style_sheet(c: Colours) -> str:
    icons = (places.RESOURCES / "icons").as_posix()
    handle = translucent(c.muted, 0.6).name(QColor.NameFormat.HexArgb)
    return f"""
        QToolBar {{ border: 0; border-bottom: 1px solid {c.line}; padding: 2px 6px; spacing: 2px; }}
        QToolBar QToolButton {{ padding: 2px 6px; border: 1px solid transparent; border-radius: 4px; }}
        QToolBar QToolButton:hover {{ border-color: {c.line}; }}
        QToolBar QToolButton:checked {{ background: {c.tint}; border-color: {c.primary}; }}
        QPushButton {{ padding: 4px 10px; border: 1px solid {c.line}; border-radius: 4px; background: {c.base}; }}
        QPushButton:hover, QPushButton:focus, QPushButton:default {{ border-color: {c.primary}; }}
        QPushButton:checked, QPushButton:pressed {{ background: {c.tint}; border-color: {c.primary}; }}
        QPushButton:disabled {{ background: transparent; border-color: {c.line}; }}
        QPushButton[look="primary"]:enabled, QToolBar QToolButton[look="primary"]:enabled
            {{ background: {c.primary}; border-color: {c.primary}; color: white; }}
        QPushButton[look="primary"]:focus {{ border-color: {c.text}; }}
        QPushButton[look="chip"] {{ background: {c.tint}; border-color: {c.tint}; border-radius: 10px;
            padding: 2px 9px; }}
        QPushButton[look="chip"]:focus {{ border-color: {c.primary}; }}
        QPushButton[look="menu"] {{ padding-right: 20px; }}
        QPushButton::menu-indicator {{ subcontrol-position: right center; right: 5px; }}
        QLineEdit, QPlainTextEdit
            {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 4px; padding: 3px; }}
        QLineEdit:focus, QPlainTextEdit:focus {{ border-color: {c.primary}; }}
        QTableView QLineEdit, QAbstractSpinBox QLineEdit {{ border-radius: 0; padding: 0; }}
        QCheckBox::indicator, QAbstractItemView::indicator, QGroupBox::indicator, QRadioButton::indicator
            {{ width: 12px; height: 12px; border: 1px solid {c.muted}; border-radius: 2px; background: {c.base}; }}
        QRadioButton::indicator {{ border-radius: 7px; }}
        QAbstractItemView::indicator {{ margin: 2px 0; }}
        QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QGroupBox::indicator:checked
            {{ background: {c.primary}; border-color: {c.data}; image: url("{icons}/tick.svg"); }}
        QRadioButton::indicator:checked
            {{ background: {c.primary}; border-color: {c.data}; image: url("{icons}/dot.svg"); }}
        QCheckBox::indicator:disabled, QRadioButton::indicator:disabled {{ border-color: {c.line}; }}
        QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled {{ background: {c.muted}; }}
        QLabel[look="muted"] {{ color: {c.muted}; }}
        QLabel[look="error"] {{ color: {c.error}; }}
        QLabel[look="heading"] {{ font-weight: 600; }}
        QLabel[look="title"] {{ font-size: 20pt; font-weight: 600; }}
        QFrame[look="banner"] {{ background: {c.warning}; border-radius: 4px; }}
        QFrame[look="note"] {{ background: {c.tint}; border-radius: 4px; }}
        QFrame[look="card"], QTabWidget::pane
            {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 4px; }}
        QTabBar::tab {{ padding: 5px 12px; border-bottom: 2px solid transparent; color: {c.muted}; }}
        QTabBar::tab:selected {{ border-color: {c.data}; color: {c.text}; }}
        QTabBar::tab:focus {{ background: {c.tint}; }}
        QTableView, QListView {{ border: 1px solid {c.line}; gridline-color: {c.line}; }}
        QHeaderView::section, QTableCornerButton::section {{ background: {c.window}; border: 0; padding: 2px 6px;
            border-right: 1px solid {c.line}; border-bottom: 1px solid {c.line}; }}
        QProgressBar {{ border: 0; background: {c.line}; border-radius: 3px; max-height: 6px; }}
        QProgressBar::chunk {{ background: {c.data}; border-radius: 3px; }}
        QAbstractScrollArea::corner, QScrollBar {{ background: transparent; border: 0; }}
        QScrollBar:vertical {{ width: 11px; }}
        QScrollBar:horizontal {{ height: 11px; }}
        QScrollBar::handle {{ background: {handle}; border-radius: 3px; margin: 2px; }}
        QScrollBar::handle:vertical {{ min-height: 24px; }}
        QScrollBar::handle:horizontal {{ min-width: 24px; }}
        QScrollBar::handle:hover {{ background: {c.muted}; }}
        QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
        QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
        QMenu {{ background: {c.base}; border: 1px solid {c.muted}; }}
        QMenu::item:selected {{ background: {c.tint}; }}
        QStatusBar {{ border-top: 1px solid {c.line}; }}
        QStatusBar::item {{ border: 0; }}
        QSplitter::handle {{ background: transparent; }}
    """
