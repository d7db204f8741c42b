"""Builds the Windows installer and the portable zip into dist/, on Debian or Ubuntu: `uv run packaging/build.py`."""

import argparse
import io
import os
import re
import shutil
import struct
import tempfile
import zipfile
from pathlib import Path

import runtime
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from runtime import HERE, PACKAGES, ROOT, RUNTIME, run

from mokp_gui.places import TITLE, WINDOWS_ID
from solver.version import VERSION

INSTALLER = ROOT / "dist" / f"mokp-explorer-{VERSION}-setup.exe"
PORTABLE = ROOT / "dist" / f"mokp-explorer-{VERSION}-portable.zip"
_ICON_SIZES = (16, 24, 32, 48, 64, 256)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if missing := [tool for tool in ("uv", "micromamba", "makensis") if not shutil.which(tool)]:
        raise SystemExit(f"Install {' and '.join(missing)} first. docs/install.md says what the build needs.")
    check_qt_modules()
    gathered = runtime.gathered()
    INSTALLER.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=runtime.CACHE) as name:
        scratch = Path(name)
        folder, icon = scratch / TITLE, scratch / "icon.ico"
        shutil.copytree(gathered, folder, copy_function=os.link)
        add_product(folder, scratch)
        add_command(folder / "mokp.exe")
        icon.write_bytes(icon_of(ROOT / "resources" / "icon.svg"))
        make_program("starter.nsi", OUT=folder / f"{TITLE}.exe", ICON=icon)
        kilobytes = sum(path.stat().st_size for path in folder.rglob("*")) // 1024
        make_program("installer.nsi", OUT=INSTALLER, ICON=icon, FOLDER=folder, KB=kilobytes)
        with zipfile.ZipFile(PORTABLE, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as archive:
            for path in sorted(folder.rglob("*")):
                archive.write(path, path.relative_to(scratch))
    for path in (INSTALLER, PORTABLE):
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB, {kilobytes * 1024 / 1e6:.0f} MB unpacked")


def check_qt_modules() -> None:
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "mokp_gui").rglob("*.py"))
    if lacking := set(re.findall(r"PySide6\.Qt(\w+)", sources)) - set(runtime.QT_MODULES):
        raise SystemExit(
            f"The window now uses more of Qt. Add {sorted(lacking)} to QT_MODULES in packaging/runtime.py."
        )


def add_product(folder: Path, scratch: Path) -> None:
    run("uv", "build", "--wheel", "--out-dir", scratch)
    with zipfile.ZipFile(next(scratch.glob("*.whl"))) as wheel:
        wheel.extractall(folder / PACKAGES)
    for package in ("solver", "mokp_gui"):
        runtime.precompile(folder / PACKAGES / package, folder)
    shutil.copyfile(HERE / "user_path.py", folder / RUNTIME / "user_path.py")


def add_command(launcher: Path) -> None:
    """The launcher runs the zip at its own end, with the Python named just before it."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", "import sys\nfrom solver.cli import main\nsys.exit(main())\n")
    content = launcher.read_bytes() + f"#!<launcher_dir>\\{RUNTIME}\\python.exe\n".encode() + script.getvalue()
    launcher.unlink()  # it is a link to the cache's copy
    launcher.write_bytes(content)


def icon_of(drawing: Path) -> bytes:
    """An .ico file is a list of sizes, followed by a PNG of each."""
    head, pictures = struct.pack("<3H", 0, 1, len(_ICON_SIZES)), b""
    for size in _ICON_SIZES:
        image = QImage(size, size, QImage.Format.Format_ARGB32)
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(str(drawing)).render(painter)
        buffer = QBuffer()
        image.save(buffer, "PNG")
        start = 6 + 16 * len(_ICON_SIZES) + len(pictures)
        head += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, buffer.size(), start)
        pictures += buffer.data().data()
    return head + pictures


def make_program(script: str, **values: object) -> None:
    values |= {"TITLE": TITLE, "VERSION": VERSION, "RUNTIME": RUNTIME, "WINDOWS_ID": WINDOWS_ID}
    defines = (f"-D{name}={value}" for name, value in values.items())
    run("makensis", "-V2", "-WX", *defines, HERE / script, env=os.environ | {"LC_ALL": "C.UTF-8"})


if __name__ == "__main__":
    main()
