"""ODS, as a stream of its XML. The libraries for it either load the whole document or drop merges and hidden rows."""

import re
import zipfile
from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from .sheet import UNCALCULATED, Sheet, TooLarge
from .values import GENERAL, HOURS, plain, text_of

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_WIDEST = 1 << 14


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    hidden_styles = set()
    sheet, row, column = new_sheet(""), 1, 0
    with zipfile.ZipFile(file).open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    sheet, row, column = new_sheet(element.get(f"{_TABLE}name", "")), 1, 0
                    sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            elif element.tag == f"{_TABLE}table-row":
                if not sheet.refusal:
                    _read_row(element, row, sheet)
                row += _count(element, "rows-repeated")
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                start, column = column, min(column + _count(element, "columns-repeated"), _WIDEST)
                sheet.hidden_columns.update(range(start, column) if _is_hidden(element) else ())
            elif element.tag == f"{_TABLE}table":
                yield sheet
            elif element.tag == f"{_STYLE}style" and any(part.get(f"{_TABLE}display") == "false" for part in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _read_row(element: Element, first: int, sheet: Sheet) -> None:
    texts: list[str] = []
    formats: list[str] = []
    column = 0
    for cell in element:
        text, code = _cell(cell) if cell.tag == f"{_TABLE}table-cell" else ("", "")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            sheet.merges.append((first, column, first + down - 1, column + across - 1))
        repeats = min(_count(cell, "columns-repeated"), _WIDEST)
        if text:
            gap = [""] * (column - len(texts))
            texts += gap + [text] * repeats
            formats += gap + [code] * repeats
        column += repeats
    repeated = range(first, first + min(_count(element, "rows-repeated"), 5 * sheet.most_rows) if texts else first)
    sheet.hidden_rows.update(repeated if _is_hidden(element) else ())
    try:
        for number in repeated:
            sheet.add(number, texts, tuple(formats))
    except TooLarge as reason:
        sheet.refuse(reason)


def _cell(cell: Element) -> tuple[str, str]:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")
    shown = text_of("\n".join(map(_words, paragraphs)))
    if re.fullmatch(r"#\D\S*[!?]|#N/A|Err:\d+|0\d+", shown):
        return shown, ""
    if kind in ("float", "currency", "percentage"):
        value = float(cell.get(f"{_OFFICE}value", ""))
        if kind == "percentage":
            return f"{plain(value * 100)}%", "0%"
        currency = cell.get(f"{_OFFICE}currency")
        return plain(value), f"0 [${currency}]" if currency else GENERAL
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return parts[1] + plain(round(24 * days + hours + minutes / 60 + seconds / 3600, 9)), HOURS
    if kind in ("date", "boolean"):
        return cell.get(f"{_OFFICE}{kind}-value", shown).upper(), ""
    if kind is None and not paragraphs and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED, ""
    return shown or text_of(cell.get(f"{_OFFICE}string-value", "")), ""


def _words(element: Element) -> str:
    space = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    return space + (element.text or "") + "".join(_words(part) + (part.tail or "") for part in element)
