"""Where the bundled resources and the user's own settings live."""

from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

TITLE = "MOKP Explorer"
# Inside the package in a wheel, and beside it in a checkout.
_HERE = Path(__file__).parent
RESOURCES = _HERE / "resources" if (_HERE / "resources").is_dir() else _HERE.parent / "resources"


def data_folder() -> Path:
    return platformdirs.user_data_path("mokp-explorer", appauthor=False)


def settings() -> QSettings:
    return QSettings(str(data_folder() / "settings.ini"), QSettings.Format.IniFormat)
