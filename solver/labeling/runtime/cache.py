"""The folder of compiled kernels: one file of machine code each, after its checksum.

`python -m solver.labeling.runtime.cache PART PARTS` fills one share of it.
"""

import atexit
import hashlib
import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import platformdirs

if TYPE_CHECKING:
    from solver.labeling.runtime.jit import Kernel

# Read now, so that they are the sources of the running code even if the package is upgraded meanwhile.
_PACKAGE = Path(__file__).parents[1]
_SOURCES = {
    ".".join(path.relative_to(_PACKAGE).with_suffix("").parts): path.read_bytes()
    for path in sorted(_PACKAGE.rglob("*.py"))
}
_CHECKSUM_BYTES = 32
_DAY = 86_400  # seconds
_UNUSED_DAYS = 30


@cache
def cache_folder() -> Path:
    """Named by a hash of what all the code depends on: the compiler, Python and the processor."""
    import llvmlite

    from solver.labeling.runtime.machine import processor

    digest = hashlib.sha256(f"{llvmlite.__version__} {sys.version} {sys.platform} {processor()}".encode())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("mokp-explorer", appauthor=False)
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def _file(name: str) -> Path:
    return cache_folder() / f"{name}-{_source_digest(name.removeprefix('solver.labeling.').rpartition('.')[0])}"


@cache
def _source_digest(module: str) -> str:
    """Of a module and all that it imports from this package, so that a change recompiles only what it can affect."""
    needed = [module, "runtime.compiler"]
    for name in needed:
        imported = re.findall(rb"from solver\.labeling\.([\w.]+) import (\w*)", _SOURCES.get(name, b""))
        names = (each.decode() for source, first in imported for each in (source, source + b"." + first))
        needed += [each for each in dict.fromkeys(names) if each in _SOURCES and each not in needed]
    return hashlib.sha256(b"".join(_SOURCES.get(name, b"") for name in needed)).hexdigest()[:16]


def read(name: str) -> bytes | None:
    """None if the kernel's file is missing or damaged. Writing it again mends either."""
    file = _file(name)
    try:
        content = file.read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        if time.time() - file.stat().st_mtime > _DAY:
            os.utime(file)  # many systems do not record when a file was read
    checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    return code if checksum == hashlib.sha256(code).digest() else None


def write(name: str, code: bytes) -> None:
    """Where the folder cannot be written nothing is kept, and every run compiles."""
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        draft = cache_folder() / f"{name}.{os.getpid()}"
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        draft.replace(_file(name))
        _prune(cache_folder().parent)


def _prune(root: Path) -> None:
    """Remove the kernels that no version has used for a month. The root may hold other programs' files too."""
    oldest = time.time() - _UNUSED_DAYS * _DAY
    for folder in root.glob("kernels-" + "[0-9a-f]" * 16):
        with suppress(OSError):
            files = folder.glob("solver.labeling.*")
            unused = [file for file in files if max(file.stat().st_mtime, file.stat().st_atime) < oldest]
            for file in unused:
                file.unlink()
            if unused:
                folder.rmdir()  # fails unless it is empty


def is_filled() -> bool:
    return all(read(kernel.name) for kernel in all_kernels())


def load_kernels(part: int = 0, parts: int = 1) -> None:
    """Compile or load every kernel, or one share of them."""
    for kernel in all_kernels()[part::parts]:
        kernel.compiled(fill_ahead=False)


@cache
def fill_ahead() -> None:
    """Have another process compile on another core, to have the next kernels ready. It ends with this one."""
    from solver.labeling.runtime.pool import usable_cores

    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        if usable_cores() > 1 and sys.executable and os.access(cache_folder(), os.W_OK):
            command, nowhere = [sys.executable, "-m", "solver.labeling.runtime.cache"], subprocess.DEVNULL
            environment = os.environ | {"NUMBA_CACHE_DIR": str(cache_folder().parent.absolute())}
            root = _PACKAGE.parents[1]  # from where it imports these very sources
            process = subprocess.Popen(
                command, stdin=nowhere, stdout=nowhere, stderr=nowhere, cwd=root, env=environment
            )
            atexit.register(_end, process)


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


def all_kernels() -> list["Kernel"]:
    for module, source in _SOURCES.items():
        if b"\n@kernel(" in source:
            import_module(f"solver.labeling.{module}")
    # Backwards by name, a process that compiles ahead seldom works on the kernel that a search is waiting for.
    return sorted(import_module("solver.labeling.runtime.jit").KERNELS, key=lambda kernel: kernel.name, reverse=True)


if __name__ == "__main__":
    load_kernels(*map(int, sys.argv[1:]))
