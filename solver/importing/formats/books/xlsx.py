"""XLSX, from its XML.

A sheet is cut into cells by patterns, several times as fast as an XML parser builds them. The libraries that are as
fast drop formats, hidden rows and errors.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from html import unescape
from typing import IO
from xml.etree.ElementTree import fromstring, tostring
from zipfile import ZipFile

from .sheet import SEPARATOR, UNCALCULATED, Sheet, TooLarge
from .values import Run, kind_of, number_of, text_of
from .xlsx_parts import YES, Book, Style, runs_of, text_in

_ROW = re.compile(r"<row\b([^>]*?)(?:/>|>((?:[^<]+|<(?!/row))*+)</row\s*>)")
# A cell's column, its other attributes, and either its bare value or whatever else it holds.
_CELL = re.compile(r'<c\b(?: r="([A-Z]+)\d+")?([^>]*)(?:><v>([^<&]+)</v></c>|(?<=/)>|>(.*?)</c\s*>)', re.DOTALL)
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)""")
_VALUE = re.compile(r"<v\b[^>]*>([^<]+)</v")
_INLINE = re.compile(r'<is><t(?: xml:space="preserve")?>([^<&]*)</t></is>')
_ROW_NUMBER = re.compile(r"""\br\s*=\s*["'](\d+)""")
_HIDDEN = re.compile(r"""\b(?:hidden\s*=\s*["'](?:1|true)|(?:ht|width)\s*=\s*["']0(?:\.0*)?["'])""")
_TIDY = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d*[1-9])?")
_HEAD = 50  # as a limit on rows, it stops the reading just past the head
_WIDEST = 1 << 14


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    archive = ZipFile(file)
    book = Book(archive)
    for part in book.sheets:
        sheet, xml = new_sheet(part.name), _plain_xml(archive.read(part.path))
        sheet.hidden = part.hidden
        if _is_plainly_too_long(xml, sheet.limits.rows):
            sheet.limits = sheet.limits._replace(rows=_HEAD, wide_rows=_HEAD)
        reader = _Reader(book, sheet)
        try:
            reader.read_rows(xml)
        except TooLarge as reason:
            sheet.refuse(reason)
        else:
            _read_layout(xml, sheet)
            _mark_uncalculated(sheet, reader.zeros if book.stale else {})
        yield sheet


def _plain_xml(content: bytes) -> str:
    """As the patterns expect it: with no prefixes on its tags, comments or CDATA. Raises if it is cut short."""
    if b"<!" in content or b"\0" in content[:8] or re.match(rb"(?i)[^>]*encoding=.(?!utf-8)", content[:100]):
        xml = tostring(fromstring(content), encoding="unicode")
    else:
        xml = content.decode()
    if "<sheetData" not in xml:
        xml = re.sub(r"<(/?)\w+:", r"<\1", xml)
    if not re.search(r"</worksheet\s*>", xml[-200:]):
        raise ValueError("the sheet is cut short")
    return xml


def _is_plainly_too_long(xml: str, most_rows: int) -> bool:
    """Counting tags is far quicker than parsing. Formulas count against the values, as they may be filled down."""
    rows = xml.count("</v></c></row>") + xml.count("</is></c></row>")
    return rows > most_rows and xml.count("<v>") + xml.count("<is>") - xml.count("<f") > 2 * rows


class _Columns(dict[str, int]):
    def __missing__(self, letters: str) -> int:
        self[letters] = sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters[:3]))) - 1
        return self[letters]


