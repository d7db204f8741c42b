"""The folder of compiled kernels. Importing this imports no Numba.

`python -m solver.labeling.cache PART PARTS` fills one share of it.
"""

import hashlib
import os
import sys
from functools import cache
from importlib import import_module, metadata
from pathlib import Path

import platformdirs


@cache
def cache_folder() -> Path:
    """Named by a hash of all kernel sources, since Numba's own key misses an edit to a callee in another file."""
    digest = hashlib.sha256(f"{metadata.version('numba')} {sys.version} {Path(__file__).parent}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("mokp-explorer", appauthor=False)
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


def is_filled() -> bool:
    return os.path.exists(cache_folder() / "filled")


def load_kernels(part: int = 0, parts: int = 1) -> None:
    """Compile or load every kernel, or one share of them."""
    import_module("solver.labeling.bounded")
    for kernel in import_module("solver.labeling.jit").KERNELS[part::parts]:
        kernel.compiled()
    if parts == 1 and os.access(cache_folder(), os.W_OK):
        (cache_folder() / "filled").touch()


if __name__ == "__main__":
    load_kernels(*map(int, sys.argv[1:]))
