"""Sets the report's sections on pages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from PySide6.QtCore import QRectF, QSizeF

from mokp_gui.export.fonts import family
from mokp_gui.export.marks import Art, Fill, Mark, Ruler, Strip, Style, Words
from mokp_gui.export.tables import table_strips
from solver.exporting import colours
from solver.exporting.blocks import Block, Chart, Figures, Section, TableBlock, Text, text_of
from solver.exporting.svg import draw

_STYLES = {
    "title": Style(24, bold=True),
    "section": Style(17, colours.PRIMARY, bold=True),
    "heading": Style(13, colours.PRIMARY, bold=True),
    "body": Style(12),
    "item": Style(12),
    "quote": Style(12),
    "warning": Style(12, bold=True),
    "small": Style(10, colours.MUTED),
    "index": Style(10, colours.MUTED),
}
_GAP_ABOVE = {"section": 22, "heading": 9, "warning": 3, "index": 16}
_INDENT = {"item": 14, "quote": 12, "warning": 8}
_KEPT_WHOLE = 0.3  # of a page: no shorter section is parted
_SCALES = (1.0, 0.94, 0.88, 0.82, 0.76, 0.7)  # tried in turn, until the summary fits its page


@dataclass
class Page:
    strips: list[tuple[float, Strip]] = field(default_factory=list)  # each under its top edge
    scale: float = 1.0

    @property
    def bottom(self) -> float:
        return self.strips[-1][0] + self.strips[-1][1].height if self.strips else 0

    def add(self, strip: Strip) -> None:
        self.strips.append((self.bottom, strip))

    @property
    def lines(self) -> list[str]:
        return [mark.text for _, strip in self.strips for mark in strip.marks if isinstance(mark, Words)]


def lay_out(sections: Sequence[Section], size: QSizeF, watch: Callable[[float], None]) -> list[Page]:
    """The first section has a page to itself, in smaller type if need be, and ends with a list of the others.

    The appendices start on a new page.
    """
    ruler = Ruler()

    def strips_of(section: Section, scale: float = 1) -> list[Strip]:
        strips = []
        for block in (Text(section.title, "section"), *section.blocks):
            for strip in _strips(block, size.width() / scale, ruler):
                watch(0)
                strips.append(strip)
        if sum(strip.height for strip in strips) < _KEPT_WHOLE * size.height():
            strips[:-2] = [replace(strip, holds_next=True) for strip in strips[:-2]]
        return strips

    first, *others = sections
    parts = [strips_of(section) for section in others]
    argument = sum(not section.appendix for section in others)
    rest = [page for run in (parts[:argument], parts[argument:]) for page in _paginated(chain(*run), size.height(), 1)]
    numbers = {id(strip): number for number, page in enumerate(rest, 1) for _, strip in page.strips}
    starts = [numbers[id(next(strip for strip in part if strip.marks))] for part in parts]

    def opening(scale: float, length: int) -> list[Page]:
        places = (f"{section.title}, page {length + start}" for section, start in zip(others, starts, strict=True))
        index = Text(" · ".join(place.replace(" ", "\N{NO-BREAK SPACE}") for place in places), "index")
        return _paginated(strips_of(Section("", [*first.blocks, index]), scale), size.height() / scale, scale)

    fitting = (pages for scale in _SCALES if len(pages := opening(scale, 1)) == 1)
    return (next(fitting, None) or opening(1, len(opening(1, 1)))) + rest


def _paginated(strips: Iterable[Strip], height: float, scale: float) -> list[Page]:
    pages: list[Page] = []
    for run in _runs(strips, height):
        if not any(strip.marks for strip in run):
            if pages:
                pages[-1].add(run[0])
            continue
        if not pages or pages[-1].bottom + sum(strip.height for strip in run) > height:
            pages.append(Page(scale=scale))
            run = run[next(at for at, strip in enumerate(run) if strip.marks) :]
            if run[0].heading is not None:
                pages[-1].add(run[0].heading)
        for strip in run:
            pages[-1].add(strip)
    return pages


def _runs(strips: Iterable[Strip], height: float) -> Iterator[list[Strip]]:
    """Strips that must share a page, as far as half a page holds them."""
    run: list[Strip] = []
    for strip in strips:
        if any(each.marks for each in run) and strip.height + sum(each.height for each in run) > height / 2:
            yield run
            run = []
        run.append(strip)
        if not strip.holds_next:
            yield run
            run = []
    if run:
        yield run


def _strips(block: Block, width: float, ruler: Ruler) -> Iterable[Strip]:
    match block:
        case Text():
            return _text(block, width, ruler) if block.text else ()
        case TableBlock():
            return table_strips(block, width, ruler)
        case Figures():
            return [_figures(block, width, ruler)]
        case Chart():
            drawing = draw(block, width, family())
            return [Strip(drawing.height + 12, (Art(QRectF(0, 4, width, drawing.height), drawing.svg),))]


def _text(block: Text, width: float, ruler: Ruler) -> Iterator[Strip]:
    style, indent = _STYLES[block.look], _INDENT.get(block.look, 0)
    leads_in = block.look in ("section", "heading") or block.leads_in
    lines = ruler.lines(block.text, style, width - 2 * indent)
    yield Strip(_GAP_ABOVE.get(block.look, 0), holds_next=True)
    for number, line in enumerate(lines):
        marks: list[Mark] = []
        if block.look == "warning":
            above = 0 if number else 3
            marks.append(Fill(QRectF(0, -above, width, style.leading + above + 3), colours.WARNING))
        elif block.look == "quote":
            marks.append(Fill(QRectF(0, 0, 3, style.leading), colours.ACCENT))
        elif block.look == "item" and not number:
            marks.append(Words(2, 0, "•", style))
        marks.append(Words(indent, 0, line, style))
        lonely = number in (0, len(lines) - 2) and number < len(lines) - 1
        yield Strip(style.leading, tuple(marks), holds_next=lonely or (leads_in and len(lines) - number < 8))
    yield Strip({"item": 2, "warning": 10}.get(block.look, 5), holds_next=leads_in)


def _figures(block: Figures, width: float, ruler: Ruler) -> Strip:
    gap, pad, caption_style = 8, 10, _STYLES["small"]
    each = (width + gap) / len(block.figures) - gap
    texts = [text_of(value) for value, _ in block.figures]
    styles = (Style(size, colours.PRIMARY, bold=True) for size in range(20, 6, -1))
    style = next((s for s in styles if max(ruler.width(text, s) for text in texts) <= each - 2 * pad), caption_style)
    captions = [ruler.lines(caption, caption_style, each - 2 * pad, 3) for _, caption in block.figures]
    height = 16 + style.leading + max(map(len, captions)) * caption_style.leading
    marks: list[Mark] = []
    for place, (text, lines) in enumerate(zip(texts, captions, strict=True)):
        left = place * (each + gap)
        marks += [Fill(QRectF(left, 4, each, height), colours.PANEL), Words(left + pad, 11, text, style)]
        for number, line in enumerate(lines):
            marks.append(Words(left + pad, 11 + style.leading + number * caption_style.leading, line, caption_style))
    return Strip(height + 10, tuple(marks))
