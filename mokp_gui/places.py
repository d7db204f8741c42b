"""Where the bundled resources and the user's own settings live."""

from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

if TYPE_CHECKING:
    from PySide6.QtCore import QSettings

TITLE = "MOKP Explorer"
# By this Windows matches the window to its Start menu entry, which the installer marks with it.
WINDOWS_ID = "MOKP.Explorer"
# Inside the package in a wheel, and beside it in a checkout.
_HERE = Path(__file__).parent
RESOURCES = _HERE / "resources" if (_HERE / "resources").is_dir() else _HERE.parent / "resources"


def data_folder() -> Path:
    return platformdirs.user_data_path("mokp-explorer", appauthor=False)


def settings() -> "QSettings":
    from PySide6.QtCore import QSettings  # not before it is needed, so that the log can tell of a Qt that will not load

    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)
