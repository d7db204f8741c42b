"""Flags as the user's shell wants them typed."""

import re
import shlex
import sys
from collections.abc import Iterable


def command_line(words: Iterable[str]) -> str:
    """On Windows with double quotes, the only ones that both cmd.exe and PowerShell know."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w./:-]+", word) else _quoted(word) for word in words)


def _quoted(word: str) -> str:
    # Backslashes count only before a quote, where they are doubled.
    escaped = re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""')
    return f'"{escaped}"'
