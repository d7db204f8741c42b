"""The light and dark looks. Blue is the one accent; orange only marks the selected plan in a chart."""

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
    good: str  # a gain, always with its sign or a word
    error: str
    error_tint: str
    ramp: tuple[str, ...]  # worst to best, in steps of lightness that survive colour blindness


LIGHT = Colours(
    window="#f1f3f6",
    base="#ffffff",
    stripe="#f7f8fa",
    line="#dce0e6",
    text="#1c2430",
    muted="#5d6878",
    primary="#1d63c4",
    tint="#e1ecfb",
    data="#2368c4",
    faded="#dde1e7",
    accent="#e66100",
    warning="#fff3d6",
    good="#0b7268",
    error="#b3261e",
    error_tint="#fde3e1",
    ramp=("#b5dd8f", "#5fbfa8", "#2b93bd", "#2859a6", "#1b2160"),
)
DARK = Colours(
    window="#16191e",
    base="#20242b",
    stripe="#252a32",
    line="#363d48",
    text="#e4e8ee",
    muted="#9aa5b4",
    primary="#2f72d0",
    tint="#27405e",
    data="#6cb0f5",
    faded="#3a414c",
    accent="#ff9d3b",
    warning="#41381c",
    good="#5fd0bd",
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
    return _controls(c) + _texts(c) + _panels(c)


def _controls(c: Colours) -> str:
    icons = (places.RESOURCES / "icons").as_posix()
    edge = translucent(c.muted, 0.45).name(QColor.NameFormat.HexArgb)
    return f"""
        QPushButton {{ padding: 5px 12px; border: 1px solid {edge}; border-radius: 6px; background: {c.base}; }}
        QPushButton:hover, QPushButton:focus, QPushButton:default {{ border-color: {c.data}; }}
        QPushButton:checked, QPushButton:pressed {{ background: {c.tint}; border-color: {c.data}; }}
        QPushButton:disabled {{ background: transparent; border-color: {c.line}; }}
        QPushButton[look="primary"] {{ font-weight: 600; }}
        QPushButton[look="primary"]:enabled {{ background: {c.primary}; border-color: {c.primary}; color: white; }}
        QPushButton[look="primary"]:hover {{ background: {QColor(c.primary).darker(112).name()}; }}
        QPushButton[look="primary"]:focus {{ border-color: {c.text}; }}
        QPushButton[look="link"], QPushButton[look="quiet"], QPushButton[look="icon"]
            {{ background: transparent; border-color: transparent; padding: 3px 6px; }}
        QPushButton[look="link"]:enabled {{ color: {c.data}; }}
        QPushButton[look="icon"] {{ padding: 2px; }}
        QPushButton[look="link"]:hover, QPushButton[look="quiet"]:hover, QPushButton[look="icon"]:hover,
            QPushButton[look="quiet"]:checked {{ background: {c.tint}; }}
        QPushButton[look="link"]:focus, QPushButton[look="quiet"]:focus, QPushButton[look="icon"]:focus
            {{ border-color: {c.data}; }}
        QPushButton[look="chip"] {{ background: {c.tint}; border-color: {c.tint}; border-radius: 10px;
            padding: 2px 9px; }}
        QPushButton[look="chip"]:focus {{ border-color: {c.data}; }}
        QPushButton[look="menu"] {{ padding-right: 24px; }}
        QPushButton::menu-indicator {{ image: none; width: 0; }}
        QPushButton[look="menu"]::menu-indicator {{ image: url("{icons}/down.svg"); width: 12px;
            subcontrol-position: right center; right: 7px; }}
        QFrame[look="segments"] {{ background: {translucent(c.muted, 0.14).name(QColor.NameFormat.HexArgb)};
            border-radius: 8px; }}
        QPushButton[look="segment"] {{ background: transparent; border-color: transparent; padding: 3px 12px; }}
        QPushButton[look="segment"]:hover {{ background: {c.tint}; }}
        QPushButton[look="segment"]:checked {{ background: {c.base}; border-color: {edge}; color: {c.data}; }}
        QPushButton[look="segment"]:focus {{ border-color: {c.data}; }}
        QPushButton[look="step"] {{ background: transparent; border-color: transparent; padding: 4px 16px;
            font-weight: 600; }}
        QPushButton[look="step"]:hover {{ background: {c.tint}; }}
        QPushButton[look="step"]:checked {{ background: {c.base}; border-color: {c.data}; color: {c.data}; }}
        QLineEdit, QPlainTextEdit, QComboBox, QAbstractSpinBox
            {{ background: {c.base}; border: 1px solid {edge}; border-radius: 6px; padding: 4px 6px; }}
        QLineEdit:focus, QPlainTextEdit:focus, QComboBox:focus, QAbstractSpinBox:focus {{ border-color: {c.data}; }}
        QLineEdit:disabled, QComboBox:disabled, QAbstractSpinBox:disabled
            {{ background: transparent; border-color: {c.line}; }}
        QLineEdit[look="figure"] {{ font-size: {_points(1.45)}; font-weight: 600; }}
        QTableView QLineEdit, QTableView QComboBox {{ border-radius: 0; padding: 0 3px; }}
        QAbstractSpinBox QLineEdit, QComboBox QLineEdit {{ border: 0; padding: 0; }}
        QComboBox {{ combobox-popup: 0; }}
        QComboBox::drop-down {{ border: 0; width: 22px; }}
        QComboBox::down-arrow, QAbstractSpinBox::down-arrow {{ image: url("{icons}/down.svg"); width: 11px; }}
        QComboBox QAbstractItemView {{ background: {c.base}; selection-background-color: {c.tint}; }}
        QAbstractSpinBox::up-arrow {{ image: url("{icons}/up.svg"); width: 11px; }}
        QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {{ border: 0; width: 18px; }}
        QCheckBox::indicator, QAbstractItemView::indicator, QGroupBox::indicator, QRadioButton::indicator
            {{ width: 12px; height: 12px; border: 1px solid {c.muted}; border-radius: 3px; background: {c.base}; }}
        QRadioButton::indicator {{ border-radius: 7px; }}
        QAbstractItemView::indicator {{ margin: 2px 0; }}
        QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QGroupBox::indicator:checked
            {{ background: {c.primary}; border-color: {c.primary}; image: url("{icons}/tick.svg"); }}
        QRadioButton::indicator:checked
            {{ background: {c.primary}; border-color: {c.primary}; image: url("{icons}/dot.svg"); }}
        QCheckBox::indicator:focus, QRadioButton::indicator:focus {{ border-color: {c.text}; }}
        QCheckBox::indicator:disabled, QRadioButton::indicator:disabled {{ border-color: {c.line}; }}
        QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled {{ background: {c.muted}; }}
        QSlider::groove:horizontal {{ height: 4px; border-radius: 2px; background: {c.faded}; }}
        QSlider::sub-page:horizontal {{ border-radius: 2px; background: {c.data}; }}
        QSlider::handle:horizontal {{ width: 12px; margin: -6px 0; border: 2px solid {c.data}; border-radius: 8px;
            background: {c.base}; }}
        QSlider::handle:horizontal:focus {{ background: {c.data}; }}
        QSlider:horizontal {{ min-height: 18px; }}
        QProgressBar {{ border: 0; background: {c.faded}; border-radius: 3px; max-height: 6px; }}
        QProgressBar::chunk {{ background: {c.data}; border-radius: 3px; }}
    """


def _points(scale: float) -> str:
    """A size that follows the system's font."""
    return f"{max(9, QApplication.font().pointSizeF()) * scale:.1f}pt"


def _texts(c: Colours) -> str:
    return f"""
        QLabel[look="muted"] {{ color: {c.muted}; }}
        QLabel[look="error"] {{ color: {c.error}; }}
        QLabel[look="good"] {{ color: {c.good}; }}
        QLabel[look="heading"] {{ font-weight: 600; }}
        QLabel[look="headline"] {{ font-size: {_points(1.3)}; font-weight: 600; }}
        QLabel[look="figure"] {{ font-size: {_points(1.7)}; font-weight: 600; }}
        QLabel[look="title"] {{ font-size: {_points(2.4)}; font-weight: 600; }}
    """


def _panels(c: Colours) -> str:
    handle = translucent(c.muted, 0.45).name(QColor.NameFormat.HexArgb)
    return f"""
        QMenuBar, QToolBar {{ background: {c.base}; }}
        QMenuBar::item {{ padding: 3px 9px; background: transparent; border-radius: 4px; }}
        QMenuBar::item:selected {{ background: {c.tint}; }}
        QToolBar {{ border: 0; border-bottom: 1px solid {c.line}; padding: 0 8px 4px 8px; }}
        QFrame[look="banner"] {{ background: {c.warning}; border-radius: 8px; }}
        QFrame[look="note"] {{ background: {c.tint}; border-radius: 8px; }}
        QFrame[look="alert"] {{ background: {c.error_tint}; border-radius: 8px; }}
        QFrame[look="popover"] {{ background: {c.base}; border: 1px solid {c.muted}; }}
        QFrame[look="divider"] {{ background: {c.line}; min-height: 1px; max-height: 1px; }}
        QFrame[look="card"], QTabWidget::pane
            {{ background: {c.base}; border: 1px solid {c.line}; border-radius: 8px; }}
        QTabBar::tab {{ padding: 6px 12px; border-bottom: 2px solid transparent; color: {c.muted}; }}
        QTabBar::tab:selected {{ border-color: {c.data}; color: {c.text}; }}
        QTabBar::tab:focus {{ background: {c.tint}; }}
        QTableView, QListView {{ border: 1px solid {c.line}; gridline-color: {c.line}; }}
        QTableView[look="bare"], QListView[look="bare"] {{ border: 0; }}
        QHeaderView {{ background: {c.base}; }}
        QHeaderView::section, QTableCornerButton::section {{ background: {c.stripe}; color: {c.muted}; border: 0;
            padding: 3px 6px; border-right: 1px solid {c.line}; border-bottom: 1px solid {c.line}; }}
        QAbstractScrollArea::corner, QScrollBar {{ background: transparent; border: 0; }}
        QScrollBar:vertical {{ width: 11px; }}
        QScrollBar:horizontal {{ height: 11px; }}
        QScrollBar::handle {{ background: {handle}; border-radius: 3px; margin: 2px; }}
        QScrollBar::handle:vertical {{ min-height: 24px; }}
        QScrollBar::handle:horizontal {{ min-width: 24px; }}
        QScrollBar::handle:hover {{ background: {c.muted}; }}
        QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
        QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
        QMenu {{ background: {c.base}; border: 1px solid {handle}; padding: 4px; }}
        QMenu::item:selected {{ background: {c.tint}; }}
        QToolTip {{ background: {c.base}; color: {c.text}; border: 1px solid {handle}; padding: 4px; }}
        QStatusBar::item {{ border: 0; }}
        QSplitter::handle {{ background: transparent; }}
    """
