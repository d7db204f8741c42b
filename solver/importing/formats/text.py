"""Decodes text files, a line at a time, so that one past a limit is never held whole."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from solver.errors import InputError
from solver.importing.formats.code_pages import CODE_PAGES, likely_pages
from solver.importing.notices import CurableError

_CHUNK = 1 << 20
_LONGEST_LINE = 4 * _CHUNK
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PATCH = "mokp-cp1252"


def _patch(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_PATCH, _patch)


@dataclass(frozen=True)
class TextFile:
    path: Path
    encoding: str
    guessed: bool
    patched: bool = False  # UTF-8 but for a few bytes, which are read as cp1252
    rivals: tuple[str, ...] = ()  # code pages that fit as well

    def samples(self) -> dict[str, str]:
        """A few accented words as each encoding reads them: this one, its rivals, and the rest."""
        with self.path.open("rb") as file:
            cells = re.split(rb'[\r\n\t;"]|,(?!\d{3}\b)', file.read(_CHUNK))
        sample = b", ".join(islice(dict.fromkeys(cell.strip() for cell in cells if not cell.isascii()), 3))
        pages = (self.encoding, *self.rivals, "utf-8", *CODE_PAGES)
        return {page: sample.decode(page, "replace")[:48] for page in pages}

    def lines(self) -> Iterator[str]:
        """Lines, each with its ending as a newline."""
        try:
            with self.path.open(encoding=self.encoding, errors=_PATCH if self.patched else "strict") as file:
                while line := file.readline(_LONGEST_LINE):
                    if len(line) == _LONGEST_LINE:
                        raise InputError("A line is over 4 million characters long. Put one project on each.")
                    line = line.lstrip("\ufeff").rstrip("\0\x1a")
                    if "\0" in line:
                        raise InputError("This is not a text table. Save it as CSV or XLSX, and try again.")
                    yield unicodedata.normalize("NFC", line)
        except UnicodeError:
            raise CurableError(
                f"The text is not valid {self.encoding}.",
                "Name its encoding (--encoding), or save it as UTF-8.",
                "Choose another Encoding, or save it as UTF-8.",
            ) from None


def open_text(path: Path, encoding: str | None = None) -> TextFile:
    if encoding is not None:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(f'There is no encoding "{encoding}". Try utf-8, utf-16 or cp1252.') from None
        return TextFile(path, encoding, guessed=False)
    with path.open("rb") as file:
        chunk = file.read(_CHUNK)
        if marked := _marked_encoding(chunk):
            return TextFile(path, marked, guessed=False)
        decoder = codecs.getincrementaldecoder("utf-8")()
        while chunk:
            following = file.read(_CHUNK)
            try:
                decoder.decode(chunk, final=not following)
            except UnicodeDecodeError:
                text = chunk.decode("utf-8", "replace")
                broken = text.count("\ufffd")
                if len(text) - len(text.encode("ascii", "ignore")) > 3 * broken:
                    return TextFile(path, "utf-8", guessed=True, patched=True)
                return _guessed(path, chunk)
            chunk = following
    return TextFile(path, "utf-8", guessed=False)


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero bytes of its digits and separators.
    even, odd = head[:4096:2].count(0), head[1:4096:2].count(0)
    if max(even, odd) > len(head[:4096]) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guessed(path: Path, chunk: bytes) -> TextFile:
    sample = b"\n".join(line for line in chunk.splitlines() if not line.isascii())[:50_000]
    best, *rivals = likely_pages(sample)
    return TextFile(path, best, guessed=True, rivals=tuple(rivals))
