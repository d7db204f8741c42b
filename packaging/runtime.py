"""Gathers Python for Windows and the product's dependencies, without the parts that the product never loads."""

import hashlib
import json
import os
import shutil
import subprocess
import tempfile
from importlib.metadata import distributions
from pathlib import Path

import platformdirs

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CACHE = platformdirs.user_cache_path("mokp-explorer-build")
RUNTIME = "mokp-runtime"
PACKAGES = Path(RUNTIME, "Lib", "site-packages")
# pyqtgraph loads those that the product does not.
QT_MODULES = ("Core", "Gui", "Widgets", "Svg", "SvgWidgets", "OpenGL", "OpenGLWidgets", "PrintSupport", "Test")

_FOR_WINDOWS = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.11", "--only-binary", ":all:")
_LAUNCHER = "distlib==0.4.5"  # its t64.exe is the launcher that pip makes commands from
_PYTHON = ("python*.exe", "*.dll", "Library/bin/*.dll", "DLLs/*.pyd", "Lib")
_QT = (
    *("*.py", "support", "pyside6.abi3.dll", "plugins/styles", "plugins/iconengines"),
    *("plugins/platforms/qwindows.dll", "plugins/platforms/qoffscreen.dll", "plugins/platforms/qminimal.dll"),
    *("plugins/imageformats/qsvg.dll", "plugins/imageformats/qico.dll"),
    *(name for module in QT_MODULES for name in (f"Qt{module}.pyd", f"Qt6{module}.dll")),
)
_UNUSED = (
    *(f"DLLs/{name}.pyd" for name in ("*test*", "xx*", "_ssl", "_hashlib", "_sqlite3", "_tkinter", "_msi")),
    *(f"Lib/{name}" for name in ("test", "idlelib", "tkinter", "turtledemo", "ensurepip", "lib2to3", "venv")),
    *(f"Lib/site-packages/{name}" for name in ("bin", "pyqtgraph/examples", "*/**/tests", "**/*.pyi", "**/*.lib")),
    "**/__pycache__",
)
# With this file Python ignores the registry, PYTHONPATH and any other Python's packages.
_PATHS = ".\nDLLs\nLib\nLib\\site-packages\n"
_QT_TERMS = """Qt and Qt for Python (PySide6, Shiboken6) are copyright The Qt Company Ltd. and others, and are used
unchanged under the GNU Lesser General Public License, version 3. They are separate files, which you may replace, in
mokp-runtime\\Lib\\site-packages. The Qt Project publishes their source code for this version, with the notices of the
third-party code that Qt contains, such as FreeType, HarfBuzz, PCRE2, libpng and zlib.
"""
_SYSTEM_LICENCES = {
    "Qt: GNU LGPL 3": "/usr/share/common-licenses/LGPL-3",
    "Qt: GNU GPL 3, which the LGPL builds on": "/usr/share/common-licenses/GPL-3",
    "NSIS, in the installer and MOKP Explorer.exe": "/usr/share/doc/nsis-common/copyright",
}


def run(*command: str | Path, **more: object) -> str:
    done = subprocess.run(command, cwd=ROOT, text=True, capture_output=True, **more)
    if done.returncode:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout[-3000:]}{done.stderr[-3000:]}")
    return done.stdout


def pins(name: str) -> list[str]:
    return [line for line in (HERE / name).read_text().splitlines() if line and not line.startswith("#")]


def needed_wheels() -> list[str]:
    flags = ("--constraint", HERE / "wheels.txt", "--no-header", "--no-annotate", *_FOR_WINDOWS)
    needed = run("uv", "pip", "compile", "--quiet", "pyproject.toml", *flags).split()
    if unpinned := sorted(set(needed) - set(pins("wheels.txt"))):
        raise SystemExit(f"pyproject.toml needs more. Add to packaging/wheels.txt: {' '.join(unpinned)}")
    return needed


def install_conda(folder: Path, packages: list[str]) -> None:
    flags = ("--yes", "--quiet", "--no-deps", "--platform", "win-64", "--override-channels", "--channel", "conda-forge")
    run("micromamba", "create", "--prefix", folder, *flags, *packages, env=os.environ | {"CONDA_OVERRIDE_WIN": "10"})


