"""What the commands share: exit statuses, argument types, output and Ctrl-C."""

import argparse
import io
import math
import os
import signal
import stat
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from solver.errors import InputError

BAD_INPUT, STOPPED, INFEASIBLE = 2, 3, 4


def prepare_streams(options: argparse.Namespace) -> None:
    """Redirected text is UTF-8 on every system, and a letter that a terminal lacks is never an error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    wants_mark = sys.platform == "win32" and getattr(options, "format", None) == "csv"
    if wants_mark and isinstance(sys.stdout, io.TextIOWrapper) and _goes_to_a_file(sys.stdout):
        # Excel takes a file without the byte-order mark to be in the system's code page.
        sys.stdout.reconfigure(encoding="utf-8-sig", errors="replace")


def _goes_to_a_file(stream: io.TextIOWrapper) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


def say(message: str) -> None:
    print(message, file=sys.stderr)


def show(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"The result could not be written: {error.strerror}.") from None


def whole(text: str, least: int = 0) -> int:
    if not text.strip().isdecimal() or len(text) > 18 or int(text) < least:
        raise argparse.ArgumentTypeError(f'"{text}" must be a whole number, {least} or more')
    return int(text)


def positive_whole(text: str) -> int:
    return whole(text, 1)


def amount(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f'"{text}" must be a number, 0 or more')


def add_limits(group: Any) -> None:
    group.add_argument("--time-limit", type=amount, metavar="SECONDS", help="then stop with the best front so far")
    group.add_argument(
        "--memory-limit", type=amount, metavar="MB", help="default: half of the machine's or container's memory"
    )
    group.add_argument("--threads", type=positive_whole, metavar="N", help="default: every core")


def limits_of(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("time_limit", "memory_limit", "threads")}


def check_output(path: Path | None) -> None:
    """Fail before a long solve rather than after it."""
    if path is not None and (path.is_dir() or not path.absolute().parent.is_dir()):
        reason = "it is a folder" if path.is_dir() else "its folder does not exist"
        raise InputError(f"{path} cannot be written: {reason}. Choose another name.")


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C sets the event instead of raising."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)