class _Reader:
    def __init__(self, book: Book, sheet: Sheet) -> None:
        self._book, self._sheet = book, sheet
        self._columns = _Columns()
        self._zeros: defaultdict[int, list[int]] = defaultdict(list)
        self._calculated: set[int] = set()

    @property
    def zeros(self) -> dict[int, list[int]]:
        """For each column whose formulas all give 0, the rows of those formulas."""
        return {column: rows for column, rows in self._zeros.items() if column not in self._calculated}

    def _about(self, attributes: str) -> tuple[str, Style, str]:
        """A cell's type, its style, and its column if that stands among these attributes."""
        given, styles = dict(_ATTRIBUTE.findall(attributes)), self._book.styles
        at, kind = int(given.get("s") or 0), given.get("t", "n")
        style = styles[at] if at < len(styles) else Style()
        plain = kind == "n" and kind_of(style.code) == "number"
        return "plain" if plain else kind, style, given.get("r", "").rstrip("0123456789")

    def read_rows(self, xml: str) -> None:
        sheet, columns, shared = self._sheet, self._columns, self._book.texts
        known: dict[str, tuple[str, Style, str]] = {}
        number = 0
        for row in _ROW.finditer(xml):
            number = int(given[1]) if (given := _ROW_NUMBER.search(row[1])) else number + 1
            if "h" in row[1] and _HIDDEN.search(row[1]):
                sheet.hidden_rows.add(number)
            texts: list[str] = []
            formats: list[str] = []
            struck, at = [], -1
            for letters, attributes, value, content in _CELL.findall(row[2] or ""):
                if letters:
                    kind, style, _ = known.get(attributes) or known.setdefault(attributes, self._about(attributes))
                else:
                    kind, style, letters = self._about(attributes)
                at = columns[letters] if letters else at + 1
                code, is_struck = style
                # The two usual kinds of cell come first, and need no further work.
                if kind == "plain" and len(value) < 16 and _TIDY.fullmatch(value):
                    text = value
                elif kind == "s" and value and type(found := shared[int(value)]) is str:
                    text, code = found, ""
                elif value or content:
                    text, code, is_struck = self._cell(number, at, kind, style, value, content)
                else:
                    continue
                if at != len(texts):
                    if at < len(texts):
                        raise ValueError("the cells are out of order")
                    gap = [""] * (at - len(texts))
                    texts += gap
                    formats += gap
                texts.append(text)
                formats.append(code)
                if is_struck:
                    struck.append(at)
            if struck:
                sheet.strike(number, texts, formats, struck)
            sheet.add(number, texts, tuple(formats))

    def _cell(self, row: int, column: int, kind: str, style: Style, value: str, content: str) -> tuple[str, str, bool]:
        """The text, its number format, and whether it is struck out."""
        if content and kind == "inlineStr" and (inline := _INLINE.fullmatch(content)):
            return text_of(inline[1]), "", style.struck
        is_formula = "<f" in content and re.search(r"<f\b", content) is not None
        if not value and (found := _VALUE.search(content)):
            value = unescape(found[1])
        if "<is" in content or (kind == "s" and value):
            runs = self._book.texts[int(value)] if kind == "s" else _inline_runs(content)
            if isinstance(runs, str):
                return runs, "", style.struck
            styled = text_in(runs, style)
            self._sheet.trimmed += [(row, column)] * styled.trimmed
            return styled.text, "", styled.struck
        if kind not in ("n", "plain"):
            if not value:
                return UNCALCULATED * (is_formula and kind != "str"), "", False
            text = str(value.strip() in YES).upper() if kind == "b" else text_of(value)
            return text.replace("T", " ").removesuffix(" 00:00:00") if kind == "d" else text, "", style.struck
        if not value.strip():
            return UNCALCULATED * is_formula, "", False
        if is_formula and float(value):
            self._calculated.add(column)
        elif is_formula:
            self._zeros[column].append(row)
        return (*number_of(float(value), style.code, self._book.epoch), style.struck)


def _inline_runs(content: str) -> str | list[Run]:
    return runs_of(fromstring(content[content.index("<is") : content.rindex(">") + 1]))


def _read_layout(xml: str, sheet: Sheet) -> None:
    for tag in re.findall(r"<col\s[^>]*", xml[: xml.index("<sheetData")]):
        if _HIDDEN.search(tag):
            about = dict(_ATTRIBUTE.findall(tag))
            sheet.hidden_columns.update(range(int(about["min"]) - 1, min(int(about["max"]), _WIDEST)))
    columns, tail = _Columns(), xml[xml.rindex("sheetData") :]
    merges = re.findall(r"""<mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", tail)
    sheet.merges = [(int(top), columns[left], int(bottom), columns[right]) for left, top, right, bottom in merges]


def _mark_uncalculated(sheet: Sheet, zeros: dict[int, list[int]]) -> None:
    """Some libraries store 0 for every formula, and ask for the workbook to be calculated when it is opened."""
    columns_of = defaultdict(list)
    for column, rows in zeros.items():
        for row in rows:
            columns_of[row].append(column)
    for row in columns_of.keys() & sheet.rows.keys():
        cells = sheet.rows[row].split(SEPARATOR)
        for column in columns_of[row]:
            cells[column] = UNCALCULATED
        sheet.rows[row] = SEPARATOR.join(cells)
