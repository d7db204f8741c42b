"""ODS, as a stream of its XML. The libraries for it either load the whole document or drop merges and hidden rows."""

import re
import zipfile
from collections.abc import Callable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from .sheet import UNCALCULATED, Sheet, TooLarge
from .values import GENERAL, HOURS, Run, plain, styled_text, text_of

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{part}:1.0}}" for part in ("office", "style", "table", "text")
)
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_WIDEST = 1 << 14
_Looks = dict[str, Run]  # whether each style raises or strikes out text


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    hidden_styles = set()
    looks: _Looks = {}
    defaults: list[str] = []  # each column's style
    sheet, row, column = new_sheet(""), 1, 0
    with zipfile.ZipFile(file).open("content.xml") as content:
        for event, element in iterparse(content, ("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    sheet, row, column = new_sheet(element.get(f"{_TABLE}name", "")), 1, 0
                    defaults = []
                    sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            elif element.tag == f"{_TABLE}table-row":
                if not sheet.refusal:
                    _read_row(element, row, sheet, looks, defaults)
                row += _count(element, "rows-repeated")
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                start, column = column, min(column + _count(element, "columns-repeated"), _WIDEST)
                sheet.hidden_columns.update(range(start, column) if _is_hidden(element) else ())
                defaults += [element.get(f"{_TABLE}default-cell-style-name", "")] * (column - start)
            elif element.tag == f"{_TABLE}table":
                yield sheet
            elif element.tag == f"{_STYLE}style":
                name, settings = element.get(f"{_STYLE}name", ""), {k: v for part in element for k, v in part.items()}
                if settings.get(f"{_TABLE}display") == "false":
                    hidden_styles.add(name)
                raised = re.match(r"super|[1-9]", settings.get(f"{_STYLE}text-position", "")) is not None
                line = settings.get(f"{_STYLE}text-line-through-style")
                looks[name] = Run("", raised, None if line is None else line != "none")


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _read_row(element: Element, first: int, sheet: Sheet, looks: _Looks, defaults: list[str]) -> None:
    texts: list[str] = []
    formats: list[str] = []
    struck: list[int] = []
    column = 0
    for cell in element:
        style = looks.get(cell.get(f"{_TABLE}style-name", "".join(defaults[column : column + 1])), Run(""))
        paragraphs = cell.findall(f"{_TEXT}p")
        shown = styled_text([run for each in paragraphs for run in (*_runs(each, looks, style), Run("\n"))])
        text, code = _cell(cell, shown.text) if cell.tag == f"{_TABLE}table-cell" else ("", "")
        sheet.trimmed += [(first, column)] * shown.trimmed
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            sheet.merges.append((first, column, first + down - 1, column + across - 1))
        repeats = min(_count(cell, "columns-repeated"), _WIDEST)
        if text:
            gap = [""] * (column - len(texts))
            texts += gap + [text] * repeats
            formats += gap + [code] * repeats
            struck += range(column, column + repeats) if shown.struck else ()
        column += repeats
    repeated = range(first, first + min(_count(element, "rows-repeated"), sheet.limits.rows + 100) if texts else first)
    sheet.hidden_rows.update(repeated if _is_hidden(element) else ())
    try:
        for number in repeated:
            sheet.strike(number, texts, formats, struck)
            sheet.add(number, texts, tuple(formats))
    except TooLarge as reason:
        sheet.refuse(reason)


def _cell(cell: Element, shown: str) -> tuple[str, str]:
    kind = cell.get(f"{_OFFICE}value-type")
    if re.fullmatch(r"#\D\S*[!?]|#N/A|Err:\d+|0\d+", shown):
        return shown, ""
    if kind in ("float", "currency", "percentage"):
        value = float(cell.get(f"{_OFFICE}value", ""))
        if kind == "percentage":
            return f"{plain(value * 100)}%", "0%"
        currency = cell.get(f"{_OFFICE}currency")
        digits = "0" + "," * _thousands_hidden(value, shown)
        return plain(value), f"{digits} [${currency}]" if currency else GENERAL if digits == "0" else digits
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        return parts[1] + plain(round(24 * days + hours + minutes / 60 + seconds / 3600, 9)), HOURS
    if kind in ("date", "boolean"):
        return cell.get(f"{_OFFICE}{kind}-value", shown).upper(), ""
    if kind is None and cell.find(f"{_TEXT}p") is None and cell.get(f"{_TABLE}formula"):
        return UNCALCULATED, ""
    return shown or text_of(cell.get(f"{_OFFICE}string-value", "")), ""


def _thousands_hidden(value: float, shown: str) -> int:
    """How many times a format has divided the number by 1,000 for show."""
    number = re.search(r"\d[\d.,'\s]*", shown)
    if number is None or not value or re.search(r"\dE|/", shown):
        return 0
    wholes = (re.sub(r"\D", "", re.sub(rf"[{point}]\d*\s*$", "", number[0])) for point in ".,")
    sizes = [int(whole[:30]) for whole in wholes if whole]
    fitting = (times for times in range(4) if any(abs(abs(value) / 1000**times - size) <= 1 for size in sizes))
    return next(fitting, 0)


def _runs(element: Element, looks: _Looks, outer: Run) -> Iterator[Run]:
    own = looks.get(element.get(f"{_TEXT}style-name", ""), outer)
    look = own._replace(struck=outer.struck) if own.struck is None else own
    space = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    yield look._replace(text=space + (element.text or ""))
    for part in element:
        yield from _runs(part, looks, look)
        yield look._replace(text=part.tail or "")
