"""The process itself: takes a request on standard input, and answers on standard output."""

import gc
import marshal
import sys
from functools import partial
from importlib import import_module

from .sheet import Limits, Sheet

_MOST_MEMORY = 2 * 1024**3


def main() -> None:
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_AS)[1]
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY if hard < 0 else min(hard, _MOST_MEMORY), hard))
    gc.disable()  # it would walk the growing sheet again and again
    path, reader, limits = marshal.load(sys.stdin.buffer)
    read = import_module(f".{reader}", __package__).read
    with open(path, "rb") as file:
        sheets = read(file, partial(Sheet, limits=Limits(*limits)))
        sys.stdout.buffer.write(marshal.dumps([sheet.content() for sheet in sheets]))