def precompile(folder: Path, inside: Path) -> None:
    """For a quick first start. The bytecode is not checked against file times, which unpacking changes."""
    python = ("uv", "run", "--no-project", "--python", "3.11", "python")
    run(*python, "-m", "compileall", "-q", "--invalidation-mode", "unchecked-hash", "-s", inside, folder)


def gathered() -> Path:
    """A folder with the runtime, a bare `mokp.exe` and the licences. It is kept until a pin or this file changes."""
    needed = needed_wheels()
    recipe = Path(__file__).read_bytes() + " ".join(needed + pins("conda.txt")).encode()
    kept = CACHE / f"runtime-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if not kept.is_dir():
        CACHE.mkdir(parents=True, exist_ok=True)
        for old in CACHE.glob("runtime-*"):
            shutil.rmtree(old)
        with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
            _gather(needed, Path(scratch), Path(scratch, "result"))
            Path(scratch, "result").rename(kept)
    return kept


def _gather(needed: list[str], scratch: Path, result: Path) -> None:
    python, wheels, launcher = scratch / "python", scratch / "wheels", scratch / "launcher"
    install_conda(python, pins("conda.txt"))
    for folder, names in ((wheels, needed), (launcher, [_LAUNCHER])):
        run("uv", "pip", "install", "--target", folder, "--no-deps", "--link-mode", "copy", *_FOR_WINDOWS, *names)

    for found in (path for pattern in _PYTHON for path in python.glob(pattern)):
        _copy(found, result / RUNTIME / ("DLLs" if found.suffix == ".pyd" else "") / found.name)
    shutil.rmtree(result / PACKAGES)
    shutil.copytree(wheels, result / PACKAGES, ignore=shutil.ignore_patterns("PySide6"))
    for found in (path for pattern in _QT for path in (wheels / "PySide6").glob(pattern)):
        _copy(found, result / PACKAGES / found.relative_to(wheels))
    # The Visual C++ runtime beside python.exe serves every part. An older copy that loads first would crash the rest.
    copies = [result / PACKAGES / "shiboken6" / path.name for path in (result / RUNTIME).glob("*.dll")]
    for unused in (*copies, *(path for pattern in _UNUSED for path in (result / RUNTIME).glob(pattern))):
        if unused.is_dir():
            shutil.rmtree(unused)
        unused.unlink(missing_ok=True)

    (result / RUNTIME / "python311._pth").write_text(_PATHS)
    _copy(launcher / "distlib" / "t64.exe", result / "mokp.exe")
    (result / "Licences.txt").write_text(_licences(python, wheels, launcher), "utf-8-sig", newline="\r\n")
    precompile(result / RUNTIME / "Lib", result)


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if source.is_dir() else shutil.copyfile)(source, target)


def _licences(python: Path, *sites: Path) -> str:
    files: dict[str, list[Path]] = {}
    wanted = {pin.partition("=")[0] for pin in pins("conda.txt")}
    for record in sorted((python / "conda-meta").glob("*.json")):
        about = json.loads(record.read_bytes())
        if about["name"] in wanted:
            folder = Path(about["link"]["source"], "info", "licenses")
            texts = [path for path in sorted(folder.iterdir()) if path.suffix.lower() not in (".rtf", ".docx")]
            files[f"{about['name']} {about['version']}"] = texts
    for package in sorted(distributions(path=[str(site) for site in sites]), key=lambda each: each.name.lower()):
        names = [
            name for name in package.files or () if any(word in name.name.lower() for word in ("licen", "copying"))
        ]
        files[f"{package.name} {package.version}"] = [Path(name.locate()) for name in names]
    files |= {title: [Path(name)] for title, name in _SYSTEM_LICENCES.items()}
    if lacking := [title for title, paths in files.items() if not paths]:
        raise SystemExit(f"No licence was found for {', '.join(lacking)}.")

    parts = ["MOKP Explorer comes with the following software, each under its own licence.\n", _QT_TERMS]
    for title, paths in files.items():
        parts.append(f"{'=' * 80}\n{title}\n{'=' * 80}")
        # Qt's wheels carry only the commercial terms, which are not the ones used.
        parts += [
            "See Qt, at the top and the end.\n" if "Qt-Commercial" in path.name else _text(path) for path in paths
        ]
    return "\n".join(parts)


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        return path.read_text("cp1252")
