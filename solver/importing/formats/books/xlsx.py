"""XLSX, from its XML.

A sheet is cut into cells by patterns, several times as fast as an XML parser builds them. The libraries that are as
fast drop formats, hidden rows and errors.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache
from html import unescape
from typing import IO, NamedTuple
from xml.etree.ElementTree import fromstring, tostring
from zipfile import ZipFile

from .sheet import SEPARATOR, UNCALCULATED, Sheet, TooLarge
from .values import Run, kind_of, number_of, plain, text_of
from .xlsx_parts import YES, Book, Style, runs_of, text_in

_ROW = re.compile(r"<row\b([^>]*?)(?:/>|>([^<]*+(?:<(?!/row)[^<]*+)*+)</row\s*>)")
# A cell's column, its other attributes, and either its bare value or whatever else it holds.
_CELL = re.compile(r'<c\b(?: r="([A-Z]+)\d+")?([^>]*)(?:><v>([^<&]+)</v></c>|(?<=/)>|>(.*?)</c\s*>)', re.DOTALL)
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)""")
_VALUE = re.compile(r"<v\b[^>]*>([^<]+)</v")
_INLINE = re.compile(r'<is><t(?: xml:space="preserve")?>([^<&]*)</t></is>')
_ROW_NUMBER = re.compile(r"""\br\s*=\s*["'](\d+)""")
_HIDDEN = re.compile(r"""\b(?:hidden\s*=\s*["'](?:1|true)|(?:ht|width)\s*=\s*["']0(?:\.0*)?["'])""")
_TIDY = re.compile(r"-?(?:0|[1-9]\d{0,9})(?:\.\d{0,4}[1-9])?")  # a number that is stored as it would be written
_USUAL = rf"{_TIDY.pattern}|-?[\d.]{{17,}}"  # or with more digits than a spreadsheet shows
_MOST_TEMPLATES = 6  # for each count of cells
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


class _Template(NamedTuple):
    pattern: re.Pattern[str]  # with a group for each column
    formats: tuple[str, ...]
    numbers: list[int]
    shared: list[int]  # the columns that refer to a shared text
    inline: list[int]


class _Reader:
    def __init__(self, book: Book, sheet: Sheet) -> None:
        self._book, self._sheet = book, sheet
        self._columns = _Columns()
        self._templates: dict[int, list[_Template]] = {}
        self._about = lru_cache(maxsize=1 << 12)(self._attributes)
        self._zeros: defaultdict[int, list[int]] = defaultdict(list)
        self._calculated: set[int] = set()

    @property
    def zeros(self) -> dict[int, list[int]]:
        """For each column whose formulas all give 0, the rows of those formulas."""
        return {column: rows for column, rows in self._zeros.items() if column not in self._calculated}

    def _attributes(self, attributes: str) -> tuple[str, Style, str]:
        """A cell's type, its style, and its column if that stands among these attributes."""
        given, styles = dict(_ATTRIBUTE.findall(attributes)), self._book.styles
        at, kind = int(given.get("s") or 0), given.get("t", "n")
        style = styles[at] if at < len(styles) else Style()
        is_plain = kind == "n" and kind_of(style.code) == "number"
        return "plain" if is_plain else kind, style, given.get("r", "").rstrip("0123456789")

    def read_rows(self, xml: str) -> None:
        sheet, number = self._sheet, 0
        for row in _ROW.finditer(xml):
            number = int(given[1]) if (given := _ROW_NUMBER.search(row[1])) else number + 1
            if "h" in row[1] and _HIDDEN.search(row[1]):
                sheet.hidden_rows.add(number)
            if row[2]:
                sheet.add(number, *(self._like_before(row[2]) or self._read_cells(number, row[2])))

    def _like_before(self, content: str) -> tuple[list[str], tuple[str, ...]] | None:
        for template in self._templates.get(content.count("<c "), ()):
            if found := template.pattern.fullmatch(content):
                texts = list(found.groups())
                for at in template.numbers:
                    if len(texts[at]) > 16:
                        texts[at] = plain(float(texts[at]))
                for at in template.shared:
                    texts[at] = text = self._book.texts[int(texts[at])]
                    if type(text) is not str:
                        return None
                for at in template.inline:
                    texts[at] = text_of(texts[at])
                return texts, template.formats
        return None

    def _read_cells(self, number: int, content: str) -> tuple[list[str], tuple[str, ...]]:
        texts: list[str] = []
        formats: list[str] = []
        cells, struck, at = _CELL.findall(content), [], -1
        for letters, attributes, value, inner in cells:
            kind, style, placed = self._about(attributes)
            at = self._columns[letters or placed] if letters or placed else at + 1
            if kind == "plain" and _TIDY.fullmatch(value):
                text, code, is_struck = value, *style
            elif value or inner:
                text, code, is_struck = self._cell(number, at, kind, style, value, inner)
            else:
                continue
            if at < len(texts):
                raise ValueError("the cells are out of order")
            gap = [""] * (at - len(texts))
            texts += [*gap, text]
            formats += [*gap, code]
            struck += [at] * is_struck
        if struck:
            self._sheet.strike(number, texts, formats, struck)
        elif len(self._templates.setdefault(len(cells), [])) < _MOST_TEMPLATES and number > _HEAD:
            self._learn(cells)
        return texts, tuple(formats)

    def _learn(self, cells: list[tuple[str, str, str, str]]) -> None:
        """Most rows of a long sheet differ only in their values, and one pattern reads such a row whole."""
        pattern, formats, shared, inline = "", list[str](), [], []
        for letters, attributes, value, inner in cells:
            kind, style, _ = self._about(attributes)
            if not letters or style.struck:
                return
            at = self._columns[letters]
            pattern += "()" * (at - len(formats)) + f'<c r="{letters}\\d+"{re.escape(attributes)}>'
            formats += [""] * (at - len(formats))
            if attributes.endswith("/"):
                pattern += "()"
            elif kind == "plain" and re.fullmatch(_USUAL, value):
                pattern += f"<v>({_USUAL})</v></c>"
            elif kind == "s" and value and isinstance(self._book.texts[int(value)], str):
                pattern += r"<v>(\d+)</v></c>"
                shared.append(at)
            elif kind == "inlineStr" and _INLINE.fullmatch(inner):
                pattern += f"{_INLINE.pattern}</c>"
                inline.append(at)
            else:
                return
            formats.append(style.code if kind == "plain" and value else "")
        numbers = [at for at, code in enumerate(formats) if code]
        self._templates[len(cells)].append(_Template(re.compile(pattern), tuple(formats), numbers, shared, inline))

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
