"""The parts of an XLSX workbook that its sheets refer to: their list, the styles, and the shared texts."""

import posixpath
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from .values import GENERAL, MAC_EPOCH, WINDOWS_EPOCH, Run, Styled, styled_text, text_of

YES = ("1", "true")
# The formats that a workbook need not spell out (ECMA-376, 18.8.30). Only their kind, unit and scale matter here.
_BUILT_IN = {
    **dict.fromkeys((1, 2, 3, 4, 37, 38, 39, 40, 41, 43), "#,##0"),
    **dict.fromkeys((5, 6, 7, 8, 42, 44), '"$"#,##0'),
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h:mm:ss"),
}


class Style(NamedTuple):
    code: str = GENERAL
    struck: bool = False


class SheetPart(NamedTuple):
    name: str
    hidden: bool
    path: str


class Book:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.casefold().replace("\\", "/"): name for name in archive.namelist()}
        path = next(target for kind, target in self._links("").values() if kind == "officeDocument")
        root, links = self._xml(path), self._links(path)
        settings = {key: value for part in root if part.tag.endswith("Pr") for key, value in part.items()}
        self.epoch = MAC_EPOCH if settings.get("date1904") in YES else WINDOWS_EPOCH
        self.stale = settings.get("fullCalcOnLoad") in YES
        self.sheets = []
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            kind, target = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                self.sheets.append(
                    SheetPart(text_of(sheet.get("name", "")), sheet.get("state", "visible") != "visible", target)
                )
        parts = dict(links.values())
        self.styles = _styles(self._xml(parts["styles"])) if "styles" in parts else []
        self.texts = list(self._texts(parts["sharedStrings"])) if "sharedStrings" in parts else []

    def _xml(self, path: str) -> Element:
        return fromstring(self._archive.read(path))

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name in the archive of each part that this one refers to."""
        folder, name = posixpath.split(path)
        links = {}
        for link in self._xml(self._names[posixpath.join(folder, "_rels", f"{name}.rels").casefold()]):
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/").casefold()
            kind = link.get("Type", "").rpartition("/")[2] if target in self._names else ""
            links[link.get("Id", "")] = kind, self._names.get(target, "")
        return links

    def _texts(self, path: str) -> Iterator[str | list[Run]]:
        with self._archive.open(path) as part:
            for _, element in iterparse(part):
                if element.tag.endswith("}si"):
                    yield runs_of(element)
                    element.clear()


def _styles(root: Element) -> list[Style]:
    codes = _BUILT_IN | {
        int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    struck = {at for at, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)}
    return [
        Style(codes.get(int(each.get("numFmtId", 0))) or GENERAL, int(each.get("fontId", 0)) in struck)
        for each in root.iterfind("{*}cellXfs/{*}xf")
    ]


def _is_struck(font: Element) -> bool:
    return any(each.get("val", "1") in YES for each in font.iterfind("{*}strike"))


def runs_of(element: Element) -> str | list[Run]:
    """The text of a shared or inline string, or its runs if it has several styles. Phonetic guides are left out."""
    if len(element) == 1 and (element[0].tag == "t" or element[0].tag.endswith("}t")):
        return text_of(element[0].text or "")
    runs = [Run(element.findtext("{*}t") or "", struck=None)]
    for run in element.iterfind("{*}r"):
        font = run.find("{*}rPr")
        raised = run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        runs.append(Run(run.findtext("{*}t") or "", raised, None if font is None else _is_struck(font)))
    return runs


def text_in(runs: list[Run], style: Style) -> Styled:
    """A run with no font of its own has the cell's."""
    return styled_text([run._replace(struck=style.struck) if run.struck is None else run for run in runs])
